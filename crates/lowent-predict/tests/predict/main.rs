//! Each transform against its plain definition.

mod edges;
mod floats;
mod lags;
mod predictors;
