//! Streams that never change.

use crate::tiles::{decode, encode};
use lowent_fits_rice::FitsRice;
use lowent_testkit::{hex, unhex};

#[test]
fn one_stream_for_each_kind_of_block() {
    let coder = FitsRice::default();
    assert_eq!(hex(&encode(coder, &[100i16, 101, 103, 102, 102, 98, 99, 100])), "0064190b0124");
    assert_eq!(hex(&encode(coder, &[5u8; 33])), "0500");
    assert_eq!(hex(&encode(coder, &[0i8, 127, 0, 127])), "00e01fdfbfc0");
    assert_eq!(hex(&encode(coder, &[i16::MAX, i16::MIN])), "7fff19");
    assert_eq!(hex(&encode(coder, &[-1i32])), "ffffffff00");
}

#[test]
fn a_difference_that_its_writer_did_not_wrap_is_read_as_cfitsio_does() {
    let stream = unhex("7fb08421084210842108400000000740");
    let expected = [&[127u8; 15][..], &[128]].concat();
    assert_eq!(decode(FitsRice::default(), &stream, 16), Ok((expected, stream.len())));
}
