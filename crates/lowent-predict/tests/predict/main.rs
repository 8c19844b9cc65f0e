//! Each transform against its plain definition.

mod edges;
mod floats;
mod golden;
mod lags;
mod predictors;
