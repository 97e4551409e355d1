//! Appends a page to the content table of the API.

use mdrender_core::api::Content;
use mdrender_core::layout::Page;
use mdrender_core::style::Style;
use mlua::prelude::*;

use crate::convert::table;
use crate::page::PageHandle;

/// Returns the spans, and whether rows were left out.
pub fn append(
    lua: &Lua,
    handle: &PageHandle,
    (target, max_rows, line_offset): (LuaTable, Option<usize>, i64),
) -> LuaResult<(LuaTable, bool)> {
    let page = handle.page.borrow();
    let content = Content::of(&page, &handle.document.borrow(), max_rows);
    let base = target.get::<LuaTable>("lines")?.raw_len();
    let spans = append_rows(lua, &page, content.row_count, &target, line_offset)?;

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
            source_lines: lua.create_sequence_from(block.code.text.lines().take(block.last_row + 1 - block.first_row))?,
        }))?;
    }
    for (name, anchors) in
        [("heading_anchors", &content.heading_anchors), ("footnote_anchors", &content.footnote_anchors)]
    {
        let table = list(name)?;
        anchors.iter().try_for_each(|(anchor, row)| table.raw_set(anchor.as_str(), base + row))?;
    }
    Ok((spans, content.is_truncated))
}

/// Fills `lines`, `source_line_map` and `link_metadata`. Spans come back flat, as `row, start, end, group`, because
/// LuaJIT makes tens of thousands of small tables several times faster than its C API does.
fn append_rows(lua: &Lua, page: &Page, count: usize, target: &LuaTable, line_offset: i64) -> LuaResult<LuaTable> {
    let [lines, links, line_map] =
        ["lines", "link_metadata", "source_line_map"].map(|name| target.get::<LuaTable>(name));
    let (lines, links, line_map) = (lines?, links?, line_map?);
    let base = lines.raw_len();
    let mut groups: Vec<(Style, LuaValue)> = Vec::new();
    let mut spans = Vec::new();
    for (line, row) in (base..).zip(page.rows(0..count)) {
        lines.raw_seti(line + 1, page.printed(line - base, &row))?;
        line_map.raw_seti(line + 1, i64::from(row.lines.start) + 1 + line_offset)?;
        for span in row.spans {
            let group = groups.iter().position(|known| known.0 == span.style).unwrap_or(groups.len());
            if group == groups.len() {
                groups.push((span.style, span.style.api_group().into_lua(lua)?));
            }
            spans.extend([line as u32, span.start, span.end, group as u32 + 1]);
        }
        for link in row.links {
            links.raw_push(
                table!(lua, { line: line, col_start: link.bytes.start, col_end: link.bytes.end, url: &*link.url }),
            )?;
        }
    }
    Ok(table!(lua, { numbers: spans, groups: lua.create_sequence_from(groups.into_iter().map(|known| known.1))? }))
}
