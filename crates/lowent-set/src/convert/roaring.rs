//! The sets of the `roaring` crate. Both ways go by ranges, so full stretches are quick.

use crate::{Builder, Member, Set, Set64, SetOf};
use roaring::{RoaringBitmap, RoaringTreemap};

/// Adds `base` plus each member of `bitmap`.
fn add<M: Member>(builder: &mut Builder<M>, base: u64, bitmap: &RoaringBitmap) {
    let mut members = bitmap.iter();
    while let Some(range) = members.next_range() {
        let (first, last) = (base | u64::from(*range.start()), base | u64::from(*range.end()));
        builder.add(first, last).expect("a bitmap's ranges increase");
    }
}

impl From<&RoaringBitmap> for Set {
    fn from(bitmap: &RoaringBitmap) -> Self {
        let mut builder = Builder::new();
        add(&mut builder, 0, bitmap);
        builder.finish()
    }
}

impl From<&RoaringTreemap> for Set64 {
    fn from(treemap: &RoaringTreemap) -> Self {
        let mut builder = Builder::new();
        treemap
            .bitmaps()
            .for_each(|(high, bitmap)| add(&mut builder, u64::from(high) << 32, bitmap));
        builder.finish()
    }
}

impl<B: AsRef<[u8]>> From<&SetOf<u32, B>> for RoaringBitmap {
    fn from(set: &SetOf<u32, B>) -> Self {
        let mut bitmap = Self::new();
        set.form().for_each_range(|range| {
            bitmap.insert_range(*range.start() as u32..=*range.end() as u32);
        });
        bitmap
    }
}

impl<B: AsRef<[u8]>> From<&SetOf<u64, B>> for RoaringTreemap {
    fn from(set: &SetOf<u64, B>) -> Self {
        let mut treemap = Self::new();
        set.form().for_each_range(|range| {
            treemap.insert_range(range);
        });
        treemap
    }
}
