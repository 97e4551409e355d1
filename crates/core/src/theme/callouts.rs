//! The callout types of GitHub and Obsidian, and those that the user adds.

use serde::Deserialize;

use super::Theme;
use crate::style::Style;
use crate::tree::CALLOUT_KINDS;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CustomCallout {
    pub icon: Option<String>,
    pub title: Option<String>,
    /// With a colour of its own, the type has groups of its own.
    pub hl: Option<String>,
}

pub struct CalloutLook {
    /// The `<Style>` of the `MdRenderAlert<Style>` groups.
    pub name: String,
    pub icon: String,
    pub label: String,
}

impl CalloutLook {
    pub fn style(&self) -> Style {
        Style::named(&format!("MdRenderAlert{}", self.name))
    }

    pub fn background(&self) -> Style {
        Style::named(&format!("MdRenderAlert{}Bg", self.name))
    }
}

/// For each of `CALLOUT_KINDS`, its Nerd Font icon and its plain one.
const ICONS: [(char, char); CALLOUT_KINDS.len()] = [
    ('\u{f02fd}', 'ℹ'),
    ('\u{f0336}', '✦'),
    ('\u{f017e}', '❢'),
    ('\u{f002a}', '▲'),
    ('\u{f0ce6}', '⊘'),
    ('\u{f0a38}', '≡'),
    ('\u{f05e1}', '☐'),
    ('\u{f012c}', '✓'),
    ('\u{f0625}', '?'),
    ('\u{f0159}', '✗'),
    ('\u{f140c}', '↯'),
    ('\u{f0a30}', '✱'),
    ('\u{f0279}', '◈'),
    ('\u{f0757}', '❝'),
];

fn capitalised(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

impl Theme {
    pub fn callout(&self, kind: &str) -> CalloutLook {
        let known = CALLOUT_KINDS.iter().zip(ICONS).find(|(names, ..)| names.contains(&kind));
        let (style, icon) =
            known.map_or(("note", '❝'), |(names, (nerd, plain))| (names[0], self.choose(nerd, plain)));
        let custom = self.callouts.get(kind).cloned().unwrap_or_default();
        CalloutLook {
            name: capitalised(if custom.hl.is_some() { kind } else { style }),
            icon: custom.icon.unwrap_or_else(|| icon.into()),
            label: custom.title.unwrap_or_else(|| match kind {
                "tldr" => "TL;DR".into(),
                "faq" => "FAQ".into(),
                _ => capitalised(kind),
            }),
        }
    }
}
