//! The Lua module `mdrender`. It converts values and holds handles; all rendering is in the core.
//!
//! Rows, source lines and byte columns count from 0, and ranges exclude their end. `lua/md-render/_native.lua`
//! loads it, and `_native_types.lua` describes it.

mod api;
mod colours;
mod content;
mod convert;
mod document;
mod error;
mod forge;
mod host;
mod inline;
mod page;
mod pictures;
mod progress;
mod search;
mod signals;
mod terminal;
mod tty;

use mdrender_core::parse::ParseOptions;
use mdrender_core::terminal::piped;
use mdrender_core::text::encoding::Decoded;
use mdrender_core::theme::Theme;
use mdrender_core::{complete, highlight, limits, link, notations, parse, picture, text};
use mlua::prelude::*;

use crate::convert::{Options, Text, list, to_lua};
use crate::error::function;

/// Raised with every change to what Lua sees, here and in `_native.lua`, so that a stale build is noticed.
const INTERFACE: u32 = 13;

#[mlua::lua_module(skip_memory_check)]
fn mdrender(lua: &Lua) -> LuaResult<LuaTable> {
    error::record_panics();
    let module = lua.create_table()?;
    module.set("interface", INTERFACE)?;
    module.set("version", env!("CARGO_PKG_VERSION"))?;
    module.set("note_bytes", limits::NOTE_BYTES)?;
    module.set("allows", function(lua, |_, (bytes, lines)| Ok(limits::allow(bytes, lines)))?)?;
    module.set("parse", function(lua, document::parse)?)?;
    module.set("layout", function(lua, page::layout)?)?;
    module.set("highlight", function(lua, highlight)?)?;
    module.set("language", function(lua, |_, Text(written)| Ok(highlight::canonical_language(&written)))?)?;
    module.set("destination", function(lua, |lua, Text(url)| to_lua(lua, &link::destination(&url)))?)?;
    module.set("address", function(lua, |lua, Text(url)| to_lua(lua, &picture::address(&url)))?)?;
    module
        .set("resolve", function(lua, |_, (Text(base), Text(url))| Ok(mdrender_core::forge::resolve(&base, &url)))?)?;
    module.set("forge", forge::functions(lua)?)?;
    module.set("name_key", function(lua, |_, Text(name)| Ok(link::name_key(&name)))?)?;
    module.set("piped", function(lua, |_, Text(text)| Ok(piped::as_shown(&text).into_owned()))?)?;
    module.set("is_utf8", function(lua, |_, bytes: LuaString| Ok(str::from_utf8(&bytes.as_bytes()).is_ok()))?)?;
    module.set("is_media_file", function(lua, |_, Text(name)| Ok(link::is_media_file(&name)))?)?;
    module.set("sign_names", function(lua, |lua, ()| lua.create_sequence_from(parse::sign_names()))?)?;
    module.set("notation_names", function(lua, |lua, ()| lua.create_sequence_from(notations::switchable_names()))?)?;
    module.set("decode", function(lua, decode)?)?;
    module.set("guess", function(lua, |_, bytes: LuaString| Ok(text::encoding::guess(&bytes.as_bytes())))?)?;
    module.set("completions", function(lua, completions)?)?;
    module.set("signals", signals::functions(lua)?)?;
    module.set("tty", tty::functions(lua)?)?;
    module.set("api", api::functions(lua)?)?;
    module.set("sequences", terminal::functions(lua)?)?;
    module.set("literal", function(lua, |_, Text(plain)| Ok(text::literal(&plain)))?)?;
    module.set("fenced", function(lua, |_, (Text(code), Text(language))| Ok(text::fenced(&code, &language)))?)?;
    module.set("printable", function(lua, |_, Text(raw)| Ok(text::printable(&raw).into_owned()))?)?;
    Ok(module)
}

fn completions(
    lua: &Lua,
    (Text(before), Text(typed), Options(options), Options(theme)): (Text, Text, Options<ParseOptions>, Options<Theme>),
) -> LuaResult<LuaValue> {
    to_lua(lua, &complete::completions(&before, &typed, &options, &theme))
}

/// The text; or else nil, and whether the bytes are no text at all.
fn decode(_: &Lua, (bytes, declared): (LuaString, Option<Text>)) -> LuaResult<(Option<String>, bool)> {
    Ok(match text::encoding::decode(&bytes.as_bytes(), declared.as_ref().map(|Text(label)| label.as_str())) {
        Decoded::Text(text) => (Some(text), false),
        Decoded::Binary => (None, true),
        Decoded::Unknown => (None, false),
    })
}

fn highlight(lua: &Lua, (Text(language), Text(code)): (Text, Text)) -> LuaResult<Option<LuaTable>> {
    let lines: Vec<&str> = code.lines().collect();
    let Some(tokens) = highlight::highlight(&language, &code, 0..lines.len()) else { return Ok(None) };
    let tables = tokens.iter().map(|highlight::Token { line, span }| {
        let end = span.bytes().end.min(lines[*line].len());
        lua.create_sequence_from((*line, span.start, end, span.style.group()).into_lua_multi(lua)?)
    });
    list(lua, tables).map(Some)
}
