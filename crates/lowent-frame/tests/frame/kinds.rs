//! Every kind comes back, under every codec and profile.

use crate::samples::{clustered, disc, list_frame, members, settings, shapes, streamed};
use lowent_frame::bitvec::prelude::*;
use lowent_frame::{ByteOrder, Codec, ErrorKind, Int, IntType, Kind, Options, View, inspect};
use lowent_testkit::{Source, on_every_isa};
use std::collections::BTreeSet;
use std::fmt::Debug;

#[track_caller]
fn check_ints<T: Int + PartialEq + Debug + Into<i128>>(options: &Options, values: &[T]) -> Vec<u8> {
    on_every_isa(|| {
        let packed = options.compress_ints(values).unwrap();
        assert!(options.decompress_ints::<T>(&packed).unwrap() == values, "{options:?}");
        assert!(
            streamed(&packed).unwrap().into_iter().eq(values.iter().map(|&value| value.into()))
        );
        packed
    })
}

#[test]
fn integers_of_every_type_and_shape() {
    let mut used = BTreeSet::new();
    for (_, values) in [0, 1, 2, 3, 17, 100, 4500].into_iter().flat_map(shapes) {
        macro_rules! as_types {
            ($($int:ty: $type:ident),*) => {$(
                for options in settings(Kind::Ints(IntType::$type).codecs()) {
                    let packed = check_ints(&options, &Vec::from_iter(values.iter().map(|&value| value as $int)));
                    let block = inspect(packed.as_slice()).unwrap().remove(0).blocks.remove(0);
                    used.extend(block.transforms.into_iter().chain(block.codecs));
                }
            )*};
        }
        as_types!(i8: I8, u16: U16, i32: I32, u64: U64);
    }
    let all = "arithmetic axis-differences constant differences exp-golomb filler gaps golomb huffman median misfits narrowed palette partitioned-golomb runs ryabko scaled second-differences sparse stored tunstall";
    assert_eq!(Vec::from_iter(used).join(" "), all);
}

#[test]
fn extreme_differences() {
    for options in settings(&[Codec::Auto, Codec::Golomb, Codec::Rle]) {
        macro_rules! as_types {
            ($($int:ty),*) => {$(
                let extremes = [0, <$int>::MIN, 5, <$int>::MAX, <$int>::MIN];
                check_ints(&options, &extremes);
                check_ints(&options, &[&extremes[..], &[1; 200], &extremes].concat());
            )*};
        }
        as_types!(i8, u8, i16, u16, i32, u32, i64, u64);
    }
}

#[test]
fn every_length_around_the_readers_piece() {
    let values: Vec<u16> = shapes(4200)[3].1.iter().map(|&value| value as u16).collect();
    for len in (0..70).chain(2040..2060).chain(4090..4110) {
        check_ints(&Options::new(), &values[..len]);
    }
}

#[test]
fn bitmaps_of_every_density_and_length() {
    for len in (0..20).chain([63, 64, 65, 1000, 40_003]) {
        let random = [0.0, 0.002, 0.05, 0.3, 0.5, 0.98, 1.0]
            .map(|density| Source::new(1).bitmap(density, len));
        let runs = [(50.0, 20.0), (2.0, 300.0), (1.0, 1.0)]
            .map(|(zeros, ones)| clustered(2, zeros, ones, len));
        for bits in random.iter().chain(&runs) {
            for options in settings(Kind::Bits.codecs()) {
                on_every_isa(|| {
                    let packed = options.compress_bits(bits).unwrap();
                    // A buffer with old content must be overwritten, padding and all.
                    let mut decoded = bitvec![u8, Msb0; 1; len + 9];
                    options.decompress_bits_into(&packed, &mut decoded).unwrap();
                    assert!(
                        decoded.len() == len && decoded.as_raw_slice() == bits.as_raw_slice(),
                        "{options:?}"
                    );
                    packed
                });
            }
        }
    }
}

#[test]
fn any_store_and_order_gives_the_same_frame() {
    let bits = Source::new(3).bitmap(0.03, 5000);
    let other: BitVec<u32, Lsb0> = bits.iter().by_vals().collect();
    let options = Options::new();
    assert_eq!(
        options.compress_bits(&bits[5..]).unwrap(),
        options.compress_bits(&other[5..]).unwrap()
    );
}

#[test]
fn sets_of_every_shape() {
    let mut source = Source::new(4);
    let runs = clustered(5, 200.0, 9.0, 1_600_000).iter_ones().map(|at| at as u64).collect();
    let spread =
        BTreeSet::from_iter((0..500).map(|_| source.any_magnitude(64))).into_iter().collect();
    let top = (u64::MAX - 99..=u64::MAX).collect();
    // Runs of every length up to 70, which end at every place in a step of the decoder.
    let every_length = (1..=70).flat_map(|len| len * len..len * len + len).collect();
    let sets = [
        vec![],
        vec![0],
        vec![u64::MAX],
        vec![0, u64::MAX],
        top,
        // Whole steps of the decoder, up to the largest member.
        (u64::MAX - 95..=u64::MAX).collect(),
        members(&Vec::from_iter((0..900).map(|_| 59 + source.below(3)))),
        spread,
        runs,
        every_length,
        members(&source.geometric(0.01, 65_537)),
    ];
    for set in sets {
        for options in settings(Kind::Set.codecs()) {
            let packed = on_every_isa(|| options.compress_set(&set).unwrap());
            assert!(
                on_every_isa(|| options.decompress_set(&packed).unwrap()) == set,
                "{options:?}"
            );
        }
    }
}

