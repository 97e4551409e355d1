//! YAML and TOML front matter, flattened to keys and values.

use std::ops::Range;

use saphyr_parser::{Event, Parser};
use toml::de::{DeTable, DeValue};

use super::{Notation, Source};
use crate::limits;
use crate::parse::text_builder::TextBuilder;
use crate::text::printable;
use crate::tree::{Block, BlockKind, Extent, Property, RichText, Syntax};

const SEARCH_BYTES: usize = 1000;

pub struct FrontMatter;

struct Entry {
    line: u32,
    key: String,
    value: String,
}

impl Notation for FrontMatter {
    /// A block that is not a map of keys is not front matter: it is left to be read as Markdown.
    fn at_document_start(&self, source: &Source) -> Option<Block> {
        let text = source.text();
        let mut lines = text.split_inclusive('\n');
        let opening = lines.next()?;
        let closers: &[&str] = match opening.trim_end() {
            "---" => &["---", "..."],
            "+++" => &["+++"],
            _ => return None,
        };
        let mut end = opening.len();
        let closing = lines.find(|line| {
            end += line.len();
            end > limits::FRONT_MATTER_BYTES || closers.contains(&line.trim_end())
        })?;
        let content = (end <= limits::FRONT_MATTER_BYTES).then_some(opening.len()..end - closing.len())?;
        let body = &text[content.clone()];
        let entries = if opening.starts_with('+') { toml(body)? } else { yaml(body).or_else(|| loose_yaml(body))? };
        let last_line = source.line_of(end - 1);
        let kind = BlockKind::Properties(locate(entries, source, last_line));
        let extent = Extent::new(0..end - 1, content.start - 1..content.end);
        Some(Block { line: 0, last_line, extent, syntax: Syntax::Tags, kind })
    }
}

/// Finds each value in the source, between its key and the next line that has one.
fn locate(entries: Vec<Entry>, source: &Source, last_line: u32) -> Vec<Property> {
    let mut key_lines: Vec<u32> = entries.iter().map(|entry| entry.line).collect();
    key_lines.sort_unstable();
    let property = |Entry { line, key, value }: Entry| {
        let next = key_lines
            .get(key_lines.partition_point(|&other| other <= line))
            .map_or(last_line, |&next| next.min(last_line));
        let line = line.min(next);
        let mut text = TextBuilder::new(source.text(), false);
        // Many keys can share one long line, which is not searched whole for each.
        let Range { start, end } = source.bytes_of(line..next);
        let end = source.text().floor_char_boundary(end.min(start + value.len() + SEARCH_BYTES));
        let after_key = source.text()[start..end].find([':', '=']).map_or(0, |at| at + 1);
        text.line = line;
        text.push_extract(&value, start + after_key..end);
        Property { line, key, value: text.take().unwrap_or_else(|| RichText::plain("", line)) }
    };
    entries.into_iter().map(property).collect()
}

/// Adds a value under `key`. The items of a list share a row.
fn add(entries: &mut Vec<Entry>, line: usize, key: &str, value: &str) {
    let (key, value) = (printable(key), printable(value.trim()));
    match entries.last_mut().filter(|last| last.key == key) {
        Some(last) => last.value.extend([", ", &value]),
        None => entries.push(Entry { line: line as u32, key: key.into(), value: value.into() }),
    }
}

fn yaml(text: &str) -> Option<Vec<Entry>> {
    enum Level {
        List,
        /// The key whose value is being read, and its line.
        Map(Option<(String, usize)>),
    }
    let mut entries = Vec::new();
    let mut levels = Vec::new();
    for event in Parser::new_from_str(text) {
        let (event, span) = event.ok()?;
        let value = match event {
            Event::MappingStart(..) | Event::SequenceStart(..) => {
                let is_map = matches!(event, Event::MappingStart(..));
                if levels.len() >= limits::BLOCK_DEPTH || !is_map && levels.is_empty() {
                    return None;
                }
                levels.push(if is_map { Level::Map(None) } else { Level::List });
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => levels.pop().and(None),
            Event::Scalar(value, style, ..) => {
                Some(if value == "~" && style == saphyr_parser::ScalarStyle::Plain { "".into() } else { value })
            }
            // Aliases are not followed: a few of them can stand for gigabytes.
            Event::Alias(_) => Some("*".into()),
            _ => continue,
        };
        if let Some(value) = value {
            if let Level::Map(key @ None) = levels.last_mut()? {
                *key = Some((value.chars().take(100).collect(), span.start.line()));
                continue;
            }
            let keys =
                || levels.iter().filter_map(|level| if let Level::Map(key) = level { key.as_ref() } else { None });
            let path: Vec<&str> = keys().map(|key| key.0.as_str()).collect();
            add(&mut entries, keys().next_back()?.1, &path.join("."), &value);
        }
        if let Some(Level::Map(key)) = levels.last_mut() {
            *key = None;
        }
    }
    Some(entries).filter(|entries| !entries.is_empty())
}

/// Templates and unquoted colons make invalid YAML that is plainly meant as front matter.
fn loose_yaml(text: &str) -> Option<Vec<Entry>> {
    let mut entries = Vec::new();
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        match line.split_once(':').filter(|(key, _)| !key.is_empty() && !key.contains([' ', '\t'])) {
            Some((key, value)) => add(&mut entries, number, key, value),
            None if line.starts_with([' ', '\t', '-']) => {
                entries.last_mut()?.value.extend([" ", &printable(line.trim())]);
            }
            None => return None,
        }
    }
    Some(entries).filter(|entries| !entries.is_empty())
}

fn toml(text: &str) -> Option<Vec<Entry>> {
    fn walk(value: &toml::Spanned<DeValue>, key: &str, source: &Source, entries: &mut Vec<Entry>) {
        let line = source.line_of(value.span().start) as usize + 1;
        match value.get_ref() {
            DeValue::Table(table) => {
                for (name, value) in table {
                    let name: String = name.get_ref().chars().take(100).collect();
                    walk(value, format!("{key}.{name}").trim_start_matches('.'), source, entries);
                }
            }
            DeValue::Array(items) => items.iter().for_each(|item| walk(item, key, source, entries)),
            DeValue::String(text) => add(entries, line, key, text),
            _ => add(entries, line, key, source.text().get(value.span()).unwrap_or_default()),
        }
    }
    let table = DeTable::parse(text).ok()?;
    let root = toml::Spanned::new(table.span(), DeValue::Table(table.into_inner()));
    let mut entries = Vec::new();
    walk(&root, "", &Source::new(text.as_bytes()), &mut entries);
    Some(entries).filter(|entries| !entries.is_empty())
}
