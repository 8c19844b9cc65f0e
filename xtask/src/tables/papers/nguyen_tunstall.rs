//! Nguyen, "Lecture 7": Tunstall codes.

use super::shared::{spaced, to_f64};
use crate::tables::sampling::Sample;
use crate::tables::table::Table;
use anyhow::{Result, ensure};
use lowent_math::{self as math, BigRational};
use lowent_tunstall::{BitReader, Halting, Tunstall};

const DESIGN_WEIGHTS: [u64; 3] = [7, 2, 1];
const EXAMPLE: &str = "abccacbccc";

/// The lecture gives its first dictionary without probabilities. These make it.
pub(super) fn first_code() -> Result<Tunstall> {
    Ok(Tunstall::new(&[1, 2, 7], 3, Halting::Spare)?)
}

fn symbols(letters: &str) -> Vec<u8> {
    letters.bytes().map(|letter| letter - b'a').collect()
}

fn letters(symbols: Vec<u8>) -> String {
    symbols.into_iter().map(|symbol| char::from(b'a' + symbol)).collect()
}

fn coded(code: &Tunstall, text: &str) -> Result<String> {
    Ok(spaced(
        checked_codewords(code, &symbols(text))?.iter().map(|codeword| format!("{codeword:03b}")),
    ))
}

/// The codewords of the stream for `input`, from which both decoders must give it back.
fn checked_codewords(code: &Tunstall, input: &[u8]) -> Result<Vec<u16>> {
    let (mut packed, mut decoded, mut word_by_word) =
        (Vec::new(), vec![0; input.len()], Vec::new());
    code.encode(input, &mut packed)?;
    code.decode(&packed, &mut decoded)?;
    let mut reader = BitReader::with_len(&packed, code.encoded_bits(input)?)?;
    let (mut fields, codewords) = (reader.clone(), code.codewords(input)?);
    while reader.remaining() > 0 {
        code.read_word(&mut reader, &mut word_by_word)?;
    }
    ensure!(decoded == input && word_by_word == input, "the symbols do not come back");
    let is_stored = |&codeword: &u16| fields.read_bits(code.codeword_bits()) == Ok(codeword.into());
    ensure!(codewords.iter().all(is_stored), "the stream holds other codewords");
    Ok(codewords)
}

pub(super) fn dictionary(table: &mut Table) -> Result<()> {
    let code = first_code()?;
    for word in code.words().map(letters) {
        let label = table.case(format!("codeword of {word}"));
        table.text(label, coded(&code, &word)?);
    }
    let label = table.case("a b cca cb ccc".into());
    table.text(label, coded(&code, EXAMPLE)?);
    table.text("the codeword that cc starts with", &coded(&code, "cc")?[..3]);
    for tail in ["c", "cc"] {
        let label = table.case(format!("{tail} at the end"));
        table.text(label, coded(&code, tail)?);
    }
    table.text("fixed codes for k = 3 inner nodes", code.tails().len());
    Ok(())
}

pub(super) fn design(table: &mut Table) -> Result<()> {
    let exact = DESIGN_WEIGHTS.map(|weight| BigRational::new(weight.into(), 10.into()));
    let probabilities = exact.each_ref().map(to_f64);
    let code = Tunstall::new(&DESIGN_WEIGHTS, 3, Halting::Spare)?;
    table.text("the words", spaced(code.words().map(letters)));
    let probability = |word: Vec<u8>| word.iter().map(|&s| &exact[usize::from(s)]).product();
    table.text("their probabilities", spaced(code.words().map(|word| to_f64(&probability(word)))));
    let rate = math::tunstall_rate(&exact, code.words(), 3)?;
    table.number("bits a symbol", to_f64(&rate));
    table.text("bits a symbol, exactly", rate);
    table.text("the same by Tunstall::exact_rate", code.exact_rate(&DESIGN_WEIGHTS)?);
    table.number("entropy", math::entropy(&probabilities)?);

    // The rule that fills the code space, since the other adds a tail to every 32,768 symbols.
    for n in [3, 6, 10] {
        table.case(format!("n = {n}"));
        let code = Tunstall::new(&DESIGN_WEIGHTS, n, Halting::Full)?;
        let run = Sample::of(|source| {
            let input = source.symbols(&probabilities, 1 << 16);
            let (mut packed, mut decoded) = (Vec::new(), vec![0; input.len()]);
            code.encode(&input, &mut packed)?;
            code.decode(&packed, &mut decoded)?;
            ensure!(decoded == input, "the symbols do not come back");
            Ok(code.encoded_bits(&input)? as f64 / input.len() as f64)
        })?;
        let rate = to_f64(&math::tunstall_rate(&exact, code.words(), n)?);
        table.sampled(format!("n = {n}: bits a symbol, coded"), rate, run);
    }
    Ok(())
}

/// The lecture's three steps as it words them. Of equally likely leaves, the first in the alphabet grows.
fn by_the_lecture(weights: &[u64], n: u32) -> Vec<Vec<u8>> {
    let total: u64 = weights.iter().sum();
    let children = |word: Vec<u8>, probability: BigRational| {
        (0..).zip(weights).map(move |(symbol, &weight)| {
            (
                [&word[..], &[symbol]].concat(),
                &probability * BigRational::new(weight.into(), total.into()),
            )
        })
    };
    let mut leaves: Vec<_> = children(Vec::new(), BigRational::from_integer(1.into())).collect();
    while leaves.len() <= (1 << n) - weights.len() {
        let likeliest = (0..leaves.len()).rev().max_by_key(|&at| &leaves[at].1).unwrap_or(0);
        let (word, probability) = leaves[likeliest].clone();
        leaves.splice(likeliest..=likeliest, children(word, probability));
    }
    leaves.into_iter().map(|(word, _)| word).collect()
}

pub(super) fn rules(table: &mut Table) -> Result<()> {
    for (label, weights, halting) in [
        ("the lecture's halting rule, weights 9 1", &[9, 1][..], Halting::Spare),
        ("the rule that fills the code space, weights 9 1", &[9, 1], Halting::Full),
        ("ties, weights 1 1 1", &[1, 1, 1], Halting::Spare),
    ] {
        table.case(label.into());
        let code = Tunstall::new(weights, 3, halting)?;
        table.text(label, spaced(code.words().map(letters)));
        table.text(format!("{label}: bits a symbol"), code.exact_rate(weights)?);
    }
    for (weights, n) in
        [(&[7, 2, 1][..], 5), (&[7, 2, 1], 7), (&[3, 2], 6), (&[2, 1, 1], 5), (&[5, 3, 1, 1], 6)]
    {
        let label = table
            .case(format!("weights {}, n = {n}: words as by the lecture's steps", spaced(weights)));
        let (code, expected) =
            (Tunstall::new(weights, n, Halting::Spare)?, by_the_lecture(weights, n));
        let alike = code.words().zip(&expected).filter(|(ours, word)| ours == *word).count();
        table.same(
            label,
            format!("{0} of {0}", expected.len()),
            format!("{alike} of {}", code.words().len()),
        );
    }
    table.case("tails in mid-stream".into());
    // The word aaa leaves two letters over in each segment of 32,768, and one at the end.
    let codewords = checked_codewords(
        &Tunstall::new(&DESIGN_WEIGHTS, 3, Halting::Spare)?,
        &vec![0; 3 * 32_768 + 1],
    )?;
    table.text(
        "tail codes in an input of 98,305 a's",
        codewords.iter().filter(|&&codeword| codeword == 0b111).count(),
    );
    Ok(())
}
