//! Appends a page to the content table of the API.

use mdrender_core::api::Content;
use mdrender_core::layout::Page;
use mdrender_core::parse::Link;
use mdrender_core::style::Style;
use mlua::prelude::*;

use crate::convert::table;
use crate::page::PageHandle;

/// Returns the rows, which Lua adds, and whether rows were left out.
pub fn append(
    lua: &Lua,
    handle: &PageHandle,
    (target, max_rows): (LuaTable, Option<usize>),
) -> LuaResult<(LuaTable, bool)> {
    let page = handle.page.borrow();
    let content = Content::of(&page, &handle.document.borrow(), max_rows);
    let base = target.get::<LuaTable>("lines")?.raw_len();
    let rows = pack_rows(lua, &page, content.row_count, base, &target.get("link_metadata")?)?;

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
    Ok((rows, content.is_truncated))
}

/// Adds the links. The rest is packed as `md_render.PackedRows`, because LuaJIT makes tens of thousands of strings and
/// tables several times faster than its C API does.
fn pack_rows(lua: &Lua, page: &Page, count: usize, base: usize, links: &LuaTable) -> LuaResult<LuaTable> {
    let (mut text, mut numbers, mut styles) = (String::new(), Vec::new(), Vec::<Style>::new());
    let mut pack = |three: [u32; 3]| numbers.extend_from_slice(three.map(u32::to_ne_bytes).as_flattened());
    for (index, row) in page.rows(0..count).enumerate() {
        page.print_row(index, &row, &mut text);
        pack([text.len() as u32, row.lines.start, row.spans.len() as u32]);
        for span in row.spans {
            let style = styles.iter().position(|&known| known == span.style).unwrap_or(styles.len());
            styles.extend((style == styles.len()).then_some(span.style));
            pack([span.start, span.end, style as u32 + 1]);
        }
        for Link { bytes, url } in row.links {
            links.raw_push(
                table!(lua, { line: base + index, col_start: bytes.start, col_end: bytes.end, url: &**url }),
            )?;
        }
    }
    let groups = lua.create_sequence_from(styles.iter().map(|style| style.api_group()))?;
    Ok(table!(lua, { count: count, text: text, numbers: lua.create_string(numbers)?, groups: groups }))
}
