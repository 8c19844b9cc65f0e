//! PackBits and letter runs against their plain definitions, and bad input.

use lowent_rle::{ErrorKind, LetterBytes, LetterText, PackBits, Result};
use lowent_testkit::{Source, on_every_isa};

/// One packet or run: the bytes it stands for, and its coded length.
type Unit = (Vec<u8>, usize);

struct Scheme {
    encode: fn(&[u8], &mut Vec<u8>) -> Result<()>,
    encoded_len: fn(&[u8]) -> Result<usize>,
    decode: fn(&[u8], &mut [u8]) -> Result<usize>,
    decoded_len: fn(&[u8]) -> Result<usize>,
    plain_encode: fn(&[u8]) -> Vec<u8>,
    plain_unit: fn(&[u8]) -> Option<Unit>,
}

const PACKBITS: Scheme = Scheme {
    encode: |input, out| {
        PackBits.encode(input, out);
        Ok(())
    },
    encoded_len: |input| Ok(PackBits.encoded_len(input)),
    decode: |bytes, out| PackBits.decode(bytes, out),
    decoded_len: |bytes| PackBits.decoded_len(bytes),
    plain_encode: |mut input| {
        let mut out = Vec::new();
        while let Some(&first) = input.first() {
            let mut len = input.iter().take(128).take_while(|&&byte| byte == first).count();
            if len > 1 {
                out.extend([(257 - len) as u8, first]);
            } else {
                let triple = input.windows(3).take(128).position(|w| w[0] == w[1] && w[1] == w[2]);
                len = triple.unwrap_or(input.len().min(128));
                out.push(len as u8 - 1);
                out.extend(&input[..len]);
            }
            input = &input[len..];
        }
        out
    },
    plain_unit: |bytes| match usize::from(*bytes.first()?) {
        header @ ..128 => Some((bytes.get(1..header + 2)?.to_vec(), header + 2)),
        128 => Some((vec![], 1)),
        header => Some((vec![*bytes.get(1)?; 257 - header], 2)),
    },
};

const LETTER_BYTES: Scheme = Scheme {
    encode: |input, out| LetterBytes.encode(input, out),
    encoded_len: |input| LetterBytes.encoded_len(input),
    decode: |bytes, out| LetterBytes.decode(bytes, out),
    decoded_len: |bytes| LetterBytes.decoded_len(bytes),
    plain_encode: |input| {
        let mut out = Vec::new();
        for piece in input.chunk_by(u8::eq).flat_map(|run| run.chunks(127)) {
            out.push(piece[0]);
            out.extend((piece.len() > 1).then_some(128 + piece.len() as u8));
        }
        out
    },
    plain_unit: |bytes| match *bytes {
        [] | [128..=255, ..] | [_, 128 | 129, ..] => None,
        [letter, count @ 130..=255, ..] => Some((vec![letter; usize::from(count - 128)], 2)),
        [letter, ..] => Some((vec![letter], 1)),
    },
};

