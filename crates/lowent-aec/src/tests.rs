//! What callers rely on. The comparison with libaec itself is in `lowent-bench`.

use super::*;
use std::ptr::{null, null_mut};

const SAMPLES: [u8; 8] = [5, 5, 5, 5, 5, 5, 5, 6];
const CODED: [u8; 3] = [0x20, 0xbf, 0x90];

fn stream(input: &[u8], out: &mut [u8]) -> Stream {
    Stream {
        next_in: input.as_ptr(),
        avail_in: input.len(),
        total_in: 99,
        next_out: out.as_mut_ptr(),
        avail_out: out.len(),
        total_out: 99,
        bits_per_sample: 8,
        block_size: 8,
        rsi: 1,
        flags: 8,
        state: std::ptr::dangling_mut(),
    }
}

fn call(
    function: unsafe extern "C" fn(Option<&mut Stream>) -> c_int,
    stream: &mut Stream,
) -> c_int {
    // SAFETY: the tests' buffers outlive their streams, and hold what is written.
    unsafe { function(Some(stream)) }
}

#[test]
fn an_overstated_room_is_written_only_as_far_as_needed() {
    let (mut coded, mut samples) = ([0; 3], [0; 8]);
    let mut encoding = Stream { avail_out: usize::MAX, ..stream(&SAMPLES, &mut coded) };
    assert_eq!(call(aec_buffer_encode, &mut encoding), 0);
    let mut decoding = Stream { avail_out: usize::MAX, ..stream(&CODED, &mut samples) };
    assert_eq!(call(aec_buffer_decode, &mut decoding), 0);
    assert_eq!((encoding.total_in, encoding.total_out, coded), (8, 3, CODED));
    assert_eq!((decoding.total_in, decoding.total_out, samples), (3, 8, SAMPLES));
}

#[test]
fn misuse_gives_a_result_and_no_crash() {
    let out = &mut [0; 8];
    let mut encode = |change: fn(&mut Stream)| {
        let mut stream = stream(&SAMPLES, out);
        change(&mut stream);
        (call(aec_buffer_encode, &mut stream), call(aec_encode_end, &mut stream))
    };
    assert_eq!(encode(|stream| stream.avail_out = 2), (-2, -2));
    assert_eq!(encode(|stream| stream.next_in = null()), (-2, -2));
    assert_eq!(encode(|stream| stream.next_out = null_mut()), (-2, -2));
    assert_eq!(encode(|stream| stream.avail_in = usize::MAX), (-2, -2));
    assert_eq!(encode(|stream| stream.rsi = 0), (-1, -2));
    assert_eq!(encode(|stream| stream.bits_per_sample = 2), (-3, -2));
    assert_eq!(encode(|stream| stream.flags |= 1 << 20), (0, -2));
    assert_eq!(aec_decode_init(None), -2);

    let mut encoding = stream(&SAMPLES, out);
    assert_eq!(call(aec_encode_init, &mut encoding), 0);
    // SAFETY: as in `call`.
    assert_eq!(unsafe { aec_decode(Some(&mut encoding), 0) }, -2);
    assert_eq!(call(aec_encode_end, &mut encoding), 0);
}

#[test]
fn a_range_needs_its_room_and_its_samples() {
    let mut out = [0; 3];
    let mut decoding = stream(&CODED, &mut out);
    assert_eq!(call(aec_decode_init, &mut decoding), 0);
    // SAFETY: as in `call`.
    let mut range =
        |start, len| unsafe { aec_decode_range(Some(&mut decoding), &0, 1, start, len) };
    assert_eq!([range(0, 4), range(8, 1), range(7, 2), range(5, 3)], [-4, -3, -3, 0]);
    assert_eq!((call(aec_decode_end, &mut decoding), out), (0, [5, 5, 6]));
}

#[test]
fn szip_tells_a_full_buffer_from_a_partial_pixel() {
    let parameters = SzParameters {
        options_mask: 32,
        bits_per_pixel: 16,
        pixels_per_block: 8,
        pixels_per_scanline: 8,
    };
    let compress = |len, mut room| {
        let out = &mut [0; 64];
        // SAFETY: both lengths are within the arrays.
        unsafe {
            let pixels = SAMPLES.as_ptr();
            SZ_BufftoBuffCompress(out.as_mut_ptr(), Some(&mut room), pixels, len, Some(&parameters))
        }
    };
    assert_eq!([compress(8, 64), compress(8, 2), compress(7, 64)], [0, 2, -3]);
}
