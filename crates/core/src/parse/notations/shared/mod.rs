//! What several notations need.

pub mod enabled;
pub mod lower;
pub mod pairs;
pub mod template;
