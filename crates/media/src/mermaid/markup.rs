//! Reads and mends the SVG that merman writes. Parsing it in full would take as long as drawing it.

use std::ops::Range;

const EDGES: &str = "edgePaths\"";
const NODES: &str = "<g class=\"nodes\"";

/// In pixels.
pub fn width(svg: &str) -> Option<f64> {
    let (_, rest) = svg.split_once("viewBox=\"")?;
    rest.split([' ', '"']).nth(2)?.parse().ok()
}

/// All that is shown as text, without white space.
pub fn letters(svg: &str) -> String {
    let texts = svg.split("<text").skip(1).filter_map(|rest| rest.split_once("</text>"));
    let between_tags = texts.flat_map(|(inside, _)| inside.split('<')).filter_map(|part| part.split_once('>'));
    between_tags.flat_map(|(_, words)| words.split_whitespace()).collect()
}

/// The bytes of the group that starts at `start`.
fn group_at(svg: &str, start: usize) -> Option<Range<usize>> {
    let mut depth = 0;
    for (offset, _) in svg[start..].match_indices('<') {
        let tag = svg[start + offset..].split_inclusive('>').next()?;
        if tag == "</g>" {
            depth -= 1;
        } else if (tag == "<g>" || tag.starts_with("<g ")) && !tag.ends_with("/>") {
            depth += 1;
        }
        if depth == 0 {
            return Some(start..start + offset + tag.len());
        }
    }
    None
}

/// Mermaid's layout sometimes leads an edge behind a box, out of which it then seems to come. In front, it is seen to pass.
pub fn with_edges_in_front(mut svg: String) -> String {
    let mut from = 0;
    while let Some(edges) = svg[from..].find(EDGES).and_then(|found| svg[..from + found].rfind('<')) {
        let Some(nodes) = svg[edges..].find(NODES).and_then(|found| group_at(&svg, edges + found)) else { break };
        // The nodes may hold the edges and nodes of a subgraph.
        let moved = with_edges_in_front(svg[nodes.clone()].to_owned());
        svg.replace_range(nodes.clone(), "");
        svg.insert_str(edges, &moved);
        from = nodes.start + moved.len();
    }
    svg
}
