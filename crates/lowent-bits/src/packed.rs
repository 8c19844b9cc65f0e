//! Any `BitSlice` as plain bytes, which is what the kernels take.

use crate::{BitWriter, Lsb0, Msb0};
use alloc::borrow::Cow;
use alloc::vec::Vec;
use bitvec::domain::Domain;
use bitvec::mem::bits_of;
use bitvec::order::BitOrder;
use bitvec::slice::BitSlice;
use bitvec::store::BitStore;
use bitvec::vec::BitVec;
use core::any::{Any, TypeId};
use lowent_kernels::count_bits;

/// A bit sequence in index order, packed as `Msb0` bytes with the last one filled with zeros.
#[derive(Clone, Debug)]
pub struct PackedBits<'a> {
    /// The packed bits.
    pub bytes: Cow<'a, [u8]>,
    /// How many there are.
    pub len: usize,
}

impl<'a> PackedBits<'a> {
    /// `bits` a piece at a time, for a caller that must not hold a copy of them all.
    pub fn pieces<T: BitStore, O: BitOrder>(
        bits: &'a BitSlice<T, O>,
    ) -> impl Iterator<Item = Self> {
        /// Whole words of any store, and few enough for the second-level cache.
        const PIECE_BITS: usize = 1 << 20;
        bits.chunks(PIECE_BITS).map(Self::new)
    }

    /// Borrows whole `Msb0` bytes, and converts anything else a word at a time.
    pub fn new<T: BitStore, O: BitOrder>(bits: &'a BitSlice<T, O>) -> Self {
        let len = bits.len();
        let mut writer = BitWriter::<Msb0>::new();
        match bits.domain() {
            Domain::Region { head: None, body, tail: None }
                if is::<O, Msb0>()
                    && let Some(bytes) = as_bytes(body) =>
            {
                return Self { bytes: Cow::Borrowed(bytes), len };
            }
            Domain::Region { head, body, .. } if is::<O, Msb0>() || is::<O, Lsb0>() => {
                let head_len =
                    head.map_or(0, |head| widen::<T>(head.mask().into_inner()).count_ones());
                let (head, rest) = bits.split_at(head_len as usize);
                write_each(&mut writer, head);
                write_words::<_, O>(&mut writer, body);
                write_each(&mut writer, &rest[body.len() * bits_of::<T::Mem>()..]);
            }
            // Less than one word, or an order of the caller's own.
            _ => write_each(&mut writer, bits),
        }
        Self { bytes: Cow::Owned(writer.finish()), len }
    }
}

/// How many of `bits` are set. Unlike `BitSlice::count_ones`, it counts in vectors.
pub fn ones_in<T: BitStore, O: BitOrder>(bits: &BitSlice<T, O>) -> u64 {
    PackedBits::pieces(bits).map(|piece| count_bits(&piece.bytes).ones).sum()
}

/// The first `len` bits of `bytes`.
pub fn bitvec_from_bytes(bytes: Vec<u8>, len: usize) -> BitVec<u8, Msb0> {
    let mut bits = BitVec::from_vec(bytes);
    bits.truncate(len);
    bits
}

fn is<A: 'static, B: 'static>() -> bool {
    TypeId::of::<A>() == TypeId::of::<B>()
}

/// `words` itself if `T` is `u8`. A slice cannot be downcast, but a function on slices can.
fn as_bytes<T: 'static>(words: &[T]) -> Option<&[u8]> {
    let identity: fn(&[u8]) -> &[u8] = |bytes| bytes;
    (&identity as &dyn Any).downcast_ref::<fn(&[T]) -> &[u8]>().map(|cast| cast(words))
}

fn widen<T: BitStore>(word: T::Mem) -> u64 {
    word.try_into().unwrap_or_default()
}

fn write_each<T: BitStore, O: BitOrder>(writer: &mut BitWriter, bits: &BitSlice<T, O>) {
    bits.iter().by_vals().for_each(|bit| writer.write_bit(bit));
}

/// Writes the bits of `words` in index order.
///
/// A word of an `Lsb0` store is first reversed, which puts its first bit highest. Narrow words are
/// then joined into 64 bits, so that the sink is called once for all of them.
fn write_words<T: BitStore, O: BitOrder>(writer: &mut BitWriter, words: &[T]) {
    /// Room is zeroed for so many words at a time, and is still in cache when they are written.
    const CHUNK: usize = 4096;
    let width = bits_of::<T::Mem>() as u32;
    let field = |word: &T| {
        let word = widen::<T>(word.load_value());
        if is::<O, Lsb0>() { word.reverse_bits() >> (64 - width) } else { word }
    };
    lowent_kernels::dispatch!(_ => for chunk in words.chunks(CHUNK) {
        writer.with_sink(chunk.len() * width as usize, #[inline(always)] |sink| {
            for group in chunk.chunks(64 / width as usize) {
                let joined = group.iter().fold(0u64, |bits, word| bits.unbounded_shl(width) | field(word));
                sink.put_wide(joined, group.len() as u32 * width);
            }
        });
    });
}
