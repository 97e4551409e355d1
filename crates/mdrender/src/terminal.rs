//! The bytes for pictures and large headings.

use mdrender_core::terminal::text_size::{self, Look};
use mdrender_core::terminal::{at, kitty, through_tmux};
use mlua::prelude::*;

use crate::convert::{Options, Text, list, table};
use crate::error::{function, method};
use crate::page::PageHandle;

pub fn functions(lua: &Lua) -> LuaResult<LuaTable> {
    let upload = |lua: &Lua, (png, id, cols, rows): (LuaString, u32, Option<u32>, Option<u32>)| {
        lua.create_sequence_from(kitty::upload(&png.as_bytes(), id, cols.zip(rows)))
    };
    Ok(table!(lua, {
        at: function(lua, |_, (row, col, Text(sequence))| Ok(at(row, col, &sequence)))?,
        through_tmux: function(lua, |_, Text(sequence)| Ok(through_tmux(&sequence)))?,
        upload: function(lua, upload)?,
        free: function(lua, |_, id| Ok(kitty::free(id)))?,
        placeholders: function(lua, |_, (row, cols)| Ok(kitty::placeholders(row, cols)))?,
        place: function(lua, |_, Options(placement)| Ok(kitty::place(&placement)))?,
        unplace: function(lua, |_, (id, number)| Ok(kitty::unplace(id, number)))?,
        erase_large: function(lua, |_, (cells, Options(look))| Ok(text_size::erase(cells, look)))?,
    }))
}

pub fn add_methods(methods: &mut impl LuaUserDataMethods<PageHandle>) {
    method(methods, "large_rows", |lua, this, (first, end)| {
        list(lua, this.page.borrow().large_rows(first..end).map(|(row, _)| Ok(row)))
    });
    // `look_of` gets the groups of a piece of text, lowest first.
    method(methods, "large_text", |_, this, (row, look_of): (usize, LuaFunction)| {
        let page = this.page.borrow();
        let level = page.large_rows(row..row + 1).next().map_or(1, |found| found.1);
        let segments = page.row(row).segments(page.options().indent.len());
        let mut runs: Vec<(String, Look)> = Vec::new();
        for (text, styles) in segments {
            let Options::<Look>(look) = look_of.call(styles.iter().map(|style| style.group()).collect::<Vec<_>>())?;
            match runs.last_mut().filter(|last| last.1 == look) {
                Some(last) => last.0 += &text,
                None => runs.push((text, look)),
            }
        }
        let runs: Vec<_> = runs.iter().map(|(text, look)| (text.as_str(), *look)).collect();
        let (bytes, cells) = text_size::draw(&runs, level, page.ruler());
        Ok((bytes, cells, page.options().indent.len()))
    });
}
