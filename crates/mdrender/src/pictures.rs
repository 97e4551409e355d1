//! A page's pictures: which it wants, what was found out about them, and where they go.

use mdrender_core::picture::{Key, PictureInfo, PictureSpec};
use mlua::prelude::*;

use crate::convert::{Options, table};
use crate::error::method;
use crate::page::PageHandle;

pub fn add_methods(methods: &mut impl LuaUserDataMethods<PageHandle>) {
    method(methods, "pictures", |lua, this, (first, end)| {
        let (page, list) = (this.page.borrow(), lua.create_table()?);
        for (rows, picture) in page.pictures(first..end) {
            let before =
                picture.byte_cols.last().map_or("", |&byte_col| &page.row(rows.end - 1).text[..byte_col as usize]);
            list.raw_push(table!(lua, {
                key: picture.key.0,
                first_row: rows.start,
                row: rows.end - picture.byte_cols.len(),
                cols: picture.cols,
                room: picture.spec.room(),
                cell_col: page.ruler().width(before),
                byte_cols: lua.create_sequence_from(picture.byte_cols.iter().copied())?,
            }))?;
        }
        Ok(list)
    });
    // Apart from the list, which is made on every redraw: a source can be megabytes long.
    method(methods, "spec", |lua, this, (row, key): (usize, u64)| {
        let page = this.page.borrow();
        let found = page.pictures(row..row + 1).find(|(_, picture)| picture.key.0 == key);
        found.map(|(_, picture)| describe(lua, &picture.spec)).transpose()
    });
    method(methods, "learn", |_, this, (key, Options(info)): (u64, Options<Option<PictureInfo>>)| {
        this.page.borrow_mut().learn(Key(key), info);
        Ok(())
    });
}

pub fn describe(lua: &Lua, spec: &PictureSpec) -> LuaResult<LuaTable> {
    Ok(match spec {
        PictureSpec::Image { url } => table!(lua, { kind: "image", text: &**url }),
        PictureSpec::Math { text } => {
            table!(lua, { kind: "math", text: &*mdrender_core::math::with_percent_signs(text) })
        }
        PictureSpec::Fence { language, text, cols } => {
            table!(lua, { kind: "fence", text: &**text, language: language.as_str(), cols: *cols })
        }
    })
}
