//! The figures that the encoder is tuned by, with their reasons. None is part of the format.
//!
//! A *share* is a part of 1. "Must save" is the share of the size that a slower way has to gain.

// The chooser

/// A second way costs as much time as the first, and estimates are off by about this much.
pub(crate) const SECOND_TRY_MUST_SAVE: f32 = 0.02;
/// The best profile writes every way whose estimate is within this times the smallest size. Its
/// adaptive codes can gain that much more on one transform than on another.
pub(crate) const BEST_TRIES_WITHIN: f32 = 1.5;

// Samples

/// Neighbours in a window of a sample: as many as in the smallest partition of a Golomb code.
pub(crate) const WINDOW_LEN: usize = 16;
/// The windows of a sample are the root of the length over this, within the limits below. The most
/// estimate a size to about 1%, in a tenth of the time that coding a full block takes.
pub(crate) const ROOT_OVER_WINDOWS: usize = 4;
pub(crate) const MIN_WINDOWS: usize = 16;
pub(crate) const MAX_WINDOWS: usize = 128;
/// Bytes are sampled in so many longer windows, which is enough to count each of 256 values.
pub(crate) const BYTE_WINDOWS: usize = 32;
pub(crate) const BYTE_WINDOW_LEN: usize = 256;

// Integers

/// Among fewer integers, the header of a second list or a narrower one outweighs what it saves.
pub(crate) const MIN_LEN_TO_REGROUP: usize = 256;
/// A few residuals are ordinary if the logarithm of their mean is at most this far above the mean of
/// their logarithms. Geometric ones come to 0.9 or less, give or take 0.1.
pub(crate) const MAX_ORDINARY_SKEW_BITS: f32 = 1.05;
/// Their steps may be shorter than they are by at most this. Those of independent values are longer.
pub(crate) const MAX_ORDINARY_CLUSTER_BITS: f32 = 0.25;
/// With a greater share of values that repeat the one before, runs may gain.
pub(crate) const MAX_ORDINARY_REPEAT_SHARE: f32 = 0.25;
/// Below this mean residual, only a palette of a handful of levels saves more than its list costs.
pub(crate) const MIN_MEAN_FOR_LONG_PALETTE: f32 = 4.0 * HANDFUL as f32;
/// A value with this share is set apart, which leaves so few others that they cost little time.
pub(crate) const DOMINANT_SHARE: f32 = 0.75;
/// Fewer sampled values than this say nothing about how they lie.
pub(crate) const MIN_TELLING_COUNT: usize = 16;
/// A value is no-data if the steps to it are longer than other steps by so many bits. Each
/// would then cost more as two differences than as a bit of a mask.
pub(crate) const NO_DATA_STEP_BITS: u32 = 3;
/// A value with this share that comes in stretches of this mean length is set apart too: its mask
/// is nearly free, and a code would spend up to a bit on each.
pub(crate) const STRETCHED_SHARE: f32 = 1.0 / 32.0;
pub(crate) const MIN_STRETCH_LEN: usize = 16;
/// If at most this share of integers start a run, differences have nothing left to gain.
pub(crate) const LONG_RUN_SHARE: f32 = 0.125;
/// Runs gain only where they are fewer than this times those that chance makes.
pub(crate) const RUNS_OVER_CHANCE: f32 = 0.8;
/// Misfits are at most this share. More would cost more than a common factor saves.
pub(crate) const MAX_MISFIT_SHARE: f32 = 1.0 / 16.0;
/// A value is a misfit if it lies this many times the usual spread beyond the usual values. Nearer
/// ones cost little more where they are.
pub(crate) const MISFIT_SPREADS: u64 = 64;
/// A factor is sought in groups of so many steps, which share a false one about once in 250.
pub(crate) const STEPS_PER_FACTOR: usize = 8;
/// Values leave levels out if fewer than this share of those that repeat have a neighbour at 1.
/// Where every level is in use, neighbours are at least as common as repeats.
pub(crate) const GAPPED_NEIGHBOUR_SHARE: f32 = 0.75;
/// With this share of steps of 1 among all steps, levels are in use so densely that no palette is tried.
pub(crate) const DENSE_STEP_SHARE: f32 = 0.125;
/// So few values that lie this far apart get a palette even if some are neighbours. A leaf of a
/// tree would cover a value and its unused surroundings alike.
pub(crate) const HANDFUL: usize = 16;
pub(crate) const HANDFUL_SPREAD: u64 = 256;
/// Few values pay for a palette only if this share of a sample repeats.
pub(crate) const MIN_REPEAT_SHARE: f32 = 1.0 / 3.0;
/// A palette takes a hash table to write and a look-up to read.
pub(crate) const PALETTE_MUST_SAVE: f32 = 0.03;
/// Up to this entropy, a tree's few dozen leaves follow any histogram closely enough.
pub(crate) const TREE_FOLLOWS_BITS: f32 = 5.0;
/// Each order of differences adds a running sum to the decoder.
pub(crate) const ORDER_MUST_SAVE: f32 = 0.01;
/// Where first differences take so many bits more than the values, neighbours are too unlike for
/// second differences to gain. Independent values come to half a bit or more.
pub(crate) const HOPELESS_DIFFERENCE_BITS: f32 = 0.4;
/// The transforms that the best profile codes in full.
pub(crate) const BEST_TRANSFORMS: usize = 3;
/// Folding signs gives a tree half the leaves, and lets Golomb codes compete. It may lose this share.
pub(crate) const FOLDING_MAY_LOSE: f32 = 0.01;
/// Stored data decodes as a copy.
pub(crate) const CODING_MUST_SAVE: f32 = 0.01;

