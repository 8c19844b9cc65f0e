//! What an analysis finds.

use crate::{ArrayInfo, Codec, Profile, View};
use core::fmt;
use lowent_math::{Estimate, GeometricTest};
use serde::{Serialize, Serializer};

/// How small some data can get, and with what.
///
/// ```
/// use lowent::{Options, View, analyze::analyze_bytes};
///
/// // Compress as the report recommends.
/// let file = [[0; 500], [9; 500]].concat();
/// let trial = analyze_bytes(&file, View::Bytes)?.recommendation.unwrap();
/// let options = Options::new().view(View::Bytes).codec(trial.codec).profile(trial.profile);
/// assert_eq!(options.compress_bytes(&file)?.len() as u64, trial.bytes);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// What the data was read as. An encoder can be asked for it, so it is [`View::Auto`] for a
    /// file whose header leaves it no whole number of its numbers.
    #[serde(serialize_with = "by_name")]
    pub kind: Reading,
    /// What the statistics take for a symbol. It is the same as `kind`, unless that is `View::Auto`.
    #[serde(serialize_with = "by_name")]
    pub symbol_kind: Reading,
    /// Its symbols: bits, bytes or integers. A set has a bit for each number from its first member
    /// to its last.
    pub symbols: u64,
    /// How many symbols differ from the commonest. `None` if there are no symbols.
    pub density: Option<Density>,
    /// Its entropy under simple models.
    pub bounds: Bounds,
    /// The runs of the commonest symbol. `None` if no other symbol ends one.
    pub runs: Option<Runs>,
    /// The default options, each codec that can serve, and then the best profile.
    pub trials: Vec<Trial>,
    /// The quickest options that come within 2% of the smallest size. `None` if compressing saves
    /// less than that.
    pub recommendation: Option<Trial>,
    /// What those options make of the data before they code it, such as the predictor.
    pub transforms: Vec<&'static str>,
    /// The array, if the data is a `.npy` file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub array: Option<ArrayInfo>,
    /// Whether the trials were made with [`View::Auto`] and not with `kind`. The encoder's own guess
    /// is used where it skips a header, or gives a smaller frame.
    pub is_automatic: bool,
}

/// What data is read as. It is shown and serialised by its name on the command line, or as `set`.
///
/// ```
/// use lowent::analyze::{Reading, analyze_list};
///
/// assert_eq!(analyze_list(&[1, 5, 9])?.kind, Reading::Set);
/// assert_eq!(analyze_list(&[1, 9, 5])?.kind, Reading::List);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// Bytes in this view, which is never [`View::Auto`].
    File(View),
    /// Numbers that strictly increase.
    Set,
    /// Any other numbers.
    List,
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(view) => view.fmt(f),
            Self::Set => f.pad("set"),
            Self::List => f.pad("list"),
        }
    }
}

/// The share p of the symbols that are not the commonest.
///
/// ```
/// let statuses = [200, 200, 404, 200, 200, 200, 500, 200];
/// let density = lowent::analyze::analyze_list(&statuses)?.density.unwrap();
/// assert_eq!((density.common, density.rare, density.estimate.p.get()), (200, 2, 0.25));
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Density {
    /// The commonest symbol; the smallest, if several tie.
    pub common: i128,
    /// The number of other symbols.
    pub rare: u64,
    /// p, with its 95% confidence interval for independent symbols.
    pub estimate: Estimate,
}

/// The bits that all the symbols take under a model that is fitted to them, without the model.
///
/// Each binds only coders that assume its model. It is `None` where the data is too varied to fit
/// the model: a table of frequencies would be about as large as the data, or have over 2¹⁷ rows.
///
/// ```
/// use lowent::{View, analyze::analyze_bytes};
///
/// // Each letter takes a bit alone, and nothing once the one before is known.
/// let bounds = analyze_bytes(&b"ab".repeat(500), View::Bytes)?.bounds;
/// assert_eq!(bounds.order0_bits.map(f64::round), Some(1000.0));
/// assert!(bounds.markov_bits.is_some_and(|bits| bits < 2.0));
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bounds {
    /// For independent symbols.
    pub order0_bits: Option<f64>,
    /// For symbols that depend on the one before.
    pub markov_bits: Option<f64>,
    /// For independent differences between neighbours. Only integers have it.
    pub difference_bits: Option<f64>,
}

impl Bounds {
    /// The lowest of the bounds.
    pub fn lowest_bits(&self) -> Option<f64> {
        let bounds = [self.order0_bits, self.markov_bits, self.difference_bits];
        bounds.into_iter().flatten().reduce(f64::min)
    }
}

/// The runs of the commonest symbol that another symbol ends, from length 0.
///
/// ```
/// use lowent::{View, analyze::analyze_bytes};
///
/// // Every run has seven zeros, which is far from what independent bits give.
/// let runs = analyze_bytes(&[0b0000_0001; 1000], View::Bits)?.runs.unwrap();
/// assert_eq!((runs.count, runs.mean, runs.geometric), (1000, 7.0, Some(false)));
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Runs {
    /// How many there are.
    pub count: u64,
    /// Their mean length.
    pub mean: f64,
    /// The best Golomb parameter for a geometric law with that mean.
    pub golomb_m: Option<u64>,
    /// How well that law fits. `None` if the runs are too few or too short to tell.
    pub test: Option<GeometricTest>,
    /// Whether they pass that test at the 1% level.
    pub geometric: Option<bool>,
    /// Their lengths, in classes that grow in proportion. The last has no upper end.
    pub classes: Vec<RunClass>,
}

/// The runs from one length up to the start of the next class.
///
/// ```
/// use lowent::{View, analyze::analyze_bytes};
///
/// // Every run has seven zeros, so the last class holds far more than the law expects.
/// let runs = analyze_bytes(&[0b0000_0001; 1000], View::Bits)?.runs.unwrap();
/// let last = runs.classes.last().unwrap();
/// assert!(last.start <= 7 && last.observed == 1000 && last.expected < 500.0);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RunClass {
    /// The shortest length.
    pub start: u64,
    /// How many runs there are.
    pub observed: u64,
    /// How many the geometric law expects.
    pub expected: f64,
}

/// The data, really compressed with some options.
///
/// ```
/// use lowent::{Codec, View, analyze::analyze_bytes};
///
/// // Two long runs suit run lengths better than a code for single symbols.
/// let trials = analyze_bytes(&[[0; 5000], [9; 5000]].concat(), View::Bytes)?.trials;
/// let size = |codec| trials.iter().find(|trial| trial.codec == codec).unwrap().bytes;
/// assert!(size(Codec::Rle) < size(Codec::Huffman));
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Trial {
    /// The codec that was asked for.
    #[serde(serialize_with = "by_name")]
    pub codec: Codec,
    /// The profile that was asked for.
    #[serde(serialize_with = "profile_by_name")]
    pub profile: Profile,
    /// The size of the whole frame.
    pub bytes: u64,
    /// That size over the order-0 bound, if there is one above 0.
    pub over_order0: Option<f64>,
    /// That size over the lowest bound, if there is one above 0.
    pub over_lowest: Option<f64>,
}

fn by_name<S: Serializer>(value: &impl fmt::Display, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

fn profile_by_name<S: Serializer>(profile: &Profile, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&format!("{profile:?}").to_lowercase())
}
