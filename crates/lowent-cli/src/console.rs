//! Standard error: messages and the progress bar.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// Work that is done sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// Writes a line. Unlike `eprintln!`, it does not panic if nobody is listening.
pub(crate) fn say(message: impl Display) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// How much of an input has been read. The bar clears itself when this is dropped.
pub(crate) struct Progress {
    name: String,
    total: Option<u64>,
    start: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    /// `None` unless standard error is a terminal.
    pub(crate) fn new(name: String, total: Option<u64>) -> Option<Self> {
        let progress = Self { name, total, start: Instant::now(), bar: None };
        io::stderr().is_terminal().then_some(progress)
    }

    pub(crate) fn set(&mut self, done: u64) {
        if let Some(bar) = &self.bar {
            bar.set_position(done);
        } else if self.start.elapsed() >= PATIENCE {
            let (bar, template) = match self.total {
                Some(total) => {
                    (ProgressBar::new(total), "{msg} [{wide_bar}] {bytes} of {total_bytes}, {eta}")
                }
                None => (ProgressBar::no_length(), "{msg}: {bytes}, {bytes_per_sec}"),
            };
            let style = ProgressStyle::with_template(template).expect("the template is valid");
            let bar = bar
                .with_style(style.progress_chars("=> "))
                .with_message(self.name.clone())
                .with_finish(ProgressFinish::AndClear)
                .with_position(done);
            bar.tick();
            bar.reset_eta();
            self.bar = Some(bar);
        }
    }
}
