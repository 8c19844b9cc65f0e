//! Tunstall codes against Huff0, the Huffman coder inside zstd.
//!
//! Both sides do the whole job in every call: the encoders count the symbols and build and store
//! their code, and the decoders rebuild their tables from the stored bytes.

use crate::harness::{Bench, Direction, Work};
use crate::peers::huff0::Huff0;
use anyhow::{Result, ensure};
use lowent_math::entropy;
use lowent_testkit::Source;
use lowent_tunstall::Tunstall;
use lowent_tunstall::internal as block;

const LEN: usize = 8 << 20;
/// The largest block of a frame.
const BLOCK: usize = 1 << 20;

/// A way to code bytes with Tunstall codes, as a list of self-contained payloads.
struct Form {
    name: &'static str,
    block_len: usize,
    encode: fn(&[u8], &mut Vec<u8>) -> Result<()>,
    decode: fn(&[u8], &mut [u8]) -> Result<()>,
}

const WHOLE: Form = Form {
    name: "tunstall",
    block_len: LEN,
    encode: |data, out| {
        let code = Tunstall::fit(data);
        code.write_dictionary(out);
        Ok(code.encode(data, out)?)
    },
    decode: |payload, out| {
        let (code, start) = Tunstall::read_dictionary(payload)?;
        code.decode(&payload[start..], out)?;
        Ok(())
    },
};

const BLOCKS: Form = Form {
    name: "tunstall, 1 MiB blocks",
    block_len: BLOCK,
    encode: |data, out| {
        let plan = block::plan_bytes(&block::histogram(data).map(|count| count as u32));
        block::encode_bytes(&plan.expect("two symbols occur"), data, out);
        Ok(())
    },
    decode: |payload, out| Ok(block::decode_bytes(payload, out)?),
};

impl Form {
    fn encode_all(&self, data: &[u8], payloads: &mut [Vec<u8>]) -> Result<()> {
        data.chunks(self.block_len).zip(payloads).try_for_each(|(block, payload)| {
            payload.clear();
            (self.encode)(block, payload)
        })
    }

    fn decode_all(&self, payloads: &[Vec<u8>], out: &mut [u8]) -> Result<()> {
        let mut blocks = payloads.iter().zip(out.chunks_mut(self.block_len));
        blocks.try_for_each(|(payload, block)| (self.decode)(payload, block))
    }
}

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    for (source, size_target) in [([0.7, 0.2, 0.1], Some(1.035)), ([0.9, 0.07, 0.03], None)] {
        byte_rows(bench, &WHOLE, source, size_target, [Some(2.0), Some(1.0)])?;
        byte_rows(bench, &BLOCKS, source, size_target, [None, None])?;
    }
    [0.1, 0.2, 0.3, 0.5].into_iter().try_for_each(|density| bitmap_rows(bench, density))
}

fn byte_rows(
    bench: &mut Bench,
    form: &Form,
    source: [f64; 3],
    size_target: Option<f64>,
    [decode_target, encode_target]: [Option<f64>; 2],
) -> Result<()> {
    let name = &format!("{}, ({}, {}, {})", form.name, source[0], source[1], source[2]);
    if !bench.wants(name) {
        return Ok(());
    }
    let data = Source::new(1).symbols(&source, LEN);
    let (mut payloads, mut ours) = (vec![Vec::new(); LEN / form.block_len], vec![0; LEN]);
    form.encode_all(&data, &mut payloads)?;
    form.decode_all(&payloads, &mut ours)?;
    let (mut huff0, mut theirs) = (Huff0::new(LEN), vec![0; LEN]);
    let their_len = huff0.encode(&data)?;
    huff0.decode(&mut theirs)?;
    ensure!(ours == data && theirs == data, "{name}: a round trip failed");

    let rate = |len: usize| 8.0 * len as f64 / LEN as f64;
    let our_rate = rate(payloads.iter().map(Vec::len).sum());
    bench.size(name, "bits/symbol", our_rate, ("entropy", entropy(&source)?), size_target);
    bench.size(name, "bits/symbol", our_rate, ("Huff0", rate(their_len)), None);
    let work = Work { name, peer: "Huff0", units: (LEN, "byte") };
    let decode = || form.decode_all(&payloads, &mut ours);
    bench.speed(work, Direction::Decode, decode_target, decode, || huff0.decode(&mut theirs));
    let encode = || form.encode_all(&data, &mut payloads);
    bench.speed(work, Direction::Encode, encode_target, encode, || huff0.encode(&data));
    Ok(())
}

/// One block of random bits. Huff0 takes them eight at a time, and cannot shrink density 0.5.
fn bitmap_rows(bench: &mut Bench, density: f64) -> Result<()> {
    const BITS: usize = 8 * BLOCK;
    let name = &format!("tunstall, bitmap, density {density}");
    if !bench.wants(name) {
        return Ok(());
    }
    let data = Source::new(1).bitmap(density, BITS).into_vec();
    let encode = |payload: &mut Vec<u8>| {
        let plan = block::plan_bits(lowent_kernels::count_bits(&data).ones, BITS as u64);
        payload.clear();
        block::encode_bits(&plan.expect("both bits occur"), &data, BITS, payload);
    };
    let (mut payload, mut ours) = (Vec::new(), vec![0; BLOCK]);
    encode(&mut payload);
    block::decode_bits(&payload, BITS, &mut ours)?;
    ensure!(ours == data, "{name}: the round trip failed");
    let least = entropy(&[density, 1.0 - density])?;
    bench.size(name, "bits/bit", payload.len() as f64 / BLOCK as f64, ("entropy", least), None);
    if density == 0.5 {
        return Ok(());
    }

    let (mut huff0, mut theirs) = (Huff0::new(BLOCK), vec![0; BLOCK]);
    huff0.encode(&data)?;
    huff0.decode(&mut theirs)?;
    ensure!(theirs == data, "{name}: Huff0's round trip failed");
    let work = Work { name, peer: "Huff0", units: (BLOCK, "byte") };
    let decode = || block::decode_bits(&payload, BITS, &mut ours);
    bench.speed(work, Direction::Decode, None, decode, || huff0.decode(&mut theirs));
    bench.speed(work, Direction::Encode, None, || encode(&mut payload), || huff0.encode(&data));
    Ok(())
}
