//! The list reader: what it takes, what it refuses and where.

use lowent_cli::list::{Fault, ListError, ListReader, Notice, Place};
use proptest::prelude::*;
use std::io::{self, Read};

/// Gives one byte a call, and is interrupted before each.
struct Trickle<'a>(&'a [u8], bool);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.0.by_ref().take(1).read(buffer)
    }
}

type Outcome = Result<(Vec<i128>, Vec<Notice>), (u64, u64, Fault)>;

fn read_from(source: impl Read) -> Outcome {
    let mut reader = ListReader::new(source);
    match reader.by_ref().collect() {
        Ok(numbers) => Ok((numbers, reader.notices())),
        Err(ListError::Text(place, fault)) => Err((place.line, place.column, fault)),
        Err(ListError::Io(error)) => panic!("{error}"),
    }
}

fn read(text: impl AsRef<[u8]>) -> Outcome {
    let outcome = read_from(text.as_ref());
    assert_eq!(outcome, read_from(Trickle(text.as_ref(), false)));
    outcome
}

#[track_caller]
fn refuses(text: &str, line: u64, column: u64, fault: Fault) {
    assert_eq!(read(text), Err((line, column, fault)), "{text:?}");
}

#[test]
fn every_spelling_gives_the_same_numbers() {
    for text in [
        "7\n-20\n300\n7\n",
        "7\r\n-20\r\n300\r\n7",
        "7\r-20\r300\r7\r",
        "7,-20,300,7",
        "7, -20, 300, 7,\n",
        "7;-20;300;7;;",
        "7\t-20\t300\t7\t\n",
        "  7  -20 300   7 ",
        "\n\n7\n\n \n-20\n\t\n300\n7\n\n",
        "7,\n-20,\n300,\n7",
        ",,\n7,,\n-20,,\n300,,\n7,,\n,,\n",
        "\t7\n\t-20\n\t300\n\t7\n",
        "\"7\",\"-20\",\" 300 \",'7'",
        "+7\n−20\n\u{a0}300\u{a0}\n+7",
        "\u{feff}7\n-20\n\u{feff}300\n7",
        "[7,-20,300, 7]",
        "[\n\t7,\n\t-20, 300, # remark\n\t7,\n]\n",
        "(7, -20, 300, 7)",
        "{7, -20, 300, 7};",
        "[  7. -20.\n 300.   7.]",
        "7.0\n-20.00\n300.000000\n7.0",
        "7.000000000000000000e+00\n-2.0e1\n3.000E+02\n70e-1",
        "# 1, 2, 3\n7 # first\n-20# second\n#\n300\n7\n# end",
    ] {
        assert_eq!(read(text), Ok((vec![7, -20, 300, 7], vec![])), "{text:?}");
    }
}

#[test]
fn utf16_needs_its_mark() {
    let units = || "\u{feff}# größe\r\n1\r\n−2\r\n".encode_utf16();
    for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = units().flat_map(bytes_of).collect();
        assert_eq!(read(&bytes), Ok((vec![1, -2], vec![])));
        assert_eq!(read(&bytes[2..]), Err((1, 1, Fault::NotText)));
        assert!(read(&bytes[..bytes.len() - 1]).is_err());
    }
}

#[test]
fn a_list_may_be_empty() {
    for text in ["", "\n", "# nothing\n", "[]", "[\n]\n", "\u{feff}"] {
        assert_eq!(read(text), Ok((vec![], vec![])), "{text:?}");
    }
}

#[test]
fn the_range_is_64_bits_signed_or_not() {
    let ends = vec![i64::MIN.into(), u64::MAX.into(), 0];
    assert_eq!(read("-9223372036854775808 18446744073709551615 -0"), Ok((ends, vec![])));
    for cell in ["-9223372036854775809", "18446744073709551616", &"9".repeat(40)] {
        refuses(&format!("1\n{cell}"), 2, 1, Fault::OutOfRange(cell.into()));
    }
}

#[test]
fn titles_are_skipped_with_a_notice() {
    for title in ["id", "\"id\"", "col1", "Top 10 values", "Sent March 5, 2024", "größe", "-----"]
    {
        let notice = Notice::Titles { count: 1, line: 2, text: title.into() };
        assert_eq!(read(format!("\n{title}\n\n1\n2\n")), Ok((vec![1, 2], vec![notice])));
    }
    let notice = Notice::Titles { count: 2, line: 1, text: "gr\u{fffd}n".into() };
    assert_eq!(read(b"gr\xfcn\n# remark\n\"\"\nvalues\n[1, 2]"), Ok((vec![1, 2], vec![notice])));
    assert_eq!(read("Report,\n,\n1,2").map(|read| read.0), Ok(vec![1, 2]));
}

