//! Runs the target of this name under libFuzzer.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    lowent_fuzz::ARCHIVES.check(data);
});
