//! One test program, so that the engine is linked once. The core has no unit tests: cargo would not run them.

mod arithmetic;
mod breaks_and_emphasis;
mod budget;
mod commonmark;
mod conservation;
mod dialects;
mod incremental;
mod inline;
mod losses;
mod meaning;
mod notations;
mod positions;
mod properties;
mod rooms;
mod scanner;
mod stream;
mod support;
mod wrapping;
