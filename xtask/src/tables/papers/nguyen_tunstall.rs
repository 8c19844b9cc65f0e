//! Nguyen, "Lecture 7": Tunstall codes.

use super::{spaced, to_f64};
use crate::tables::sampling::Sample;
use crate::tables::table::Table;
use anyhow::{Result, ensure};
use lowent_math::{self as math, BigRational};
use lowent_tunstall::{BitReader, Halting, Tunstall};

const DESIGN_WEIGHTS: [u64; 3] = [7, 2, 1];
const EXAMPLE: &str = "abccacbccc";

/// The lecture gives its first dictionary without probabilities. These make it.
fn first_code() -> Result<Tunstall> {
    Ok(Tunstall::new(&[1, 2, 7], 3, Halting::Spare)?)
}

fn symbols(letters: &str) -> Vec<u8> {
    letters.bytes().map(|letter| letter - b'a').collect()
}

fn letters(symbols: Vec<u8>) -> String {
    symbols.into_iter().map(|symbol| char::from(b'a' + symbol)).collect()
}

fn coded(code: &Tunstall, text: &str) -> Result<String> {
    Ok(spaced(code.codewords(&symbols(text))?.iter().map(|codeword| format!("{codeword:03b}"))))
}

pub(super) fn dictionary(table: &mut Table) -> Result<()> {
    let code = first_code()?;
    for word in code.words().map(letters) {
        table.text(format!("codeword of {word}"), coded(&code, &word)?);
    }
    table.text("a b cca cb ccc", coded(&code, EXAMPLE)?);
    table.text("the codeword that cc starts with", &coded(&code, "cc")?[..3]);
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
    table.number("entropy", math::entropy(&probabilities)?);

    // The rule that fills the code space, since the other adds a tail to every 32,768 symbols.
    for n in [3, 6, 10] {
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

/// The words in the first `len` bits of `packed`. One that cannot be read is left empty.
fn read_words(code: &Tunstall, packed: &[u8], len: u64) -> Result<Vec<Vec<u8>>> {
    let mut reader = BitReader::with_len(packed, len)?;
    let mut words = Vec::new();
    while reader.remaining() > 0 {
        let mut word = Vec::new();
        words.push(code.read_word(&mut reader, &mut word).map(|_| word).unwrap_or_default());
    }
    Ok(words)
}

pub(super) fn resilience(table: &mut Table) -> Result<()> {
    let code = first_code()?;
    let input = symbols(&format!("{EXAMPLE}caccbab"));
    let mut packed = Vec::new();
    code.encode(&input, &mut packed)?;
    let (len, codewords) = (code.encoded_bits(&input)?, code.codewords(&input)?);
    let sent = read_words(&code, &packed, len)?;

    let (mut most_words, mut most_symbols, mut most_words_by_spare) = (0, 0, 0);
    for bit in 0..len as usize {
        let mut damaged = packed.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        let received = read_words(&code, &damaged, len)?;
        let before = sent.iter().zip(&received).take_while(|(a, b)| a == b).count();
        let from_the_end = sent[before..].iter().rev().zip(received[before..].iter().rev());
        let after = from_the_end.take_while(|(a, b)| a == b).count();
        let spoilt = &sent[before..sent.len() - after];
        if codewords[bit / 3] ^ 1 << (bit % 3) == 0b111 {
            most_words_by_spare = most_words_by_spare.max(spoilt.len());
        } else {
            most_words = most_words.max(spoilt.len());
            most_symbols = most_symbols.max(spoilt.concat().len());
        }
    }
    table.text("words spoilt, at most", most_words);
    table.text("symbols in the spoilt word, at most", most_symbols);
    table.text("words spoilt by a flip onto 111, at most", most_words_by_spare);
    Ok(())
}
