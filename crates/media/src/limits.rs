//! What one picture may cost. The plugin caps the time and the number of helpers.

use crate::error::{Error, Result};

pub const FILE_BYTES: u64 = 100 << 20;

/// A small file can describe an enormous bitmap.
pub const PIXELS: u64 = 100_000_000;

/// The terminal keeps every frame decoded, within a quota of 320 MB in kitty.
pub const FRAMES: usize = 300;
pub const FRAME_PIXELS: u32 = 640 * 400;
pub const ANIMATION_PIXELS: u32 = 50_000_000;

pub const VIDEO_FPS: u32 = 10;

pub fn check_pixels((width, height): (u32, u32)) -> Result<(u32, u32)> {
    match u64::from(width) * u64::from(height) {
        0 => Err(Error::Corrupt("it has no pixels".into())),
        1..=PIXELS => Ok((width, height)),
        _ => Err(Error::TooLarge(format!("{width}×{height} pixels"))),
    }
}

/// Caps this process and the ffmpeg it starts. The user's own diagram commands run before this, since a JVM or a
/// browser reserves more than it uses.
pub fn confine() {
    #[cfg(unix)]
    for (resource, most) in
        [(rlimit::Resource::DATA, 2 << 30), (rlimit::Resource::CPU, 60), (rlimit::Resource::CORE, 0)]
    {
        // It fails only where the limit is lower already.
        let _ = resource.set(most, most);
    }
}
