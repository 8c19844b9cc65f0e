//! Finds the view that suits some bytes, by compressing samples of them.

use crate::{ByteOrder, ElementType, IntType, Options, Profile, Result, View};
use lowent_frame::internal::{Recognised, recognise};
use std::borrow::Cow;

/// A sample is this many stripes, spread over the data.
const STRIPES: usize = 8;
const STRIPE_LEN: usize = 32 << 10;
/// The bytes of the widest number.
const WIDEST: usize = 8;

/// The best profile, which is slow, tries the views that the fast one puts within this times the
/// smallest. On regular data its models gain that much more in one view than in another.
const CONTENDS_WITHIN: usize = 4;

/// A view displaces a likelier one if the best profile saves one part in so many with it.
const CLEAR_SAVING: usize = 20;
/// So small a saving may be chance, and counts only if both profiles make it.
const SLIGHT_SAVING: usize = 100;

/// Each unsigned type with its signed twin, which codes to the same size.
const INT_TYPES: [(IntType, IntType); 4] = [
    (IntType::U8, IntType::I8),
    (IntType::U16, IntType::I16),
    (IntType::U32, IntType::I32),
    (IntType::U64, IntType::I64),
];

/// A sample's size in one view, under each profile.
#[derive(Clone, Copy)]
struct Sizes {
    fast: usize,
    best: usize,
}

impl Sizes {
    fn beat(self, other: Self) -> bool {
        let saves = |size: usize, other: usize, one_in: usize| size < other - other / one_in;
        saves(self.best, other.best, CLEAR_SAVING)
            || saves(self.best, other.best, SLIGHT_SAVING)
                && saves(self.fast, other.fast, SLIGHT_SAVING)
    }
}

/// The view that codes smallest, with near ties going to the likelier one. Numbers are taken to end
/// with the file, since what precedes them may be a header.
pub(super) fn best(bytes: &[u8]) -> Result<View> {
    let sample = sample(&bytes[bytes.len() % WIDEST..]);
    let views = likeliest_first(&sample);
    let size = |view, profile| {
        Ok(Options::new().view(view).profile(profile).compress_bytes(&sample)?.len())
    };
    let fast_sizes: Vec<usize> =
        views.iter().map(|&view| size(view, Profile::Fast)).collect::<Result<_>>()?;
    let largest_contender = CONTENDS_WITHIN * fast_sizes.iter().copied().min().unwrap_or(0);

    let (mut leader, mut leader_sizes) =
        (View::Bytes, Sizes { fast: sample.len(), best: sample.len() });
    for (view, fast) in views.into_iter().zip(fast_sizes) {
        if fast <= largest_contender {
            let sizes = Sizes { fast, best: size(view, Profile::Best)? };
            if sizes.beat(leader_sizes) {
                (leader, leader_sizes) = (view, sizes);
            }
        }
    }
    Ok(leader)
}

/// The views of the width that the encoder guesses, and then the others from the simplest on.
fn likeliest_first(sample: &[u8]) -> Vec<View> {
    let (mut views, orders) = (vec![View::Bits, View::Bytes], [ByteOrder::Little, ByteOrder::Big]);
    for (unsigned, signed) in INT_TYPES {
        // Single bytes have no order.
        let orders = if unsigned.size() == 1 { &orders[..1] } else { &orders };
        views.extend(orders.iter().map(|&order| {
            let narrower = spread(sample, signed, order) < spread(sample, unsigned, order);
            View::Ints(if narrower { signed } else { unsigned }, order)
        }));
    }
    views.extend(orders.map(View::F32).into_iter().chain(orders.map(View::F64)));
    // Narrow numbers in channels can cost as little as the wide ones that they are parts of.
    if let Recognised::Numbers(guess) = recognise(sample)
        && guess.size > 1
    {
        views.sort_by_key(|&view| number_size(view) != guess.size);
    }
    views
}

/// The bytes of each number in `view`.
pub(super) fn number_size(view: View) -> usize {
    match view {
        View::Ints(int, _) => int.size(),
        View::F32(_) => size_of::<f32>(),
        View::F64(_) => size_of::<f64>(),
        _ => 1,
    }
}

/// The view of the elements of a `.npy` file.
pub(super) fn of_elements(element: ElementType, order: ByteOrder) -> View {
    match element {
        ElementType::Int(int) => View::Ints(int, order),
        ElementType::F32 => View::F32(order),
        ElementType::F64 => View::F64(order),
        _ => View::Bytes,
    }
}

/// Its stripes start at whole integers of every size.
fn sample(bytes: &[u8]) -> Cow<'_, [u8]> {
    if bytes.len() <= STRIPES * STRIPE_LEN {
        return bytes.into();
    }
    let parts = bytes.chunks_exact(bytes.len() / STRIPES / WIDEST * WIDEST);
    parts.flat_map(|part| &part[..STRIPE_LEN]).copied().collect()
}

/// The distance from the least integer to the greatest.
fn spread(bytes: &[u8], int: IntType, order: ByteOrder) -> Option<i128> {
    let values = ints(bytes, int, order);
    Some(values.clone().max()? - values.min()?)
}

/// The whole integers in `bytes`.
pub(super) fn ints(
    bytes: &[u8],
    int: IntType,
    order: ByteOrder,
) -> impl Iterator<Item = i128> + Clone {
    let unused_bits = i128::BITS as usize - 8 * int.size();
    bytes.chunks_exact(int.size()).map(move |bytes| {
        let append = |high: i128, &byte: &u8| high << 8 | i128::from(byte);
        let value = match order {
            ByteOrder::Big => bytes.iter().fold(0, append),
            _ => bytes.iter().rfold(0, append),
        };
        if int.is_signed() { value << unused_bits >> unused_bits } else { value }
    })
}
