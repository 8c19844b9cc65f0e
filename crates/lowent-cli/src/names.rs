//! The names of files, safe to show. A name may hold anything, and a terminal obeys what it is sent.

use std::ffi::OsStr;
use std::fmt::Write;

/// Controls, what breaks a line or turns its direction, and what XML forbids.
fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// The name with escapes such as `\n`, `\u{1b}` and, for a byte that is no text, `\xff`.
pub(crate) fn escaped(name: impl AsRef<OsStr>) -> String {
    let mut shown = String::new();
    for piece in name.as_ref().as_encoded_bytes().utf8_chunks() {
        for c in piece.valid().chars() {
            if is_unsafe(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
        }
        shown.extend(piece.invalid().escape_ascii().map(char::from));
    }
    shown
}

/// Indented JSON. Its strings keep their true text, with escapes also for what JSON would let pass.
pub(crate) fn json(value: &impl serde::Serialize) -> serde_json::Result<String> {
    let mut shown = String::new();
    for c in serde_json::to_string_pretty(value)?.chars() {
        match c != '\n' && is_unsafe(c) {
            true => write!(shown, "\\u{:04x}", u32::from(c)).expect("a string takes any text"),
            false => shown.push(c),
        }
    }
    Ok(shown)
}
