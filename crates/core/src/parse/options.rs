//! What changes the meaning of a text.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::Provenance;
use super::home::Home;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ParseOptions {
    /// Read a leading `---` or `+++` block as Markdown.
    pub no_front_matter: bool,
    /// Characters that make a task of a list item, besides the built-in ones.
    pub task_states: String,
    /// Obsidian's common states count too. The API's contract leaves them as text.
    pub has_obsidian_tasks: bool,
    /// Makes `#123` a link to this repository's issue.
    pub repo_base_url: Option<String>,
    pub autolinks: Vec<Autolink>,
    /// Link definitions from outside the text, by label.
    pub ref_links: BTreeMap<String, String>,
    /// Footnote numbers from outside the text, by label.
    pub footnote_map: BTreeMap<String, usize>,
    /// Notations that are switched on or off, by name.
    pub notations: BTreeMap<String, bool>,
    pub line_breaks: LineBreaks,
    pub provenance: Provenance,
    /// It has GitHub's Markdown and no dialect, whatever it looks like.
    pub is_github_only: bool,
    /// The text will be shown without styles, so the marks stay whose loss would change its meaning.
    pub has_no_styles: bool,
    /// For a note that is embedded in another.
    #[serde(skip)]
    pub home: Option<Home>,
}

/// Which ends of lines inside a paragraph are shown as such.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum LineBreaks {
    /// Only those that CommonMark calls hard.
    #[default]
    Hard,
    /// Also those before and after an indented line, as in a docstring.
    AtIndents,
    All,
}

/// Links a reference such as `JIRA-123`.
#[derive(Clone, Debug, Deserialize)]
pub struct Autolink {
    pub key_prefix: String,
    /// `<num>` stands for what follows the prefix.
    pub url_template: String,
    #[serde(default)]
    pub is_alphanumeric: bool,
}
