//! The distinct values of a sample, and what they say about all the levels in use.

use super::columns::Columns;
use crate::estimate::symbol_bits;
use crate::sample::{MAX_WINDOWS, MIN_TELLING_COUNT, WINDOW_LEN};
use lowent_kernels::{GOLDEN_RATIO, Lane, MAX_NUMBERED, least_and_greatest};

/// Where a greater share of a sample was met once, the levels may be far more than it suggests.
const DOUBTFUL_LONE_SHARE: f32 = 1.0 / 3.0;

pub(super) struct Census<T> {
    /// Those that were met, in no order.
    pub(super) met: Vec<T>,
    /// About how many there are that most values have, and how many with all the rare ones.
    pub(super) levels: f32,
    pub(super) entries: f32,
    /// The entropy of a value as a symbol.
    pub(super) symbol_bits: f32,
    /// How many of those that were met start more than one run.
    pub(super) recurring: usize,
    /// The share of the sample that was met in one run only.
    pub(super) lone_share: f32,
}

#[derive(Clone, Copy)]
struct Entry<T> {
    value: T,
    count: u16,
    /// A run counts once here, or it would look like a value that keeps coming back.
    runs: u16,
}

impl<T: Lane> Census<T> {
    /// For a `sample` of `len` values. None if too few of them recur to pay for their entries.
    ///
    /// Where many were met once, some levels may be common and the others never come back. A larger
    /// sample of the `values` then tells.
    pub(super) fn of(sample: &Columns<T>, len: usize, values: Option<&[T]>) -> Option<Self> {
        const LARGER: usize = 5;
        const MIN_VALUES_PER_SAMPLED: usize = 12;
        let census = Self::of_sample(sample, len)?;
        let windows = (LARGER * sample.len() / WINDOW_LEN).min(MAX_WINDOWS);
        match values {
            Some(values)
                if census.lone_share > DOUBTFUL_LONE_SHARE
                    && windows * WINDOW_LEN * MIN_VALUES_PER_SAMPLED <= len =>
            {
                Self::of_sample(&Columns::of(values, windows), len)
            }
            _ => Some(census),
        }
    }

    fn of_sample(sample: &Columns<T>, len: usize) -> Option<Self> {
        if sample.len() < MIN_TELLING_COUNT {
            return None;
        }
        let entries = counted(sample);
        let with_runs =
            |test: fn(u16) -> bool| entries.iter().filter(|entry| test(entry.runs)).count();
        let (lone, twice) =
            (with_runs(|runs| runs <= 1) as f32, with_runs(|runs| runs == 2) as f32);
        // Chao's estimate of the levels that were missed is a lower bound, which is met where all are about
        // as common. At the most, every value is new that is as rare as those met once.
        let most = lone * (len as f32 / sample.len() as f32 - 1.0).max(0.0);
        let least = (lone * (lone - 1.0).max(0.0) / (2.0 * twice + 2.0)).min(most);
        let (low, high) = least_and_greatest(&sample.own, T::ZERO);
        let levels = entries.len() as f32 + least;
        let (between, lone_share) = ((least * most).sqrt(), lone / sample.len() as f32);
        let rare = if lone_share > DOUBTFUL_LONE_SHARE { (between * most).sqrt() } else { between };
        let entries_to_pay = (entries.len() as f32 + rare).min(high.minus(low).into() as f32 + 1.0);
        let recurring = entries.len() - lone as usize;
        (levels <= MAX_NUMBERED.min(len / 2) as f32 && recurring > 1).then(|| Self {
            met: entries.iter().map(|entry| entry.value).collect(),
            levels,
            entries: entries_to_pay,
            symbol_bits: symbol_bits(entries.iter().map(|entry| entry.count.into())),
            recurring,
            lone_share,
        })
    }
}

fn counted<T: Lane>(sample: &Columns<T>) -> Vec<Entry<T>> {
    /// With so many slots a value, a search seldom takes a second step.
    const SLOTS_PER_VALUE: usize = 4;
    let slot_count = (SLOTS_PER_VALUE * sample.len()).next_power_of_two();
    let (mut slots, mut entries) =
        (vec![u16::MAX; slot_count], Vec::<Entry<T>>::with_capacity(sample.len()));
    for (&value, &before) in sample.own.iter().zip(&*sample.before) {
        let (word, runs) = (value.into(), u16::from(value != before));
        let mut slot =
            ((word ^ word >> 32).wrapping_mul(GOLDEN_RATIO) >> (64 - slot_count.ilog2())) as usize;
        loop {
            match entries.get_mut(usize::from(slots[slot])) {
                Some(entry) if entry.value == value => {
                    (entry.count, entry.runs) = (entry.count + 1, entry.runs + runs)
                }
                Some(_) => {
                    slot = (slot + 1) % slot_count;
                    continue;
                }
                None => {
                    slots[slot] = entries.len() as u16;
                    entries.push(Entry { value, count: 1, runs });
                }
            }
            break;
        }
    }
    entries
}
