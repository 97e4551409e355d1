//! The handle to a laid-out page.

use std::cell::RefCell;
use std::rc::Rc;

use mdrender_core::api::States;
use mdrender_core::document::Document;
use mdrender_core::excerpt;
use mdrender_core::layout::{LayoutOptions, Toggle};
use mdrender_core::link::is_for_terminal;
use mdrender_core::page::{Hunk, Page, Position, Stop};
use mdrender_core::tree::{FOOTNOTE_DEFINITION, FOOTNOTE_REFERENCE};
use mlua::prelude::*;

use crate::convert::{Index, Options, Text, list, table, to_lua};
use crate::document::{DocumentHandle, EditHandle};
use crate::error::method;
use crate::host::Editor;

pub struct PageHandle {
    pub page: RefCell<Page>,
    pub document: Rc<RefCell<Document>>,
}

pub fn layout(
    _: &Lua,
    (document, Options(options), Editor(host)): (LuaUserDataRef<DocumentHandle>, Options<LayoutOptions>, Editor),
) -> LuaResult<PageHandle> {
    let page = Page::new(&document.0.borrow(), options, host);
    Ok(PageHandle { page: RefCell::new(page), document: document.0.clone() })
}

impl LuaUserData for PageHandle {
    fn add_methods<M: LuaUserDataMethods<Self>>(methods: &mut M) {
        Self::add_changes(methods);
        Self::add_drawing(methods);
        Self::add_navigation(methods);
        Self::add_positions(methods);
        crate::pictures::add_methods(methods);
        crate::search::add_methods(methods);
        crate::terminal::add_methods(methods);
        method(methods, "append_content", crate::content::append);
        methods.add_function("free", |_, this: LuaAnyUserData| this.destroy());
    }
}

impl PageHandle {
    fn add_changes(methods: &mut impl LuaUserDataMethods<Self>) {
        method(methods, "reflow", |_, this, (Options(options), Editor(host))| {
            this.page.borrow_mut().reflow(&this.document.borrow(), options, host);
            Ok(())
        });
        method(methods, "set_spare_right", |_, this, cells| {
            this.page.borrow_mut().set_spare_right(cells);
            Ok(())
        });
        method(methods, "apply_states", |_, this, Options::<States>(states)| {
            states.apply(&mut this.page.borrow_mut(), &this.document.borrow());
            Ok(())
        });
        method(methods, "follow", |_, this, edit: LuaUserDataRef<EditHandle>| {
            this.page.borrow_mut().follow(&edit.0, &this.document.borrow());
            Ok(())
        });
        method(methods, "reveal", |_, this, line| {
            this.page.borrow_mut().reveal(line, &this.document.borrow());
            Ok(())
        });
        method(methods, "open_all", |_, this, ()| {
            this.page.borrow_mut().open_all(&this.document.borrow());
            Ok(())
        });
        method(methods, "flip", |_, this, row| {
            let place = this.page.borrow().place(row, 0);
            let flipped = place.fold.or(place.cut).map(|toggle| Toggle { open: !toggle.open, ..toggle });
            Ok(flipped.inspect(|&toggle| this.page.borrow_mut().set(toggle)).map(|toggle| toggle.line))
        });
        method(methods, "update", |lua, this, ()| {
            let hunks = this.page.borrow_mut().update(&this.document.borrow());
            hunk_list(lua, hunks)
        });
    }

    fn add_drawing(methods: &mut impl LuaUserDataMethods<Self>) {
        method(methods, "row_count", |_, this, ()| Ok(this.page.borrow().row_count()));
        method(methods, "widest_cells", |_, this, ()| Ok(this.page.borrow().widest_cells()));
        method(methods, "text_cells", |_, this, ()| Ok(this.page.borrow().text_cells()));
        method(methods, "text", |lua, this, (first, end): (Option<usize>, Option<usize>)| {
            lua.create_string(this.page.borrow().text(first.unwrap_or(0)..end.unwrap_or(usize::MAX)))
        });
        // Flat lists, since these run for every row of every redraw.
        method(methods, "spans", |lua, this, row| {
            let (page, spans, links) = (this.page.borrow(), lua.create_table()?, lua.create_table()?);
            for span in page.row(row).spans.iter().chain(&page.syntax_spans(row)) {
                push_triple(&spans, span.bytes(), span.style.group())?;
            }
            for link in page.row(row).links.iter().filter(|link| is_for_terminal(&link.url)) {
                push_triple(&links, link.bytes.clone(), &link.url)?;
            }
            let numbers = page.line_numbers(row).map(|(byte_col, number)| (byte_col, number).into_lua_multi(lua));
            let numbers = numbers.map(|pair| lua.create_sequence_from(pair?)).collect::<LuaResult<Vec<_>>>()?;
            Ok((spans, links, page.row(row).text.len(), Some(numbers).filter(|numbers| !numbers.is_empty())))
        });
        method(methods, "needs_colour", |_, this, (first, end)| {
            Ok(!this.page.borrow().uncoloured(first..end).is_empty())
        });
        method(methods, "colour", |_, this, (first, end, editor): (usize, usize, LuaFunction)| {
            let portions = this.page.borrow().uncoloured(first..end);
            for portion in &portions {
                let tokens = crate::colours::tokens(portion, &editor);
                this.page.borrow_mut().store_colours(portion, tokens);
            }
            Ok(!portions.is_empty())
        });
    }

