//! Nguyen, "Lecture 7": what one flipped bit does to a Tunstall code, and to a Huffman code.

use super::nguyen_tunstall::first_code;
use crate::tables::table::Table;
use anyhow::{Context, Result, ensure};
use lowent_math::HuffmanCode;
use lowent_testkit::Source;
use lowent_tunstall::{BitReader, Halting, Tunstall};

const WEIGHTS: [u64; 6] = [6, 5, 4, 2, 2, 1];
const SYMBOLS: usize = 300;
/// Six symbols make 16 words of this width, so no codeword is unused.
const CODEWORD_BITS: u32 = 4;

/// How many of the words `sent` lie from the first to the last that was not received.
fn spoilt<T: PartialEq>(sent: &[T], received: &[T]) -> usize {
    let before = sent.iter().zip(received).take_while(|(a, b)| a == b).count();
    let from_the_end = sent[before..].iter().rev().zip(received[before..].iter().rev());
    sent.len() - before - from_the_end.take_while(|(a, b)| a == b).count()
}

fn tunstall_words(code: &Tunstall, packed: &[u8], len: u64) -> Result<Vec<Vec<u8>>> {
    let (mut reader, mut words) = (BitReader::with_len(packed, len)?, Vec::new());
    while reader.remaining() > 0 {
        let mut word = Vec::new();
        // A codeword that stands for nothing leaves its word empty.
        words.push(code.read_word(&mut reader, &mut word).map(|_| word).unwrap_or_default());
    }
    Ok(words)
}

/// The most words that one flipped bit spoils: where it makes another word's codeword, and where it does not.
fn most_spoilt(code: &Tunstall, message: &[u8]) -> Result<[usize; 2]> {
    let (mut packed, width) = (Vec::new(), code.codeword_bits() as usize);
    code.encode(message, &mut packed)?;
    let (len, codewords) = (code.encoded_bits(message)?, code.codewords(message)?);
    let (sent, mut most) = (tunstall_words(code, &packed, len)?, [0; 2]);
    ensure!(sent.concat().starts_with(message), "the symbols do not come back");
    for bit in 0..len as usize {
        let mut damaged = packed.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        let is_no_word =
            usize::from(codewords[bit / width] ^ 1 << (bit % width)) >= code.words().len();
        let most = &mut most[usize::from(is_no_word)];
        *most = spoilt(&sent, &tunstall_words(code, &damaged, len)?).max(*most);
    }
    Ok(most)
}

fn huffman_symbols(codewords: &[Vec<bool>], mut bits: &[bool]) -> Vec<u8> {
    let next = || {
        let symbol = codewords.iter().position(|codeword| bits.starts_with(codeword))?;
        bits = &bits[codewords[symbol].len()..];
        Some(symbol as u8)
    };
    std::iter::from_fn(next).collect()
}

pub(super) fn resilience(table: &mut Table) -> Result<()> {
    let probabilities = WEIGHTS.map(|weight| weight as f64 / WEIGHTS.iter().sum::<u64>() as f64);
    let message = Source::new(7).symbols(&probabilities, SYMBOLS);

    table.case("the lecture's dictionary".into());
    // It ends in a whole word, so that the stream has no tail of its own.
    let letters = [Source::new(7).symbols(&[0.1, 0.2, 0.7], SYMBOLS), vec![0]].concat();
    let [onto_words, onto_spare] = most_spoilt(&first_code()?, &letters)?;
    table.text("the lecture's dictionary: words spoilt by a flip onto a word", onto_words);
    table.text("the lecture's dictionary: words spoilt by a flip onto 111", onto_spare);

    let label = table.case("six symbols, Tunstall: words spoilt".into());
    table.text(
        label,
        most_spoilt(&Tunstall::new(&WEIGHTS, CODEWORD_BITS, Halting::Full)?, &message)?[0],
    );

    table.case("Huffman".into());
    let code = HuffmanCode::new(&probabilities)?;
    let codewords: Option<Vec<Vec<bool>>> =
        (0..WEIGHTS.len()).map(|symbol| code.codeword(symbol).map(Iterator::collect)).collect();
    let codewords = codewords.context("a symbol has no codeword")?;
    let bits: Vec<bool> =
        message.iter().flat_map(|&symbol| &codewords[usize::from(symbol)]).copied().collect();
    ensure!(huffman_symbols(&codewords, &bits) == message, "the symbols do not come back");
    let spoilt_by = |bit: usize| {
        let mut damaged = bits.clone();
        damaged[bit] ^= true;
        spoilt(&message, &huffman_symbols(&codewords, &damaged))
    };
    let most = (0..bits.len()).map(spoilt_by).max().unwrap_or(0);
    table.claim("six symbols, Huffman: words spoilt", "> 1", most, most > 1);
    Ok(())
}
