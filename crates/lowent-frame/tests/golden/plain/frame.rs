//! Frames, blocks and the index.

use super::array::{self, Array};
use super::bits::{self, Rows};
use super::chains::{self, Chains};
use super::input::Input;
use super::{Content, Form, Result, bytes, integers, positions, require, signed};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Bytes,
    Bits,
    Set,
    List,
    Image {
        width: usize,
    },
    Integers {
        width: u32,
        is_signed: bool,
    },
    Array(Array),
    /// Bytes that claim to hold an array.
    File(Array),
}

/// What the index repeats of a block.
struct Entry {
    count: u64,
    size: u64,
    /// The first member, if the payload is Positions.
    first: Option<u64>,
    checksum: u32,
}

pub(super) fn read(input: &mut Input, content: &mut Content) -> Result<()> {
    let start = input.rest;
    let kind = header(input)?;
    let mut header = input.since(start).to_vec();
    if header[4] >= 16 {
        let array = header.split_off(5);
        header.extend(crc(&array).to_le_bytes());
    }
    let (mut entries, mut elements) = (Vec::new(), Vec::new());
    let mut chains = match kind {
        Kind::Array(array) | Kind::File(array) => Chains::new(array),
        _ => None,
    };
    loop {
        let (entry, last) =
            block(input, &header, kind, entries.len(), &mut elements, chains.as_mut())?;
        entries.push(entry);
        if last {
            break;
        }
    }
    let increasing = elements.is_sorted_by(|a, b| a < b);
    require(increasing || kind != Kind::Set, "a set does not increase")?;
    if let Kind::Array(array) = kind {
        require(elements.len() as u64 == array.count, "the blocks do not fill the array")?;
    }
    if entries.len() > 1 {
        input.met.insert((Form::Index, header[4]));
        index(input, kind, &entries, increasing)?;
    }
    content.kinds.push(kind.name());
    content.elements.extend(elements);
    Ok(())
}

fn header(input: &mut Input) -> Result<Kind> {
    require(input.take(3)? == [0xb7, 0x4c, 0x57], "not a frame")?;
    input.version = input.method(Form::Version)?;
    require(matches!(input.version, 1..=3), "not version 1, 2 or 3")?;
    Ok(match input.method(Form::Kind)? {
        0 => Kind::Bytes,
        1 => Kind::Bits,
        2 => Kind::Set,
        3 => Kind::List,
        4 => {
            let width = input.at_most(1 << 22, "an image is too wide")?;
            require(width > 0, "an image has no width")?;
            Kind::Image { width }
        }
        kind @ 8..=15 => Kind::Integers { width: 8 << ((kind - 8) / 2), is_signed: kind % 2 == 1 },
        16 if input.version >= 2 => Kind::Array(array::read(input, 16)?),
        17 if input.version >= 2 => Kind::File(array::read(input, 17)?),
        _ => return Err("an unknown kind"),
    })
}

/// Appends a block's elements, and tells whether it is the last.
fn block(
    input: &mut Input,
    header: &[u8],
    kind: Kind,
    blocks_before: usize,
    elements: &mut Vec<i128>,
    chains: Option<&mut Chains>,
) -> Result<(Entry, bool)> {
    let start = input.rest;
    let head = input.at_most(2 * kind.most_elements() + 1, "a block has too many elements")?;
    let (count, last) = (head / 2, head % 2 == 1);
    let length = input.at_most(1 << 24, "a payload is too long")?;
    require(count > 0 || last, "an empty block is not the last")?;
    if let Kind::Bits | Kind::Image { .. } = kind {
        require(last || count % 8 == 0, "a block ends inside a byte")?;
    }
    if let Kind::Image { width } = kind {
        require(count % width == 0, "a block ends inside a row")?;
    }

    let mut ahead = Input::new(input.rest);
    let payload = ahead.take(length)?;
    let mut checked = header.to_vec();
    checked.resize(12, 0);
    checked.extend((head as u32).to_le_bytes());
    checked.extend((blocks_before as u64).to_le_bytes());
    checked.extend((elements.len() as u64).to_le_bytes());
    checked.extend(payload);
    let checksum = crc(&checked);
    require(ahead.little_endian(4)? == checksum.into(), "a block's checksum differs")?;

    let decoded = input.within(length, |input| match chains {
        Some(chains) if count > 0 => payload_with_chains(input, header[4], kind, count, chains),
        _ => kind.payload(input, count),
    })?;
    input.take(4)?;
    let is_positions =
        count > 0 && (kind == Kind::Set || kind == Kind::List && matches!(payload[0], 0..3 | 6));
    let entry = Entry {
        count: count as u64,
        size: input.since(start).len() as u64,
        first: is_positions.then(|| decoded[0] as u64),
        checksum,
    };
    elements.extend(decoded);
    Ok((entry, last))
}

