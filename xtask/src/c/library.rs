//! Checks lowent.h and its libraries, as a C or C++ program uses them.

use super::{Scratch, declared};
use crate::process::{cargo, output, run};
use crate::workspace::{read, root};
use anyhow::{Result, ensure};

const STRICT: &str = "-Wall -Wextra -Wpedantic -Wconversion -Werror -g -pthread";
const VALGRIND: &str = "valgrind --quiet --error-exitcode=1 --leak-check=full";

pub(super) fn check(scratch: &Scratch) -> Result<()> {
    let header = read(&scratch.path("include/lowent.h"))?;
    let write_header = "run --quiet -p lowent-c --features header --example header";
    ensure!(
        output(&mut cargo(write_header))? == header,
        "lowent.h is out of date; write it with `cargo {write_header}`"
    );
    let exported = scratch.exports("lib/liblowent.so")?;
    ensure!(exported == declared(&header, "lowent_"), "the library exports {exported:?}");

    let flags = |args: &str| {
        let mut ask = scratch.command(&format!("pkg-config --cflags --libs {args} lowent"));
        output(ask.env("PKG_CONFIG_PATH", "lib/pkgconfig"))
    };
    let shared = flags("")?;
    let linked_in = flags("--static")?.replace("-llowent", "-l:liblowent.a");
    for source in ["examples/heights.c", "tests/calls.c"] {
        // Each language and each library once.
        for (compiler, flags, folder) in
            [("cc -std=c99", &shared, "lib"), ("c++ -x c++ -std=c++11", &linked_in, "none")]
        {
            run(scratch
                .command(&format!("{compiler} {STRICT} -o program"))
                .arg(root().join("crates/lowent-c").join(source))
                .args(flags.split_whitespace()))?;
            run(&mut scratch.with_libraries(folder, &format!("{VALGRIND} ./program")))?;
        }
    }
    println!(
        "ok      lowent.h                 {} functions, from C and C++ under valgrind",
        exported.len()
    );
    Ok(())
}
