//! CCSDS 121.

use super::vectors::{Row, grib2_fields, table};
use super::{expect_count, same};
use crate::harness::read;
use crate::peers::libaec;
use anyhow::{Context, Result, ensure};
use lowent_ccsds::{Ccsds, Flags, TieRule};
use lowent_testkit::Source;
use std::path::Path;

fn encode(coder: &Ccsds, samples: &[u8]) -> Result<Vec<u8>> {
    let mut stream = Vec::new();
    coder.encode_bytes(samples, &mut stream)?;
    Ok(stream)
}

/// The stream gives the samples, with a count and without, and the samples give the stream.
fn check_both_ways(coder: &Ccsds, stream: &[u8], samples: &[u8]) -> Result<()> {
    let mut decoded = vec![0; samples.len()];
    ensure!(coder.decode_bytes(stream, &mut decoded)? == stream.len(), "bytes are left unread");
    same("decoding", &decoded, samples)?;
    decoded.clear();
    coder.decode_bytes_up_to(stream, usize::MAX, &mut decoded)?;
    decoded.truncate(samples.len());
    same("decoding without a count", &decoded, samples)?;
    same("encoding", &encode(coder, samples)?, stream)
}

pub(super) fn official(data: &Path) -> Result<String> {
    let folder = data.join("ccsds121");
    let rows = table(&folder.join("params.tsv"))?;
    expect_count("streams", rows.len(), 74)?;
    let check = |row: &Row| {
        let stream = read(folder.join(row.text("compressed")?))?;
        let (coder, samples) = (row.coder("n")?, read(folder.join(row.text("source")?))?);
        check_both_ways(&coder.with_tie_rule(TieRule::Smallest), &stream, &samples)?;
        let agrees = encode(&coder, &samples)? == stream;
        let listed = row.number("identical_with_libaec_rule")? == 1;
        ensure!(agrees == listed, "libaec's tie rule does not do as listed");
        Ok(usize::from(agrees))
    };
    let mut agreeing = 0;
    for row in &rows {
        agreeing += check(row).context(row.text("compressed")?.to_owned())?;
    }
    Ok(format!("{} streams both ways; {agreeing} also with libaec's tie rule", rows.len()))
}

pub(super) fn grib2(data: &Path) -> Result<String> {
    let fields = grib2_fields(data)?;
    expect_count("fields", fields.len(), 3)?;
    let mut samples = 0;
    for field in &fields {
        check_both_ways(&field.coder, &field.stream, &field.samples).context(field.name.clone())?;
        samples += field.samples.len() / field.coder.bytes_per_sample();
    }
    Ok(format!("{} fields of {samples} samples both ways", fields.len()))
}

/// A trait of a case that the published vectors lack.
type Trait = (&'static str, fn(&Ccsds, &[u32]) -> bool);

const TRAITS: [Trait; 6] = [
    ("signed", |coder, _| coder.flags().contains(Flags::SIGNED)),
    ("unpreprocessed", |coder, _| !coder.flags().contains(Flags::PREPROCESS)),
    ("3-byte", |coder, _| coder.bytes_per_sample() == 3),
    ("padded", |coder, _| coder.flags().contains(Flags::PAD_INTERVALS)),
    ("with a partial block", |coder, samples| {
        !samples.len().is_multiple_of(coder.block_size() as usize)
    }),
    ("with a zero run to a segment's end", |coder, samples| {
        let block = coder.block_size() as usize;
        let last_six_blocks = samples.get(58 * block..64 * block).unwrap_or_default();
        let is_flat = last_six_blocks.chunk_by(u32::eq).count() == 1;
        is_flat && coder.interval() > 64 && coder.flags().contains(Flags::PREPROCESS)
    }),
];

pub(super) fn against_libaec() -> Result<String> {
    const CASES: usize = 5000;
    let (mut source, mut counts) = (Source::new(121), [0; TRAITS.len()]);
    for case in 0..CASES {
        let coder = any_coder(&mut source);
        let len = source.any_magnitude(14) as usize;
        let samples = source.signal(coder.bits(), len);
        compare(&coder, &samples).with_context(|| format!("case {case}, {coder:?}"))?;
        for (count, (_, has_trait)) in counts.iter_mut().zip(TRAITS) {
            *count += usize::from(has_trait(&coder, &samples));
        }
    }
    ensure!(!counts.contains(&0), "the cases leave a trait out: {counts:?}");
    let traits = counts.iter().zip(TRAITS).map(|(count, (name, _))| format!("{count} {name}"));
    Ok(format!("{CASES} cases both ways: {}", traits.collect::<Vec<_>>().join(", ")))
}

pub(super) fn any_coder(source: &mut Source) -> Ccsds {
    loop {
        let is_standard = source.below(8) > 0;
        let block = if is_standard { 8 << source.below(4) } else { 2 + 2 * source.below(128) };
        let (bits, interval) = (1 + source.below(32), source.any_magnitude(13).min(4096));
        let coder = Flags::from_bits(source.below(128) as u32)
            .and_then(|flags| Ccsds::new(bits as u32, block as u32, interval as u32, flags));
        if let Ok(coder) = coder {
            return coder;
        }
    }
}

/// The byte buffer of n-bit patterns that libaec's encoder takes, for samples counted from the
/// lowest.
pub(super) fn patterns(coder: &Ccsds, samples: &[u32]) -> Vec<u8> {
    let sign = u32::from(coder.flags().contains(Flags::SIGNED)) << (coder.bits() - 1);
    let size = coder.bytes_per_sample();
    let mut bytes = Vec::new();
    for pattern in samples.iter().map(|sample| sample ^ sign) {
        if coder.flags().contains(Flags::BIG_ENDIAN) {
            bytes.extend(&pattern.to_be_bytes()[4 - size..]);
        } else {
            bytes.extend(&pattern.to_le_bytes()[..size]);
        }
    }
    bytes
}

fn compare(coder: &Ccsds, samples: &[u32]) -> Result<()> {
    // Whether libaec's encoder pads depends on its build, so it is asked for unpadded streams only.
    // Its decoder always reads padding.
    let flags = Flags::from_bits(coder.flags().bits() & !Flags::PAD_INTERVALS.bits())?;
    let unpadded = Ccsds::new(coder.bits(), coder.block_size(), coder.interval(), flags)?;
    let input = patterns(coder, samples);
    let mut theirs = vec![0; 2 * input.len() + 4000];
    let len = libaec::encode(&unpadded, &input, &mut theirs)?;
    same("encoding", &encode(&unpadded, &input)?, &theirs[..len])?;

    let mut decoded = vec![0; input.len()];
    unpadded.decode_bytes(&theirs[..len], &mut decoded)?;
    for tie_rule in [TieRule::Nearest, TieRule::Smallest] {
        let stream = encode(&coder.with_tie_rule(tie_rule), &input)?;
        let mut blocks = Vec::new();
        coder.decode_bytes_up_to(&stream, usize::MAX, &mut blocks)?;
        let block_bytes = coder.block_size() as usize * coder.bytes_per_sample();
        let mut their_blocks = vec![0; input.len() + 70 * block_bytes];
        let len = libaec::decode(coder, &stream, &mut their_blocks)?;
        // libaec can take the last byte's fill bits for a reference sample, and give that too.
        same("decoding without a count", &blocks, &their_blocks[..len - len % block_bytes])?;
        same("decoding", &decoded, &their_blocks[..input.len()])?;
    }
    Ok(())
}
