//! The inline view of one buffer. It keeps its last drawing, so that Lua need fetch only what has changed.

mod extmarks;

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use extmarks::{element_table, mark_table, segments};
use mdrender_core::document::Document;
use mdrender_core::highlight::Colours;
use mdrender_core::inline::{
    Drawing, InlineOptions, Kind, MeasuredRows, Others, Paint, Painting, Pane, Repaint, Viewport, draw, uncoloured,
};
use mdrender_core::picture::{Key, PictureInfo, PictureInfos};
use mdrender_core::theme::Host;
use mlua::prelude::*;

use crate::convert::{Options, list};
use crate::error::method;
use crate::host::Editor;

pub struct InlineHandle {
    document: Rc<RefCell<Document>>,
    options: RefCell<InlineOptions>,
    host: RefCell<Host>,
    infos: RefCell<PictureInfos>,
    colours: RefCell<Colours>,
    rows: RefCell<MeasuredRows>,
    drawing: RefCell<Drawing>,
}

impl InlineHandle {
    pub fn new(document: Rc<RefCell<Document>>) -> Self {
        Self {
            document,
            options: RefCell::default(),
            host: RefCell::default(),
            infos: RefCell::default(),
            colours: RefCell::default(),
            rows: RefCell::default(),
            drawing: RefCell::default(),
        }
    }

    fn with_viewport<T>(&self, lines: Range<u32>, work: impl Fn(&Viewport) -> T) -> T {
        work(&Viewport {
            document: &self.document.borrow(),
            lines,
            options: &self.options.borrow(),
            host: &self.host.borrow(),
            infos: &self.infos.borrow(),
            colours: &self.colours.borrow(),
            rows: &self.rows.borrow(),
        })
    }

    /// `editor` gives the syntax colours that the library lacks.
    fn draw(&self, ranges: &[[u32; 2]], editor: &LuaFunction) -> Drawing {
        let mut all = Drawing::default();
        for &[first, end] in ranges {
            for portion in self.with_viewport(first..end, uncoloured) {
                let tokens = crate::colours::tokens(&portion, editor);
                self.colours.borrow_mut().store(&portion, tokens, self.options.borrow().layout.rainbow_brackets, None);
            }
            all.add(self.with_viewport(first..end, draw));
        }
        all
    }

    /// `None` for a line that the last drawing has left as it is written.
    fn with_repaint<T>(&self, line: u32, work: impl Fn(&Repaint) -> T) -> Option<T> {
        let drawing = self.drawing.borrow();
        if let Some(repaint) = drawing.repaints.get(&line) {
            return Some(work(repaint));
        }
        let marked = self.with_viewport(line..line + 1, |viewport| Repaint::of_marked_line(viewport, &drawing, line));
        marked.as_ref().map(work)
    }

    fn paint(&self, line: u32, pane: &Pane, others: &Others) -> Option<Painting> {
        self.with_repaint(line, |repaint| {
            repaint.paint(pane, others, &self.options.borrow(), &self.host.borrow().ruler)
        })?
    }
}

impl LuaUserData for InlineHandle {
    fn add_methods<M: LuaUserDataMethods<Self>>(methods: &mut M) {
        method(methods, "configure", |_, this, (Options(options), Editor(host))| {
            this.options.replace(options);
            this.host.replace(host);
            this.rows.take();
            Ok(())
        });
        method(methods, "draw", |lua, this, (ranges, editor): (Vec<[u32; 2]>, LuaFunction)| {
            let (drawing, options) = (this.draw(&ranges, &editor), this.options.borrow());
            let rows = lua.create_sequence_from(drawing.elements.iter().map(|element| element.start.0))?;
            // Only drawing it again can tell whether a picture or a handler's element has changed.
            let fingerprints = lua.create_sequence_from(drawing.elements.iter().map(|element| {
                if element.picture.is_some() || options.handled.contains(&element.kind) {
                    0
                } else {
                    element.fingerprint()
                }
            }))?;
            let repaints =
                lua.create_table_from(drawing.repaints.iter().map(|(&line, repaint)| (line, repaint.fingerprint())))?;
            let aligned =
                lua.create_table_from(drawing.aligned_lines(&this.host.borrow().ruler).map(|line| (line, true)))?;
            this.drawing.replace(drawing);
            Ok((rows, fingerprints, repaints, aligned))
        });
        method(methods, "element", |lua, this, index: usize| {
            element_table(lua, &this.drawing.borrow().elements[index - 1])
        });
        method(methods, "paint", |lua, this, (line, Options(pane), Options(others))| {
            let Some(painting) = this.paint(line, &pane, &others) else {
                return Ok((lua.create_table()?, true, false));
            };
            Ok((
                list(lua, painting.rows().map(|row| segments(lua, &row)))?,
                painting.shows_source,
                painting.ends_below_others,
            ))
        });
        method(methods, "byte_col_at", |_, this, (line, Options(pane), Options(others), row, cell)| {
            let painting = this.paint(line, &pane, &others);
            Ok(painting.and_then(|painting| painting.byte_col_at(row, cell, &this.host.borrow().ruler)))
        });
        method(methods, "source_marks", |lua, this, line: u32| {
            let drawing = this.drawing.borrow();
            let marks = drawing.repaints.get(&line).into_iter().flat_map(|repaint| &repaint.marks);
            let colours = marks
                .filter(|mark| matches!(mark.paint, Paint::Style(_) | Paint::Ground(_) | Paint::Fill(_) | Paint::Hide));
            list(lua, colours.map(|mark| mark_table(lua, Kind::Text, mark, 0)))
        });
        method(methods, "fingerprint", |_, this, line| Ok(this.with_repaint(line, Repaint::fingerprint)));
        method(methods, "learn", |_, this, (key, Options(info)): (u64, Options<Option<PictureInfo>>)| {
            let mut infos = this.infos.borrow_mut();
            infos.remove(&Key(key));
            infos.extend(info.map(|info| (Key(key), info)));
            Ok(())
        });
        methods.add_function("free", |_, this: LuaAnyUserData| this.destroy());
    }
}
