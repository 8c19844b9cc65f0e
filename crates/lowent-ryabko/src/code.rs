//! The two-stage code for known statistics.

use crate::probabilities::{CACHE_LEN, Probabilities};
use crate::stage_two::{BlockEncoder, decode_blocks};
use crate::{Msb0, Parameters, Result, Step, Trace, zero_bits};
use alloc::vec::Vec;
use core::mem::take;
use lowent_arith::Decoder;
use lowent_bits::bitvec::order::BitOrder;
use lowent_bits::bitvec::slice::BitSlice;
use lowent_bits::bitvec::store::BitStore;
use lowent_bits::bitvec::vec::BitVec;
use lowent_bits::internal::PackedBits;
use lowent_kernels::Mark;

/// The Ryabko-Sharova code for a source whose ones are rare and have a known probability.
///
/// ```
/// use lowent_ryabko::{Ryabko, bitvec::prelude::*};
///
/// let bits: BitVec = (0..10_000).map(|at| at % 100 == 0).collect();
/// let (code, mut bytes) = (Ryabko::new(0.01, 1e-4)?, Vec::new());
/// code.encode(&bits, &mut bytes);
/// assert!(bytes.len() <= 102); // The entropy is 101 bytes.
/// assert_eq!(code.decode(&bytes, bits.len())?.0, bits);
/// # Ok::<(), lowent_ryabko::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ryabko {
    model: Probabilities,
}

impl Ryabko {
    /// The code for ones of probability `p`, within `r` bits a symbol of the entropy.
    ///
    /// # Errors
    /// As [`Parameters::new`].
    pub fn new(p: f64, r: f64) -> Result<Self> {
        Parameters::new(p, r).map(Self::from_parameters)
    }

    /// The code that `parameters` describe.
    pub fn from_parameters(parameters: Parameters) -> Self {
        Self { model: Probabilities::new(parameters, CACHE_LEN) }
    }

    /// What a decoder needs to build this code again.
    pub fn parameters(&self) -> Parameters {
        self.model.parameters
    }

    /// Appends the stream for `bits`. It holds neither their number nor the parameters.
    pub fn encode<T: BitStore, O: BitOrder>(&self, bits: &BitSlice<T, O>, out: &mut Vec<u8>) {
        let mut encoder = Encoder { model: &self.model, blocks: BlockEncoder::new(take(out), ()) };
        encoder.push(bits);
        *out = encoder.finish();
    }

    /// The number of bytes that [`encode`](Self::encode) appends. It takes as long to find.
    pub fn encoded_len<T: BitStore, O: BitOrder>(&self, bits: &BitSlice<T, O>) -> usize {
        let mut bytes = Vec::new();
        self.encode(bits, &mut bytes);
        bytes.len()
    }

    /// An encoder that takes its input in pieces.
    pub fn encoder(&self) -> Encoder<'_> {
        Encoder { model: &self.model, blocks: BlockEncoder::default() }
    }

    /// Decodes `len` bits from the stream at the start of `bytes`, and returns the bytes read too.
    ///
    /// # Errors
    /// If the stream is cut short or is not the code of any `len` bits, or they cannot be allocated.
    pub fn decode(&self, bytes: &[u8], len: usize) -> Result<(BitVec<u8, Msb0>, usize)> {
        let mut bits = zero_bits(len)?;
        let mut decoder = Decoder::new(bytes);
        decode_blocks(&mut decoder, &self.model, 0..len, u64::MAX, bits.as_raw_mut_slice())?;
        Ok((bits, decoder.finish()?))
    }

    /// Runs the encoder on `bits`, and shows `observe` each of its steps.
    pub fn trace<T: BitStore, O: BitOrder>(
        &self,
        bits: &BitSlice<T, O>,
        mut observe: impl FnMut(Step),
    ) -> Trace {
        let mut steps = 0;
        let observer: &mut dyn FnMut(Step) = &mut |step| {
            steps += 1;
            observe(step);
        };
        let arith = PackedBits::pieces(bits)
            .fold(BlockEncoder::new(Vec::new(), observer), |blocks, piece| {
                blocks.push(&self.model, &piece.bytes, piece.len, Mark::Ones)
            })
            .close(&self.model);
        Trace { steps, code_bits: arith.code_bits(), encoded_len: arith.finish().len() }
    }
}

/// Codes a message that comes in pieces. The stream does not depend on where they are cut.
///
/// ```
/// use lowent_ryabko::{Ryabko, bitvec::prelude::*};
///
/// let code = Ryabko::new(0.01, 1e-4)?;
/// let mut encoder = code.encoder();
/// encoder.push(bits![0; 95]);
/// encoder.push(bits![0, 1, 0]);
/// let (bits, _) = code.decode(&encoder.finish(), 98)?;
/// assert!(bits.iter_ones().eq([96]));
/// # Ok::<(), lowent_ryabko::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "the bits are lost unless `finish` is called"]
pub struct Encoder<'a> {
    model: &'a Probabilities,
    blocks: BlockEncoder,
}

impl Encoder<'_> {
    /// Codes the next piece.
    pub fn push<T: BitStore, O: BitOrder>(&mut self, bits: &BitSlice<T, O>) {
        PackedBits::pieces(bits).for_each(|piece| self.push_packed(&piece));
    }

    /// Not generic, so that the loop is compiled here and not in every caller.
    fn push_packed(&mut self, bits: &PackedBits) {
        self.blocks = take(&mut self.blocks).push(self.model, &bits.bytes, bits.len, Mark::Ones);
    }

    /// The stream.
    #[must_use]
    pub fn finish(self) -> Vec<u8> {
        self.blocks.close(self.model).finish()
    }
}
