//! A reader that follows docs/set-format.md bit by bit. It expects a valid set.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Array,
    Runs,
    Bitmap,
    Sparse,
    SparseRuns,
    Full,
    Flat,
}

/// By their numbers, and then the one that has none.
pub(crate) const CHUNK_KINDS: [Kind; 6] =
    [Kind::Array, Kind::Runs, Kind::Bitmap, Kind::Sparse, Kind::SparseRuns, Kind::Full];

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, len: u64) -> &'a [u8] {
        self.0.split_off(..len as usize).unwrap()
    }

    fn number(&mut self, width: u64) -> u64 {
        self.take(width).iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
    }

    fn numbers(&mut self, count: u64, width: u64) -> Vec<u64> {
        (0..count).map(|_| self.number(width)).collect()
    }

    fn varint(&mut self) -> u64 {
        let byte = self.number(1);
        if byte < 0x80 { byte } else { byte - 0x80 + (self.varint() << 7) }
    }

    fn fields(&mut self, count: u64, width: u64) -> Vec<u64> {
        let bytes = self.take((count * width).div_ceil(8));
        let bit = |place: u64| u64::from(bytes[place as usize / 8] >> (place % 8) & 1);
        (0..count)
            .map(|index| (0..width).map(|place| bit(index * width + place) << place).sum())
            .collect()
    }

    fn ones(&mut self, bits: u64) -> Vec<u64> {
        (0..)
            .zip(self.fields(bits, 1))
            .filter(|&(_, bit)| bit == 1)
            .map(|(place, _)| place)
            .collect()
    }

    fn elias_fano(&mut self, len: u64, width: u64, groups: u64, sample_width: u64) -> Vec<u64> {
        let samples = self.numbers(groups - 1, sample_width);
        let (ones, lows) = (self.ones(len + 64 * groups), self.fields(len, width));
        let numbers: Vec<u64> =
            (0..).zip(ones).zip(lows).map(|((i, one), low)| (one - i) << width | low).collect();
        check_samples(&samples, |group| {
            numbers.partition_point(|number| number >> width < 64 * group)
        });
        numbers
    }

    fn sparse(&mut self, len: u64) -> Vec<u64> {
        let (width, groups) = (self.number(1), self.number(1) + 1);
        self.elias_fano(len, width, groups, 2)
    }

    fn chunk(mut self, kind: Kind, len: u64) -> Vec<u64> {
        let lows = match kind {
            Kind::Runs | Kind::SparseRuns => {
                let head = self.number(2);
                let (count, width) = (head % 4096 + 1, head / 4096 + 1);
                let firsts =
                    if kind == Kind::Runs { self.numbers(count, 2) } else { self.sparse(count) };
                let samples = self.numbers((count - 1) / 16, 2);
                let runs = firsts.iter().zip(self.fields(count, width));
                let lows: Vec<u64> =
                    runs.flat_map(|(&first, extent)| first..=first + extent).collect();
                check_samples(&samples, |group| {
                    lows.partition_point(|&low| low < firsts[16 * group as usize])
                });
                lows
            }
            Kind::Bitmap => {
                let (first, lines) = (self.number(1), self.number(1) + 1);
                let (samples, ones) = (self.numbers(lines - 1, 2), self.ones(512 * lines));
                check_samples(&samples, |line| ones.partition_point(|&one| one < 512 * line));
                ones.iter().map(|one| 512 * first + one).collect()
            }
            Kind::Sparse => self.sparse(len),
            _ => self.numbers(len, 2),
        };
        assert!(self.0.is_empty() && lows.len() as u64 == len);
        lows
    }
}

fn check_samples(samples: &[u64], before: impl Fn(u64) -> usize) {
    (1..).zip(samples).for_each(|(group, &sample)| assert_eq!(sample, before(group) as u64));
}

/// The members as ranges, which may touch, and the kind of each entry.
pub(crate) fn read(bytes: &[u8]) -> (Vec<RangeInclusive<u64>>, Vec<Kind>) {
    let mut reader = Reader(bytes);
    assert_eq!(reader.number(1), 0xe1);
    let form = reader.number(1);
    if form >= 0x80 {
        let (width, len, least, span) =
            (form - 0x80, reader.varint(), reader.varint(), reader.varint());
        let distances = reader.elias_fano(len, width, (span >> width) / 64 + 1, 4);
        assert!(reader.0.is_empty());
        return (
            distances.iter().map(|distance| least + distance..=least + distance).collect(),
            vec![Kind::Flat],
        );
    }
    let (entries, body_size) = (reader.varint(), reader.varint());
    let body = reader.take(body_size);
    let keys = reader.numbers(entries, if form & 0x40 == 0 { 2 } else { 6 });
    let end_bits = u64::BITS - body_size.leading_zeros() + 3;
    let (mut ranges, mut kinds, mut before, mut start) = (Vec::new(), Vec::new(), 0, 0);
    for key in keys {
        let record = reader
            .take((form & 15) + 1)
            .iter()
            .rfold(0, |record, &byte| record << 8 | u128::from(byte));
        let (place, end) = ((record >> end_bits) as u64, (record % (1 << end_bits)) as u64);
        let (chunk, base) = (&body[start..end as usize / 8], key << 16);
        if place - before >= 0xffff {
            assert_eq!(chunk, [0, 0xf0, 0, 0, 0xff, 0xff]);
            kinds.push(Kind::Full);
            ranges.push(base + 0xffff - (place - before)..=base + 0xffff);
        } else {
            let kind = CHUNK_KINDS[end as usize % 8];
            kinds.push(kind);
            ranges.extend(
                Reader(chunk)
                    .chunk(kind, place - before + 1)
                    .iter()
                    .map(|low| base + low..=base + low),
            );
        }
        (before, start) = (place.wrapping_add(1), end as usize / 8);
    }
    assert!(reader.0.is_empty());
    (ranges, kinds)
}

pub(crate) fn members(bytes: &[u8]) -> Vec<u64> {
    read(bytes).0.into_iter().flatten().collect()
}

pub(crate) fn kinds(bytes: &[u8]) -> Vec<Kind> {
    read(bytes).1
}
