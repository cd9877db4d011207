//! Members that a format has no field for are exported as labelled notes, such as
//! "Numerical term: temperature 2.83E+02 K".

use super::write::Entry;
use super::{DERIVED_MATERIALS, DERIVED_TERMS};

const LABELS: [(&str, &str); 9] = [
    ("other_ids", "Also known as"),
    ("origin", "Origin"),
    ("subjects", "Subject heading"),
    ("classification", "Classification code"),
    ("treatment", "Treatment code"),
    ("numerical", "Numerical term"),
    ("materials", "Material code"),
    (DERIVED_TERMS, "Derived by numdex"),
    (DERIVED_MATERIALS, "Material derived by numdex"),
];

/// Returns the notes for an entry, except for the members in `placed`, which the format has fields
/// for.
pub(super) fn of(entry: &Entry, placed: &[&str]) -> Vec<String> {
    let derived = entry.derived();
    let labels = LABELS.into_iter().filter(|(member, _)| !placed.contains(member));
    let notes = labels.flat_map(|(member, label)| {
        let values = derived
            .iter()
            .find(|(name, _)| *name == member)
            .map_or(entry.record.texts(member), |(_, values)| values);
        values.iter().map(move |value| format!("{label}: {value}"))
    });
    notes.collect()
}

/// Parses a note that numdex wrote into its member and value.
pub(super) fn read(note: &str) -> Option<(&'static str, &str)> {
    let (label, value) = note.trim_start().split_once(": ")?;
    LABELS.into_iter().find(|(_, known)| *known == label).map(|(member, _)| (member, value))
}
