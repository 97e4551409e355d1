//! What can be told about a picture without opening it.

mod address;

pub use address::{file_name, is_media_file};
