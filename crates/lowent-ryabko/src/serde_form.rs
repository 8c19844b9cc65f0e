//! Parameters as serde data, read back through their checking constructor.

use crate::Parameters;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Parameters", deny_unknown_fields)]
struct Fields {
    p_numerator: u64,
    block_len: u32,
    probability_bits: u32,
    working_bits: u32,
}

impl Serialize for Parameters {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = Fields {
            p_numerator: self.p_numerator(),
            block_len: self.block_len(),
            probability_bits: self.probability_bits(),
            working_bits: self.working_bits(),
        };
        fields.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Parameters {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Fields { p_numerator, block_len, probability_bits, working_bits } =
            Fields::deserialize(deserializer)?;
        Self::from_integers(p_numerator, block_len, probability_bits, working_bits)
            .map_err(de::Error::custom)
    }
}
