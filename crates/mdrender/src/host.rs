//! The editor's answers about widths and icons.

use mdrender_core::style::Style;
use mdrender_core::text::{Ruler, printable};
use mdrender_core::theme::Host;
use mlua::prelude::*;

/// `{ width = function(text), custom_widths = boolean, file_icon = function(language, file),
/// link_icon = function(url) }`, or nil.
pub struct Editor(pub Host);

impl FromLua for Editor {
    fn from_lua(value: LuaValue, lua: &Lua) -> LuaResult<Self> {
        let Some(table) = Option::<LuaTable>::from_lua(value, lua)? else { return Ok(Self(Host::default())) };
        let width: LuaFunction = table.get("width")?;
        let ruler = Ruler::with_oracle(move |cluster| width.call(cluster).ok(), table.get("custom_widths")?);
        let mut host = Host { ruler, ..Host::default() };
        if let Some(find) = table.get::<Option<LuaFunction>>("file_icon")? {
            host.file_icon = Some(Box::new(move |language, file| {
                let (icon, group): (Option<String>, Option<String>) = find.call((language, file)).ok()?;
                Some((icon?, group.as_deref().map_or(Style::MUTED, Style::named)))
            }));
        }
        if let Some(find) = table.get::<Option<LuaFunction>>("link_icon")? {
            host.link_icon = Some(Box::new(move |url| {
                let (icon, group): (Option<String>, Option<String>) = find.call(url).ok()?;
                Some((printable(&icon?).into(), group.as_deref().map_or(Style::LINK_ICON, Style::named)))
            }));
        }
        Ok(Self(host))
    }
}
