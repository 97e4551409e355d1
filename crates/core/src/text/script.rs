//! Facts about scripts: which characters are CJK, and which have raised or lowered forms.

pub fn is_kana(c: char) -> bool {
    matches!(c, '\u{3041}'..='\u{3096}' | '\u{30a1}'..='\u{30fc}')
}

pub fn is_han_or_kana(c: char) -> bool {
    is_kana(c) || matches!(c, '\u{3400}'..='\u{4dbf}' | '\u{4e00}'..='\u{9fff}')
}

pub fn is_hangul(c: char) -> bool {
    matches!(c, '\u{1100}'..='\u{11ff}' | '\u{3130}'..='\u{318f}' | '\u{ac00}'..='\u{d7af}')
}

/// Chinese and Japanese, with their punctuation. Korean puts spaces between words, so it is not included.
pub fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{2e80}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{ff01}'..='\u{ff9f}' | '\u{20000}'..='\u{3ffff}')
        && !is_hangul(c)
}

/// The emoji, and the symbols among which they stand.
pub fn is_pictograph(c: char) -> bool {
    matches!(c, '\u{231a}'..='\u{23ff}' | '\u{2600}'..='\u{27bf}' | '\u{2b00}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}')
}

/// Whether a source line ending in `before` continues with `after` and no space.
pub fn joins_without_space(before: char, after: char) -> bool {
    is_unspaced(before) && is_unspaced(after)
}

/// Text above or below the line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Script {
    Raised,
    Lowered,
}

impl Script {
    /// In raised or lowered characters, if Unicode has them all.
    pub fn shifted(self, text: &str) -> Option<String> {
        match self {
            Self::Raised => superscript(text),
            Self::Lowered => subscript(text),
        }
    }

    /// What stands before and after a `text` that stays on the line.
    pub fn marks(self, text: &str) -> (&'static str, &'static str) {
        match (self, text.chars().nth(1).is_none()) {
            (Self::Raised, true) => ("^", ""),
            (Self::Raised, false) => ("^(", ")"),
            (Self::Lowered, true) => ("_", ""),
            (Self::Lowered, false) => ("_(", ")"),
        }
    }
}

pub fn superscript(text: &str) -> Option<String> {
    transliterate(
        text,
        "0123456789+-−=()abcdefghijklmnoprstuvwxyzABDEGHIJKLMNOPRTUVWβγδθφχ′∘*∗®™",
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵝᵞᵟᶿᵠᵡ′°**®™",
    )
}

pub fn subscript(text: &str) -> Option<String> {
    transliterate(text, "0123456789+-−=()aehijklmnoprstuvxβγρφχ", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵦᵧᵨᵩᵪ")
}

fn transliterate(text: &str, from: &str, to: &str) -> Option<String> {
    text.chars().map(|c| from.chars().zip(to.chars()).find(|pair| pair.0 == c).map(|pair| pair.1)).collect()
}
