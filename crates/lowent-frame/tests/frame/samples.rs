//! Inputs and settings that several tests share.

use lowent_frame::bitvec::prelude::*;
use lowent_frame::{Codec, Element, Options, Profile};
use lowent_testkit::Source;
use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

pub(crate) const MIB: usize = 1 << 20;

/// Each of `codecs` under each profile.
pub(crate) fn settings(codecs: &[Codec]) -> impl Iterator<Item = Options> {
    let profiles = [Profile::Fast, Profile::Best];
    codecs.iter().flat_map(move |&codec| {
        profiles.map(|profile| Options::new().codec(codec).profile(profile))
    })
}

/// Runs of zeros and ones with these mean lengths.
pub(crate) fn clustered(seed: u64, zeros: f64, ones: f64, len: usize) -> BitVec<u8, Msb0> {
    let (mut source, mut bits) = (Source::new(seed), BitVec::new());
    while bits.len() < len {
        bits.resize(bits.len() + 1 + source.run(1.0 / zeros) as usize, false);
        bits.resize(bits.len() + 1 + source.run(1.0 / ones) as usize, true);
    }
    bits.truncate(len);
    bits.set_uninitialized(false);
    bits
}

/// The set whose gaps these are.
pub(crate) fn members(gaps: &[u64]) -> Vec<u64> {
    gaps.iter().scan(0, |next, gap| Some(std::mem::replace(next, *next + gap + 1) + gap)).collect()
}

/// Sequences that between them reach every transform, as the bits of integers of any width.
pub(crate) fn shapes(len: usize) -> Vec<(&'static str, Vec<u64>)> {
    let mut source = Source::new(len as u64);
    let mut made = |name, next: &mut dyn FnMut(&mut Source, u64, u64) -> u64| {
        let mut value = 0;
        let values = (0..len as u64).map(|index| {
            value = next(&mut source, index, value);
            value
        });
        (name, values.collect())
    };
    vec![
        made("constant", &mut |_, _, _| 77),
        made("small", &mut |source, _, _| source.run(0.2)),
        made("around -100", &mut |source, _, _| {
            source.run(0.3).wrapping_sub(source.run(0.3) + 100)
        }),
        made("walk", &mut |source, _, last| last.wrapping_add(source.below(5)).wrapping_sub(2)),
        made("ramp", &mut |_, index, _| 5 + 3 * index),
        made("parabola", &mut |source, index, _| index * index + source.below(2)),
        made("sparse", &mut |source, _, _| {
            if source.below(30) == 0 { source.below(200) } else { 9 }
        }),
        made("runs", &mut |source, _, last| {
            if source.below(20) == 0 { source.word() } else { last }
        }),
        made("heavy tail", &mut |source, _, _| source.any_magnitude(64) >> source.below(64)),
        made("changing scale", &mut |source, index, _| {
            source.run(if index / 64 % 2 == 0 { 0.5 } else { 0.02 })
        }),
        made("three symbols", &mut |source, _, _| {
            [0, 0, 0, 0, 0, 0, 0, 200, 200, 90][source.below(10) as usize]
        }),
        made("status codes", &mut |source, _, _| {
            [200, 200, 200, 301, 404, 503][source.below(6) as usize]
        }),
        made("multiples", &mut |source, _, last| {
            last.wrapping_add(48 * source.run(0.1)).wrapping_sub(480)
        }),
        made("noise", &mut |source, _, _| source.word()),
    ]
}

/// The rows of a disc, padded with `padding` bits.
pub(crate) fn disc(width: usize, height: usize, padding: bool) -> Vec<u8> {
    let inside = |x: usize, y: usize| {
        x.abs_diff(width / 2).pow(2) + y.abs_diff(height / 2).pow(2) < width * height / 6
    };
    let row = |y| {
        (0..width.next_multiple_of(8)).map(move |x| if x < width { inside(x, y) } else { padding })
    };
    (0..height).flat_map(row).collect::<BitVec<u8, Msb0>>().into_vec()
}

pub(crate) fn list_frame(options: &Options, numbers: impl IntoIterator<Item = i128>) -> Vec<u8> {
    let mut encoder = options.list_encoder(Vec::new()).unwrap();
    numbers.into_iter().for_each(|number| encoder.push(number).unwrap());
    encoder.finish().unwrap().0
}

/// Everything in `packed` as numbers, through the stream decoder.
pub(crate) fn streamed(packed: &[u8]) -> lowent_frame::Result<Vec<i128>> {
    use lowent_frame::Chunk;
    let (mut decoder, mut all) = (Options::new().decoder(packed), Vec::new());
    while let Some(chunk) = decoder.next_chunk()? {
        match chunk {
            Chunk::Bytes(bytes) => all.extend(bytes.iter().copied().map(i128::from)),
            Chunk::Bits(bits) => all.extend(bits.iter().by_vals().map(i128::from)),
            Chunk::Numbers(numbers) => all.extend(numbers),
            other => panic!("{other:?} is new"),
        }
    }
    Ok(all)
}

#[track_caller]
pub(crate) fn size_at<T: Element + PartialEq>(level: u8, values: &[T], shape: &[usize]) -> usize {
    let packed = Options::new().level(level).compress_array(values, shape).unwrap();
    assert!(Options::new().decompress_array::<T>(&packed).unwrap().values == values);
    packed.len()
}

/// Fails with the bids, unless the array takes less than `most` bytes at the default level.
#[track_caller]
pub(crate) fn assert_below<T: Element + PartialEq>(most: f64, values: &[T], shape: &[usize]) {
    let (size, bids) = lowent_payload::explain(|| size_at(3, values, shape));
    assert!((size as f64) < most, "{size} bytes, and not below {most}, for {shape:?}\n{bids}");
}

/// Counts the bytes that are read.
pub(crate) struct Metered<'a>(pub(crate) Cursor<&'a [u8]>, pub(crate) &'a Cell<usize>);

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|read| self.1.update(|total| total + read))
    }
}

impl Seek for Metered<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}
