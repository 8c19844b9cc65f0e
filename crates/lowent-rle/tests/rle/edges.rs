//! Inputs that are known to break coders of this kind.

use lowent_bits::{IoBitReader, IoBitWriter};
use lowent_elias::Omega;
use lowent_golomb::Golomb;
use lowent_rle::{
    BitReader, BitWriter, ErrorKind, FinalOneCode, IntCode, KBit, Lsb0, Msb0, PackBits, RunCode,
    Shannon, StreamOrder,
};
use lowent_testkit::{FIELD_TOPS, check_int_code, edge_bits, edge_values};

fn check_run_codes(code: impl IntCode + Copy) {
    let (known, final_one) = (RunCode::new(code), FinalOneCode::new(code));
    for (name, bits) in edge_bits() {
        let mut bytes = Vec::new();
        known.encode(&bits, &mut bytes).unwrap();
        assert!(known.decode(&bytes, bits.len()).unwrap().0 == bits, "{name}");
        assert!(
            final_one.decode(&final_one.encode(&bits).unwrap(), bits.len()).unwrap() == bits,
            "{name}"
        );
    }
    let mut writer = BitWriter::<Msb0>::new();
    code.write_all(&mut writer, &[1u64 << 32, 9]).unwrap();
    let coded = writer.finish_bits();
    assert!(known.decode(coded.as_raw_slice(), 10).is_err(), "a run of 2^32 wraps");
    assert!(final_one.decode(&coded, 10).is_err(), "a run of 2^32 wraps");
}

#[test]
fn edge_bits_come_back_from_every_scheme() {
    check_run_codes(Golomb::new(65_535).unwrap());
    check_run_codes(Omega);
    check_run_codes(KBit::new(16).unwrap());
    let shannon = Shannon::new(3).unwrap();
    for (name, bits) in edge_bits() {
        assert!(shannon.decode(&shannon.encode(&bits), bits.len()).unwrap() == bits, "{name}");
    }
}

#[test]
fn k_bit_counts_reach_the_top_of_their_field() {
    let tops = FIELD_TOPS.map(|top| top as u64);
    [7, 8, 16].into_iter().for_each(|k| check_int_code(&KBit::new(k).unwrap(), &tops));
    [24, 32].into_iter().for_each(|k| check_int_code(&KBit::new(k).unwrap(), &[1 << 32]));
}

/// Not by `check_int_code`: its reader gives a few bytes a call, and the read would start again
/// after each, which takes quadratic time.
#[test]
fn a_k_bit_count_of_a_million_bits_comes_back() {
    fn check<O: StreamOrder>() {
        let (code, value, len) = (KBit::new(16).unwrap(), 1u64 << 32, 65_538 * 16);
        assert_eq!(code.codeword_len(value), Ok(len));
        let [mut single, mut bulk] = [(); 2].map(|()| BitWriter::<O>::new());
        let mut piped = IoBitWriter::<_, O>::new(Vec::new()).with_limit(len);
        code.write(&mut single, value).unwrap();
        code.write_all(&mut bulk, &[value]).unwrap();
        piped.write(&code, value).unwrap();
        assert_eq!(single.position(), len);
        let bytes = single.finish();
        assert!(bulk.finish() == bytes && piped.finish().unwrap() == bytes);

        assert_eq!(code.read(&mut BitReader::<O>::new(&bytes)), Ok(value));
        assert_eq!(
            IoBitReader::<_, O>::new(&bytes[..]).with_limit(len).read(&code).unwrap(),
            value
        );
        let (mut reader, mut decoded) = (BitReader::<O>::new(&bytes), [0u64]);
        code.read_into(&mut reader, &mut decoded).unwrap();
        assert_eq!((decoded, reader.position()), ([value], len));
        for cut in (0..400).chain([len - 1]) {
            let mut reader = BitReader::<O>::with_len(&bytes, cut).unwrap();
            let errors =
                [code.read(&mut reader).err(), code.read_into(&mut reader, &mut decoded).err()];
            assert_eq!(errors.map(|error| Some(error?.kind())), [Some(ErrorKind::Truncated); 2]);
            assert_eq!(reader.position(), 0);
        }
    }
    check::<Msb0>();
    check::<Lsb0>();
}

#[test]
fn a_k_bit_count_that_never_ends_is_truncated() {
    for bytes in [&[][..], &[0xff; 40]] {
        let error = KBit::new(3).unwrap().read(&mut BitReader::<Msb0>::new(bytes)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Truncated);
    }
}

#[test]
fn edge_bytes_fit_the_bound_of_packbits() {
    for (name, values) in edge_values() {
        let bytes: Vec<u8> = values.iter().map(|&value| value as u8).collect();
        let (mut packed, mut decoded) = (Vec::new(), vec![7; bytes.len()]);
        PackBits.encode(&bytes, &mut packed);
        assert!(packed.len() <= PackBits.max_encoded_len(bytes.len()), "{name}");
        assert!(PackBits.decode(&packed, &mut decoded).is_ok() && decoded == bytes, "{name}");
    }
}
