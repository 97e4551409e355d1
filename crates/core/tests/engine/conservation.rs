//! Every word of a source is on the unfolded page, or is hidden for a named reason.

use std::collections::BTreeMap;
use std::path::Path;

use mdrender_core::document::Document;
use mdrender_core::parse::sign_names;
use proptest::prelude::*;

use crate::losses::{Loss, Reason, losses};
use crate::support::{files_below, parse, seeded, with_signs};

/// Each `W` becomes a word of its own. All of these must be shown, in every dialect.
#[rustfmt::skip]
const SALT: &[&str] = &[
    "W", "W", "W", "W,", "W.", "(W)", "\"W\"", "{:W} W", "W {:W, W}", "/W/{:W}/W", "W{W=\"W\"}", "W(W[5m]){W=\"W\"}", "W[W]{W=\"W\"}", "{W}",
    "{W: W}", "${W}", "$W", "$$ W", "$W/$W", "$5", "%%W", "%W", "W^W", "~/W", "@W", "#W", "W<W, W>", "<W>", "W == W", "W++", "++W",
    r"\[0, W+1\]", r"\[^W\]", r"W\(s\)", "W::W", ":W:", "W[[W]]", "[[ -f W ]]", "{{ W }}", "W | W", "&W", "W_W", "*W*", "`W`", "!!!", "{.5, .25}",
];

/// These are prose only where nothing gives evidence of a dialect.
#[rustfmt::skip]
const PLAIN_SALT: &[&str] = &[
    "^W", "W <Provider W=\"W\"> W </Provider> W", "W {/* W */} W", "W {% W W %} W", "W {{< W W >}} W", "W {#W} W", "W {.W} W", "W~W~", "100%%",
];
#[rustfmt::skip]
const PLAIN_STARTS: &[&str] = &["import \"W\"\n", "import W from 'W'\n", "export const W = W\n", "% ", "{W=\"W\"}\n", "::: W ", ":::W\n", "/// W\n"];
const STARTS: &[&str] = &["", "", "", "\n", "\n", "- ", "> ", "## ", "1. ", "\n!!! W ", "import ", "export "];

/// Each `H` becomes a word that is hidden for this reason.
#[rustfmt::skip]
const MARKUP: &[(&str, Reason)] = &[
    ("[W](H \"H\")", Reason::Address), ("![W](H.png)", Reason::Address), ("[[H|W]]", Reason::Address), ("W <!-- H --> W", Reason::Comment),
    ("W %%H H%% W", Reason::Comment), ("`W`{.H #H}", Reason::Marker), ("<b class=H>W</b>", Reason::Marker), ("{H}`W`", Reason::Marker),
];

/// Blocks that count in any document, and say these words to the reader.
#[rustfmt::skip]
const BLOCKS: &[&str] = &[
    "!!! note W \"W\"\n    W", "??? tip \"W\"\n    W", "=== \"W\"\n    W", ":::tip W\nW\n:::", ":::note{title=\"W\"}\nW\n:::", "::: W W\nW\n:::",
    "::: {.callout-tip title=\"W\" caption=\"W\"}\nW\n:::", "<Card title=\"W\" description=\"W\">\nW\n</Card>", "<Field path=\"W\" type=\"W\" W>\nW\n</Field>",
    "<Thing W=\"W\" />", "{{< figure src=\"a.png\" title=\"W\" caption=\"W\" alt=\"W\" >}}", "{{< alert title=\"W\" W=\"W\" >}}\nW\n{{< /alert >}}",
    "{{< details W W >}}\nW\n{{< /details >}}", "{% hint style=\"tip\" W=\"W\" %}\nW\n{% endhint %}", "{% raw %}\n{% W %}\n{% endraw %}",
    ":::{card} W\n:footer: W\nW\n:::", "/// tip | W\nW\n///", "*[W]: W", "<div markdown>\nW\n</div>", "<details><summary>W</summary>\n\nW\n\n</details>",
];

