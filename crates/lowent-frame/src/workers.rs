//! Runs the jobs of a batch of blocks, in parallel if asked.

/// The threads of one encoder or decoder. They start with the first batch of two jobs or more.
#[derive(Debug)]
pub(crate) struct Workers {
    threads: usize,
    #[cfg(feature = "rayon")]
    pool: std::sync::OnceLock<Option<rayon::ThreadPool>>,
}

/// Batches grow with the threads, so their number is bounded.
const MAX_THREADS: usize = 256;

impl Workers {
    pub(crate) fn new(threads: usize) -> Self {
        let threads = match threads {
            _ if cfg!(not(feature = "rayon")) => 1,
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        };
        Self {
            threads: threads.min(MAX_THREADS),
            #[cfg(feature = "rayon")]
            pool: std::sync::OnceLock::new(),
        }
    }

    /// How many blocks to gather for a batch: enough that no thread waits long for the last.
    pub(crate) fn batch(&self) -> usize {
        if self.threads == 1 { 1 } else { 4 * self.threads }
    }

    /// The result of `work` for each job, in order.
    pub(crate) fn map<J: Send, R: Send>(
        &self,
        jobs: Vec<J>,
        work: impl Fn(J) -> R + Sync,
    ) -> Vec<R> {
        #[cfg(feature = "rayon")]
        if self.threads > 1 && jobs.len() > 1 {
            use rayon::prelude::*;
            // Where threads cannot be started, the caller's own gives the same result.
            let start = || rayon::ThreadPoolBuilder::new().num_threads(self.threads).build().ok();
            if let Some(pool) = self.pool.get_or_init(start) {
                return pool.install(|| jobs.into_par_iter().with_max_len(1).map(&work).collect());
            }
        }
        jobs.into_iter().map(work).collect()
    }
}
