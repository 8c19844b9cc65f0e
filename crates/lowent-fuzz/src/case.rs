//! What the targets for raw codecs share: the layout of an input, and the round trip.

use lowent_bits::bitvec::{slice::BitSlice, vec::BitVec, view::BitView};
use lowent_bits::{Msb0, Result};
use lowent_testkit::{Source, on_every_isa};

pub(crate) type Bits = BitVec<u8, Msb0>;

const HEAD_LEN: usize = 16;
const SEEDS_FOR_EACH_PICK: usize = 6;

/// A decoder and its parameters, from the head of an input. The rest is the stream.
pub(crate) struct Case<'a> {
    pub(crate) pick: u8,
    /// Small parameters.
    pub(crate) knobs: [u8; 5],
    /// The elements to decode.
    pub(crate) count: usize,
    /// A parameter of any magnitude.
    pub(crate) word: u64,
    job: Job<'a>,
}

enum Job<'a> {
    Check(&'a [u8]),
    /// Append a valid stream.
    Seed(&'a mut Source, &'a mut Vec<u8>),
}

/// Gives `None` if the parameters or the stream are refused.
type Run = fn(Case) -> Option<()>;

impl<'a> Case<'a> {
    fn new(head: [u8; HEAD_LEN], picks: u8, job: Job<'a>) -> Self {
        let [pick, a, b, c, d, e, low, high, word @ ..] = head;
        let count = u16::from_le_bytes([low, high]).into();
        let word = u64::from_le_bytes(word) >> (e % 64);
        Self { pick: pick % picks, knobs: [a, b, c, d, e], count, word, job }
    }

    /// Checks that every instruction set decodes the stream alike, and that what it holds comes
    /// back from its own encoding. For a seed, encodes `sample` instead.
    pub(crate) fn round_trip<T: PartialEq>(
        self,
        sample: impl FnOnce(&mut Source) -> T,
        encode: impl Fn(&T, &mut Vec<u8>),
        decode: impl Fn(&[u8]) -> Result<(T, usize)>,
    ) -> Option<()> {
        match self.job {
            Job::Seed(source, out) => encode(&sample(source), out),
            Job::Check(stream) => {
                let (value, read) = on_every_isa(|| decode(stream)).ok()?;
                assert!(read <= stream.len(), "read past the end");
                let again = on_every_isa(|| {
                    let mut again = Vec::new();
                    encode(&value, &mut again);
                    again
                });
                assert!(decode(&again) == Ok((value, again.len())), "no round trip");
            }
        }
        Some(())
    }
}

pub(crate) fn check(data: &[u8], picks: u8, run: Run) -> Option<()> {
    let (&head, stream) = data.split_first_chunk()?;
    run(Case::new(head, picks, Job::Check(stream)))
}

/// For each pick, random heads until enough of them have legal parameters.
pub(crate) fn seeds(picks: u8, run: Run) -> Vec<Vec<u8>> {
    let (mut source, mut seeds) = (Source::new(picks.into()), Vec::new());
    for pick in 0..picks {
        let attempts = (0..1000).filter_map(|_| {
            let mut head: [u8; HEAD_LEN] = std::array::from_fn(|_| source.word() as u8);
            head[0] = pick;
            head[6..8].copy_from_slice(&(1 + source.below(600) as u16).to_le_bytes());
            let mut seed = head.to_vec();
            run(Case::new(head, picks, Job::Seed(&mut source, &mut seed))).map(|()| seed)
        });
        seeds.extend(attempts.take(SEEDS_FOR_EACH_PICK));
    }
    assert_eq!(seeds.len(), usize::from(picks) * SEEDS_FOR_EACH_PICK, "a pick lacks seeds");
    seeds
}

/// The `count` elements that `decode` fills in, and the bytes that it read.
pub(crate) fn filled<T: Clone + Default>(
    count: usize,
    decode: impl FnOnce(&mut [T]) -> Result<usize>,
) -> Result<(Vec<T>, usize)> {
    let mut values = vec![T::default(); count];
    decode(&mut values).map(|read| (values, read))
}

/// Samples of `count` bits, of a few densities.
pub(crate) fn sparse_bits(count: usize) -> impl FnOnce(&mut Source) -> Bits {
    move |source| {
        let density = [0.005, 0.05, 0.3][source.below(3) as usize];
        source.bitmap(density, count)
    }
}

/// Appends a form that ends at any bit: a byte with the number of padding bits, and the bits.
pub(crate) fn put_bits(mut bits: Bits, out: &mut Vec<u8>) {
    out.push((bits.len().next_multiple_of(8) - bits.len()) as u8);
    bits.set_uninitialized(false);
    out.extend(bits.into_vec());
}

/// Undoes [`put_bits`].
pub(crate) fn take_bits(bytes: &[u8]) -> &BitSlice<u8, Msb0> {
    let (padding, rest) = bytes.split_first().unwrap_or((&0, &[]));
    &rest.view_bits()[..(8 * rest.len()).saturating_sub(usize::from(padding % 8))]
}
