//! The planner's choice and the adaptive models. The forms are tested through frames, in
//! `lowent-frame`.

mod choice;
mod edges;
mod golden;
mod integer_model;
