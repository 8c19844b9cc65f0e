//! The buffers that JavaScript and the module share.

use lowent::ErrorKind;
use std::cell::RefCell;

/// A code of `LowentError`, or `argument`; and the message.
pub(crate) struct Failure(pub(crate) &'static str, pub(crate) String);

impl From<lowent::Error> for Failure {
    fn from(error: lowent::Error) -> Self {
        let code = match error.kind() {
            ErrorKind::NotAFrame => "not-lowent",
            ErrorKind::NewerVersion => "newer-version",
            ErrorKind::Truncated => "truncated",
            ErrorKind::WrongKind | ErrorKind::TooNarrow => "wrong-kind",
            ErrorKind::OutputLimit => "output-limit",
            ErrorKind::InvalidInput | ErrorKind::InvalidOptions => "argument",
            _ => "corrupt",
        };
        Self(code, error.to_string())
    }
}

/// Bytes that are aligned for any element. Their memory is kept for the next call.
#[derive(Default)]
pub(crate) struct Buffer {
    words: Vec<u64>,
    len: usize,
}

impl Buffer {
    /// Makes it `len` bytes of any values.
    pub(crate) fn resize(&mut self, len: usize) -> Result<&mut [u8], Failure> {
        let words = len.div_ceil(size_of::<u64>());
        if words > self.words.len() {
            // The old words are freed first, so that the new ones can take their place.
            *self = Self::default();
            let refused =
                |_| Failure("out-of-memory", format!("there is no memory for {len} bytes"));
            self.words.try_reserve_exact(words).map_err(refused)?;
            self.words.resize(words, 0);
        }
        self.len = len;
        Ok(&mut bytemuck::cast_slice_mut(&mut self.words)[..len])
    }

    pub(crate) fn set(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        self.resize(bytes.len()).map(|room| room.copy_from_slice(bytes))
    }

    fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[..self.len]
    }
}

thread_local! {
    static INPUT: RefCell<Buffer> = RefCell::default();
    static OUTPUT: RefCell<Buffer> = RefCell::default();
    static REPLY: RefCell<String> = RefCell::default();
}

/// Runs `work` from the input to the output. The reply is `ok` and the words that it gives, or a failure's code and message.
pub(crate) fn call(work: impl FnOnce(&[u8], &mut Buffer) -> Result<String, Failure>) {
    // A panic traps, and its message is then the reply.
    std::panic::set_hook(Box::new(|panic| REPLY.set(panic.to_string())));
    REPLY.take();
    let outcome =
        INPUT.with_borrow(|input| OUTPUT.with_borrow_mut(|output| work(input.bytes(), output)));
    REPLY.set(match outcome {
        Ok(words) => format!("ok {words}"),
        Err(Failure(code, message)) => format!("{code} {message}"),
    });
}

/// Where to write `len` bytes of input, or null if there is no memory for them.
#[unsafe(no_mangle)]
extern "C" fn input_room(len: usize) -> *mut u8 {
    INPUT
        .with_borrow_mut(|input| input.resize(len).map_or(std::ptr::null_mut(), <[u8]>::as_mut_ptr))
}

#[unsafe(no_mangle)]
extern "C" fn output_start() -> *const u8 {
    OUTPUT.with_borrow(|output| output.bytes().as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn output_len() -> usize {
    OUTPUT.with_borrow(|output| output.len)
}

#[unsafe(no_mangle)]
extern "C" fn reply_start() -> *const u8 {
    REPLY.with_borrow(|reply| reply.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn reply_len() -> usize {
    REPLY.with_borrow(String::len)
}
