//! The fast coder against a plain one, and bad input.

use lowent_bits::{BitWriter, Msb0, Unary};
use lowent_fits_rice::{ErrorKind, FitsRice, Pixel, Result};
use lowent_testkit::{Source, bits, on_every_isa};

/// The format, a value at a time.
fn plain_encode(width: u32, block: usize, pixels: &[u32]) -> Vec<u8> {
    let (code_bits, escape) = match width {
        8 => (3, 6),
        16 => (4, 14),
        _ => (5, 25),
    };
    let mapped = |index: usize| {
        let (span, previous) = (1i64 << width, pixels[index.saturating_sub(1)]);
        let step = (i64::from(pixels[index]) - i64::from(previous)).rem_euclid(span);
        (if step < span / 2 { 2 * step } else { 2 * (span - step) - 1 }) as u64
    };
    let mut writer = BitWriter::<Msb0>::new();
    writer.write_bits(pixels[0].into(), width);
    for values in (0..pixels.len()).map(mapped).collect::<Vec<_>>().chunks(block) {
        let (total, count) = (values.iter().sum::<u64>(), values.len() as u64);
        let mean = total.saturating_sub(count / 2 + 1) / count;
        let split = (64 - (mean / 2).leading_zeros()).min(escape);
        if total == 0 {
            writer.write_bits(0, code_bits);
            continue;
        }
        writer.write_bits((split + 1).into(), code_bits);
        for &value in values {
            if split < escape {
                writer.write_unary(value >> split, Unary::Zeros).unwrap();
            }
            writer.write_bits(value, if split < escape { split } else { width });
        }
    }
    writer.finish()
}

pub(crate) trait TestPixel: Pixel + TryFrom<u32> + Default + PartialEq {
    const WIDTH: u32 = 8 * size_of::<Self>() as u32;
}
impl<T: Pixel + TryFrom<u32> + Default + PartialEq> TestPixel for T {}

pub(crate) fn encode<T: Pixel>(coder: FitsRice, pixels: &[T]) -> Vec<u8> {
    on_every_isa(|| {
        let mut stream = vec![0xaa];
        coder.encode(pixels, &mut stream).unwrap();
        assert_eq!(stream.remove(0), 0xaa);
        stream
    })
}

pub(crate) fn decode<T: TestPixel>(
    coder: FitsRice,
    stream: &[u8],
    count: usize,
) -> Result<(Vec<T>, usize)> {
    on_every_isa(|| {
        let mut pixels = vec![T::default(); count];
        coder.decode(stream, &mut pixels).map(|used| (pixels, used))
    })
}

fn failure<T: TestPixel>(stream: &[u8], count: usize) -> Option<ErrorKind> {
    decode::<T>(FitsRice::default(), stream, count).err().map(|error| error.kind())
}

fn check<T: TestPixel>(block: u32, patterns: &[u32]) {
    let coder = FitsRice::new(block).unwrap();
    let pixels: Vec<T> = patterns.iter().map(|&p| T::try_from(p).ok().unwrap()).collect();
    let stream = encode(coder, &pixels);
    assert!(stream == plain_encode(T::WIDTH, block as usize, patterns), "{block} {patterns:?}");
    assert!(stream.len() <= coder.max_encoded_len::<T>(pixels.len()));
    let expected = Ok((pixels, stream.len()));
    for input in [stream.clone(), [stream, vec![0xff; 200]].concat()] {
        assert!(decode(coder, &input, patterns.len()) == expected, "{block} {patterns:?}");
    }
}

macro_rules! for_each_width {
    ($test:ident) => {
        $test::<u8>();
        $test::<u16>();
        $test::<u32>();
    };
}

#[test]
fn streams_are_those_of_the_plain_coder() {
    fn test<T: TestPixel>() {
        let mut source = Source::new(T::WIDTH.into());
        for len in (1..=65).chain([700; 300]) {
            for block in [32, 1 + source.below(32) as u32, 33 + source.below(300) as u32, 64] {
                check::<T>(block, &source.signal(T::WIDTH, len));
            }
        }
    }
    for_each_width!(test);
}

