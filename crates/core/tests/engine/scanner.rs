//! The scan follows CommonMark's containers by itself. It must agree with pulldown-cmark on what is code.

use mdrender_core::notations;
use mdrender_core::parse::ParseOptions;
use mdrender_core::parse::scan::Masks;
use proptest::prelude::*;
use pulldown_cmark::{Event, Parser, Tag};

use crate::support::seeded;

/// A formula, which is claimed wherever it is not code.
const PROBE: &str = r"\(x_1\)";

#[rustfmt::skip]
const PREFIXES: &[&str] = &["", "", " ", "  ", "   ", "    ", "\t", "> ", ">", "- ", "* ", "-   ", "-\t", "1. ", "10) "];
const CONTENTS: &[&str] = &[PROBE, PROBE, PROBE, "", "", "word", "```", "~~~", "````", "# head", "---", "===", "-"];

fn lines() -> impl Strategy<Value = String> {
    let line = (prop::collection::vec(prop::sample::select(PREFIXES), 0..4), prop::sample::select(CONTENTS));
    prop::collection::vec(line.prop_map(|(prefixes, content)| prefixes.concat() + content + "\n"), 1..8)
        .prop_map(|lines| lines.concat())
        // pulldown-cmark goes on with a quote after a tab, where CommonMark starts code.
        .prop_map(|text| if text.replace(' ', "").contains("\t>") { text.replace('\t', "    ") } else { text })
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn text_is_claimed_just_where_the_parser_sees_no_code(text in lines()) {
        let code: Vec<_> = Parser::new(&text)
            .into_offset_iter()
            .filter(|(event, _)| matches!(event, Event::Start(Tag::CodeBlock(_))))
            .map(|(_, bytes)| bytes)
            .collect();
        let probes = text.match_indices(PROBE).map(|(at, _)| at);
        let outside_code: Vec<_> = probes.filter(|at| !code.iter().any(|bytes| bytes.contains(at))).collect();
        let (masks, _) = Masks::find(&text, 0, &notations::enabled(&ParseOptions::default()));
        let claimed: Vec<_> = masks.within(0..text.len()).map(|mask| mask.bytes.start).collect();
        // A code span over several lines is beyond the scan. The parser then gives the source under the mask back.
        prop_assume!(!Parser::new(&text).any(|event| matches!(event, Event::Code(_))));
        prop_assert_eq!(claimed, outside_code, "{:?}", text);
    }
}
