//! Writes a set in the kinds and the form that a [`Preference`] chooses.

use crate::chunk::{Bitmap, Kind, PlainRuns, RunLists, Sparse, SparseRuns};
use crate::flat::{self, FlatHeader};

use crate::header::Written;
use crate::kernels::load::put_u16s;
use crate::kernels::sorted::gallop;
use crate::member::key_of;
use crate::preference::Cost;
use crate::room::with_lists;
use crate::writer::Writer;
use crate::{Member, Preference};
use alloc::vec::Vec;
use core::mem::take;
use lowent_kernels::dispatch;

/// Runs of this mean length are quicker to search for than to walk.
const LONG_RUN: usize = 32;

#[derive(Clone, Debug, Default)]
pub(crate) struct Packer {
    pub(crate) writer: Writer,
    preference: Preference,
    /// Room for a chunk's members, kept for the next.
    scratch: Vec<u16>,
}

impl Packer {
    pub(crate) fn new(preference: Preference, writer: Writer) -> Self {
        Self { writer, preference, scratch: Vec::new() }
    }

    /// Adds increasing members, which are all those of their chunks.
    pub(crate) fn put_sorted<M: Member>(&mut self, mut members: &[M]) {
        let mut lows = take(&mut self.scratch);
        while let Some(&first) = members.first() {
            let (key, rest) = (key_of(first), &members[1..members.len().min(1 << 16)]);
            let chunk;
            (chunk, members) =
                members.split_at(1 + gallop(rest.len(), |index| key_of(rest[index]) == key));
            lows.clear();
            dispatch!(_ => {
                lows.resize(chunk.len(), 0);
                for (low, &member) in lows.iter_mut().zip(chunk) {
                    *low = member.into() as u16;
                }
            });
            self.put_members(key, &lows);
        }
        self.scratch = lows;
    }

    pub(crate) fn put_members(&mut self, key: u64, members: &[u16]) {
        let (Some(&first), Some(&last)) = (members.first(), members.last()) else { return };
        let (cost, kind) = self.preference.choose(members.len(), first, last);
        let count = count_runs(members);
        // The longest run is no shorter than the mean.
        if self
            .preference
            .choose_runs(count, ((members.len() - 1) / count) as u16, last, cost)
            .is_some()
        {
            let is_written = with_lists([count; 2], |[firsts, lasts]| {
                let mut runs = RunLists { firsts, lasts };
                find_runs(members, &mut runs);
                self.put_runs_if_cheaper(key, &mut runs, cost)
            });
            if is_written {
                return;
            }
        }
        self.put_as(key, kind, members);
    }

    /// Adds runs that do not touch.
    pub(crate) fn put_runs(&mut self, key: u64, runs: &mut RunLists) {
        let (Some(&first), Some(&last)) = (runs.firsts.first(), runs.lasts.last()) else { return };
        let (cost, kind) = self.preference.choose(runs.measure().0, first, last);
        if !self.put_runs_if_cheaper(key, runs, cost) {
            let mut members = take(&mut self.scratch);
            members.clear();
            runs.iter().for_each(|(first, last)| members.extend(first..=last));
            self.put_as(key, kind, &members);
            self.scratch = members;
        }
    }

    fn put_runs_if_cheaper(&mut self, key: u64, runs: &mut RunLists, cost: Cost) -> bool {
        let ((len, extent), count) = (runs.measure(), runs.firsts.len);
        let Some(kind) = self.preference.choose_runs(count, extent, runs.lasts[count - 1], cost)
        else {
            return false;
        };
        self.writer.put(key, kind, len, |out| match kind {
            Kind::Runs => PlainRuns::write(out, runs, extent),
            _ => SparseRuns::write(out, runs, extent),
        });
        true
    }

    fn put_as(&mut self, key: u64, kind: Kind, members: &[u16]) {
        self.writer.put(key, kind, members.len(), |out| match kind {
            Kind::Bitmap => Bitmap::write_members(out, members),
            Kind::Sparse => Sparse::write(out, members, members[members.len() - 1]),
            _ => put_u16s(out, members),
        });
    }

    pub(crate) fn finish(self) -> Written {
        let (entries, chunked) = (self.writer.entries(), self.writer.finish());
        let (form, size) = (chunked.form(), chunked.bytes.len() - chunked.start);
        let flat_size =
            || Some(FlatHeader::fit(form.len(), form.least()?, form.greatest()?)?.size());
        let may_be_flat = self.preference.allows_flat(form.len(), entries)
            && self.preference.prefers_flat(0, size);
        if may_be_flat
            && flat_size().is_some_and(|flat_size| self.preference.prefers_flat(flat_size, size))
        {
            return flat::write::<u64>(&form.to_vec()).unwrap_or(chunked);
        }
        chunked
    }
}

fn count_runs(members: &[u16]) -> usize {
    let pairs = members.iter().zip(&members[1..]);
    dispatch!(_ => {
        let mut gaps = 0u16;
        for (member, &next) in pairs {
            gaps = gaps.wrapping_add(u16::from(member.wrapping_add(1) != next));
        }
        usize::from(gaps) + 1
    })
}

/// `runs` has the length that [`count_runs`] gives.
fn find_runs(mut members: &[u16], runs: &mut RunLists) {
    let (firsts, lasts) = (&mut *runs.firsts, &mut *runs.lasts);
    if members.len() >= LONG_RUN * firsts.len() {
        for (first, last) in firsts.iter_mut().zip(lasts) {
            let Some(&start) = members.first() else { break };
            let len =
                gallop(members.len(), |index| members[index] == start.wrapping_add(index as u16));
            (*first, *last, members) = (start, members[len - 1], &members[len..]);
        }
        return;
    }
    // Every member is stored as the last of its run and as the first of the next, and later ones overwrite it.
    let (firsts, lasts) = (&mut *runs.firsts.room, &mut *runs.lasts.room);
    let mut run = 0;
    firsts[0] = members[0];
    for (&member, &next) in members.iter().zip(&members[1..]) {
        (lasts[run], firsts[run + 1]) = (member, next);
        run += usize::from(member.wrapping_add(1) != next);
    }
    lasts[run] = members[members.len() - 1];
}
