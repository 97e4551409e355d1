//! The handle to a parsed document.

use std::cell::RefCell;
use std::rc::Rc;

use mdrender_core::document::{Document, Edit, Note};
use mdrender_core::limits;
use mdrender_core::parse::ParseOptions;
use mdrender_core::restyle::{Selection, toggle_style};
use mlua::prelude::*;

use crate::convert::{Options, Text, to_lua};
use crate::error::{Error, method};
use crate::inline::InlineHandle;
use crate::progress::ProgressHandle;

/// Shared with the pages that show it.
pub struct DocumentHandle(pub Rc<RefCell<Document>>);

impl From<Document> for DocumentHandle {
    fn from(document: Document) -> Self {
        Self(Rc::new(RefCell::new(document)))
    }
}

pub struct EditHandle(pub Edit);

impl LuaUserData for EditHandle {}

/// A string, or a function that returns its pieces and then nil.
pub struct WholeText(Vec<u8>);

impl FromLua for WholeText {
    fn from_lua(value: LuaValue, lua: &Lua) -> LuaResult<Self> {
        let LuaValue::Function(next) = value else {
            return Ok(Self(LuaString::from_lua(value, lua)?.as_bytes().to_vec()));
        };
        let mut text = Vec::new();
        while text.len() <= limits::DOCUMENT_BYTES
            && let Some(piece) = next.call::<Option<LuaString>>(())?
        {
            text.extend_from_slice(&piece.as_bytes());
        }
        Ok(Self(text))
    }
}

pub fn parse(
    _: &Lua,
    (WholeText(text), Options(options)): (WholeText, Options<ParseOptions>),
) -> LuaResult<DocumentHandle> {
    Ok(Document::parse(text, options).map_err(Error::from)?.into())
}

/// `read` returns `{ path, text, is_in_vault, remark }`, or nil and the cause.
fn note(read: &LuaFunction, from: &str, name: &str) -> LuaResult<Result<Note, String>> {
    let (note, cause): (Option<LuaTable>, Option<String>) = read.call((from, name))?;
    let Some(note) = note else { return Ok(Err(cause.unwrap_or_default())) };
    let (Text(path), text) = (note.get("path")?, note.get::<LuaString>("text")?.as_bytes().to_vec());
    Ok(Ok(Note { path, text, is_in_vault: note.get("is_in_vault")?, remark: note.get("remark")? }))
}

impl LuaUserData for DocumentHandle {
    fn add_methods<M: LuaUserDataMethods<Self>>(methods: &mut M) {
        method(methods, "edit", |_, this, (first, end, text): (u32, u32, LuaString)| {
            Ok(EditHandle(this.0.borrow_mut().edit(first..end, &text.as_bytes()).map_err(Error::from)?))
        });
        method(methods, "start_over", |_, this, (WholeText(text), Options(options))| {
            this.0.replace(Document::parse(text, options).map_err(Error::from)?);
            Ok(())
        });
        method(methods, "embeds_notes", |_, this, ()| Ok(this.0.borrow().embeds_notes()));
        method(methods, "embed", |_, this, (Text(path), read, have_files_changed): (_, LuaFunction, bool)| {
            let mut read =
                |from: &str, name: &str| note(&read, from, name).unwrap_or_else(|_| Err("it cannot be read".into()));
            Ok(this.0.borrow_mut().embed(&path, &mut read, have_files_changed))
        });
        method(methods, "text", |lua, this, ()| lua.create_string(this.0.borrow().source().text()));
        method(methods, "line", |lua, this, line| lua.create_string(this.0.borrow().source().line(line)));
        method(methods, "byte_count", |_, this, ()| Ok(this.0.borrow().source().text().len()));
        method(methods, "line_count", |_, this, ()| Ok(this.0.borrow().source().line_count()));
        method(methods, "evidence", |lua, this, ()| to_lua(lua, &this.0.borrow().evidence()));
        method(methods, "outline", |lua, this, ()| to_lua(lua, &this.0.borrow().outline()));
        method(methods, "own_outline", |lua, this, ()| to_lua(lua, &this.0.borrow().own_outline()));
        method(methods, "progress", |_, this, ()| Ok(ProgressHandle::new(this.0.clone())));
        method(methods, "inline", |_, this, ()| Ok(InlineHandle::new(this.0.clone())));
        method(methods, "toggle_style", |lua, this, (Options::<Vec<Selection>>(selections), style): (_, LuaValue)| {
            to_lua(lua, &toggle_style(&this.0.borrow(), &selections, lua.from_value(style)?))
        });
        // Lua's collector cannot see how much memory a handle holds, and would be in no hurry.
        methods.add_function("free", |_, this: LuaAnyUserData| this.destroy());
    }
}
