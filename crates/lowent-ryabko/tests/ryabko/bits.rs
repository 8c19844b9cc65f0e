//! The coders of bits against a plain one written from the format.

use lowent_arith::Probability;
use lowent_kernels::put_varint;
use lowent_ryabko::bitvec::prelude::*;
use lowent_ryabko::internal::{decode_bits, encode_bits};
use lowent_ryabko::{
    AdaptiveEncoder, ErrorKind, Parameters, Result, Ryabko, decode_adaptive, encode_adaptive,
};
use lowent_testkit::{Source, on_every_isa};

type Bits = BitSlice<u8, Msb0>;

/// K₀, then K₁ to Kₗ₋₁, then K̂.
fn plain_probabilities(parameters: Parameters) -> Vec<Probability> {
    let (t, w) = (parameters.probability_bits(), parameters.working_bits());
    let a = u128::from(parameters.p_numerator());
    let scale = |x: u128| Probability::from_fixed((x.clamp(1, (1 << t) - 1) << (64 - t)) as u64);
    let round = |x: u128| scale((x + (1 << (w - t)) / 2) >> (w - t));
    let (q, mut power, mut sum) = ((1 << w) - a, 1 << w, 0);
    for _ in 0..parameters.block_len() {
        sum += power;
        power = (power * q) >> w;
    }
    let mut all = vec![round((1 << w) - power)];
    for _ in 1..parameters.block_len() {
        all.push(scale(((1 << (t + w)) + sum / 2) / sum));
        power = (power << w) / q;
        sum -= power;
    }
    all.push(round(a));
    all
}

fn plain_block(encoder: &mut lowent_arith::Encoder, probabilities: &[Probability], block: &Bits) {
    let l = probabilities.len() - 1;
    encoder.write_bit(block.any(), probabilities[0]);
    let Some(first) = block.first_one() else { return };
    for (index, bit) in block.iter().by_vals().enumerate() {
        if index > first {
            encoder.write_bit(bit, probabilities[l]);
        } else if index + 1 < l {
            encoder.write_bit(bit, probabilities[index + 1]);
        }
    }
}

fn plain_known(parameters: Parameters, bits: &Bits) -> Vec<u8> {
    let (mut encoder, probabilities) = (Default::default(), plain_probabilities(parameters));
    for block in bits.chunks(parameters.block_len() as usize) {
        plain_block(&mut encoder, &probabilities, block);
    }
    encoder.finish()
}

fn of_ratio(x: usize, y: usize) -> Parameters {
    let l = (1..).find(|l| l * l * x >= y).unwrap();
    Parameters::from_integers((((x as u128) << 63) / y as u128) as u64, l as u32, 63, 63).unwrap()
}

fn plain_adaptive(bits: &Bits) -> Vec<u8> {
    let (mut encoder, mut n, mut k) = (Default::default(), 0, 0);
    while n < bits.len() {
        let parameters = of_ratio(2 * k + 1, 2 * n + 2);
        let probabilities = plain_probabilities(parameters);
        let (mut held, mut ones) = (0, 0);
        for block in bits[n..].chunks(parameters.block_len() as usize) {
            plain_block(&mut encoder, &probabilities, block);
            (held, ones) = (held + block.len(), ones + block.count_ones());
            if held > n / 8 || ones > k / 8 {
                break;
            }
        }
        (n, k) = (n + held, k + ones);
    }
    encoder.finish()
}

fn plain_payload(bits: &Bits) -> Vec<u8> {
    let inverted = bits.count_ones() > bits.count_zeros();
    let bits = if inverted { !bits.to_bitvec() } else { bits.to_bitvec() };
    let mut payload = Vec::new();
    put_varint(&mut payload, 2 * bits.count_ones() as u64 + u64::from(inverted));
    if bits.any() {
        payload.extend(plain_known(of_ratio(bits.count_ones(), bits.len()), &bits));
    }
    payload
}

fn payload_bits(payload: &[u8], len: usize) -> Result<(BitVec<u8, Msb0>, usize)> {
    let mut bytes = vec![0xa5; len.div_ceil(8)];
    decode_bits(payload, len, &mut bytes)?;
    let mut bits = BitVec::from_vec(bytes);
    assert!(bits.split_off(len).not_any());
    Ok((bits, payload.len()))
}

/// The known, adaptive and frame streams of `bits`, each checked both ways.
#[track_caller]
fn checked(code: &Ryabko, bits: &BitVec<u8, Msb0>) -> [Vec<u8>; 3] {
    let mut streams = on_every_isa(|| {
        let [mut known, mut adaptive, mut payload] = [vec![7], vec![7], vec![7]];
        code.encode(bits, &mut known);
        encode_adaptive(bits, &mut adaptive);
        encode_bits(bits.as_raw_slice(), bits.len(), bits.count_ones() as u64, &mut payload);
        [known, adaptive, payload]
    });
    streams.iter_mut().for_each(|stream| assert_eq!(stream.remove(0), 7));
    let plain = [plain_known(code.parameters(), bits), plain_adaptive(bits), plain_payload(bits)];
    assert!(streams == plain);
    for (kind, stream) in streams.iter().enumerate() {
        assert!(decode(code, kind, stream, bits.len()) == Ok((bits.clone(), stream.len())));
    }
    streams
}

fn decode(
    code: &Ryabko,
    kind: usize,
    bytes: &[u8],
    len: usize,
) -> Result<(BitVec<u8, Msb0>, usize)> {
    match kind {
        0 => code.decode(bytes, len),
        1 => decode_adaptive(bytes, len),
        _ => payload_bits(bytes, len),
    }
}

