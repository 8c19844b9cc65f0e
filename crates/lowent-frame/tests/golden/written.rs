//! The encoder makes the same choices on every platform.

use crate::arrays;
use crate::differential::{law_samples, samples};
use crate::files::hash;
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
            ];
            groups.map(|samples| {
                let bytes = samples.into_iter().flat_map(|(frame, _)| frame);
                format!("{:016x}", hash(&Vec::from_iter(bytes.map(i128::from))))
            })
        })
    };
    assert_eq!(
        Vec::from_iter(Options::FORMAT_VERSIONS.map(hashes_of)),
        [["8841168fa4b776ee", "5ea6fbf231ca94b9", "2d0bcaf34c9f553c", "fc55c84ebc8b385f"]]
    );
}
