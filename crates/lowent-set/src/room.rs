//! Scratch lists on the stack, so that work on a chunk allocates nothing.

use core::ops::{Deref, DerefMut};

/// How far a kernel may write past a list's end: the positions of one word, and a vector.
pub(crate) const SLACK: usize = 80;

/// Values of one chunk. Those from [`with_lists`] are followed by [`SLACK`] that mean nothing, which the kernels need.
#[derive(Debug)]
pub(crate) struct List<'a> {
    pub(crate) room: &'a mut [u16],
    pub(crate) len: usize,
}

impl List<'_> {
    /// The values in whole blocks, of which the last is filled up with the last value.
    #[inline(always)]
    pub(crate) fn blocks<const N: usize>(&mut self) -> &[[u16; N]] {
        let last = self.last().copied().unwrap_or(0);
        self.room[self.len..][..N].fill(last);
        &self.room.as_chunks().0[..self.len.div_ceil(N)]
    }
}

impl Deref for List<'_> {
    type Target = [u16];

    #[inline(always)]
    fn deref(&self) -> &[u16] {
        &self.room[..self.len]
    }
}

impl DerefMut for List<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u16] {
        &mut self.room[..self.len]
    }
}

/// Runs `work` with a list of zeros for each of `lens`. They add up to at most [`MAX_ROOM`].
#[inline(always)]
pub(crate) fn with_lists<const N: usize, R: Default>(
    lens: [usize; N],
    mut work: impl FnMut([List; N]) -> R,
) -> R {
    let mut result = R::default();
    lend(lens.iter().sum::<usize>() + N * SLACK, &mut |mut room| {
        let mut lists = [(); N].map(|()| List { room: &mut [], len: 0 });
        for (list, &len) in lists.iter_mut().zip(&lens) {
            *list = List {
                room: room.split_off_mut(..len + SLACK).expect("the room was made for the lists"),
                len,
            };
        }
        result = work(lists);
    });
    result
}

/// Enough for two of the longest lists that a chunk may be, and their marks.
pub(crate) const MAX_ROOM: usize = 35 << 10;

/// Safe code must clear what it lends, so the size goes by the need.
fn lend(len: usize, work: &mut dyn FnMut(&mut [u16])) {
    #[inline(never)]
    fn exactly<const LEN: usize>(work: &mut dyn FnMut(&mut [u16])) {
        work(&mut [0; LEN]);
    }
    match len.div_ceil(512) {
        0..=1 => exactly::<512>(work),
        2 => exactly::<1024>(work),
        3..=4 => exactly::<2048>(work),
        5..=8 => exactly::<4096>(work),
        9..=16 => exactly::<8192>(work),
        17..=32 => exactly::<16384>(work),
        _ => exactly::<MAX_ROOM>(work),
    }
}