#[test]
fn an_unsorted_set_names_the_place() {
    for set in [[1, 5, 5], [1, 5, 4]] {
        let error = Options::new().compress_set(&set).unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidInput && error.to_string().contains("position 2")
        );
    }
}

#[test]
fn bytes_under_every_view() {
    let views = "auto bits bytes u8 i8 u16le i16be u32be i32le u64le i64be".split(' ');
    for (name, view) in views.map(|name| (name, name.parse::<View>().unwrap())) {
        assert_eq!(view.to_string(), name);
        for (_, values) in [0, 8, 2000].into_iter().flat_map(shapes) {
            let bytes: Vec<u8> =
                values.iter().flat_map(|&value| (value as u16).to_be_bytes()).collect();
            // Off its alignment, too.
            let bytes = &[&[0], &bytes[..]].concat()[1..];
            for options in settings(view.codecs()) {
                let packed = options.view(view).compress_bytes(bytes).unwrap();
                let mut reused = vec![0xa5; bytes.len() + 1];
                Options::new().decompress_bytes_into(&packed, &mut reused).unwrap();
                assert!(reused == bytes, "{name}");
            }
        }
    }
}

#[test]
fn a_length_that_does_not_fit_the_width_is_refused() {
    let options = Options::new().view(View::Ints(IntType::U32, ByteOrder::Little));
    let error = options.compress_bytes(&[0; 7]).unwrap_err();
    assert_eq!(error.to_string(), "7 bytes are no whole number of 4-byte integers");
}

#[test]
fn images_of_any_width() {
    for (width, height) in [(1, 9), (7, 0), (8, 8), (61, 40), (200, 33), ((1 << 22) - 1, 9)] {
        let rows = if width < 1000 { disc(width, height, false) } else { vec![0; height << 19] };
        let mut pixels = BitVec::<u8, Msb0>::new();
        rows.chunks(width.div_ceil(8))
            .for_each(|row| pixels.extend_from_bitslice(&row.view_bits::<Msb0>()[..width]));
        for options in settings(Kind::Bits.codecs()) {
            let image =
                options.decompress_image(&options.compress_image(&pixels, width).unwrap()).unwrap();
            assert!(image.width == width && image.pixels == pixels);
        }
    }
    for width in [0, 7, (1 << 22) + 1] {
        assert_eq!(
            Options::new().compress_image(bits![0; 8], width).unwrap_err().kind(),
            ErrorKind::InvalidInput
        );
    }
}

#[test]
fn a_list_may_change_its_nature() {
    let (least, most) = (i128::from(i64::MIN), i128::from(u64::MAX));
    let parts = [(0, 3), (500, 0), (-40_000, 1), (most, -1)]
        .map(|(start, step)| (0..66_000).map(move |n| start + step * n));
    let numbers: Vec<i128> = parts.into_iter().flatten().chain([least, most, -1, 0]).collect();
    let packed = list_frame(&Options::new(), numbers.iter().copied());
    assert!(streamed(&packed).unwrap() == numbers);
    assert_eq!(Options::new().decompress_set(&packed).unwrap_err().kind(), ErrorKind::WrongKind);
    assert_eq!(
        Options::new().decompress_ints::<i64>(&packed).unwrap_err().kind(),
        ErrorKind::TooNarrow
    );

    let mut encoder = Options::new().list_encoder(Vec::new()).unwrap();
    assert!(encoder.push(most + 1).is_err() && encoder.push(least - 1).is_err());
    assert!(Options::new().decompress_set(&encoder.finish().unwrap().0).unwrap().is_empty());
}

#[test]
fn the_wrong_kind_or_a_narrow_type_is_its_own_error() {
    let options = Options::new();
    let packed = options.compress_ints(&[1u16, 2]).unwrap();
    assert_eq!(options.decompress_ints::<i32>(&packed).unwrap(), [1, 2]);
    assert_eq!(options.decompress_ints::<u8>(&packed).unwrap_err().kind(), ErrorKind::TooNarrow);
    assert_eq!(options.decompress_ints::<i16>(&packed).unwrap_err().kind(), ErrorKind::TooNarrow);
    let wrong = [
        options.decompress_bits(&packed).err(),
        options.decompress_bytes(&packed).err(),
        options.decompress_set(&packed).err(),
        options.decompress_image(&packed).err(),
        options.decompress_ints::<u8>(&options.compress_bytes(b"").unwrap()).err(),
    ];
    assert!(wrong.into_iter().all(|error| error.unwrap().kind() == ErrorKind::WrongKind));
}

#[test]
fn a_codec_that_cannot_serve_lists_those_that_can() {
    let error = Options::new().codec(Codec::Tunstall).compress_set(&[1]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidOptions);
    assert_eq!(
        error.to_string(),
        "the codec tunstall cannot serve set; use one of auto, golomb, rle, huffman"
    );
}
