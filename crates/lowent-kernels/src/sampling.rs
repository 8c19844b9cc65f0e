//! Where a sample of a sequence is taken.

use core::ops::Range;

/// Up to `count` windows of `window_len` places each, in order, among `len` places. If they would
/// not fit apart, the windows cover everything, and the last may be shorter.
///
/// Each window lies in a stretch of its own, at a place that a hash picks. Evenly spaced windows
/// would fall in step with some row length or period, and see one column only.
pub fn sample_windows(
    len: usize,
    count: usize,
    window_len: usize,
) -> impl Iterator<Item = Range<usize>> + Clone {
    let stretch = (len / count).max(window_len);
    let places = (stretch - window_len + 1) as u128;
    (0..count.min(len.div_ceil(stretch))).map(move |number| {
        let offset = (u128::from(scramble(number as u64)) * places) >> u64::BITS;
        let start = number * stretch + offset as usize;
        start..len.min(start + window_len)
    })
}

/// Two rounds of multiplying by 2⁶⁴ over the golden ratio. One alone would step evenly.
fn scramble(number: u64) -> u64 {
    let once = (number + 1).wrapping_mul(GOLDEN_RATIO);
    (once ^ once >> 32).wrapping_mul(GOLDEN_RATIO)
}

/// An odd multiplier that spreads neighbouring numbers over the top bits of a word.
pub const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_stay_apart_and_inside() {
        for len in 0..700 {
            let mut end = 0;
            for window in sample_windows(len, 8, 16) {
                assert!(end <= window.start && !window.is_empty() && window.end <= len);
                end = window.end;
            }
            assert_eq!(sample_windows(len, 8, 16).flatten().count(), len.min(128));
        }
    }

    #[test]
    fn windows_fall_in_step_with_no_row_length() {
        for row_len in 2..=4096 {
            let starts = sample_windows(1 << 18, 128, 16).map(|window| window.start);
            let in_first_half = starts.filter(|start| start % row_len < row_len / 2).count();
            assert!((28..=92).contains(&in_first_half), "{in_first_half} for rows of {row_len}");
        }
    }
}
