//! A stored model and then its values, in each width.

use crate::case::Case;
use lowent_huffman::{Huffman, Symbol};

pub(crate) const PICKS: u8 = 4;

pub(crate) fn run(case: Case) -> Option<()> {
    match case.pick {
        0 => run_as(case, |word| word as u8),
        1 => run_as(case, |word| word as u16),
        2 => run_as(case, |word| word as u32),
        _ => run_as(case, |word| word),
    }
}

fn run_as<T: Symbol + PartialEq>(case: Case, truncate: fn(u64) -> T) -> Option<()> {
    let (count, knobs, spacing) = (case.count, case.knobs, case.word | 1);
    case.round_trip(
        |source| {
            let (bits, spacing) =
                (u32::from(knobs[0] % 12), [1, spacing][usize::from(knobs[1] % 2)]);
            let draw = |_| truncate(source.any_magnitude(bits).wrapping_mul(spacing));
            let values: Vec<T> = (0..count).map(draw).collect();
            (Huffman::fit(&values), values)
        },
        |(code, values), out| {
            code.write_model(out);
            let start = out.len();
            code.encode(values, out).unwrap();
            assert_eq!(code.encoded_len(values), Ok(out.len() - start));
            assert!(Huffman::fit(values).encoded_len(values).is_ok(), "a fit misses a value");
        },
        |bytes| {
            let ((code, start), mut values) =
                (Huffman::read_model(bytes)?, vec![truncate(0); count]);
            let read = code.decode(&bytes[start..], &mut values)?;
            Ok(((code, values), start + read))
        },
    )
}
