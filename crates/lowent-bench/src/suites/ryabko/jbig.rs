//! JBIG-KIT 2.1's libjbig, in one layer as `pbmtojbg -q` writes it.

use super::Image;
use anyhow::{Result, ensure};
use std::ffi::{c_int, c_ulong, c_void};
use std::{ptr, slice};

/// The bytes at the start of a stream that give its size and options.
pub(super) const HEADER_LEN: usize = 20;

/// Room for `jbg_enc_state` or `jbg_dec_state`, neither of which reaches 2 KiB.
type State = [u64; 512];

type DataOut = unsafe extern "C" fn(*const u8, usize, *mut c_void);

#[link(name = "jbig")]
unsafe extern "C" {
    fn jbg_enc_init(
        state: *mut State,
        width: c_ulong,
        height: c_ulong,
        planes: c_int,
        bitmaps: *mut *mut u8,
        data_out: DataOut,
        file: *mut c_void,
    );
    fn jbg_enc_options(
        state: *mut State,
        order: c_int,
        options: c_int,
        l0: c_ulong,
        mx: c_int,
        my: c_int,
    );
    fn jbg_enc_out(state: *mut State);
    fn jbg_enc_free(state: *mut State);
    fn jbg_dec_init(state: *mut State);
    fn jbg_dec_in(state: *mut State, data: *const u8, len: usize, used: *mut usize) -> c_int;
    fn jbg_dec_getimage(state: *const State, plane: c_int) -> *const u8;
    fn jbg_dec_getsize(state: *const State) -> c_ulong;
    fn jbg_dec_free(state: *mut State);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    Default,
    /// Without the search for a better place for the adaptive pixel.
    Fastest,
}

unsafe extern "C" fn append(start: *const u8, len: usize, file: *mut c_void) {
    // SAFETY: libjbig passes `len` bytes, and the `file` that `encode` gave it.
    unsafe { (*file.cast::<Vec<u8>>()).extend_from_slice(slice::from_raw_parts(start, len)) }
}

/// libjbig clears the padding of `image`.
pub(super) fn encode(image: &mut Image, effort: Effort) -> Vec<u8> {
    assert_eq!(image.rows.len(), image.width.div_ceil(8) * image.height);
    let (width, height) = (image.width as c_ulong, image.height as c_ulong);
    let (mut state, mut bitmap, mut out) = ([0; _], image.rows.as_mut_ptr(), Vec::<u8>::new());
    let state = &raw mut state;
    // SAFETY: the bitmap has the stated size, and all that the state points to outlives it.
    unsafe {
        jbg_enc_init(state, width, height, 1, &raw mut bitmap, append, (&raw mut out).cast());
        if effort == Effort::Fastest {
            // A negative value, or 0 lines a stripe, keeps the default.
            jbg_enc_options(state, -1, -1, 0, 0, -1);
        }
        jbg_enc_out(state);
        jbg_enc_free(state);
    }
    out
}

/// Shows the rows to `look` where libjbig keeps them, so that it is not charged for a copy.
pub(super) fn decode<R>(bytes: &[u8], look: impl FnOnce(&[u8]) -> R) -> Result<R> {
    let mut state = [0; _];
    let state = &raw mut state;
    // SAFETY: libjbig only reads `bytes`; after status 0 it holds an image until it is freed.
    unsafe {
        jbg_dec_init(state);
        let status = jbg_dec_in(state, bytes.as_ptr(), bytes.len(), ptr::null_mut());
        ensure!(status == 0, "libjbig stops with status {status}");
        let len = jbg_dec_getsize(state) as usize;
        let seen = look(slice::from_raw_parts(jbg_dec_getimage(state, 0), len));
        jbg_dec_free(state);
        Ok(seen)
    }
}
