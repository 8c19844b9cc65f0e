//! Overlapping windows on a file, which an encoder codes without a copy while the next is read.
//!
//! An encoder looks past a block to choose where it ends. So each window repeats the end of the one
//! before, and the encoder goes on from wherever it stopped in that part.

use super::meter::Meter;
use super::thread::ReadingThread;
use lowent::Encoder;
use std::fs::File;
use std::io::{self, Read, Write};
use std::sync::Arc;

/// The thread keeps a share of it, to copy its end from and then to use its buffer again.
type Window = Arc<Vec<u8>>;

pub(super) struct Windows {
    thread: ReadingThread<Window>,
    /// The distance from the start of one window to that of the next.
    step: usize,
    overlap: usize,
    /// The bytes that had been read before the first window, which starts with them.
    head_len: usize,
}

impl Windows {
    /// `None` if the file is no longer than a window, or no thread can be started.
    pub(super) fn start(
        file: &File,
        file_len: u64,
        head: &[u8],
        encoder: &Encoder<impl Write>,
    ) -> Option<Self> {
        let (step, overlap) = lowent::internal::uncopied_write(encoder);
        let full_len = step + overlap;
        if file_len <= full_len as u64 {
            return None;
        }
        let mut first_buffer = Some(head.to_vec());
        let (mut older, mut newer) = (Window::default(), Window::default());
        let read = move |file: &File| {
            let mut buffer = match first_buffer.take() {
                Some(head) => head,
                None if newer.len() < full_len => return Ok(None),
                None => {
                    // The encoder has taken the newer window, so it is done with the older.
                    let mut buffer =
                        Arc::into_inner(std::mem::take(&mut older)).unwrap_or_default();
                    buffer.clear();
                    buffer.extend_from_slice(&newer[step..]);
                    buffer
                }
            };
            let wanted = full_len - buffer.len();
            buffer.reserve_exact(wanted);
            file.take(wanted as u64).read_to_end(&mut buffer)?;
            older = std::mem::replace(&mut newer, Arc::new(buffer));
            Ok(Some(Arc::clone(&newer)))
        };
        // With none waiting, two buffers take turns.
        let thread = ReadingThread::start(file, 0, read)?;
        Some(Self { thread, step, overlap, head_len: head.len() })
    }

    /// Writes the head and all the rest of the file to `encoder`.
    pub(super) fn write_to(
        self,
        encoder: &mut Encoder<impl Write>,
        meter: &mut Meter,
    ) -> io::Result<()> {
        // Both count from the start of the window at hand.
        let (mut written, mut counted) = (0, self.head_len);
        while let Some(window) = self.thread.next()? {
            meter.add(window.len() - counted);
            if window.len() < self.step + self.overlap {
                return encoder.write_all(&window[written..]);
            }
            while written < self.step {
                written += encoder.write(&window[written..])?;
            }
            written -= self.step;
            counted = self.overlap;
        }
        Ok(())
    }
}
