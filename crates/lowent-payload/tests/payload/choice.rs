//! The choice among the methods for integers, on seeded data of many kinds.

use lowent_payload::audit::{real_scores, written_in_order, written_inside_maps};
use lowent_payload::{Codec, Context, Lags, Level, Version};
use lowent_testkit::{Law, Source};

const WIDTH: usize = 100;

/// Values of some law, made into one of several kinds of data in rows.
fn draw(seed: u64) -> Vec<u32> {
    let (source, laws) = (&mut Source::new(seed), Law::all());
    let len = WIDTH * (40 + source.below(400) as usize);
    let drawn = laws[source.below(laws.len() as u64) as usize].draw(source, len);
    let mut values: Vec<u32> = Vec::with_capacity(len);
    for (at, &value) in drawn.iter().enumerate() {
        let (value, back) = (value as u32, |lag| at.checked_sub(lag).map_or(5000, |at| values[at]));
        let next = match seed % 9 {
            0 => value,
            1 => back(1).wrapping_add(value),
            2 => back(WIDTH).wrapping_add(value),
            3 => value.wrapping_mul(1000),
            4 if source.below(4) > 0 => back(1),
            5 if source.below(40) > 0 => 0,
            6 => ((at % WIDTH + at / WIDTH / 3) / 30 * 77 % 5) as u32,
            7 if at % WIDTH < 20 => u32::MAX,
            8 if source.below(12) == 0 => u32::MAX - 7,
            8 => 1000 * drawn[at / 50] as u32,
            _ => value,
        };
        values.push(next);
    }
    values
}

fn context(level: Level) -> Context {
    let lags = Lags::of_axes([WIDTH, 2].into_iter());
    Context::writing(Version::NEWEST, level, Codec::Auto).of_array(lags, false)
}

fn written(values: &[u32], context: Context) -> Vec<u8> {
    written_in_order(values, context, &mut |number| number as u64)
}

#[test]
fn the_order_of_the_methods_does_not_matter() {
    for seed in 0..48 {
        let (values, context) = (
            draw(seed),
            context([Level::FASTEST, Level::DEFAULT, Level::new(6).unwrap()][seed as usize % 3]),
        );
        let (usual, mut source) = (written(&values, context), Source::new(seed));
        let reversed = written_in_order(&values, context, &mut |number| !(number as u64));
        let shuffled = written_in_order(&values, context, &mut |_| source.word());
        assert!(reversed == usual && shuffled == usual, "seed {seed}");
    }
}

/// The rivals are every method that can write the data, also those that only the widest search finds.
#[test]
fn the_choice_loses_little_against_writing_every_method() {
    /// A payload of a hundred bytes is mostly headers, which are only roughly priced.
    const FEW_BITS: f32 = 512.0;
    let (mut total_loss, seeds) = (0.0, 180);
    for seed in 0..seeds {
        let (values, context, wide) = (draw(seed), context(Level::DEFAULT), context(Level::BEST));
        let chosen = real_scores(&values, context, context)[0];
        let rivals = real_scores(&values, context, wide);
        let best = rivals.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        let loss = (chosen.1 / best.1).max(1.0) - 1.0;
        assert!(
            loss < 0.4 || chosen.1 < best.1 + FEW_BITS,
            "seed {seed}: {chosen:?}, but {best:?}"
        );
        total_loss += loss;
    }
    assert!(total_loss / (seeds as f32) < 0.015, "{total_loss} in {seeds}");
}

/// An outer method is priced by a sample, and relies on a code for whatever it hands on.
#[test]
fn what_shrinks_by_itself_shrinks_inside_any_map() {
    for seed in 0..90 {
        let (values, outer) = (draw(seed), context(Level::DEFAULT));
        let (inner, alone) = (written_inside_maps(&values, outer), written(&values, outer));
        assert!(inner.len() < 4 * values.len() || alone.len() > 2 * values.len(), "seed {seed}");
    }
}
