//! Bytes that never change, each worked out from its definition.

use lowent_bits::{BitReader, BitWriter, Lsb0, Msb0, StreamOrder};
use lowent_kernels::{Cursor, put_varint};
use lowent_testkit::{hex, unhex};

#[test]
fn fields_in_both_orders() {
    fn check<O: StreamOrder>(golden: &str) {
        let fields = [(0xa, 4), (0x0123_4567_89ab_cdef, 64), (0x5, 4)];
        let (mut writer, bytes) = (BitWriter::<O>::new(), unhex(golden));
        let mut reader = BitReader::<O>::new(&bytes);
        for (value, width) in fields {
            writer.write_bits(value, width);
            assert_eq!(reader.read_bits(width), Ok(value));
        }
        assert_eq!(hex(&writer.finish()), golden);
    }
    check::<Msb0>("a0123456789abcdef5");
    check::<Lsb0>("fadebc9a7856341250");
}

#[test]
fn varints() {
    for (value, golden) in [(0, "00"), (300, "ac02"), (u64::MAX, "ffffffffffffffffff01")] {
        let mut bytes = Vec::new();
        put_varint(&mut bytes, value);
        assert_eq!(hex(&bytes), golden);
        assert_eq!(Cursor::new(&bytes).varint(), Ok(value));
    }
}
