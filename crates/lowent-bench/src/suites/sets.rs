//! lowent-set beside CRoaring and the `roaring` crate, on collections of real sets.

use crate::harness::{Bench, Direction, SpeedRow, geometric_mean, medians};
use crate::inputs;
use anyhow::{Result, ensure};
use croaring::{Bitmap, BitmapView, Frozen, Portable};
use lowent_kernels::{Isa, with_isa};
use lowent_set::{Set, SetView};
use lowent_testkit::Source;
use roaring::RoaringBitmap;
use std::hint::black_box;

pub(crate) const PEERS: [&str; 2] = ["CRoaring", "roaring"];
pub(crate) const MEAN: &str = "geometric mean";
/// Too many for the branch predictor to learn.
const QUERIES: usize = 1 << 15;

/// Each piece of work, its target in the mean, and its target on each collection.
pub(crate) const WORKS: [(&str, Option<f64>, Option<f64>); 12] = [
    ("contains", Some(1.1), None),
    ("next member", Some(1.5), None),
    ("rank", Some(3.0), None),
    ("select", Some(3.0), None),
    ("decode all", Some(1.3), None),
    ("intersection", Some(1.1), Some(0.45)),
    ("count of intersection", Some(0.65), Some(0.45)),
    ("union", Some(1.4), Some(0.45)),
    ("difference", None, None),
    ("union of all", None, None),
    ("open and one query", Some(3.0), None),
    ("building", Some(0.8), None),
];

pub(crate) fn row_name(work: &str, collection: &str) -> String {
    format!("sets, {work}, {collection}")
}

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    let works = Vec::from_iter(WORKS.iter().filter(|(work, ..)| bench.wants(&row_name(work, ""))));
    let Some(data) = bench.data_for(&row_name(works.first().map_or("size", |work| work.0), ""))
    else {
        return Ok(());
    };
    let mut collections = Vec::new();
    for name in inputs::COLLECTIONS {
        collections.push(Collection::new(name, inputs::collection(&data, name)?)?);
    }
    sizes(bench, &collections);
    let isa =
        Isa::available().into_iter().find(|isa| isa.name() == "AVX2").unwrap_or(Isa::current());
    for &(work, mean_target, least_target) in works {
        let mut rows = Vec::new();
        for collection in &collections {
            let times = with_isa(isa, || collection.time(work, bench.check_only))?;
            bench.checked += usize::from(times.is_none());
            rows.extend(times.map(|times| (collection.name, times, least_target)));
        }
        if !rows.is_empty() {
            let means = [0, 1, 2].map(|side| geometric_mean(rows.iter().map(|row| row.1[side])));
            rows.push((MEAN, means, mean_target));
        }
        for (collection, [ours, theirs @ ..], target) in rows {
            let direction = if work == "building" { Direction::Encode } else { Direction::Decode };
            for ((peer, theirs), target) in PEERS.into_iter().zip(theirs).zip([target, None]) {
                if peer == PEERS[0] || collection == MEAN {
                    let (name, peer) = (row_name(work, collection), peer.into());
                    bench.add_speed(SpeedRow {
                        name,
                        peer,
                        direction,
                        unit: "call",
                        ours,
                        theirs,
                        target,
                    });
                }
            }
        }
    }
    Ok(())
}

fn sizes(bench: &mut Bench, collections: &[Collection]) {
    let bits = Vec::from_iter(collections.iter().map(Collection::bits_a_member));
    let means = [0, 1].map(|side| geometric_mean(bits.iter().map(|bits| bits[side])));
    let rows = collections.iter().zip(bits).map(|(collection, bits)| (collection.name, bits, 0.8));
    for (name, [ours, theirs], target) in rows.chain([(MEAN, means, 0.65)]) {
        bench.size(&row_name("size", name), "bits/member", ours, (PEERS[0], theirs), Some(target));
    }
}

#[derive(Clone, Copy)]
struct Query {
    set: usize,
    value: u32,
    place: u32,
}

struct Collection {
    name: &'static str,
    members: Vec<Vec<u32>>,
    ours: Vec<Set>,
    croaring: Vec<Bitmap>,
    roaring: Vec<RoaringBitmap>,
    queries: Vec<Query>,
}

fn croaring_of(members: &[u32]) -> Bitmap {
    let mut bitmap = Bitmap::of(members);
    bitmap.run_optimize();
    bitmap
}

