//! The stream adapters, threads and joined frames.

use crate::samples::{MIB, disc, list_frame, streamed};
use lowent_frame::bitvec::prelude::*;
use lowent_frame::{Error, ErrorKind, Kind, Options, View};
use lowent_testkit::Source;
use std::io::{self, Read, Write};

/// Passes on at most `step` bytes a call, is interrupted at every third, and fails at call `fail_at`.
struct Awkward<T> {
    inner: T,
    step: usize,
    calls: usize,
    fail_at: usize,
}

impl<T> Awkward<T> {
    fn new(inner: T, step: usize, fail_at: usize) -> Self {
        Self { inner, step, calls: 0, fail_at }
    }

    fn allow(&mut self, len: usize) -> io::Result<usize> {
        self.calls += 1;
        if self.calls == self.fail_at {
            return Err(io::ErrorKind::StorageFull.into());
        }
        if self.calls.is_multiple_of(3) {
            Err(io::ErrorKind::Interrupted.into())
        } else {
            Ok(len.min(self.step))
        }
    }
}

impl Read for Awkward<&[u8]> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.allow(buffer.len())?;
        self.inner.read(&mut buffer[..len])
    }
}

impl Write for Awkward<Vec<u8>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.allow(bytes.len())?;
        self.inner.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Sparse and denser stretches, longer than an encoder gathers.
fn long_input() -> Vec<u8> {
    let mut source = Source::new(1);
    [(0.0001, 5 * MIB + 77), (0.01, 2 * MIB), (0.0, 7 * MIB + 1)]
        .map(|(p, len)| source.bitmap(p, 8 * len).into_vec())
        .concat()
}

#[test]
fn the_bytes_do_not_depend_on_writes_or_threads() {
    let tall =
        [&b"P4\n8001 13000\n"[..], &disc(8001, 13, false).repeat(1000), b"P4 1 1 \x80"].concat();
    for (bytes, view) in
        [(long_input(), View::Auto), (long_input(), "u16be".parse().unwrap()), (tall, View::Pbm)]
    {
        let expected = Options::new().view(view).compress_bytes(&bytes).unwrap();
        for (threads, step) in [(1, 70_001), (2, 9 * MIB), (0, MIB)] {
            let options = Options::new().view(view).threads(threads);
            let mut encoder = options.encoder(Vec::new()).unwrap();
            bytes.chunks(step).for_each(|piece| encoder.write_all(piece).unwrap());
            let (packed, summary) = encoder.finish().unwrap();
            assert!(packed == expected);
            assert_eq!((summary.count, summary.size), (bytes.len() as u64, packed.len() as u64));
            let mut decoded = Vec::new();
            options.decoder(packed.as_slice()).read_to_end(&mut decoded).unwrap();
            assert!(decoded == bytes && options.decompress_bytes(&packed).unwrap() == bytes);
        }
    }
}

#[test]
fn short_and_interrupted_reads_change_nothing() {
    let bytes = Source::new(2).bitmap(0.01, 80_000).into_vec();
    let packed = Options::new().compress_bytes(&bytes).unwrap();
    let mut decoded = Vec::new();
    Options::new()
        .decoder(Awkward::new(packed.as_slice(), 1, 0))
        .read_to_end(&mut decoded)
        .unwrap();
    assert!(decoded == bytes);

    let mut failing = Options::new().decoder(Awkward::new(packed.as_slice(), 1, 50));
    assert_eq!(failing.read(&mut [0]).unwrap_err().kind(), io::ErrorKind::StorageFull);
    assert!(failing.read(&mut [0]).is_err(), "a failure must not turn into a clean end");
}

#[test]
fn a_failed_write_is_passed_on_and_can_be_tried_again() {
    let bytes = long_input();
    let mut encoder = Options::new().encoder(Awkward::new(Vec::new(), 1000, 5)).unwrap();
    let (mut rest, mut failures) = (bytes.as_slice(), Vec::new());
    while !rest.is_empty() {
        match encoder.write(rest) {
            Ok(taken) => rest = &rest[taken..],
            Err(error) => failures.push(error.kind()),
        }
    }
    assert_eq!(failures, [io::ErrorKind::StorageFull]);
    assert!(encoder.finish().unwrap().0.inner == Options::new().compress_bytes(&bytes).unwrap());

    let failing = Options::new().list_encoder(Awkward::new(Vec::new(), 1, 2)).unwrap();
    assert_eq!(failing.finish().err().map(|error| error.kind()), Some(ErrorKind::Io));
}

#[test]
fn a_flush_hands_over_what_was_written_and_an_unfinished_frame_is_truncated() {
    let mut packed = Vec::new();
    let mut encoder = Options::new().view("u16le".parse().unwrap()).encoder(&mut packed).unwrap();
    encoder.write_all(b"abcde").and_then(|()| encoder.flush()).unwrap();
    drop(encoder);
    let mut decoded = Vec::new();
    let error = Options::new().decoder(packed.as_slice()).read_to_end(&mut decoded).unwrap_err();
    assert_eq!(
        (decoded.as_slice(), Error::from(error).kind()),
        (&b"abcd"[..], ErrorKind::Truncated)
    );
}

#[test]
fn joined_frames_decode_as_one() {
    let options = Options::new();
    let bytes = [&b"ab"[..], b"", b"c"].map(|part| options.compress_bytes(part).unwrap()).concat();
    assert_eq!(options.decompress_bytes(&bytes).unwrap(), b"abc");
    assert_eq!(streamed(&bytes).unwrap(), [97, 98, 99]);

    let bits = [bits![1, 0, 1], bits![1; 9], bits![0, 1]]
        .map(|part| options.compress_bits(part).unwrap())
        .concat();
    assert_eq!(
        options.decompress_bits(&bits).unwrap(),
        bits![1, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 1]
    );

    let (low, high) = (options.compress_set(&[1, 2]).unwrap(), list_frame(&options, [7, 9]));
    assert_eq!(options.decompress_set(&[&low[..], &high].concat()).unwrap(), [1, 2, 7, 9]);
    assert_eq!(
        options.decompress_set(&[&high[..], &low].concat()).unwrap_err().kind(),
        ErrorKind::WrongKind
    );
    let mixed = [&low[..], &high].concat();
    let mut decoder = options.decoder(mixed.as_slice());
    for kind in [Some(Kind::Set), Some(Kind::List), None] {
        assert_eq!(decoder.next_kind().unwrap(), kind);
        assert_eq!(decoder.next_chunk().unwrap().is_some(), kind.is_some());
    }
    assert_eq!(streamed(&[high, low].concat()).unwrap(), [7, 9, 1, 2]);
}

#[test]
fn the_summary_has_the_entropy_of_bitmaps_and_sets_only() {
    let of_list = |numbers: &[i128]| {
        let mut encoder = Options::new().list_encoder(io::sink()).unwrap();
        numbers.iter().for_each(|&number| encoder.push(number).unwrap());
        encoder.finish().unwrap().1.entropy_bits
    };
    assert_eq!((of_list(&[10, 12, 14, 17]), of_list(&[2, 1])), (Some(8.0), None));
    let of_bytes = |view| {
        let mut encoder = Options::new().view(view).encoder(io::sink()).unwrap();
        encoder.write_all(&[0x0f; 10]).unwrap();
        encoder.finish().unwrap().1.entropy_bits
    };
    assert_eq!((of_bytes(View::Bits), of_bytes(View::Bytes)), (Some(80.0), None));
}
