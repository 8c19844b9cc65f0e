//! Bytes that never change, each worked out from FORMAT.md. Rows are only ever added.

use lowent_huffman::Huffman;
use lowent_testkit::{on_every_isa, unhex};

const GOLDEN: [(&str, &str, &[u64]); 7] = [
    // The example of FORMAT.md.
    ("00 4104 c10102", "32 0d", &[5, 9, 5, 5, 11, 8]),
    ("00 4006", "", &[7, 7, 7]),
    // No value reaches the second fork.
    ("00 01 02 02", "00", &[0, 0]),
    ("02 01 02 02 2c01 0500 ffff", "0d 03", &[65_535, 300, 65_535, 5]),
    ("09 80fe01", "00 01 08 09 ff", &[0, 1, 128, 3, 255]),
    ("0a 80fe01", "00 01 08 09 ff", &[255, 254, 127, 252, 0]),
    ("00 80feffffffffffffffff01", "ffffffffffffffff", &[u64::MAX]),
];

#[test]
fn golden_bytes_are_written_and_read() {
    for (model, stream, values) in GOLDEN {
        let (model, stream) = (unhex(model), unhex(stream));
        let (code, len) = Huffman::read_model(&model).unwrap();
        assert_eq!(len, model.len());
        on_every_isa(|| {
            let (mut bytes, mut decoded) = (Vec::new(), vec![0u64; values.len()]);
            code.write_model(&mut bytes);
            code.encode(values, &mut bytes).unwrap();
            assert_eq!(bytes, [&model[..], &stream].concat());
            assert_eq!(code.decode(&stream, &mut decoded), Ok(stream.len()));
            assert_eq!(decoded, values);
        });
    }
}
