//! The inline view's elements and marks, as the options of Neovim's extmarks.

use mdrender_core::inline::{Element, Kind, Mark, Paint, Segment};
use mlua::prelude::*;

use crate::convert::{list, table, to_lua};

/// Above tree-sitter's highlights, but for backgrounds.
const STYLE_PRIORITY: u32 = 150;
const GROUND_PRIORITY: u32 = 110;
const FILL_PRIORITY: u32 = 90;
/// Above what is inserted at the same byte, and beneath the virtual text of diagnostics and most plugins.
const OVERLAY_PRIORITY: u32 = 500;
/// A row stands for its whole line, also for the overlays there and another plugin's indent guides.
const ROW_PRIORITY: u32 = 600;
/// For what must give way to a label, a diagnostic or another sign.
const LOWEST_PRIORITY: u32 = 1;

/// Neovim orders the virtual text at one byte by priority, and by chance where that is equal. A block's own comes
/// first, in the order it was made, then that of the text in the block. Overlays come last.
fn insert_priority(element: &Element, index: usize) -> usize {
    let mark = &element.marks[index];
    let earlier = element.marks[..index].iter().rev().take_while(|other| other.line == mark.line);
    let base = match element.kind {
        Kind::Indent => 50,
        kind if kind.is_block() => GROUND_PRIORITY as usize,
        _ => 200,
    };
    base + earlier.filter(|other| other.byte_cols.start == mark.byte_cols.start).count()
}

/// Neovim's time goes by the number of marks. So a background and the padding that starts it share one, which saves a
/// third of those on a block of code.
fn mark_list(lua: &Lua, element: &Element) -> LuaResult<LuaTable> {
    let tables = lua.create_table_with_capacity(element.marks.len(), 0)?;
    let mut marks = element.marks.iter().enumerate().peekable();
    while let Some((index, mark)) = marks.next() {
        let table = mark_table(lua, element.kind, mark, insert_priority(element, index))?;
        let is_its_ground = |(_, next): &(usize, &Mark)| {
            matches!((&mark.paint, &next.paint), (Paint::Pad(_), Paint::Ground(_)))
                && (next.line, next.byte_cols.start) == (mark.line, mark.byte_cols.start)
        };
        if let Some((_, Mark { byte_cols, paint: Paint::Ground(style), .. })) = marks.next_if(is_its_ground) {
            let opts: LuaTable = table.raw_get("opts")?;
            opts.raw_set("end_col", byte_cols.end)?;
            opts.raw_set("hl_group", style.group())?;
        }
        tables.raw_push(table)?;
    }
    Ok(tables)
}

pub fn element_table(lua: &Lua, element: &Element) -> LuaResult<LuaTable> {
    let picture = element.picture.as_ref().map(|picture| {
        let spec = crate::pictures::describe(lua, &picture.spec)?;
        LuaResult::Ok(table!(lua, { key: picture.spec.key().0, spec: spec, margin: segments(lua, &picture.margin)?, indent: picture.indent, cols: picture.cols, rows: picture.rows }))
    });
    let hidden: Vec<u32> =
        element.marks.iter().filter(|mark| mark.paint == Paint::HideLine).map(|mark| mark.line).collect();
    let open_marks = element.open_marks.iter().map(|mark| mark_table(lua, element.kind, mark, 0));
    Ok(table!(lua, {
        _first_row: element.reach().0,
        _last_row: element.reach().1,
        _hidden_rows: (!hidden.is_empty()).then_some(hidden),
        _open_marks: element.is_whole.then(|| list(lua, open_marks)).transpose()?,
        name: to_lua(lua, &element.kind)?,
        row: element.start.0,
        col: element.start.1,
        end_row: element.end.0,
        end_col: element.end.1,
        marks: mark_list(lua, element)?,
        _picture: picture.transpose()?,
    }))
}

pub fn segments(lua: &Lua, segments: &[Segment]) -> LuaResult<LuaTable> {
    list(
        lua,
        segments.iter().filter(|segment| !segment.0.is_empty()).map(|(text, styles)| {
            let groups = lua.create_sequence_from(styles.iter().map(|style| style.group()))?;
            Ok([text.as_str().into_lua(lua)?, LuaValue::Table(groups)])
        }),
    )
}

pub fn mark_table(lua: &Lua, kind: Kind, mark: &Mark, insert_priority: usize) -> LuaResult<LuaTable> {
    let Mark { line, byte_cols, paint } = mark;
    // The colours of the text beneath or beside would show through a label, an indent or a cell's padding.
    let hl_mode = match (kind, paint) {
        (Kind::FrontMatter, _)
        | (_, Paint::Pad(_))
        | (Kind::Math | Kind::Picture | Kind::Html, Paint::Row(_))
        | (Kind::Code, Paint::Overlay(_))
        | (Kind::Table, Paint::Insert(_)) => "replace",
        _ => "combine",
    };
    let opts = match paint {
        Paint::Style(style) => {
            table!(lua, { end_col: byte_cols.end, hl_group: style.group(), priority: STYLE_PRIORITY })
        }
        Paint::Ground(style) => {
            table!(lua, { end_col: byte_cols.end, hl_group: style.group(), priority: GROUND_PRIORITY })
        }
        Paint::Fill(style) => {
            table!(lua, { end_row: line + 1, end_col: 0, hl_group: style.group(), hl_eol: true, priority: FILL_PRIORITY })
        }
        Paint::Hide => table!(lua, { end_col: byte_cols.end, conceal: "" }),
        Paint::HideLine => table!(lua, { conceal_lines: "" }),
        Paint::Break => lua.create_table()?,
        Paint::Insert(text) | Paint::Pad(text) => {
            table!(lua, { virt_text: segments(lua, text)?, virt_text_pos: "inline", hl_mode: hl_mode, priority: insert_priority })
        }
        Paint::Overlay(text) => {
            table!(lua, { virt_text: segments(lua, text)?, virt_text_pos: "overlay", virt_text_hide: true, hl_mode: hl_mode, priority: OVERLAY_PRIORITY })
        }
        Paint::Tail(spaces) => {
            let spaces = segments(lua, std::slice::from_ref(spaces))?;
            table!(lua, { virt_text: spaces, virt_text_pos: "overlay", priority: LOWEST_PRIORITY })
        }
        Paint::Row(text) => {
            table!(lua, { virt_text: segments(lua, text)?, virt_text_win_col: 0, hl_mode: hl_mode, priority: ROW_PRIORITY })
        }
        Paint::Sign((icon, styles)) => {
            table!(lua, { sign_text: icon.as_str(), sign_hl_group: styles[0].group(), priority: LOWEST_PRIORITY })
        }
        Paint::Bar(bar) => table!(lua, {
            virt_text: segments(lua, std::slice::from_ref(bar))?,
            virt_text_pos: "overlay",
            virt_text_repeat_linebreak: true,
            priority: OVERLAY_PRIORITY,
            hl_mode: hl_mode,
        }),
        Paint::Above(lines) | Paint::Below(lines) => table!(lua, {
            virt_lines: list(lua, lines.iter().map(|line| segments(lua, line)))?,
            virt_lines_overflow: "scroll",
            virt_lines_above: matches!(paint, Paint::Above(_)),
        }),
    };
    Ok(
        table!(lua, { row: *line, col: byte_cols.start, opts: opts, _stays: matches!(paint, Paint::Pad(_) | Paint::Tail(_)).then_some(true) }),
    )
}
