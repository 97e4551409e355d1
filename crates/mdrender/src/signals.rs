//! Gives print the answers of a shell's command to `<C-c>` and `<C-z>`. Neovim 0.12 takes the first for a deadly signal
//! and does not stop for the second. Lua can only listen beside its handlers, so they are replaced. That is for a
//! process that is about to exit anyway.

#![expect(unsafe_code, reason = "the standard library cannot set the handler of a signal")]

use std::sync::atomic::{AtomicBool, Ordering};

use mlua::prelude::*;

use crate::convert::table;
use crate::error::function;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
static IS_ASKED_TO_STOP: AtomicBool = AtomicBool::new(false);

extern "C" fn record(signal: libc::c_int) {
    let flag = if signal == libc::SIGINT { &IS_INTERRUPTED } else { &IS_ASKED_TO_STOP };
    flag.store(true, Ordering::Relaxed);
}

fn set_handler(signal: libc::c_int, is_recorded: bool) {
    let handler = if is_recorded { record as extern "C" fn(libc::c_int) as libc::sighandler_t } else { libc::SIG_DFL };
    // SAFETY: `record` only stores to an atomic, which is allowed wherever a signal arrives.
    unsafe { libc::signal(signal, handler) };
}

/// From now on `<C-c>` is only recorded, so that there is time to tidy up.
fn catch_interrupt() {
    set_handler(libc::SIGINT, true);
}

/// The same for `<C-z>`.
fn catch_stop() {
    #[cfg(unix)]
    set_handler(libc::SIGTSTP, true);
}

/// From now on the signals end or stop the process at once. A stop that was asked for meanwhile happens here, and the
/// call then returns when the job is continued.
fn release() {
    set_handler(libc::SIGINT, false);
    #[cfg(unix)]
    {
        set_handler(libc::SIGTSTP, false);
        if IS_ASKED_TO_STOP.swap(false, Ordering::Relaxed) {
            // SAFETY: It has no precondition.
            unsafe { libc::raise(libc::SIGTSTP) };
        }
    }
}

pub fn functions(lua: &Lua) -> LuaResult<LuaTable> {
    let action = |act: fn()| {
        function(lua, move |_, ()| {
            act();
            Ok(())
        })
    };
    Ok(table!(lua, {
        catch_interrupt: action(catch_interrupt)?,
        catch_stop: action(catch_stop)?,
        release: action(release)?,
        is_interrupted: function(lua, |_, ()| Ok(IS_INTERRUPTED.load(Ordering::Relaxed)))?,
        is_asked_to_stop: function(lua, |_, ()| Ok(IS_ASKED_TO_STOP.load(Ordering::Relaxed)))?,
    }))
}
