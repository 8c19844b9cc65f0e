//! Which tables there are. Their titles and printed values are in `xtask/printed`.

mod golomb;
mod nguyen_adaptive;
mod nguyen_runs;
mod nguyen_tunstall;
mod run_length_notes;
mod run_schemes;
mod ryabko_sharova;
mod zaman_pippenger;

use super::table::Table;
use anyhow::Result;
use lowent_bits::{Msb0, bitvec::slice::BitSlice};
use lowent_math::BigRational;
use num_traits::ToPrimitive;
use std::f64::consts::LOG2_E;

/// Computes a table's rows.
type Fill = fn(&mut Table) -> Result<()>;

pub(super) struct Paper {
    pub(super) citation: &'static str,
    /// Its file in `xtask/printed`.
    pub(super) file: &'static str,
    pub(super) tables: &'static [(&'static str, Fill)],
}

pub(super) const PAPERS: [Paper; 5] = [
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
    Paper {
        citation: "T. Nguyen, \"Lecture 7: Run-Length, Golomb, and Tunstall Codes\"",
        file: "nguyen.toml",
        tables: &[
            ("nguyen-k-bit", nguyen_runs::k_bit),
            ("nguyen-golomb-words", nguyen_runs::golomb_words),
            ("nguyen-run-code", nguyen_runs::run_code),
            ("nguyen-choice-of-m", nguyen_runs::choice_of_m),
            ("nguyen-golomb-rate", nguyen_runs::golomb_rate),
            ("nguyen-adaptive", nguyen_adaptive::adaptive),
            ("nguyen-tunstall-words", nguyen_tunstall::dictionary),
            ("nguyen-tunstall-design", nguyen_tunstall::design),
            ("nguyen-resilience", nguyen_tunstall::resilience),
        ],
    },
    Paper {
        citation: "\"Run-Length Encoding\", lecture notes (2017)",
        file: "run-length-notes.toml",
        tables: &[
            ("notes-forms", run_length_notes::forms),
            ("notes-lemma-1", run_length_notes::lemma_1),
            ("notes-lemma-2", run_length_notes::lemma_2),
            ("notes-lemma-3", run_length_notes::lemma_3),
        ],
    },
    Paper {
        citation: "B. Ya. Ryabko and M. P. Sharova, \"Fast Coding of Low-Entropy Sources\" (1999)",
        file: "ryabko-sharova.toml",
        tables: &[
            ("ryabko-run-schemes", run_schemes::redundancies),
            ("ryabko-example", ryabko_sharova::example),
            ("ryabko-precision", ryabko_sharova::precision),
            ("ryabko-first-stage", ryabko_sharova::first_stage),
            ("ryabko-redundancy", ryabko_sharova::redundancy),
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

fn bit_text(bits: &BitSlice<u8, Msb0>) -> String {
    bits.iter().by_vals().map(|bit| if bit { '1' } else { '0' }).collect()
}

fn to_f64(fraction: &BigRational) -> f64 {
    fraction.to_f64().unwrap_or(f64::NAN)
}

/// The information content of `len` bits with so many `ones`, each of probability `p`.
fn information(p: f64, ones: usize, len: usize) -> f64 {
    -(ones as f64 * libm::log(p) + (len - ones) as f64 * libm::log1p(-p)) * LOG2_E
}
