//! Inputs that are known to break coders of this kind.

use lowent_ccsds::{Ccsds, Flags};
use lowent_testkit::{Source, edge_values, on_every_isa};
use std::io::{self, Read, Write};

fn round_trip(flags: Flags, samples: &[u32]) -> usize {
    let coder = Ccsds::new(32, 16, 128, flags).unwrap();
    let stream = on_every_isa(|| {
        let (mut stream, mut decoded) = (Vec::new(), vec![7; samples.len()]);
        coder.encode(samples, &mut stream).unwrap();
        assert!(coder.decode(&stream, &mut decoded).is_ok() && decoded == samples);
        stream
    });
    assert!(stream.len() <= coder.max_encoded_len(samples.len()));
    stream.len()
}

#[test]
fn edge_values_come_back_within_the_bound() {
    for (name, samples) in edge_values() {
        round_trip(Flags::NONE, &samples);
        let size = round_trip(Flags::PREPROCESS, &samples);
        match name {
            "one zero" | "zeros" | "ones" => assert!(size <= 8, "{name}: {size}"),
            "outlier" => assert!(size < 200, "{size}"),
            _ => {}
        }
    }
}

#[test]
fn large_equal_values_do_not_wrap_the_cost() {
    assert_eq!(round_trip(Flags::NONE, &[1 << 20; 4096]) * 8 / 4096, 22);
}

#[test]
fn a_count_that_the_stream_cannot_hold_is_refused() {
    let coder = Ccsds::new(8, 8, 1, Flags::NONE).unwrap();
    assert!(coder.interval_offsets(&[0xff; 20], usize::MAX / 16).is_err());
}

/// Moves one byte a call, is interrupted before each, and fails once at the byte `fails_at`.
struct Awkward<T> {
    inner: T,
    calls: usize,
    fails_at: Option<usize>,
}

impl<T> Awkward<T> {
    fn new(inner: T, fails_at: Option<usize>) -> Self {
        Self { inner, calls: 0, fails_at }
    }

    fn step(&mut self) -> io::Result<&mut T> {
        self.calls += 1;
        match self.calls {
            calls if calls % 2 == 1 => Err(io::ErrorKind::Interrupted.into()),
            calls if Some(calls / 2) == self.fails_at => Err(io::ErrorKind::StorageFull.into()),
            _ => Ok(&mut self.inner),
        }
    }
}

impl Read for Awkward<&[u8]> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.step()?.take(1).read(buffer)
    }
}

impl Write for Awkward<&mut Vec<u8>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.step()?.write(&bytes[..bytes.len().min(1)])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn short_reads_change_nothing_and_failures_are_passed_on() {
    let coder = Ccsds::new(8, 16, 4, Flags::PREPROCESS).unwrap();
    let (samples, mut stream) = (Source::new(1).bytes(640), Vec::new());
    coder.encode_bytes(&samples, &mut stream).unwrap();
    for (reader, writer) in [(None, None), (Some(9), None), (None, Some(9))] {
        let (mut coded, mut decoded) = (Vec::new(), Vec::new());
        let encoding = coder
            .encode_stream(Awkward::new(&samples[..], reader), Awkward::new(&mut coded, writer));
        let decoding = coder.decode_stream(
            Awkward::new(&stream[..], reader),
            640,
            Awkward::new(&mut decoded, writer),
        );
        let failure = reader.or(writer).map(|_| io::ErrorKind::StorageFull);
        assert_eq!([encoding.err(), decoding.err()].map(|error| Some(error?.kind())), [failure; 2]);
        assert!(failure.is_some() || (coded == stream && decoded == samples));
    }
}
