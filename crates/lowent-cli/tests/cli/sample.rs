//! The README's sample is what its comment says.

use lowent_testkit::Source;

#[test]
fn the_sample_is_a_seeded_wheel() {
    let mut wheel = Source::new(1966);
    let zeros = (1..=37_000).filter(|_| wheel.below(37) == 0);
    let mut text = String::from(
        "# The spins, of 37,000, on which a simulated 37-slot roulette wheel showed zero.\n",
    );
    text.extend(zeros.map(|spin| format!("{spin}\n")));

    let sample = std::fs::read_to_string("samples/roulette.txt").unwrap_or_default();
    let fresh = concat!(env!("CARGO_TARGET_TMPDIR"), "/roulette.txt");
    std::fs::write(fresh, &text).unwrap();
    assert!(sample.lines().eq(text.lines()), "samples/roulette.txt differs from {fresh}");
}
