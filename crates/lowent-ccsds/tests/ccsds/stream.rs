//! Readers and writers give the bytes that slices do.

use lowent_ccsds::{Ccsds, Error, Flags};
use lowent_testkit::Source;
use std::io::ErrorKind;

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
    assert_eq!(error.downcast::<Error>().unwrap().offset(), Some(3_000_000));
    let error = coder.decode_stream(&[0xff][..], u64::MAX, Vec::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedEof);
    assert!(coder.decode_stream(std::io::repeat(0), u64::MAX, Vec::new()).is_err());
}