    fn add_positions(methods: &mut impl LuaUserDataMethods<Self>) {
        method(methods, "source_at", |_, this, (Index(row), Index(byte_col))| {
            Ok(this.page.borrow().source_at(&this.document.borrow(), row as usize, byte_col as usize))
        });
        method(methods, "cell_at", |_, this, (Index(line), Index(byte_col))| {
            Ok(this.page.borrow().cell_at(&this.document.borrow(), line, byte_col as usize))
        });
        method(methods, "cells_of", |lua, this, (Index(line), Index(start), Index(end))| {
            let cells = this.page.borrow().cells_of(&this.document.borrow(), line, start as usize..end as usize);
            list(lua, cells.into_iter().map(|(row, byte_cols)| Ok([row, byte_cols.start, byte_cols.end])))
        });
        method(methods, "markdown_of_rows", |lua, this, (first, end)| {
            lua.create_string(excerpt::of_rows(&this.page.borrow(), &this.document.borrow(), first..end))
        });
        method(methods, "markdown_between", |lua, this, (row, byte_col, last_row, last_col)| {
            lua.create_string(excerpt::of_characters(
                &this.page.borrow(),
                &this.document.borrow(),
                (row, byte_col),
                (last_row, last_col),
            ))
        });
    }

    fn add_navigation(methods: &mut impl LuaUserDataMethods<Self>) {
        method(methods, "lines_of", |_, this, Index(row)| Ok(ends(this.page.borrow().row(row as usize).lines)));
        method(methods, "row_from", |_, this, Index(line)| Ok(this.page.borrow().row_from(line)));
        method(methods, "rows_of", |_, this, Index(line)| Ok(ends(this.page.borrow().rows_of(line))));
        method(methods, "position_of", |lua, this, Index(row)| {
            let Position { line, fraction } = this.page.borrow().position_of(row as usize);
            Ok(table!(lua, { line: line, fraction: fraction }))
        });
        method(methods, "row_at", |_, this, position: LuaTable| {
            Ok(this.page.borrow().row_at(Position { line: position.get("line")?, fraction: position.get("fraction")? }))
        });
        method(methods, "place", |lua, this, (row, byte_col)| {
            let place = this.page.borrow().place(row, byte_col);
            let task = place.task.map(|task| {
                LuaResult::Ok(table!(lua, { line: task.line, byte_col: task.byte_col, state: task.state }))
            });
            Ok(table!(lua, {
                element: to_lua(lua, &place.row_kind)?,
                url: place.link.as_ref().map(|link| &*link.url),
                is_fold: place.fold.is_some(),
                task: task.transpose()?,
            }))
        });
        method(methods, "abbreviation_at", |_, this, (row, byte_col)| {
            Ok(this.document.borrow().abbreviation_at(this.page.borrow().row(row).text, byte_col).map(str::to_owned))
        });
        method(methods, "code_at", |_, this, row| {
            Ok(this.page.borrow().place(row, 0).code.map(|code| code.text.clone()))
        });
        for (name, stop) in [("next_heading", Stop::Heading), ("next_link", Stop::Link)] {
            method(methods, name, move |_, this, (row, byte_col, forward)| {
                Ok(this.page.borrow().next_stop(stop, (row, byte_col), forward).unzip())
            });
        }
        method(methods, "anchor_line", |_, this, Text(name)| Ok(this.document.borrow().anchor_line(&name)));
        // The way back from a footnote ends on its reference, which can be anywhere in a long line.
        method(methods, "reference_to", |_, this, (Text(anchor), line)| {
            let url = anchor.strip_prefix(FOOTNOTE_REFERENCE).map(|label| format!("#{FOOTNOTE_DEFINITION}{label}"));
            Ok(url.and_then(|url| this.page.borrow().find_link(&url, line)).unzip())
        });
    }
}

fn hunk_list(lua: &Lua, hunks: Vec<Hunk>) -> LuaResult<LuaTable> {
    let table = |Hunk { old, new }| Ok(table!(lua, { first: old.start, old_end: old.end, new_end: new.end }));
    list(lua, hunks.into_iter().map(table))
}

fn ends<T>(range: std::ops::Range<T>) -> (T, T) {
    (range.start, range.end)
}

fn push_triple(triples: &LuaTable, bytes: std::ops::Range<usize>, text: &str) -> LuaResult<()> {
    triples.raw_push(bytes.start)?;
    triples.raw_push(bytes.end)?;
    triples.raw_push(text)
}
