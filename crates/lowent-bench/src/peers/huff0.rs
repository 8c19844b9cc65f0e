//! Huff0 as zstd calls it for literals: four streams, blocks of 128 KiB, BMI2 where there is one.
//!
//! The functions are declared in zstd's `lib/common/huf.h`, and linked in with the `zstd` crate.

use anyhow::{Result, ensure};
use std::ffi::{c_int, c_uint};
use zstd as _;

/// `HUF_BLOCKSIZE_MAX`.
const BLOCK: usize = 128 << 10;
/// `HUF_TABLELOG_DEFAULT`.
const TABLE_LOG: c_uint = 11;
/// `HUF_TABLELOG_MAX`.
const MAX_TABLE_LOG: u32 = 12;
/// More than `HUF_WORKSPACE_SIZE` and `HUF_DECOMPRESS_WORKSPACE_SIZE`.
const WORKSPACE_WORDS: usize = 2048;
/// More than `HUF_compressBound(BLOCK)`, so that the encoder takes its loop without checks.
const ROOM: usize = 2 * BLOCK;

unsafe extern "C" {
    fn HUF_compress4X_repeat(
        dst: *mut u8,
        dst_size: usize,
        src: *const u8,
        src_size: usize,
        max_symbol_value: c_uint,
        table_log: c_uint,
        workspace: *mut u64,
        workspace_size: usize,
        table: *mut usize,
        repeat: *mut c_int,
        flags: c_int,
    ) -> usize;

    fn HUF_decompress4X_hufOnly_wksp(
        table: *mut u32,
        dst: *mut u8,
        dst_size: usize,
        src: *const u8,
        src_size: usize,
        workspace: *mut u64,
        workspace_size: usize,
        flags: c_int,
    ) -> usize;
}

/// Huff0's buffers, and the blocks that it encoded last.
pub(crate) struct Huff0 {
    packed: Vec<u8>,
    block_lens: Vec<usize>,
    workspace: Vec<u64>,
    encoder_table: Vec<usize>,
    decoder_table: Vec<u32>,
    flags: c_int,
}

impl Huff0 {
    /// A coder for at most `len` bytes.
    pub(crate) fn new(len: usize) -> Self {
        let mut decoder_table = vec![0; 1 + (1 << MAX_TABLE_LOG)];
        decoder_table[0] = MAX_TABLE_LOG * 0x0100_0001;
        #[cfg(target_arch = "x86_64")]
        let bmi2 = is_x86_feature_detected!("bmi2");
        #[cfg(not(target_arch = "x86_64"))]
        let bmi2 = false;
        Self {
            packed: vec![0; len + ROOM],
            block_lens: Vec::new(),
            workspace: vec![0; WORKSPACE_WORDS],
            encoder_table: vec![0; 257],
            decoder_table,
            flags: c_int::from(bmi2),
        }
    }

    /// Encodes `data` and returns the bytes of all its blocks.
    pub(crate) fn encode(&mut self, data: &[u8]) -> Result<usize> {
        self.block_lens.clear();
        let mut written = 0;
        for block in data.chunks(BLOCK) {
            let room = &mut self.packed[written..][..ROOM];
            let mut repeat_none = 0;
            // SAFETY: each pointer comes with its slice's size, and the table has the 257 entries of
            // `HUF_CTABLE_SIZE_ST(255)`.
            let len = unsafe {
                HUF_compress4X_repeat(
                    room.as_mut_ptr(),
                    room.len(),
                    block.as_ptr(),
                    block.len(),
                    255,
                    TABLE_LOG,
                    self.workspace.as_mut_ptr(),
                    size_of_val(&self.workspace[..]),
                    self.encoder_table.as_mut_ptr(),
                    &mut repeat_none,
                    self.flags,
                )
            };
            // 0 and 1 mean "incompressible" and "constant"; errors are huge.
            ensure!((2..block.len()).contains(&len), "Huff0 did not code a block");
            self.block_lens.push(len);
            written += len;
        }
        Ok(written)
    }

    /// Decodes what [`encode`](Self::encode) wrote last.
    pub(crate) fn decode(&mut self, out: &mut [u8]) -> Result<()> {
        let mut rest = &self.packed[..];
        for (block, &len) in out.chunks_mut(BLOCK).zip(&self.block_lens) {
            let packed;
            (packed, rest) = rest.split_at(len);
            // SAFETY: each pointer comes with its slice's size, and the table has the size that its
            // first entry states.
            let decoded = unsafe {
                HUF_decompress4X_hufOnly_wksp(
                    self.decoder_table.as_mut_ptr(),
                    block.as_mut_ptr(),
                    block.len(),
                    packed.as_ptr(),
                    packed.len(),
                    self.workspace.as_mut_ptr(),
                    size_of_val(&self.workspace[..]),
                    self.flags,
                )
            };
            ensure!(decoded == block.len(), "Huff0 did not decode a block");
        }
        Ok(())
    }
}
