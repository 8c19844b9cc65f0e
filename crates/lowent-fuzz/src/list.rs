//! The list reader: how the text arrives changes nothing, and what it reads can be written back.

use lowent_cli::list::ListReader;
use std::io::{self, Read};

/// Gives a few bytes a call.
struct Trickle<'a>(&'a [u8], u64);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(self.1).read(buffer)
    }
}

/// The numbers and the notices, or the message.
fn read(source: impl Read) -> Result<(Vec<i128>, String), String> {
    let mut reader = ListReader::new(source);
    let numbers: Result<_, _> = reader.by_ref().collect();
    assert!(reader.next().is_none(), "it goes on after its end");
    Ok((numbers.map_err(|error| error.to_string())?, format!("{:?}", reader.notices())))
}

pub(crate) fn check(text: &[u8]) -> Option<()> {
    let outcome = read(text);
    for step in [1, 7] {
        assert_eq!(outcome, read(Trickle(text, step)));
    }
    let (numbers, _) = outcome.ok()?;
    assert!(numbers.len() <= text.len());
    assert!(numbers.iter().all(|number| (i64::MIN.into()..=u64::MAX.into()).contains(number)));
    assert_eq!(read(format!("{numbers:?}").as_bytes()).unwrap().0, numbers);
    Some(())
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let texts = [
        "1\n2\n30\n",
        "id\r\n-5\r\n+7\r\n",
        "3, 1, 4, 1, 5",
        "10 20\t30",
        "[-9223372036854775808,\n 18446744073709551615]",
    ];
    let encodings = |text: &str| {
        let marked = format!("\u{feff}{text}");
        let little = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        [text.into(), marked.into_bytes(), little, big]
    };
    texts.into_iter().flat_map(encodings).collect()
}
