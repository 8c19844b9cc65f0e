//! Every target on its seeds, and on seeded mutations of them.

use lowent_fuzz::Target;
use lowent_testkit::{Source, hex};
use std::panic::catch_unwind;

fn mutate(source: &mut Source, input: &mut Vec<u8>) {
    let at = source.below(input.len() as u64) as usize;
    match source.below(6) {
        0 => input.truncate(at + 1),
        1 => input.insert(at, source.word() as u8),
        2 => input[at] = [0, 1, 0x7f, 0x80, 0xff][source.below(5) as usize],
        3 => input[at % 20] = source.word() as u8,
        _ => input[at] ^= 1 << source.below(8),
    }
}

fn exercise(target: Target, mutations: usize) {
    let accepts = |input: &[u8]| {
        catch_unwind(|| target.check(input)).unwrap_or_else(|_| panic!("on {}", hex(input)))
    };
    let (seeds, mut source, mut refused) = (target.seeds(), Source::new(1), 0);
    for seed in &seeds {
        assert!(accepts(seed), "the seed {} is refused", hex(seed));
    }
    for seed in seeds.iter().cycle().take(mutations) {
        let mut input = seed.clone();
        (0..=source.below(3)).for_each(|_| mutate(&mut source, &mut input));
        refused += usize::from(!accepts(&input));
    }
    assert!(0 < refused && refused < mutations, "{refused} of {mutations} are refused");
}

macro_rules! tests {
    ($($name:ident: $target:ident, $mutations:literal;)*) => {$(
        #[test]
        fn $name() {
            exercise(lowent_fuzz::$target, $mutations);
        }
    )*};
}

tests! {
    int_codes: INT_CODES, 8000;
    golomb_blocks: GOLOMB_BLOCKS, 8000;
    rle: RLE, 8000;
    tunstall: TUNSTALL, 1600;
    huffman: HUFFMAN, 1000;
    predict: PREDICT, 2000;
    arith: ARITH, 4000;
    ryabko: RYABKO, 2000;
    standards: STANDARDS, 4000;
    frame_bytes: FRAME_BYTES, 8000;
    frame_blocks: FRAME_BLOCKS, 8000;
    frame_encode: FRAME_ENCODE, 800;
    array_headers: ARRAY_HEADERS, 2000;
    archives: ARCHIVES, 1000;
    list: LIST, 8000;
    sets: SETS, 600;
    c_calls: C_CALLS, 1000;
}

/// Each input takes megabytes of work and hardly any is refused, so mutations are left to the fuzzer.
#[test]
fn frame_threads() {
    let target = lowent_fuzz::FRAME_THREADS;
    for seed in target.seeds() {
        assert!(target.check(&seed), "the seed {} gives only one block", hex(&seed));
    }
}
