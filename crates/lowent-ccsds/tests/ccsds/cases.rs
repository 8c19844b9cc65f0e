//! Streams that this encoder does not write, and input that must be refused.

use lowent_ccsds::{Ccsds, ErrorKind, Flags, Result, Szip};
use lowent_testkit::{bits, on_every_isa, unhex};

pub(crate) fn bytes_coder(interval: u32, flags: Flags) -> Ccsds {
    Ccsds::new(8, 8, interval, flags).unwrap()
}

fn decode_bits(coder: Ccsds, text: &str, count: usize) -> Result<Vec<u32>> {
    let mut stream = bits(text);
    stream.set_uninitialized(false);
    on_every_isa(|| {
        let mut samples = vec![0; count];
        coder.decode(stream.as_raw_slice(), &mut samples).map(|_| samples)
    })
}

fn kind<T>(result: Result<T>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

#[test]
fn without_a_count_whole_blocks_come_out_up_to_the_limit() {
    let coder = bytes_coder(128, Flags::PREPROCESS);
    for (limit, count) in [(usize::MAX, 512), (41, 41), (0, 0)] {
        let mut out = vec![7];
        assert_eq!(coder.decode_bytes_up_to(&unhex("007080"), limit, &mut out), Ok(count));
        assert_eq!(out, vec![7; 1 + count]);
    }
    let mut out = vec![1];
    let cut = coder.decode_bytes_up_to(&unhex("007080 4c"), usize::MAX, &mut out);
    assert_eq!((kind(cut), out), (Some(ErrorKind::Truncated), vec![1]));
}

#[test]
fn streams_that_no_best_choice_gives_are_read() {
    let coder = Ccsds::new(16, 8, 1, Flags::NONE).unwrap();
    let long = "0".repeat(1000);
    let split = decode_bits(coder, &format!("0001 1 {long}1 1111 1 01"), 8);
    assert_eq!(split, Ok(vec![0, 1000, 0, 0, 0, 0, 0, 1]));
    // 1000 = 44 × 45 / 2 + 10.
    let paired = decode_bits(coder, &format!("00001 1 {long}1 01 001"), 8);
    assert_eq!(paired, Ok(vec![0, 0, 34, 10, 1, 0, 0, 1]));
}

#[test]
fn values_and_runs_that_overflow_are_corrupt() {
    let corrupt = |bits, interval, text: &str| {
        let coder = Ccsds::new(bits, 8, interval, Flags::NONE).unwrap();
        assert_eq!(kind(decode_bits(coder, text, 8)), Some(ErrorKind::Corrupt), "{text}");
    };
    corrupt(2, 1, "001 00001 1111111");
    corrupt(1, 1, "0001 0001 111");
    corrupt(32, 1, &format!("11110 000000001 1111111 {}", "0".repeat(8 * 29)));
    corrupt(32, 1, &format!("11010 {}1 1111111 {}", "0".repeat(128), "0".repeat(8 * 25)));
    corrupt(8, 2, "0000 001");
    corrupt(8, 100, &format!("0000 {}1", "0".repeat(65)));
}

#[test]
fn a_codeword_without_a_stop_is_truncated() {
    for text in ["", "001", "0000", "0001", &format!("001{}", "0".repeat(9000))] {
        let result = decode_bits(bytes_coder(1, Flags::NONE), text, 8);
        assert_eq!(kind(result), Some(ErrorKind::Truncated));
    }
}

#[test]
fn illegal_parameters_are_named() {
    let refused = |bits, block, interval, flags, cause: &str| {
        let error = Ccsds::new(bits, block, interval, flags).unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidParameter && error.to_string().contains(cause));
    };
    refused(0, 8, 1, Flags::NONE, "1 to 32 bits");
    refused(33, 8, 1, Flags::NONE, "1 to 32 bits");
    refused(8, 10, 1, Flags::NONE, "block size");
    for block in [0, 9, 258] {
        refused(8, block, 1, Flags::ANY_EVEN_BLOCK, "block size");
    }
    refused(8, 8, 0, Flags::NONE, "interval");
    refused(8, 8, 4097, Flags::NONE, "interval");
    refused(5, 8, 1, Flags::RESTRICTED, "restricted");
    assert_eq!(kind(Flags::from_bits(128)), Some(ErrorKind::InvalidParameter));
}

#[test]
fn a_wide_sample_is_refused_with_its_index() {
    let unsigned = Ccsds::new(12, 8, 2, Flags::PREPROCESS).unwrap();
    let signed = Ccsds::new(12, 8, 2, Flags::SIGNED).unwrap();
    let mut out = vec![9];
    let mut errors = vec![unsigned.encode(&[vec![4095u16; 37], vec![4096]].concat(), &mut out)];
    for sample in [2048i16, -2049] {
        errors.push(signed.encode(&[vec![-2048; 37], vec![sample]].concat(), &mut out));
    }
    errors.push(signed.encode_bytes(&[vec![0xff; 74], vec![0, 0x10]].concat(), &mut out));
    for error in errors.into_iter().map(Result::unwrap_err) {
        assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidInput, Some(37)));
    }
    assert_eq!(out, [9]);
}

#[test]
fn buffers_and_offsets_that_do_not_suit_are_refused() {
    let (coder, out) = (Ccsds::new(12, 8, 1, Flags::NONE).unwrap(), &mut Vec::new());
    assert_eq!(kind(coder.encode_bytes(&[0; 3], out)), Some(ErrorKind::InvalidInput));
    assert_eq!(kind(coder.decode_bytes(&[4], &mut [0; 3])), Some(ErrorKind::InvalidInput));
    assert_eq!(kind(coder.decode(&[4], &mut [0u8])), Some(ErrorKind::TooNarrow));
    assert_eq!(kind(coder.encode(&[0i16], out)), Some(ErrorKind::InvalidParameter));
    let range = |offset, start| kind(coder.decode_range(&[4], &[offset], start, &mut [0u16]));
    assert_eq!(range(0, 7), None);
    assert_eq!(range(0, 8), Some(ErrorKind::InvalidParameter));
    assert_eq!(range(u64::MAX, 0), Some(ErrorKind::Truncated));
    assert_eq!(kind(coder.interval_offsets(&[4], usize::MAX)), Some(ErrorKind::Truncated));
}

#[test]
fn szip_names_what_it_refuses() {
    let cause = |error: lowent_ccsds::Error| error.to_string();
    for (values, named) in [
        ([32, 8, 33, 8], "1 to 32 bits, or 64"),
        ([32, 7, 8, 8], "must be even"),
        ([32, 0, 8, 8], "must be even"),
        ([32, 8, 8, 4097], "scanline"),
    ] {
        assert!(cause(Szip::from_hdf5(values).unwrap_err()).contains(named), "{values:?}");
    }
    let (szip, mut out) = (Szip::new(32, 12, 8, 3).unwrap(), vec![9]);
    assert!(
        cause(szip.encode_hdf5(&[0; 3], &mut out).unwrap_err()).contains("whole number of pixels")
    );
    let wide = szip.encode_hdf5(&[0, 0, 0, 0, 0, 0, 0, 0, 0, 16], &mut out).unwrap_err();
    assert_eq!((wide.offset(), &out[..]), (Some(4), &[9][..]));
    assert!(
        cause(szip.decode_hdf5(&[4, 0, 0, 0, 0], &mut [0; 2]).unwrap_err())
            .contains("another length")
    );
    assert_eq!(kind(Szip::hdf5_len(&[4, 0, 0])), Some(ErrorKind::Truncated));
}
