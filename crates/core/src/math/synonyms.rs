//! Rewrites the commands that the TeX parser lacks in terms of those that it has.

use std::borrow::Cow;

/// They get a space on each side.
#[rustfmt::skip]
const RELATIONS: &[(&str, &str)] = &[
    ("succeq", "⪰"), ("preceq", "⪯"), ("succcurlyeq", "≽"), ("preccurlyeq", "≼"), ("lessapprox", "⪅"), ("gtrapprox", "⪆"),
    ("triangleq", "≜"), ("leadsto", "⇝"), ("backslash", "∖"), ("smallsetminus", "∖"), ("bigtriangleup", "△"),
    ("bigtriangledown", "▽"), ("lt", "<"), ("gt", ">"),
];

#[rustfmt::skip]
const OTHERS: &[(&str, &str)] = &[
    ("mathop", "\\operatorname"), ("intercal", "⊤"), ("qed", "∎"), ("textsc", "\\text"), ("ce", "\\text"),
    ("argmax", "\\operatorname*{argmax}"), ("argmin", "\\operatorname*{argmin}"), ("sgn", "\\operatorname{sgn}"),
    ("arccot", "\\operatorname{arccot}"), ("cr", "\\\\"), ("newline", "\\\\"), ("hdashline", "\\hline"), ("toprule", "\\hline"),
    ("midrule", "\\hline"), ("bottomrule", "\\hline"),
    // These change only the spacing or the font.
    ("mathbin", ""), ("mathrel", ""), ("mathord", ""), ("mathstrut", ""), ("smash", ""), ("rm", ""), ("bf", ""), ("it", ""),
    ("cal", ""), ("sf", ""), ("tt", ""), ("small", ""), ("large", ""), ("Large", ""),
];

/// The text in the braces that `tex` starts with, if it has none inside, and the rest.
fn simple_argument(tex: &str) -> Option<(&str, &str)> {
    tex.trim_start_matches(['*', ' '])
        .strip_prefix('{')?
        .split_once('}')
        .filter(|(argument, _)| !argument.contains('{'))
}

/// `\frac12` is a half, where the parser would take twelve for the numerator. Returns that much of the arguments in
/// braces, and the rest.
fn single_digits(tex: &str) -> Option<(String, &str)> {
    let tex = tex.trim_start_matches(' ');
    match tex.as_bytes() {
        [b'0'..=b'9', b'0'..=b'9', ..] => Some((format!("{{{}}}{{{}}}", &tex[..1], &tex[1..2]), &tex[2..])),
        _ => None,
    }
}

/// What stands for the command `name`, and the TeX that is left of `rest`.
fn rewrite<'a>(name: &str, rest: &'a str) -> Option<(String, &'a str)> {
    let find = |table: &[(&str, &'static str)]| table.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
    match name {
        "tag" => simple_argument(rest).map(|(tag, rest)| (format!("\\qquad\\text{{({tag})}}"), rest)),
        "frac" | "dfrac" | "tfrac" | "cfrac" | "binom" | "dbinom" | "tbinom" => {
            single_digits(rest).map(|(arguments, rest)| (format!("\\{name}{arguments}"), rest))
        }
        "phantom" | "hphantom" | "vphantom" | "hspace" => simple_argument(rest).map(|(_, rest)| ("\\,".into(), rest)),
        "begin" | "end" => {
            let (_, rest) = simple_argument(rest).filter(|(environment, _)| environment.starts_with("multline"))?;
            Some((format!("\\{name}{{gather}}"), rest))
        }
        // `\mathop{\mathrm{argmax}}`
        "mathop"
            if let Some((_, inner)) = rest.strip_prefix("{\\").and_then(|font| font.split_once('{'))
                && let Some((word, rest)) = inner.split_once("}}").filter(|(word, _)| !word.contains(['{', '}'])) =>
        {
            Some((format!("\\operatorname*{{{word}}}"), rest))
        }
        _ => find(RELATIONS).or_else(|| find(OTHERS)).map(|tex| (tex.into(), rest)),
    }
}

pub fn is_relation(text: &str) -> bool {
    RELATIONS.iter().any(|entry| entry.1 == text)
}

pub fn resolve(tex: &str) -> Cow<'_, str> {
    let (mut resolved, mut done, mut at) = (String::new(), 0, 0);
    while let Some(start) = tex[at..].find('\\').map(|offset| at + offset) {
        let after = &tex[start + 1..];
        let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (name, rest) = after.split_at(after.ceil_char_boundary(letters.max(1)));
        at = tex.len() - rest.len();
        if let Some((synonym, rest)) = rewrite(name, rest) {
            // The letters that follow must not join the command before.
            resolved.extend([&tex[done..start], &synonym, if synonym.is_empty() { " " } else { "" }]);
            at = tex.len() - rest.len();
            done = at;
        }
    }
    if done == 0 { tex.into() } else { (resolved + &tex[done..]).into() }
}
