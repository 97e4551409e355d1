//! The functions behind `Markdown` and `MarkdownTable` in the API.

use mdrender_core::api::{self, Hanging, ParsedTable, RenderedLine};
use mdrender_core::document::Document;
use mdrender_core::parse::ParseOptions;
use mdrender_core::text::{Ruler, code_line};
use mdrender_core::theme::Theme;
use mlua::prelude::*;

use crate::convert::{Index, Options, Text, to_lua};
use crate::document::DocumentHandle;
use crate::error::{Error, function};
use crate::host::Editor;

fn parse(text: &str, options: ParseOptions) -> LuaResult<Document> {
    Ok(Document::parse(text.as_bytes(), ParseOptions { no_front_matter: true, ..options }).map_err(Error::from)?)
}

/// Pairs of byte columns, in which a negative end stands for that of the line.
type ByteCols = Vec<[i64; 2]>;

fn hanging_rows(
    lua: &Lua,
    (line, Options(hanging), spans, links, Index(width), Editor(host)): (
        LuaString,
        Options<Hanging>,
        ByteCols,
        ByteCols,
        Index,
        Editor,
    ),
) -> LuaResult<LuaValue> {
    // Each bad byte becomes one `?`, so that offsets still fit the caller's text.
    let bytes = line.as_bytes();
    let line: String = bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|_| '?')))
        .collect();
    let ranges = |pairs: ByteCols| -> Vec<_> {
        pairs
            .into_iter()
            .map(|[start, end]| start.max(0) as usize..usize::try_from(end).unwrap_or(usize::MAX))
            .collect()
    };
    to_lua(lua, &hanging.rows(&line, [&ranges(spans), &ranges(links)], width as usize, &host.ruler))
}

pub fn functions(lua: &Lua) -> LuaResult<LuaTable> {
    let module = lua.create_table()?;
    module.set(
        "render_line",
        function(lua, |lua, (Text(line), Options(options), Options::<Theme>(theme), Editor(host))| {
            to_lua(lua, &RenderedLine::new(&line, options, &theme, &host.ruler).map_err(Error::from)?)
        })?,
    )?;
    module.set("hanging_rows", function(lua, hanging_rows)?)?;
    module.set("list_marker_type", function(lua, |_, Text(line)| Ok(api::list_marker_type(&line)))?)?;
    module.set("code_line", function(lua, |_, Text(line)| Ok(code_line(&line, &Ruler::default()).into_owned()))?)?;
    module.set(
        "footnotes",
        function(lua, |lua, Text(text)| to_lua(lua, &api::footnotes(&parse(&text, ParseOptions::default())?)))?,
    )?;
    module.set(
        "renumbered",
        function(lua, |_, Text(text)| Ok(api::renumbered(&parse(&text, ParseOptions::default())?)))?,
    )?;
    module.set(
        "link_definitions",
        function(lua, |lua, Text(text)| {
            lua.create_table_from(
                parse(&text, ParseOptions::default())?
                    .link_definitions()
                    .map(|(label, url)| (label.to_lowercase(), url)),
            )
        })?,
    )?;
    module.set(
        "parse_table",
        function(lua, |lua, (Text(text), Options(options), Options::<Theme>(theme), Editor(host))| {
            to_lua(lua, &ParsedTable::of(&parse(&text, options)?, &theme, &host.ruler))
        })?,
    )?;
    module.set(
        "table_document",
        function(lua, |_, Options::<ParsedTable>(table)| Ok(DocumentHandle::from(table.to_document())))?,
    )?;
    Ok(module)
}
