//! Colours and styles, as a terminal is told them.

use std::fmt::Write;

use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
#[serde(default)]
pub struct Look {
    fg: Option<u32>,
    bg: Option<u32>,
    /// The colours are numbers of the terminal's palette.
    is_indexed: bool,
    bold: bool,
    italic: bool,
    underline: bool,
    strikethrough: bool,
}

impl Look {
    pub(super) fn sequence(self) -> String {
        let mut codes = String::from("\x1b[0");
        for (is_on, code) in [(self.bold, 1), (self.italic, 3), (self.underline, 4), (self.strikethrough, 9)] {
            if is_on {
                _ = write!(codes, ";{code}");
            }
        }
        for (colour, code) in [(self.fg, 38), (self.bg, 48)] {
            _ = match colour.map(u32::to_be_bytes) {
                Some([.., index]) if self.is_indexed => write!(codes, ";{code};5;{index}"),
                Some([_, red, green, blue]) => write!(codes, ";{code};2;{red};{green};{blue}"),
                None => Ok(()),
            };
        }
        codes + "m"
    }
}
