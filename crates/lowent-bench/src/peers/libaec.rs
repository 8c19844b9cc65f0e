//! libaec's C interface, as libaec at `-O3` and as `lowent-aec` give it, driven by the same code.

use anyhow::{Result, ensure};
use libaec_sys::aec_stream;
use lowent_ccsds::Ccsds;
use std::ffi::c_int;
use std::ptr::{null, null_mut};

/// In larger blocks libaec, and so libsz, may write a second-extension pair whose sum its own decoder refuses.
pub(crate) const LARGEST_BLOCK_LIBAEC_READS: u32 = 128;

type Call = unsafe extern "C" fn(*mut aec_stream) -> c_int;

/// The functions of one direction.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Calls {
    whole: Call,
    init: Call,
    step: unsafe extern "C" fn(*mut aec_stream, c_int) -> c_int,
    end: Call,
    enable_offsets: Call,
    count_offsets: unsafe extern "C" fn(*mut aec_stream, *mut usize) -> c_int,
    get_offsets: unsafe extern "C" fn(*mut aec_stream, *mut usize, usize) -> c_int,
}

#[derive(Clone, Copy)]
pub(crate) struct Library {
    pub(crate) encode: Calls,
    pub(crate) decode: Calls,
}

macro_rules! library {
    ($from:ident) => {
        Library {
            encode: library!($from: aec_buffer_encode aec_encode_init aec_encode aec_encode_end
                aec_encode_enable_offsets aec_encode_count_offsets aec_encode_get_offsets),
            decode: library!($from: aec_buffer_decode aec_decode_init aec_decode aec_decode_end
                aec_decode_enable_offsets aec_decode_count_offsets aec_decode_get_offsets),
        }
    };
    ($from:ident: $($function:ident)*) => {
        // SAFETY: both crates declare these C functions alike, and the fields are in this order.
        unsafe { std::mem::transmute::<[*const (); 7], Calls>([$($from::$function as *const ()),*]) }
    };
}

pub(crate) fn libaec() -> Library {
    library!(libaec_sys)
}

pub(crate) fn lowent() -> Library {
    library!(lowent_aec)
}

/// `bits_per_sample`, `block_size`, `rsi` and `flags`.
pub(crate) type Parameters = [u32; 4];

pub(crate) fn parameters(coder: &Ccsds) -> Parameters {
    [coder.bits(), coder.block_size(), coder.interval(), coder.flags().bits()]
}

fn stream([bits_per_sample, block_size, rsi, flags]: Parameters) -> aec_stream {
    aec_stream {
        next_in: null(),
        avail_in: 0,
        total_in: 0,
        next_out: null_mut(),
        avail_out: 0,
        total_out: 0,
        bits_per_sample,
        block_size,
        rsi,
        flags,
        state: null_mut(),
    }
}

/// The first result that is not 0, or 0; and the totals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) status: c_int,
    pub(crate) read: usize,
    pub(crate) written: usize,
}

impl Outcome {
    pub(crate) fn written(self) -> Result<usize> {
        ensure!(self.status == 0, "the call fails with status {}", self.status);
        Ok(self.written)
    }
}

fn offer(stream: &mut aec_stream, input: &[u8], room: &mut [u8]) {
    (stream.next_in, stream.avail_in) = (input.as_ptr(), input.len());
    (stream.next_out, stream.avail_out) = (room.as_mut_ptr(), room.len());
}

impl Calls {
    /// The one-call function.
    pub(crate) fn at_once(&self, parameters: Parameters, input: &[u8], out: &mut [u8]) -> Outcome {
        let mut stream = stream(parameters);
        offer(&mut stream, input, out);
        // SAFETY: the buffers are live slices, and the call frees its own state.
        let status = unsafe { (self.whole)(&mut stream) };
        Outcome { status, read: stream.total_in, written: stream.total_out }
    }

    /// Hands over input and room in pieces of the two lengths that `lens` gives each time.
    pub(crate) fn in_pieces(
        &self,
        parameters: Parameters,
        input: &[u8],
        out: &mut [u8],
        mut lens: impl FnMut() -> (usize, usize),
    ) -> Outcome {
        let mut stream = stream(parameters);
        // SAFETY: the buffers are parts of live slices, and the state is used only between init and end.
        unsafe {
            let mut status = (self.init)(&mut stream);
            assert_eq!(status, 0, "{parameters:?} are refused");
            while status == 0 {
                let (rest, room) = (&input[stream.total_in..], &mut out[stream.total_out..]);
                let (input_len, room_len) = lens();
                let (is_last, room_len) = (input_len >= rest.len(), room_len.min(room.len()));
                offer(&mut stream, &rest[..input_len.min(rest.len())], &mut room[..room_len]);
                status = (self.step)(&mut stream, is_last.into());
                if room_len == 0 || is_last && stream.avail_out > 0 {
                    break;
                }
            }
            let ended = (self.end)(&mut stream);
            let status = if status == 0 { ended } else { status };
            Outcome { status, read: stream.total_in, written: stream.total_out }
        }
    }

    /// The offsets that it keeps of a whole buffer.
    pub(crate) fn offsets(
        &self,
        parameters: Parameters,
        input: &[u8],
        out: &mut [u8],
    ) -> Vec<usize> {
        let (mut stream, mut count) = (stream(parameters), 0);
        offer(&mut stream, input, out);
        // SAFETY: as above, and `offsets` has room for `count`.
        unsafe {
            assert_eq!(((self.init)(&mut stream), (self.enable_offsets)(&mut stream)), (0, 0));
            assert_eq!(
                ((self.step)(&mut stream, 1), (self.count_offsets)(&mut stream, &mut count)),
                (0, 0)
            );
            let mut offsets = vec![0; count];
            assert_eq!((self.get_offsets)(&mut stream, offsets.as_mut_ptr(), count), 0);
            (self.end)(&mut stream);
            offsets
        }
    }
}

/// Encodes by libaec with the parameters of `coder`, and returns the bytes written.
pub(crate) fn encode(coder: &Ccsds, samples: &[u8], out: &mut [u8]) -> Result<usize> {
    libaec().encode.at_once(parameters(coder), samples, out).written()
}

/// Decodes by libaec until `stream` ends or `out` is full, and returns the bytes written.
pub(crate) fn decode(coder: &Ccsds, stream: &[u8], out: &mut [u8]) -> Result<usize> {
    libaec().decode.at_once(parameters(coder), stream, out).written()
}
