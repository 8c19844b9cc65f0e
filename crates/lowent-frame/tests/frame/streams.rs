//! The stream adapters, threads and joined frames.

use crate::samples::{MIB, disc, list_frame, streamed};
use lowent_frame::bitvec::prelude::*;
use lowent_frame::{Error, ErrorKind, Kind, Options, View, frame_len};
use lowent_testkit::{Source, Trickle, retried};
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
    assert_eq!(failing.read(&mut [0]).unwrap_err().kind(), io::ErrorKind::StorageFull);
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
        (&b"abcde"[..], ErrorKind::Truncated)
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

/// Gives its bytes, and then has nothing yet, as an open socket does.
struct Open<'a>(&'a [u8]);

impl Read for Open<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        assert!(!self.0.is_empty(), "a socket would wait here");
        self.0.read(buffer)
    }
}

#[test]
fn all_that_was_flushed_can_be_read_without_waiting() {
    let images = [&b"\n P4 # one\n21 5\n"[..], &disc(21, 5, false), b"\nP4\n8 2\nab\n"].concat();
    let ramp: Vec<u8> = (0..40u32).flat_map(|at| (70_000 + at).to_be_bytes()).collect();
    for (bytes, view, steps) in [
        (&vec![b'\n'; 3 * MIB], "auto", 3 * MIB..3 * MIB + 1),
        (&b"P4 12".to_vec(), "auto", 1..6),
        (&images, "auto", 1..20),
        (&images, "pbm", 1..20),
        (&ramp, "u32be", 1..12),
        (&ramp, "f64le", 1..12),
    ] {
        for (step, threads) in steps.flat_map(|step| [(step, 1), (step, 2)]) {
            let options = Options::new().view(view.parse().unwrap()).threads(threads);
            let (mut encoder, mut written) = (options.encoder(Vec::new()).unwrap(), 0);
            for piece in bytes.chunks(step) {
                encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap();
                written += piece.len();
                let mut read = vec![0; written];
                options.decoder(Open(encoder.get_ref())).read_exact(&mut read).unwrap();
                assert!(read == bytes[..written], "{view}, in steps of {step}");
            }
            assert!(options.decompress_bytes(&encoder.finish().unwrap().0).unwrap() == *bytes);
        }
    }
}

#[test]
fn reading_and_finishing_go_on_after_passing_errors() {
    let bytes = Source::new(3).bitmap(0.01, 80_000).into_vec();
    let mut encoder = Options::new().encoder(Trickle::new(Vec::new())).unwrap();
    for piece in bytes.chunks(3000) {
        assert_eq!(retried(|| encoder.write(piece)).unwrap(), piece.len());
        retried(|| encoder.flush()).unwrap();
    }
    retried(|| Ok(encoder.try_finish()?)).unwrap();
    assert!(encoder.write(b"late").is_err());
    let joined = encoder.get_ref().inner.repeat(2);
    for threads in [1, 2] {
        let mut decoder = Options::new().threads(threads).decoder(Trickle::new(&joined[..]));
        let mut decoded = Vec::new();
        retried(|| decoder.read_to_end(&mut decoded)).unwrap();
        assert!(decoded == bytes.repeat(2) && decoder.total_in() == joined.len() as u64);
    }

    let mut list = Options::new().list_encoder(Trickle::new(Vec::new())).unwrap();
    list.push(7).unwrap();
    retried(|| Ok(list.try_finish()?)).unwrap();
    assert!(list.push(8).is_err());
    assert_eq!(Options::new().decompress_set(&list.get_ref().inner).unwrap(), [7]);
}

#[test]
fn a_frame_among_other_data_is_found_but_the_plain_calls_refuse_it() {
    for (bytes, threads) in [(Vec::new(), 1), (long_input(), 1), (long_input(), 2)] {
        let options = Options::new().threads(threads);
        let frame = options.compress_bytes(&bytes).unwrap();
        for rest in [&[0; 4][..], &frame] {
            let file = [&frame, rest].concat();
            assert_eq!(frame_len(&file).unwrap(), frame.len());
            let (mut decoder, mut decoded) =
                (options.decoder(&file[..]).single_frame(), Vec::new());
            decoder.read_to_end(&mut decoded).unwrap();
            let (unread, buffered) = decoder.into_parts();
            assert!(decoded == bytes && [&buffered, unread].concat() == rest);
        }
        let padded = [&frame[..], &[0; 4]].concat();
        assert!(options.decompress_bytes(&padded).is_err() && streamed(&padded).is_err());
        assert_eq!(frame_len(&frame[..frame.len() - 1]).unwrap_err().kind(), ErrorKind::Truncated);
    }
}

#[test]
fn a_panic_leaves_an_automatic_frame_unfinished() {
    let mut packed = Vec::new();
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let mut encoder = Options::new().encoder(&mut packed).unwrap().auto_finish();
        encoder.write_all(b"half").and_then(|()| encoder.flush()).unwrap();
        std::panic::resume_unwind(Box::new(()));
    }));
    let error = Options::new().decompress_bytes(&packed).unwrap_err();
    assert!(outcome.is_err() && error.kind() == ErrorKind::Truncated);
}

#[test]
fn a_file_of_integers_reads_as_exactly_the_type_that_its_view_named() {
    let values: Vec<i16> = (0..700_000).map(|at| (at % 999 - 500) as i16).collect();
    let packed = |view: &str, to_bytes: fn(i16) -> [u8; 2]| {
        let file: Vec<u8> = values.iter().copied().flat_map(to_bytes).collect();
        Options::new().view(view.parse().unwrap()).compress_bytes(&file).unwrap()
    };
    let (little, big) = (packed("i16le", i16::to_le_bytes), packed("i16be", i16::to_be_bytes));
    let options = Options::new();
    assert!(
        options.decompress_ints::<i16>(&[&big[..], &little].concat()).unwrap() == values.repeat(2)
    );
    let of_bytes = packed("bytes", i16::to_le_bytes);
    let errors = [
        options.decompress_ints::<u16>(&little).unwrap_err(),
        options.decompress_ints::<i32>(&little).unwrap_err(),
        options.decompress_ints::<i16>(&packed("auto", i16::to_le_bytes)).unwrap_err(),
        options.decompress_ints::<u8>(&of_bytes).unwrap_err(),
        options.decompress_ints::<i16>(&[&little[..], &of_bytes].concat()).unwrap_err(),
    ];
    assert_eq!(errors.map(|error| error.kind()), [ErrorKind::WrongKind; 5]);
    assert_eq!(
        options.output_limit(9).decompress_ints::<i16>(&big).unwrap_err().kind(),
        ErrorKind::OutputLimit
    );
}
