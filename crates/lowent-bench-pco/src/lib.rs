//! pco as a peer, at its default level.
//!
//! pco asks for build flags, and lowent must not get them. Generic code is compiled with the crate
//! that names its types, so that happens here; `cargo xtask bench` gives the flags to pco and to
//! this crate.
#![cfg(feature = "peers")]

use pco::errors::PcoResult;
use pco::standalone::{simple_compress, simple_decompress_into};
use pco::{ChunkConfig, DeltaSpec};

/// Whether this build has the flags that pco asks for on this architecture.
pub const HAS_ITS_FLAGS: bool = !cfg!(target_arch = "x86_64")
    || cfg!(all(
        target_feature = "bmi1",
        target_feature = "bmi2",
        target_feature = "lzcnt",
        target_feature = "avx2"
    ));

/// What lowent is told about the numbers, and so pco too.
#[derive(Clone, Copy, Debug)]
pub enum Hint {
    /// Nothing but their type.
    None,
    /// That they increase, so that pco need not search for an order of differences.
    Sorted,
}

/// A type of number that the benchmark gives to pco.
pub trait Number: Copy + Default + PartialEq {
    /// Compresses `numbers` in pco's standalone format.
    fn pco_compress(numbers: &[Self], hint: Hint) -> PcoResult<Vec<u8>>;
    /// Decompresses into `numbers`.
    fn pco_decompress(packed: &[u8], numbers: &mut [Self]) -> PcoResult<()>;
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Number for $number {
            #[inline(never)]
            fn pco_compress(numbers: &[Self], hint: Hint) -> PcoResult<Vec<u8>> {
                let config = ChunkConfig::default().with_enable_8_bit(true).with_delta_spec(match hint {
                    Hint::None => DeltaSpec::Auto,
                    Hint::Sorted => DeltaSpec::TryConsecutive(1),
                });
                simple_compress(numbers, &config)
            }

            #[inline(never)]
            fn pco_decompress(packed: &[u8], numbers: &mut [Self]) -> PcoResult<()> {
                simple_decompress_into(packed, numbers).map(drop)
            }
        }
    )*};
}
numbers!(u8, i8, u16, i16, u32, i32, u64, i64, f32, f64);
