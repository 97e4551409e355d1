//! When a notation counts.
//!
//! Reading every notation everywhere would delete prose: `{:ok}` looks like an attribute list, and `^main` like the id
//! of a block. A marker that shows is a blemish, but nobody can know of a word that is hidden. So a notation gives each
//! of its claims a grade, and a claim that prose could also make counts only with evidence: a reason to believe that
//! the document is written in its dialect.

use std::ops::BitOr;

use serde::Deserialize;

/// A set of dialects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialects(u8);

impl Dialects {
    pub const NONE: Self = Self(0);
    pub const OBSIDIAN: Self = Self(1 << 0);
    pub const MKDOCS: Self = Self(1 << 1);
    pub const MDX: Self = Self(1 << 2);
    pub const PANDOC: Self = Self(1 << 3);
    pub const MYST: Self = Self(1 << 4);
    pub const HUGO: Self = Self(1 << 5);
    pub const JEKYLL: Self = Self(1 << 6);
    pub const GITBOOK: Self = Self(1 << 7);

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Dialects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Dialects> for Dialects {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        sets.into_iter().fold(Self::NONE, BitOr::bitor)
    }
}

/// How sure a notation is that what it claims is not prose.
#[derive(Clone, Copy)]
pub enum Grade {
    /// Nobody writes this as prose. It counts everywhere, and is evidence of these dialects. A form that many share
    /// is evidence of none.
    Unmistakable(Dialects),
    /// Prose has this form too, but not in this place.
    InPlace,
    /// It counts only with evidence of one of these dialects.
    Ambiguous(Dialects),
}

impl Grade {
    pub fn counts(self, evidence: Dialects) -> bool {
        match self {
            Self::Unmistakable(_) | Self::InPlace => true,
            Self::Ambiguous(dialects) => dialects.overlaps(evidence),
        }
    }
}

pub struct Dialect {
    pub set: Dialects,
    pub name: &'static str,
    extensions: &'static [&'static str],
    filetypes: &'static [&'static str],
    /// The files and folders that stand at the top of its projects.
    signs: &'static [&'static str],
}

impl Dialect {
    const fn with_signs(set: Dialects, name: &'static str, signs: &'static [&'static str]) -> Self {
        Self { set, name, extensions: &[], filetypes: &[], signs }
    }
}

#[rustfmt::skip]
const MDX_SIGNS: &[&str] = &[
    "docusaurus.config.js", "docusaurus.config.ts", "docusaurus.config.mjs", "docusaurus.config.cjs", "docusaurus.config.mts",
    "astro.config.js", "astro.config.ts", "astro.config.mjs", "astro.config.cjs", "astro.config.mts", ".vitepress",
];

pub static DIALECTS: [Dialect; 8] = [
    Dialect::with_signs(Dialects::OBSIDIAN, "Obsidian", &[".obsidian"]),
    Dialect::with_signs(Dialects::MKDOCS, "MkDocs", &["mkdocs.yml", "mkdocs.yaml"]),
    Dialect { extensions: &["mdx"], filetypes: &["mdx"], ..Dialect::with_signs(Dialects::MDX, "MDX", MDX_SIGNS) },
    Dialect {
        extensions: &["qmd", "rmd"],
        filetypes: &["pandoc", "quarto", "rmd"],
        ..Dialect::with_signs(Dialects::PANDOC, "Pandoc", &["_quarto.yml", "_quarto.yaml", "_bookdown.yml"])
    },
    Dialect::with_signs(Dialects::MYST, "MyST", &["conf.py", "myst.yml", "_toc.yml"]),
    Dialect::with_signs(Dialects::HUGO, "Hugo", &["hugo.toml", "hugo.yaml", "hugo.yml", "hugo.json"]),
    Dialect::with_signs(Dialects::JEKYLL, "Jekyll", &["_config.yml", "_config.yaml"]),
    Dialect::with_signs(Dialects::GITBOOK, "GitBook", &[".gitbook.yaml", ".gitbook.yml"]),
];

/// The names to look for in the folders above a document.
pub fn sign_names() -> impl Iterator<Item = &'static str> {
    DIALECTS.iter().flat_map(|dialect| dialect.signs).copied()
}

/// Where a text is from.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Provenance {
    pub file_name: String,
    /// Dots part the names of a compound one.
    pub filetype: String,
    /// The paths at which `sign_names` were found.
    pub signs: Vec<String>,
}

impl Provenance {
    pub fn reason_for(&self, dialect: &Dialect) -> Option<String> {
        let extension = self.file_name.rsplit_once('.').map_or("", |(_, extension)| extension);
        if dialect.extensions.contains(&extension.to_ascii_lowercase().as_str()) {
            return Some(format!("the extension .{extension}"));
        }
        if self.filetype.split('.').any(|name| dialect.filetypes.contains(&name)) {
            return Some(format!("the filetype {}", self.filetype));
        }
        self.signs.iter().find(|path| dialect.signs.contains(&path.rsplit('/').next().unwrap_or(path))).cloned()
    }

    pub fn evidence(&self) -> Dialects {
        DIALECTS.iter().filter(|dialect| self.reason_for(dialect).is_some()).map(|dialect| dialect.set).collect()
    }
}
