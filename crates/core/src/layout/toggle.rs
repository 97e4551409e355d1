//! What a reader can open and close.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Switch {
    /// The body of a callout or `<details>`.
    Fold,
    /// What follows a heading.
    Section,
    /// The part of a block that was cut off with `…`.
    Cut,
}

/// Something that opens and closes, and the source line it starts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Toggle {
    pub switch: Switch,
    pub line: u32,
    pub open: bool,
}
