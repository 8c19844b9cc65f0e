//! Rows for the Ryabko-Sharova code: sparse bits beside a range coder, and images beside JBIG.

mod jbig;
mod range_coder;

use crate::harness::{Bench, Direction, Work, read};
use crate::inputs;
use anyhow::{Result, ensure};
use lowent_ryabko::Ryabko;
use lowent_ryabko::internal::{decode_rows, encode_rows};
use lowent_testkit::Source;
use range_coder::Bernoulli;
use std::hint::black_box;
use std::path::Path;

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    bits(bench, 0.001, [20.0, 8.0])?;
    bits(bench, 0.0001, [60.0, 25.0])?;
    let name = "bilevel, ptt5";
    if let Some(data) = bench.data_for(name) {
        images(bench, name, &[Image::read(&data.join("images/ptt5.pbm"))?], Some(1.5))?;
    }
    let name = "bilevel, masks";
    if let Some(data) = bench.data_for(name) {
        let files = inputs::files(&data.join("images/masks"), "pbm")?;
        let masks = files.iter().map(|path| Image::read(path)).collect::<Result<Vec<_>>>()?;
        images(bench, name, &masks, None)?;
    }
    Ok(())
}

fn bits(bench: &mut Bench, p: f64, [decode_target, encode_target]: [f64; 2]) -> Result<()> {
    // Long enough that the branch predictor cannot learn where the ones are.
    const LEN: usize = 1 << 25;
    let name = &format!("Ryabko-Sharova, p = {p}");
    if !bench.wants(name) {
        return Ok(());
    }
    let bits = Source::new(5).bitmap(p, LEN);
    let (code, peer) = (Ryabko::new(p, 1e-8)?, Bernoulli::new(p));
    let encode = || {
        let mut bytes = Vec::new();
        code.encode(black_box(&bits), &mut bytes);
        bytes
    };
    let (ours, theirs) = (encode(), peer.encode(bits.as_raw_slice())?);
    ensure!(code.decode(&ours, LEN)?.0 == bits, "{name}: lowent's round trip fails");
    ensure!(peer.decode(&theirs, LEN / 8)? == bits.as_raw_slice(), "{name}: the peer's fails");

    let work = Work { name, peer: "constriction range coder", units: (LEN, "bit") };
    bench.size(name, "bytes", ours.len() as f64, (work.peer, 4.0 * theirs.len() as f64), None);
    bench.speed(
        work,
        Direction::Decode,
        Some(decode_target),
        || code.decode(black_box(&ours), LEN),
        || peer.decode(black_box(&theirs), LEN / 8),
    );
    bench.speed(work, Direction::Encode, Some(encode_target), encode, || {
        peer.encode(black_box(bits.as_raw_slice()))
    });
    Ok(())
}

/// Rows padded to whole bytes.
#[derive(Clone)]
struct Image {
    width: usize,
    height: usize,
    rows: Vec<u8>,
}

impl Image {
    /// Reads a P4 file whose header has no comments and single separators.
    fn read(path: &Path) -> Result<Self> {
        let file = read(path)?;
        let fields: Vec<_> = file.splitn(4, u8::is_ascii_whitespace).collect();
        let [b"P4", width, height, rows] = fields[..] else {
            anyhow::bail!("{} is not a P4 image", path.display());
        };
        let (width, height) = (str::from_utf8(width)?.parse()?, str::from_utf8(height)?.parse()?);
        let image = Self { width, height, rows: rows.to_vec() };
        ensure!(rows.len() == image.width.div_ceil(8) * height, "{} is cut short", path.display());
        Ok(image)
    }

    fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        encode_rows(&self.rows, self.width, &mut bytes);
        bytes
    }

    /// Decodes an image of this one's shape.
    fn decode(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let mut rows = vec![0; self.rows.len()];
        decode_rows(bytes, self.width, &mut rows)?;
        Ok(rows)
    }
}

fn images(bench: &mut Bench, name: &str, images: &[Image], target: Option<f64>) -> Result<()> {
    let mut copies = images.to_vec();
    let encode = || images.iter().map(Image::encode).collect::<Vec<_>>();
    let mut peer_encode =
        |effort| copies.iter_mut().map(|image| jbig::encode(image, effort)).collect::<Vec<_>>();
    let (ours, theirs) = (encode(), peer_encode(jbig::Effort::Fastest));
    for ((image, ours), theirs) in images.iter().zip(&ours).zip(&theirs) {
        ensure!(image.decode(ours)? == image.rows, "{name}: lowent's round trip fails");
        ensure!(jbig::decode(theirs, |rows| rows == image.rows)?, "{name}: the peer's fails");
    }

    let total = |streams: &[Vec<u8>]| streams.iter().map(Vec::len).sum::<usize>() as f64;
    let smallest =
        total(&peer_encode(jbig::Effort::Default)) - (jbig::HEADER_LEN * ours.len()) as f64;
    bench.size(name, "bytes", total(&ours), ("libjbig, less headers", smallest), Some(1.0));

    let pixels = images.iter().map(|image| image.width * image.height).sum();
    let work = Work { name, peer: "libjbig", units: (pixels, "pixel") };
    bench.speed(
        work,
        Direction::Decode,
        target,
        || images.iter().zip(&ours).for_each(|(image, bytes)| drop(black_box(image.decode(bytes)))),
        || theirs.iter().for_each(|bytes| drop(jbig::decode(bytes, |rows| black_box(rows).len()))),
    );
    bench.speed(work, Direction::Encode, target, encode, || peer_encode(jbig::Effort::Fastest));
    Ok(())
}
