//! Integers with a few set apart that would spoil a common factor or a narrow range, or that
//! mark missing data in rows.
//!
//! Each leaves a stand-in behind, so the others keep their places.

use super::{Integers, read_vec};
use crate::bits::{self, Bitmap};
use crate::masks::{self, differing_places};
use crate::prelude::*;
use crate::thresholds::{MAX_MISFIT_SHARE, MIN_LEN_TO_REGROUP};
use lowent_kernels::{GROUP, set_bits};

const BYTE: u8 = 13;

pub(super) const METHOD: Method = Method {
    bytes: BYTE..=BYTE,
    name: |_| Name::Transform("misfits"),
    since: Version::V2,
    may_nest: |nesting| nesting.stage < Stage::Misfits,
};

pub(super) fn offer_no_data<T: Lane>(
    integers: &Integers<T>,
    context: Context,
    chooser: &mut Chooser,
) {
    if integers.values.len() >= MIN_LEN_TO_REGROUP
        && let Some(mark) = integers.no_data()
        && !integers.guesses(context).is_empty()
        && !integers.is_coded_well(context, chooser)
    {
        let is_mark: Vec<u8> =
            dispatch!(_ => integers.values.iter().map(|&value| u8::from(value == mark)).collect());
        // The mark may be no more than a common value of one channel, so the best profile looks on.
        let places = differing_places(&is_mark, &[0; GROUP]);
        chooser.settle(|out| write(integers, places, context, out));
    }
}

pub(super) fn offer<T: Lane>(integers: &Integers<T>, context: Context, chooser: &mut Chooser) {
    let len = integers.values.len();
    if len < MIN_LEN_TO_REGROUP || integers.is_coded_well(context, chooser) {
        return;
    }
    let places = integers.misfits();
    if !places.is_empty() && places.len() as f32 <= MAX_MISFIT_SHARE * len as f32 {
        chooser.conclude(|out| write(integers, places.to_vec(), context, out));
    }
}

fn write<T: Lane>(integers: &Integers<T>, places: Vec<u32>, context: Context, out: &mut Vec<u8>) {
    let (mut mended, context) =
        (integers.values.to_vec(), integers.mapped(context, Stage::Misfits));
    let misfits = Misfits::take(places, integers.values, &mut mended);
    out.push(BYTE);
    misfits.write(context, out);
    super::write(&mended, context, out);
}

/// Values that have been set apart.
pub(super) struct Misfits<T> {
    /// Where they were among `len` values, as the form Bits has it.
    mask: Vec<u8>,
    len: usize,
    values: Vec<T>,
}

impl<T: Lane> Misfits<T> {
    /// Takes the values at `places` from `all`, and puts stand-ins there in `mended`. The value before
    /// is the stand-in that costs least under differences, and as little as any without them.
    pub(super) fn take(places: Vec<u32>, all: &[T], mended: &mut [T]) -> Self {
        let leading = (0..).zip(&places).take_while(|&(number, &place)| number == place).count();
        let places = places.iter().map(|&place| place as usize);
        for place in places.clone() {
            mended[place] = mended[place.checked_sub(1).unwrap_or(leading % all.len())];
        }
        let mut mask = vec![0; all.len().div_ceil(8)];
        set_bits(&mut mask, places.clone());
        Self { mask, len: all.len(), values: places.map(|place| all[place]).collect() }
    }

    /// `context` is that of the values that are left.
    pub(super) fn write(&self, context: Context, out: &mut Vec<u8>) {
        bits::write(&Bitmap::new(&self.mask, self.len), context.unforced(), out);
        super::write(&self.values, context.inside(context.nesting.stage).unforced(), out);
    }
}

pub(super) fn read<T: Lane>(
    payload: &mut Payload,
    context: Context,
    _: u8,
    out: &mut [T],
) -> Result<()> {
    read_around(payload, context.inside(Stage::Misfits), out, |_| {})
}

/// Reads misfits and then all the integers, lets `map` change those, and puts the misfits in.
pub(super) fn read_around<T: Lane>(
    payload: &mut Payload,
    context: Context,
    out: &mut [T],
    map: impl FnOnce(&mut [T]),
) -> Result<()> {
    let mut mask = vec![0; out.len().div_ceil(8)];
    payload.unnoted(|payload| bits::read(payload, context, out.len(), &mut mask))?;
    let places = masks::places_of_ones(&mask, out.len());
    let misfits = payload.unnoted(|payload| read_vec(payload, context, places.len()))?;
    super::read(payload, context, out)?;
    map(out);
    places.into_iter().zip(misfits).for_each(|(place, misfit)| out[place as usize] = misfit);
    Ok(())
}