const LETTER_TEXT: Scheme = Scheme {
    encode: |input, out| LetterText.encode(input, out),
    encoded_len: |input| LetterText.encoded_len(input),
    decode: |bytes, out| LetterText.decode(bytes, out),
    decoded_len: |bytes| LetterText.decoded_len(bytes),
    plain_encode: |input| {
        let mut out = Vec::new();
        for run in input.chunk_by(u8::eq) {
            out.push(run[0]);
            out.extend(run.len().to_string().bytes().filter(|_| run.len() > 1));
        }
        out
    },
    plain_unit: |bytes| {
        let letter = *bytes.first().filter(|byte| !byte.is_ascii_digit())?;
        let digits = bytes[1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let count = match str::from_utf8(&bytes[1..=digits]).ok()? {
            "" => 1,
            text if text == "1" || text.starts_with('0') => return None,
            text => text.parse().ok().filter(|&count| count < 1 << 20)?,
        };
        Some((vec![letter; count], 1 + digits))
    },
};

const SCHEMES: [Scheme; 3] = [PACKBITS, LETTER_BYTES, LETTER_TEXT];

impl Scheme {
    fn decoded(&self, bytes: &[u8], len: usize) -> Result<Unit> {
        on_every_isa(|| {
            let mut out = vec![0xee; len];
            (self.decode)(bytes, &mut out).map(|read| (out, read))
        })
    }

    fn plain_decoded(&self, bytes: &[u8], len: usize) -> Option<Unit> {
        let (mut out, mut read) = (Vec::new(), 0);
        while out.len() < len {
            let (unit, size) = (self.plain_unit)(&bytes[read..])?;
            out.extend(unit);
            read += size;
        }
        (out.len() == len).then_some((out, read))
    }

    fn check(&self, input: &[u8]) {
        let coded = (self.plain_encode)(input);
        on_every_isa(|| {
            let mut out = vec![0xee];
            (self.encode)(input, &mut out).unwrap();
            assert!(out[0] == 0xee && out[1..] == coded, "{} bytes", input.len());
        });
        assert_eq!((self.encoded_len)(input), Ok(coded.len()));
        assert_eq!((self.decoded_len)(&coded), Ok(input.len()));
        assert!(self.decoded(&coded, input.len()) == Ok((input.to_vec(), coded.len())));
    }

    fn failure(&self, bytes: &[u8], len: usize) -> String {
        self.decoded(bytes, len).unwrap_err().to_string()
    }
}

/// Runs with lengths drawn from `lengths`, of bytes drawn from `alphabet`.
fn runs_of(source: &mut Source, lengths: &[usize], alphabet: &[u8], count: usize) -> Vec<u8> {
    let (mut bytes, mut letter) = (Vec::new(), 0);
    for _ in 0..count {
        letter = (letter + 1 + source.below(alphabet.len() as u64 - 1) as usize) % alphabet.len();
        let length = lengths[source.below(lengths.len() as u64) as usize];
        bytes.resize(bytes.len() + length, alphabet[letter]);
    }
    bytes
}

#[test]
fn every_length_and_density_round_trips() {
    let mut source = Source::new(1);
    for repeat in [0.0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.98, 0.999, 1.0] {
        let letters = source.letters(repeat, 100_000);
        for len in (0..400).chain((1000..3000).step_by(61)).chain([letters.len()]) {
            SCHEMES.iter().for_each(|scheme| scheme.check(&letters[..len]));
        }
    }
}

#[test]
fn counts_at_the_top_of_their_fields_round_trip() {
    let mut source = Source::new(2);
    let edges = [1, 1, 1, 2, 2, 3, 63, 64, 65, 126, 127, 128, 129, 130, 254, 255, 256, 257];
    for (lengths, count) in [(&edges[..], 5000), (&[1, 65_535, 65_536], 12)] {
        let letters = runs_of(&mut source, lengths, &[0, 1, b'a', 127], count);
        SCHEMES.iter().for_each(|scheme| scheme.check(&letters));
        PACKBITS.check(&runs_of(&mut source, lengths, &[0, 127, 128, 129, 255], count));
    }
    let huge = LetterText.decoded_len(b"a4294967296");
    assert_eq!(huge.ok(), usize::try_from(1u64 << 32).ok());
}

#[test]
fn literals_of_every_length_round_trip_within_the_bound() {
    let mut source = Source::new(3);
    let alphabet = [0, 1, 127, 128, 129, 255];
    for pieces in 1..140 {
        let mut input = Vec::new();
        for lengths in [&[1][..], &[1, 2], &[1, 2, 2, 2, 2, 2, 2, 2, 2]] {
            input.extend(runs_of(&mut source, &[1, 2, 3, 4], &alphabet, 1100));
            input.extend(runs_of(&mut source, lengths, &alphabet, pieces));
        }
        PACKBITS.check(&input);
    }
    for input in [source.bytes(9999), b"ab".repeat(999), b"abbcc".repeat(999), b"abbb".repeat(999)]
    {
        PACKBITS.check(&input);
        assert!(PackBits.encoded_len(&input) <= PackBits.max_encoded_len(input.len()));
    }
    assert_eq!(PackBits.encoded_len(&b"ab".repeat(999)), PackBits.max_encoded_len(1998));
}

#[test]
fn a_byte_that_is_no_letter_is_refused_with_its_offset() {
    let letters = Source::new(4).letters(0.8, 20_000);
    for (scheme, bad) in [(LETTER_BYTES, 128), (LETTER_BYTES, 129), (LETTER_TEXT, b'0')] {
        for offset in [0, 1, 63, 64, 5000, 16_384, 19_999] {
            let (mut input, mut out) = (letters.clone(), vec![1, 2]);
            input[offset..].iter_mut().take(3).for_each(|byte| *byte = bad);
            let error = on_every_isa(|| (scheme.encode)(&input, &mut out)).unwrap_err();
            assert_eq!(
                (error.kind(), error.offset()),
                (ErrorKind::InvalidInput, Some(offset as u64))
            );
            assert_eq!(out, [1, 2]);
            assert_eq!((scheme.encoded_len)(&input), Err(error));
        }
    }
}

#[test]
fn bad_input_names_its_cause() {
    let cases: [(Scheme, &[u8], &str); 16] = [
        (PACKBITS, b"\xfda\xfab", "overshoot the length (at offset 2)"),
        (PACKBITS, b"\xf8a\x01bc", "overshoot the length (at offset 2)"),
        (PACKBITS, b"\xfda\xfcb\x80", "end before the runs reach the length (at offset 5)"),
        (PACKBITS, b"\xfda\x05bc", "end inside a packet (at offset 2)"),
        (LETTER_BYTES, b"\x83a", "no letter (at offset 0)"),
        (LETTER_BYTES, b"a\x83\x83", "no letter (at offset 2)"),
        (LETTER_BYTES, b"a\x81", "below 2 (at offset 1)"),
        (LETTER_BYTES, b"a\x84b\x87", "overshoot the length (at offset 2)"),
        (LETTER_BYTES, b"a\x89b\x82", "overshoot the length (at offset 2)"),
        (LETTER_BYTES, b"a\x84b\x85", "end before"),
        (LETTER_TEXT, b"3a", "no letter (at offset 0)"),
        (LETTER_TEXT, b"a1", "below 2"),
        (LETTER_TEXT, b"a010", "starts with 0"),
        (LETTER_TEXT, b"a4b7", "overshoot the length (at offset 2)"),
        (LETTER_TEXT, b"a4b5", "end before"),
        (LETTER_TEXT, b"a18446744073709551616", "more than memory"),
    ];
    for (scheme, bytes, cause) in cases {
        let message = scheme.failure(bytes, 10);
        assert!(message.contains(cause), "{message}");
    }
    assert!(LetterText.decoded_len(b"a18446744073709551615b11").is_err());
}

#[test]
fn damaged_cut_and_partly_read_streams_decode_as_defined() {
    let mut source = Source::new(5);
    for round in 0..900 {
        let scheme = &SCHEMES[round % 3];
        let letters = source.letters([0.3, 0.6, 0.8, 0.9][round % 4], 12_000);
        let mut coded = (scheme.plain_encode)(&letters);
        for _ in 0..round % 5 {
            let at = [source.below(coded.len() as u64) as usize, 1023, 1024, 1025];
            let byte = [source.word() as u8, 128, 129, 255, b'1'];
            coded[at[source.below(4) as usize]] = byte[source.below(5) as usize];
        }
        coded.truncate(source.below(4 * coded.len() as u64) as usize);
        for len in [letters.len(), source.below(13_000) as usize] {
            assert!(scheme.decoded(&coded, len).ok() == scheme.plain_decoded(&coded, len));
        }
    }
}

#[test]
fn arbitrary_bytes_decode_as_defined() {
    let mut source = Source::new(6);
    let alphabets: [&[u8]; 5] = [
        &[128, 0],
        &[128, 128, 128, 255],
        &[0, 1, 2, 128, 129, 250],
        &[127, 200, 201, 202, 203, 204, 205, 206, 207, 208, 209, 210, 211, 212, 213, 214, 215],
        b"ab2",
    ];
    for round in 0..120 {
        let bytes = match alphabets.get(round % 6) {
            Some(alphabet) => runs_of(&mut source, &[1, 1, 1, 2, 3], alphabet, 3000),
            None => source.bytes(5000),
        };
        // Lengths that some packets reach exactly, and one that they may not.
        let reached = (0..).find_map(|cut| PackBits.decoded_len(&bytes[..bytes.len() - cut]).ok());
        for len in [reached.unwrap(), source.below(9000) as usize] {
            for scheme in &SCHEMES {
                assert!(scheme.decoded(&bytes, len).ok() == scheme.plain_decoded(&bytes, len));
            }
        }
    }
}

#[test]
fn lenient_packbits_drops_what_passes_the_end() {
    let input = runs_of(&mut Source::new(8), &[1, 1, 2, 5, 200], &[1, 2, 3], 60);
    let mut bytes = Vec::new();
    PackBits.encode(&input, &mut bytes);
    for len in 0..=input.len() {
        let (row, read) = on_every_isa(|| {
            let mut row = vec![0; len];
            let read = PackBits.decode_lenient(&bytes, &mut row).unwrap();
            (row, read)
        });
        assert!(row == input[..len] && PackBits.decoded_len(&bytes[..read]).unwrap() >= len);
    }
    assert_eq!(
        PackBits.decode_lenient(&[3, 1, 2], &mut [0; 2]).unwrap_err().kind(),
        ErrorKind::Truncated
    );
}
