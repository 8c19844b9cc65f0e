//! Numbers and tables for people.

use std::fmt::Display;

/// `1,234 bytes`, `1 byte`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// `1,234`.
pub(crate) fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// A number to four significant digits, or to the unit if it is larger.
pub(crate) fn significant(number: f64) -> String {
    match number.abs() {
        0.0 => "0".into(),
        ..1e-5 => format!("{number:.3e}"),
        size => format!("{number:.*}", (3.0 - size.log10().floor()).max(0.0) as usize),
    }
}

/// The whole bytes that hold `bits`.
pub(crate) fn bytes_of(bits: f64) -> u64 {
    (bits / 8.0).ceil() as u64
}

/// `a, b or c`.
pub(crate) fn alternatives(names: impl IntoIterator<Item: Display>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| name.to_string()).collect();
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// The side of its column that a cell keeps to.
#[derive(Clone, Copy)]
pub(crate) enum Align {
    Left,
    Right,
}

/// The lines of a table, indented, with the heading first. `rows` is gone through twice, and not
/// stored.
pub(crate) fn table<const N: usize>(
    columns: [(&str, Align); N],
    rows: impl Iterator<Item = [String; N]> + Clone,
) -> impl Iterator<Item = String> {
    let rows = std::iter::once(columns.map(|(heading, _)| heading.to_owned())).chain(rows);
    let widths = rows.clone().fold([0; N], |widths, row| {
        std::array::from_fn(|column| widths[column].max(row[column].chars().count()))
    });
    rows.map(move |row| table_line(&row, widths, columns.map(|(_, align)| align)))
}

pub(crate) fn table_line<const N: usize>(
    row: &[impl Display; N],
    widths: [usize; N],
    aligns: [Align; N],
) -> String {
    let cells = row.iter().zip(widths).zip(aligns).map(|((cell, width), align)| match align {
        Align::Left => format!("  {cell:<width$}"),
        Align::Right => format!("  {cell:>width$}"),
    });
    cells.collect::<String>().trim_end().to_owned()
}

/// The type and shape of an array.
pub(crate) fn array_line(array: &lowent::ArrayInfo) -> String {
    let lengths: Vec<String> = array.numpy_shape().iter().map(usize::to_string).collect();
    let descr = match &array.descr {
        Some(descr) if *descr == array.numpy_descr() => format!(" (NumPy's {descr})"),
        Some(name) => format!(" (the bits of {name})"),
        None => String::new(),
    };
    let order = if array.fortran_order { ", in Fortran order" } else { "" };
    format!("array of {}{descr}, shape ({}){order}", array.element, lengths.join(", "))
}
