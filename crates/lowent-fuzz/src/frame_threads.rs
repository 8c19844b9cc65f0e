//! Several blocks on several threads give the frame that one thread does, and come back.
//!
//! An input is four bytes (the call, the threads, the codec and the length) and then a pattern,
//! which is stretched over several blocks.

use lowent_bits::{Msb0, bitvec::view::BitView};
use lowent_frame::{FileShape, Kind, Options, Result, View, inspect};
use lowent_testkit::Source;
use std::io::Write;

const CALLS: u8 = 8;
/// A decoder starts a thread for each MiB, and an encoder sooner.
const LEAST_LEN: usize = 2 << 20;
/// The longest data then passes 4 MiB, where even sparse bytes are cut.
const LEN_STEP: usize = 10_007;
/// A few more numbers than a block holds.
const NUMBERS: usize = (1 << 20) + 100_000;

/// Ever shorter ends of `pattern`, over and over, so that the blocks differ.
fn stretch(pattern: &[u8], len: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(len + pattern.len());
    for start in (0..pattern.len()).cycle() {
        bytes.extend_from_slice(&pattern[start..]);
        if bytes.len() >= len {
            break;
        }
    }
    bytes.truncate(len);
    bytes
}

/// Gives `None` unless the data takes several blocks.
fn compare<T: PartialEq>(
    (options, threads): (Options, usize),
    data: Vec<T>,
    compress: impl Fn(&Options, &[T]) -> Result<Vec<u8>>,
    decompress: impl Fn(&Options, &[u8]) -> Result<Vec<T>>,
) -> Option<()> {
    let threaded = options.clone().threads(threads);
    let [alone, shared] =
        [&options, &threaded].map(|options| compress(options, &data).map_err(|error| error.kind()));
    assert!(alone == shared, "{threads} threads write another frame than one");
    let frame = shared.ok()?;
    assert!(decompress(&threaded, &frame).unwrap() == data, "no round trip");
    (inspect(&frame[..]).unwrap()[0].blocks.len() > 1).then_some(())
}

fn write_stream(options: &Options, bytes: &[u8]) -> Result<Vec<u8>> {
    let mut encoder = options.encoder(Vec::new())?;
    bytes.chunks(LEN_STEP).try_for_each(|piece| encoder.write_all(piece))?;
    Ok(encoder.finish()?.0)
}

fn read_stream(options: &Options, frame: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::io::copy(&mut options.decoder(frame), &mut bytes)?;
    Ok(bytes)
}

fn write_list(options: &Options, numbers: &[i64]) -> Result<Vec<u8>> {
    let mut encoder = options.list_encoder(Vec::new())?;
    numbers.iter().try_for_each(|&number| encoder.push(number.into()))?;
    Ok(encoder.finish()?.0)
}

pub(crate) fn check(input: &[u8]) -> Option<()> {
    let (&[call, threads, codec, len], pattern) = input.split_first_chunk()?;
    if pattern.is_empty() {
        return None;
    }
    let codecs = Kind::Bytes.codecs();
    let options = Options::new().codec(codecs[usize::from(codec) % codecs.len()]);
    let setting = (options, 2 + usize::from(threads % 3));
    let bytes = stretch(pattern, LEAST_LEN + usize::from(len) * LEN_STEP);
    match call % CALLS {
        0 => compare(setting, bytes, Options::compress_bytes, Options::decompress_bytes),
        1 => compare(setting, bytes, write_stream, read_stream),
        2 => compare(
            setting,
            bytes,
            |options, bytes| options.compress_bits(bytes.view_bits::<Msb0>()),
            |options, frame| Ok(options.decompress_bits(frame)?.into_vec()),
        ),
        3 => compare(setting, bytes, Options::compress_ints, Options::decompress_ints),
        4 => {
            let width = pattern.len();
            let mut values: Vec<i16> =
                bytes.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair)).collect();
            values.truncate(values.len() / width * width);
            compare(
                setting,
                values,
                |options, values| options.compress_array(values, &[values.len() / width, width]),
                |options, frame| Ok(options.decompress_array(frame)?.values),
            )
        }
        5 => {
            let mut member = 0;
            let members = bytes[..NUMBERS].iter().map(|&gap| {
                member += 1 + u64::from(gap);
                member
            });
            compare(setting, members.collect(), Options::compress_set, Options::decompress_set)
        }
        6 => {
            // Slices that are alike but for the pattern's first byte, and so are chained.
            let (slice_len, (options, threads)) = (bytes.len() / (2 + pattern.len() % 5), setting);
            let mut slices = bytes[..slice_len].repeat(bytes.len() / slice_len);
            slices.iter_mut().step_by(LEN_STEP).for_each(|byte| *byte ^= pattern[0]);
            let options =
                options.view(View::Bytes).file_shape(FileShape::rows_of(&[slice_len]).ok()?);
            compare((options, threads), slices, write_stream, read_stream)
        }
        _ => {
            let numbers = bytes[..NUMBERS].iter().map(|&byte| byte.cast_signed().into()).collect();
            compare(setting, numbers, write_list, Options::decompress_ints)
        }
    }
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let mut source = Source::new(1);
    let seed =
        |call| [&[call, call, 0, 1][..], &source.symbols(&[0.5, 0.3, 0.1, 0.1], 200)].concat();
    (0..CALLS).map(seed).collect()
}
