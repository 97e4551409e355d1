//! The highlight groups that rendered text is marked with.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

#[derive(Debug, Hash, PartialEq, Eq)]
struct Names {
    group: &'static str,
    api: &'static str,
}

/// A highlight group. Content tables of the API know some by a standard group's name.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub struct Style(&'static Names);

macro_rules! style {
    ($group:literal) => {
        style!($group, $group)
    };
    ($group:literal, $api:literal) => {
        Style(&Names { group: $group, api: $api })
    };
}

impl Style {
    pub const NORMAL: Self = style!("Normal");
    pub const SHOWBREAK: Self = style!("NonText");
    pub const BOLD: Self = style!("Bold");
    pub const ITALIC: Self = style!("Italic");
    pub const UNDERLINE: Self = style!("Underlined");
    pub const STRIKE: Self = style!("MdRenderStrike", "DiagnosticDeprecated");
    pub const INLINE_CODE: Self = style!("MdRenderInlineCode");
    pub const HIGHLIGHT: Self = style!("MdRenderHighlight");
    pub const TAG: Self = style!("MdRenderTag");
    pub const MATH: Self = style!("MdRenderMath");
    pub const EMOJI: Self = style!("MdRenderEmoji");
    pub const KEY: Self = style!("MdRenderKey", "Special");
    pub const LINK: Self = style!("MdRenderLink", "Underlined");
    pub const LINK_ANCHOR: Self = style!("MdRenderLinkAnchor");
    pub const LINK_OBSIDIAN: Self = style!("MdRenderLinkObsidian");
    pub const LINK_ICON: Self = style!("MdRenderLinkIcon");
    pub const IMAGE: Self = style!("MdRenderImage", "Underlined");
    pub const MORE: Self = style!("MdRenderMore", "Underlined");
    pub const MUTED: Self = style!("MdRenderMuted", "Comment");
    pub const CITATION: Self = style!("MdRenderCitation", "Comment");
    pub const BORDER: Self = style!("MdRenderBorder", "FloatBorder");
    pub const FOOTNOTE: Self = style!("MdRenderFootnote", "Special");
    pub const TITLE: Self = style!("MdRenderTitle", "Title");
    pub const VALUE: Self = style!("MdRenderValue", "String");
    pub const CODE_BLOCK: Self = style!("MdRenderCodeBlock");
    pub const CODE_MARKED: Self = style!("MdRenderCodeMarked");
    pub const LINE_NUMBER: Self = style!("MdRenderLineNumber", "LineNr");
    pub const CODE_TEXT: Self = style!("MdRenderCodeText", "String");
    pub const PLAIN_CODE: Self = style!("MdRenderPlainCode");
    pub const DIAGRAM: Self = style!("MdRenderDiagram");
    pub const DIAGRAM_LINE: Self = style!("MdRenderDiagramLine", "Comment");
    pub const ERROR: Self = style!("MdRenderError", "DiagnosticError");
    pub const DETAILS_BAR: Self = style!("MdRenderDetailsBar");
    pub const DETAILS_BG: Self = style!("MdRenderDetailsBg");
    pub const TASK_OPEN: Self = style!("MdRenderTaskOpen", "Comment");
    pub const TASK_DONE: Self = style!("MdRenderTaskDone", "DiagnosticOk");
    pub const TASK_PARTIAL: Self = style!("MdRenderTaskPartial", "DiagnosticWarn");
    pub const HEADINGS: [Self; 6] = [
        style!("MdRenderH1"),
        style!("MdRenderH2"),
        style!("MdRenderH3"),
        style!("MdRenderH4"),
        style!("MdRenderH5"),
        style!("MdRenderH6"),
    ];
    pub const HEADING_BACKGROUNDS: [Self; 6] = [
        style!("MdRenderH1Bg"),
        style!("MdRenderH2Bg"),
        style!("MdRenderH3Bg"),
        style!("MdRenderH4Bg"),
        style!("MdRenderH5Bg"),
        style!("MdRenderH6Bg"),
    ];
    pub const BULLETS: [Self; 4] = [
        style!("MdRenderBullet1", "Special"),
        style!("MdRenderBullet2", "Special"),
        style!("MdRenderBullet3", "Special"),
        style!("MdRenderBullet4", "Special"),
    ];
    pub const QUOTES: [Self; 4] = [
        style!("MdRenderQuote1", "FloatBorder"),
        style!("MdRenderQuote2", "FloatBorder"),
        style!("MdRenderQuote3", "FloatBorder"),
        style!("MdRenderQuote4", "FloatBorder"),
    ];
    pub const BRACKETS: [Self; 4] = [
        style!("MdRenderBracket1"),
        style!("MdRenderBracket2"),
        style!("MdRenderBracket3"),
        style!("MdRenderBracket4"),
    ];

    /// A group named at run time. Names are kept for good, so they come from plugins and users, never from a document.
    pub fn named(name: &str) -> Self {
        thread_local!(static KNOWN: RefCell<FxHashMap<&'static str, Style>> = RefCell::default());
        KNOWN.with_borrow_mut(|known| {
            known.get(name).copied().unwrap_or_else(|| {
                let group: &'static str = String::leak(name.to_owned());
                let style = Self(Box::leak(Box::new(Names { group, api: group })));
                known.insert(group, style);
                style
            })
        })
    }

    pub fn for_link(url: &str) -> Self {
        match url {
            _ if url.starts_with('#') => Self::LINK_ANCHOR,
            _ if url.starts_with("obsidian://") => Self::LINK_OBSIDIAN,
            _ => Self::LINK,
        }
    }

    pub fn group(self) -> &'static str {
        self.0.group
    }

    pub fn api_group(self) -> &'static str {
        self.0.api
    }
}

/// Styled bytes. Where spans overlap, the later one is drawn on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
    pub style: Style,
}

impl Span {
    pub fn new(bytes: Range<usize>, style: Style) -> Self {
        Self { start: bytes.start as u32, end: bytes.end as u32, style }
    }

    pub fn bytes(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
