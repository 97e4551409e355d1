//! `#123` and `JIRA-123`, which link to where the options say.

use super::{Found, Meaning, Notation, ParseOptions, Prose, is_word, prefix_length};

pub struct Reference;

/// Finds each `prefix` with a number or key after it that makes a whole word.
fn search(prose: &Prose, prefix: &str, is_alphanumeric: bool, url: impl Fn(&str) -> String, found: &mut Vec<Found>) {
    for (at, _) in prose.text.match_indices(prefix).filter(|&(at, _)| !prose.follows_word(at)) {
        let rest = &prose.text[at + prefix.len()..];
        let length = prefix_length(rest, |c| c.is_ascii_digit() || is_alphanumeric && c.is_ascii_alphabetic());
        if length > 0 && !rest[length..].starts_with(is_word) && !prose.is_escaped(at..at + 2) {
            found.push(Found::bare(at..at + prefix.len() + length, Meaning::Link(url(&rest[..length]))));
        }
    }
}

impl Notation for Reference {
    fn searches_prose(&self) -> bool {
        true
    }

    fn search_prose(&self, prose: &Prose, options: &ParseOptions, found: &mut Vec<Found>) {
        if prose.in_link {
            return;
        }
        if let Some(base) = &options.repo_base_url {
            search(prose, "#", false, |number| format!("{}/issues/{number}", base.trim_end_matches('/')), found);
        }
        for rule in &options.autolinks {
            search(prose, &rule.key_prefix, rule.is_alphanumeric, |key| rule.url_template.replace("<num>", key), found);
        }
    }
}
