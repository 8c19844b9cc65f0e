//! Picks one way to code something out of those that the methods offer.
//!
//! An estimate only says in which order to try them. The likeliest way is written, and another
//! after it only if that one's estimate beats the real size. So an estimate that is too low costs
//! time and not size. One that is too high, or a method that declines to offer, can cost size.

use crate::settings::Profile;
use crate::thresholds::{BEST_TRIES_WITHIN, SECOND_TRY_MUST_SAVE};

type Writer<'a> = Box<dyn FnOnce(&mut Vec<u8>) + 'a>;

pub(crate) struct Chooser<'a> {
    profile: Profile,
    /// From `start` on, it holds the smallest way that has been written.
    out: &'a mut Vec<u8>,
    start: usize,
    estimated: Vec<(usize, Writer<'a>)>,
    /// A way of exactly known size, for when nothing turns out smaller.
    stored: Option<(usize, Writer<'a>)>,
    is_closed: bool,
}

impl<'a> Chooser<'a> {
    pub(crate) fn new(profile: Profile, out: &'a mut Vec<u8>) -> Self {
        let start = out.len();
        Self { profile, out, start, estimated: Vec::new(), stored: None, is_closed: false }
    }

    /// The size of the smallest way that has been written.
    pub(crate) fn written(&self) -> Option<usize> {
        Some(self.out.len() - self.start).filter(|&size| size > 0)
    }

    /// The least size, real or estimated, of the ways so far.
    pub(crate) fn size_to_beat(&self) -> usize {
        let sizes = self.estimated.iter().chain(&self.stored).map(|&(size, _)| size);
        sizes.chain(self.written()).min().unwrap_or(usize::MAX)
    }

    /// Offers the way that takes exactly `size` bytes, and wins ties.
    pub(crate) fn offer_stored(&mut self, size: usize, write: impl FnOnce(&mut Vec<u8>) + 'a) {
        self.stored = Some((size, Box::new(write)));
    }

    /// Offers a way that takes about `size` bytes. A tie goes to the earlier offer.
    pub(crate) fn offer(&mut self, size: usize, write: impl FnOnce(&mut Vec<u8>) + 'a) {
        self.estimated.push((size, Box::new(write)));
    }

    /// Writes a way whose size only that shows, and keeps it if it is the smallest so far.
    pub(crate) fn try_now(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        let end = self.out.len();
        write(self.out);
        if end == self.start || self.out.len() - end < end - self.start {
            self.out.drain(self.start..end);
        } else {
            self.out.truncate(end);
        }
    }

    /// Tries a way that suits the data so clearly that the fast profile looks no further.
    pub(crate) fn settle(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        self.try_now(write);
        self.is_closed = self.profile == Profile::Fast;
    }

    /// Tries a way after which neither profile looks further, since it nests the later ways or
    /// leaves them nothing to gain.
    pub(crate) fn conclude(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        self.try_now(write);
        self.is_closed = true;
    }

    /// Takes no more offers.
    pub(crate) fn close(&mut self) {
        self.is_closed = true;
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Whether a way of about `size` bytes would be written, given those that have been.
    pub(crate) fn is_worth_trying(&self, size: usize) -> bool {
        let stored = self.stored.as_ref().map_or(usize::MAX, |&(size, _)| size);
        match (self.profile, self.written()) {
            (Profile::Best, written) => {
                size as f32 <= BEST_TRIES_WITHIN * stored.min(written.unwrap_or(stored)) as f32
            }
            (_, None) => size < stored,
            (_, Some(written)) => {
                size < stored && (size as f32) < (1.0 - SECOND_TRY_MUST_SAVE) * written as f32
            }
        }
    }

    pub(crate) fn finish(mut self) {
        let mut estimated = std::mem::take(&mut self.estimated);
        estimated.sort_by_key(|&(size, _)| size);
        for (size, write) in estimated {
            if self.is_worth_trying(size) {
                self.try_now(write);
            }
        }
        match (self.written(), self.stored) {
            (written, Some((size, write))) if written.is_none_or(|written| written >= size) => {
                self.out.truncate(self.start);
                write(self.out);
            }
            (written, _) => {
                assert!(written.is_some(), "every form has a method that always serves")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each way is an estimate and a real size, and writes its number that often.
    fn chosen(profile: Profile, ways: &[(usize, usize)]) -> u8 {
        let mut out = vec![9];
        let mut chooser = Chooser::new(profile, &mut out);
        chooser.offer_stored(200, |out| out.extend([7; 200]));
        for (number, &(estimate, size)) in (0..).zip(ways) {
            chooser.offer(estimate, move |out| out.extend(vec![number; size]));
        }
        chooser.finish();
        assert!(out[0] == 9 && out[1..].iter().all(|&byte| byte == out[1]));
        out[1]
    }

    #[test]
    fn a_way_that_disappoints_gives_way_to_the_next() {
        assert_eq!(chosen(Profile::Fast, &[(100, 100), (10, 150)]), 0);
        assert_eq!(chosen(Profile::Fast, &[(100, 160), (10, 150)]), 1);
    }

    #[test]
    fn only_the_best_profile_tries_what_looks_larger() {
        assert_eq!(chosen(Profile::Fast, &[(100, 100), (110, 50)]), 0);
        assert_eq!(chosen(Profile::Best, &[(100, 100), (110, 50)]), 1);
    }

    #[test]
    fn what_does_not_shrink_is_stored() {
        assert_eq!(chosen(Profile::Fast, &[(100, 200)]), 7);
        assert_eq!(chosen(Profile::Fast, &[]), 7);
    }
}
