//! One or more increasing positions, as gaps or as runs: a set's members or a bitmap's rare bits.

use super::choice::{Choice, Policy};
use super::estimate::{bitmap_bits, markov_bits};
use super::ints;
use super::lane::Lane;
use super::payload::{Payload, Step, UNKNOWN_METHOD, put_counted};
use super::sequence::{
    MAX_ARITHMETIC_LEN, MAX_LEN, PIECE, Sequence, SequenceReader, Value, read_all,
};
use crate::Codec;
use lowent_arith::internal::{Shape, decode_ints, encode_ints};
use lowent_bits::internal::fearless_simd::Simd;
use lowent_bits::internal::{fill_ones, put_varint, varint_len};
use lowent_bits::{Error, Result, dispatch};

const GAPS: u8 = 0;
const RUNS: u8 = 1;
/// Runs, with both kinds of length in turn in one arithmetic stream.
const PAIRS: u8 = 2;
/// Gaps as integers, with every transform of those; in sets only. A list has the bytes between.
pub(super) const INTEGER_GAPS: u8 = 6;

pub(super) fn is_method(byte: u8) -> bool {
    matches!(byte, GAPS | RUNS | PAIRS | INTEGER_GAPS)
}

const OVERSHOOT: Error = Error::corrupt("the positions overshoot the length");
const PAST_64_BITS: Error = Error::corrupt("a member is past 64 bits");

/// Which forms are worth planning.
#[derive(Clone, Copy, Debug)]
pub(super) struct Promising {
    pub(super) gaps: bool,
    pub(super) runs: bool,
}

impl Promising {
    /// For `count` positions in `runs` runs among `span`.
    pub(super) fn new(count: u64, runs: u64, span: f64, policy: Policy) -> Self {
        let (gaps_fit, runs_fit) = (count <= MAX_LEN as u64, runs <= MAX_ARITHMETIC_LEN as u64 / 2);
        if policy.forces(Codec::Rle) {
            return Self { gaps: false, runs: runs <= MAX_LEN as u64 / 2 };
        }
        // Runs gain only by the neighbours that they join.
        if count - runs <= count / 64 && count > 1 {
            return Self { gaps: gaps_fit, runs: false };
        }
        let (count, runs) = (count as f64, runs as f64);
        // A gap takes a bit at least.
        let gain = markov_bits(count, runs, span) / bitmap_bits(count, span).max(count);
        let (clear_gain, no_gain) = if policy.thorough { (0.3, 0.999) } else { (0.5, 0.98) };
        let runs = runs_fit && gain < no_gain;
        Self { gaps: gaps_fit && (!runs || gain > clear_gain), runs }
    }
}

/// Offers `first` and the `gaps` before each later position. A bitmap has to state their `count`.
pub(super) fn offer_gaps<'a, W: Value>(
    choice: &mut Choice<'a>,
    first: u64,
    gaps: Vec<W>,
    with_count: bool,
    policy: Policy,
) {
    let (count, gaps) = (gaps.len() as u64, Sequence::new(gaps));
    let size = 1 + varint_len(first) + usize::from(with_count) * varint_len(count) + gaps.size;
    choice.offer(size, move |out| {
        out.push(GAPS);
        put_varint(out, first);
        if with_count {
            put_varint(out, count);
        }
        gaps.write(Shape::Plain, policy, out);
    });
}

/// Positions as runs. Every length is less one.
#[derive(Debug)]
pub(super) struct Runs<W> {
    pub(super) first: u64,
    pub(super) first_length: u64,
    /// The space before each later run, and its length.
    pub(super) spaces: Vec<W>,
    pub(super) lengths: Vec<W>,
}

