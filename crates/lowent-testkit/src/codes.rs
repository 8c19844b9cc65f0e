//! What must hold of every code for the integers.

use crate::{Trickle, on_every_isa, retried};
use lowent_bits::{
    BitReader, BitWriter, ErrorKind, IntCode, IoBitReader, IoBitWriter, Lsb0, Msb0, Signed,
    StreamOrder,
};
use std::fmt::Debug;

/// Trying every cut costs a read for each bit, so only the start of a stream gets it.
const CUT_BITS: u64 = 400;

/// Checks an [`IntCode`] on `values`, in both orders and on every instruction set. Single, bulk, signed
/// and `std::io` calls agree with each other and with `codeword_len`. A read of a stream that is cut
/// short is an error, and consumes nothing.
#[track_caller]
pub fn check_int_code<C: IntCode + Copy + Debug>(code: &C, values: &[u64]) {
    check_in_order::<C, Msb0>(code, values);
    check_in_order::<C, Lsb0>(code, values);
    check_narrow_and_signed(code, values);
}

fn check_in_order<C: IntCode + Debug, O: StreamOrder>(code: &C, values: &[u64]) {
    let mut single = BitWriter::<O>::new();
    for &value in values {
        let start = single.position();
        code.write(&mut single, value).expect("the value has a codeword");
        assert_eq!(Ok(single.position() - start), code.codeword_len(value), "{code:?} on {value}");
    }
    let len = single.position();
    let bytes = single.finish();
    let mut reader = BitReader::<O>::new(&bytes);
    for &value in values {
        assert_eq!(code.read(&mut reader), Ok(value), "{code:?}");
    }
    check_cuts::<C, O>(code, values, &bytes);
    check_io::<C, O>(code, values, &bytes);
    on_every_isa(|| {
        let mut bulk = BitWriter::<O>::new();
        code.write_all(&mut bulk, values).expect("the values have codewords");
        assert!(bulk.finish() == bytes, "{code:?} writes other bits in bulk");

        let mut reader = BitReader::<O>::new(&bytes);
        let mut decoded = vec![0u64; values.len()];
        code.read_into(&mut reader, &mut decoded).expect("the stream is whole");
        assert!(decoded == values && reader.position() == len, "{code:?} reads otherwise in bulk");

        if let Some(short) = len.checked_sub(1) {
            let mut reader = BitReader::<O>::with_len(&bytes, short).expect("the bytes are longer");
            let result = code.read_into(&mut reader, &mut decoded);
            assert!(result.is_err() && reader.position() == 0, "{code:?} read past the end");
        }
    });
}

fn check_cuts<C: IntCode + Debug, O: StreamOrder>(code: &C, values: &[u64], bytes: &[u8]) {
    let mut whole = BitReader::<O>::new(bytes);
    for _ in values {
        let start = whole.position();
        code.read(&mut whole).expect("the stream is whole");
        for cut in start..whole.position().min(CUT_BITS) {
            let mut reader = BitReader::<O>::with_len(bytes, cut).expect("the bytes are longer");
            reader.seek(start).expect("the cut is later");
            let kind = code.read(&mut reader).map_err(|error| error.kind());
            assert_eq!((kind, reader.position()), (Err(ErrorKind::Truncated), start), "{code:?}");
        }
    }
}

fn check_io<C: IntCode + Debug, O: StreamOrder>(code: &C, values: &[u64], bytes: &[u8]) {
    let mut writer = IoBitWriter::<_, O>::new(Trickle::new(Vec::new())).with_limit(u64::MAX);
    let mut reader = IoBitReader::<_, O>::new(Trickle::new(bytes)).with_limit(u64::MAX);
    for &value in values {
        retried(|| writer.write(code, value)).expect("the value has a codeword");
        assert_eq!(retried(|| reader.read(code)).ok(), Some(value), "{code:?} through std::io");
        assert_eq!(reader.position(), writer.position());
    }
    writer.align();
    retried(|| writer.flush()).expect("a vector takes any bytes");
    assert!(writer.get_ref().inner == bytes, "{code:?} writes other bits through std::io");
}

fn check_narrow_and_signed<C: IntCode + Copy + Debug>(code: &C, values: &[u64]) {
    let shorts: Vec<u16> = values.iter().filter_map(|&value| value.try_into().ok()).collect();
    let zigzagged = |&short: &u16| (short / 2).cast_signed() ^ -(short % 2).cast_signed();
    let signed: Vec<i16> = shorts.iter().map(zigzagged).collect();
    let [mut single, mut of_shorts, mut of_signed] = [(); 3].map(|()| <BitWriter>::new());
    shorts.iter().try_for_each(|&short| code.write(&mut single, short.into())).expect("codewords");
    code.write_all_u16(&mut of_shorts, &shorts).expect("codewords");
    Signed::zigzag(*code).write_all(&mut of_signed, &signed).expect("codewords");
    let bytes = single.finish();
    assert!(of_shorts.finish() == bytes && of_signed.finish() == bytes, "{code:?} on 16 bits");

    let (mut read_shorts, mut read_signed) = (vec![0; shorts.len()], vec![0; shorts.len()]);
    let reader = <BitReader>::new(&bytes);
    code.read_into_u16(&mut reader.clone(), &mut read_shorts).expect("the stream is whole");
    Signed::zigzag(*code).read_into(&mut reader.clone(), &mut read_signed).expect("it is whole");
    assert!(read_shorts == shorts && read_signed == signed, "{code:?} on 16 bits");
}
