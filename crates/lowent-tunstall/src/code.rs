//! The public code: a dictionary with its encoder's and decoder's tables.

use crate::decode::{BitRows, ByteRows};
use crate::encode::{Encoder, Input};
use crate::growth::{Growth, Model};
use crate::histogram::histogram;
use crate::plan::Plan;
use crate::shape::{Halting, MAX_WIDTH, Shape};
use crate::tree::{Edge, Tree};
use alloc::vec::Vec;
use core::fmt;
use lowent_bits::bitvec::order::BitOrder;
use lowent_bits::bitvec::slice::BitSlice;
use lowent_bits::bitvec::store::BitStore;
use lowent_bits::bitvec::vec::BitVec;
use lowent_bits::internal::{PackedBits, bitvec_from_bytes, ones_in, zeroed_bits};
use lowent_bits::{BitReader, Error, Lsb0, Msb0, Result};
use lowent_kernels::Cursor;

const NOT_BINARY: Error = Error::invalid_parameter("bits need a dictionary of the symbols 0 and 1");

/// A Tunstall code: a dictionary of words over m symbols, each with a codeword of n bits.
///
/// Words are numbered in lexicographic order. Two codes are equal if they are stored alike.
///
/// ```
/// let (data, mut bytes) = (b"aaaaaaabaaaaaaac".repeat(100), Vec::new());
/// let code = lowent_tunstall::Tunstall::fit(&data);
/// code.encode(&data, &mut bytes)?;
/// assert!(bytes.len() < data.len() / 6);
///
/// let mut decoded = vec![0; data.len()]; // The bytes hold neither this length nor the code.
/// code.decode(&bytes, &mut decoded)?;
/// assert_eq!(decoded, data);
/// # Ok::<(), lowent_tunstall::Error>(())
/// ```
#[doc(alias = "variable_to_fixed")]
#[derive(Clone)]
pub struct Tunstall {
    pub(crate) tree: Tree,
    encoder: Encoder,
    byte_rows: ByteRows,
    bit_rows: Option<BitRows>,
}

impl Tunstall {
    /// The code with codewords of `codeword_bits` bits for the source in which byte i has a
    /// probability in proportion to `weights[i]`. A byte of weight 0 is no symbol of the code.
    ///
    /// Probabilities are compared as sums of integer logarithms with 24 fractional bits. Of leaves
    /// that tie, the lexicographically first is expanded first. Time and memory are linear in the
    /// number of codewords.
    ///
    /// # Errors
    /// If there are more than 256 weights or fewer than two positive ones, if `codeword_bits` is
    /// not 1 to 16, or if the symbols (and under [`Halting::Spare`] one more) outnumber the codewords.
    pub fn new(weights: &[u64], codeword_bits: u32, halting: Halting) -> Result<Self> {
        if weights.len() > 256 {
            return Err(Error::invalid_parameter("a dictionary has at most 256 symbols"));
        }
        if !(1..=MAX_WIDTH).contains(&codeword_bits) {
            return Err(Error::invalid_parameter("a codeword has 1 to 16 bits"));
        }
        let model = Model::new(weights)
            .ok_or(Error::invalid_parameter("a dictionary needs two symbols of positive weight"))?;
        let (shape, _) = Growth::new(&model, u16::MAX)
            .grow(codeword_bits, halting)
            .ok_or(Error::invalid_parameter("there are too few codewords for the symbols"))?;
        Self::from_shape(shape)
    }

    /// A code for the bytes that occur in `data`, under [`Halting::Spare`].
    ///
    /// The width weighs size against set-up time and cache misses, and the rare words that would
    /// not fit a row of the decoder's table are cut short. Data of fewer than two values gets the
    /// lowest other values as symbols too. The code refuses any other byte, so the crate's
    /// [guide](crate#one-code-for-many-messages) shows how to build one for data yet to come.
    pub fn fit(data: &[u8]) -> Self {
        Self::fit_counts(histogram(data), Plan::for_bytes)
    }

