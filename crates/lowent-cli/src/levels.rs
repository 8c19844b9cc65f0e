//! The levels of zstd and gzip, `-1` to `-22`, which the parser cannot take as they are.

use std::ffi::OsString;

/// `arguments` with each level as an option of its own: `-19c` becomes `--level=19 -c`. The parser
/// would take its digits for two flags.
pub(crate) fn spelt_out(parser: &clap::Command, arguments: Vec<OsString>) -> Vec<OsString> {
    let command = arguments.get(1).and_then(|first| parser.find_subcommand(first));
    if arguments.get(1).is_some_and(|first| first == "help")
        || command.is_some_and(|command| command.get_name() != "compress")
    {
        return arguments;
    }
    let parser = command.unwrap_or(parser);
    let options = || {
        parser
            .get_arguments()
            .filter(|arg| arg.get_action().takes_values() && !arg.is_require_equals_set())
    };
    let short_has_value = |letter| options().any(|arg| arg.get_short() == Some(letter));
    let (mut spelt_out, mut arguments) = (Vec::new(), arguments.into_iter());
    while let Some(argument) = arguments.next() {
        let text = argument.to_str().unwrap_or_default();
        let value_follows = if let Some(long) = text.strip_prefix("--") {
            spelt_out.push(argument.clone());
            if long.is_empty() {
                spelt_out.extend(&mut arguments);
            }
            options().any(|arg| arg.get_long() == Some(long))
        } else if let Some(letters) = text.strip_prefix('-').filter(|letters| !letters.is_empty()) {
            // From the first option that takes a value, digits belong to that value.
            let (flags, option) =
                letters.split_at(letters.find(short_has_value).unwrap_or(letters.len()));
            spelt_out.extend(flags_and_levels(flags));
            spelt_out.extend((!option.is_empty()).then(|| format!("-{option}").into()));
            option.len() == 1
        } else {
            spelt_out.push(argument);
            false
        };
        if value_follows {
            spelt_out.extend(arguments.next());
        }
    }
    spelt_out
}

fn flags_and_levels(flags: &str) -> impl Iterator<Item = OsString> {
    flags.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
        let prefix = if run[0].is_ascii_digit() { "--level=" } else { "-" };
        format!("{prefix}{}", String::from_utf8_lossy(run)).into()
    })
}
