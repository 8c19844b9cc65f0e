//! The codes as serde data. Reading goes through their constructors.

use crate::{ExpGolomb, Golomb, Rice, Unary};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct GolombForm {
    m: u64,
    unary_ones: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RiceForm {
    k: u32,
    unary_ones: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ExpGolombForm {
    k: u32,
}

fn polarity(ones: bool) -> Unary {
    if ones { Unary::Ones } else { Unary::Zeros }
}

macro_rules! through_form {
    ($code:ty, $form:ty, $to:expr, $from:expr) => {
        impl Serialize for $code {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let to: fn(&Self) -> $form = $to;
                to(self).serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $code {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let from: fn($form) -> crate::Result<Self> = $from;
                from(<$form>::deserialize(deserializer)?).map_err(D::Error::custom)
            }
        }
    };
}

through_form!(
    Golomb,
    GolombForm,
    |code| GolombForm { m: code.m(), unary_ones: code.unary() == Unary::Ones },
    |form| Ok(Golomb::new(form.m)?.with_unary(polarity(form.unary_ones)))
);
through_form!(
    Rice,
    RiceForm,
    |code| RiceForm { k: code.k(), unary_ones: code.unary() == Unary::Ones },
    |form| Ok(Rice::new(form.k)?.with_unary(polarity(form.unary_ones)))
);
through_form!(ExpGolomb, ExpGolombForm, |code| ExpGolombForm { k: code.k() }, |form| {
    ExpGolomb::new(form.k)
});
