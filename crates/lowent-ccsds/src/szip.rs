//! SZIP: the layer that HDF5 and netCDF put around CCSDS 121.

mod planes;

use crate::{Ccsds, Flags};
use alloc::vec;
use alloc::vec::Vec;
use lowent_bits::{Error, Result};

/// The bits of the option mask that change the stream.
const BIG_ENDIAN_OPTION: u32 = 16;
const PREDICTION_OPTION: u32 = 32;
const MAX_SCANLINE: u32 = 4096;
/// Scanlines that must be filled up are decoded in about this many bytes, which stay in the cache.
const BATCH_LEN: usize = 32 << 10;
const NOT_WHOLE: Error =
    Error::invalid_input("the buffer's length is not a whole number of pixels");

/// SZIP as HDF5's filter 4 and netCDF use it, with the bytes of libaec's `libsz`.
///
/// Each scanline is filled up to whole blocks and coded as one interval. Pixels of 32 or 64 bits are
/// first split into planes of bytes.
///
/// HDF5 skips the filter for a chunk that it would enlarge, and sets the filter's bit in that chunk's
/// *filter mask*. Such a chunk is the pixels as they are, with no length before them, so do not decode it.
///
/// ```
/// use lowent_ccsds::Szip;
///
/// // The filter's values in the file: prediction, blocks of 8, 16 bits, scanlines of 100.
/// let szip = Szip::from_hdf5([169, 8, 16, 100])?;
/// let pixels: Vec<u8> = (0..1000u16).flat_map(|at| (at / 3).to_le_bytes()).collect();
/// let mut chunk = Vec::new();
/// szip.encode_hdf5(&pixels, &mut chunk)?;
/// assert!(chunk.len() < pixels.len() / 5);
///
/// let mut decoded = vec![0; pixels.len()]; // The chunk's shape and type give its size.
/// szip.decode_hdf5(&chunk, &mut decoded)?;
/// assert_eq!(decoded, pixels);
/// # Ok::<(), lowent_ccsds::Error>(())
/// ```
#[doc(alias("libsz", "szlib", "HDF5", "netCDF", "H5Z_FILTER_SZIP"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Szip {
    coder: Ccsds,
    /// 1 where pixels are not split.
    planes: usize,
    /// The bytes of a scanline, and of one that is filled up.
    line_len: usize,
    filled_len: usize,
}

impl Szip {
    /// The coder for the fields of `SZ_com_t`, in their order there. Of `options_mask`, only 16 for
    /// big-endian pixels and 32 for prediction matter.
    ///
    /// ```
    /// let (options_mask, bits_per_pixel, pixels_per_block, pixels_per_scanline) = (32, 8, 16, 640);
    /// lowent_ccsds::Szip::new(options_mask, bits_per_pixel, pixels_per_block, pixels_per_scanline)?;
    /// # Ok::<(), lowent_ccsds::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless a pixel has 1 to 32 or 64 bits, a block an even number up to 256 of them, and a scanline 1 to 4096.
    pub fn new(
        options_mask: u32,
        bits_per_pixel: u32,
        pixels_per_block: u32,
        pixels_per_scanline: u32,
    ) -> Result<Self> {
        let (bits, planes) = match bits_per_pixel {
            1..32 => (bits_per_pixel, 1),
            32 | 64 => (8, bits_per_pixel as usize / 8),
            _ => {
                return Err(Error::invalid_parameter("a pixel must have from 1 to 32 bits, or 64"));
            }
        };
        if !(1..=MAX_SCANLINE).contains(&pixels_per_scanline) {
            return Err(Error::invalid_parameter("a scanline must have from 1 to 4096 pixels"));
        }
        let flag_for = |option, flag| if options_mask & option == 0 { Flags::NONE } else { flag };
        let flags = Flags::ANY_EVEN_BLOCK
            | flag_for(BIG_ENDIAN_OPTION, Flags::BIG_ENDIAN)
            | flag_for(PREDICTION_OPTION, Flags::PREPROCESS);
        let interval = pixels_per_scanline.div_ceil(pixels_per_block.max(1));
        let coder = Ccsds::new(bits, pixels_per_block, interval, flags)?;
        let bytes_of = |pixels: u32| pixels as usize * coder.bytes_per_sample();
        Ok(Self {
            coder,
            planes,
            line_len: bytes_of(pixels_per_scanline),
            filled_len: bytes_of(interval * pixels_per_block),
        })
    }

