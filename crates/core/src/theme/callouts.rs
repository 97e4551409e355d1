//! The callout types of GitHub and Obsidian, and those that the user adds.

use serde::Deserialize;

use super::Theme;
use crate::style::Style;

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

/// A style and its aliases, its Nerd Font icon and its plain one.
const STYLES: [(&[&str], char, char); 14] = [
    (&["note", "info"], '\u{f02fd}', 'ℹ'),
    (&["tip", "hint"], '\u{f0336}', '✦'),
    (&["important"], '\u{f017e}', '❢'),
    (&["warning", "attention"], '\u{f002a}', '▲'),
    (&["caution"], '\u{f0ce6}', '⊘'),
    (&["abstract", "summary", "tldr"], '\u{f0a38}', '≡'),
    (&["todo"], '\u{f05e1}', '☐'),
    (&["success", "check", "done"], '\u{f012c}', '✓'),
    (&["question", "help", "faq"], '\u{f0625}', '?'),
    (&["failure", "fail", "missing"], '\u{f0159}', '✗'),
    (&["danger", "error"], '\u{f140c}', '↯'),
    (&["bug"], '\u{f0a30}', '✱'),
    (&["example"], '\u{f0279}', '◈'),
    (&["quote", "cite"], '\u{f0757}', '❝'),
];

fn capitalised(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

impl Theme {
    pub fn callout(&self, kind: &str) -> CalloutLook {
        let known = STYLES.iter().find(|(names, ..)| names.contains(&kind));
        let (style, icon) = known.map_or(("note", '❝'), |&(names, nerd, plain)| (names[0], self.choose(nerd, plain)));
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
