//! The image coder against a plain one written from the format.

use lowent_arith::Encoder;
use lowent_arith::internal::Context;
use lowent_ryabko::bitvec::prelude::*;
use lowent_ryabko::internal::{decode_rows, encode_rows};
use lowent_ryabko::{ErrorKind, decode_image, encode_image};
use lowent_testkit::Source;
use std::collections::HashMap;
use std::ops::Range;

struct Image {
    width: usize,
    pixels: BitVec<u8, Msb0>,
}

impl Image {
    fn new(width: usize, height: usize, mut pixel: impl FnMut(usize, usize) -> bool) -> Self {
        Self { width, pixels: (0..width * height).map(|i| pixel(i % width, i / width)).collect() }
    }

    /// Discs that invert what is under them, and one speck in `clean` pixels.
    fn random(source: &mut Source, width: usize, height: usize, clean: u64) -> Self {
        let mut below = |bound: usize| source.below(bound as u64) as usize;
        let discs: Vec<_> = (0..4).map(|_| (below(width), below(height), below(width))).collect();
        Self::new(width, height, |x, y| {
            let covers = |disc: &&(usize, usize, usize)| {
                x.abs_diff(disc.0).pow(2) + (8 * y.abs_diff(disc.1)).pow(2) < disc.2.pow(2)
            };
            (discs.iter().filter(covers).count() % 2 == 1) != (source.below(clean) == 0)
        })
    }

    fn at(&self, x: isize, y: isize) -> bool {
        match (x, y) {
            (_, ..0) => false,
            (..0, _) => self.at(0, y - 1),
            _ => self.pixels[y as usize * self.width + (x as usize).min(self.width - 1)],
        }
    }

    fn all(&self, mut columns: Range<isize>, y: isize, colour: bool) -> bool {
        columns.all(|x| self.at(x, y) == colour)
    }

    fn padded_rows(&self) -> Vec<u8> {
        let byte = |bits: &BitSlice<u8, Msb0>| bits.load_be::<u8>() << (8 - bits.len());
        self.pixels.chunks(self.width).flat_map(|row| row.chunks(8).map(byte)).collect()
    }
}

#[derive(Default)]
struct PlainEncoder {
    stream: Encoder,
    decisions: HashMap<(&'static str, [isize; 3]), Context<127>>,
    pixels: HashMap<Vec<bool>, Context<127>>,
    parents: HashMap<[bool; 4], Context<127>>,
}

impl PlainEncoder {
    fn decide(&mut self, name: &'static str, indices: [isize; 3], bit: bool) -> bool {
        self.decisions.entry((name, indices)).or_insert(Context::NEW).code(&mut self.stream, bit)
    }

    fn row(&mut self, image: &Image, y: isize) {
        let (width, c) = (image.width as isize, image.at(-1, y));
        if image.all(0..width, y - 1, c)
            && !self.decide("row", [c.into(), 0, 0], !image.all(0..width, y, c))
        {
            return;
        }
        for x in (0..width).step_by(64) {
            let c = image.at(x - 1, y);
            let mut owed = image.all(x - 1..x + 65, y - 1, c);
            if !owed || self.decide("word", [c.into(), 0, 0], !image.all(x..x + 64, y, c)) {
                for x in (x..width.min(x + 64)).step_by(8) {
                    self.block(image, x..width.min(x + 8), y, &mut owed);
                }
            }
        }
    }

    fn block(&mut self, image: &Image, mut columns: Range<isize>, y: isize, owed: &mut bool) {
        let Range { start, end } = columns;
        let c = image.at(start - 1, y);
        if image.all(start - 1..start + 9, y - 1, c) {
            let d = !image.all(start - 1..start + 9, y - 2, c);
            if !self.decide("block", [c, *owed, d].map(isize::from), !image.all(start..end, y, c)) {
                return;
            }
            *owed = false;
            columns.find(|&x| {
                x + 1 == end || self.decide("change", [x - start, 0, 0], image.at(x, y) != c)
            });
        }
        columns.for_each(|x| self.pixel(image, x, y));
    }

