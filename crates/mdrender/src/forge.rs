//! The addresses of GitHub and GitLab.

use mdrender_core::forge;
use mlua::prelude::*;

use crate::convert::{Text, table, to_lua};
use crate::error::function;

pub fn functions(lua: &Lua) -> LuaResult<LuaTable> {
    Ok(table!(lua, {
        sources: function(lua, |lua, Text(url)| to_lua(lua, &forge::sources(&url)))?,
        is_raw_file: function(lua, |_, Text(url)| Ok(forge::is_raw_file(&url)))?,
        page_for: function(lua, |_, (Text(base), Text(url))| Ok(forge::page_for(&base, &url)))?,
        link_target: function(lua, |_, (Text(url), Text(body))| Ok(forge::link_target(&url, &body)))?,
        kind_of: function(lua, |lua, Text(url)| to_lua(lua, &forge::kind_of(&url)))?,
    }))
}
