//! The bytes for pictures, large headings and printed pages.

use std::collections::HashMap;

use mdrender_core::style::Style;
use mdrender_core::terminal::{Look, above, at, kitty, print, text_size, through_tmux};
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
        above: function(lua, |_, (rows, col, Text(sequence))| Ok(above(rows, col, &sequence)))?,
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
    method(methods, "large_text", |_, this, (row, look_of): (usize, LuaFunction)| {
        let page = this.page.borrow();
        let level = page.large_rows(row..row + 1).next().map_or(1, |found| found.1);
        let (text, margin) = (page.row(row).padded_text(), page.options().indent.len());
        let mut runs: Vec<(std::ops::Range<usize>, Look)> = Vec::new();
        for (bytes, styles) in page.row(row).segment_bytes(margin) {
            let look = ask(&look_of, &styles)?;
            match runs.last_mut().filter(|last| last.1 == look) {
                Some(last) => last.0.end = bytes.end,
                None => runs.push((bytes, look)),
            }
        }
        let runs: Vec<_> = runs.into_iter().map(|(bytes, look)| (&text[bytes], look)).collect();
        let (bytes, cells) = text_size::draw(&runs, level, page.ruler());
        Ok((bytes, cells, margin))
    });
    method(methods, "print", |_, this, (first, end, look_of): (usize, usize, Option<LuaFunction>)| {
        let (page, mut looks) = (this.page.borrow(), HashMap::<Vec<Style>, Look>::new());
        let Some(look_of) = look_of else { return Ok(print::plain(&page, first..end)) };
        Ok(print::coloured(&page, first..end, |styles| match looks.get(styles) {
            Some(&look) => look,
            None => *looks.entry(styles.to_vec()).or_insert(ask(&look_of, styles).unwrap_or_default()),
        }))
    });
}

/// `look_of` gets the groups of a piece of text, lowest first.
fn ask(look_of: &LuaFunction, styles: &[Style]) -> LuaResult<Look> {
    let Options(look) = look_of.call(styles.iter().map(|style| style.group()).collect::<Vec<_>>())?;
    Ok(look)
}
