//! Readers and writers give the bytes that slices do.

use lowent_ccsds::{Ccsds, Error, Flags};
use lowent_testkit::Source;
use std::io::{self, Read, Write};

#[test]
fn streams_of_several_pieces_match_slices() {
    let mut source = Source::new(1);
    // Noise fills the decoder's window, and a long tie carries k from one piece to the next.
    let samples = [source.bytes(2_500_000), vec![3; 1_200_000], vec![0; 500_004]].concat();
    for (bits, block, interval, flags) in [
        (8, 8, 3, Flags::NONE),
        (16, 16, 100, Flags::PREPROCESS | Flags::PAD_INTERVALS),
        (32, 64, 4096, Flags::PREPROCESS),
    ] {
        let coder = Ccsds::new(bits, block, interval, flags).unwrap();
        for samples in [&[], &samples[..1 << 20], &samples] {
            let [mut whole, mut streamed, mut expected, mut decoded] = Default::default();
            coder.encode_bytes(samples, &mut whole).unwrap();
            coder.encode_stream(samples, &mut streamed).unwrap();
            assert!(streamed == whole);
            for limit in [0, 600_001, usize::MAX] {
                Vec::clear(&mut expected);
                Vec::clear(&mut decoded);
                let count = coder.decode_bytes_up_to(&whole, limit, &mut expected).unwrap();
                let written = coder.decode_stream(&whole[..], limit as u64, &mut decoded).unwrap();
                assert!(written == count as u64 && decoded == expected);
            }
        }
    }
}

#[test]
fn errors_keep_their_cause() {
    let coder = Ccsds::new(4, 8, 2, Flags::PREPROCESS).unwrap();
    let samples = [vec![1; 3_000_000], vec![16]].concat();
    let error = coder.encode_stream(&samples[..], Vec::new()).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::InvalidData);
    assert_eq!(error.downcast::<Error>().unwrap().offset(), Some(3_000_000));
    let error = coder.decode_stream(&[0xff][..], u64::MAX, Vec::new()).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::UnexpectedEof);
    assert!(coder.decode_stream(io::repeat(0), u64::MAX, Vec::new()).is_err());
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
