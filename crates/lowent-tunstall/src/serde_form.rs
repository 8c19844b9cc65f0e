//! A code serialises as the sequence of bytes of its stored dictionary.

use crate::Tunstall;
use alloc::vec::Vec;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

impl Serialize for Tunstall {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut bytes = Vec::new();
        self.write_dictionary(&mut bytes);
        bytes.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Tunstall {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bytes = Vec::<u8>::deserialize(deserializer)?;
        match Self::read_dictionary(&bytes).map_err(D::Error::custom)? {
            (code, read) if read == bytes.len() => Ok(code),
            _ => Err(D::Error::custom("bytes follow the dictionary")),
        }
    }
}
