//! Appends a page to the content table of the library API.

use mdrender_core::layout::Page;
use mdrender_core::library::{Content, ContentOptions};
use mlua::prelude::*;

use crate::convert::{Options, table};
use crate::page::PageHandle;

/// Returns whether rows were left out.
pub fn append(
    lua: &Lua,
    handle: &PageHandle,
    (target, Options(options), line_offset): (LuaTable, Options<ContentOptions>, i64),
) -> LuaResult<bool> {
    let mut page = handle.page.borrow_mut();
    let content = Content::of(&mut page, &handle.document.borrow(), &options);
    let base = target.get::<LuaTable>("lines")?.raw_len();
    append_rows(lua, &page, content.row_count, &target, line_offset)?;

    let list = |name: &str| target.get::<LuaTable>(name);
    for fold in &content.folds {
        list("callout_folds")?.raw_push(
            table!(lua, { header_line: base + fold.header_row, source_line: fold.key, collapsed: fold.collapsed }),
        )?;
    }
    for region in &content.regions {
        list("expandable_regions")?.raw_push(table!(lua, {
            start_line: base + region.first_row,
            end_line: base + region.last_row,
            block_id: region.key,
            expanded: region.expanded,
        }))?;
    }
    let code_blocks = list("code_blocks")?;
    for block in &content.code_blocks {
        code_blocks.raw_push(table!(lua, {
            language: block.code.language.as_str(),
            start_line: base + block.first_row,
            end_line: base + block.last_row,
            prefix_len: block.prefix_bytes,
            source_lines: lua.create_sequence_from(block.code.text.lines())?,
        }))?;
    }
    for (name, anchors) in
        [("heading_anchors", &content.heading_anchors), ("footnote_anchors", &content.footnote_anchors)]
    {
        let table = list(name)?;
        anchors.iter().try_for_each(|(anchor, row)| table.raw_set(anchor.as_str(), base + row))?;
    }
    Ok(content.is_truncated)
}

fn append_rows(lua: &Lua, page: &Page, count: usize, target: &LuaTable, line_offset: i64) -> LuaResult<()> {
    let [lines, highlights, links, line_map] =
        ["lines", "highlights", "link_metadata", "source_line_map"].map(|name| target.get::<LuaTable>(name));
    let (lines, highlights, links, line_map) = (lines?, highlights?, links?, line_map?);
    let base = lines.raw_len();
    for (row, text) in page.texts(0..count).enumerate() {
        let line = base + row;
        lines.raw_seti(line + 1, text)?;
        line_map.raw_seti(line + 1, i64::from(page.lines_of(row).start) + 1 + line_offset)?;
        let spans = page.spans(row);
        if !spans.is_empty() {
            let groups = lua.create_table_with_capacity(spans.len(), 0)?;
            for (index, span) in (1..).zip(spans) {
                groups.raw_seti(
                    index,
                    table!(lua, { col: span.start, end_col: span.end, hl: span.style.library_group() }),
                )?;
            }
            highlights.raw_push(table!(lua, { line: line, groups: groups }))?;
        }
        for link in page.links(row) {
            links.raw_push(
                table!(lua, { line: line, col_start: link.bytes.start, col_end: link.bytes.end, url: &*link.url }),
            )?;
        }
    }
    Ok(())
}
