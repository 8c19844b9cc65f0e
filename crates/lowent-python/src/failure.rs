//! Running the library's calls, and their errors as exceptions.

use lowent::internal::{Interrupted, set_interrupt_check};
use lowent::{Error, ErrorKind};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

pyo3::create_exception!(
    lowent,
    DecodeError,
    PyValueError,
    "The data is damaged, is not what was asked for, or decodes to more than is allowed."
);
pyo3::create_exception!(
    lowent,
    OutputLimitError,
    DecodeError,
    "The data decodes to more than is allowed."
);

/// Looking for signals takes the interpreter's lock, which another thread may hold for milliseconds.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// Work on fewer bytes takes less time than handing the lock to another thread and getting it back.
const FEW_BYTES: usize = 4 << 10;

thread_local! {
    static LAST_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
    /// What a signal's handler raised.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// Runs the handlers of any signals, such as Ctrl-C's, and says whether one raised.
fn is_interrupted() -> bool {
    let (now, last) = (Instant::now(), LAST_LOOK.get());
    if last.is_some_and(|last| now - last < SIGNAL_INTERVAL) {
        return false;
    }
    // The first block of a call starts the clock.
    let raised = last.and_then(|_| Python::try_attach(|py| py.check_signals().err()).flatten());
    LAST_LOOK.set(Some(now));
    raised.map(|error| RAISED.set(Some(error))).is_some()
}

/// Runs `work` without the interpreter's lock. A signal can end it between two blocks.
pub(crate) fn unlocked<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> lowent::Result<T> + Send,
) -> PyResult<T> {
    LAST_LOOK.set(None);
    let outer = set_interrupt_check(Some(is_interrupted));
    let result = py.detach(|| catch_unwind(AssertUnwindSafe(work)));
    set_interrupt_check(outer);
    result.map_err(unwound)?.map_err(exception)
}

/// The same for work on so many `bytes`, but it keeps the lock if they are few.
pub(crate) fn quickly<T: Send>(
    py: Python<'_>,
    bytes: usize,
    work: impl FnOnce() -> lowent::Result<T> + Send,
) -> PyResult<T> {
    if bytes >= FEW_BYTES {
        return unlocked(py, work);
    }
    catch_unwind(AssertUnwindSafe(work)).map_err(unwound)?.map_err(exception)
}

/// PyO3's own exception for a panic would slip past `except Exception`.
fn unwound(cause: Box<dyn Any + Send>) -> PyErr {
    if let Some(raised) = RAISED.take().filter(|_| cause.is::<Interrupted>()) {
        return raised;
    }
    let text = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref().copied());
    PyRuntimeError::new_err(format!(
        "lowent failed inside; if no other thread changed the data meanwhile, this is a bug: {}",
        text.unwrap_or("no cause is known")
    ))
}

fn exception(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::InvalidOptions => {
            PyValueError::new_err(error.to_string())
        }
        ErrorKind::OutputLimit => {
            OutputLimitError::new_err(format!("{error}; raise it with max_bytes"))
        }
        _ => DecodeError::new_err(error.to_string()),
    }
}

pub(crate) fn misaligned(_: bytemuck::PodCastError) -> PyErr {
    PyValueError::new_err("the bytes are not whole, aligned elements")
}
