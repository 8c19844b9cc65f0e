//! The adaptive models. The forms are tested through frames, in `lowent-frame`.

mod edges;
mod golden;
mod integer_model;
