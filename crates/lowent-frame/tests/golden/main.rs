//! Holds the library to the format: on files that never change, and against a second decoder that
//! is written from the format's pages alone.

mod arrays;
mod differential;
mod files;
mod library;
mod make;
mod plain;
mod structures;
mod written;
