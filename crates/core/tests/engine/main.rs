//! One test program, so that the engine is linked once.

mod commonmark;
mod conservation;
mod dialects;
mod incremental;
mod inline;
mod losses;
mod notations;
mod partial;
mod positions;
mod properties;
mod support;
mod wrapping;
