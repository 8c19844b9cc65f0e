//! Reads as much of the input as bounded memory holds, as a list or as bytes.

use super::analysis::Analysis;
use crate::args::InputKind;
use crate::console::say;
use crate::input::Input;
use anyhow::Result;
use lowent::View;
use lowent::analyze::{analyze_bytes, analyze_list};
use lowent_cli::list::{Fault, ListError, ListReader, Notice};
use std::io::Read;

// Every codec is tried on the sample, the slowest too, so these bound the time as well as the memory.
const MOST_BYTES: usize = 8 << 20;
const MOST_NUMBERS: usize = 1 << 20;
const WIDEST_NUMBER: u64 = size_of::<u64>() as u64;

pub(super) fn analyze(input: &mut Input, kind: InputKind) -> Result<Analysis> {
    let (file, file_len) = (input.name(), input.len());
    // Growing would leave freed copies behind, and pages that are not used cost nothing.
    let mut bytes = Vec::with_capacity(MOST_BYTES + 1);
    input.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;

    // An image's header would pass for a title and a row.
    let is_image = match bytes[..] {
        [b'P', b'1' | b'4', b'\n' | b'\r' | b' ', ..] => true,
        [b'P', b'5' | b'6', b'\n' | b'\r' | b' ', ..] => str::from_utf8(&bytes).is_err(),
        _ => false,
    };
    let is_guess = kind == InputKind::File(View::Auto) && !is_image;
    if kind == InputKind::List || is_guess {
        let mut numbers = Vec::new();
        match read_list(bytes.as_slice().chain(input), &mut numbers) {
            Ok(notices) if !is_guess || numbers.len() > 1 => {
                drop(bytes);
                notices.iter().for_each(|notice| say(format_args!("lowent: {file}: {notice}")));
                let whole = numbers.len() <= MOST_NUMBERS;
                numbers.truncate(MOST_NUMBERS);
                let (count, report) = (numbers.len() as u64, analyze_list(&numbers)?);
                return Ok(Analysis { file, whole, count, report });
            }
            Ok(_) => {}
            Err(ListError::Text(place, fault)) if is_guess => {
                if is_nearly_a_list(&fault, numbers.len()) {
                    say(format_args!("lowent: {file}: not read as a list: {place}: {fault}"));
                }
            }
            Err(error) => return Err(error.into()),
        }
    }

    let whole = bytes.len() <= MOST_BYTES;
    // A kind that is found must fit the part just when it fits the file.
    let uneven = file_len.filter(|_| is_guess).map_or(0, |len| len.wrapping_neg() % WIDEST_NUMBER);
    bytes.truncate(if whole { MOST_BYTES } else { MOST_BYTES - uneven as usize });
    let view = match kind {
        // The leading part of an image is no valid image.
        InputKind::File(view) if whole || view != View::Pbm || !is_image => view,
        _ => View::Auto,
    };
    Ok(Analysis { file, whole, count: bytes.len() as u64, report: analyze_bytes(&bytes, view)? })
}

/// Reads one number more than is wanted, if there is one.
fn read_list(text: impl Read, numbers: &mut Vec<i128>) -> Result<Vec<Notice>, ListError> {
    let mut reader = ListReader::new(text);
    for number in reader.by_ref().take(MOST_NUMBERS + 1) {
        numbers.push(number?);
    }
    Ok(reader.notices())
}

fn is_nearly_a_list(fault: &Fault, numbers_read: usize) -> bool {
    match fault {
        Fault::NotText => false,
        Fault::Fraction(_) | Fault::Rounded(_) | Fault::GroupedCell(_) | Fault::OutOfRange(_) => {
            true
        }
        _ => numbers_read > 0,
    }
}
