//! Text that must wait before it is shown, in memory that does not grow with it.

use crate::text::{Align, table_line};
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use tempfile::SpooledTempFile;

/// More than this waits in a temporary file, which has no name.
const MOST_IN_MEMORY: usize = 4 << 20;

pub(crate) struct Spool(BufWriter<SpooledTempFile>);

impl Spool {
    pub(crate) fn new() -> Self {
        Self(BufWriter::new(SpooledTempFile::new(MOST_IN_MEMORY)))
    }

    /// Gives `each` the lines so far, and forgets them.
    pub(crate) fn drain(&mut self, mut each: impl FnMut(&str) -> io::Result<()>) -> io::Result<()> {
        self.0.flush().map_err(named)?;
        let file = self.0.get_mut();
        file.rewind()?;
        let (mut reader, mut line) = (BufReader::with_capacity(1 << 10, &mut *file), String::new());
        while reader.read_line(&mut line)? > 0 {
            each(line.trim_end_matches('\n'))?;
            line.clear();
        }
        file.rewind()?;
        file.set_len(0)
    }
}

fn named(error: io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!("cannot keep a long listing in the temporary folder: {error}"),
    )
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).map_err(named)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The rows of a table, which wait until the width of each column is known.
pub(crate) struct Rows<const N: usize> {
    spool: Spool,
    widths: [usize; N],
}

impl<const N: usize> Rows<N> {
    pub(crate) fn new() -> Self {
        Self { spool: Spool::new(), widths: [0; N] }
    }

    /// No cell has a tab or a line feed.
    pub(crate) fn push(&mut self, row: &[impl AsRef<str>; N]) -> io::Result<()> {
        let row = row.each_ref().map(AsRef::as_ref);
        self.widths =
            std::array::from_fn(|column| self.widths[column].max(row[column].chars().count()));
        writeln!(self.spool, "{}", row.join("\t"))
    }

    /// Gives `each` the rows so far, and forgets them.
    pub(crate) fn drain(
        &mut self,
        mut each: impl FnMut(&[&str; N]) -> io::Result<()>,
    ) -> io::Result<()> {
        self.widths = [0; N];
        self.spool.drain(|line| {
            let mut cells = line.split('\t');
            each(&std::array::from_fn(|_| cells.next().unwrap_or_default()))
        })
    }

    /// Writes the rows so far under these headings, unless there are none, and forgets them.
    pub(crate) fn write_table(
        &mut self,
        columns: [(&str, Align); N],
        out: &mut impl Write,
    ) -> io::Result<()> {
        if self.widths == [0; N] {
            return Ok(());
        }
        let (headings, aligns) = (columns.map(|column| column.0), columns.map(|column| column.1));
        let widths =
            std::array::from_fn(|column| self.widths[column].max(headings[column].chars().count()));
        writeln!(out, "{}", table_line(&headings, widths, aligns))?;
        self.drain(|row| writeln!(out, "{}", table_line(row, widths, aligns)))
    }
}
