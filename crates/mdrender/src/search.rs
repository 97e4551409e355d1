//! Searching a page with one of the editor's patterns.

use std::ops::Range;

use mdrender_core::layout::Toggle;
use mdrender_core::page::{Match, Pattern};
use mlua::prelude::*;

use crate::convert::{list, table};
use crate::error::method;
use crate::page::PageHandle;

/// A table with the two functions of a `Pattern`. After an error in one, as from `<C-c>`, nothing more matches.
struct EditorPattern {
    may_match: LuaFunction,
    matches: LuaFunction,
    error: Option<LuaError>,
}

impl EditorPattern {
    fn call<T: FromLuaMulti + Default>(function: &LuaFunction, text: &str, error: &mut Option<LuaError>) -> T {
        if error.is_some() {
            return T::default();
        }
        // A NUL would end the text for the editor.
        function.call(text.replace('\0', " ")).map_err(|found| *error = Some(found)).unwrap_or_default()
    }
}

impl Pattern for EditorPattern {
    fn may_match(&mut self, lines: &str) -> bool {
        Self::call(&self.may_match, lines, &mut self.error)
    }

    fn matches(&mut self, line: &str) -> Vec<Range<usize>> {
        let found: Option<Vec<[usize; 2]>> = Self::call(&self.matches, line, &mut self.error);
        found.into_iter().flatten().map(|[start, end]| start..end).collect()
    }
}

/// The switches that hide a match.
struct Openers(Vec<Toggle>);

impl LuaUserData for Openers {}

pub fn add_methods(methods: &mut impl LuaUserDataMethods<PageHandle>) {
    method(methods, "search", |lua, this, (pattern, row, byte_col, forward, wraps): (LuaTable, _, _, _, _)| {
        let mut pattern =
            EditorPattern { may_match: pattern.get("may_match")?, matches: pattern.get("matches")?, error: None };
        let found = this.page.borrow().search(&this.document.borrow(), &mut pattern, (row, byte_col), forward, wraps);
        if let Some(error) = pattern.error {
            return Err(error);
        }
        let Some(Match { start: (row, byte_col), cells, openers }) = found else { return Ok(None) };
        Ok(Some(table!(lua, {
            start: [row, byte_col],
            cells: list(lua, cells.into_iter().map(|(row, byte_cols)| Ok([row, byte_cols.start, byte_cols.end])))?,
            openers: (!openers.is_empty()).then_some(Openers(openers)),
        })))
    });
    method(methods, "open", |_, this, openers: LuaUserDataRef<Openers>| {
        openers.0.iter().for_each(|&toggle| this.page.borrow_mut().set(toggle));
        Ok(())
    });
}