#[test]
fn a_damaged_first_number_is_no_title() {
    for cell in ["NaN", "null", "#N/A", "0x10", "$5", "12abc", "５", "-", "?", "2024-01-05"] {
        refuses(&format!("{cell}\n1\n2"), 1, 1, Fault::Word(cell.into()));
        refuses(&format!("1\n{cell}\n2"), 2, 1, Fault::Word(cell.into()));
    }
    refuses("2024 results\n1", 1, 6, Fault::Word("results".into()));
    refuses("x,1,2,3\n4", 1, 1, Fault::Word("x".into()));
    refuses("just\nwords\n", 1, 1, Fault::NoNumbers("just".into()));
    refuses("spin\nabout 12\n40", 2, 1, Fault::Word("about 12".into()));
    refuses("spin\n\"\"\n40", 2, 1, Fault::EmptyCell);
    refuses(&("word\n".repeat(101) + "1"), 1, 1, Fault::NoNumbers("word".into()));
    refuses("#\0\u{1}\u{2}", 1, 1, Fault::NotText);
}

#[test]
fn cells_that_are_no_integers_are_refused() {
    for cell in ["2.5", ".5", "1.234", "15e-1"] {
        refuses(&format!("1, {cell}"), 1, 4, Fault::Fraction(cell.into()));
    }
    for cell in ["1e3", "1.23457E+11"] {
        refuses(cell, 1, 1, Fault::Rounded(cell.into()));
    }
    for cell in ["1.000", "1.234.567", "1_000", "1'000", "1\u{a0}234"] {
        refuses(cell, 1, 1, Fault::GroupedCell(cell.into()));
    }
    refuses("5\n\"1,234\"", 2, 1, Fault::GroupedCell("1,234".into()));
    refuses("−1 −2 x", 1, 7, Fault::Word("x".into()));
    refuses("1\r\n\"2\"3", 2, 1, Fault::Word("\"2\"3".into()));
    refuses("1\n\"2\n3\"", 2, 1, Fault::Unclosed('"'));
    refuses("(5)", 1, 1, Fault::Word("(5)".into()));
    refuses(&"0".repeat(5000), 1, 1, Fault::Word("0".repeat(40) + "..."));
}

#[test]
fn thousands_separators_are_never_taken_for_separators_in_silence() {
    refuses("5\n1,234\n6", 2, 1, Fault::Grouped);
    refuses("1,234\n5,678\n", 1, 1, Fault::Grouped);
    refuses("1 234\n5\n", 1, 1, Fault::Grouped);
    refuses("7, 1,234, 5", 1, 4, Fault::Grouped);
    refuses("1 234\t5", 1, 1, Fault::Grouped);
    refuses("1,000,000", 1, 1, Fault::Grouped);
    refuses("1,5;2,5", 1, 5, Fault::MixedSeparators);
    refuses("1 234, 5 678", 1, 8, Fault::MixedSeparators);
    assert_eq!(read("1,234"), Ok((vec![1, 234], vec![Notice::NotGrouped(2)])));
    let zeros = Notice::LeadingZeros(Place { line: 1, column: 1 });
    assert_eq!(read("007,010,5"), Ok((vec![7, 10, 5], vec![zeros])));
}

#[test]
fn tables_are_refused() {
    refuses("1,2\n3,4\n", 1, 3, Fault::Table);
    refuses("1\n2\n3\t4\n", 3, 3, Fault::Table);
    refuses("1. 50\n2. 70\n", 1, 4, Fault::Table);
    refuses("1) 50\n2) 70\n", 1, 2, Fault::StrayBracket(')'));
    refuses("id,value\n1,50\n", 2, 3, Fault::Table);
    refuses("[[1, 2], [3, 4]]", 1, 2, Fault::StrayBracket('['));
    refuses("[1,2\n3,4]", 2, 1, Fault::MixedSeparators);
    refuses("[1] 5 6", 1, 5, Fault::AfterEnd);
    refuses("[1, 2", 1, 1, Fault::Unclosed('['));
    refuses("[1, 2)", 1, 6, Fault::StrayBracket(')'));
}

