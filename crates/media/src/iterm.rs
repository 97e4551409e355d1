//! iTerm2's inline images.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::crop::Crop;

/// The terminal stretches the picture over the cells.
pub fn encode(png: &[u8], Crop { rows, cols, .. }: Crop) -> Vec<u8> {
    let keys =
        format!("inline=1;size={};width={cols};height={rows};preserveAspectRatio=0;doNotMoveCursor=1", png.len());
    format!("\x1b]1337;File={keys}:{}\x07", BASE64_STANDARD.encode(png)).into_bytes()
}
