//! How small can this get, and with what?
//!
//! An analysis fits simple models to the data, and compresses it with every codec that can serve.
//! That takes many times as long as compressing it once, so give it a few MiB of a large input.
//!
//! ```
//! use lowent::View;
//! use lowent::analyze::{Reading, analyze_bytes};
//!
//! let mut bitmap = vec![0u8; 10_000];
//! for square in (0..283).map(|n| n * n) {
//!     bitmap[square / 8] |= 0x80 >> (square % 8);
//! }
//! let report = analyze_bytes(&bitmap, View::Bits)?;
//! assert_eq!(report.kind, Reading::File(View::Bits));
//! assert_eq!(report.density.map(|density| density.rare), Some(283));
//! assert!(report.recommendation.is_some_and(|trial| trial.bytes < 400));
//! # Ok::<(), lowent::Error>(())
//! ```

mod report;
mod runs;
mod statistics;
mod views;

pub use lowent_math::{Estimate, GeometricTest, Probability};
pub use report::{Bounds, Density, Reading, Report, RunClass, Runs, Trial};

use crate::{Codec, IntType, Kind, Options, Profile, Result, View};
use lowent_frame::internal::{Recognised, recognise};
use statistics::Statistics;

/// A saving of less than this share is not worth a slower codec, or compressing at all.
const WORTHWHILE: f64 = 0.02;

/// Analyses the contents of a file.
///
/// [`View::Auto`] finds the view that suits it best, by trying each.
/// A PBM file's statistics are those of all its bits, with the header and the padding of its rows.
/// A `.npy` file's are those of its elements. Floats count as the integers that their bits make.
///
/// ```
/// use lowent::View;
/// use lowent::analyze::analyze_bytes;
///
/// // What does this file hold?
/// let file: Vec<u8> = (0..5000u32).flat_map(|n| (n * 1001).to_be_bytes()).collect();
/// let report = analyze_bytes(&file, View::Auto)?;
/// assert_eq!((report.kind.to_string().as_str(), report.symbols), ("u32be", 5000));
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// If `bytes` are not what `view` says.
pub fn analyze_bytes(bytes: &[u8], view: View) -> Result<Report> {
    let recognised = (view == View::Auto).then(|| recognise(bytes));
    let (kind, data) = match recognised {
        None => (view, bytes),
        Some(Recognised::Npy { ref array, order, offset }) => {
            (views::of_elements(array.element, order), &bytes[offset..])
        }
        Some(Recognised::Pbm) => (View::Pbm, bytes),
        Some(Recognised::Numbers(_) | Recognised::Unknown) => {
            let kind = views::best(bytes)?;
            (kind, &bytes[bytes.len() % views::number_size(kind)..])
        }
    };
    let smallest_as =
        |view| Outcome::of(Options::new().view(view).profile(Profile::Best).compress_bytes(bytes)?);
    let (mut view_to_ask_for, mut smallest) = (view, smallest_as(view)?);
    // Only the encoder's own guess can skip a header, or take the leading part of an image.
    let needs_guess = kind == View::Pbm || data.len() < bytes.len();
    if kind != view && !needs_guess {
        let as_kind = smallest_as(kind)?;
        if as_kind.bytes <= smallest.bytes {
            (view_to_ask_for, smallest) = (kind, as_kind);
        }
    }
    let of_ints = |int, order| Statistics::of_values(views::ints(data, int, order), true);
    let statistics = match kind {
        View::Bytes => Statistics::of_values(data.iter().map(|&byte| byte.into()), false),
        View::Ints(int, order) => of_ints(int, order),
        View::F32(order) => of_ints(IntType::U32, order),
        View::F64(order) => of_ints(IntType::U64, order),
        _ => Statistics::of_bits(data),
    };
    let compress = |codec| Options::new().view(view_to_ask_for).codec(codec).compress_bytes(bytes);
    let report = report(Reading::File(kind), statistics, bytes.len(), compress, smallest)?;
    let fits = bytes.len().is_multiple_of(views::number_size(kind));
    Ok(Report {
        kind: Reading::File(if fits { kind } else { View::Auto }),
        array: if let Some(Recognised::Npy { array, .. }) = recognised {
            Some(array)
        } else {
            None
        },
        is_automatic: view_to_ask_for == View::Auto,
        ..report
    })
}

