//! Removes the unfinished output file when a signal ends the process.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

/// The file to remove. A signal waits while this is held, so that a file can be made and noted, or
/// renamed and forgotten, in one step.
pub(crate) fn unfinished_file() -> MutexGuard<'static, Option<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn clean_up_and(exit: impl FnOnce()) {
    let file = unfinished_file();
    if let Some(path) = &*file {
        // Nothing more can be done about a failure.
        let _ = std::fs::remove_file(path);
    }
    exit();
}

/// Starts to watch for signals.
#[cfg(unix)]
pub(crate) fn watch() -> io::Result<()> {
    use signal_hook::consts::{
        SIGALRM, SIGHUP, SIGINT, SIGPROF, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU,
        SIGXFSZ,
    };

    // `nohup` and a shell's `&` have some signals ignored, and a handler would undo that. Where the
    // system does not tell which, a hang-up is left alone.
    let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
    let wanted = [
        SIGALRM, SIGHUP, SIGINT, SIGPROF, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU,
        SIGXFSZ,
    ];
    let wanted = wanted.into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
    let mut signals = signal_hook::iterator::Signals::new(wanted)?;
    std::thread::Builder::new().spawn(move || {
        // Once SIGXFSZ is caught, a write past the file size limit fails like one to a full disk.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            // Dying of the signal itself tells a shell to stop its script too.
            clean_up_and(|| drop(signal_hook::low_level::emulate_default_handler(signal)));
        }
    })?;
    Ok(())
}

/// The signals that are ignored, or that a profiler catches, as a mask whose lowest bit is signal 1.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = |name| {
        u128::from_str_radix(status.lines().find_map(|line| line.strip_prefix(name))?.trim(), 16)
            .ok()
    };
    Some(mask("SigIgn:")? | mask("SigCgt:")?)
}

/// Starts to watch for Ctrl-C.
#[cfg(not(unix))]
pub(crate) fn watch() -> io::Result<()> {
    ctrlc::set_handler(|| clean_up_and(|| std::process::exit(130))).map_err(io::Error::other)
}
