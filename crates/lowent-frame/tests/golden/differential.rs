//! The library and the plain decoder on fresh frames, and on forged ones with right checksums.

use crate::library::{self, numbers};
use crate::plain::{Form, Methods};
use crate::{arrays, files, plain, structures};
use lowent_frame::{ByteOrder, Codec, IntType, Kind, Options, Profile, View, inspect};
use lowent_payload::Version;
use lowent_testkit::{Law, Source, forge_frame, hex, take_apart};
use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Mutex;

pub(crate) const SEEDS: u64 = 16;

fn seeds_and_versions() -> impl Iterator<Item = (u64, u8)> {
    Options::FORMAT_VERSIONS.flat_map(|version| (0..SEEDS).map(move |seed| (seed, version)))
}

/// A frame and the elements that went into it.
pub(crate) type Sample = (Vec<u8>, Vec<i128>);

fn compress_list(options: Options, list: &[i128]) -> lowent_frame::Result<Vec<u8>> {
    let mut encoder = options.list_encoder(Vec::new())?;
    list.iter().try_for_each(|&number| encoder.push(number))?;
    Ok(encoder.finish()?.0)
}

/// Frames of every kind under every codec and profile, of up to a few times `len` elements.
pub(crate) fn samples(source: &mut Source, len: usize, version: u8) -> Vec<Sample> {
    let mut samples = Vec::new();
    let mut add = |codecs: &[Codec],
                   elements: Vec<i128>,
                   compress: &dyn Fn(Options) -> lowent_frame::Result<Vec<u8>>| {
        for &codec in codecs {
            for profile in [Profile::Fast, Profile::Best] {
                let frame =
                    compress(Options::new().format_version(version).codec(codec).profile(profile));
                samples.push((frame.unwrap(), elements.clone()));
            }
        }
    };

    let density = [0.003, 0.03, 0.2, 0.5, 0.98][source.below(5) as usize];
    let bits = source.bitmap(density, 5 * len);
    add(Kind::Bits.codecs(), numbers(bits.clone()), &|options| options.compress_bits(&bits));

    let width = 1 + source.below(150) as usize;
    let height = 1 + 8 * len / width;
    let mut pixels = source.bitmap(density / 8.0, width * height);
    for _ in 0..4 {
        let [x, y, radius] = [width, height, 30].map(|bound| source.below(bound as u64) as usize);
        let inside = |i: usize| {
            (i % width).abs_diff(x).pow(2) + (i / width).abs_diff(y).pow(2) < radius * radius
        };
        for (i, mut pixel) in pixels.iter_mut().enumerate() {
            *pixel ^= inside(i);
        }
    }
    add(Kind::Bits.codecs(), numbers(pixels.clone()), &|options| {
        options.compress_image(&pixels, width)
    });

    let mut pbm = format!("P4\n{width} {height}\n").into_bytes();
    for row in pixels.chunks(width).flat_map(|row| row.chunks(8)) {
        pbm.push(row.iter_ones().map(|place| 0x80u8 >> place).sum());
    }
    let signal = source.signal(12, len);
    let order = [ByteOrder::Little, ByteOrder::Big][source.below(2) as usize];
    for (view, bytes) in [
        (View::Pbm, pbm),
        (View::Auto, source.letters(0.9, len)),
        (View::Bits, source.symbols(&[0.95, 0.05], len)),
        (View::Bytes, source.symbols(&[0.7, 0.05, 0.2, 0.05], len)),
        (
            View::Ints(IntType::U32, order),
            signal.iter().flat_map(|sample| sample.to_le_bytes()).collect(),
        ),
    ] {
        add(view.codecs(), numbers(bytes.clone()), &|options| {
            options.view(view).compress_bytes(&bytes)
        });
    }

    let gap_bits = source.below(48) as u32;
    let mut member = 0;
    let next_member = |_| {
        member += 1 + if source.unit() < density { 0 } else { source.any_magnitude(gap_bits) };
        member
    };
    let set: Vec<u64> = (0..len).map(next_member).collect();
    add(Kind::Set.codecs(), numbers(set.clone()), &|options| options.compress_set(&set));

    let wide: Vec<u64> = (0..len).map(|_| source.any_magnitude(64)).collect();
    let mut list = numbers(if source.below(2) == 0 { set.clone() } else { wide.clone() });
    if source.below(2) == 0 {
        list[0] = -1;
    }
    add(Kind::List.codecs(), list.clone(), &|options| compress_list(options, &list));

    let centred = signal.iter().map(|&sample| u64::from(sample).wrapping_sub(2048));
    let values = [centred.collect(), wide, set][source.below(3) as usize].clone();
    macro_rules! add_ints {
        ($($int:ty: $name:ident),*) => {$(
            let ints: Vec<$int> = values.iter().map(|&value| value as $int).collect();
            add(Kind::Ints(IntType::$name).codecs(), numbers(ints.clone()), &|options| options.compress_ints(&ints));
        )*};
    }
    add_ints!(u8: U8, i8: I8, u16: U16, i16: I16, u32: U32, i32: I32, u64: U64, i64: I64);
    samples
}

