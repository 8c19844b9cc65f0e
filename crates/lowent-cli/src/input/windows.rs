//! Overlapping windows on a file, which an encoder codes without a copy while the next is read.

use std::fs::File;
use std::io::{self, Read};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, sync_channel};

pub(super) type Window = Arc<Vec<u8>>;

/// Windows of `len` bytes, and then a shorter one. The first starts with `head`, and each other with
/// the last `overlap` bytes of the one before. Drop each before asking for the next, so that two
/// buffers can take turns.
pub(super) fn read(
    file: File,
    head: Vec<u8>,
    len: usize,
    overlap: usize,
) -> io::Result<Receiver<io::Result<Window>>> {
    let (sender, windows) = sync_channel(0);
    std::thread::Builder::new().spawn(move || {
        let (mut buffer, mut sent) = (head, Window::default());
        loop {
            let wanted = len - buffer.len();
            buffer.reserve_exact(wanted);
            let read = (&file).take(wanted as u64).read_to_end(&mut buffer);
            let (is_last, window) = (buffer.len() < len, Arc::new(buffer));
            if sender.send(read.map(|_| Arc::clone(&window))).is_err() || is_last {
                return;
            }
            buffer = Arc::into_inner(sent).unwrap_or_default();
            buffer.clear();
            buffer.extend_from_slice(&window[len - overlap..]);
            sent = window;
        }
    })?;
    Ok(windows)
}
