//! lowent's formats against their published vectors, and against other implementations on seeded
//! random cases.

mod aec;
mod ccsds;
mod fits;
mod gcs;
mod packbits;
mod safe_browsing;
mod szip;
pub(crate) mod vectors;
mod zeta;

use anyhow::{Result, ensure};
use lowent_kernels::{Isa, with_isa};
use std::path::Path;

/// Checks a family, given the data folder, and says what it counted.
type Check = fn(&Path) -> Result<String>;

const FAMILIES: [(&str, Check); 12] = [
    ("CCSDS 121, official", ccsds::official),
    ("CCSDS 121, GRIB2", ccsds::grib2),
    ("CCSDS 121, libaec", |_| ccsds::against_libaec()),
    ("lowent-aec, libaec", |_| aec::against_libaec()),
    ("SZIP, libsz", |_| szip::against_libsz()),
    ("FITS Rice, files", fits::files),
    ("FITS Rice, cfitsio", |_| fits::against_cfitsio()),
    ("BIP 158, official", gcs::official),
    ("BIP 158, bitcoin crate", |_| gcs::against_bitcoin()),
    ("Safe Browsing", safe_browsing::vectors),
    ("PackBits", packbits::fax_page),
    ("zeta, dsi-bitstream", |_| zeta::against_dsi()),
];

/// Checks every family on every instruction set of this machine, and prints a line for each family.
/// A missing file is a failure like any other.
pub fn run(data: &Path) -> Result<()> {
    ensure!(data.is_dir(), "there is no data folder at {}", data.display());
    let isas = Isa::available();
    let names: Vec<_> = isas.iter().map(|isa| isa.name()).collect();
    println!("instruction sets: {}", names.join(", "));
    let mut failures = 0;
    for (family, check) in FAMILIES {
        let outcome = isas.iter().try_fold(String::new(), |_, &isa| {
            with_isa(isa, || check(data)).map_err(|error| error.context(isa.name()))
        });
        match outcome {
            Ok(counts) => println!("ok      {family:<24} {counts}"),
            Err(error) => {
                println!("FAILED  {family:<24} {error:#}");
                failures += 1;
            }
        }
    }
    ensure!(failures == 0, "{failures} of {} families failed", FAMILIES.len());
    Ok(())
}

/// Fails, saying where, unless the two are equal.
fn same<T: PartialEq>(what: &str, found: &[T], expected: &[T]) -> Result<()> {
    let agreed =
        found.iter().zip(expected).take_while(|(found, expected)| found == expected).count();
    let lens = (found.len(), expected.len());
    ensure!(lens == (agreed, agreed), "{what}: differs at index {agreed}, with lengths {lens:?}");
    Ok(())
}

/// Fails unless a vector file lists as many cases as it is known to have.
fn expect_count(what: &str, found: usize, expected: usize) -> Result<()> {
    ensure!(found == expected, "{found} {what} are listed, not {expected}");
    Ok(())
}
