//! What several notations need.

pub mod colons;
pub mod lower;
pub mod pairs;
pub mod remarks;
pub mod template;
