//! The GRIB2 fields, between their streams and byte buffers, beside libaec and two Rust crates.

use crate::conformance::vectors::{Field, grib2_fields};
use crate::harness::Direction::{Decode, Encode};
use crate::harness::{Bench, Work};
use crate::peers::libaec::{self, Calls, Library};
use anyhow::{Result, ensure};

pub(super) fn run(bench: &mut Bench) -> Result<()> {
    let Some(data) = bench.data_for("CCSDS") else { return Ok(()) };
    grib2_fields(&data)?.iter().try_for_each(|field| {
        field_rows(bench, field)?;
        c_rows(bench, field)
    })
}

fn field_rows(bench: &mut Bench, field: &Field) -> Result<()> {
    let Field { coder, stream, samples, .. } = field;
    let name = format!("CCSDS, GRIB2 {}, {} bits", field.name, coder.bits());
    let count = samples.len() / coder.bytes_per_sample();
    let work = |peer| Work { name: &name, peer, units: (count, "sample") };
    let (bits, block_size, rsi) = (coder.bits(), coder.block_size(), coder.interval());
    let flags = coder.flags().bits();
    let rust_aec_flags = rust_aec::flags_from_grib2_ccsds_flags(flags as u8);
    let rust_aec = rust_aec::AecParams::new(bits as u8, block_size, rsi, rust_aec_flags);
    let szip = tensogram_szip::AecParams { bits_per_sample: bits, block_size, rsi, flags };

    let [mut ours, mut by_libaec, mut by_rust_aec] = [(); 3].map(|()| vec![0; samples.len()]);
    let mut decode = || coder.decode_bytes(stream, &mut ours);
    bench.speed(work("libaec"), Decode, Some(6.0), &mut decode, || {
        libaec::decode(coder, stream, &mut by_libaec)
    });
    bench.speed(work("rust-aec"), Decode, Some(1.0), &mut decode, || {
        rust_aec::decode_into(stream, rust_aec, count, &mut by_rust_aec)
    });
    // tensogram-szip 0.24 decodes these files to wrong samples, from intervals that start with a
    // second-extension block. It is given its own stream of the same samples, a few bytes longer.
    let szip_encode = || tensogram_szip::aec_compress_no_offsets(samples, &szip);
    let szip_stream = szip_encode()?;
    let szip_decode = || tensogram_szip::aec_decompress(&szip_stream, samples.len(), &szip);
    bench.speed(work("tensogram-szip"), Decode, Some(1.0), &mut decode, szip_decode);
    for (side, decoded) in [
        ("lowent", ours),
        ("libaec", by_libaec),
        ("rust-aec", by_rust_aec),
        ("tensogram-szip", szip_decode()?),
    ] {
        ensure!(decoded == *samples, "{name}: {side} decodes other samples");
    }

    // rust-aec has no encoder.
    let (mut ours, mut by_libaec) = (Vec::new(), vec![0; coder.max_encoded_len(count)]);
    let mut encode = || {
        ours.clear();
        coder.encode_bytes(samples, &mut ours)
    };
    bench.speed(work("libaec"), Encode, Some(4.0), &mut encode, || {
        libaec::encode(coder, samples, &mut by_libaec)
    });
    bench.speed(work("tensogram-szip"), Encode, Some(1.0), &mut encode, szip_encode);
    ensure!(ours == *stream && by_libaec.starts_with(stream), "{name}: the streams differ");
    let mut decoded = vec![0; samples.len()];
    coder.decode_bytes(&szip_stream, &mut decoded)?;
    ensure!(decoded == *samples, "{name}: tensogram-szip encodes other samples");
    Ok(())
}

/// The same through libaec's C functions, as lowent-aec has them.
fn c_rows(bench: &mut Bench, field: &Field) -> Result<()> {
    const PIECE: usize = 4 << 10;
    let Field { coder, stream, samples, .. } = field;
    let (parameters, count) = (libaec::parameters(coder), samples.len() / coder.bytes_per_sample());
    for (way, piece, targets) in
        [("one call", None, [6.0, 4.0]), ("4 KiB buffers", Some(PIECE), [2.0, 2.0])]
    {
        let name = format!("CCSDS in C, {way}, GRIB2 {}", field.name);
        let call = |calls: Calls, input, out: &mut [u8]| match piece {
            None => calls.at_once(parameters, input, out),
            Some(len) => calls.in_pieces(parameters, input, out, || (len, len)),
        };
        let directions = [
            (Decode, (|library| library.decode) as fn(Library) -> Calls, stream, samples),
            (Encode, |library| library.encode, samples, stream),
        ];
        for ((direction, calls_of, input, expected), target) in directions.into_iter().zip(targets)
        {
            let room =
                if direction == Decode { samples.len() } else { coder.max_encoded_len(count) };
            let [mut ours, mut theirs] = [(); 2].map(|()| vec![0; room]);
            bench.speed(
                Work { name: &name, peer: "libaec", units: (count, "sample") },
                direction,
                Some(target),
                || call(calls_of(libaec::lowent()), input, &mut ours),
                || call(calls_of(libaec::libaec()), input, &mut theirs),
            );
            ensure!(
                ours.starts_with(expected) && theirs.starts_with(expected),
                "{name}: the outputs differ"
            );
        }
    }
    Ok(())
}
