//! A dictionary and then a stream, as bytes, as bits and word by word.

use crate::case::{Case, filled};
use lowent_tunstall::{BitReader, Halting, Tunstall};

pub(crate) const PICKS: u8 = 3;

pub(crate) fn run(case: Case) -> Option<()> {
    let (count, pick, knobs) = (case.count, case.pick, case.knobs);
    let of_bits = pick == 0;
    case.round_trip(
        |source| {
            let symbols = if of_bits { 2 } else { 2 + usize::from(knobs[0] % 5) };
            let weights = &[3 + u64::from(knobs[1]), 9, 4, 2, 1, 1][..symbols];
            let halting = if knobs[2] & 1 == 0 { Halting::Spare } else { Halting::Full };
            let code = Tunstall::new(weights, 3 + u32::from(knobs[3] % 6), halting).unwrap();
            (code, source.symbols(&[0.8, 0.1, 0.04, 0.03, 0.02, 0.01][..symbols], count))
        },
        |(code, symbols), out| {
            code.write_dictionary(out);
            let start = out.len();
            code.encode(symbols, out).unwrap();
            assert_eq!(code.encoded_len(symbols), Ok(out.len() - start));
        },
        |bytes| {
            let (code, start) = Tunstall::read_dictionary(bytes)?;
            let stream = &bytes[start..];
            let (mut reader, mut words) = (BitReader::new(stream), Vec::new());
            while pick == 2 && words.len() < count {
                if code.read_word(&mut reader, &mut words).is_err() {
                    break;
                }
            }
            let decoded = filled(count, |symbols| code.decode(stream, symbols));
            if pick == 2 {
                let (len, mut rescued) =
                    (decoded.as_ref().map_or(stream.len(), |whole| whole.1), Vec::new());
                code.decode_damaged(&stream[..len], count, &mut rescued);
                assert!(
                    decoded.iter().all(|whole| whole.0 == rescued),
                    "a sound stream is misread"
                );
            }
            if code.symbols() == [0, 1] {
                let as_bits = code.decode_bits(stream, count).ok();
                let as_bytes =
                    as_bits.map(|(bits, read)| (bits.into_iter().map(u8::from).collect(), read));
                assert!(as_bytes.as_ref() == decoded.as_ref().ok(), "bits and bytes disagree");
            }
            decoded.map(|(symbols, read)| ((code, symbols), start + read))
        },
    )
}
