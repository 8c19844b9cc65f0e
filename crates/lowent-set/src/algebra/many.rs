//! The union of many sets, in one pass over their chunks.

use super::canvas::{Canvas, lines_of};
use super::intervals::close_overlaps;
use super::{Operation, members};
use crate::Member;
use crate::chunk::{Kind, RunLists, Stored};
use crate::form::Form;
use crate::header::Written;
use crate::kernels::marks::marks_for;
use crate::room::with_lists;
use crate::writer::Writer;
use alloc::vec::Vec;

/// So many runs are sorted in the time that a bitmap is cleared, counted and read.
const MAX_SORTED_RUNS: usize = 256;

pub(crate) fn union_of<M: Member>(sets: &[Form]) -> Written {
    let flat = sets.iter().filter(|set| set.chunked().is_none());
    let cut: Vec<Written> = flat.map(|&set| members::to_chunks::<M>(set)).collect();
    let sets =
        sets.iter().copied().chain(cut.iter().map(Written::form)).filter_map(|set| set.chunked());
    let entries: Vec<_> = sets.flat_map(|set| set.entries()).collect();
    // Full chunks come first among those of a key.
    let mut order: Vec<_> = entries
        .iter()
        .map(|entry| (entry.first_key << 1 | u64::from(!entry.chunk.is_full()), entry))
        .collect();
    order.sort_by_key(|&(order, _)| order);

    let (mut writer, mut chunks, mut next_key) = (Writer::default(), Vec::new(), 0);
    for group in order.chunk_by(|a, b| a.0 == b.0) {
        let (key, is_full) = (group[0].1.first_key, group[0].1.chunk.is_full());
        let last_key = group.iter().fold(key, |last, (_, entry)| last.max(entry.key));
        if last_key < next_key {
            continue;
        }
        if is_full {
            writer.put_full(key.max(next_key)..=last_key);
        } else {
            chunks.clear();
            chunks.extend(group.iter().map(|(_, entry)| entry.chunk));
            unite(key, &chunks, &mut writer);
        }
        next_key = last_key + 1;
    }
    writer.finish()
}

fn unite(key: u64, chunks: &[Stored], writer: &mut Writer) {
    if let [only] = chunks {
        return writer.put_copy(key, only);
    }
    let pieces = chunks.iter().map(Stored::pieces).fold(0, usize::saturating_add);
    if pieces <= MAX_SORTED_RUNS && chunks.iter().all(|chunk| chunk.kind != Kind::Bitmap) {
        return sort_runs(key, chunks, pieces, writer);
    }
    let mut lines = lines_of(&chunks[0]);
    for more in chunks[1..].iter().map(lines_of) {
        lines = lines.start.min(more.start)..lines.end.max(more.end);
    }
    writer.put_painted(key, lines.clone(), |blank| {
        let mut canvas = Canvas::new(lines.start, blank);
        // Bitmaps are the quickest to paint, and often leave nothing to add.
        let bitmaps = chunks.iter().filter(|chunk| chunk.kind == Kind::Bitmap);
        for chunk in bitmaps.chain(chunks.iter().filter(|chunk| chunk.kind != Kind::Bitmap)) {
            canvas.paint(Operation::Union, chunk);
            if canvas.is_full() {
                break;
            }
        }
    });
}

fn sort_runs(key: u64, chunks: &[Stored], pieces: usize, writer: &mut Writer) {
    with_lists([pieces, pieces, marks_for(pieces)], |[firsts, lasts, marks]| {
        let (mut ends, mut len) = (RunLists { firsts, lasts }, 0);
        for chunk in chunks {
            chunk.with_runs(|runs| {
                ends.firsts[len..][..runs.firsts.len].copy_from_slice(&runs.firsts);
                ends.lasts[len..][..runs.firsts.len].copy_from_slice(&runs.lasts);
                len += runs.firsts.len;
            });
        }
        ends.firsts.sort_unstable();
        ends.lasts.sort_unstable();
        close_overlaps(&mut ends, marks.room);
        writer.put_runs(key, &mut ends);
    });
}
