//! Runs the target of this name under libFuzzer.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    lowent_fuzz::C_CALLS.check(data);
});
