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
                "5ff46b212e781135",
                "e2b93e5348ec5a0b",
                "cfdb2489080a3d9e",
                "e4e91a22f2f9c27a",
                "bc13b6065b2e0d72"
            ],
            [
                "0a0a99899b36ed17",
                "8a5167edcfc76307",
                "f62c904c82227235",
                "f05a78abde5000ff",
                "d8e0f08cec0840ec"
            ]
        ]
    );
}
