//! Codes of single integers: bulk, signed and `std::io` reads agree with single ones, and the values round-trip.

use crate::case::Case;
use lowent_bits::{
    BitReader, BitWriter, IntCode, IoBitReader, IoBitWriter, Lsb0, Msb0, Result, Signed,
    StreamOrder, Unary,
};
use lowent_elias::{Delta, Gamma, Omega, Zeta};
use lowent_golomb::{ExpGolomb, Golomb, Rice};
use lowent_kernels::Isa;
use lowent_rle::KBit;
use lowent_testkit::{Trickle, retried};

pub(crate) const PICKS: u8 = 8;

pub(crate) fn run(case: Case) -> Option<()> {
    let (k, m) = (case.knobs[1].into(), case.word);
    let unary = if case.knobs[2] & 1 == 0 { Unary::Ones } else { Unary::Zeros };
    match case.pick {
        0 => in_either_order(case, Gamma),
        1 => in_either_order(case, Delta),
        2 => in_either_order(case, Omega),
        3 => in_either_order(case, Golomb::new(m).ok()?.with_unary(unary)),
        4 => in_either_order(case, Rice::new(k).ok()?.with_unary(unary)),
        5 => in_either_order(case, ExpGolomb::new(k).ok()?),
        6 => in_either_order(case, Zeta::new(k).ok()?),
        _ => in_either_order(case, KBit::new(k).ok()?),
    }
}

fn in_either_order(case: Case, code: impl IntCode + Copy) -> Option<()> {
    if case.knobs[0] & 1 == 0 { in_order::<Msb0>(case, code) } else { in_order::<Lsb0>(case, code) }
}

fn in_order<O: StreamOrder>(case: Case, code: impl IntCode + Copy) -> Option<()> {
    let (count, limit) = (case.count, 1 << (case.knobs[3] % 16));
    case.round_trip(
        |source| (0..count).map(|_| source.any_magnitude(6)).collect::<Vec<u64>>(),
        |values, out| {
            let mut writer = BitWriter::<O>::new();
            code.write_all(&mut writer, values).unwrap();
            let bits: Result<u64> = values.iter().map(|&value| code.codeword_len(value)).sum();
            assert_eq!(bits, Ok(writer.position()));
            let bytes = writer.finish();
            if streams_are_due() {
                let mut stream = IoBitWriter::<_, O>::new(Vec::new()).with_limit(u64::MAX);
                values.iter().for_each(|&value| stream.write(&code, value).unwrap());
                assert!(stream.finish().unwrap() == bytes, "the stream writer disagrees");
            }
            out.extend(bytes);
        },
        |bytes| {
            read_signed::<O>(code, bytes, count);
            if streams_are_due() {
                read_stream::<O>(code, bytes, count, limit);
            }
            let [mut single, mut wide, mut narrow] = [(); 3].map(|()| BitReader::<O>::new(bytes));
            let expected: Result<Vec<u64>> = (0..count).map(|_| code.read(&mut single)).collect();
            let (mut values, mut halves) = (vec![0u64; count], vec![0u32; count]);
            assert_eq!(code.read_into(&mut wide, &mut values).err(), expected.clone().err());
            let fits = code.read_into(&mut narrow, &mut halves).is_ok();
            assert!(expected.is_ok() || !fits);
            assert!(values == expected? && wide.position() == single.position());
            assert_eq!(fits, values.iter().all(|&value| value >> 32 == 0));
            assert!(!fits || halves.into_iter().map(u64::from).eq(values.iter().copied()));
            Ok((values, wide.position().div_ceil(8) as usize))
        },
    )
}

/// The `std::io` calls are the same code on every instruction set.
fn streams_are_due() -> bool {
    Isa::current().name() == Isa::available()[0].name()
}

fn read_signed<O: StreamOrder>(code: impl IntCode + Copy, bytes: &[u8], count: usize) {
    let (signed, mut reader) = (Signed::positive_first(code), BitReader::<O>::new(bytes));
    let mut shorts = vec![0i16; count];
    let in_bulk = signed.read_into(&mut reader.clone(), &mut shorts).map(|()| shorts).ok();
    let singly = (0..count).map(|_| i16::try_from(signed.read(&mut reader).ok()?).ok());
    assert!(in_bulk == singly.collect(), "signed reads disagree");
}

fn read_stream<O: StreamOrder>(code: impl IntCode, bytes: &[u8], count: usize, limit: u64) {
    let mut reader = BitReader::<O>::new(bytes);
    let mut stream = IoBitReader::<_, O>::new(Trickle::new(bytes)).with_limit(limit);
    for _ in 0..count {
        let (start, value) = (reader.position(), code.read(&mut reader).ok());
        assert!(value.is_some() || reader.position() == start, "a failed read consumed bits");
        let expected = value.filter(|_| reader.position() - start <= limit);
        assert_eq!(retried(|| stream.read(&code)).ok(), expected);
        if expected.is_none() {
            return assert_eq!(stream.position(), start);
        }
    }
}
