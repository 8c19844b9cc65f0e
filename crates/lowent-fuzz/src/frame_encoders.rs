//! Any data under any view, codec and level comes back, and hardly grows.
//!
//! An input is four bytes (the call, the setting, the view or width, and how to widen the data) and
//! then the data.

use crate::case::Bits;
use crate::frame_decoders::{Content, decode, streamed};
use lowent_frame::{
    ArrayInfo, ByteOrder, ErrorKind, FileShape, IntType, Kind, Options, Result, View, inspect,
};
use lowent_kernels::{Isa, with_isa};
use lowent_testkit::{Source, take_apart, tar, zip};
use std::io::Write;

const CALLS: u8 = 11;
/// The first calls all compress a file.
const FILE_CALLS: u8 = 3;
const ARRAY_CALL: u8 = 10;
const MAX_LEN: usize = 1 << 14;
/// A block's head and checksum, and the first bytes of its payload.
const FRAMING: usize = 27;

type Compress<'a> = &'a dyn Fn(&Options) -> Result<Vec<u8>>;
/// Is given the call, what it must decode to, and the bytes that this takes uncoded.
type Visit<'a, R> = &'a dyn Fn(Options, Compress, Content, usize) -> Option<R>;

fn view(knob: u8) -> View {
    use IntType::{I8, I16, I32, I64, U8, U16, U32, U64};
    let order = if knob & 16 == 0 { ByteOrder::Little } else { ByteOrder::Big };
    match usize::from(knob % 16) {
        0 | 1 => View::Auto,
        2 | 3 => View::Pbm,
        4 => View::F32(order),
        5 => View::F64(order),
        6 => View::Bits,
        7 => View::Bytes,
        int => View::Ints([U8, I8, U16, I16, U32, I32, U64, I64][int - 8], order),
    }
}

/// The view of a file. The top bits of `knob` put numbers in rows.
fn with_view(options: Options, knob: u8) -> Options {
    let (view, width) = (view(knob), usize::from(knob >> 5));
    let options = options.view(view);
    match view {
        View::Ints(..) | View::F32(_) | View::F64(_) if width > 0 => {
            options.file_shape(FileShape::rows_of(&[4, width]).unwrap())
        }
        _ => options,
    }
}

/// Makes low-entropy data out of a fuzzer's short inputs.
fn widen(data: &[u8], how: u8) -> Vec<u8> {
    let pairs = data.as_chunks().0.iter();
    match how % 4 {
        0 => data.iter().copied().take(MAX_LEN).collect(),
        1 => pairs
            .flat_map(|&[byte, run]| std::iter::repeat_n(byte, run.into()))
            .take(MAX_LEN)
            .collect(),
        2 => data.iter().flat_map(|&byte| u64::from(byte).to_le_bytes()).take(MAX_LEN).collect(),
        _ => data.iter().copied().cycle().take(16 * usize::from(how)).collect(),
    }
}

/// A setting counts the levels in this order, within them the codecs, and within those the versions, newest first.
const LEVELS: [u8; 9] = [3, 9, 1, 6, 2, 4, 5, 7, 8];

fn level_of(setting: u8) -> u8 {
    LEVELS[usize::from(setting) % LEVELS.len()]
}

fn options_of(setting: u8) -> Options {
    let (rest, versions) = (usize::from(setting) / LEVELS.len(), Options::FORMAT_VERSIONS.rev());
    let version = versions.cycle().nth(rest / Kind::Bits.codecs().len()).unwrap();
    let codec = Kind::Bits.codecs()[rest % Kind::Bits.codecs().len()];
    Options::new().level(level_of(setting)).codec(codec).format_version(version)
}

