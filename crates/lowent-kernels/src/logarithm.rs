//! A logarithm for estimates, in the basic float operations, which are the same everywhere.

/// log₂ x to about the precision of `f32`, for x of at least 2⁻¹²⁶. It has no branch and no call.
#[inline(always)]
pub fn fine_log2(x: f32) -> f32 {
    // The fraction is brought between √½ and √2, where the series of atanh is short.
    let exponent = (x.to_bits() as i32 - core::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let fraction = f32::from_bits((x.to_bits() as i32 - (exponent << 23)) as u32);
    let z = (fraction - 1.0) / (fraction + 1.0);
    let square = z * z;
    exponent as f32 + z * (2.885_39 + square * (0.961_797 + square * (0.577_078 + square * 0.421)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_near_the_logarithm_and_exact_at_powers_of_two() {
        for step in 1..5000 {
            let x = step as f32 * 0.0173;
            assert!((fine_log2(x) - x.log2()).abs() < 1e-6, "{x}");
        }
        assert_eq!([0.25, 1.0, 1024.0].map(fine_log2), [-2.0, 0.0, 10.0]);
    }
}
