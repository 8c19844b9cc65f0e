//! A scratch folder to run the command in.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use tempfile::TempDir;

pub(crate) const LOWENT: &str = env!("CARGO_BIN_EXE_lowent");
pub(crate) const ROULETTE: &str = include_str!("../../samples/roulette.txt");

pub(crate) struct Folder(TempDir);

pub(crate) struct Run(Output);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// All its files, the hidden too, in order.
    pub(crate) fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().display().to_string()).collect();
        names.sort();
        names
    }

    /// `program` in this folder, with pipes for its three streams.
    pub(crate) fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("COLUMNS", "100").env("TERM", "xterm");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// `lowent`, with `arguments` split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(LOWENT);
        command.args(arguments.split_whitespace());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub(crate) fn pipe(&self, arguments: &str, input: &[u8]) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            // A command that fails may leave some unread.
            scope.spawn(move || stdin.write_all(input).is_ok());
            Run(child.wait_with_output().unwrap())
        })
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        Self(command.output().unwrap())
    }

    /// Standard error, once the exit status is checked.
    #[track_caller]
    pub(crate) fn exits(&self, status: i32) -> String {
        let messages = String::from_utf8(self.0.stderr.clone()).unwrap();
        assert_eq!(self.0.status.code(), Some(status), "{messages}");
        messages
    }

    #[track_caller]
    pub(crate) fn fails(&self, status: i32, cause: &str) {
        let messages = self.exits(status);
        assert!(messages.contains(cause), "`{cause}` is not in: {messages}");
    }

    /// The standard output of a success.
    #[track_caller]
    pub(crate) fn bytes(self) -> Vec<u8> {
        self.exits(0);
        self.0.stdout
    }

    #[track_caller]
    pub(crate) fn text(self) -> String {
        String::from_utf8(self.bytes()).unwrap()
    }

    #[track_caller]
    pub(crate) fn json(self) -> serde_json::Value {
        serde_json::from_slice(&self.bytes()).unwrap()
    }
}

/// Numbers as `decompress` writes them.
pub(crate) fn lines(numbers: impl IntoIterator<Item: ToString>) -> String {
    numbers.into_iter().map(|number| number.to_string() + "\n").collect()
}