/// Frames that are long enough for the methods of version 2, and have the laws that call for them.
pub(crate) fn law_samples(source: &mut Source, len: usize, version: u8) -> Vec<Sample> {
    let laws = Law::all();
    let law = &laws[source.below(laws.len() as u64) as usize];
    let values = law.draw(source, len);
    let mut strays = values.clone();
    for _ in 0..3 {
        strays[source.below(len as u64) as usize] = source.any_magnitude(64) | 1 << 50;
    }
    let lists = [
        values.iter().map(|value| value.wrapping_mul(1000).wrapping_add(7)).collect(),
        values,
        strays,
        law.with_no_data(u64::MAX, 0.2).draw(source, len),
        Law::categories(40, 1 << 40).draw(source, len),
    ];
    let density = [0.1, 0.2, 0.3, 0.8][source.below(4) as usize];
    let bits = source.bitmap(density, 16 * len + 3);

    let mut samples = Vec::new();
    for codec in [Codec::Auto, Codec::Huffman] {
        for profile in [Profile::Fast, Profile::Best] {
            let options = || Options::new().format_version(version).codec(codec).profile(profile);
            samples.push((options().compress_bits(&bits).unwrap(), numbers(bits.clone())));
            for list in &lists {
                samples.push((options().compress_ints(list).unwrap(), numbers(list.clone())));
            }
        }
    }
    samples
}

/// Frames of every kind, of a size that goes by the `seed`. They take long to make, so the tests share them.
pub(crate) fn all_samples(seed: u64, version: u8) -> Vec<Sample> {
    static MADE: Mutex<BTreeMap<(u64, u8), Vec<Sample>>> = Mutex::new(BTreeMap::new());
    let mut made = MADE.lock().unwrap();
    made.entry((seed, version)).or_insert_with(|| make_all_samples(seed, version)).clone()
}

fn make_all_samples(seed: u64, version: u8) -> Vec<Sample> {
    let source = &mut Source::new(seed);
    let len = 1 + source.any_magnitude(12) as usize;
    let long = 256 + source.below(8000) as usize;
    let side = 16 + 6 * seed as usize;
    [
        samples(source, len, version),
        law_samples(source, long, version),
        arrays::samples(source, side, version),
        structures::samples(source, side, version),
    ]
    .concat()
}

/// Some methods of version 1 are only read, or need more data than a test can afford.
fn assert_later_methods_were_met(met: &Methods) {
    let later = files::tabled_methods().filter(|&(since, _)| since > Version::V1);
    let others = [(Form::Kind, 16), (Form::Kind, 17), (Form::KeptBits, 1)];
    let methods = later.map(|(_, method)| method).chain(others);
    let missing: Vec<_> = methods.filter(|method| !met.contains(method)).collect();
    assert_eq!(missing, []);
}

#[test]
fn fresh_frames_decode_alike() {
    let mut met = Methods::new();
    for (seed, version) in seeds_and_versions() {
        for (frame, elements) in all_samples(seed, version) {
            let content = plain::decode(&frame).map(|(content, methods)| {
                met.extend(methods);
                content
            });
            assert!(
                content.as_ref().map(|content| &content.elements) == Ok(&elements),
                "seed {seed}: {}",
                hex(&frame)
            );
            assert!(library::stream(&frame).ok() == content.ok(), "seed {seed}: {}", hex(&frame));
        }
    }
    assert_later_methods_were_met(&met);
}

