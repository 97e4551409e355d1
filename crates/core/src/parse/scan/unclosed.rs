//! The end tags that were looked for in vain, as for `List<Item>` or `{{< figure >}}`. Masks depend on all the text
//! after such a tag, but only an edit that writes its end can change them.

use rustc_hash::{FxHashMap, FxHashSet};

/// Reads the name of the end tag that a text starts with.
pub type NameIn = fn(&str) -> Option<&str>;

/// By the sign that such an end tag starts with.
#[derive(Debug, Default)]
pub struct Unclosed(FxHashMap<&'static str, (NameIn, FxHashSet<Box<str>>)>);

impl Unclosed {
    pub fn add(&mut self, sign: &'static str, name_in: NameIn, name: &str) {
        let names = &mut self.0.entry(sign).or_insert((name_in, FxHashSet::default())).1;
        if !names.contains(name) {
            names.insert(name.into());
        }
    }

    pub fn add_all(&mut self, others: Self) {
        for (sign, (name_in, names)) in others.0 {
            names.iter().for_each(|name| self.add(sign, name_in, name));
        }
    }

    /// An end tag is all on one line.
    pub fn has_end_in(&self, lines: &str) -> bool {
        self.0.iter().any(|(sign, (name_in, names))| {
            let mut signs = memchr::memmem::find_iter(lines.as_bytes(), sign);
            signs.any(|at| name_in(&lines[at..]).is_some_and(|name| names.contains(name)))
        })
    }
}
