//! Which tables there are. Their titles and printed values are in `xtask/printed`.

mod golomb;
mod zaman_pippenger;

use super::table::Table;
use anyhow::Result;

/// Computes a table's rows.
type Fill = fn(&mut Table) -> Result<()>;

pub(super) struct Paper {
    pub(super) citation: &'static str,
    /// Its file in `xtask/printed`.
    pub(super) file: &'static str,
    pub(super) tables: &'static [(&'static str, Fill)],
}

pub(super) const PAPERS: [Paper; 2] = [
    Paper {
        citation: "S. W. Golomb, \"Run-Length Encodings\" (1966)",
        file: "golomb.toml",
        tables: &[
            ("golomb-table-1", golomb::table_1),
            ("golomb-table-2", golomb::table_2),
            ("golomb-decoding", golomb::decoding_rules),
            ("golomb-choice-of-m", golomb::choice_of_m),
            ("golomb-word-counts", golomb::word_counts),
            ("golomb-roulette", golomb::roulette),
            ("golomb-closing-question", golomb::closing_question),
        ],
    },
    Paper {
        citation: "N. Zaman and N. Pippenger, \"Asymptotic Analysis of Run-Length Encoding\"",
        file: "zaman-pippenger.toml",
        tables: &[
            ("zaman-constants", zaman_pippenger::constants),
            ("zaman-formulas", zaman_pippenger::formulas),
            ("zaman-lengths", zaman_pippenger::lengths),
            ("zaman-convergence", zaman_pippenger::convergence),
            ("zaman-optimality", zaman_pippenger::optimality),
            ("zaman-group-testing", zaman_pippenger::group_testing),
        ],
    },
];

pub(super) fn table_names() -> Vec<&'static str> {
    PAPERS.iter().flat_map(|paper| paper.tables).map(|&(name, _)| name).collect()
}

/// The items with a space between them.
fn spaced(items: impl IntoIterator<Item: ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}
