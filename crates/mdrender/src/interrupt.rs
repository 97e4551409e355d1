//! Lets print finish its output on `<C-c>`. Neovim 0.12 takes that signal for a deadly one, and Lua can only listen
//! beside it, so its handler is replaced. That is for a process that is about to exit anyway.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Says whether it could. If not, `<C-c>` ends Neovim as usual.
pub fn catch() -> bool {
    ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Ordering::Relaxed)).is_ok()
}

pub fn has_come() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}
