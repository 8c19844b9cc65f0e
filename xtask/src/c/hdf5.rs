//! Checks the HDF5 filter and libsz in the system's h5repack, h5dump and nccopy.

use super::Scratch;
use crate::process::{output, run};
use anyhow::{Result, ensure};
use lowent_testkit::Source;
use std::fs;
use std::process::Command;

const FRAME_START: &[u8] = b"\xb7LW\x03";
const VARIABLES: [(&str, &str); 4] =
    [("byte", "a"), ("short", "b"), ("float", "c"), ("double", "d")];

pub(super) fn check(scratch: &Scratch) -> Result<()> {
    write_sample(scratch)?;
    plugin(scratch)?;
    szip(scratch)
}

/// Makes plain.nc, with a grid of 200 by 300 of each type.
fn write_sample(scratch: &Scratch) -> Result<()> {
    let (mut source, mut variables, mut data) = (Source::new(5), String::new(), String::new());
    for (kind, name) in VARIABLES {
        let values = (0..60_000).map(|at| (at / 900 + at % 300 / 6 + source.below(3)).to_string());
        variables += &format!("{kind} {name}(y, x);\n");
        data += &format!("{name} = {};\n", Vec::from_iter(values).join(", "));
    }
    let text = format!(
        "netcdf plain {{ dimensions: y = 200; x = 300; variables: {variables} data: {data} }}"
    );
    fs::write(scratch.path("plain.cdl"), text)?;
    run(&mut scratch.command("ncgen -k nc4 -o plain.nc plain.cdl"))
}

/// The variables of `file`, as text.
fn values(h5dump: &mut Command, file: &str) -> Result<String> {
    let variables = VARIABLES.into_iter().flat_map(|(_, name)| ["-d", name]);
    Ok(output(h5dump.args(variables).args(["-A", "0", file]))?.replace(file, ""))
}

fn plugin(scratch: &Scratch) -> Result<()> {
    let tool =
        |line: &str| output(scratch.command(line).env("HDF5_PLUGIN_PATH", scratch.path("plugins")));
    let exported = scratch.exports("plugins/liblowent_hdf5.so")?;
    ensure!(
        exported == ["H5PLget_plugin_info", "H5PLget_plugin_type"],
        "the plugin exports {exported:?}"
    );
    let values = |file| {
        values(scratch.command("h5dump").env("HDF5_PLUGIN_PATH", scratch.path("plugins")), file)
    };
    let (plain, plain_len) = (values("plain.nc")?, fs::metadata(scratch.path("plain.nc"))?.len());
    // Each with the filter's values for `b`. The second is handed those of the first.
    for (line, file, stored) in [
        (
            "h5repack -f UD=46924,0,1,6 -l a,b,c,d:CHUNK=100x300 plain.nc",
            "first.h5",
            "6 3 3 0 0 100 300",
        ),
        ("h5repack -l a,b,c,d:CHUNK=70x90 first.h5", "second.h5", "6 3 3 0 0 70 90"),
        ("nccopy -c y/50,x/300 -F *,46924,1 plain.nc", "copied.nc", "1 3 3 0 0 50 300"),
    ] {
        tool(&format!("{line} {file}"))?;
        // h5repack succeeds also where it could not apply the filter.
        let len = fs::metadata(scratch.path(file))?.len();
        ensure!(len < plain_len / 6, "`{line}` leaves {len} of {plain_len} bytes");
        let described = tool(&format!("h5dump -p -H -d b {file}"))?;
        ensure!(described.contains(&format!("{{ {stored} }}")), "`{line}` gives {described}");
        ensure!(values(file)? == plain, "`{line}` changes the values");
    }

    let mut damaged = fs::read(scratch.path("first.h5"))?;
    let frames =
        Vec::from_iter((0..damaged.len()).filter(|&at| damaged[at..].starts_with(FRAME_START)));
    ensure!(!frames.is_empty(), "first.h5 holds no frame");
    frames.iter().for_each(|at| damaged[at + 99] ^= 1);
    fs::write(scratch.path("damaged.h5"), damaged)?;
    let mut dump = scratch.command("h5dump --enable-error-stack -d b damaged.h5");
    let refusal = dump.env("HDF5_PLUGIN_PATH", scratch.path("plugins")).output()?;
    let said = String::from_utf8_lossy(&refusal.stderr);
    ensure!(
        !refusal.status.success() && said.contains("lowent: corrupt"),
        "of a damaged chunk, h5dump says: {said}"
    );
    println!("ok      HDF5 filter              h5repack, h5dump and nccopy");
    Ok(())
}

/// The stand-in for libsz writes the file that the system's does, and reads it.
fn szip(scratch: &Scratch) -> Result<()> {
    scratch.expect_loads("h5repack", "aec/libsz.so.2")?;
    let (plain, mut count) = (values(&mut scratch.command("h5dump"), "plain.nc")?, 0);
    for coding in ["8,NN", "16,EC", "32,NN"] {
        // Scanlines of whole blocks, and ones that are filled up.
        for chunk in ["100x256", "70x90"] {
            let repack =
                format!("h5repack -f a,b,c,d:SZIP={coding} -l a,b,c,d:CHUNK={chunk} plain.nc");
            output(&mut scratch.command(&format!("{repack} theirs.h5")))?;
            output(&mut scratch.with_libraries("aec", &format!("{repack} ours.h5")))?;
            let (theirs, ours) =
                (fs::read(scratch.path("theirs.h5"))?, fs::read(scratch.path("ours.h5"))?);
            ensure!(ours == theirs, "`{repack}` writes other bytes with lowent's libsz");
            let described = output(&mut scratch.command("h5dump -p -H ours.h5"))?;
            ensure!(
                described.matches("COMPRESSION SZIP").count() == VARIABLES.len(),
                "`{repack}` gives {described}"
            );
            let read = values(&mut scratch.with_libraries("aec", "h5dump"), "theirs.h5")?;
            ensure!(read == plain, "lowent's libsz reads other values after `{repack}`");
            count += 1;
        }
    }
    println!(
        "ok      libsz.so.2               {count} files of h5repack, with the same bytes and values"
    );
    Ok(())
}
