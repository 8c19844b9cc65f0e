//! Streams of any length, some whole intervals at a time.

use crate::decode::Decoder;
use crate::sample::Storage;
use crate::{Ccsds, Ending};
use alloc::vec::Vec;
use std::io::{self, Read, Write};

/// About how many bytes are read or written at once.
const IO_LEN: usize = 1 << 20;

/// An interval is looked for in this many bytes: eight times the standard's longest without compression.
const LONGEST_INTERVAL: usize = 8 << 20;

impl Ccsds {
    /// [`encode_bytes`](Self::encode_bytes) from a reader to a writer, in a few MiB of memory.
    ///
    /// # Errors
    /// If either fails, or as [`io::ErrorKind::InvalidData`] with the [`Error`](crate::Error) of
    /// `encode_bytes` inside.
    pub fn encode_stream(&self, mut samples: impl Read, mut stream: impl Write) -> io::Result<()> {
        let (mut encoder, mut piece, mut out) = (self.encoder()?, Vec::new(), Vec::new());
        let mut is_last = false;
        while !is_last {
            piece.clear();
            out.clear();
            is_last = samples.by_ref().take(IO_LEN as u64).read_to_end(&mut piece)? < IO_LEN;
            encoder.encode(&mut &piece[..], &mut out).map_err(invalid_data)?;
            if is_last {
                let ending = encoder.finish(&mut out).map_err(invalid_data)?;
                assert_eq!(ending, Ending::Complete);
            }
            stream.write_all(&out)?;
        }
        Ok(())
    }

    /// [`decode_bytes_up_to`](Self::decode_bytes_up_to) from a reader to a writer, in a few MiB of
    /// memory, or a few intervals where those are larger. Returns the number of samples written.
    ///
    /// # Errors
    /// If either fails, or with the [`Error`](crate::Error) of `decode_bytes_up_to` inside. An interval that
    /// takes over 8 MiB and over twice its samples' bytes, trailing zeros included, is an error too.
    pub fn decode_stream(
        &self,
        mut stream: impl Read,
        limit: u64,
        mut samples: impl Write,
    ) -> io::Result<u64> {
        let storage = Storage::of_bytes(&self.0);
        let (mut window, mut out) = (Vec::new(), Vec::new());
        let (mut position, mut left) = (0, limit);
        let longest = LONGEST_INTERVAL.max(2 * self.0.interval_samples() * storage.size);
        loop {
            window.drain(..(position / 8) as usize);
            position %= 8;
            let is_last = stream.by_ref().take(IO_LEN as u64).read_to_end(&mut window)? < IO_LEN;
            let mut decoder = Decoder::new(&self.0, &window, position, usize::MAX);
            if is_last {
                decoder = decoder.until_zero_fill();
            }
            loop {
                if left == 0 || decoder.at_end() {
                    return samples.write_all(&out).map(|()| limit - left);
                }
                let wanted = left.min(self.0.interval_samples() as u64) as usize;
                match decoder.append(wanted, storage, &mut out) {
                    Ok(count) => (position, left) = (decoder.position(), left - count as u64),
                    // The window may have cut the interval short. It is tried again with more.
                    Err(_) if !is_last && window.len() - (position / 8) as usize <= longest => {
                        break;
                    }
                    Err(error) => return Err(error.into()),
                }
                if out.len() >= IO_LEN {
                    samples.write_all(&out)?;
                    out.clear();
                }
            }
        }
    }
}

/// Samples that were read from a stream are its data, and not the caller's argument.
fn invalid_data(error: crate::Error) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, error)
}
