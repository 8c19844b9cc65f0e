//! Stored parameters with a stream or a first stage, the adaptive form, and images.

use crate::case::{Case, put_bits, sparse_bits, take_bits};
use lowent_ryabko::{
    Parameters, Ryabko, decode_adaptive, decode_image, encode_adaptive, encode_image,
};
use lowent_testkit::Source;

pub(crate) const PICKS: u8 = 4;

pub(crate) fn run(case: Case) -> Option<()> {
    let (count, knob) = (case.count, case.knobs[0]);
    let with_parameters = |source: &mut Source| {
        (
            Parameters::new(f64::from(1 + knob % 100) / 250.0, 1e-4).unwrap(),
            sparse_bits(count)(source),
        )
    };
    match case.pick {
        0 => case.round_trip(
            with_parameters,
            |(parameters, bits), out| {
                parameters.write_to(out);
                Ryabko::from_parameters(*parameters).encode(bits, out);
            },
            |bytes| {
                let (parameters, start) = Parameters::read_from(bytes)?;
                let (bits, read) =
                    Ryabko::from_parameters(parameters).decode(&bytes[start..], count)?;
                Ok(((parameters, bits), start + read))
            },
        ),
        1 => case.round_trip(
            with_parameters,
            |(parameters, bits), out| {
                parameters.write_to(out);
                put_bits(parameters.stage_one(bits), out);
            },
            |bytes| {
                let (parameters, start) = Parameters::read_from(bytes)?;
                let bits = parameters.undo_stage_one(take_bits(&bytes[start..]), count)?;
                Ok(((parameters, bits), bytes.len()))
            },
        ),
        2 => case.round_trip(
            sparse_bits(count),
            |bits, out| encode_adaptive(bits, out),
            |bytes| decode_adaptive(bytes, count),
        ),
        _ => {
            let width = 1 + usize::from(knob);
            case.round_trip(
                sparse_bits(count / width * width),
                |pixels, out| encode_image(pixels, width, out).unwrap(),
                |bytes| decode_image(bytes, width, count / width),
            )
        }
    }
}
