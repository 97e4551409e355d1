//! The glyphs and groups that every view draws with.

mod callouts;
mod languages;
mod strokes;

use std::borrow::Cow;
use std::collections::BTreeMap;

pub use callouts::{CalloutLook, CustomCallout};
use serde::Deserialize;
pub use strokes::{Border, Strokes};

use crate::link::{Destination, destination};
use crate::style::Style;
use crate::text::{Ruler, printable};
use crate::tree::{Icon, Number, RichText, Task};

type FileIcon = Box<dyn Fn(&str, &str) -> Option<(String, Style)>>;
type LinkIcon = Box<dyn Fn(&str) -> Option<(String, Style)>>;

/// What only the editor knows.
#[derive(Default)]
pub struct Host {
    pub ruler: Ruler,
    /// An icon plugin's glyph for a language and file name, either of which may be empty.
    pub file_icon: Option<FileIcon>,
    /// The user's glyph for a link's destination.
    pub link_icon: Option<LinkIcon>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Theme {
    pub nerd_font: bool,
    /// By lower-case type.
    pub callouts: BTreeMap<String, CustomCallout>,
    pub tasks: BTreeMap<char, CustomTask>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CustomTask {
    pub icon: Option<String>,
    pub hl: Option<String>,
}

impl Theme {
    fn choose(&self, nerd: char, plain: char) -> char {
        if self.nerd_font { nerd } else { plain }
    }

    /// An icon and the space after it. Nerd Font glyphs spill into a second cell, which is left free.
    pub fn spaced(&self, icon: &str, ruler: &Ruler) -> String {
        format!("{}{}", printable(icon), if self.nerd_font && ruler.width(icon) < 2 { "  " } else { " " })
    }

    pub fn heading_icon(&self, level: u8) -> String {
        let index = usize::from(level) - 1;
        let nerd = ['\u{f026b}', '\u{f026c}', '\u{f026d}', '\u{f026e}', '\u{f026f}', '\u{f0270}'];
        self.choose(nerd[index], ['■', '◆', '◇', '●', '○', '▫'][index]).into()
    }

    pub fn bullet(&self, depth: usize) -> (&'static str, Style) {
        (["•", "◦", "▪"][depth % 3], Style::BULLETS[depth % Style::BULLETS.len()])
    }

    pub fn task(&self, state: char) -> (String, Style) {
        let (icon, style) = match state {
            ' ' => (self.choose('\u{f0131}', '☐'), Style::TASK_OPEN),
            'x' | 'X' => (self.choose('\u{f0132}', '☑'), Style::TASK_DONE),
            '-' => (self.choose('\u{f0856}', '⊟'), Style::TASK_PARTIAL),
            '/' => (self.choose('\u{f0996}', '◐'), Style::TASK_PARTIAL),
            '>' => (self.choose('\u{f048a}', '➜'), Style::TASK_OPEN),
            '<' => (self.choose('\u{f00ed}', '◷'), Style::TASK_OPEN),
            '!' => (self.choose('\u{f0026}', '⚑'), Style::ERROR),
            '?' => (self.choose('\u{f02d7}', '⁇'), Style::TASK_PARTIAL),
            '*' => (self.choose('\u{f04ce}', '★'), Style::TASK_PARTIAL),
            other => (other, Style::TASK_PARTIAL),
        };
        let custom = self.tasks.get(&state).cloned().unwrap_or_default();
        // Without its brackets, a letter or digit would be read as part of the item.
        let has_brackets = icon.is_alphanumeric() && !self.tasks.contains_key(&state);
        let icon = if has_brackets { format!("[{icon}]") } else { icon.into() };
        (custom.icon.unwrap_or(icon), custom.hl.as_deref().map_or(style, Style::named))
    }

    /// The bullet, number or task box of an item, and the space after it.
    pub fn list_marker(
        &self,
        task: Option<Task>,
        number: Option<Number>,
        depth: usize,
        ruler: &Ruler,
    ) -> (String, Style) {
        let (bullet, style) = self.bullet(depth);
        match (task, number) {
            (Some(task), _) => {
                let (icon, style) = self.task(task.state);
                (self.spaced(&icon, ruler), style)
            }
            (None, Some(Number { value, digits, delimiter })) => {
                (format!("{value:>0$}{delimiter} ", digits.into()), style)
            }
            (None, None) => ([bullet, " "].concat(), style),
        }
    }

    /// A Nerd Font glyph spills into the space after it, so a second follows.
    pub fn with_icons<'a>(&self, text: &'a RichText) -> Cow<'a, RichText> {
        text.with_icons(|icon| match icon {
            Icon::Picture if self.nerd_font => "\u{f02e9} \u{a0}",
            Icon::Picture => "▣ ",
            Icon::EmbeddedNote => "📎 ",
        })
    }

    pub fn link_icon(&self, url: &str) -> &'static str {
        match (self.nerd_font, destination(url)) {
            (true, Destination::Web) if url.starts_with("mailto:") => "\u{f01f0}",
            (true, Destination::Web) => "\u{f059f}",
            (true, _) => "\u{f0337}",
            (false, Destination::Web) => "↗",
            (false, _) => "→",
        }
    }

    pub fn wikilink_icon(&self) -> &'static str {
        if self.nerd_font { "\u{f0219}" } else { "→" }
    }

    pub fn image_icon(&self) -> &'static str {
        if self.nerd_font { "\u{f02e9}" } else { "▣" }
    }

    pub fn fold_sign(&self, collapsed: bool) -> char {
        if collapsed { self.choose('\u{f0142}', '▸') } else { self.choose('\u{f0140}', '▾') }
    }

    pub fn code_icon(&self, language: &str, file: &str, host: &Host) -> Option<(String, Style)> {
        self.nerd_font.then(|| {
            let from_plugin = host.file_icon.as_ref().and_then(|find| find(language, file));
            from_plugin.unwrap_or_else(|| (languages::icon(language).into(), Style::MUTED))
        })
    }
}
