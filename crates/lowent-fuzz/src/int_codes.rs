//! Codes of single integers: bulk reads agree with single ones, and the values round-trip.

use crate::case::Case;
use lowent_bits::{BitReader, BitWriter, IntCode, Lsb0, Msb0, Result, StreamOrder, Unary};
use lowent_elias::{Delta, Gamma, Omega};
use lowent_golomb::{ExpGolomb, Golomb, Rice};
use lowent_rle::KBit;

pub(crate) const PICKS: u8 = 7;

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
        _ => in_either_order(case, KBit::new(k).ok()?),
    }
}

fn in_either_order(case: Case, code: impl IntCode) -> Option<()> {
    if case.knobs[0] & 1 == 0 { in_order::<Msb0>(case, code) } else { in_order::<Lsb0>(case, code) }
}

fn in_order<O: StreamOrder>(case: Case, code: impl IntCode) -> Option<()> {
    let count = case.count;
    case.round_trip(
        |source| (0..count).map(|_| source.any_magnitude(6)).collect::<Vec<u64>>(),
        |values, out| {
            let mut writer = BitWriter::<O>::new();
            code.write_all(&mut writer, values).unwrap();
            let bits: Result<u64> = values.iter().map(|&value| code.codeword_len(value)).sum();
            assert_eq!(bits, Ok(writer.position()));
            out.extend(writer.finish());
        },
        |bytes| {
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
