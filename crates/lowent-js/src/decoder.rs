//! The exports of the module that decodes. `limit` is the most bytes of output.

use crate::exchange::{Failure, call};
use lowent::Options;

/// Replies with the type's name as the frame has it, the order, and NumPy's shape.
#[unsafe(no_mangle)]
extern "C" fn decompress_array(limit: f64) {
    call(|packed, output| {
        let frame = Options::new().output_limit(limit as u64).open_array(packed)?;
        let (info, len) = (frame.info(), frame.byte_len());
        if len as u64 > limit as u64 {
            let bytes = info
                .shape
                .iter()
                .fold(info.element.size() as u64, |bytes, &length| bytes * length as u64);
            let message = format!(
                "the data decodes to {bytes} bytes, over the output limit of {}",
                limit as u64
            );
            return Err(Failure("output-limit", message));
        }
        frame.decompress_to(output.resize(len)?)?;
        let name = info.descr.clone().unwrap_or_else(|| info.numpy_descr());
        let words = format!("{name} {}", if info.fortran_order { 'F' } else { 'C' });
        Ok(info.numpy_shape().iter().fold(words, |words, length| format!("{words} {length}")))
    });
}

#[unsafe(no_mangle)]
extern "C" fn decompress_bytes(limit: f64) {
    call(|packed, output| {
        output.set(&Options::new().output_limit(limit as u64).decompress_bytes(packed)?)?;
        Ok(String::new())
    });
}