    /// The coder for the four values of HDF5's filter, which have the block before the bits.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn from_hdf5([options_mask, block, bits, scanline]: [u32; 4]) -> Result<Self> {
        Self::new(options_mask, bits, block, scanline)
    }

    /// Appends the stream of `pixels`, as `SZ_BufftoBuffCompress` does. A pixel takes 1, 2, 4 or 8 bytes.
    ///
    /// # Errors
    /// If the buffer ends inside a pixel, or a pixel is wider than its bit count. `out` is then left as it was.
    pub fn encode(&self, pixels: &[u8], out: &mut Vec<u8>) -> Result<()> {
        self.check_whole(pixels)?;
        let (size, mut planes) = (self.coder.bytes_per_sample(), Vec::new());
        if self.planes > 1 {
            planes = planes::split(self.planes, pixels);
        }
        let lines = if self.planes > 1 { &planes } else { pixels };
        if self.line_len == self.filled_len && lines.len().is_multiple_of(self.line_len) {
            return self.coder.encode_bytes(lines, out);
        }
        let lines = lines.chunks(self.line_len);
        let mut filled = Vec::with_capacity(lines.len() * self.filled_len);
        for line in lines {
            let is_predicted = self.coder.flags().contains(Flags::PREPROCESS);
            let filler = if is_predicted { &line[line.len() - size..] } else { &[0] };
            filled.extend_from_slice(line);
            filled.extend(filler.iter().cycle().take(self.filled_len - line.len()));
        }
        // An error's offset must not count the filling.
        let (line, filled_line) = ((self.line_len / size) as u64, (self.filled_len / size) as u64);
        self.coder.encode_bytes(&filled, out).map_err(|error| match error.offset() {
            Some(at) => error.at(at / filled_line * line + at % filled_line),
            None => error,
        })
    }

    /// Fills `pixels` from `stream`, as `SZ_BufftoBuffDecompress` does. The length must be the one
    /// that was encoded.
    ///
    /// # Errors
    /// If the stream ends early or is corrupt, or the buffer ends inside a pixel.
    pub fn decode(&self, stream: &[u8], pixels: &mut [u8]) -> Result<()> {
        self.check_whole(pixels)?;
        let is_full = self.decode_up_to(stream, pixels)? == pixels.len();
        if is_full { Ok(()) } else { Err(Error::truncated("the stream ends before its pixels do")) }
    }

    /// As [`decode`](Self::decode), but as in libsz a short stream is no error. Returns the bytes written.
    ///
    /// Pixels of 32 or 64 bits are right only if that is the length that was encoded.
    ///
    /// # Errors
    /// If the stream is corrupt.
    #[doc(hidden)]
    pub fn decode_up_to(&self, stream: &[u8], pixels: &mut [u8]) -> Result<usize> {
        if self.planes == 1 {
            return self.decode_lines(stream, pixels);
        }
        let mut planes = vec![0; pixels.len()];
        let len = self.decode_lines(stream, &mut planes)?;
        let len = len - len % self.planes;
        planes::join(self.planes, &planes[..len], &mut pixels[..len]);
        Ok(len)
    }

    fn decode_lines(&self, mut stream: &[u8], lines: &mut [u8]) -> Result<usize> {
        let mut decoder = self.coder.decoder();
        let mut fill = |mut room: &mut [u8]| {
            let len = room.len();
            decoder.decode(&mut stream, &mut room).map(|()| len - room.len())
        };
        if self.line_len == self.filled_len {
            return fill(lines);
        }
        // Several lines at a time, since each call of the decoder starts with one slow block.
        let at_once = BATCH_LEN.div_ceil(self.filled_len).min(lines.len() / self.line_len + 1);
        let (mut filled, mut written) = (vec![0; at_once * self.filled_len], 0);
        let whole_len = lines.len() - lines.len() % self.coder.bytes_per_sample();
        for batch in lines[..whole_len].chunks_mut(at_once * self.line_len) {
            let wanted =
                batch.len() / self.line_len * self.filled_len + batch.len() % self.line_len;
            let len = fill(&mut filled[..wanted])?;
            for (line, filled) in
                batch.chunks_mut(self.line_len).zip(filled[..len].chunks(self.filled_len))
            {
                let len = line.len().min(filled.len());
                line[..len].copy_from_slice(&filled[..len]);
                written += len;
            }
        }
        Ok(written)
    }

    /// Appends a chunk of an HDF5 file: the length of `pixels` in four little-endian bytes, and their stream.
    ///
    /// # Errors
    /// As [`encode`](Self::encode), or if the length does not fit those bytes.
    pub fn encode_hdf5(&self, pixels: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let len = u32::try_from(pixels.len())
            .or(Err(Error::invalid_input("a chunk must be under 4 GiB")))?;
        let start = out.len();
        out.extend(len.to_le_bytes());
        self.encode(pixels, out).inspect_err(|_| out.truncate(start))
    }

    /// The length in bytes that a chunk of an HDF5 file claims for its pixels.
    ///
    /// # Errors
    /// If the chunk is too short to have one.
    pub fn hdf5_len(chunk: &[u8]) -> Result<u32> {
        let len =
            chunk.first_chunk().ok_or(Error::truncated("the chunk ends inside its length"))?;
        Ok(u32::from_le_bytes(*len))
    }

    /// Fills `pixels` from a chunk of an HDF5 file.
    ///
    /// # Errors
    /// As [`decode`](Self::decode), or if the chunk claims another length.
    pub fn decode_hdf5(&self, chunk: &[u8], pixels: &mut [u8]) -> Result<()> {
        if u64::from(Self::hdf5_len(chunk)?) != pixels.len() as u64 {
            return Err(Error::corrupt("the chunk claims another length than the buffer has"));
        }
        self.decode(&chunk[size_of::<u32>()..], pixels)
    }

    fn check_whole(&self, pixels: &[u8]) -> Result<()> {
        let is_whole = pixels.len().is_multiple_of(self.planes * self.coder.bytes_per_sample());
        if is_whole { Ok(()) } else { Err(NOT_WHOLE) }
    }
}