// Arrays

/// Among fewer values a search for rows would take longer than coding them.
pub(crate) const MIN_LEN_TO_SEEK_ROWS: usize = 1024;
/// An axis that is shorter is taken for channels, and not for the rows of an image.
pub(crate) const MIN_IMAGE_WIDTH: usize = 8;
/// So many rows give the width of a channel's steps to about a quarter of a bit.
pub(crate) const ROWS_TO_COMPARE_CHANNELS: usize = 32;
/// Channels are tried apart if their steps differ by so many bits. One code for both then wastes
/// most of a bit on each value.
pub(crate) const UNLIKE_CHANNEL_BITS: f32 = 4.0;
/// Axes count if they save this share. They keep no-data in its place, which costs a little.
pub(crate) const AXES_MUST_SAVE: f32 = 0.02;
/// A blend waits for the left neighbour. A mean doubles the time to decode, and a median makes it five times.
pub(crate) const MEAN_MUST_SAVE: f32 = 0.05;
pub(crate) const MEDIAN_MUST_SAVE: f32 = 0.2;
/// Where second differences leave fewer bits than this, what is left is noise, which higher orders raise.
pub(crate) const MIN_BITS_FOR_HIGH_ORDERS: f32 = 12.0;
/// A weight takes about two bytes, and is fitted well enough by so many values.
pub(crate) const VALUES_PER_WEIGHT: usize = 256;
/// Up to this share of values that start a run, following outlines is no slower than other codes.
pub(crate) const OUTLINED_RUN_SHARE: f32 = 0.125;
/// In a label image, at least this share of the values equal the one on their left.
pub(crate) const MIN_LABEL_REPEAT_SHARE: f32 = 0.5;
/// A mask has shapes if its runs take at most this share of what independent bits would.
pub(crate) const IMAGE_RUNS_SHARE: f64 = 0.5;
/// Floats are decimals if those need so many bits less than the floats have. Of floats that are
/// not, one in 2⁴ passes by chance.
pub(crate) const DECIMALS_MUST_SAVE_BITS: u32 = 4;

// Sequences

