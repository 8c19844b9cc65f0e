//! The tree of bitmaps against Huff0, the Huffman coder inside zstd.
//!
//! Both sides do the whole job in every call: the encoders fit and store their code, and the
//! decoders rebuild it from the stored bytes.

use crate::harness::{Bench, Direction, Work};
use crate::peers::huff0::Huff0;
use anyhow::{Result, ensure};
use lowent_huffman::Huffman;
use lowent_testkit::{Law, Source};

const LEN: usize = 8 << 20;

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    type Draw = fn(&mut Source) -> Vec<u8>;
    let sources: [(&str, Draw); 4] = [
        ("(0.7, 0.2, 0.1)", |source| source.symbols(&[0.7, 0.2, 0.1], LEN)),
        ("Gaussian 3", |source| gaussian_bytes(source, 3.0)),
        ("Gaussian 10", |source| gaussian_bytes(source, 10.0)),
        ("bitmap, density 0.3", |source| source.bitmap(0.3, 8 * LEN).into_vec()),
    ];
    for (source, draw) in sources {
        let (name, mut sizes) = (format!("huffman, {source}"), None);
        bench.on_vector_isas(&name, [[3.0, 2.5], [1.5, 1.5]], |bench, name, targets| {
            sizes = Some(beside_huff0(bench, name, &draw(&mut Source::new(1)), targets)?);
            Ok(())
        })?;
        if let Some([ours, theirs]) =
            sizes.map(|sizes| sizes.map(|len| 8.0 * len as f64 / LEN as f64))
        {
            bench.size(&name, "bits/symbol", ours, ("Huff0", theirs), None);
        }
    }
    Ok(())
}

/// Centred on 128.
fn gaussian_bytes(source: &mut Source, deviation: f64) -> Vec<u8> {
    Law::gaussian(deviation).draw(source, LEN).iter().map(|value| (value - 872) as u8).collect()
}

fn encode(data: &[u8], packed: &mut Vec<u8>) -> Result<()> {
    let code = Huffman::fit(data);
    packed.clear();
    code.write_model(packed);
    Ok(code.encode(data, packed)?)
}

fn decode(packed: &[u8], out: &mut [u8]) -> Result<usize> {
    let (code, start) = Huffman::read_model(packed)?;
    Ok(code.decode(&packed[start..], out)?)
}

/// Adds the two rows, and returns the size of each side.
fn beside_huff0(
    bench: &mut Bench,
    name: &str,
    data: &[u8],
    targets: Option<[f64; 2]>,
) -> Result<[usize; 2]> {
    let (mut packed, mut huff0) = (Vec::new(), Huff0::new(LEN));
    let (mut ours, mut theirs) = (vec![0; LEN], vec![0; LEN]);
    encode(data, &mut packed)?;
    let sizes = [packed.len(), huff0.encode(data)?];
    decode(&packed, &mut ours)?;
    huff0.decode(&mut theirs)?;
    ensure!(ours == data && theirs == data, "{name} does not round-trip");
    let work = Work { name, peer: "Huff0", units: (LEN, "byte") };
    let [to_decode, to_encode] = [0, 1].map(|way| targets.map(|both| both[way]));
    bench.speed(
        work,
        Direction::Decode,
        to_decode,
        || decode(&packed, &mut ours),
        || huff0.decode(&mut theirs),
    );
    bench.speed(
        work,
        Direction::Encode,
        to_encode,
        || encode(data, &mut packed),
        || huff0.encode(data),
    );
    Ok(sizes)
}
