//! Arrays as plain bytes, and the choice of format version.

use lowent_frame::bitvec::prelude::*;
use lowent_frame::{ArrayInfo, ElementType, ErrorKind, Options, inspect};

#[test]
fn bytes_at_any_alignment_give_the_frame_of_their_values() {
    let values: Vec<f64> = (0..600).map(|at| f64::from(at % 30) / 4.0).collect();
    let (options, info) = (Options::new(), ArrayInfo::of_element(ElementType::F64, &[20, 30]));
    let (bytes, packed) =
        (bytemuck::cast_slice(&values), options.compress_array(&values, &[20, 30]).unwrap());
    for shift in 0..8 {
        let mut room = [&[0; 8][..shift], bytes].concat();
        assert_eq!(options.compress_array_bytes(&room[shift..], &info).unwrap(), packed);
        room.fill(1);
        options.open_array(&packed).unwrap().decompress_to(&mut room[shift..]).unwrap();
        assert_eq!(&room[shift..], bytes);
    }
}

#[test]
fn bytes_that_are_not_the_array_are_refused() {
    let (options, bools) = (Options::new(), ArrayInfo::new::<bool>(&[2]));
    let message =
        |bytes: &[u8]| options.compress_array_bytes(bytes, &bools).unwrap_err().to_string();
    assert_eq!(message(&[1, 2]), "a bool is neither 0 nor 1");
    assert_eq!(message(&[1]), "the shape [2] has 2 bytes of bool, not 1");
    let packed = options.compress_array_bytes(&[1, 0], &bools).unwrap();
    let error = options.open_array(&packed).unwrap().decompress_to(&mut [0; 3]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
    let error = options.clone().output_limit(1).decompress_array_bytes(&packed).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutputLimit);
    assert_eq!(options.open_array(&packed.repeat(2)).unwrap_err().kind(), ErrorKind::WrongKind);
}

#[test]
fn every_kind_is_seen_as_an_array() {
    let options = Options::new();
    let list = |number: i128| {
        let mut encoder = options.list_encoder(Vec::new())?;
        encoder.push(number).and_then(|()| Ok(encoder.finish()?.0))
    };
    for (packed, bytes, info) in [
        (options.compress_bytes(b"ab"), &b"ab"[..], ArrayInfo::new::<u8>(&[2])),
        (options.compress_bits(bits![1, 0]), &[1, 0], ArrayInfo::new::<bool>(&[2])),
        (options.compress_image(bits![1, 0], 1), &[1, 0], ArrayInfo::new::<bool>(&[2, 1])),
        (options.compress_ints(&[-1i16]), &[255; 2], ArrayInfo::new::<i16>(&[1])),
        (options.compress_set(&[0]), &[0; 8], ArrayInfo::new::<u64>(&[1])),
        (list(-1), &[255; 8], ArrayInfo::new::<i64>(&[1])),
        (list(u64::MAX.into()), &[255; 8], ArrayInfo::new::<u64>(&[1])),
    ] {
        assert_eq!(
            options.decompress_array_bytes(&packed.unwrap()).unwrap(),
            (bytes.to_vec(), info)
        );
    }
}

#[test]
fn every_call_writes_the_version_asked_for_or_names_the_choices() {
    for version in [0, 1, 2, 3, 4, 255] {
        let options = Options::new().format_version(version);
        for packed in [
            options.compress_bytes(b"ab"),
            options.compress_bits(bits![1, 0]),
            options.compress_ints(&[1u8]),
            options.compress_set(&[1]),
            options.compress_array(&[1u8], &[1]),
            options.encoder(Vec::new()).and_then(|encoder| Ok(encoder.finish()?.0)),
            options.list_encoder(Vec::new()).and_then(|encoder| Ok(encoder.finish()?.0)),
        ] {
            if Options::FORMAT_VERSIONS.contains(&version) {
                assert_eq!(inspect(&packed.unwrap()[..]).unwrap()[0].version, version);
            } else {
                assert!(packed.unwrap_err().to_string().contains("the choices are: 2"));
            }
        }
    }
}