    /// A code of the symbols 0 and 1 for `bits`, chosen as by [`fit`](Self::fit).
    pub fn fit_bits<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>) -> Self {
        let ones = ones_in(bits);
        Self::fit_counts([bits.len() as u64 - ones, ones], Plan::for_bits)
    }

    fn fit_counts<const N: usize>(
        mut counts: [u64; N],
        plan: fn(&[u64; N]) -> Option<Plan>,
    ) -> Self {
        let missing = 2usize.saturating_sub(counts.iter().filter(|&&count| count > 0).count());
        counts.iter_mut().filter(|count| **count == 0).take(missing).for_each(|count| *count = 1);
        let plan = plan(&counts).expect("two symbols occur");
        Self::from_shape(plan.shape).expect("a planned dictionary is valid")
    }

    fn from_shape(shape: Shape) -> Result<Self> {
        let tree = Tree::new(shape)?;
        Ok(Self {
            encoder: Encoder::new(&tree, usize::MAX),
            byte_rows: ByteRows::new(&tree),
            bit_rows: tree.shape.is_binary().then(|| BitRows::new(&tree)),
            tree,
        })
    }

    /// Appends the stored form of the dictionary: at most six bytes a symbol, and a few more.
    pub fn write_dictionary(&self, out: &mut Vec<u8>) {
        self.tree.shape.write(out);
    }

    /// The code whose stored dictionary `bytes` starts with, and the number of bytes read.
    ///
    /// # Errors
    /// If the bytes end early or break the format.
    pub fn read_dictionary(bytes: &[u8]) -> Result<(Self, usize)> {
        let mut cursor = Cursor::new(bytes);
        let code = Self::from_shape(Shape::read(&mut cursor)?)?;
        Ok((code, bytes.len() - cursor.rest().len()))
    }

    /// The length n of every codeword.
    pub fn codeword_bits(&self) -> u32 {
        self.tree.shape.width
    }

    /// The rule that ended the dictionary's growth.
    pub fn halting(&self) -> Halting {
        self.tree.shape.halting
    }

    /// The m symbols, in increasing order.
    pub fn symbols(&self) -> &[u8] {
        &self.tree.shape.symbols
    }

    /// The words in the order of their codewords, from 0. Each is spelt only when it is reached.
    pub fn words(&self) -> impl ExactSizeIterator<Item = Vec<u8>> {
        self.tree.words.iter().map(|&word| self.spelt(word))
    }

    /// The k − 1 strings that can be left over at the end of an input, in the order of their tail
    /// codes: the inner nodes of the tree without its root.
    pub fn tails(&self) -> impl ExactSizeIterator<Item = Vec<u8>> {
        self.tree.inner[1..].iter().map(|node| self.spelt(node.edge))
    }

    fn spelt(&self, string: Edge) -> Vec<u8> {
        let mut symbols = Vec::new();
        self.tree.append(string, &mut symbols);
        symbols
    }

    /// The codewords and tail codes that [`encode`](Self::encode) writes for `input`, as numbers.
    ///
    /// # Errors
    /// If a byte is not a symbol. The error has its offset.
    pub fn codewords(&self, input: &[u8]) -> Result<Vec<u16>> {
        self.encoder.parse(&self.tree, Input::Bytes(input), |_| {})
    }

    /// Appends the codewords of `input`, and zeros up to a whole byte. Neither the dictionary nor
    /// the length of `input` is stored.
    ///
    /// # Errors
    /// If a byte is not a symbol. The error has its offset, and nothing is appended.
    pub fn encode(&self, input: &[u8], out: &mut Vec<u8>) -> Result<()> {
        self.encoder.encode(&self.tree, Input::Bytes(input), out)
    }

    /// The exact number of bits that [`encode`](Self::encode) writes before its padding. This
    /// parses the input.
    ///
    /// # Errors
    /// As `encode`.
    pub fn encoded_bits(&self, input: &[u8]) -> Result<u64> {
        self.measure(Input::Bytes(input))
    }

    /// The exact number of bytes that [`encode`](Self::encode) appends.
    ///
    /// # Errors
    /// As `encode`.
    pub fn encoded_len(&self, input: &[u8]) -> Result<usize> {
        self.measure(Input::Bytes(input)).map(whole_bytes)
    }

    fn measure(&self, input: Input) -> Result<u64> {
        let mut count = 0;
        let rest = self.encoder.parse(&self.tree, input, |found| count += found.drain(..).len())?;
        Ok((count + rest.len()) as u64 * u64::from(self.codeword_bits()))
    }

    /// Fills `out` with symbols, and returns the number of bytes read. It is strict: for a stream that
    /// may be damaged there is [`decode_damaged`](Self::decode_damaged).
    ///
    /// # Errors
    /// If the bytes end early, a codeword or tail code is unused, a word overshoots `out`, or the
    /// padding is not zero. An offset counts codewords. `out` may then hold anything.
    pub fn decode(&self, bytes: &[u8], out: &mut [u8]) -> Result<usize> {
        self.byte_rows.decode(&self.tree, bytes, out)
    }

    /// Appends the symbols of a stream that may be damaged, word by word, and returns how many
    /// codewords stood for nothing and were left out. [`decode`](Self::decode) would refuse most such streams.
    ///
    /// A flipped bit changes one word, perhaps in length, so what follows is intact but may have moved.
    /// An undamaged stream gives exactly its symbols.
    ///
    /// `len` is the length that was encoded. Only by it can the last word be told from padding, so
    /// where damage has changed the length, the end may gain words or lose up to one. Decoding stops
    /// at about 2 × `len` symbols.
    pub fn decode_damaged(&self, bytes: &[u8], len: usize, out: &mut Vec<u8>) -> usize {
        let (mut reader, start, mut unused) = (BitReader::<Lsb0>::new(bytes), out.len(), 0);
        while reader.remaining() >= self.codeword_bits().into() && (out.len() - start) / 2 <= len {
            let (before, left) = (out.len() - start, reader.remaining());
            let may_be_padding = left < 8 && reader.peek(left as u32) == Ok(0);
            unused += usize::from(self.read_word(&mut reader, out).is_err());
            // A word that may be padding is kept unless the length is just right. The last may be cut.
            let after = out.len() - start;
            let is_cut = self.halting() == Halting::Full && (before..after).contains(&len);
            if is_cut && reader.remaining() < 8 && reader.peek(reader.remaining() as u32) == Ok(0) {
                out.truncate(start + len);
                break;
            }
            if may_be_padding && before == len {
                out.truncate(start + before);
                break;
            }
        }
        unused
    }

    /// Reads one word or tail, appends it to `out`, and returns its length.
    ///
    /// Every codeword has the same width, so damage does not spread: a flipped bit changes one word,
    /// perhaps in length, and no other. Only a flip to or from the spare codeword touches two. Under
    /// [`Halting::Full`] the last word comes whole, and the caller cuts it.
    ///
    /// # Errors
    /// If the bits end early, or the codeword or tail code is unused. The reader has then passed
    /// it, and can go on with the next.
    pub fn read_word(&self, reader: &mut BitReader<'_, Lsb0>, out: &mut Vec<u8>) -> Result<usize> {
        let mut next = || Ok(reader.read_bits(self.codeword_bits())? as u16);
        let string = self.tree.resolve(next()?, next)?;
        self.tree.append(string, out);
        Ok(self.tree.len_of(string))
    }

    /// As [`encode`](Self::encode), with each bit a symbol.
    ///
    /// # Errors
    /// If the symbols of the code are not 0 and 1.
    pub fn encode_bits<T: BitStore, O: BitOrder>(
        &self,
        bits: &BitSlice<T, O>,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        self.encode_packed(&PackedBits::new(bits), out)
    }

    fn encode_packed(&self, bits: &PackedBits, out: &mut Vec<u8>) -> Result<()> {
        self.encoder.encode(&self.tree, self.bit_input(bits)?, out)
    }

    /// The exact number of bytes that [`encode_bits`](Self::encode_bits) appends.
    ///
    /// # Errors
    /// As `encode_bits`.
    pub fn encoded_len_of_bits<T: BitStore, O: BitOrder>(
        &self,
        bits: &BitSlice<T, O>,
    ) -> Result<usize> {
        self.measure(self.bit_input(&PackedBits::new(bits))?).map(whole_bytes)
    }

    fn bit_input<'a>(&self, bits: &'a PackedBits) -> Result<Input<'a>> {
        self.bit_rows.as_ref().map(|_| Input::Bits(&bits.bytes, bits.len)).ok_or(NOT_BINARY)
    }

    /// Decodes `len` bits, and returns them with the number of bytes read.
    ///
    /// # Errors
    /// As [`decode`](Self::decode), or if the symbols of the code are not 0 and 1, or the bits
    /// cannot be allocated. A `len` that `bytes` could not reach is refused before any allocation.
    pub fn decode_bits(&self, bytes: &[u8], len: usize) -> Result<(BitVec<u8, Msb0>, usize)> {
        let rows = self.bit_rows.as_ref().ok_or(NOT_BINARY)?;
        let codewords = bytes.len() as u64 * 8 / u64::from(self.codeword_bits());
        if len as u64 > codewords.saturating_mul(self.tree.longest.into()) {
            return Err(Error::truncated("the codewords are too few for the length"));
        }
        let mut out = zeroed_bits(len)?;
        let read = rows.decode(&self.tree, bytes, len, &mut out)?;
        Ok((bitvec_from_bytes(out, len), read))
    }
}

/// The bytes that hold `bits`. With 32-bit addresses they can be more than a `usize` counts.
fn whole_bytes(bits: u64) -> usize {
    usize::try_from(bits.div_ceil(8)).unwrap_or(usize::MAX)
}

impl PartialEq for Tunstall {
    fn eq(&self, other: &Self) -> bool {
        self.tree.shape == other.tree.shape
    }
}

impl Eq for Tunstall {}

impl fmt::Debug for Tunstall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tunstall")
            .field("symbols", &self.symbols())
            .field("codeword_bits", &self.codeword_bits())
            .field("halting", &self.halting())
            .field("words", &self.tree.words.len())
            .finish_non_exhaustive()
    }
}
