//! What spreadsheets write in a cell that shows no value. It starts with `#`, and must not pass for a comment.

/// The errors in English, whatever follows them.
const ENGLISH: [&str; 9] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"];
/// The errors of common languages that end in neither `!` nor `?`. Most mean "not available".
const UNMARKED: [&str; 19] = [
    "#NV",
    "#N/V",
    "#N/B",
    "#N/D",
    "#N.D.",
    "#ND",
    "#N/DISP",
    "#I/T",
    "#IKKE.TILGÆNGELIG",
    "#SAKNAS",
    "#YOK",
    "#HIÁNYZIK",
    "#NENÍ_K_DISPOZICI",
    "#NEDOSTUPNÝ",
    "#Н/Д",
    "#Δ/Υ",
    "#GETTING_DATA",
    "#DIV/0",
    "#ERROR",
];

/// The error that `text` starts with.
pub(super) fn spreadsheet_error(text: &str) -> Option<&str> {
    if let Some(error) = ENGLISH.into_iter().find(|error| text.starts_with(error)) {
        return Some(error);
    }
    let cell = first_cell(text);
    // Any language's others are one word in capitals. Spanish opens it with `¡` or `¿`, and some scripts have no capitals.
    let is_marked_word = |word: &str| {
        word.chars().any(char::is_alphabetic)
            && word
                .chars()
                .all(|c| c.is_alphanumeric() && !c.is_lowercase() || "/._-¡¿".contains(c))
    };
    let is_error = UNMARKED.contains(&cell)
        || cell.strip_prefix('#')?.strip_suffix(['!', '?']).is_some_and(is_marked_word);
    is_error.then_some(cell)
}

/// Whether `text` starts with what a column that is too narrow shows for a number. It may as well be a rule
/// that someone drew.
pub(super) fn is_hidden_number(text: &str) -> bool {
    let cell = first_cell(text);
    cell.len() > 1 && cell.bytes().all(|byte| byte == b'#')
}

/// Up to a separator or the line's end. A remark that goes on after a space is no cell.
fn first_cell(text: &str) -> &str {
    let cell = text
        .split([',', ';', '\t', '\r', '\n', ']', ')', '}'])
        .next()
        .unwrap_or_default()
        .trim_end();
    match cell.split_once(' ') {
        Some((first, rest))
            if rest.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-') =>
        {
            first
        }
        _ => cell,
    }
}
