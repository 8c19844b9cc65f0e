#![doc = include_str!("../README.md")]
#![doc(hidden)]

mod edges;
mod forge;
mod laws;
mod source;

pub use edges::{FIELD_TOPS, edge_bits, edge_values};
pub use forge::{forge_frame, header_digest, take_apart};
pub use laws::{Law, entropy_bytes};
pub use source::Source;

use lowent_bits::bitvec::vec::BitVec;
use lowent_bits::internal::{Isa, with_isa};
use lowent_bits::{BitReader, BitWriter, IntCode, Lsb0, Msb0, StreamOrder};
use std::fmt::Debug;
use std::io::Write;
use std::sync::Once;

/// Runs `work` on every instruction set of this machine, checks that all give the same result,
/// and returns it. The first call of a test binary prints which they are.
#[track_caller]
pub fn on_every_isa<R: PartialEq>(mut work: impl FnMut() -> R) -> R {
    static ANNOUNCE: Once = Once::new();
    let available = Isa::available();
    ANNOUNCE.call_once(|| {
        let names: Vec<_> = available.iter().map(|isa| isa.name()).collect();
        // Not `eprintln!`, which the test harness would swallow.
        writeln!(std::io::stderr(), "kernels run on: {}", names.join(", "))
            .expect("stderr is open");
    });
    let best = with_isa(available[0], &mut work);
    for &isa in &available[1..] {
        let same = with_isa(isa, &mut work) == best;
        assert!(same, "{} and {} disagree", isa.name(), available[0].name());
    }
    best
}

/// The bits that the `0` and `1` of `text` spell; other characters are skipped.
pub fn bits(text: &str) -> BitVec<u8, Msb0> {
    text.chars().filter_map(|c| c.to_digit(2)).map(|digit| digit == 1).collect()
}

/// The codeword of `value`, as text.
pub fn codeword(code: &impl IntCode, value: u64) -> String {
    let mut writer = BitWriter::<Msb0>::new();
    code.write(&mut writer, value).expect("the value has a codeword");
    writer.finish_bits().iter().by_vals().map(|bit| if bit { '1' } else { '0' }).collect()
}

/// Bytes as lower-case hexadecimal.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The bytes that hexadecimal `text` spells; white space is skipped.
pub fn unhex(text: &str) -> Vec<u8> {
    let digit = |c: char| c.to_digit(16).expect("a hexadecimal digit") as u8;
    let digits: Vec<u8> = text.chars().filter(|c| !c.is_whitespace()).map(digit).collect();
    digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect()
}

/// Checks an [`IntCode`] on `values`, in both orders and on every instruction set: single and bulk
/// calls agree with each other and with `codeword_len`, and a stream cut short is an error.
#[track_caller]
pub fn check_int_code<C: IntCode + Debug>(code: &C, values: &[u64]) {
    check_in_order::<C, Msb0>(code, values);
    check_in_order::<C, Lsb0>(code, values);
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
            assert!(
                code.read_into(&mut reader, &mut decoded).is_err(),
                "{code:?} read past the end"
            );
        }
    });
}
