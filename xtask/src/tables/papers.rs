//! Which tables there are. Their titles and printed values are in `xtask/printed`.

mod golomb;
mod nguyen_adaptive;
mod nguyen_resilience;
mod nguyen_runs;
mod nguyen_tunstall;
mod run_length_notes;
mod run_schemes;
mod ryabko_sharova;
mod ryabko_theorem;
mod shared;
mod zaman_pippenger;

use super::table::Table;
use anyhow::Result;

/// Computes a table's rows.
type Fill = fn(&mut Table) -> Result<()>;

pub(super) struct Paper {
    pub(super) citation: &'static str,
    /// Selects it on the command line, and names its file in `xtask/printed`.
    pub(super) name: &'static str,
    pub(super) tables: &'static [(&'static str, Fill)],
}

pub(super) const PAPERS: [Paper; 5] = [
    Paper {
        citation: "S. W. Golomb, \"Run-Length Encodings\" (1966)",
        name: "golomb",
        tables: &[
            ("golomb-table-1", golomb::table_1),
            ("golomb-table-2", golomb::table_2),
            ("golomb-decoding", golomb::decoding_rules),
            ("golomb-choice-of-m", golomb::choice_of_m),
            ("golomb-word-counts", golomb::word_counts),
            ("golomb-roulette", golomb::roulette),
            ("golomb-elias-shannon", golomb::elias_shannon),
            ("golomb-closing-question", golomb::closing_question),
        ],
    },
    Paper {
        citation: "N. Zaman and N. Pippenger, \"Asymptotic Analysis of Run-Length Encoding\"",
        name: "zaman-pippenger",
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
        name: "nguyen",
        tables: &[
            ("nguyen-k-bit", nguyen_runs::k_bit),
            ("nguyen-golomb-words", nguyen_runs::golomb_words),
            ("nguyen-run-code", nguyen_runs::run_code),
            ("nguyen-choice-of-m", nguyen_runs::choice_of_m),
            ("nguyen-golomb-rate", nguyen_runs::golomb_rate),
            ("nguyen-training", nguyen_adaptive::training),
            ("nguyen-adaptive", nguyen_adaptive::adaptive),
            ("nguyen-tunstall-words", nguyen_tunstall::dictionary),
            ("nguyen-tunstall-design", nguyen_tunstall::design),
            ("nguyen-tunstall-rules", nguyen_tunstall::rules),
            ("nguyen-resilience", nguyen_resilience::resilience),
        ],
    },
    Paper {
        citation: "\"Run-Length Encoding\", lecture notes (2017)",
        name: "run-length-notes",
        tables: &[
            ("notes-forms", run_length_notes::forms),
            ("notes-finite-strings", run_length_notes::finite_strings),
            ("notes-lemma-1", run_length_notes::lemma_1),
            ("notes-lemma-2", run_length_notes::lemma_2),
            ("notes-lemma-3", run_length_notes::lemma_3),
        ],
    },
    Paper {
        citation: "B. Ya. Ryabko and M. P. Sharova, \"Fast Coding of Low-Entropy Sources\" (1999)",
        name: "ryabko-sharova",
        tables: &[
            ("ryabko-run-schemes", run_schemes::redundancies),
            ("ryabko-example", ryabko_sharova::example),
            ("ryabko-precision", ryabko_sharova::precision),
            ("ryabko-first-stage", ryabko_sharova::first_stage),
            ("ryabko-two-stages", ryabko_theorem::two_stages),
            ("ryabko-theorem", ryabko_theorem::with_the_papers_words),
            ("ryabko-redundancy", ryabko_theorem::with_our_words),
            ("ryabko-memory-and-time", ryabko_theorem::memory_and_time),
            ("ryabko-unknown-p", ryabko_sharova::unknown_statistics),
        ],
    },
];

pub(super) fn table_names() -> Vec<&'static str> {
    PAPERS.iter().flat_map(|paper| paper.tables).map(|&(name, _)| name).collect()
}
