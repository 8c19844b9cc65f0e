//! A list of values, so that the tree codes their places in it and not the values themselves.

use alloc::vec::Vec;
use lowent_bits::{Error, Result};
use lowent_kernels::{Cursor, Lane, MAX_NUMBERED, Numbering, bit_length, dispatch, look_up};

/// The first byte of a stored ranking. From 1 to 8 it is the size of each listed value.
pub(crate) const UNRANKED: u8 = 0;
const FEWEST_ONES_FIRST: u8 = 9;
const FEWEST_ZEROS_FIRST: u8 = 10;

/// The bytes by their number of ones, and then by value.
const BY_ONES: [u8; 256] = {
    let (mut bytes, mut found, mut cell) = ([0; 256], 0, 0u32);
    while found < 256 {
        if (cell % 256).count_ones() == cell / 256 {
            bytes[found] = cell as u8;
            found += 1;
        }
        cell += 1;
    }
    bytes
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ranking {
    /// Distinct values, by rank.
    pub(crate) values: Vec<u64>,
    pub(crate) least: u64,
    pub(crate) greatest: u64,
    /// The first byte of its stored form.
    form: u8,
}

impl Ranking {
    pub(crate) fn listed(values: Vec<u64>) -> Self {
        let least = values.iter().copied().min().unwrap_or(0);
        let greatest = values.iter().copied().max().unwrap_or(0);
        Self { values, least, greatest, form: listed_size(greatest) as u8 }
    }

    /// The bytes of a bitmap of independent bits, the likeliest first.
    pub(crate) fn of_bitmap(rare_bit: bool) -> Self {
        let (flip, form) =
            if rare_bit { (0, FEWEST_ONES_FIRST) } else { (0xff, FEWEST_ZEROS_FIRST) };
        let values = BY_ONES.iter().map(|&byte| u64::from(byte ^ flip)).collect();
        Self { values, least: 0, greatest: 0xff, form }
    }

    pub(crate) fn form(&self) -> u8 {
        self.form
    }

    pub(crate) fn write_values(&self, out: &mut Vec<u8>) {
        if self.form < FEWEST_ONES_FIRST {
            for value in &self.values {
                out.extend_from_slice(&value.to_le_bytes()[..self.form.into()]);
            }
        }
    }

    /// Reads the ranking of this `form` whose last rank is `last`.
    pub(crate) fn read(cursor: &mut Cursor, form: u8, last: u64) -> Result<Self> {
        let is_of_bitmap = matches!(form, FEWEST_ONES_FIRST | FEWEST_ZEROS_FIRST);
        if form > FEWEST_ZEROS_FIRST {
            return Err(Error::corrupt("the tree's kind of ranking is unknown"));
        }
        if last >= MAX_NUMBERED as u64 || is_of_bitmap && last != 0xff {
            return Err(Error::corrupt(
                "the leaves and the ranking disagree on the count of values",
            ));
        }
        if is_of_bitmap {
            return Ok(Self::of_bitmap(form == FEWEST_ONES_FIRST));
        }
        let listed = cursor.take((last + 1) * u64::from(form))?.chunks(form.into());
        let value = |bytes| u64::from_le_bytes(lowent_kernels::word_at(bytes, 0));
        let ranking = Self { form, ..Self::listed(listed.map(value).collect()) };
        let mut sorted = ranking.values.clone();
        sorted.sort_unstable();
        if !sorted.is_sorted_by(|a, b| a < b) {
            return Err(Error::corrupt("a value is ranked twice"));
        }
        Ok(ranking)
    }

    /// Whether the values lie so close together that a table of bytes maps them both ways.
    pub(crate) fn fits_bytes(&self) -> bool {
        self.greatest - self.least <= 0xff
    }
}

/// The bytes of each value of a list whose greatest is this.
pub(crate) fn listed_size(greatest: u64) -> u32 {
    bit_length(greatest).div_ceil(8).max(1)
}

/// Each rank's value less the least value, where those are bytes.
#[derive(Clone, Debug)]
pub(crate) struct ByteTable(Vec<u8>);

impl ByteTable {
    pub(crate) fn new(ranking: &Ranking) -> Option<Self> {
        let entries = ranking.values.iter().map(|value| (value - ranking.least) as u8);
        ranking.fits_bytes().then(|| Self(entries.chain([0; 256]).collect()))
    }

    /// The entries from that of `rank` on.
    pub(crate) fn from(&self, rank: u64) -> &[u8; 256] {
        self.0[rank as usize..].first_chunk().expect("the table is padded")
    }
}

/// Finds the ranks of values.
#[allow(clippy::large_enum_variant, reason = "there is one for a whole call")]
pub(crate) enum Ranker<T> {
    /// By a value less the least one. An unranked value gives 255, which is then no rank.
    Bytes([u8; 256]),
    Hashed(Numbering<T>, Vec<u16>),
}

impl<T: Lane> Ranker<T> {
    /// Every value of `ranking` must fit `T`.
    pub(crate) fn new(ranking: &Ranking) -> Self {
        if ranking.fits_bytes() {
            let mut entries = [u8::MAX; 256];
            for (rank, value) in ranking.values.iter().enumerate() {
                entries[(value - ranking.least) as usize] = rank as u8;
            }
            return Self::Bytes(entries);
        }
        let mut numbering = Numbering::default();
        for &value in &ranking.values {
            numbering.number(T::truncate(value));
        }
        Self::Hashed(numbering, Vec::new())
    }

    /// Writes the rank of each of `values`, and says whether all have one.
    ///
    /// Neither way checks value by value. The table gives a stray value the rank 255, which then shows
    /// as the greatest. The hash table gives it a new number, and so grows.
    pub(crate) fn rank<L: Lane>(
        &mut self,
        ranking: &Ranking,
        values: &[T],
        ranks: &mut [L],
    ) -> bool {
        match self {
            Self::Bytes(table) => {
                // There are at most 256 ranks, so `L` is `u8`.
                let ranks: &mut [u8] = bytemuck::cast_slice_mut(ranks);
                let within = subtract(values, ranking.least, ranking.greatest, ranks);
                let len = (ranking.greatest - ranking.least) as usize + 1;
                look_up(table, len, ranks);
                let has_gaps = len > ranking.values.len();
                if !within || !has_gaps {
                    return within;
                }
                dispatch!(_ => ranks.iter().fold(0, |most, &rank| rank.max(most))) != u8::MAX
            }
            Self::Hashed(numbering, numbers) => {
                numbers.resize(values.len(), 0);
                let numbered = numbering.number_all(values, numbers);
                dispatch!(_ => ranks.iter_mut().zip(&*numbers).for_each(|(rank, number)| *rank = number.cast()));
                numbered && numbering.values().len() == ranking.values.len()
            }
        }
    }
}

/// Writes each value less `first`, and says whether all lie from `first` to `last`, which fit `T`.
///
/// A value below `first` wraps to a large difference, so the greatest difference checks both ends.
pub(crate) fn subtract<T: Lane, L: Lane>(
    values: &[T],
    first: u64,
    last: u64,
    out: &mut [L],
) -> bool {
    let base = T::truncate(first);
    let greatest = dispatch!(_ => {
        let mut greatest = T::ZERO;
        for (slot, value) in out.iter_mut().zip(values) {
            greatest = greatest.max(value.minus(base));
            *slot = value.minus(base).cast();
        }
        greatest
    });
    greatest.into() <= last - first
}
