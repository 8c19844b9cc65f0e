//! Runs the jobs of a batch of blocks, in parallel if asked.

use crate::interrupt;
use lowent_payload::Level;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// Where none can be started, the code for them is left out.
const HAS_THREADS: bool = !cfg!(all(target_family = "wasm", not(target_feature = "atomics")));

/// Batches grow with the threads, so their number is bounded.
const MAX_THREADS: usize = 256;

// The fewest bytes of plain data that a thread is started for. Even the quickest data then takes
// twice as long to code as the thread takes to start.
const DECODING_SHARE: usize = 1 << 20;
const FAST_ENCODING_SHARE: usize = 512 << 10;
const BEST_ENCODING_SHARE: usize = 64 << 10;

/// The threads of one encoder or decoder. They live for one batch, so none is idle or lost in a fork.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Workers {
    threads: usize,
    least_share: usize,
}

impl Workers {
    /// With 0 `threads`, one for each core.
    pub(crate) fn decoding(threads: usize) -> Self {
        // Asking the system reads several files, which takes longer than a small call.
        static CORES: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
        let threads = match threads {
            0 => *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from)),
            threads => threads,
        };
        Self { threads: threads.min(MAX_THREADS), least_share: DECODING_SHARE }
    }

    pub(crate) fn encoding(threads: usize, level: u8) -> Self {
        let least_share = if Level::new(level).is_some_and(Level::is_slow) {
            BEST_ENCODING_SHARE
        } else {
            FAST_ENCODING_SHARE
        };
        Self { least_share, ..Self::decoding(threads) }
    }

    /// How many blocks to gather for a batch: enough that no thread waits long for the last.
    pub(crate) fn batch(self) -> usize {
        if self.threads == 1 { 1 } else { 4 * self.threads }
    }

    /// The result of `work` for each job, in order. Together the jobs have `bytes` of plain data.
    pub(crate) fn map<J: Send, R: Send>(
        self,
        jobs: Vec<J>,
        bytes: usize,
        work: impl Fn(J) -> R + Sync,
    ) -> Vec<R> {
        let threads = self.threads.min(jobs.len()).min(bytes / self.least_share);
        if threads <= 1 || !HAS_THREADS {
            return jobs.into_iter().inspect(|_| interrupt::heed(|| ())).map(work).collect();
        }
        let mut results: Vec<Option<R>> = jobs.iter().map(|_| None).collect();
        let queue = Mutex::new(jobs.into_iter().zip(&mut results));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        run_on(threads, &|| {
            while let Some((job, result)) = next() {
                // The other threads end too, once they find no job left.
                interrupt::heed(|| while next().is_some() {});
                *result = Some(work(job));
            }
        });
        drop(queue);
        results.into_iter().flatten().collect()
    }
}

/// Runs `work` on the caller's thread and on more, up to `threads` in all.
fn run_on(threads: usize, work: &(dyn Fn() + Sync)) {
    thread::scope(|scope| {
        for _ in 1..threads {
            // Where no thread can be started, the caller's own gives the same result.
            if thread::Builder::new().spawn_scoped(scope, work).is_err() {
                break;
            }
        }
        work();
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Barrier;

    #[test]
    fn a_small_call_stays_on_the_callers_thread() {
        let threads = Workers::decoding(16)
            .map(vec![(); 16], 2 * DECODING_SHARE - 1, |()| thread::current().id());
        assert_eq!(threads, [thread::current().id(); 16]);
    }

    #[test]
    fn a_large_call_is_shared_and_keeps_its_order() {
        let meeting = Barrier::new(2);
        let results =
            Workers::decoding(2).map(vec![3, 4], 2 * DECODING_SHARE, |job| (meeting.wait(), job).1);
        assert_eq!(results, [3, 4]);
    }
}
