//! The inline view's marks, as the options of Neovim's extmarks.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use mdrender_core::parse::Document;
use mdrender_core::picture::{Finding, Findings, Key};
use mdrender_core::source::{Chunk, Element, InlineOptions, Mark, Paint, Surface, drawn_lines, elements};
use mdrender_core::theme::Host;
use mlua::prelude::*;

use crate::convert::{Options, list, table, to_lua};
use crate::error::method;
use crate::host::Editor;

/// Above tree-sitter's highlights, but for backgrounds.
const STYLE_PRIORITY: u32 = 150;
const FILL_PRIORITY: u32 = 90;

/// Neovim orders the virtual text at one byte by priority, and by chance where that is equal. A block's own comes
/// first, in the order it was made, then that of the text in the block. Overlays, with the default, come last.
fn insert_priority(element: &Element, index: usize) -> usize {
    let mark = &element.marks[index];
    let earlier = element.marks[..index].iter().rev().take_while(|other| other.line == mark.line);
    let base = if element.kind.is_block() { 100 } else { 200 };
    base + earlier.filter(|other| other.byte_cols.start == mark.byte_cols.start).count()
}

pub struct InlineHandle {
    document: Rc<RefCell<Document>>,
    findings: RefCell<Findings>,
}

impl InlineHandle {
    pub fn new(document: Rc<RefCell<Document>>) -> Self {
        Self { document, findings: RefCell::default() }
    }

    fn with_surface<T>(
        &self,
        lines: Range<u32>,
        options: &InlineOptions,
        host: &Host,
        work: impl Fn(&Surface) -> T,
    ) -> T {
        work(&Surface { document: &self.document.borrow(), lines, options, host, findings: &self.findings.borrow() })
    }
}

impl LuaUserData for InlineHandle {
    fn add_methods<M: LuaUserDataMethods<Self>>(methods: &mut M) {
        method(methods, "elements", |lua, this, (first, end, Options(options), Editor(host))| {
            let found = this.with_surface(first..end, &options, &host, elements);
            list(lua, found.iter().map(|element| element_table(lua, element)))
        });
        method(methods, "rows", |lua, this, (first, end, left, Options(options), Editor(host))| {
            let lines = this.with_surface(first..end, &options, &host, |surface| drawn_lines(surface, left));
            list(lua, lines.iter().map(|drawn| {
                Ok(table!(lua, { row: drawn.line, chunks: chunks(lua, &drawn.chunks)?, cells: drawn.cells, must_align: drawn.must_align }))
            }))
        });
        method(methods, "learn", |_, this, (key, Options(finding)): (u64, Options<Option<Finding>>)| {
            let mut findings = this.findings.borrow_mut();
            findings.remove(&Key(key));
            findings.extend(finding.map(|finding| (Key(key), finding)));
            Ok(())
        });
        methods.add_function("free", |_, this: LuaAnyUserData| this.destroy());
    }
}

fn element_table(lua: &Lua, element: &Element) -> LuaResult<LuaTable> {
    let picture = element.picture.as_ref().map(|picture| {
        let subject = crate::pictures::describe(lua, &picture.subject)?;
        LuaResult::Ok(table!(lua, { key: picture.subject.key().0, subject: subject, indent: picture.indent, cols: picture.cols, rows: picture.rows }))
    });
    Ok(table!(lua, {
        name: to_lua(lua, &element.kind)?,
        row: element.start.0,
        col: element.start.1,
        end_row: element.end.0,
        end_col: element.end.1,
        marks: list(lua, (0..element.marks.len()).map(|index| mark_table(lua, element, index)))?,
        _fingerprint: element.picture.is_none().then(|| element.fingerprint()),
        _is_whole: element.is_whole,
        _picture: picture.transpose()?,
    }))
}

fn chunks(lua: &Lua, chunks: &[Chunk]) -> LuaResult<LuaTable> {
    list(
        lua,
        chunks.iter().filter(|chunk| !chunk.0.is_empty()).map(|(text, styles)| {
            let groups = lua.create_sequence_from(styles.iter().map(|style| style.group()))?;
            Ok([text.as_str().into_lua(lua)?, LuaValue::Table(groups)])
        }),
    )
}

fn mark_table(lua: &Lua, element: &Element, index: usize) -> LuaResult<LuaTable> {
    let Mark { line, byte_cols, paint } = &element.marks[index];
    let opts = match paint {
        Paint::Style(style) => {
            table!(lua, { end_col: byte_cols.end, hl_group: style.group(), priority: STYLE_PRIORITY })
        }
        Paint::Fill(style) => {
            table!(lua, { end_row: line + 1, end_col: 0, hl_group: style.group(), hl_eol: true, priority: FILL_PRIORITY })
        }
        Paint::Hide => table!(lua, { end_col: byte_cols.end, conceal: "" }),
        Paint::HideLine => table!(lua, { conceal_lines: "" }),
        Paint::Insert(text) => {
            table!(lua, { virt_text: chunks(lua, text)?, virt_text_pos: "inline", hl_mode: "combine", priority: insert_priority(element, index) })
        }
        Paint::Overlay(text) => {
            table!(lua, { virt_text: chunks(lua, text)?, virt_text_pos: "overlay", virt_text_hide: true, hl_mode: "combine" })
        }
        Paint::Above(lines) | Paint::Below(lines) => table!(lua, {
            virt_lines: list(lua, lines.iter().map(|line| chunks(lua, line)))?,
            virt_lines_overflow: "scroll",
            virt_lines_above: matches!(paint, Paint::Above(_)),
        }),
    };
    Ok(table!(lua, { row: *line, col: byte_cols.start, opts: opts }))
}
