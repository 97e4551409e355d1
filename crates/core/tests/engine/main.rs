//! One test program, so that the engine is linked once.

mod commonmark;
mod incremental;
mod notations;
mod properties;
mod source;
mod support;
mod wrapping;
