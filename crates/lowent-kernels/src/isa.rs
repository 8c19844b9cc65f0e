//! Which vector instruction set the kernels run on.

use alloc::vec::Vec;
use fearless_simd::{Fallback, Level, Simd};

/// An instruction set, with the proof that this machine has it.
#[derive(Clone, Copy, Debug)]
pub enum Isa {
    /// AVX-512 as on Ice Lake and Zen 4.
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx512(fearless_simd::Avx512),
    /// x86-64-v3.
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(fearless_simd::Avx2),
    /// x86-64-v2.
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Sse42(fearless_simd::Sse4_2),
    /// 64-bit Arm. Like every vector level it is little-endian, which the kernels count on.
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(fearless_simd::Neon),
    /// WebAssembly's vectors. A module cannot ask for them as it runs, so they take a build flag.
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    Simd128(fearless_simd::WasmSimd128),
    /// No vector instructions beyond what the compiler finds by itself.
    Scalar(Fallback),
}

impl Isa {
    #[inline]
    fn best_first() -> impl Iterator<Item = Self> {
        #[allow(unused_variables, reason = "targets without vector kernels do not look at it")]
        let level = Level::try_detect().unwrap_or(Level::baseline());
        [
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            level.as_avx512().map(Self::Avx512),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            level.as_avx2().map(Self::Avx2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            level.as_sse4_2().map(Self::Sse42),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            level.as_neon().map(Self::Neon),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            level.as_wasm_simd128().map(Self::Simd128),
            Some(Self::Scalar(Fallback::new())),
        ]
        .into_iter()
        .flatten()
    }

    /// Every instruction set of this machine, the best first.
    pub fn available() -> Vec<Self> {
        Self::best_first().collect()
    }

    /// The instruction set that kernels use on this thread.
    #[inline]
    pub fn current() -> Self {
        #[cfg(feature = "std")]
        if let Some(forced) = FORCED.get() {
            return forced;
        }
        Self::best_first().next().unwrap_or(Self::Scalar(Fallback::new()))
    }

    /// The name that tests and benchmarks print.
    pub fn name(self) -> &'static str {
        match self {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(_) => "AVX-512",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(_) => "AVX2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Sse42(_) => "SSE4.2",
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(_) => "NEON",
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Self::Simd128(_) => "SIMD128",
            Self::Scalar(_) => "scalar",
        }
    }
}

#[cfg(feature = "std")]
std::thread_local! {
    static FORCED: core::cell::Cell<Option<Isa>> = const { core::cell::Cell::new(None) };
}

/// Runs `work` with this thread's kernels held to `isa`, for tests and benchmarks.
/// Threads that it starts or uses keep the best one.
#[cfg(feature = "std")]
pub fn with_isa<R>(isa: Isa, work: impl FnOnce() -> R) -> R {
    let outer = FORCED.replace(Some(isa));
    let result = work();
    FORCED.set(outer);
    result
}

/// The proof that the machine has an instruction set, with what a kernel may ask of that set.
///
/// The answers are constants, so the branches that a level does not take are never compiled for it.
pub trait Token: Simd {
    /// Whether vectors are only emulated, so that a plain loop beats a shuffle.
    const IS_SCALAR: bool = false;
    /// Whether one instruction shifts each lane by a count of its own. SSE4.2 and SIMD128 have none, so
    /// there a kernel multiplies by powers of two.
    const HAS_LANE_SHIFTS: bool = false;
    /// Whether bytes can be shuffled across a whole vector of 64, and compressed under a mask, in one
    /// instruction (AVX-512 VBMI2).
    const HAS_BYTE_PERMUTES: bool = false;

    /// [`IS_SCALAR`](Self::IS_SCALAR), for the body of a `dispatch!`, where the token's type has no name.
    #[inline(always)]
    fn is_scalar(self) -> bool {
        Self::IS_SCALAR
    }
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
impl Token for fearless_simd::Avx512 {
    const HAS_LANE_SHIFTS: bool = true;
    const HAS_BYTE_PERMUTES: bool = true;
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
impl Token for fearless_simd::Avx2 {
    const HAS_LANE_SHIFTS: bool = true;
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
impl Token for fearless_simd::Sse4_2 {}

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
impl Token for fearless_simd::Neon {
    const HAS_LANE_SHIFTS: bool = true;
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
impl Token for fearless_simd::WasmSimd128 {}

impl Token for Fallback {
    const IS_SCALAR: bool = true;
}

/// Runs `work` as a function of its own for `simd`. A tight loop then has every register to
/// itself, which it does not inside a large kernel.
#[inline(never)]
pub fn on_its_own<S: Token, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

/// Evaluates `$work`, compiled once per instruction set, on the current one.
///
/// Whatever `$work` calls must be `#[inline(always)]` to be compiled for that instruction set.
#[macro_export]
macro_rules! dispatch {
    ($simd:pat => $work:expr) => {
        match $crate::Isa::current() {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            $crate::Isa::Avx512(token) => $crate::dispatch!(@on token, $simd => $work),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            $crate::Isa::Avx2(token) => $crate::dispatch!(@on token, $simd => $work),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            $crate::Isa::Sse42(token) => $crate::dispatch!(@on token, $simd => $work),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            $crate::Isa::Neon(token) => $crate::dispatch!(@on token, $simd => $work),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            $crate::Isa::Simd128(token) => $crate::dispatch!(@on token, $simd => $work),
            // Out of line like the others, or every caller would set up this level's stack frame first.
            $crate::Isa::Scalar(token) => $crate::on_its_own(token, #[inline(always)] || {
                let $simd = token;
                $work
            }),
        }
    };
    (@on $token:ident, $simd:pat => $work:expr) => {
        $crate::fearless_simd::Simd::vectorize($token, #[inline(always)] || {
            let $simd = $token;
            $work
        })
    };
}