#[test]
fn fresh_indexes_are_read() {
    let source = &mut Source::new(0);
    let bytes = source.letters(0.9, 3000);
    let mut encoder = Options::new().encoder(Vec::new()).unwrap();
    for piece in bytes.chunks(1000) {
        encoder.write_all(piece).unwrap();
        encoder.flush().unwrap();
    }
    let mut samples = vec![(encoder.finish().unwrap().0, numbers(bytes))];

    // One member more than a block can hold.
    let set: Vec<u64> = (0..=1 << 20).map(|n| 3 * n + source.below(3)).collect();
    samples.push((Options::new().compress_set(&set).unwrap(), numbers(set.clone())));
    for last in [1 << 40, -1] {
        let list = [numbers(set.clone()), vec![last]].concat();
        samples.push((compress_list(Options::new(), &list).unwrap(), list));
    }
    for (frame, elements) in samples {
        let (content, met) = plain::decode(&frame).unwrap();
        assert!(content.elements == elements);
        assert!(met.iter().any(|&(form, _)| form == Form::Index));
    }
}

/// Changes the payload or the count of a frame of one block, and mends its checksum.
fn mutate(source: &mut Source, frame: &[u8]) -> Vec<u8> {
    let (header, mut count, payload) = take_apart(frame);
    let mut payload = payload.to_vec();
    for _ in 0..=source.below(2) {
        // Most rules are about the first few bytes, or about a model soon after them.
        let reach = [8, 40, usize::MAX][source.below(3) as usize].min(payload.len());
        let at = source.below(reach.max(1) as u64) as usize;
        match source.below(8) {
            0 => count = (count + source.below(17)).saturating_sub(8),
            1 => payload.insert(at, source.any_magnitude(8) as u8),
            _ if payload.is_empty() => {}
            2 => drop(payload.remove(at)),
            3 => payload[at] = source.any_magnitude(8) as u8,
            4 => payload[at] = payload[at].wrapping_add(1),
            5 => payload[at] = payload[at].wrapping_sub(1),
            _ => payload[at] ^= 1 << source.below(8),
        }
    }
    forge_frame(header, count, &payload)
}

#[test]
fn forged_frames_are_judged_alike() {
    let mut frames: Vec<Vec<u8>> =
        files::load("valid").into_iter().map(|file| file.bytes).collect();
    frames.retain(|frame| matches!(&inspect(&frame[..]).unwrap()[..], [only] if only.blocks.len() == 1 && only.count < 10_000));
    let golden = frames.clone();
    for (seed, version) in seeds_and_versions() {
        let source = &mut Source::new(seed);
        let len = 1 + source.below(200) as usize;
        frames.extend(samples(source, len, version).into_iter().map(|(frame, _)| frame));
        let long = 256 + source.below(800) as usize;
        frames.extend(law_samples(source, long, version).into_iter().map(|(frame, _)| frame));
        let side = 8 + 2 * seed as usize;
        frames.extend(arrays::samples(source, side, version).into_iter().map(|(frame, _)| frame));
        frames
            .extend(structures::samples(source, side, version).into_iter().map(|(frame, _)| frame));
    }
    frames.sort();
    frames.dedup();

    let source = &mut Source::new(SEEDS);
    let (mut accepted, mut refused) = (0, 0);
    let mut met = Methods::new();
    // Only the golden files are sure to hold every method, and some methods survive few mutations.
    let more_of_golden = golden.iter().flat_map(|frame| [frame; 100]);
    for frame in frames.iter().flat_map(|frame| [frame; 20]).chain(more_of_golden) {
        let forged = mutate(source, frame);
        match (plain::decode(&forged), library::stream(&forged), library::one_frame(&forged)) {
            (Ok((content, methods)), Ok(streamed), Ok(elements)) => {
                assert!(content == streamed && content.elements == elements, "{}", hex(&forged));
                accepted += 1;
                met.extend(methods);
            }
            (Err(_), Err(_), Err(_)) => refused += 1,
            (plain, streamed, whole) => {
                panic!("{}: {:?}", hex(&forged), (plain.err(), streamed.err(), whole.err()))
            }
        }
    }
    assert!(accepted > 1000 && refused > 1000, "{accepted} accepted, {refused} refused");
    assert_later_methods_were_met(&met);
}
