//! Follows the headers of `.npy` files, alone, after each other, or inside tar and zip files.
//!
//! It keeps only positions, so no header's claim makes it allocate. From the first header that is
//! damaged or lies, it finds nothing more.

use crate::array::{Descriptor, NPY_MAGIC};
use crate::recognise::{Body, ends_archive, is_npy_of_other_type, parse_member, parse_npy_start};

/// Smaller arrays stay among the bytes around them, where their like headers cost less than a block each.
const MIN_ARRAY_BYTES: u64 = 512;
/// A tar file of zip files of arrays needs two.
const MAX_DEPTH: usize = 4;
/// No header that is followed is longer. One that starts nearer to the window's end waits for the next window.
const MAX_HEADER_LEN: usize = 256 << 10;

/// An array somewhere in a file.
#[derive(Clone, Debug)]
pub(super) struct Found {
    /// Its offset counts from the file's start.
    pub(super) array: Descriptor,
    pub(super) header_len: u64,
    /// Where its elements start and end.
    pub(super) start: u64,
    pub(super) end: u64,
}

/// A member that is being looked into.
#[derive(Clone, Copy, Debug)]
struct Open {
    end: u64,
    /// Where the header after it starts.
    resume: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Arrays {
    /// Where the next header may start; none once no more is looked for.
    next: Option<u64>,
    open: Vec<Open>,
    /// Whether something sound but of unknown length has been met. Later arrays are then found by their magic.
    searches: bool,
    found: Option<Found>,
}

impl Arrays {
    pub(super) fn new(is_wanted: bool) -> Self {
        Self { next: is_wanted.then_some(0), open: Vec::new(), searches: false, found: None }
    }

    /// The array that is under way or comes next, as far as it is known.
    pub(super) fn found(&self) -> Option<&Found> {
        self.found.as_ref()
    }

    /// Where the next header may start. A block must not pass it.
    pub(super) fn next_header(&self) -> Option<u64> {
        self.next
    }

    /// Reads headers in `window`, which starts at `start` in the file, until one is of an array.
    pub(super) fn look(&mut self, window: &[u8], start: u64, goes_on: bool) {
        self.found.take_if(|found| found.end <= start);
        // Only a file that starts as an image has been cut past a header.
        self.next.take_if(|&mut next| next < start);
        let readable =
            window.len() - if goes_on { MAX_HEADER_LEN.min(window.len() / 2) } else { 0 };
        while self.found.is_none()
            && let Some(at) = self.next.filter(|&at| at - start < readable as u64)
        {
            let rest = &window[(at - start) as usize..];
            let room = self.open.last().map_or(u64::MAX, |member| member.end) - at;
            self.next = self.step(
                &rest[..room.min(rest.len().min(MAX_HEADER_LEN) as u64) as usize],
                at,
                room,
            );
        }
    }

    /// Reads the header at `at`, whose claims must fit `room`. Gives the place of the next one.
    fn step(&mut self, bytes: &[u8], at: u64, room: u64) -> Option<u64> {
        let after = |header: u64, body: u64| {
            header.checked_add(body).filter(|&len| len <= room).map(|len| at + len)
        };
        if let Some((mut array, len)) = parse_npy_start(bytes) {
            let file = array.file.as_mut()?;
            let end = after(file.offset, len)?;
            file.offset += at;
            let start = file.offset;
            // A file that is one array is described as such, however small.
            self.found = (len >= MIN_ARRAY_BYTES || at == 0).then_some(Found {
                array,
                header_len: start - at,
                start,
                end,
            });
            return Some(end);
        }
        let Some(header) = parse_member(bytes).filter(|_| !self.searches) else {
            if let Some(member) = self.open.pop() {
                return Some(member.resume);
            }
            self.searches |= is_npy_of_other_type(bytes) || at > 0 && ends_archive(bytes);
            return self.searches.then(|| at + next_magic(bytes) as u64);
        };
        let header_len = header.len as u64;
        match header.body {
            Body::Stored { len, padding } if self.open.len() < MAX_DEPTH => {
                self.open.push(Open {
                    end: after(header_len, len)?,
                    resume: after(header_len, len + padding)?,
                });
                after(header_len, 0)
            }
            Body::Stored { len, padding } => after(header_len, len + padding),
            Body::Other(len) => after(header_len, len),
            Body::Unsized => {
                self.searches = self.open.is_empty();
                after(header_len, 0)
            }
        }
    }
}

/// The first place after the start where a `.npy` file starts, or may yet if `bytes` go on.
fn next_magic(bytes: &[u8]) -> usize {
    /// `contains` looks at a word at a time, and so skips most stretches quickly.
    const STRETCH: usize = 64;
    let end = bytes.len().saturating_sub(NPY_MAGIC.len() - 1).max(1);
    let stretches = (1..end).step_by(STRETCH).map(|start| start..end.min(start + STRETCH));
    let mut places =
        stretches.filter(|stretch| bytes[stretch.clone()].contains(&NPY_MAGIC[0])).flatten();
    places.find(|&at| bytes[at..].starts_with(NPY_MAGIC)).unwrap_or(end)
}
