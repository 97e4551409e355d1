//! The handle to how much of a document has been printed.

use std::cell::RefCell;
use std::rc::Rc;

use mdrender_core::document::{Document, Printable, Progress};
use mlua::prelude::*;

use crate::convert::{list, table};
use crate::error::method;

pub struct ProgressHandle {
    progress: RefCell<Progress>,
    document: Rc<RefCell<Document>>,
}

impl ProgressHandle {
    pub fn new(document: Rc<RefCell<Document>>) -> Self {
        Self { progress: RefCell::default(), document }
    }
}

impl LuaUserData for ProgressHandle {
    fn add_methods<M: LuaUserDataMethods<Self>>(methods: &mut M) {
        method(methods, "line", |_, this, ()| Ok(this.progress.borrow().line()));
        method(methods, "advance", |lua, this, has_ended| {
            let printables = this.progress.borrow_mut().advance(&this.document.borrow(), has_ended);
            list(
                lua,
                printables.into_iter().map(|printable| match printable {
                    Printable::Lines(lines) => Ok(table!(lua, { first: lines.start, last: lines.end })),
                    Printable::Link { label, url } => Ok(table!(lua, { label: label, url: url })),
                }),
            )
        });
    }
}
