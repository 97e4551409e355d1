//! A page's pictures: which it wants, what was found out about them, and where they go.

use mdrender_core::layout::MarkKind;
use mdrender_core::picture::{Finding, Key, Subject};
use mlua::prelude::*;

use crate::convert::{Options, table};
use crate::error::method;
use crate::page::PageHandle;

pub fn add_methods(methods: &mut impl LuaUserDataMethods<PageHandle>) {
    method(methods, "pictures", |lua, this, (first, end)| {
        let (page, list) = (this.page.borrow(), lua.create_table()?);
        for (rows, _, kind) in page.marks(first..end) {
            let MarkKind::Picture(picture) = kind else { continue };
            let before =
                picture.byte_cols.last().map_or("", |&byte_col| &page.row(rows.end - 1).text[..byte_col as usize]);
            list.raw_push(table!(lua, {
                key: picture.key.0,
                first_row: rows.start,
                row: rows.end - picture.byte_cols.len(),
                cols: picture.cols,
                cell_col: page.ruler().width(before),
                byte_cols: lua.create_sequence_from(picture.byte_cols.iter().copied())?,
            }))?;
        }
        Ok(list)
    });
    // Apart from the list, which is made on every redraw: a source can be megabytes long.
    method(methods, "subject", |lua, this, (row, key): (usize, u64)| {
        let page = this.page.borrow();
        let mut subjects = page.marks(row..row + 1).filter_map(|(.., kind)| match kind {
            MarkKind::Picture(picture) if picture.key.0 == key => Some(&picture.subject),
            _ => None,
        });
        subjects.next().map(|subject| describe(lua, subject)).transpose()
    });
    method(methods, "learn", |_, this, (key, Options(finding)): (u64, Options<Option<Finding>>)| {
        this.page.borrow_mut().learn(Key(key), finding);
        Ok(())
    });
}

pub fn describe(lua: &Lua, subject: &Subject) -> LuaResult<LuaTable> {
    Ok(match subject {
        Subject::Image { url } => table!(lua, { kind: "image", source: &**url }),
        Subject::Math { source } => table!(lua, { kind: "math", source: &**source }),
        Subject::Fence { language, source, cols } => {
            table!(lua, { kind: "fence", source: &**source, language: language.as_str(), cols: *cols })
        }
    })
}
