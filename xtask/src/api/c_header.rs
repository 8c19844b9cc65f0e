//! The promises of a C header: its constants, types and functions, and the place of each field.

/// A line for each, sorted.
pub(super) fn listing(header: &str) -> String {
    let mut comments = header.split("/*");
    let start = comments.next().unwrap_or_default();
    let after_comments = comments.filter_map(|text| Some(text.split_once("*/")?.1));
    let code = String::from_iter([start].into_iter().chain(after_comments));
    let code = code.lines().filter_map(|line| line.split("//").next()).map(str::trim);
    let (directives, rest): (Vec<_>, Vec<_>) = code.partition(|line| line.starts_with('#'));
    let constants = directives.into_iter().filter(|line| line.starts_with("#define "));
    let mut lines = Vec::new();
    for constant in constants {
        // An initialiser grows with its struct.
        match constant.trim_end_matches('}').split_once('{') {
            Some((name, values)) => {
                let values = values.split(", ").enumerate();
                lines.extend(values.map(|(at, value)| format!("{name}value {at}: {value}")));
            }
            None => lines.push(constant.to_owned()),
        }
    }

    let declarations = rest.join(" ").replace("extern \"C\" {", "");
    let mut fields_of = None;
    for mut statement in declarations.split(';').map(str::trim) {
        if let Some((name, first_field)) = statement.split_once('{') {
            (fields_of, statement) = (Some((name, 0..)), first_field.trim());
        }
        match &mut fields_of {
            _ if statement.starts_with('}') => fields_of = None,
            Some((name, places)) => {
                lines.extend(places.next().map(|at| format!("{name}field {at}: {statement}")))
            }
            None => lines.push(statement.to_owned()),
        }
    }
    lines.sort();
    lines.into_iter().filter(|line| !line.is_empty()).map(|line| line + "\n").collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::compare;

    #[test]
    fn only_what_keeps_the_abi_can_be_blessed() {
        const RELEASED: &str = "/* a; b */\n#define OK 0\n#define INIT {1, 2}\ntypedef struct s {\n int a; // x\n int b;\n} s;\nint f(int a,\n int b);";
        let can_bless = |from, to| {
            compare(&listing(RELEASED), &listing(&RELEASED.replace(from, to)), true).is_ok()
        };
        assert!(can_bless("int b;", "int b; int c;"));
        assert!(can_bless("a; b", "other words"));
        assert!(can_bless("int f(", "int g(void); int f("));
        assert!(!can_bless("int b;", "int c; int b;"));
        assert!(can_bless("1, 2", "1, 2, 0"));
        assert!(!can_bless("1, 2", "2, 1"));
        assert!(!can_bless("OK 0", "OK 1"));
        assert!(!can_bless("int b)", "long b)"));
    }
}
