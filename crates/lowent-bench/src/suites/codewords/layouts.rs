//! What the streams hold, written once for every library and both directions.

/// A code whose codewords are timed.
#[derive(Clone, Copy)]
pub(super) enum Code {
    Gamma,
    Delta,
    /// Exp-Golomb of order 0, known when the program is compiled.
    H264,
    ExpGolomb,
    Rice,
    Golomb,
    Zeta3,
}

/// Known at run time only, as when a header gives them.
#[derive(Clone, Copy)]
pub(super) struct Parameters {
    pub(super) exp_golomb_k: u32,
    pub(super) rice_k: u32,
    pub(super) golomb_m: u64,
}

/// A writer, which writes each `value`, or a reader, which sets it.
pub(super) trait Coder {
    fn field<const WIDTH: u32>(&mut self, value: &mut u64);
    fn codeword(&mut self, code: Code, value: &mut u64);
}

/// The order of fields and codewords in a stream.
pub(super) trait Layout {
    fn code(coder: &mut impl Coder, values: &mut [u64]);
}

macro_rules! only {
    ($($layout:ident: $code:ident),*) => {$(
        pub(super) struct $layout;

        impl Layout for $layout {
            #[inline(always)]
            fn code(coder: &mut impl Coder, values: &mut [u64]) {
                for value in values {
                    coder.codeword(Code::$code, value);
                }
            }
        }
    )*};
}
only!(OnlyGamma: Gamma, OnlyDelta: Delta, OnlyExpGolomb: ExpGolomb, OnlyRice: Rice, OnlyGolomb: Golomb, OnlyZeta: Zeta3);

/// Fields among `ue(v)` codewords, as in a video header.
pub(super) struct Header;

impl Header {
    pub(super) const LEN: usize = 12;
    #[rustfmt::skip]
    pub(super) const FIELD_WIDTHS: [Option<u32>; Self::LEN] =
        [Some(8), None, Some(1), Some(1), None, None, Some(32), Some(3), None, Some(16), Some(5), None];
}

impl Layout for Header {
    #[inline(always)]
    fn code(coder: &mut impl Coder, values: &mut [u64]) {
        for header in values.as_chunks_mut::<{ Self::LEN }>().0 {
            macro_rules! items {
                ($($at:literal)*) => {$(
                    match Self::FIELD_WIDTHS[$at] {
                        Some(_) => coder.field::<{ width_at($at) }>(&mut header[$at]),
                        None => coder.codeword(Code::H264, &mut header[$at]),
                    }
                )*};
            }
            items!(0 1 2 3 4 5 6 7 8 9 10 11);
        }
    }
}

const fn width_at(at: usize) -> u32 {
    match Header::FIELD_WIDTHS[at] {
        Some(width) => width,
        None => 1,
    }
}

/// Where a stream is.
#[derive(Clone, Copy)]
pub(super) enum Medium {
    Memory,
    /// Behind a `Read` or `Write` that is only reached through a buffer, as a file or a socket is.
    Io,
}

/// A library fills whichever of the two it writes faster.
#[derive(Default)]
pub(super) struct Output {
    pub(super) bytes: Vec<u8>,
    pub(super) words: Vec<u64>,
}

impl Output {
    pub(super) fn emptied(&mut self) -> &mut Self {
        self.bytes.clear();
        self.words.clear();
        self
    }
}

/// One library in one configuration, for one layout.
#[derive(Clone, Copy)]
pub(super) struct Program {
    pub(super) library: &'static str,
    pub(super) is_msb_first: bool,
    pub(super) write: fn(Parameters, &mut [u64], &mut Output),
    pub(super) read: fn(Parameters, &[u64], &mut [u64]),
}