impl<W: Value> Runs<W> {
    pub(super) fn offer(self, choice: &mut Choice, policy: Policy) {
        let fields = [self.first, self.first_length, self.spaces.len() as u64];
        let head = move |method: u8, out: &mut Vec<u8>| {
            out.push(method);
            fields.iter().for_each(|&field| put_varint(out, field));
        };
        let (spaces, lengths) = (Sequence::new(self.spaces), Sequence::new(self.lengths));
        if policy.allows_arithmetic() && spaces.values().len() <= MAX_ARITHMETIC_LEN / 2 {
            let pairs = spaces.values().iter().zip(lengths.values());
            let pairs: Vec<u64> =
                pairs.flat_map(|(&space, &length)| [space.into(), length.into()]).collect();
            choice.offer_coded(|out| {
                head(PAIRS, out);
                put_counted(out, |out| encode_ints(&pairs, Shape::Pairs, out));
            });
        }
        let size = 1 + fields.map(varint_len).iter().sum::<usize>() + spaces.size + lengths.size;
        choice.offer(size, move |out| {
            head(RUNS, out);
            spaces.write(Shape::Plain, policy, out);
            lengths.write(Shape::Plain, policy, out);
        });
    }

    /// Reads at most `most` runs, whose `method` and `first` position have been read.
    fn read(payload: &mut Payload, method: u8, first: u64, most: usize) -> Result<Self> {
        payload.note(Step::Runs);
        let (first_length, count) = (payload.varint()?, payload.count(most.min(MAX_LEN))?);
        let (spaces, lengths) = match method {
            RUNS => (read_all(payload, count)?, read_all(payload, count)?),
            PAIRS if 2 * count <= MAX_ARITHMETIC_LEN => {
                payload.note(Step::Arithmetic);
                let mut pairs = vec![0; 2 * count];
                decode_ints(payload.counted()?, Shape::Pairs, &mut pairs)?;
                let side = |side| {
                    pairs
                        .iter()
                        .skip(side)
                        .step_by(2)
                        .map(|&length| W::fit(length))
                        .collect::<Result<_>>()
                };
                (side(0)?, side(1)?)
            }
            _ => return Err(UNKNOWN_METHOD),
        };
        Ok(Self { first, first_length, spaces, lengths })
    }

    /// Calls `each` with the first and last position of every run.
    #[inline(always)]
    fn for_each(&self, mut each: impl FnMut(u64, u64) -> Result<()>) -> Result<()> {
        let mut last = self.first.checked_add(self.first_length).ok_or(PAST_64_BITS)?;
        each(self.first, last)?;
        for (&space, &length) in self.spaces.iter().zip(&self.lengths) {
            let first = last
                .checked_add(space.into())
                .and_then(|at| at.checked_add(2))
                .ok_or(PAST_64_BITS)?;
            last = first.checked_add(length.into()).ok_or(PAST_64_BITS)?;
            each(first, last)?;
        }
        Ok(())
    }
}

/// Reads exactly as many positions as `members` holds.
pub(super) fn read_members(payload: &mut Payload, members: &mut [u64]) -> Result<()> {
    payload.steps.view = "set";
    let (method, first) = (payload.byte()?, payload.varint()?);
    if method == INTEGER_GAPS && members.len() > 1 {
        payload.note(Step::Gaps);
        members[0] = first;
        ints::read(payload, &mut members[1..])?;
        payload.steps.view = "set";
        let add = |last, piece| dispatch!(simd => add_up(simd, piece, last));
        return members[1..].chunks_mut(PIECE).try_fold(first, add).map(drop).ok_or(PAST_64_BITS);
    }
    if method != GAPS {
        let runs = Runs::<u64>::read(payload, method, first, members.len())?;
        return dispatch!(_ => expand_runs(&runs, members));
    }
    payload.note(Step::Gaps);
    let mut gaps = SequenceReader::open(payload, members.len() - 1, Shape::Plain)?;
    members[0] = first;
    let mut last = first;
    for piece in members[1..].chunks_mut(PIECE) {
        gaps.read(piece)?;
        last = dispatch!(simd => add_up(simd, piece, last)).ok_or(PAST_64_BITS)?;
    }
    gaps.finish(payload)
}

