//! A bitmap index in one file: a set of rows for each value of each column, queried where it lies.
//!
//! The file is a list of sets, each after its name and its size. Run it with `cargo run -p lowent-set --example index`.

use lowent_set::{Builder, Set, SetView};
use std::collections::BTreeMap;
use std::error::Error;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROWS: u32 = 1_000_000;

/// A made-up table of orders, sorted by year.
fn row(number: u32) -> [String; 3] {
    let random = number.wrapping_mul(0x9e37_79b9) >> 8;
    [
        format!("year={}", 2021 + number / (ROWS / 5)),
        format!("colour={}", ["red", "green", "blue"][random as usize % 3]),
        format!("returned={}", random.is_multiple_of(199)),
    ]
}

fn write_index() -> Result<Vec<u8>> {
    let mut builders = BTreeMap::<String, Builder>::new();
    for number in 0..ROWS {
        for name in row(number) {
            builders.entry(name).or_default().push(number)?;
        }
    }
    let mut file = Vec::new();
    for (name, builder) in builders {
        for field in [name.as_bytes(), builder.finish().as_bytes()] {
            file.extend(u32::try_from(field.len())?.to_le_bytes());
            file.extend(field);
        }
    }
    Ok(file)
}

fn next_field<'a>(file: &mut &'a [u8]) -> Result<&'a [u8]> {
    let (size, rest) = file.split_first_chunk().ok_or("the index is cut")?;
    *file = rest;
    Ok(file.split_off(..u32::from_le_bytes(*size) as usize).ok_or("the index is cut")?)
}

/// The views borrow from `file`, which could as well be a memory map.
fn open_index(mut file: &[u8]) -> Result<BTreeMap<&str, SetView<'_>>> {
    let mut index = BTreeMap::new();
    while !file.is_empty() {
        index.insert(
            str::from_utf8(next_field(&mut file)?)?,
            SetView::open(next_field(&mut file)?)?,
        );
    }
    Ok(index)
}

fn main() -> Result<()> {
    let path = tempfile::NamedTempFile::new()?;
    std::fs::write(&path, write_index()?)?;
    let file = std::fs::read(&path)?;
    let index = open_index(&file)?;
    println!("{} sets over {ROWS} rows take {} bytes", index.len(), file.len());

    let (red, returned) = (&index["colour=red"], &index["returned=true"]);
    let recent = &index["year=2024"] | &index["year=2025"];
    println!("row 123456 is red: {}", red.contains(123_456));
    println!("red and returned: {} rows", red.intersection_len(returned));

    let found = Set::intersection_of([red, returned, &recent.view()]);
    println!("of those, since 2024: {} rows", found.len());
    println!("their third page of five: {:?}", Vec::from_iter(found.iter().skip(10).take(5)));
    Ok(())
}
