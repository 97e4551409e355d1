//! The inline view's marks, as the options of Neovim's extmarks.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use mdrender_core::document::Document;
use mdrender_core::highlight::Colours;
use mdrender_core::inline::{
    Element, InlineOptions, Kind, Mark, MeasuredRows, Paint, Segment, Viewport, drawn_lines, elements, uncoloured,
};
use mdrender_core::picture::{Key, PictureInfo, PictureInfos};
use mdrender_core::theme::Host;
use mlua::prelude::*;

use crate::convert::{Options, list, table, to_lua};
use crate::error::method;
use crate::host::Editor;

/// Above tree-sitter's highlights, but for backgrounds.
const STYLE_PRIORITY: u32 = 150;
const GROUND_PRIORITY: u32 = 110;
const FILL_PRIORITY: u32 = 90;

/// Neovim orders the virtual text at one byte by priority, and by chance where that is equal. A block's own comes
/// first, in the order it was made, then that of the text in the block. Overlays, with the default, come last.
fn insert_priority(element: &Element, index: usize) -> usize {
    let mark = &element.marks[index];
    let earlier = element.marks[..index].iter().rev().take_while(|other| other.line == mark.line);
    let base = match element.kind {
        Kind::Indent => 50,
        kind if kind.is_block() => 100,
        _ => 200,
    };
    base + earlier.filter(|other| other.byte_cols.start == mark.byte_cols.start).count()
}

pub struct InlineHandle {
    document: Rc<RefCell<Document>>,
    infos: RefCell<PictureInfos>,
    colours: RefCell<Colours>,
    rows: RefCell<MeasuredRows>,
}

impl InlineHandle {
    pub fn new(document: Rc<RefCell<Document>>) -> Self {
        Self { document, infos: RefCell::default(), colours: RefCell::default(), rows: RefCell::default() }
    }

    fn with_viewport<T>(
        &self,
        lines: Range<u32>,
        options: &InlineOptions,
        host: &Host,
        work: impl Fn(&Viewport) -> T,
    ) -> T {
        work(&Viewport {
            document: &self.document.borrow(),
            lines,
            options,
            host,
            infos: &self.infos.borrow(),
            colours: &self.colours.borrow(),
            rows: &self.rows.borrow(),
        })
    }
}

impl LuaUserData for InlineHandle {
    fn add_methods<M: LuaUserDataMethods<Self>>(methods: &mut M) {
        method(methods, "elements", |lua, this, (first, end, Options::<InlineOptions>(options), Editor(host), editor): (_, _, _, _, LuaFunction)| {
            for portion in this.with_viewport(first..end, &options, &host, uncoloured) {
                let tokens = crate::colours::tokens(&portion, &editor);
                this.colours.borrow_mut().store(&portion, tokens, options.layout.rainbow_brackets, None);
            }
            let found = this.with_viewport(first..end, &options, &host, elements);
            list(lua, found.iter().map(|element| element_table(lua, element)))
        });
        method(methods, "rows", |lua, this, (first, end, left, Options(options), Editor(host))| {
            let lines = this.with_viewport(first..end, &options, &host, |viewport| drawn_lines(viewport, left));
            list(lua, lines.iter().map(|drawn| {
                Ok(table!(lua, { row: drawn.line, segments: segments(lua, &drawn.segments)?, cells: drawn.cells, must_align: drawn.must_align }))
            }))
        });
        method(methods, "forget_rows", |_, this, ()| {
            this.rows.take();
            Ok(())
        });
        method(methods, "learn", |_, this, (key, Options(info)): (u64, Options<Option<PictureInfo>>)| {
            let mut infos = this.infos.borrow_mut();
            infos.remove(&Key(key));
            infos.extend(info.map(|info| (Key(key), info)));
            Ok(())
        });
        methods.add_function("free", |_, this: LuaAnyUserData| this.destroy());
    }
}

fn element_table(lua: &Lua, element: &Element) -> LuaResult<LuaTable> {
    let picture = element.picture.as_ref().map(|picture| {
        let spec = crate::pictures::describe(lua, &picture.spec)?;
        LuaResult::Ok(table!(lua, { key: picture.spec.key().0, spec: spec, margin: segments(lua, &picture.margin)?, indent: picture.indent, cols: picture.cols, rows: picture.rows }))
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

fn segments(lua: &Lua, segments: &[Segment]) -> LuaResult<LuaTable> {
    list(
        lua,
        segments.iter().filter(|segment| !segment.0.is_empty()).map(|(text, styles)| {
            let groups = lua.create_sequence_from(styles.iter().map(|style| style.group()))?;
            Ok([text.as_str().into_lua(lua)?, LuaValue::Table(groups)])
        }),
    )
}

fn mark_table(lua: &Lua, element: &Element, index: usize) -> LuaResult<LuaTable> {
    let Mark { line, byte_cols, paint } = &element.marks[index];
    // The editor's own colours for the text beneath would show through a label or an indent.
    let hl_mode = if matches!(element.kind, Kind::Indent | Kind::FrontMatter)
        || element.kind == Kind::Code && matches!(paint, Paint::Overlay(_))
    {
        "replace"
    } else {
        "combine"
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
        Paint::Insert(text) => {
            table!(lua, { virt_text: segments(lua, text)?, virt_text_pos: "inline", hl_mode: hl_mode, priority: insert_priority(element, index) })
        }
        Paint::Overlay(text) => {
            table!(lua, { virt_text: segments(lua, text)?, virt_text_pos: "overlay", virt_text_hide: true, hl_mode: hl_mode })
        }
        Paint::Bar(bar) => table!(lua, {
            virt_text: segments(lua, std::slice::from_ref(bar))?,
            virt_text_pos: "overlay",
            virt_text_repeat_linebreak: true,
            hl_mode: hl_mode,
        }),
        Paint::Above(lines) | Paint::Below(lines) => table!(lua, {
            virt_lines: list(lua, lines.iter().map(|line| segments(lua, line)))?,
            virt_lines_overflow: "scroll",
            virt_lines_above: matches!(paint, Paint::Above(_)),
        }),
    };
    Ok(table!(lua, { row: *line, col: byte_cols.start, opts: opts }))
}