/// Fewer numbers cannot pay for a tree's model.
pub(crate) const MIN_TREE_LEN: usize = 128;
/// Fitting a tree takes as long as coding some 300 numbers for each class of values that it has, and
/// must promise this many bits for that.
pub(crate) const TREE_MUST_SAVE_BITS_A_CLASS: f32 = 24.0;
/// A tree comes to about this times the entropy.
pub(crate) const TREE_OVER_ENTROPY: f32 = 1.01;
/// Where a sample puts the tree ahead of Golomb codes by this share, those are not counted out.
pub(crate) const TREE_CLEAR_LEAD: f32 = 0.02;
/// Up to this share of numbers that are not zero, listing them is faster than a tree.
pub(crate) const SPARSE_SHARE: f32 = 0.125;
/// A sparse sequence is two sequences to plan and to read.
pub(crate) const SPARSE_MUST_SAVE: f32 = 0.05;
/// One m decodes faster than partitions.
pub(crate) const PARTITIONS_MUST_SAVE: f32 = 0.002;
/// Partitions of fewer than 2 to this power take nearly all the time of the search.
pub(crate) const COARSE_SHIFT: u32 = 8;
/// From so many sums of sixteen numbers on, those are first tried on a sample, which is then at most
/// an eighth of them. Quick drift that lies wholly between the sample's windows is missed.
pub(crate) const MIN_SUMS_TO_SAMPLE: usize = 1 << 13;
/// A window of that sample holds four of the shortest partitions that are always tried.
pub(crate) const SUMS_PER_WINDOW: usize = 64;
/// A heavy tail is suspected where partitions save this share, or are too few to tell.
pub(crate) const UNEVEN_SAVING: f32 = 0.03;
/// Exp-Golomb codewords are read one by one.
pub(crate) const EXP_GOLOMB_MUST_SAVE: f32 = 0.02;

// Bits and positions

/// Above this share of rare bits, a tree over the bytes is as small as their gaps, and much faster.
pub(crate) const DENSE_BITS_SHARE: f64 = 0.125;
/// Fewer bits are counted first: a vain try at listing their ones would take longer than that.
pub(crate) const MIN_LEN_TO_LIST: usize = 1 << 17;
/// Bits are independent if knowing the bit before saves less than this share.
pub(crate) const MIN_MARKOV_SAVING: f64 = 0.02;
/// The runs of a dense fork take longer to read than all the rest of its tree.
pub(crate) const FORK_RUNS_MUST_SAVE: f64 = 0.08;
/// Gaps follow a density that drifts, which a tree cannot. They are tried if that saves this share.
pub(crate) const MIN_DRIFT_SAVING: f64 = 0.04;
/// Fewer bits cannot pay for a tree's model.
pub(crate) const MIN_TREE_BITS: usize = 1 << 12;
/// A tree that is fitted to a bitmap's own bytes lists up to 256 of them.
pub(crate) const OWN_BYTES_MUST_SAVE: f32 = 0.03;
/// Ryabko-Sharova coding comes this near the entropy, so it cannot beat a way that is nearer.
pub(crate) const RYABKO_OVER_ENTROPY: f64 = 1.0005;
/// Runs gain only by the neighbours that they join, and need this share of those.
pub(crate) const MIN_JOINED_SHARE: f64 = 1.0 / 64.0;
/// The model's size for runs over that for gaps: below the first only runs are tried, above the
/// second only gaps. Clusters can favour either more than the model shows.
pub(crate) const RUNS_OR_GAPS: [f64; 2] = [0.5, 0.98];
pub(crate) const BEST_RUNS_OR_GAPS: [f64; 2] = [0.3, 0.999];

// Views of bytes

/// Bytes are tried before bits if their entropy is lower by this share, which a sample's bias is not.
pub(crate) const BYTES_MUST_SAVE: f32 = 0.05;
/// Below so many bytes both views are tried, since a sample says little and trying costs little.
pub(crate) const MIN_LEN_TO_JUDGE_VIEWS: usize = 1 << 12;
/// Bits are tried lowest first if that leaves at most this share of their runs.
pub(crate) const LOW_BITS_RUN_SHARE: f64 = 0.9;
/// Bits seldom code below these shares of their first-order entropy. Sparse runs may cluster.
/// Lone bits seldom do, nor dense runs, which start at more than the third share of the bits.
pub(crate) const SPARSE_RUNS_FLOOR: f64 = 0.3;
pub(crate) const DENSE_RUNS_FLOOR: f64 = 0.9;
pub(crate) const DENSE_RUNS_SHARE: f64 = 1.0 / 16.0;
