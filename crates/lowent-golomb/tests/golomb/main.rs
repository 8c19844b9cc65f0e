//! Each code against its definition, against bytes that never change, and on bad input.

mod adaptive;
mod codewords;
mod edges;
mod golden;
mod split;
