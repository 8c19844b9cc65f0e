//! Every kind of frame, and the bound. `tests/calls.c` tries the arguments from C.

use super::*;
use crate::from_rust::{compress_bytes, decompress_array};
use lowent::{Options, bitvec::prelude::*};
use lowent_testkit::Source;

#[test]
fn every_kind_of_frame_is_described_as_it_decodes() {
    let (options, bits) = (Options::new(), bitvec![u8, Msb0; 1; 24]);
    let complex = ArrayInfo::new::<f32>(&[2, 3]).with_fortran_order(true).with_descr("<c8");
    let mut list = options.list_encoder(Vec::new()).unwrap();
    list.push(u64::MAX.into()).unwrap();
    let frames = [
        options.compress_array_as(&[1.5f32; 6], &complex),
        options.compress_array(&[true], &[]),
        options.compress_bytes(b"abc").map(|frame| frame.repeat(3)),
        options.compress_bits(&bits),
        options.compress_image(&bits, 6),
        options.compress_ints(&[-1i16; 5]),
        options.compress_set(&[1, 5]),
        list.finish().map(|(packed, _)| packed),
    ];
    for packed in frames.map(Result::unwrap) {
        let (expected, array) = options.decompress_array_bytes(&packed).unwrap();
        let info = Info::of(&packed).ok().unwrap();
        assert_eq!(
            (info.r#type, &info.shape[..info.ndim]),
            (type_of(array.element), &array.shape[..])
        );
        assert_eq!(info.array_len, expected.len());
        let too_small = decompress_array(&packed, info.r#type, expected.len() - 1);
        assert_eq!(too_small, Err((LOWENT_ERROR_CAPACITY, expected.len())), "{array:?}");
        assert_eq!(decompress_array(&packed, info.r#type, 64), Ok(expected));
    }
}

#[test]
fn joined_frames_of_two_kinds_are_refused() {
    let joined = [lowent::compress_bytes(b"abc"), lowent::compress_ints(&[1i64])].concat();
    assert!(matches!(Info::of(&joined), Err(Failure(LOWENT_ERROR_TYPE, _))));
}

#[test]
fn the_bound_holds_for_noise_in_many_small_files() {
    let mut source = Source::new(1);
    let mut noise = |len| Vec::from_iter((0..len).map(|_| source.below(256) as u8));
    let mut images = Vec::new();
    for width in (0..300).map(|index| 4096 + 8 * (index % 2)) {
        images.extend(format!("P4\n{width} 8\n").bytes().chain(noise(width)));
    }
    for bytes in [Vec::new(), noise(1), noise(3 << 20), images] {
        let packed = compress_bytes(&bytes, lowent_compress_bound(bytes.len())).unwrap();
        assert!(lowent::decompress_bytes(&packed).unwrap() == bytes);
    }
}
