//! Each `mermaid` fence of `looks.md` is followed by what it must look like in 80 columns.

use crate::screen::Screen;

#[test]
fn each_sample_looks_as_shown() {
    let fences: Vec<_> = include_str!("looks.md").split("```").skip(1).step_by(2).collect();
    assert!(fences.len() > 2);
    for pair in fences.chunks(2) {
        let source = pair[0].strip_prefix("mermaid\n").expect("a source comes first");
        let expected = pair[1].strip_prefix("text\n").expect("its look follows");
        let shown = Screen::of(source, 80).to_string();
        assert!(shown == expected, "{source}\nlooks so:\n{shown}");
    }
}

#[test]
fn a_graph_that_is_too_large_to_follow_is_a_list() {
    let edges: String = (0..400).map(|node| format!("n{node} --> n{}\n", node + 1)).collect();
    let expected: String = (0..400).map(|node| format!("• n{node} ──► n{}\n", node + 1)).collect();
    assert_eq!(Screen::of(&format!("graph TD\n{edges}"), 80).to_string(), expected);
}

#[test]
fn no_control_character_gets_through() {
    let screen = Screen::of("sequenceDiagram\nA->>B: a#27;[31m\u{7}b\u{202e}c", 80).to_string();
    assert!(screen.contains("a\u{fffd}[31m\u{fffd}bc"), "{screen}");
}

#[test]
fn a_huge_label_is_listed_and_not_painted() {
    let screen = Screen::of(&format!("graph TD\nA[\"{}{}\"]", "x".repeat(20_000), "<br>a".repeat(4000)), 80);
    assert!(!screen.is_drawing);
    assert_eq!(screen.to_string().matches(['x', 'a']).count(), 24_000);
}