/// Analyses a list of numbers, as [`Options::list_encoder`] would code it.
///
/// ```
/// let squares: Vec<i128> = (0..1000).map(|n| n * n).collect();
/// let report = lowent::analyze::analyze_list(&squares)?;
/// // They increase, so they count as a bitmap with 1000 ones.
/// assert_eq!(report.symbols, 999 * 999 + 1);
/// assert_eq!(report.density.map(|density| density.rare), Some(1000));
/// # Ok::<(), lowent::Error>(())
/// ```
///
/// # Errors
/// If a number is below `i64::MIN` or above `u64::MAX`.
pub fn analyze_list(numbers: &[i128]) -> Result<Report> {
    let compress = |options: Options| {
        let mut encoder = options.list_encoder(Vec::new())?;
        numbers.iter().try_for_each(|&number| encoder.push(number))?;
        Ok(encoder.finish()?.0)
    };
    // The statistics rely on the range, which the encoder checks.
    let smallest = Outcome::of(compress(Options::new().profile(Profile::Best))?)?;
    let is_set = numbers.is_sorted_by(|a, b| a < b)
        && matches!((numbers.first(), numbers.last()), (Some(first @ 0..), Some(last))
            if last - first < u64::MAX.into());
    let (kind, statistics) = if is_set {
        (Reading::Set, Statistics::of_set(numbers))
    } else {
        (Reading::List, Statistics::of_values(numbers.iter().copied(), true))
    };
    // As text, each number takes its digits and a separator.
    let text_len = |number: &i128| number.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 2;
    let compress = |codec| compress(Options::new().codec(codec));
    report(kind, statistics, numbers.iter().map(text_len).sum(), compress, smallest)
}

/// What is kept of a trial's frame. The frames together could be several times the data.
struct Outcome {
    bytes: u64,
    transforms: Vec<&'static str>,
}

impl Outcome {
    fn of(packed: Vec<u8>) -> Result<Self> {
        Ok(Self { bytes: packed.len() as u64, transforms: transforms_in(&packed)? })
    }
}

/// `compress` uses the fast profile, and `smallest` is that of the best one.
fn report(
    kind: Reading,
    statistics: Statistics,
    plain_len: usize,
    compress: impl Fn(Codec) -> Result<Vec<u8>>,
    smallest: Outcome,
) -> Result<Report> {
    let Statistics { symbols, density, bounds, runs } = statistics;
    let codecs = match kind {
        Reading::File(view) => view.codecs(),
        Reading::Set | Reading::List => Kind::List.codecs(),
    };

    let (mut trials, mut transforms_of_trials) = (Vec::new(), Vec::new());
    let mut add = |codec, profile, Outcome { bytes, transforms }| {
        let over =
            |bound: Option<f64>| Some(8.0 * bytes as f64 / bound.filter(|&bits| bits > 0.0)?);
        let (over_order0, over_lowest) = (over(bounds.order0_bits), over(bounds.lowest_bits()));
        trials.push(Trial { codec, profile, bytes, over_order0, over_lowest });
        transforms_of_trials.push(transforms);
    };
    for &codec in codecs {
        add(codec, Profile::Fast, Outcome::of(compress(codec)?)?);
    }
    add(Codec::Auto, Profile::Best, smallest);
    let recommendation = recommend(&trials, plain_len);
    let recommended =
        trials.iter().zip(transforms_of_trials).find(|(trial, _)| Some(**trial) == recommendation);
    let transforms = recommended.map(|(_, names)| names).unwrap_or_default();
    let (array, is_automatic) = (None, false);
    Ok(Report {
        kind,
        symbol_kind: kind,
        symbols,
        density,
        bounds,
        runs,
        trials,
        recommendation,
        transforms,
        array,
        is_automatic,
    })
}

/// Each once, in the order of first use.
fn transforms_in(packed: &[u8]) -> Result<Vec<&'static str>> {
    let mut names = Vec::new();
    let blocks = crate::inspect(packed)?.into_iter().flat_map(|frame| frame.blocks);
    for name in blocks.flat_map(|block| block.transforms) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    Ok(names)
}

fn saves(smaller: u64, larger: u64) -> bool {
    (smaller as f64) < (1.0 - WORTHWHILE) * larger as f64
}

/// `trials` are in order of speed, near enough.
fn recommend(trials: &[Trial], plain_len: usize) -> Option<Trial> {
    let smallest = trials.iter().map(|trial| trial.bytes).min()?;
    let quickest = trials.iter().find(|trial| !saves(smallest, trial.bytes));
    quickest.copied().filter(|trial| saves(trial.bytes, plain_len as u64))
}
