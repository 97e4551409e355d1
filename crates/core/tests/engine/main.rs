//! One test program, so that the engine is linked once.

mod commonmark;
mod incremental;
mod properties;
mod support;
