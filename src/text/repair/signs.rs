//! Restores minus signs, product dots, and the labels of symbols.

use super::{Repair, Style, last_word, unit_words};
use crate::text::is_dash;

/// After one of these words, a dash before a number can only be its sign.
const BEFORE_A_SIGN: [&str; 19] = [
    "of", "at", "to", "from", "between", "and", "is", "was", "are", "were", "be", "as", "than",
    "about", "around", "below", "above", "only", "reaches",
];

/// Symbols, each with the labels that it takes as a subscript.
const LABELS: [(u8, &[&str]); 5] = [
    (b'T', &["c", "C", "g", "N"]),
    (b'E', &["g", "F"]),
    (b'V', &["oc", "OC", "RHE"]),
    (b'J', &["sc", "SC", "c"]),
    (b'M', &["w"]),
];

/// Closes up a minus sign at `dash` that stands apart from its number: "at - 90 dBm".
pub(super) fn spaced_minus(text: &str, dash: usize) -> Option<Repair> {
    let rest = text[dash..].strip_prefix(is_dash)?.strip_prefix(' ')?;
    if !rest.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let before = &text[..dash];
    let is_sign = match before.strip_suffix(' ') {
        // The dashes of "0.2 - to - 5 μm" are hyphens.
        Some(lead) if lead.ends_with("- to") => false,
        Some(lead) => {
            lead.ends_with(['=', '≈', '<', '>']) || BEFORE_A_SIGN.contains(&last_word(lead))
        }
        None => before.ends_with(['(', '=', '≈', '<', '>']),
    };
    is_sign.then(|| Repair::new(dash..text.len() - rest.len(), "−", Style::Spaced, true))
}

/// Joins the symbol at `start` to its label: "T c", "V oc".
pub(super) fn labelled_symbol(text: &str, start: usize) -> Option<Repair> {
    let [symbol, b' ', ..] = text.as_bytes()[start..] else { return None };
    let (_, labels) = LABELS.iter().find(|(known, _)| *known == symbol)?;
    let rest = &text[start + 2..];
    let label = labels.iter().find(|label| {
        // The c of "T c-axis" starts another word.
        let after = rest.strip_prefix(**label);
        after.is_some_and(|after| {
            !after.starts_with(|c: char| c.is_alphanumeric() || "-_".contains(c))
        })
    })?;
    // After a number the symbol is a unit, which only a reference electrode labels.
    let is_unit = text[..start].trim_end_matches(' ').ends_with(|c: char| c.is_ascii_digit());
    let span = start + 1..start + 2 + label.len();
    (!is_unit || *label == "RHE")
        .then(|| Repair::new(span, format!("_{label}"), Style::Spaced, true).closed_up(text))
}

/// Repairs the product dot of `kg(.)m(-3)`, whose bracket opens at `open`.
pub(super) fn bracketed_dot(text: &str, open: usize) -> Option<Repair> {
    let after = text[open..].strip_prefix("(.)")?;
    after
        .starts_with(char::is_alphanumeric)
        .then(|| Repair::new(open..open + 3, "·", Style::Bracketed, true))
}

/// Repairs each product dot that Web of Science spells out. An array of quantum dots has a center
/// dot too, so the repair is sure only beside a unit or a number.
pub(super) fn spelled_dots(text: &str) -> impl Iterator<Item = Repair> {
    const SPELLED: &str = " center dot ";
    static FINDER: std::sync::LazyLock<memchr::memmem::Finder> =
        std::sync::LazyLock::new(|| memchr::memmem::Finder::new(SPELLED));
    FINDER.find_iter(text.as_bytes()).map(|start| {
        let (before, after) = (&text[..start], &text[start + SPELLED.len()..]);
        let next = after.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        let is_sure = unit_words::is_unit(next)
            || unit_words::is_unit(last_word(before))
            || after.starts_with(|c: char| c.is_ascii_digit());
        Repair::new(start..start + SPELLED.len(), "·", Style::Bracketed, is_sure)
    })
}
