//! How an encoder looks at bytes.

use crate::codec::parse_name;
use crate::{ByteOrder, Codec, ElementType, Error, IntType, Kind, Result};
use std::fmt;
use std::str::FromStr;

/// How an encoder looks at bytes. Every view decodes to the same bytes.
///
/// Its text form is the command line's: `auto`, `bits`, `bytes`, `pbm`, `u8`, `i16le`, `f64be`, …
///
/// ```
/// # use lowent_frame as lowent;
/// use lowent::{Options, View};
///
/// let file: Vec<u8> = (0..5000u32).flat_map(|n| (n * 1001).to_le_bytes()).collect();
/// let as_ints = Options::new().view("u32le".parse()?).compress_bytes(&file)?;
/// let as_bits = Options::new().view(View::Bits).compress_bytes(&file)?;
/// assert!(as_ints.len() < as_bits.len() / 10);
/// assert_eq!(Options::new().decompress_bytes(&as_ints)?, file);
/// # Ok::<(), lowent::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// A PBM or `.npy` file as such. Anything else as bits, as bytes, or as the wider numbers that
    /// it seems to hold.
    #[default]
    Auto,
    /// A bitmap, each byte's highest bit first.
    Bits,
    /// Symbols of one byte.
    Bytes,
    /// One or more PBM images; anything else is an error. After a plain (P1) header, the rest is
    /// taken unchecked, and coded as under `Auto`.
    Pbm,
    /// Binary integers. A length that is no multiple of their size is an error.
    Ints(IntType, ByteOrder),
    /// Binary floats of 32 bits, likewise.
    F32(ByteOrder),
    /// Binary floats of 64 bits, likewise.
    F64(ByteOrder),
}

impl View {
    /// The codecs that can be forced on this view.
    pub fn codecs(self) -> &'static [Codec] {
        match self {
            Self::Auto | Self::Bits | Self::Pbm => Kind::Bits.codecs(),
            Self::Bytes => Kind::Ints(IntType::U8).codecs(),
            Self::Ints(int, _) => Kind::Ints(int).codecs(),
            Self::F32(_) | Self::F64(_) => Kind::Array(ElementType::F32).codecs(),
        }
    }

    /// The type and byte order of its numbers, if it says so.
    pub(crate) fn numbers(self) -> Option<(ElementType, ByteOrder)> {
        match self {
            Self::Auto | Self::Bits | Self::Pbm => None,
            Self::Bytes => Some((ElementType::Int(IntType::U8), ByteOrder::Little)),
            Self::Ints(int, order) => Some((ElementType::Int(int), order)),
            Self::F32(order) => Some((ElementType::F32, order)),
            Self::F64(order) => Some((ElementType::F64, order)),
        }
    }
}

impl fmt::Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.pad("auto"),
            Self::Bits => f.pad("bits"),
            Self::Bytes => f.pad("bytes"),
            Self::Pbm => f.pad("pbm"),
            Self::Ints(int, _) if int.size() == 1 => int.fmt(f),
            Self::Ints(int, order) => f.pad(&format!("{int}{}", order.suffix())),
            Self::F32(order) => f.pad(&format!("f32{}", order.suffix())),
            Self::F64(order) => f.pad(&format!("f64{}", order.suffix())),
        }
    }
}

impl FromStr for View {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let mut views = vec![Self::Auto, Self::Bits, Self::Bytes, Self::Pbm];
        for int in IntType::ALL {
            views.push(Self::Ints(int, ByteOrder::Little));
            views.extend((int.size() > 1).then_some(Self::Ints(int, ByteOrder::Big)));
        }
        for float in [Self::F32, Self::F64] {
            views.extend([ByteOrder::Little, ByteOrder::Big].map(float));
        }
        parse_name("view", name, &views)
    }
}