fn with_call<R>(input: &[u8], visit: Visit<R>) -> Option<R> {
    let (&[call, setting, knob, how], data) = input.split_first_chunk()?;
    let options = options_of(setting);
    let data = widen(data, how);
    let len = data.len();
    macro_rules! words {
        ($int:ty) => {
            data.as_chunks().0.iter().map(|&bytes| <$int>::from_le_bytes(bytes)).collect::<Vec<_>>()
        };
    }
    macro_rules! ints {
        ($int:ty) => {{
            let values = words!($int);
            visit(
                options,
                &|options| options.compress_ints(&values),
                Content::of_numbers(values.clone()),
                len,
            )
        }};
    }
    macro_rules! array {
        ($bits:ty, $element:expr) => {{
            let (mut bits, width) = (words!($bits), 1 + usize::from(knob / 8));
            bits.truncate(bits.len() / width * width);
            let values: Vec<_> = bits.iter().copied().map($element).collect();
            let shape = [bits.len() / width, width];
            visit(
                options,
                &|options| options.compress_array(&values, &shape),
                Content::of_numbers(bits),
                len,
            )
        }};
    }
    match call % CALLS {
        ARRAY_CALL => match knob % 8 {
            0 | 1 => array!(u8, u8::from),
            2 | 3 => array!(i16, i16::from),
            4 => array!(u32, u32::from),
            5 => array!(u32, f32::from_bits),
            6 => array!(i64, i64::from),
            _ => array!(u64, f64::from_bits),
        },
        0..FILE_CALLS => visit(
            with_view(options, knob),
            &|options| options.compress_bytes(&data),
            Content::of_bytes(data.clone()),
            len,
        ),
        3 => {
            let mut bits = Bits::from_vec(data);
            bits.truncate(bits.len().saturating_sub(usize::from(knob % 8)));
            visit(
                options,
                &|options| options.compress_bits(&bits),
                Content::of_bits(bits.clone()),
                len,
            )
        }
        4 => {
            let (mut pixels, width) = (Bits::from_vec(data), 1 + usize::from(knob));
            pixels.truncate(pixels.len() / width * width);
            visit(
                options,
                &|options| options.compress_image(&pixels, width),
                Content::of_bits(pixels.clone()),
                len,
            )
        }
        5 => match knob % 4 {
            0 => ints!(u8),
            1 => ints!(i16),
            2 => ints!(u32),
            _ => ints!(i64),
        },
        6 | 7 => {
            let gaps = if call % CALLS == 6 {
                words!(u64)
            } else {
                data.iter().map(|&gap| gap.into()).collect()
            };
            let mut members = gaps;
            (1..members.len()).for_each(|at| {
                members[at] = members[at].saturating_add(members[at - 1]).saturating_add(1)
            });
            members.dedup();
            visit(
                options,
                &|options| options.compress_set(&members),
                Content::of_numbers(members.clone()),
                8 * members.len(),
            )
        }
        _ => {
            let number = |word: u64| {
                if word & u64::from(knob) == 0 { i128::from(word) } else { i128::from(word as i64) }
            };
            let numbers: Vec<i128> = words!(u64).into_iter().map(number).collect();
            // Each number can take a sign bit too.
            visit(
                options,
                &|options| list(options, &numbers),
                Content::of_numbers(numbers.clone()),
                len + len / 64,
            )
        }
    }
}

fn by_stream(options: &Options, bytes: &[u8]) -> Option<Vec<u8>> {
    let mut encoder = options.encoder(Vec::new()).ok()?;
    bytes.chunks(61).try_for_each(|piece| encoder.write_all(piece)).ok()?;
    Some(encoder.finish().ok()?.0)
}

fn list(options: &Options, numbers: &[i128]) -> Result<Vec<u8>> {
    let mut encoder = options.list_encoder(Vec::new())?;
    numbers.iter().try_for_each(|&number| encoder.push(number))?;
    Ok(encoder.finish()?.0)
}

/// Only a view that the data does not fit may refuse it.
fn may_refuse(input: &[u8]) -> bool {
    input[0] % CALLS < FILE_CALLS
        && !matches!(view(input[2]), View::Auto | View::Bits | View::Bytes)
}

pub(crate) fn check(input: &[u8]) -> Option<()> {
    with_call(input, &|options, compress, content, uncoded| {
        let outcome = compress(&options).map_err(|error| error.kind());
        let frame = outcome.as_ref().ok();
        // Each further check takes as long again or more, so a fuzzer's input gets one at most.
        let pick = crc32fast::hash(input) as usize % 8;
        let is_due = |check| !cfg!(feature = "libfuzzer") || check == pick;
        if is_due(0) && level_of(input[1]) == 9 {
            let by_default = compress(&options.clone().level(LEVELS[0])).ok();
            assert!(frame.map(Vec::len) <= by_default.as_ref().map(Vec::len), "level 9 is larger");
        }
        if is_due(1) && input[0] % CALLS < FILE_CALLS {
            let streamed = by_stream(&options, &widen(&input[4..], input[3]));
            assert!(streamed.as_ref() == frame, "the stream encoder disagrees");
        }
        for (&isa, _) in Isa::available()[1..].iter().zip(3..).filter(|(_, check)| is_due(*check)) {
            let again = with_isa(isa, || compress(&options)).ok();
            assert!(again.as_ref() == frame, "{} disagrees", isa.name());
        }
        if let Err(kind) = outcome {
            let is_misfit = kind == ErrorKind::InvalidInput && may_refuse(input);
            assert!(kind == ErrorKind::InvalidOptions || is_misfit, "{kind:?}");
        }
        let frame = frame?;
        let decoded = if is_due(2) { decode(frame) } else { streamed(frame).ok() };
        assert!(decoded == Some(content), "no round trip");
        // The header repeats the type and shape of a `.npy` file.
        let header_len = take_apart(frame).0.len();
        let growth = frame.len().saturating_sub(uncoded + header_len);
        // Even a short file is cut where an image or an array ends.
        let blocks = || inspect(&frame[..]).unwrap()[0].blocks.len();
        assert!(
            growth <= FRAMING || growth <= FRAMING * blocks(),
            "{uncoded} bytes grew to {}",
            frame.len()
        );
        Some(())
    })
}

