//! The bodies between lines of colons, which several notations have.

use crate::parse::scan::{Claim, Ending, Spot};

const FENCE: &str = ":::";
/// Giving up keeps a line of colons linear.
const MOST_COLONS: usize = 200;

/// A closing line has no name, so all of them have the empty one.
fn closing_name(text: &str) -> Option<&str> {
    let colons = text.bytes().take(MOST_COLONS).take_while(|&byte| byte == b':').count();
    text[colons..].trim_start_matches([' ', '\t']).starts_with('\n').then_some("")
}

/// The claim for a head of `length` bytes. With no closing line after it, it is prose that starts with colons.
pub fn opens<'a>(spot: &Spot<'a, '_>, length: usize) -> Option<Claim<'a>> {
    spot.end_tag(FENCE, "", closing_name).map(|_| Claim::Opens(length, Ending::Fence(FENCE)))
}