    fn pixel(&mut self, image: &Image, x: isize, y: isize) {
        let template = [(-2..3, -2), (-3..4, -1), (-4..0, 0)];
        let key =
            template.into_iter().flat_map(|(xs, dy)| xs.map(move |dx| image.at(x + dx, y + dy)));
        let left = image.at(x - 1, y);
        let near =
            [(0, -2), (-1, -1), (0, -1), (1, -1)].map(|(dx, dy)| image.at(x + dx, y + dy) != left);
        let parent = self.parents.entry(near).or_insert(Context::NEW);
        let context = self.pixels.entry(key.collect()).or_insert(Context::UNUSED);
        context.code_with_parent(&mut self.stream, image.at(x, y), || (parent, left));
    }
}

/// The stream, once every way to write and to read it has agreed.
#[track_caller]
fn checked(image: &Image) -> Vec<u8> {
    let (width, height) = (image.width, image.pixels.len() / image.width);
    let mut plain = PlainEncoder::default();
    (0..height).for_each(|y| plain.row(image, y as isize));
    let stream = plain.stream.finish();

    let rows = image.padded_rows();
    let (mut from_bits, mut from_rows) = (vec![7], vec![7]);
    encode_image(&image.pixels, width, &mut from_bits).unwrap();
    encode_rows(&rows, width, &mut from_rows);
    assert_eq!(from_bits, [&[7], &stream[..]].concat(), "width {width}");
    assert_eq!(from_rows, from_bits, "width {width}");

    assert!(decode_image(&stream, width, height) == Ok((image.pixels.clone(), stream.len())));
    let mut decoded = vec![0xa5; rows.len()];
    decode_rows(&stream, width, &mut decoded).unwrap();
    assert!(decoded == rows, "width {width}");
    stream
}

#[test]
fn every_width_comes_back() {
    let mut source = Source::new(1);
    for width in (1..=137).chain([191, 192, 193, 500]) {
        for (height, clean) in [(1, 9), (4, 2), (24, 700)] {
            checked(&Image::random(&mut source, width, height, clean));
        }
    }
}

#[test]
fn one_pixel_anywhere_comes_back() {
    for (spot, colour) in (0..131).flat_map(|spot| [(spot, false), (spot, true)]) {
        checked(&Image::new(131, 6, |x, y| ((x, y) == (spot, 3)) != colour));
    }
}

#[test]
fn either_colour_takes_a_few_bytes() {
    assert!(checked(&Image::new(9, 0, |_, _| true)).is_empty());
    assert!(checked(&Image::new(1001, 300, |_, _| false)).len() <= 2);
    assert!(checked(&Image::new(1001, 300, |_, _| true)).len() <= 6);
}

#[test]
fn damage_is_an_error_or_other_pixels() {
    let mut source = Source::new(2);
    let image = Image::random(&mut source, 150, 30, 300);
    let (stream, rows) = (checked(&image), image.padded_rows());
    let mut out = rows.clone();
    for index in 0..stream.len() {
        assert!(decode_image(&stream[..index], 150, 30).is_err());
        let mut damaged = stream.clone();
        damaged[index] ^= 1 << source.below(8);
        for bytes in [damaged, source.bytes(index)] {
            assert!(decode_rows(&bytes, 150, &mut out).is_err() || out != rows);
        }
    }
    assert!(decode_rows(&[&stream[..], &[0]].concat(), 150, &mut out).is_err());
}

#[test]
fn impossible_shapes_are_refused() {
    let fault = |width| encode_image(bits![0; 10], width, &mut Vec::new()).unwrap_err().kind();
    assert_eq!([fault(0), fault(3)], [ErrorKind::InvalidParameter, ErrorKind::InvalidInput]);
    for (width, height) in [(0, 1), (usize::MAX, 1), (usize::MAX / 2, 4)] {
        assert_eq!(
            decode_image(&[], width, height).unwrap_err().kind(),
            ErrorKind::InvalidParameter
        );
    }
    assert_eq!(decode_image(&[], usize::MAX, 0), Ok((BitVec::new(), 0)));
}