fn roaring_of(members: &[u32]) -> RoaringBitmap {
    let mut bitmap = RoaringBitmap::from_sorted_iter(members.iter().copied()).unwrap_or_default();
    bitmap.optimize();
    bitmap
}

/// A set is drawn by its size. Half of the values are its members, and the rest lie anywhere below the greatest of all.
fn queries(members: &[Vec<u32>]) -> Vec<Query> {
    let ends = Vec::from_iter(members.iter().scan(0, |end, set| {
        *end += set.len() as u64;
        Some(*end)
    }));
    let greatest = members.iter().flatten().copied().max().unwrap_or(0);
    let mut source = Source::new(1);
    let query = |_| {
        let drawn = source.below(ends[ends.len() - 1]);
        let set = ends.partition_point(|&end| end <= drawn);
        let place = (ends[set] - 1 - drawn) as u32;
        let anywhere = source.below(u64::from(greatest) + 1) as u32;
        Query {
            set,
            value: if source.below(2) == 0 { members[set][place as usize] } else { anywhere },
            place,
        }
    };
    (0..QUERIES).map(query).collect()
}

/// Adds up what `answer` gives for each item.
fn total<T>(items: impl IntoIterator<Item = T>, answer: impl FnMut(T) -> u64) -> u64 {
    items.into_iter().map(answer).sum()
}

/// Adds up the answers for each set and the next.
fn pairs<T>(sets: &[T], answer: impl Fn(&T, &T) -> u64) -> u64 {
    total(sets.windows(2), |pair| answer(&pair[0], &pair[1]))
}

/// Keeps a result from being optimised away, without asking it for a count that one side has not at hand.
fn made<T>(result: T) -> u64 {
    black_box(&result);
    1
}

impl Collection {
    fn new(name: &'static str, members: Vec<Vec<u32>>) -> Result<Self> {
        let ours =
            members.iter().map(|set| Set::from_sorted(set)).collect::<Result<Vec<_>, _>>()?;
        let croaring = Vec::from_iter(members.iter().map(|set| croaring_of(set)));
        for (set, members) in ours.iter().zip(&members) {
            ensure!(
                SetView::open(set.as_bytes())?.to_vec() == *members,
                "a set of {name} does not round-trip"
            );
        }
        for (ours, theirs) in ours.windows(2).zip(croaring.windows(2)) {
            let ([a, b], [c, d]) = ([&ours[0], &ours[1]], [&theirs[0], &theirs[1]]);
            let mut results =
                [(a & b, c & d), (a | b, c | d), (a - b, c - d), (a ^ b, c ^ d)].into_iter();
            ensure!(
                results.all(|(ours, theirs)| ours.to_vec() == theirs.to_vec()),
                "a result on {name} differs from CRoaring's"
            );
        }
        let roaring = members.iter().map(|set| roaring_of(set)).collect();
        Ok(Self { name, queries: queries(&members), members, ours, croaring, roaring })
    }

    fn bits_a_member(&self) -> [f64; 2] {
        let ours = total(&self.ours, |set| set.as_bytes().len() as u64);
        let theirs =
            total(&self.croaring, |set| set.get_serialized_size_in_bytes::<Portable>() as u64);
        [ours, theirs].map(|bytes| 8.0 * bytes as f64 / total(&self.ours, Set::len) as f64)
    }