fn compress(input: &[u8]) -> Option<Vec<u8>> {
    with_call(input, &|options, compress, _, _| compress(&options).ok())
}

/// Inputs for every call and setting. Some name a codec or a view that cannot serve their data.
fn candidates() -> Vec<Vec<u8>> {
    let mut source = Source::new(1);
    let mut seeds = Vec::new();
    // Each codec at the default level and at the best.
    let settings = 2 * Kind::Bits.codecs().len() as u8;
    for (call, setting) in
        (2..ARRAY_CALL - 1).flat_map(|call| (0..settings).map(move |setting| (call, setting)))
    {
        let walk = |source: &mut Source| {
            source.signal(8, 96).into_iter().map(|level| level as u8).collect()
        };
        let samples = [
            (0, source.bitmap(0.03, 8 * 256).into_vec()),
            (0, source.symbols(&[0.7, 0.2, 0.1], 512)),
            (1, source.symbols(&[0.2, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.2], 64)),
            (2, walk(&mut source)),
        ];
        for (how, data) in samples.into_iter().skip(usize::from(setting / 2 + call) % 2).step_by(2)
        {
            let setting = setting / 2 * LEVELS.len() as u8 + setting % 2;
            seeds.push([&[call, setting, source.word() as u8, how][..], &data].concat());
        }
    }
    let rows = source.bitmap(0.05, 8 * 3 * 40).into_vec();
    let usual = [b"P4\n24 40\n", &rows[..]].concat();
    let odd = [b" P4 # note\n21\t40#\r", &rows[..], b"\n", &usual].concat();
    let cut_short =
        [&b"P4\n21 40\n"[..], &Vec::from_iter((0..29).map(|_| source.word() as u8))].concat();
    for file in [usual, odd, cut_short, b"P1\n3 2\n0 1 0\n110\n".to_vec()] {
        seeds.extend([[0, 0, 0, 0], [0, 1, 3, 0]].map(|head| [&head[..], &file].concat()));
    }
    seeds.extend(array_seeds(&mut source));
    seeds
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    candidates().into_iter().filter(|input| compress(input).is_some()).collect()
}

/// Fields of heights, labels, masks and floats, in rows of 32.
fn array_seeds(source: &mut Source) -> Vec<Vec<u8>> {
    let grid = || (0..32 * 32i16).map(|at| (at % 32, at / 32));
    let heights =
        Vec::from_iter(grid().map(|(x, y)| x * y + x % 5 * 40 + source.below(3) as i16 - 300));
    let heights = || heights.iter().copied();
    let shorts = Vec::from_iter(heights().flat_map(i16::to_le_bytes));
    let fields: [(u8, Vec<u8>); 7] = [
        (0, grid().map(|(x, y)| ((x + y / 3) / 12 * 7 + y / 13) as u8).collect()),
        (0, grid().map(|(x, y)| u8::from((x - 15).pow(2) + (y - 15).pow(2) < 150)).collect()),
        (2, shorts.clone()),
        (5, heights().flat_map(|height| (f32::from(height) / 10.0).to_le_bytes()).collect()),
        (7, heights().flat_map(|height| (f64::from(height) / 7.0).to_le_bytes()).collect()),
        // Packed fields, and pieces that repeat.
        (
            6,
            (0..)
                .zip(heights())
                .flat_map(|(at, height)| (at << 22 | i64::from(height & 3)).to_le_bytes())
                .collect(),
        ),
        (
            0,
            (0..80).flat_map(|_| &shorts[64 * source.below(5) as usize..][..50]).copied().collect(),
        ),
    ];
    let npy = [ArrayInfo::new::<i16>(&[32, 32]).npy_header().0, shorts].concat();
    let members = [npy.clone(), b"a note".to_vec(), npy.clone()];
    let archives = [tar(&[zip(&members[..2], false)]), zip(&members, true), members.concat()];
    let seeds_of = |setting| {
        let arrays = fields.iter().map(move |(element, data)| {
            [&[ARRAY_CALL, setting, 31 * 8 + element, 0], &data[..]].concat()
        });
        // A `.npy` file, archives of such, and files of `f32` and `f64` with a shape.
        let files = [(0, &npy), (0x84, &fields[3].1), (0x85, &fields[4].1)];
        let files = files.into_iter().chain(archives.iter().map(|file| (0, file)));
        arrays.chain(files.map(move |(knob, file)| [&[0, setting, knob, 0], &file[..]].concat()))
    };
    [0, 1].into_iter().flat_map(seeds_of).collect()
}

/// The frames that the seeds give, each of one block.
pub(crate) fn frames() -> Vec<Vec<u8>> {
    candidates().iter().filter_map(|input| compress(input)).collect()
}
