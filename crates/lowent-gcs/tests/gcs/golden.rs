//! Filters that never change.

use crate::sets::encode;
use lowent_gcs::Gcs;
use lowent_testkit::{hex, unhex};

#[test]
fn the_filter_of_the_testnet_genesis_block() {
    let mut block_hash = unhex("000000000933ea01ad0ee984209779baaec3ced90fa3f408719526f8d77f4943");
    block_hash.reverse();
    let script = unhex(
        "4104678afdb0fe5548271967f1a67130b7105cd6a828e03909a67962e0ea1f61deb649f6bc3f4cef38c4f355
         04e51ec112de5c384df7ba0b8d578a4c702b6bf11d5fac",
    );
    let gcs = Gcs::bip158_basic(&block_hash.try_into().unwrap());
    assert_eq!(hex(&encode(&gcs, std::slice::from_ref(&script))), "019dfca8");
    assert_eq!(hex(&encode(&gcs, &vec![script; 1000])), "019dfca8");
    assert_eq!(hex(&encode(&gcs, &[])), "00");
}
