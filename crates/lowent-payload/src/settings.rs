//! What a user can ask of a writer.

/// The code that the methods are held to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the frame's codec of its name")]
pub enum Codec {
    Auto,
    Golomb,
    Rle,
    Tunstall,
    Ryabko,
    Huffman,
}

impl Codec {
    pub(crate) const ALL: &[Self] =
        &[Self::Auto, Self::Golomb, Self::Rle, Self::Tunstall, Self::Ryabko, Self::Huffman];
}
