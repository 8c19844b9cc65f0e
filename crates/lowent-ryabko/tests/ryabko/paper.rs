//! The paper's example, its parameters and its guarantee.

use lowent_ryabko::bitvec::prelude::*;
use lowent_ryabko::{Coder, ErrorKind, Parameters, Ryabko};
use lowent_testkit::{Source, bits};

const DENSITIES: [f64; 8] = [0.499, 1.0 / 3.0, 0.125, 0.01, 1e-3, 1e-4, 1e-6, 1e-9];
const REDUNDANCIES: [f64; 5] = [0.1, 1e-3, 1e-5, 1e-8, 1e-9];

#[test]
fn the_worked_example_has_its_fractions() {
    use Coder::{K0, KHat, Ki};
    let code = Ryabko::new(0.125, 1e-8).unwrap();
    let message = bits("001 000 000 000 110 000 000 000");
    let first_stage = bits("1001 0 0 0 1110 0 0 0");
    assert_eq!(code.parameters().stage_one(&message), first_stage);

    let (marked, blank) = ((K0, 169, 512), (K0, 343, 512));
    let printed = [
        &[marked, (Ki(1), 105, 169), (Ki(2), 7, 15), (Ki(3), 1, 1)][..],
        &[blank; 3],
        &[marked, (Ki(1), 64, 169), (KHat, 1, 8), (KHat, 7, 8)],
        &[blank; 3],
    ];
    let mut steps = Vec::new();
    let trace = code.trace(&message, |step| steps.push(step));
    assert_eq!((trace.steps, steps.len()), (14, 14));
    for ((step, (coder, top, bottom)), symbol) in
        steps.iter().zip(printed.concat()).zip(first_stage)
    {
        let nearest = (top * step.denominator + bottom / 2) / bottom;
        assert_eq!((step.symbol, step.coder, step.numerator), (symbol, coder, nearest));
    }
    assert!((trace.code_bits - (9.0 - 21.0 * 0.875f64.log2())).abs() < 1e-6);
}

#[test]
fn the_trace_walks_through_the_first_stage() {
    let mut source = Source::new(1);
    let code = Ryabko::new(0.05, 1e-3).unwrap();
    let parameters = code.parameters();
    for len in 0..200 {
        let message = source.bitmap(0.1, len);
        let (mut symbols, mut bytes) = (BitVec::<u8, Msb0>::new(), Vec::new());
        let trace = code.trace(&message, |step| symbols.push(step.symbol));
        code.encode(&message, &mut bytes);
        assert_eq!((&symbols, trace.encoded_len), (&parameters.stage_one(&message), bytes.len()));
        assert_eq!(code.encoded_len(&message), bytes.len());
        assert_eq!(parameters.undo_stage_one(&symbols, len), Ok(message));
    }
}

#[test]
fn a_wrong_first_stage_is_refused() {
    let parameters = Parameters::new(0.125, 0.1).unwrap();
    let fault = |text, len| parameters.undo_stage_one(&bits(text), len).unwrap_err().kind();
    assert_eq!(
        [fault("0", usize::MAX), fault("110", 3), fault("1100", 4)],
        [ErrorKind::Truncated; 3]
    );
    assert_eq!([fault("1000", 3), fault("00", 3)], [ErrorKind::Corrupt; 2]);
}

#[test]
fn parameters_follow_the_paper_and_meet_r() {
    for (p, block_len) in DENSITIES.into_iter().zip([2, 2, 3, 10, 32, 100, 1000, 31_623]) {
        for r in REDUNDANCIES {
            let parameters = Parameters::new(p, r).unwrap();
            assert_eq!(parameters.block_len(), block_len);
            assert!(f64::from(parameters.probability_bits()) >= 3.0 - r.log2());
            assert!(parameters.redundancy_bound(p).unwrap() <= r, "p = {p}, r = {r}");
            let mut bytes = Vec::new();
            parameters.write_to(&mut bytes);
            assert_eq!(Parameters::read_from(&bytes), Ok((parameters, bytes.len())));
            assert!((0..bytes.len()).all(|cut| Parameters::read_from(&bytes[..cut]).is_err()));
        }
    }
}

