//! Diagrams that are made by chance, from a fixed seed. `DIAGRAM_CASES` sets how many.

use mdrender_diagram::{Piece, Text};

use crate::graph_reader::{self, Edge, Reading};
use crate::screen::{Screen, words};
use crate::sequence_reader::{self, Event};

const WORDS: [&str; 10] =
    ["go", "a", "request", "is", "validated", "日本語", "against", "the", "schema_registry", "🚀"];

struct Chance(u64);

impl Chance {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// It starts with `name`, so that no two are alike.
    fn label(&mut self, name: &str, most_words: usize) -> String {
        (0..self.below(most_words + 1)).fold(name.into(), |label, _| format!("{label} {}", self.one_of(&WORDS)))
    }
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("DIAGRAM_CASES").map_or(400, |count| count.parse().expect("DIAGRAM_CASES is a number"))
}

fn flowchart(chance: &mut Chance) -> (String, Reading) {
    let mut source = format!("flowchart {}\n", chance.one_of(&["TD", "TD", "LR", "LR", "BT", "RL"]));
    let mut expected = Reading::default();
    let has_groups = chance.below(2) == 0;
    let mut open: Vec<usize> = Vec::new();
    let mut ancestries: Vec<Vec<usize>> = Vec::new();
    for node in 0..2 + chance.below(14) {
        let label = chance.label(&format!("n{node}"), 5);
        expected.nodes.push((words(&label), open.last().map(|&group| expected.nodes[group].0.clone())));
        ancestries.push(open.clone());
        if has_groups && chance.below(4) == 0 {
            source += &format!("subgraph n{node}[\"{label}\"]\n");
            open.push(node);
            continue;
        }
        let (before, after) = chance.one_of(&[("[", "]"), ("(", ")"), ("{", "}")]);
        source += &format!("n{node}{before}\"{label}\"{after}\n");
        if chance.below(2) == 0 && open.pop().is_some() {
            source += "end\n";
        }
    }
    source += &"end\n".repeat(open.len());
    let count = expected.nodes.len();
    for edge in 0..chance.below(2 * count) {
        let hub = chance.below(3) == 0;
        let mut ends = [chance.below(if hub { 2 } else { count }), chance.below(count)];
        ends.rotate_left(chance.below(2));
        let [from, to] = ends;
        if ancestries[from].contains(&to) || ancestries[to].contains(&from) {
            continue;
        }
        let unusual = [
            ("---", ' ', '-', ' '),
            ("-.->", ' ', '.', '>'),
            ("-.-", ' ', '.', ' '),
            ("==>", ' ', '=', '>'),
            ("<-->", '>', '-', '>'),
            ("--o", ' ', '-', 'o'),
            ("--x", ' ', '-', 'x'),
        ];
        let (arrow, start, stroke, end) =
            if chance.below(3) == 0 { chance.one_of(&unusual) } else { ("-->", ' ', '-', '>') };
        let label = if chance.below(2) == 0 { chance.label(&format!("e{edge}"), 3) } else { String::new() };
        let written = if label.is_empty() { String::new() } else { format!("|\"{label}\"|") };
        source += &format!("n{from} {arrow}{written} n{to}\n");
        let ends = [(expected.nodes[from].0.clone(), start), (expected.nodes[to].0.clone(), end)];
        expected.edges.push(Edge::new(ends, words(&label), stroke));
    }
    (source, expected.sorted())
}

#[test]
fn a_flowchart_shows_its_edges_and_no_other() {
    let mut drawn = 0;
    for seed in seeds() {
        let mut chance = Chance(seed);
        let (source, expected) = flowchart(&mut chance);
        let screen = Screen::of(&source, chance.one_of(&[60, 80, 120, 200]));
        if screen.is_drawing {
            drawn += 1;
            assert_eq!(graph_reader::read(&screen), Ok(expected), "seed {seed}\n{source}\n{screen}");
        }
    }
    assert!(drawn * 10 >= seeds().end * 8, "only {drawn} are drawn");
}

