//! The encoder makes the same choices on every platform.

use crate::differential::{law_samples, samples};
use crate::files::hash;
use crate::{arrays, structures};
use lowent_frame::Options;
use lowent_testkit::{Source, on_every_isa};

/// For each version that can be written. Unlike the golden files, these hashes change when the encoder is meant to choose differently.
#[test]
fn seeded_inputs_give_the_same_frames_everywhere() {
    let hashes_of = |version| {
        on_every_isa(|| {
            let source = &mut Source::new(1);
            let groups = [
                samples(source, 100, version),
                samples(source, 700, version),
                law_samples(source, 1500, version),
                arrays::samples(source, 40, version),
                structures::samples(source, 90, version),
            ];
            groups.map(|samples| {
                let bytes = samples.into_iter().flat_map(|(frame, _)| frame);
                format!("{:016x}", hash(&Vec::from_iter(bytes.map(i128::from))))
            })
        })
    };
    assert_eq!(
        Vec::from_iter(Options::FORMAT_VERSIONS.map(hashes_of)),
        [
            [
                "06b6c377c84fa3b5",
                "175a5b58b99e0b0d",
                "cfdb2489080a3d9e",
                "1f405edc8bbd420f",
                "bc13b6065b2e0d72"
            ],
            [
                "a6dbb478110e8217",
                "817f5a5556a2e125",
                "f62c904c82227235",
                "3fdd70fdbd79c5e1",
                "7e4078bb287d7242"
            ]
        ]
    );
}
