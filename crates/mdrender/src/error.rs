//! Errors on their way to Lua. A panic becomes one too.

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use mdrender_core::document::TooLarge;
use mlua::prelude::*;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error("invalid options: {0}")]
    Options(String),
    #[error("internal error, please report it: {0}")]
    Panic(String),
}

impl From<Error> for LuaError {
    fn from(error: Error) -> Self {
        Self::external(error)
    }
}

thread_local! {
    /// The file and line of the latest panic, which only the hook is told.
    static PANIC_PLACE: Cell<Option<String>> = const { Cell::new(None) };
}

/// The default hook would print over the editor's screen. The hook belongs to this library alone.
pub fn record_panics() {
    std::panic::set_hook(Box::new(|panic| PANIC_PLACE.set(panic.location().map(ToString::to_string))));
}

fn describe(panic: &(dyn Any + Send)) -> String {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    format!("{}: {}", PANIC_PLACE.take().unwrap_or_default(), message.unwrap_or("no message"))
}

pub fn guarded<T>(work: impl FnOnce() -> LuaResult<T>) -> LuaResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(Error::Panic(describe(&*panic)).into()))
}

pub fn function<A: FromLuaMulti, R: IntoLuaMulti>(
    lua: &Lua,
    work: impl Fn(&Lua, A) -> LuaResult<R> + 'static,
) -> LuaResult<LuaFunction> {
    lua.create_function(move |lua, arguments| guarded(|| work(lua, arguments)))
}

pub fn method<T, A: FromLuaMulti, R: IntoLuaMulti>(
    methods: &mut impl LuaUserDataMethods<T>,
    name: &str,
    work: impl Fn(&Lua, &T, A) -> LuaResult<R> + 'static,
) {
    methods.add_method(name, move |lua, this, arguments| guarded(|| work(lua, this, arguments)));
}