    /// Nanoseconds a call, for lowent and each of [`PEERS`]. All must give the same answers.
    fn time(&self, work: &str, check_only: bool) -> Result<Option<[f64; 3]>> {
        let Self { members, ours, croaring, roaring, queries, .. } = self;
        let race = |calls: usize, mut sides: [&mut dyn FnMut() -> u64; 3]| {
            let answers = sides.each_mut().map(|side| side());
            ensure!(
                answers == [answers[0]; 3],
                "the answers to {work} on {} differ: {answers:?}",
                self.name
            );
            let [mut a, mut b, mut c] = sides.map(|side| move || _ = black_box(side()));
            Ok((!check_only).then(|| medians([&mut a, &mut b, &mut c]).map(|ns| ns / calls as f64)))
        };
        let or_zero = |member: Option<u32>| u64::from(member.unwrap_or(0));
        match work {
            "contains" => race(
                QUERIES,
                [
                    &mut || total(queries, |q| ours[q.set].contains(q.value).into()),
                    &mut || total(queries, |q| croaring[q.set].contains(q.value).into()),
                    &mut || total(queries, |q| roaring[q.set].contains(q.value).into()),
                ],
            ),
            "next member" => {
                let mut cursors = Vec::from_iter(croaring.iter().map(Bitmap::cursor));
                race(
                    QUERIES,
                    [
                        &mut || total(queries, |q| or_zero(ours[q.set].next_member(q.value))),
                        &mut || {
                            total(queries, |q| {
                                cursors[q.set].reset_at_or_after(q.value);
                                or_zero(cursors[q.set].current())
                            })
                        },
                        &mut || total(queries, |q| or_zero(roaring[q.set].range(q.value..).next())),
                    ],
                )
            }
            "rank" => race(
                QUERIES,
                [
                    &mut || total(queries, |q| ours[q.set].rank(q.value)),
                    &mut || total(queries, |q| croaring[q.set].rank(q.value)),
                    &mut || total(queries, |q| roaring[q.set].rank(q.value)),
                ],
            ),
            "select" => race(
                QUERIES,
                [
                    &mut || total(queries, |q| or_zero(ours[q.set].select(q.place.into()))),
                    &mut || total(queries, |q| or_zero(croaring[q.set].select(q.place))),
                    &mut || total(queries, |q| or_zero(roaring[q.set].select(q.place))),
                ],
            ),
            "decode all" => race(
                ours.len(),
                [
                    &mut || total(ours, |set| made(set.to_vec())),
                    &mut || total(croaring, |set| made(set.to_vec())),
                    &mut || total(roaring, |set| made(Vec::from_iter(set))),
                ],
            ),
            "intersection" => race(
                ours.len() - 1,
                [
                    &mut || pairs(ours, |a, b| made(a & b)),
                    &mut || pairs(croaring, |a, b| made(a & b)),
                    &mut || pairs(roaring, |a, b| made(a & b)),
                ],
            ),
            "count of intersection" => race(
                ours.len() - 1,
                [
                    &mut || pairs(ours, Set::intersection_len),
                    &mut || pairs(croaring, Bitmap::and_cardinality),
                    &mut || pairs(roaring, RoaringBitmap::intersection_len),
                ],
            ),
            "union" => race(
                ours.len() - 1,
                [
                    &mut || pairs(ours, |a, b| made(a | b)),
                    &mut || pairs(croaring, |a, b| made(a | b)),
                    &mut || pairs(roaring, |a, b| made(a | b)),
                ],
            ),
            "difference" => race(
                ours.len() - 1,
                [
                    &mut || pairs(ours, |a, b| made(a - b)),
                    &mut || pairs(croaring, |a, b| made(a - b)),
                    &mut || pairs(roaring, |a, b| made(a - b)),
                ],
            ),
            "union of all" => race(
                1,
                [
                    &mut || Set::union_of(ours).len(),
                    &mut || Bitmap::fast_or(&Vec::from_iter(croaring)).cardinality(),
                    &mut || roaring::MultiOps::union(roaring).len(),
                ],
            ),
            "building" => race(
                ours.len(),
                [
                    &mut || total(members, |set| made(Set::from_sorted(set))),
                    &mut || total(members, |set| made(croaring_of(set))),
                    &mut || total(members, |set| made(roaring_of(set))),
                ],
            ),
            _ => {
                // `roaring` has no view and copies the whole set, so fewer queries must do.
                let queries = &queries[..QUERIES / 8];
                let mut buffers = vec![Vec::new(); ours.len()];
                let frozen = croaring
                    .iter()
                    .zip(&mut buffers)
                    .map(|(set, buffer)| &*set.serialize_into_vec::<Frozen>(buffer));
                let frozen = Vec::from_iter(frozen);
                let portable = Vec::from_iter(croaring.iter().map(Bitmap::serialize::<Portable>));
                let stored = Vec::from_iter(ours.iter().map(Set::as_bytes));
                race(
                    queries.len(),
                    [
                        &mut || {
                            total(queries, |q| {
                                SetView::open_trusted(stored[q.set])
                                    .is_ok_and(|set| set.contains(q.value))
                                    .into()
                            })
                        },
                        &mut || {
                            total(queries, |q| {
                                // SAFETY: CRoaring wrote these bytes in this format, and aligned them for it.
                                unsafe { BitmapView::deserialize::<Frozen>(frozen[q.set]) }
                                    .contains(q.value)
                                    .into()
                            })
                        },
                        &mut || {
                            total(queries, |q| {
                                RoaringBitmap::deserialize_unchecked_from(&portable[q.set][..])
                                    .is_ok_and(|set| set.contains(q.value))
                                    .into()
                            })
                        },
                    ],
                )
            }
        }
    }
}
