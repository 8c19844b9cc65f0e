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

use crate::{Codec, Kind, Options, Profile, Result, View};
use statistics::Statistics;

/// A saving of less than this share is not worth a slower codec, or compressing at all.
const WORTHWHILE: f64 = 0.02;

/// Analyses the contents of a file.
///
/// [`View::Auto`] finds the view that suits it best. Unlike an encoder it also tries the integers
/// whose size divides the length. A PBM file's statistics are those of all its bits, with the
/// header and the padding of its rows.
///
/// # Errors
/// If `bytes` are not what `view` says.
pub fn analyze_bytes(bytes: &[u8], view: View) -> Result<Report> {
    let kind = if view == View::Auto { views::best(bytes)? } else { view };
    // Unlike `View::Pbm`, `View::Auto` takes the leading part of an image.
    let options = Options::new().view(if kind == View::Pbm { view } else { kind });
    let statistics = match kind {
        View::Bytes => Statistics::of_values(bytes.iter().map(|&byte| byte.into()), false),
        View::Ints(int, order) => Statistics::of_values(views::ints(bytes, int, order), true),
        _ => Statistics::of_bits(bytes),
    };
    report(Reading::File(kind), statistics, bytes.len(), options, |options| {
        Ok(options.compress_bytes(bytes)?.len() as u64)
    })
}

/// Analyses a list of numbers, as [`Options::list_encoder`] would code it.
///
/// # Errors
/// If a number is below `i64::MIN` or above `u64::MAX`.
pub fn analyze_list(numbers: &[i128]) -> Result<Report> {
    let size_with = |options: &Options| {
        let mut encoder = options.list_encoder(std::io::sink())?;
        numbers.iter().try_for_each(|&number| encoder.push(number))?;
        Ok(encoder.finish()?.1.size)
    };
    // The statistics rely on the range, which the encoder checks.
    size_with(&Options::new())?;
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
    report(kind, statistics, numbers.iter().map(text_len).sum(), Options::new(), size_with)
}

fn report(
    kind: Reading,
    statistics: Statistics,
    plain_len: usize,
    options: Options,
    size_with: impl Fn(&Options) -> Result<u64>,
) -> Result<Report> {
    let Statistics { symbols, density, bounds, runs } = statistics;
    let codecs = match kind {
        Reading::File(view) => view.codecs(),
        Reading::Set | Reading::List => Kind::List.codecs(),
    };
    let try_out = |(codec, profile)| {
        let bytes = size_with(&options.clone().codec(codec).profile(profile))?;
        let over =
            |bound: Option<f64>| Some(8.0 * bytes as f64 / bound.filter(|&bits| bits > 0.0)?);
        let (over_order0, over_lowest) = (over(bounds.order0_bits), over(bounds.lowest_bits()));
        Ok(Trial { codec, profile, bytes, over_order0, over_lowest })
    };
    let choices = codecs.iter().map(|&codec| (codec, Profile::Fast));
    let choices = choices.chain([(Codec::Auto, Profile::Best)]);
    let trials = choices.map(try_out).collect::<Result<Vec<Trial>>>()?;
    let recommendation = recommend(&trials, plain_len);
    Ok(Report { kind, symbols, density, bounds, runs, trials, recommendation })
}

/// `trials` are in order of speed, near enough.
fn recommend(trials: &[Trial], plain_len: usize) -> Option<Trial> {
    let saves = |smaller: u64, larger: u64| (smaller as f64) < (1.0 - WORTHWHILE) * larger as f64;
    let smallest = trials.iter().map(|trial| trial.bytes).min()?;
    let quickest = trials.iter().find(|trial| !saves(smallest, trial.bytes));
    quickest.copied().filter(|trial| saves(trial.bytes, plain_len as u64))
}
