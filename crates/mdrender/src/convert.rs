//! Values between Lua and Rust.

use mlua::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::Error;

/// A Lua string, which need not be valid UTF-8.
pub struct Text(pub String);

impl FromLua for Text {
    fn from_lua(value: LuaValue, lua: &Lua) -> LuaResult<Self> {
        Ok(Self(LuaString::from_lua(value, lua)?.to_string_lossy()))
    }
}

/// A row or line. Until start-up is over Neovim's cursor is on line 0, which arrives here as -1.
pub struct Index(pub u32);

impl FromLua for Index {
    fn from_lua(value: LuaValue, lua: &Lua) -> LuaResult<Self> {
        Ok(Self(i64::from_lua(value, lua)?.clamp(0, u32::MAX.into()) as u32))
    }
}

/// A table of options; nil gives the defaults.
pub struct Options<T>(pub T);

impl<T: DeserializeOwned + Default> FromLua for Options<T> {
    fn from_lua(value: LuaValue, lua: &Lua) -> LuaResult<Self> {
        let options: Option<T> = lua.from_value(value).map_err(|error| Error::Options(error.to_string()))?;
        Ok(Self(options.unwrap_or_default()))
    }
}

/// With nil for `None`.
pub fn to_lua(lua: &Lua, value: &impl Serialize) -> LuaResult<LuaValue> {
    let options = mlua::serde::SerializeOptions::new().serialize_none_to_null(false).set_array_metatable(false);
    lua.to_value_with(value, options)
}

/// Never collect Lua values into a `Vec` first: only a few thousand can be held from Rust at once.
pub fn list<T: IntoLua>(lua: &Lua, items: impl IntoIterator<Item = LuaResult<T>>) -> LuaResult<LuaTable> {
    let items = items.into_iter();
    let list = lua.create_table_with_capacity(items.size_hint().0, 0)?;
    (1..).zip(items).try_for_each(|(index, item)| list.raw_seti(index, item?))?;
    Ok(list)
}

/// A table with the given string keys.
macro_rules! table {
    ($lua:expr, { $($key:ident : $value:expr),* $(,)? }) => {{
        let table = $lua.create_table_with_capacity(0, [$(stringify!($key)),*].len())?;
        $(table.raw_set(stringify!($key), $value)?;)*
        table
    }};
}
pub(crate) use table;
