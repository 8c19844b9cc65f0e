//! A set is serialised as its bytes, and is checked when it is read.

use crate::{Member, SetOf};
use alloc::vec::Vec;
use core::fmt;
use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

impl<M: Member, B: AsRef<[u8]>> Serialize for SetOf<M, B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.as_bytes())
    }
}

impl<'de, M: Member> Deserialize<'de> for SetOf<M, Vec<u8>> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::open(deserializer.deserialize_byte_buf(Bytes)?).map_err(Error::custom)
    }
}

/// It works with the formats that lend their bytes.
impl<'de: 'a, 'a, M: Member> Deserialize<'de> for SetOf<M, &'a [u8]> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::open(<&[u8]>::deserialize(deserializer)?).map_err(Error::custom)
    }
}

/// Takes bytes as such, or as the list of numbers that JSON makes of them.
struct Bytes;

impl<'de> Visitor<'de> for Bytes {
    type Value = Vec<u8>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the bytes of a lowent set")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
        Ok(bytes.to_vec())
    }

    fn visit_byte_buf<E: Error>(self, bytes: Vec<u8>) -> Result<Vec<u8>, E> {
        Ok(bytes)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<Vec<u8>, A::Error> {
        core::iter::from_fn(|| numbers.next_element().transpose()).collect()
    }
}
