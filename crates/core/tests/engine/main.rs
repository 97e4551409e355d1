//! One test program, so that the engine is linked once.

mod commonmark;
mod incremental;
mod inline;
mod notations;
mod partial;
mod positions;
mod properties;
mod support;
mod wrapping;
