//! Reading the data folder's vectors, for the conformance run and the benchmarks.

use crate::harness::read;
use anyhow::{Context, Result};
use lowent_ccsds::{Ccsds, Flags};
use serde_json::Value;
use std::collections::HashMap;
use std::path::Path;

/// A row of a tab-separated table, by column name.
pub(super) struct Row(HashMap<String, String>);

impl Row {
    pub(super) fn text(&self, column: &str) -> Result<&str> {
        self.0.get(column).map(String::as_str).with_context(|| format!("a row has no {column}"))
    }

    pub(super) fn number(&self, column: &str) -> Result<u32> {
        self.text(column)?.parse().with_context(|| format!("a row's {column} is not a number"))
    }

    /// The coder of a row whose column for n is called `bits`.
    pub(super) fn coder(&self, bits: &str) -> Result<Ccsds> {
        let flags = Flags::from_bits(self.number("flags")?)?;
        Ok(Ccsds::new(self.number(bits)?, self.number("J")?, self.number("r")?, flags)?)
    }
}

pub(super) fn table(path: &Path) -> Result<Vec<Row>> {
    let text = String::from_utf8(read(path)?)?;
    let cells = |line: &str| line.split('\t').map(str::to_owned).collect::<Vec<_>>();
    let columns = cells(text.lines().next().unwrap_or_default());
    let row = |line| Row(columns.iter().cloned().zip(cells(line)).collect());
    Ok(text.lines().skip(1).map(row).collect())
}

pub(super) fn json(path: &Path) -> Result<Value> {
    serde_json::from_slice(&read(path)?).with_context(|| format!("cannot parse {}", path.display()))
}

pub(super) fn integer(value: &Value) -> Result<u64> {
    value.as_u64().with_context(|| format!("{value} is not an integer"))
}

pub(super) fn hex_bytes(value: &Value) -> Result<Vec<u8>> {
    value.as_str().map(lowent_testkit::unhex).with_context(|| format!("{value} is not a string"))
}

pub(super) fn list<'a, T>(
    value: &'a Value,
    each: impl Fn(&'a Value) -> Result<T>,
) -> Result<Vec<T>> {
    value.as_array().with_context(|| format!("{value} is not a list"))?.iter().map(each).collect()
}

/// A GRIB2 field: its stream, and its samples as a byte buffer.
pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) coder: Ccsds,
    pub(crate) stream: Vec<u8>,
    pub(crate) samples: Vec<u8>,
}

pub(crate) fn grib2_fields(data: &Path) -> Result<Vec<Field>> {
    let folder = data.join("grib2");
    let field = |row: &Row| {
        let file = row.text("name")?;
        Ok(Field {
            name: row.text("field")?.to_owned(),
            coder: row.coder("bits")?,
            stream: read(folder.join(format!("{file}.aec")))?,
            samples: read(folder.join(format!("{file}.raw")))?,
        })
    };
    table(&folder.join("params.tsv"))?.iter().map(field).collect()
}

/// The tiles of a FITS file.
pub(crate) struct Image {
    pub(crate) name: String,
    pub(crate) pixel_size: usize,
    pub(crate) block_size: u32,
    pub(crate) tiles: Vec<Tile>,
}

pub(crate) struct Tile {
    pub(crate) stream: Vec<u8>,
    /// The pixels' bit patterns.
    pub(crate) patterns: Vec<u32>,
}

pub(crate) fn fits_images(data: &Path) -> Result<Vec<Image>> {
    let folder = data.join("fits");
    let rows = table(&folder.join("tiles.tsv"))?;
    let same_file = |a: &Row, b: &Row| a.text("file").ok() == b.text("file").ok();
    rows.chunk_by(same_file).map(|rows| fits_image(&folder, rows)).collect()
}

fn fits_image(folder: &Path, rows: &[Row]) -> Result<Image> {
    let (file, pixel_size) = (rows[0].text("file")?, rows[0].number("bytepix")? as usize);
    let bytes = read(folder.join(file))?;
    let pattern = |pixel: &[u8]| pixel.iter().rfold(0, |high, &byte| high << 8 | u32::from(byte));
    let pixels = read(folder.join(rows[0].text("pixel_file")?))?;
    let patterns: Vec<u32> = pixels.chunks(pixel_size).map(pattern).collect();
    let tile = |row: &Row| {
        Ok(Tile {
            stream: part(&bytes, row.number("offset")?, row.number("length")?)?,
            patterns: part(&patterns, row.number("first_pixel_index")?, row.number("pixels")?)?,
        })
    };
    Ok(Image {
        name: file.rsplit('/').next().unwrap_or(file).to_owned(),
        pixel_size,
        block_size: rows[0].number("blocksize")?,
        tiles: rows.iter().map(tile).collect::<Result<_>>().context(file.to_owned())?,
    })
}

fn part<T: Clone>(whole: &[T], start: u32, len: u32) -> Result<Vec<T>> {
    let part = whole.get(start as usize..).and_then(|rest| rest.get(..len as usize));
    part.map(<[T]>::to_vec).context("a tile lies outside its file")
}