/// The expected redundancy, from the real coder's length for every block that there is.
fn exact_redundancy(parameters: Parameters, p: f64) -> f64 {
    let (code, l) = (Ryabko::from_parameters(parameters), parameters.block_len() as i32);
    let excess = |block: u32| {
        let ones = block.count_ones() as i32;
        let chance = p.powi(ones) * (1.0 - p).powi(l - ones);
        let length = code.trace(&block.view_bits::<Lsb0>()[..l as usize], |_| {}).code_bits;
        chance * (length + chance.log2())
    };
    (0..1 << l).map(excess).sum::<f64>() / f64::from(l)
}

#[test]
fn the_bound_is_the_expected_redundancy_and_the_coders_loss() {
    for p in [0.499, 1.0 / 3.0, 0.2, 0.07, 0.01] {
        let l = Parameters::new(p, 0.1).unwrap().block_len();
        let coarse = |t| Parameters::from_integers((p * 4096.0) as u64, l, t, 12).unwrap();
        let chosen = REDUNDANCIES.map(|r| Parameters::new(p, r).unwrap());
        for parameters in chosen.into_iter().chain([1, 3, 6].map(coarse)) {
            let room = parameters.redundancy_bound(p).unwrap() - exact_redundancy(parameters, p);
            assert!((0.0..1e-9).contains(&room), "{parameters:?}: {room}");
        }
    }
}

#[test]
fn long_messages_keep_the_bound_in_few_steps() {
    let mut source = Source::new(2);
    for (p, len) in [(0.3f64, 1 << 17), (0.01, 1 << 20), (1e-4, 1 << 24)] {
        let parameters = Parameters::new(p, 1e-8).unwrap();
        let len = usize::next_multiple_of(len, parameters.block_len() as usize);
        let message = source.bitmap(p, len);
        let (n, ones) = (len as f64, message.count_ones() as f64);
        let information = -ones * p.log2() - (n - ones) * (1.0 - p).log2();
        let measure = |parameters| Ryabko::from_parameters(parameters).trace(&message, |_| {});
        let trace = measure(parameters);
        assert!((trace.code_bits - information) / n <= 1e-8, "p = {p}");
        assert!(trace.steps as f64 / n < 1.03 * (2.0 * p.sqrt() + p), "inequality (7), p = {p}");

        let (a, l, w) =
            (parameters.p_numerator(), parameters.block_len(), parameters.working_bits());
        let coarse = Parameters::from_integers(a, l, 2, w).unwrap();
        let measured = (measure(coarse).code_bits - information) / n;
        assert!(
            measured > 1e-4 && (measured / coarse.redundancy_bound(p).unwrap() - 1.0).abs() < 0.2
        );
    }
}

#[test]
fn what_cannot_be_met_is_refused() {
    let bad_p = [0.0, 0.5, 1.0, -0.1, 1e-13, f64::NAN].map(|p| (p, 0.01));
    let bad_r = [0.0, -1.0, 1e-12, 1e-300, f64::NAN, f64::INFINITY].map(|r| (0.1, r));
    for (p, r) in bad_p.into_iter().chain(bad_r) {
        assert_eq!(Parameters::new(p, r).unwrap_err().kind(), ErrorKind::InvalidParameter);
    }
    for (a, l, t, w) in [
        (0, 3, 4, 8),
        (256, 3, 4, 8),
        (1, 0, 4, 8),
        (1, 1 << 21, 4, 8),
        (1, 3, 0, 8),
        (1, 3, 9, 8),
        (1, 3, 4, 64),
    ] {
        assert!(Parameters::from_integers(a, l, t, w).is_err());
    }
    assert_eq!(Parameters::read_from(&[4, 200, 3, 1]).unwrap_err().kind(), ErrorKind::Corrupt);
    assert!(Parameters::new(0.1, 0.1).unwrap().redundancy_bound(f64::NAN).is_err());
}

#[test]
fn the_ends_of_the_range_have_parameters() {
    assert_eq!(Parameters::new(1e-12, 1e-8).unwrap().block_len(), 1_000_000);
    for text in ["", "0", "1111"] {
        assert!(Parameters::fit(&bits(text), 1e6).is_ok());
    }
}