fn sequence(chance: &mut Chance) -> (String, Vec<String>, Vec<Event>) {
    let names: Vec<_> = (0..1 + chance.below(8)).map(|index| chance.label(&format!("p{index}"), 3)).collect();
    let mut source = String::from("sequenceDiagram\n");
    names.iter().enumerate().for_each(|(index, name)| source += &format!("participant p{index} as {name}\n"));
    let names: Vec<_> = names.iter().map(|name| words(name)).collect();
    let mut events = Vec::new();
    let mut depth = 0;
    for step in 0..1 + chance.below(16) {
        let text = chance.label(&format!("s{step}"), 9);
        let from = chance.below(names.len());
        let to = chance.below(names.len());
        let (line, event) = match chance.below(10) {
            0 => {
                depth += 1;
                (format!("alt {text}"), Event::Block(words(&format!("alt {text}"))))
            }
            1 if depth > 0 => (format!("else {text}"), Event::Block(words(&format!("else {text}")))),
            2 if depth > 0 => {
                depth -= 1;
                ("end".into(), Event::End)
            }
            3 => (format!("Note over p{from},p{to}: {text}"), Event::Note(words(&text))),
            4 => (format!("Note {} of p{from}: {text}", chance.one_of(&["left", "right"])), Event::Note(words(&text))),
            _ => {
                let arrow = chance.one_of(&["->>", "-->>", "->>+", "-x", "--)"]);
                let event =
                    Event::Message(names[from].clone(), names[to].clone(), words(&text), arrow.starts_with("--"));
                (format!("p{from}{arrow}p{to}: {text}"), event)
            }
        };
        source += &format!("{line}\n");
        events.push(event);
    }
    events.extend((0..depth).map(|_| Event::End));
    (source + &"end\n".repeat(depth), names, events)
}

#[test]
fn a_sequence_shows_its_steps_in_order() {
    let mut drawn = 0;
    for seed in seeds() {
        let mut chance = Chance(seed);
        let (source, names, events) = sequence(&mut chance);
        let screen = Screen::of(&source, chance.one_of(&[60, 80, 120, 200]));
        if screen.is_drawing {
            drawn += 1;
            assert_eq!(sequence_reader::read(&screen), Ok((names, events)), "seed {seed}\n{source}\n{screen}");
        }
    }
    assert!(drawn * 10 >= seeds().end * 8, "only {drawn} are drawn");
}

#[test]
fn any_width_is_kept_to_and_loses_no_letter() {
    for seed in seeds().take(100) {
        let mut chance = Chance(seed);
        let (source, expected) = flowchart(&mut chance);
        let screen = Screen::of(&source, 10 + chance.below(30));
        let shown = words(&screen.to_string()).replace(' ', "");
        for (label, _) in expected.nodes.iter().filter(|_| !screen.is_drawing) {
            assert!(shown.contains(&label.replace(' ', "")), "seed {seed} lacks {label}\n{screen}");
        }
        Screen::of(&sequence(&mut chance).0, 10 + chance.below(30));
    }
}

/// Letters are words, and all else is a stroke.
fn forged(drawing: &str) -> Result<Reading, String> {
    let piece = |(col, glyph): (usize, char)| Piece { col, text: glyph.into(), is_stroke: !glyph.is_ascii() };
    let rows = drawing.lines().map(|line| line.chars().enumerate().map(piece).collect()).collect();
    graph_reader::read(&Screen::showing(Text { rows, is_drawing: true }))
}

#[test]
fn the_reader_finds_the_edges_that_joined_lines_suggest() {
    let drawing = "
┌─┐ ┌─┐
│A│ │B│
└┬┘ └┬┘
 ├───┤
 ▼   ▼
┌─┐ ┌─┐
│C│ │D│
└─┘ └─┘";
    assert_eq!(forged(drawing).map(|reading| reading.edges.len()), Ok(4));
    assert_eq!(forged(&drawing.replace("├───┤", "│   │")).map(|reading| reading.edges.len()), Ok(2));
    assert_eq!(forged(&drawing.replace("├───┤", "│no │")), Err("the label \"no\" is on no edge".into()));
    assert_eq!(forged(&drawing.replace("├───┤", "├─  │")), Err("the line breaks off at (3, 4)".into()));
}
