//! CRC-32, as in zlib.

#[cfg(not(target_family = "wasm"))]
pub(super) use crc32fast::Hasher;
#[cfg(target_family = "wasm")]
pub(super) use with_late_tables::Hasher;

pub(super) fn hash(bytes: &[u8]) -> u32 {
    let mut hasher = Hasher::default();
    hasher.update(bytes);
    hasher.finalize()
}

/// WebAssembly has no instruction for it, and the tables would be 16 KiB of a download that do not compress.
#[cfg(target_family = "wasm")]
mod with_late_tables {
    use crc::{CRC_32_ISO_HDLC, Crc, Digest, Table};
    use std::fmt;
    use std::sync::LazyLock;

    static TABLES: LazyLock<Box<Crc<u32, Table<16>>>> =
        LazyLock::new(|| Box::new(Crc::<u32, Table<16>>::new(&CRC_32_ISO_HDLC)));

    #[derive(Clone)]
    pub(in crate::container) struct Hasher(Digest<'static, u32, Table<16>>);

    impl Default for Hasher {
        fn default() -> Self {
            Self(TABLES.digest())
        }
    }

    impl Hasher {
        #[inline(never)]
        pub(in crate::container) fn update(&mut self, bytes: &[u8]) {
            self.0.update(bytes);
        }

        pub(in crate::container) fn finalize(self) -> u32 {
            self.0.finalize()
        }
    }

    impl fmt::Debug for Hasher {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.debug_struct("Hasher").finish_non_exhaustive()
        }
    }
}
