#![doc = include_str!("../README.md")]
#![doc(hidden)]

mod archives;
mod codes;
mod edges;
mod forge;
mod laws;
mod source;
mod trickle;

pub use archives::{tar, zip};
pub use codes::check_int_code;
pub use edges::{FIELD_TOPS, edge_bits, edge_values};
pub use forge::{forge_frame, header_digest, take_apart};
pub use laws::{Law, entropy_bytes};
pub use source::Source;
pub use trickle::{Trickle, retried};

use lowent_bits::bitvec::vec::BitVec;
use lowent_bits::{BitWriter, IntCode, Msb0};
use lowent_kernels::{Isa, with_isa};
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

/// The 64-bit FNV-1a hash, by which golden tests record long results.
pub fn fnv(bytes: impl IntoIterator<Item = u8>) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.into_iter().fold(0xcbf2_9ce4_8422_2325, step)
}
