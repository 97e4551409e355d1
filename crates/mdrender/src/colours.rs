//! Syntax colours for a portion of code.

use mdrender_core::highlight::{Portion, Token, canonical_language, highlight};
use mdrender_core::style::Style;
use mlua::prelude::*;

/// From a built-in grammar, or else from the editor. A failing editor leaves the code plain.
pub fn tokens(Portion { code, lines }: &Portion, editor: &LuaFunction) -> Vec<Token> {
    let ask = || {
        let found: LuaTable =
            editor.call((canonical_language(&code.language), code.text.as_str(), lines.start, lines.end))?;
        let token = |token: LuaResult<LuaTable>| {
            let token = token?;
            Ok(Token::new(
                token.raw_get(1)?,
                token.raw_get(2)?..token.raw_get(3)?,
                Style::named(&token.raw_get::<String>(4)?),
            ))
        };
        found.sequence_values().map(token).collect::<LuaResult<_>>()
    };
    highlight(&code.language, &code.text, lines.clone()).unwrap_or_else(|| ask().unwrap_or_default())
}