#[test]
fn extremes_fit_the_stated_bound() {
    fn test<T: TestPixel>() {
        let (half, mut source) = (1 << (T::WIDTH - 1), Source::new(1));
        for block in 1..=32 {
            check::<T>(block, &[0, half, 5, half - 1, half].repeat(20));
            check::<T>(block, &[[0; 100].as_slice(), &[half]].concat());
            for noise_bits in 1..=T::WIDTH {
                let noise = (0..100).map(|_| source.below(1 << noise_bits) as u32);
                check::<T>(block, &noise.collect::<Vec<_>>());
            }
        }
    }
    for_each_width!(test);
}

#[test]
fn a_stream_cut_anywhere_is_truncated() {
    fn test<T: TestPixel>() {
        let mut source = Source::new(2);
        for _ in 0..30 {
            let stream = plain_encode(T::WIDTH, 32, &source.signal(T::WIDTH, 150));
            for len in 0..stream.len() {
                assert_eq!(failure::<T>(&stream[..len], 150), Some(ErrorKind::Truncated));
            }
        }
        let no_stop = [[0x20; 4][..size_of::<T>()].to_vec(), vec![0x20], vec![0; 999]].concat();
        assert_eq!(failure::<T>(&no_stop, 1), Some(ErrorKind::Truncated));
    }
    for_each_width!(test);
}

#[test]
fn overflows_and_unused_codes_are_corrupt() {
    let stream = |first_pixel_bits: usize, code: &str, quotient: usize| {
        let (first, zeros, ones) =
            ("0".repeat(first_pixel_bits), "0".repeat(quotient), "1".repeat(900));
        bits(&format!("{first} {code} {zeros} {ones}")).into_vec()
    };
    for count in [1, 4, 32] {
        // Wider than its pixel only, it wraps.
        let wrapped =
            |quotient| decode::<u8>(FitsRice::default(), &stream(8, "110", quotient), count);
        assert_eq!(wrapped(16).unwrap().0, wrapped(0).unwrap().0);
        assert_eq!(failure::<u32>(&stream(32, "11001", 255), count), None);
        assert_eq!(failure::<u32>(&stream(32, "11001", 256), count), Some(ErrorKind::Corrupt));
        assert_eq!(failure::<u32>(&stream(32, "11011", 0), count), Some(ErrorKind::Corrupt));
    }
}

#[test]
fn any_bytes_give_the_same_result_everywhere() {
    fn test<T: TestPixel>() {
        let mut source = Source::new(3);
        let mut accepted = 0;
        for _ in 0..1000 {
            let coder = FitsRice::new(1 + source.below(32) as u32).unwrap();
            let block = coder.block_size() as usize;
            let mut damaged = plain_encode(T::WIDTH, block, &source.signal(T::WIDTH, 90));
            let at = source.below(damaged.len() as u64) as usize;
            damaged[at] ^= 1 << source.below(8);
            let (density, len) = (source.unit(), source.any_magnitude(13) as usize);
            for stream in [damaged, source.bitmap(density, len).into_vec()] {
                if let Ok((_, used)) = decode::<T>(coder, &stream, 90) {
                    assert!(used <= stream.len());
                    accepted += 1;
                }
            }
        }
        assert!((100..1900).contains(&accepted));
    }
    for_each_width!(test);
}

#[test]
fn bad_block_sizes_and_empty_tiles_are_refused() {
    for block in [0, 65_537] {
        assert_eq!(FitsRice::new(block).unwrap_err().kind(), ErrorKind::InvalidParameter);
    }
    let error = FitsRice::default().encode::<u8>(&[], &mut Vec::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
    assert_eq!(failure::<u8>(&[0, 0], 0), Some(ErrorKind::InvalidInput));
}
