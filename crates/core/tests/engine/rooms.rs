//! Imports run one way: each room of the core uses only those before it.

use std::path::Path;

use crate::support::files_below;

#[rustfmt::skip]
const ROOMS: &[&str] = &[
    "limits", "fingerprint", "style", "text", "link", "forge", "math", "tree", "parse", "notations", "document", "highlight",
    "picture", "theme", "layout", "page", "excerpt", "restyle", "complete", "inline", "api", "terminal", "lib",
];

/// The rooms that a file names after `crate::`, alone or in braces.
fn rooms_used(code: &str) -> Vec<&str> {
    let name = |text: &'_ str| text.len() - text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_').len();
    let lists = code.split("crate::").skip(1).map(|rest| match rest.strip_prefix('{') {
        Some(list) => &list[..list.find('}').unwrap()],
        None => &rest[..name(rest)],
    });
    lists.flat_map(|list| list.split(',')).map(str::trim).collect()
}

#[test]
fn no_room_uses_a_later_one() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let rank = |room: &str| ROOMS.iter().position(|&known| known == room).unwrap_or_else(|| panic!("no room {room}"));
    let mut wrong = Vec::new();
    for path in files_below(&source) {
        let room = Path::new(path.strip_prefix(&source).unwrap().iter().next().unwrap()).file_stem().unwrap();
        let code = std::fs::read_to_string(&path).unwrap();
        let later = rooms_used(&code).into_iter().filter(|used| rank(used) > rank(room.to_str().unwrap()));
        wrong.extend(later.map(|used| format!("{} uses {used}", path.display())));
    }
    assert_eq!(wrong, [""; 0]);
}
