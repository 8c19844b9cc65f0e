//! Asking for memory ahead of its use.

use crate::isa::Token;

const CACHE_LINE: usize = 64;

fearless_simd::kernel!(
    #[inline(always)]
    fn prefetch(_avx2: Avx2, byte: &u8) {
        #[cfg(target_arch = "x86")]
        use core::arch::x86::{_MM_HINT_T1, _mm_prefetch};
        #[cfg(target_arch = "x86_64")]
        use core::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(core::ptr::from_ref(byte).cast());
    }
);

/// Memory that will be needed soon. A kernel that works in the cache for a while asks for a little
/// of it at each step, so that its work and the wait for memory overlap. Only x86 does anything.
#[derive(Clone, Copy, Debug, Default)]
pub struct Upcoming<'a>(pub &'a [u8]);

impl Upcoming<'_> {
    /// The next `lines` cache lines, or those that are left.
    #[inline(always)]
    pub fn take(&mut self, lines: usize) -> Self {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.len().min(lines * CACHE_LINE));
        Self(taken)
    }

    /// Asks for all of it.
    #[inline(always)]
    pub(crate) fn prefetch_all<S: Token>(self, simd: S) {
        (0..self.0.len().div_ceil(CACHE_LINE)).for_each(
            #[inline(always)]
            |line| self.prefetch(simd, line),
        );
    }

    /// Asks for the cache line of this `number`, if there is one.
    #[inline(always)]
    #[allow(unused_variables, reason = "only x86 has a safe instruction")]
    pub fn prefetch<S: Token>(self, simd: S, number: usize) {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(avx2) = simd.level().as_avx2()
            && let Some(byte) = self.0.get(number * CACHE_LINE)
        {
            prefetch(avx2, byte);
        }
    }
}
