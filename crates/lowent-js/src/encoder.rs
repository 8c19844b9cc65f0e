//! The exports of the module that encodes. A `level` or a `format_version` of 0 means the default.

use crate::exchange::{Failure, call};
use lowent::{ArrayInfo, ElementType, IntType, Options};

fn options(level: u8, format_version: u8) -> Options {
    let options = if level == 0 { Options::new() } else { Options::new().level(level) };
    if format_version == 0 { options } else { options.format_version(format_version) }
}

/// The input is `values_len` bytes of values, and then the type's name, the order and NumPy's shape, as words.
#[unsafe(no_mangle)]
extern "C" fn compress_array(values_len: usize, level: u8, format_version: u8) {
    call(|input, output| {
        let (values, words) = input.split_at(values_len);
        let words = String::from_utf8_lossy(words);
        let info = array_info(&words)
            .ok_or_else(|| Failure("argument", format!("no array is {words}")))?;
        output.set(&options(level, format_version).compress_array_bytes(values, &info)?)?;
        Ok(String::new())
    });
}

#[unsafe(no_mangle)]
extern "C" fn compress_bytes(level: u8, format_version: u8) {
    call(|bytes, output| {
        output.set(&options(level, format_version).compress_bytes(bytes)?)?;
        Ok(String::new())
    });
}

/// The array as Python describes it, so that both write the same frame.
fn array_info(words: &str) -> Option<ArrayInfo> {
    let mut words = words.split(' ');
    let (name, is_fortran) = (words.next()?, words.next()? == "F");
    let shape = words.map(|length| length.parse().ok()).collect::<Option<Vec<_>>>()?;
    let element = match ElementType::from_descr(name)? {
        ElementType::Bool => ElementType::Int(IntType::U8),
        element => element,
    };
    let mut info = ArrayInfo::of_element(element, &shape).with_fortran_order(is_fortran);
    if info.numpy_descr() != name {
        info = info.with_descr(name);
    }
    if info.is_complex() {
        info.shape.insert(if is_fortran { 0 } else { shape.len() }, 2);
    }
    Some(info)
}
