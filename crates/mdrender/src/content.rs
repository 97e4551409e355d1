//! Appends a page to the content table of the API.

use mdrender_core::api::Content;
use mdrender_core::page::Page;
use mdrender_core::style::Style;
use mdrender_core::tree::Link;
use mlua::prelude::*;

use crate::convert::table;
use crate::page::PageHandle;

/// Returns the spans, which Lua adds, and whether rows were left out.
pub fn append(
    lua: &Lua,
    handle: &PageHandle,
    (target, max_rows): (LuaTable, Option<usize>),
) -> LuaResult<(LuaTable, bool)> {
    let page = handle.page.borrow();
    let content = Content::of(&page, &handle.document.borrow(), max_rows);
    let base = target.get::<LuaTable>("lines")?.raw_len();
    let spans = append_rows(lua, &page, content.row_count, &target)?;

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

/// Fills `lines` and `link_metadata`. The rest is packed as `md_render.PackedSpans`, because LuaJIT makes tens of
/// thousands of small tables several times faster than its C API does.
fn append_rows(lua: &Lua, page: &Page, count: usize, target: &LuaTable) -> LuaResult<LuaTable> {
    let (lines, links): (LuaTable, LuaTable) = (target.get("lines")?, target.get("link_metadata")?);
    let (base, mut text, mut numbers, mut styles) = (lines.raw_len(), String::new(), Vec::new(), Vec::<Style>::new());
    let mut pack = |some: &[u32]| some.iter().for_each(|number| numbers.extend(number.to_ne_bytes()));
    for (index, row) in page.rows(0..count).enumerate() {
        page.print_row(index, &row, &mut text);
        lines.raw_seti(base + index + 1, text.as_str())?;
        pack(&[row.lines.start, row.spans.len() as u32]);
        for span in row.spans {
            let style = styles.iter().position(|&known| known == span.style).unwrap_or(styles.len());
            styles.extend((style == styles.len()).then_some(span.style));
            pack(&[span.start, span.end, style as u32 + 1]);
        }
        for Link { bytes, url } in row.links {
            links.raw_push(
                table!(lua, { line: base + index, col_start: bytes.start, col_end: bytes.end, url: &**url }),
            )?;
        }
    }
    let groups = lua.create_sequence_from(styles.iter().map(|style| style.api_group()))?;
    Ok(table!(lua, { numbers: lua.create_string(numbers)?, groups: groups }))
}
