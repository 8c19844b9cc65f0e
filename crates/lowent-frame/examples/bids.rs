//! Shows every bid that the planner weighs for a file: `bids FILE [LEVEL]`.

use lowent_frame::Options;
use std::error::Error;
use std::io::Write;

fn main() -> Result<(), Box<dyn Error>> {
    let mut args = std::env::args().skip(1);
    let path = args.next().ok_or("usage: bids FILE [LEVEL]")?;
    let file = std::fs::read(&path).map_err(|error| format!("cannot read {path}: {error}"))?;
    let mut options = Options::new();
    if let Some(level) = args.next() {
        options = options.level(level.parse()?);
    }
    let (packed, bids) = lowent_payload::explain(|| options.compress_bytes(&file));
    Ok(writeln!(std::io::stdout(), "{bids}{} bytes in all", packed?.len())?)
}