/// Lines of prose with salt and a little markup. The digits in `H0` give the index in `MARKUP`.
fn prose(is_plain: bool) -> impl Strategy<Value = String> {
    let choose = |all: &[&'static str], plain: &[&'static str]| {
        prop::sample::select([all, if is_plain { plain } else { &[] }].concat())
    };
    let markup = (0..MARKUP.len()).prop_map(|index| MARKUP[index].0.replace('H', &format!("H{index}")));
    let piece = prop_oneof![12 => choose(SALT, PLAIN_SALT).prop_map(str::to_owned), 1 => markup];
    let line = (choose(STARTS, PLAIN_STARTS), prop::collection::vec(piece, 1..7));
    prop::collection::vec(line.prop_map(|(start, pieces)| format!("{start}W {}\n", pieces.join(" "))), 1..6)
        .prop_map(|lines| lines.concat())
}

fn with_words(template: &str) -> String {
    let mut letters =
        (0_u8..).flat_map(|high| (0..26).map(move |low| [char::from(b'a' + high), char::from(b'a' + low)]));
    let mut word = |lead: &str| lead.chars().chain(letters.next().unwrap()).collect::<String>();
    let spell = |c| match c {
        'W' => word("shown"),
        'H' => word("hidden"),
        _ => String::from(c),
    };
    template.chars().map(spell).collect()
}

fn check(document: &Document) -> Result<(), TestCaseError> {
    for Loss { word, line, reason } in losses(document) {
        prop_assert!(
            !word.contains("shown") && reason != Reason::Lost,
            "{word} on line {line}: {reason:?}\n{}",
            document.source().text()
        );
        if let Some(index) = word.strip_prefix("hidden").and_then(|rest| rest[2..].parse::<usize>().ok()) {
            prop_assert_eq!(reason, MARKUP[index].1, "{}", word);
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn salted_prose_keeps_its_words(template in prose(true)) {
        check(&parse(&with_words(&template)))?;
    }

    #[test]
    fn salted_prose_keeps_its_words_between_the_blocks_of_every_dialect(
        parts in prop::collection::vec((prose(false), prop::sample::select(BLOCKS)), 1..4),
    ) {
        let template: String = parts.iter().map(|(prose, block)| format!("{prose}\n{block}\n\n")).collect();
        check(&Document::parse(with_words(&template), with_signs(sign_names())).unwrap())?;
    }
}

#[test]
fn no_sample_loses_a_word_without_a_reason() {
    for (name, document, _) in crate::notations::samples(44) {
        let lost: Vec<_> = losses(&document).into_iter().filter(|loss| loss.reason == Reason::Lost).collect();
        // These drop a size from a label, and a mark from a line of code.
        assert!(lost.is_empty() || matches!(&*name, "picture_size" | "code_mark"), "{name}: {lost:?}");
    }
}

#[test]
fn a_word_that_is_hidden_is_noticed() {
    let document = parse("a <!-- b --> [c](d) :tada:");
    let found: Vec<_> = losses(&document).iter().map(|loss| (loss.word, loss.reason)).collect();
    assert_eq!(found, [("b", Reason::Comment), ("d", Reason::Address), ("tada", Reason::Symbol)]);
}

/// With `--nocapture` it lists each word that is hidden as a marker, comment or symbol.
#[test]
#[ignore = "needs MD_RENDER_TEXTS, a folder that tests/tools/real_texts.py has filled"]
fn real_texts_keep_their_words() {
    let folder = std::env::var("MD_RENDER_TEXTS").expect("MD_RENDER_TEXTS names a folder");
    let (files, mut counts) = (files_below(Path::new(&folder)), BTreeMap::<Reason, usize>::new());
    assert!(!files.is_empty());
    for path in &files {
        let document = parse(&String::from_utf8_lossy(&std::fs::read(path).unwrap()));
        for Loss { word, line, reason } in losses(&document) {
            *counts.entry(reason).or_default() += 1;
            if reason != Reason::Address {
                println!("{reason:?}\t{word}\t{}:{}\t{}", path.display(), line + 1, document.source().line(line));
            }
        }
    }
    println!("{} texts: {counts:?}", files.len());
    assert_eq!(counts.get(&Reason::Lost), None, "{counts:?}");
}
