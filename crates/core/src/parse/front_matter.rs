//! YAML and TOML front matter, flattened to keys and values.

use saphyr_parser::{Event, Parser};
use toml::de::{DeTable, DeValue};

use super::source::Source;
use super::tree::Property;
use crate::limits;
use crate::text::printable;

pub struct FrontMatter {
    pub properties: Vec<Property>,
    /// The first byte after the closing line.
    pub end: usize,
}

/// A block that is not a map of keys is not front matter: it is left to be read as Markdown.
pub fn parse(source: &Source) -> Option<FrontMatter> {
    let text = source.text();
    let mut lines = text.split_inclusive('\n');
    let opening = lines.next()?;
    let closers: &[&str] = match opening.trim_end() {
        "---" => &["---", "..."],
        "+++" => &["+++"],
        _ => return None,
    };
    let mut length = 0;
    let closing = lines.find(|line| {
        length += line.len();
        length > limits::FRONT_MATTER_BYTES || closers.contains(&line.trim_end())
    })?;
    let body = (length <= limits::FRONT_MATTER_BYTES).then(|| &text[opening.len()..][..length - closing.len()])?;
    let mut properties =
        if opening.starts_with('+') { toml(body)? } else { yaml(body).or_else(|| loose_yaml(body))? };
    for property in &mut properties {
        property.line = property.line.min(source.line_count() - 1);
    }
    Some(FrontMatter { properties, end: opening.len() + length })
}

/// Adds a value under `key`. The items of a list share a row.
fn add(properties: &mut Vec<Property>, line: usize, key: &str, value: &str) {
    let (key, value) = (printable(key), printable(value.trim()));
    match properties.last_mut().filter(|last| last.key == key) {
        Some(last) => last.value.extend([", ", &value]),
        None => properties.push(Property { line: line as u32, key: key.into(), value: value.into() }),
    }
}

fn yaml(text: &str) -> Option<Vec<Property>> {
    enum Level {
        List,
        /// The key whose value is being read, and its line.
        Map(Option<(String, usize)>),
    }
    let mut properties = Vec::new();
    let mut levels = Vec::new();
    for event in Parser::new_from_str(text) {
        let (event, span) = event.ok()?;
        let value = match event {
            Event::MappingStart(..) | Event::SequenceStart(..) => {
                let is_map = matches!(event, Event::MappingStart(..));
                (levels.len() < limits::BLOCK_DEPTH && (is_map || !levels.is_empty())).then_some(())?;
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
            add(&mut properties, keys().next_back()?.1, &path.join("."), &value);
        }
        if let Some(Level::Map(key)) = levels.last_mut() {
            *key = None;
        }
    }
    Some(properties).filter(|properties| !properties.is_empty())
}

/// Templates and unquoted colons make invalid YAML that is plainly meant as front matter.
fn loose_yaml(text: &str) -> Option<Vec<Property>> {
    let mut properties = Vec::new();
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
        match line.split_once(':').filter(|(key, _)| !key.is_empty() && !key.contains([' ', '\t'])) {
            Some((key, value)) => add(&mut properties, number, key, value),
            None if line.starts_with([' ', '\t', '-']) => {
                properties.last_mut()?.value.extend([" ", &printable(line.trim())]);
            }
            None => return None,
        }
    }
    Some(properties).filter(|properties| !properties.is_empty())
}

fn toml(text: &str) -> Option<Vec<Property>> {
    fn walk(value: &toml::Spanned<DeValue>, key: &str, source: &Source, properties: &mut Vec<Property>) {
        let line = source.line_of(value.span().start) as usize + 1;
        match value.get_ref() {
            DeValue::Table(table) => {
                for (name, value) in table {
                    let name: String = name.get_ref().chars().take(100).collect();
                    walk(value, format!("{key}.{name}").trim_start_matches('.'), source, properties);
                }
            }
            DeValue::Array(items) => items.iter().for_each(|item| walk(item, key, source, properties)),
            DeValue::String(text) => add(properties, line, key, text),
            _ => add(properties, line, key, source.text().get(value.span()).unwrap_or_default()),
        }
    }
    let table = DeTable::parse(text).ok()?;
    let root = toml::Spanned::new(table.span(), DeValue::Table(table.into_inner()));
    let mut properties = Vec::new();
    walk(&root, "", &Source::new(text.as_bytes()), &mut properties);
    Some(properties).filter(|properties| !properties.is_empty())
}
