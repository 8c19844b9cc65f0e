//! lowent-set beside `BTreeSet`.

mod algebra;
mod allocation;
mod building;
mod conversions;
mod damage;
mod edges;
mod golden;
mod plain;
mod queries;
mod samples;