#[test]
fn empty_cells_are_refused() {
    refuses("1,,2", 1, 3, Fault::EmptyCell);
    refuses("1; ;2", 1, 4, Fault::EmptyCell);
    refuses("1\t\t2", 1, 3, Fault::EmptyCell);
    refuses(",1", 1, 1, Fault::EmptyCell);
    refuses("1,\n,\n2,", 2, 1, Fault::EmptyCell);
    refuses("1\t\n\t2", 2, 1, Fault::EmptyCell);
    refuses("1\n\"\"\n2", 2, 1, Fault::EmptyCell);
    refuses("[1,,]", 1, 4, Fault::EmptyCell);
}

#[test]
fn lines_may_be_longer_than_the_buffer() {
    let numbers: Vec<i128> = (0..50_000).map(|n| n * n).collect();
    let row: String = numbers.iter().map(|number| format!("{number},")).collect();
    let comment = "#a".repeat(50_000);
    assert_eq!(read(format!("{comment}\n{row}")), Ok((numbers, vec![])));
    refuses(&format!("{row}x"), 1, row.len() as u64 + 1, Fault::Word("x".into()));
}

#[test]
fn a_read_error_is_passed_on() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("broken"))
        }
    }
    let mut reader = ListReader::new(b"1\n2\n".chain(Broken));
    assert!(matches!(reader.next(), Some(Err(ListError::Io(_)))));
    assert!(reader.next().is_none());
}

fn config() -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(37);
    ProptestConfig { cases: 2000, failure_persistence: None, rng_seed, ..Default::default() }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_list_is_read_back(
        numbers in prop::collection::vec((i128::from(i64::MIN)..=u64::MAX.into(), 0..64), 0..20),
        separator in prop::sample::select(vec![",", ", ", ";", "\t", " ", "\n", "\r\n", ",\n"]),
    ) {
        let numbers: Vec<i128> = numbers.into_iter().map(|(bits, shift)| bits >> shift).collect();
        let text = numbers.iter().map(i128::to_string).collect::<Vec<_>>().join(separator);
        prop_assert_eq!(read_from(text.as_bytes()).map(|read| read.0), Ok(numbers));
    }

    #[test]
    fn no_digits_are_dropped_or_joined(text in "[-0-9,; \t\n\r\"\\[\\]]{0,12}") {
        if let Ok((numbers, _)) = read_from(text.as_bytes()) {
            let runs = text.split(|c: char| !c.is_ascii_digit()).filter_map(|run| run.parse().ok());
            let magnitudes: Vec<i128> = numbers.iter().map(|number| number.abs()).collect();
            prop_assert_eq!(magnitudes, runs.collect::<Vec<i128>>());
        }
    }

    #[test]
    fn any_bytes_give_numbers_or_a_place(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
        if let Err((line, column, _)) = read(&bytes) {
            prop_assert!(line >= 1 && column >= 1 && line + column <= bytes.len() as u64 + 2);
        }
    }
}

#[test]
fn a_spreadsheets_errors_are_refused_in_any_language() {
    for cell in [
        "#WERT!",
        "#NV",
        "#BEZUG!",
        "#¡DIV/0!",
        "#¿NOMBRE?",
        "#N/D",
        "#ЗНАЧ!",
        "#Н/Д",
        "#WAARDE!",
        "#NÉV?",
        "#ÜBERLAUF!",
        "#值!",
    ] {
        refuses(&format!("1\n{cell}\n3\n"), 2, 1, Fault::Word(cell.into()));
        refuses(&format!("{cell}\r\n2\r\n"), 1, 1, Fault::Word(cell.into()));
        refuses(&format!("1;{cell};3"), 1, 3, Fault::Word(cell.into()));
        refuses(&format!("1 {cell} 3"), 1, 3, Fault::Word(cell.into()));
    }
}

#[test]
fn remarks_stay_comments_and_a_row_of_hashes_gets_a_notice() {
    let notices = |text: &str| {
        let mut reader = ListReader::new(text.as_bytes());
        assert_eq!(reader.by_ref().collect::<Result<Vec<_>, _>>().unwrap(), [1, 3], "{text:?}");
        reader.notices()
    };
    for remark in [
        "#NVIDIA",
        "#TODO",
        "# WHY?",
        "#Wert!",
        "#NOTE! these are sorted",
        "#!",
        "#",
        "## Title",
        "#NV is a state",
    ] {
        assert_eq!(notices(&format!("{remark}\n1\n{remark}\n3\n")), []);
    }
    assert_eq!(notices("1\n#####\n3\n"), [Notice::HiddenNumber(Place { line: 2, column: 1 })]);
    assert_eq!(notices("###\n1\n3\n"), [Notice::HiddenNumber(Place { line: 1, column: 1 })]);
}
