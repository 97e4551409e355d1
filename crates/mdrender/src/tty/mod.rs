//! The terminal that print shares with the shell and with the other programs of its pipeline. Lua has no access to its
//! settings. On Windows nothing is asked, and nothing is known.

#[cfg(unix)]
mod unix;

use mlua::prelude::*;
#[cfg(unix)]
use unix::{ask, is_in_background};

use crate::convert::{Text, table};
use crate::error::function;

#[cfg(not(unix))]
fn ask(_questions: &str, _is_shared: bool) -> Option<String> {
    None
}

#[cfg(not(unix))]
fn is_in_background() -> bool {
    false
}

pub fn functions(lua: &Lua) -> LuaResult<LuaTable> {
    Ok(table!(lua, {
        ask: function(lua, |_, (Text(questions), is_shared)| Ok(ask(&questions, is_shared)))?,
        is_in_background: function(lua, |_, ()| Ok(is_in_background()))?,
    }))
}