/// Turns gaps into the members after `last`, and returns the last of them.
#[inline(always)]
fn add_up<S: Simd>(simd: S, gaps: &mut [u64], mut last: u64) -> Option<u64> {
    let mut any = last >> PIECE.ilog2();
    for gap in &mut *gaps {
        any |= *gap;
        *gap = gap.wrapping_add(1);
    }
    if any < (1 << 62) / PIECE as u64 {
        return Some(u64::prefix_sums(simd, gaps, last));
    }
    for step in gaps {
        last = last.checked_add(*step).filter(|_| *step > 0)?;
        *step = last;
    }
    Some(last)
}

#[inline(always)]
fn expand_runs(runs: &Runs<u64>, members: &mut [u64]) -> Result<()> {
    const STEP: usize = 16;
    let mut done = 0;
    runs.for_each(
        #[inline(always)]
        |first, last| {
            let rest = &mut members[done..];
            if last - first >= rest.len() as u64 {
                return Err(Error::corrupt("the runs overshoot the length"));
            }
            let len = (last - first) as usize + 1;
            done += len;
            // Whole steps where there is room: the next run overwrites the excess.
            if let Some(room) = rest.get_mut(..len.next_multiple_of(STEP)) {
                for (step, slots) in room.as_chunks_mut::<STEP>().0.iter_mut().enumerate() {
                    let start = first.wrapping_add((step * STEP) as u64);
                    *slots = std::array::from_fn(|lane| start.wrapping_add(lane as u64));
                }
            } else {
                rest.iter_mut().zip(first..=last).for_each(|(slot, member)| *slot = member);
            }
            Ok(())
        },
    )?;
    if done < members.len() {
        Err(Error::corrupt("the runs fall short of the length"))
    } else {
        Ok(())
    }
}

/// Reads positions below `len`, and makes them the only set bits of `out`.
pub(super) fn read_bitmap(payload: &mut Payload, len: usize, out: &mut [u8]) -> Result<()> {
    let (method, first) = (payload.byte()?, payload.varint()?);
    if first >= len as u64 {
        return Err(OVERSHOOT);
    }
    if method != GAPS {
        let runs = Runs::<u32>::read(payload, method, first, len)?;
        out.fill(0);
        return runs.for_each(|first, last| {
            (last < len as u64)
                .then(|| fill_ones(out, first as usize..last as usize + 1))
                .ok_or(OVERSHOOT)
        });
    }
    payload.note(Step::Gaps);
    let count = payload.count(len.min(MAX_LEN))?;
    let mut reader = SequenceReader::open(payload, count, Shape::Plain)?;
    let (mut last, mut cleared) = (first as usize, first as usize / 8 + 1);
    out[..cleared].fill(0);
    out[last / 8] = 0x80 >> (last % 8);
    let mut buffer = vec![0u32; count.min(PIECE)];
    for done in (0..count).step_by(PIECE) {
        let gaps = &mut buffer[..PIECE.min(count - done)];
        reader.read(gaps)?;
        dispatch!(_ => set_after_gaps(gaps, len, &mut last, &mut cleared, out))?;
    }
    out[cleared..].fill(0);
    reader.finish(payload)
}

/// Sets a bit after each gap. It clears the bytes just before, while they can stay in cache.
#[inline(always)]
fn set_after_gaps(
    gaps: &[u32],
    len: usize,
    last: &mut usize,
    cleared: &mut usize,
    out: &mut [u8],
) -> Result<()> {
    const BITS: [u8; 8] = [0x80, 0x40, 0x20, 0x10, 8, 4, 2, 1];
    for gaps in gaps.chunks(128) {
        let end = gaps.iter().fold((*last + gaps.len()) as u64, |end, &gap| end + u64::from(gap));
        if end >= len as u64 {
            return Err(OVERSHOOT);
        }
        let end = end as usize / 8 + 1;
        out[*cleared..end].fill(0);
        *cleared = end;
        let mut position = *last;
        for &gap in gaps {
            position += gap as usize + 1;
            out[position / 8] |= BITS[position % 8];
        }
        *last = position;
    }
    Ok(())
}