#[test]
fn every_short_message_comes_back() {
    for (p, longest) in [(0.125, 8), (0.499, 5), (0.001, 5)] {
        let code = Ryabko::new(p, 1e-3).unwrap();
        for marked in 1u32..2 << longest {
            checked(&code, &(0..marked.ilog2()).map(|index| marked >> index & 1 == 1).collect());
        }
    }
}

#[test]
fn every_length_and_density_comes_back() {
    let mut source = Source::new(1);
    let code = Ryabko::new(0.001, 1e-6).unwrap();
    for density in [0.0, 0.01, 0.1, 0.5, 0.97, 1.0] {
        for len in (0..=65).chain([1000]) {
            checked(&code, &source.bitmap(density, len));
        }
    }
    for len in [1 << 17, (1 << 18) + 3] {
        checked(&code, &source.bitmap(0.002, len));
    }
}

#[test]
fn any_parameters_give_the_bits_back() {
    let mut source = Source::new(2);
    for _ in 0..300 {
        let w = 1 + source.below(63) as u32;
        let (a, t) = (source.any_magnitude(w).max(1), 1 + source.below(w.into()) as u32);
        let a = if source.below(4) == 0 { (1 << w) - a } else { a };
        let parameters = Parameters::from_integers(a, 1 + source.below(70) as u32, t, w).unwrap();
        checked(&Ryabko::from_parameters(parameters), &source.bitmap(0.05, 200));
    }
}

#[test]
fn blocks_longer_than_the_table_give_the_same_bytes() {
    let code = Ryabko::new(4e-8, 1e-8).unwrap();
    let l = code.parameters().block_len() as usize;
    let mut bits = bitvec![u8, Msb0; 0; 6 * l];
    for (block, first) in [0, 4095, 4096, 4097, l - 2, l - 1].into_iter().enumerate() {
        bits.set(block * l + first, true);
    }
    checked(&code, &bits);
}

#[test]
fn pieces_of_any_store_give_the_same_bytes() {
    let mut source = Source::new(3);
    let code = Ryabko::new(0.02, 1e-4).unwrap();
    let bits = source.bitmap(0.02, 9000);
    let other: BitVec<u32, Lsb0> = bits.iter().by_vals().collect();
    let (mut known, mut adaptive, mut rest) = (code.encoder(), AdaptiveEncoder::new(), &other[..]);
    while !rest.is_empty() {
        let piece;
        (piece, rest) = rest.split_at(rest.len().min(source.any_magnitude(8) as usize));
        known.push(piece);
        adaptive.push(piece);
    }
    assert_eq!([known.finish(), adaptive.finish()], checked(&code, &bits)[..2]);
}

#[test]
fn sizes_are_close_to_the_entropy() {
    let mut source = Source::new(4);
    for (p, len) in [(1e-4, 1 << 21), (0.001, 1 << 20), (0.05, 1 << 16), (0.45, 1 << 15)] {
        let bits = source.bitmap(p, len);
        let share = bits.count_ones() as f64 / len as f64;
        let entropy = -(len as f64) * (share * share.log2() + (1.0 - share) * (1.0 - share).log2());
        for stream in
            checked(&Ryabko::from_parameters(Parameters::fit(&bits, 1e-8).unwrap()), &bits)
        {
            assert!(8.0 * (stream.len() as f64) < entropy + 33.0, "p = {p}");
        }
    }
}

#[test]
fn constant_bits_take_a_few_bytes() {
    let code = Ryabko::new(0.001, 1e-6).unwrap();
    let lens = |bits| checked(&code, &bits).map(|stream| stream.len());
    assert_eq!(lens(BitVec::new()), [0, 0, 1]);
    assert_eq!(lens(BitVec::repeat(false, 1000)), [1, 1, 1]);
    assert_eq!(lens(BitVec::repeat(true, 1000))[1..], [1, 1]);
}

#[test]
fn damage_is_an_error_or_other_bits() {
    let mut source = Source::new(5);
    let code = Ryabko::new(0.05, 1e-4).unwrap();
    for len in (200..300).step_by(7) {
        let bits = source.bitmap(0.05, len);
        for (kind, stream) in checked(&code, &bits).into_iter().enumerate() {
            let differs =
                |bytes: &[u8]| !decode(&code, kind, bytes, len).is_ok_and(|got| got.0 == bits);
            for index in 0..stream.len() {
                assert!(decode(&code, kind, &stream[..index], len).is_err());
                let mut damaged = stream.clone();
                damaged[index] ^= 1 << source.below(8);
                assert!(differs(&damaged) && differs(&source.bytes(index)));
            }
            let longer = decode(&code, kind, &[&stream[..], &[0xff]].concat(), len);
            assert_eq!(longer.ok(), (kind < 2).then(|| (bits.clone(), stream.len())));
        }
    }
}

#[test]
fn faults_are_named() {
    let code = Ryabko::new(0.01, 1e-4).unwrap();
    let mut bytes = Vec::new();
    code.encode(bits![0, 0, 0, 1], &mut bytes);
    assert_eq!(
        code.decode(&bytes, 3).unwrap_err().to_string(),
        "corrupt data: a one lies past the last bit"
    );
    assert_eq!(payload_bits(&[11], 10).unwrap_err().kind(), ErrorKind::Corrupt);
    let miscounted = [&[2][..], &plain_known(of_ratio(1, 4), bits![u8, Msb0; 1, 0, 1, 0])].concat();
    assert!(payload_bits(&miscounted, 4).unwrap_err().to_string().contains("not as many"));
    assert_eq!(code.decode(&bytes, usize::MAX).unwrap_err().kind(), ErrorKind::InvalidParameter);
    assert_eq!(
        decode_adaptive(&bytes, usize::MAX).unwrap_err().kind(),
        ErrorKind::InvalidParameter
    );
}
