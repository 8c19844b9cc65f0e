//! The three lemmas of the notes "Run-Length Encoding" (2017), for any alphabet and Markov chain.

use crate::markov::{check_distribution, stationary};
use crate::{BigRational, Error, Result};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use num_traits::{One, Zero};

/// The longest run that one count byte holds.
const LONGEST_COUNT: i32 = 127;

/// A source of letters in its steady state, and the exact mean lengths of its runs.
///
/// "The mean run" can be read in three ways, which agree only if all letters repeat equally often:
///
/// ```
/// // Lemma 2: one letter has probability 4/5, and 25 others 1/125 each.
/// let mut probabilities = vec!["1/125".parse().unwrap(); 26];
/// probabilities[0] = "4/5".parse().unwrap();
/// let source = lowent_math::LetterSource::independent(&probabilities)?;
/// assert_eq!(source.mean_run_from_position().to_string(), "521/124");
/// assert_eq!(source.mean_maximal_run().to_string(), "625/224");
/// assert_eq!(source.sum_of_conditional_means().to_string(), "745/124"); // the printed 6.008
/// # Ok::<(), lowent_math::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LetterSource {
    letters: Vec<Letter>,
}

/// A letter that occurs.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Letter {
    /// The probability that a position holds it.
    share: BigRational,
    /// The probability that it follows itself; below 1.
    repeat: BigRational,
}

impl Letter {
    fn change(&self) -> BigRational {
        BigRational::one() - &self.repeat
    }

    /// The probability that one of its runs ends at a position.
    fn run_frequency(&self) -> BigRational {
        &self.share * self.change()
    }
}

impl LetterSource {
    /// Letters drawn independently with these probabilities (Lemmas 1 and 2).
    ///
    /// # Errors
    /// If they are no distribution, or one is 1, so that its run never ends.
    pub fn independent(probabilities: &[BigRational]) -> Result<Self> {
        check_distribution(probabilities)?;
        Self::of(probabilities.iter().map(|p| Letter { share: p.clone(), repeat: p.clone() }))
    }

    /// A Markov chain in which letter j follows letter i with probability `transitions[i][j]`
    /// (Lemma 3).
    ///
    /// # Errors
    /// If the matrix is not square, a row is no distribution, the chain has more than one closed
    /// class of states, or it ends up repeating one letter for ever.
    pub fn markov(transitions: &[impl AsRef<[BigRational]>]) -> Result<Self> {
        let shares = stationary(transitions)?.into_iter().enumerate();
        Self::of(
            shares.map(|(i, share)| Letter { share, repeat: transitions[i].as_ref()[i].clone() }),
        )
    }

    fn of(letters: impl Iterator<Item = Letter>) -> Result<Self> {
        let letters: Vec<_> = letters.filter(|letter| !letter.share.is_zero()).collect();
        if letters.iter().any(|letter| letter.repeat.is_one()) {
            return Err(Error::InvalidParameter("a letter repeats for ever"));
        }
        Ok(Self { letters })
    }

    /// The mean length of the run that is read from a given position on: the quantity that
    /// Lemmas 1 and 3 define.
    pub fn mean_run_from_position(&self) -> BigRational {
        self.letters.iter().map(|letter| &letter.share / letter.change()).sum()
    }

    /// The mean length of the maximal runs, which are what a coder sees: letters over runs.
    pub fn mean_maximal_run(&self) -> BigRational {
        self.letters.iter().map(Letter::run_frequency).sum::<BigRational>().recip()
    }

    /// What Lemma 2 prints: the mean run given its letter, added up over the kinds of letter (those
    /// that repeat equally often are one kind) without weights. It is the mean of nothing.
    pub fn sum_of_conditional_means(&self) -> BigRational {
        let kinds: BTreeSet<_> = self.letters.iter().map(Letter::change).collect();
        kinds.iter().map(BigRational::recip).sum()
    }

    /// The bytes that the notes' byte form spends on a letter. Runs are cut into pieces of at most
    /// 127; a piece of one letter takes a byte, and a longer one two.
    pub fn byte_form_rate(&self) -> BigRational {
        let bytes = |letter: &Letter| {
            let pieces = (BigRational::one() - letter.repeat.pow(LONGEST_COUNT)).recip();
            letter.run_frequency() * pieces * (BigRational::one() + &letter.repeat)
        };
        self.letters.iter().map(bytes).sum()
    }
}
