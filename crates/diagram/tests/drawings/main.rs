//! Reads drawings back as a person would, and compares what they say with their source.

mod generated;
mod graph_reader;
mod looks;
mod real;
mod screen;
mod sequence_reader;