/// Reads a payload of a frame with flag 8, and gives its finished elements.
fn payload_with_chains(
    input: &mut Input,
    kind_byte: u8,
    kind: Kind,
    n: usize,
    chains: &mut Chains,
) -> Result<Vec<i128>> {
    let is_chained = input.rest.first() == Some(&chains::MARK);
    if is_chained {
        input.byte()?;
        input.met.insert((Form::Chain, kind_byte));
    }
    match kind {
        Kind::File(_) => Ok(numbers(chains.bytes(&bytes::read(input, n)?, is_chained)?.to_vec())),
        _ => chains.elements(&kind.payload(input, n)?, is_chained),
    }
}

fn index(input: &mut Input, kind: Kind, entries: &[Entry], increasing: bool) -> Result<()> {
    let start = input.rest;
    for entry in entries {
        require(input.varint()? == entry.count, "the index has another count")?;
        require(input.varint()? == entry.size, "the index has another size")?;
        if let Kind::Set | Kind::List = kind {
            require(
                input.varint()? == entry.first.unwrap_or(0),
                "the index has another first member",
            )?;
        }
    }
    if kind == Kind::List {
        let all_positions = entries.iter().all(|entry| entry.count == 0 || entry.first.is_some());
        require(
            input.method(Form::Order)? == u8::from(all_positions && increasing),
            "the index has another order",
        )?;
    }
    let length = input.since(start).len() as u64;
    let checksums: Vec<u8> =
        entries.iter().flat_map(|entry| entry.checksum.to_le_bytes()).collect();
    require(input.little_endian(4)? == crc(&checksums).into(), "the index has another digest")?;
    require(input.little_endian(4)? == length, "the index has another length")?;
    let checksum = crc(input.since(start));
    require(input.little_endian(4)? == checksum.into(), "the index's checksum differs")
}

impl Kind {
    fn most_elements(self) -> usize {
        match self {
            Kind::Bytes | Kind::File(_) => 1 << 22,
            Kind::Bits | Kind::Image { .. } => 1 << 25,
            Kind::Set | Kind::List | Kind::Integers { .. } => 1 << 20,
            Kind::Array(array) => (1 << 22) / array.size,
        }
    }

    fn payload(self, input: &mut Input, n: usize) -> Result<Vec<i128>> {
        Ok(match self {
            _ if n == 0 => Vec::new(),
            Kind::Bytes | Kind::File(_) => numbers(bytes::read(input, n)?),
            Kind::Bits => numbers(bits::read(input, n, None)?),
            Kind::Set => numbers(positions::of_set(input, n)?),
            Kind::List => list(input, n)?,
            Kind::Image { width } => {
                numbers(bits::read(input, n, Some(Rows { width, stride: width }))?)
            }
            Kind::Integers { width, is_signed: false } => numbers(integers::read(input, n, width)?),
            Kind::Integers { width, is_signed: true } => {
                let values = integers::read(input, n, width)?.into_iter();
                values.map(|value| signed(value, width)).collect()
            }
            Kind::Array(Array { letter, size, .. }) => {
                let integers = Kind::Integers { width: 8 * size as u32, is_signed: letter == 'i' };
                let values = integers.payload(input, n)?;
                require(
                    letter != 'b' || values.iter().all(|&value| value <= 1),
                    "a bool is above 1",
                )?;
                values
            }
        })
    }

    fn name(self) -> String {
        match self {
            Kind::Bytes | Kind::File(_) => "bytes".into(),
            Kind::Bits => "bits".into(),
            Kind::Set => "set".into(),
            Kind::List => "list".into(),
            Kind::Image { width } => format!("image{width}"),
            Kind::Integers { width, is_signed: false } => format!("u{width}"),
            Kind::Integers { width, is_signed: true } => format!("i{width}"),
            Kind::Array(Array { letter: 'b', .. }) => "array-bool".into(),
            Kind::Array(Array { letter, size, .. }) => format!("array-{letter}{}", 8 * size),
        }
    }
}

fn list(input: &mut Input, n: usize) -> Result<Vec<i128>> {
    if let Some(0..3 | 6) = input.rest.first() {
        input.met.insert((Form::List, input.rest[0]));
        return Ok(numbers(positions::of_set(input, n)?));
    }
    let method = input.method(Form::List)?;
    require(method <= 5, "an unknown method of a list")?;
    let values = integers::read(input, n, 64)?;
    let are_signed = match method {
        5 => bits::read(input, n, None)?,
        _ => vec![method == 4; n],
    };
    let number = |(value, is_signed)| if is_signed { signed(value, 64) } else { value.into() };
    Ok(values.into_iter().zip(are_signed).map(number).collect())
}

fn numbers(elements: Vec<impl Into<i128>>) -> Vec<i128> {
    elements.into_iter().map(Into::into).collect()
}

fn crc(bytes: &[u8]) -> u32 {
    let mut crc = u32::MAX;
    for &byte in bytes {
        crc ^= u32::from(byte);
        for _ in 0..8 {
            crc = (crc >> 1) ^ ((crc & 1) * 0xedb8_8320);
        }
    }
    !crc
}
