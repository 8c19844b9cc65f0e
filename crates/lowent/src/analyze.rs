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
use statistics::Statistics;

/// A saving of less than this share is not worth a slower codec, or compressing at all.
const WORTHWHILE: f64 = 0.02;

/// Analyses the contents of a file.
///
/// [`View::Auto`] finds the view that suits it best, by trying each whose numbers divide the length.
/// A PBM file's statistics are those of all its bits, with the header and the padding of its rows.
/// A `.npy` file's are those of its elements. Floats count as the integers that their bits make.
///
/// # Errors
/// If `bytes` are not what `view` says.
pub fn analyze_bytes(bytes: &[u8], view: View) -> Result<Report> {
    let is_open = view == View::Auto;
    let npy = if is_open { views::npy(bytes)? } else { None };
    let kind = match &npy {
        Some(npy) => npy.view,
        None if is_open => views::best(bytes)?,
        None => view,
    };
    // Unlike `View::Pbm`, `View::Auto` takes the leading part of an image.
    let is_automatic =
        is_open && (npy.is_some() || kind == View::Pbm || views::automatic_beats(kind, bytes)?);
    let data = npy.as_ref().map_or(bytes, |npy| npy.elements);
    let of_ints = |int, order| Statistics::of_values(views::ints(data, int, order), true);
    let statistics = match kind {
        View::Bytes => Statistics::of_values(data.iter().map(|&byte| byte.into()), false),
        View::Ints(int, order) => of_ints(int, order),
        View::F32(order) => of_ints(IntType::U32, order),
        View::F64(order) => of_ints(IntType::U64, order),
        _ => Statistics::of_bits(data),
    };
    let options = Options::new().view(if is_automatic { View::Auto } else { kind });
    let compress = |options: &Options| options.compress_bytes(bytes);
    let report = report(Reading::File(kind), statistics, bytes.len(), options, compress)?;
    Ok(Report { array: npy.map(|npy| npy.array), is_automatic, ..report })
}

/// Analyses a list of numbers, as [`Options::list_encoder`] would code it.
///
/// # Errors
/// If a number is below `i64::MIN` or above `u64::MAX`.
pub fn analyze_list(numbers: &[i128]) -> Result<Report> {
    let compress = |options: &Options| {
        let mut encoder = options.list_encoder(Vec::new())?;
        numbers.iter().try_for_each(|&number| encoder.push(number))?;
        Ok(encoder.finish()?.0)
    };
    // The statistics rely on the range, which the encoder checks.
    compress(&Options::new())?;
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
    report(kind, statistics, numbers.iter().map(text_len).sum(), Options::new(), compress)
}

fn report(
    kind: Reading,
    statistics: Statistics,
    plain_len: usize,
    options: Options,
    compress: impl Fn(&Options) -> Result<Vec<u8>>,
) -> Result<Report> {
    let Statistics { symbols, density, bounds, runs } = statistics;
    let codecs = match kind {
        Reading::File(view) => view.codecs(),
        Reading::Set | Reading::List => Kind::List.codecs(),
    };
    let compress = |codec, profile| compress(&options.clone().codec(codec).profile(profile));
    let try_out = |(codec, profile)| {
        let bytes = compress(codec, profile)?.len() as u64;
        let over =
            |bound: Option<f64>| Some(8.0 * bytes as f64 / bound.filter(|&bits| bits > 0.0)?);
        let (over_order0, over_lowest) = (over(bounds.order0_bits), over(bounds.lowest_bits()));
        Ok(Trial { codec, profile, bytes, over_order0, over_lowest })
    };
    let choices = codecs.iter().map(|&codec| (codec, Profile::Fast));
    let choices = choices.chain([(Codec::Auto, Profile::Best)]);
    let trials = choices.map(try_out).collect::<Result<Vec<Trial>>>()?;
    let recommendation = recommend(&trials, plain_len);
    let transforms = match recommendation {
        Some(trial) => transforms_in(&compress(trial.codec, trial.profile)?)?,
        None => Vec::new(),
    };
    let (array, is_automatic) = (None, false);
    Ok(Report {
        kind,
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

/// `trials` are in order of speed, near enough.
fn recommend(trials: &[Trial], plain_len: usize) -> Option<Trial> {
    let saves = |smaller: u64, larger: u64| (smaller as f64) < (1.0 - WORTHWHILE) * larger as f64;
    let smallest = trials.iter().map(|trial| trial.bytes).min()?;
    let quickest = trials.iter().find(|trial| !saves(smallest, trial.bytes));
    quickest.copied().filter(|trial| saves(trial.bytes, plain_len as u64))
}
