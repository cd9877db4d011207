//! Members that a format has no field for are exported as labelled notes, such as
//! "Numerical term: temperature 2.83E+02 K".

use super::write::Entry;
use super::{DERIVED_MATERIALS, DERIVED_TERMS};
use crate::record::{CORPORATE_NAMES, Contributor, DERIVED_LINK, ET_AL, Record, organisation};

const LABELS: [(&str, &str); 12] = [
    ("other_ids", "Also known as"),
    ("origin", "Origin"),
    ("subjects", "Subject heading"),
    ("classification", "Classification code"),
    ("treatment", "Treatment code"),
    ("numerical", "Numerical term"),
    ("materials", "Material code"),
    (CORPORATE_NAMES, "Corporate name"),
    (ET_AL, "List ends in et al."),
    (DERIVED_LINK, "Link derived by numdex"),
    (DERIVED_TERMS, "Derived by numdex"),
    (DERIVED_MATERIALS, "Material derived by numdex"),
];

/// Returns the notes for an entry, except for the members in `placed`, which the format has fields
/// for.
pub(super) fn of(entry: &Entry, placed: &[&str]) -> Vec<String> {
    let derived = entry.derived();
    let labels = LABELS.into_iter().filter(|(member, _)| !placed.contains(member));
    let notes = labels.flat_map(|(member, label)| {
        let values = match derived.iter().find(|(name, _)| *name == member) {
            Some((_, values)) => values.clone(),
            None => values(entry.record, member),
        };
        values.into_iter().map(move |value| format!("{label}: {}", value.replace("&amp;", "&")))
    });
    notes.collect()
}

fn values(record: &Record, member: &str) -> Vec<String> {
    let roles = ["authors", "editors"].into_iter();
    match member {
        // Only a name that an import would take for a person's needs a note.
        CORPORATE_NAMES => roles
            .flat_map(|role| record.contributors(role))
            .filter(|it| {
                !it.is_unclear() || record.listed(CORPORATE_NAMES).any(|name| name == it.inverted())
            })
            .filter_map(|contributor| match contributor {
                Contributor::Literal(name) => Some(name),
                Contributor::Person { .. } => None,
            })
            .filter(|name| name.contains([' ', ',']) && organisation(name).is_none())
            .collect(),
        ET_AL => roles.filter(|role| record.has_et_al(role)).map(str::to_owned).collect(),
        DERIVED_LINK => Vec::from_iter(record.derived_link()),
        _ => record.texts(member).to_vec(),
    }
}

/// Parses a note that numdex wrote into its member and value.
pub(super) fn read(note: &str) -> Option<(&'static str, &str)> {
    let (label, value) = note.trim_start().split_once(": ")?;
    LABELS.into_iter().find(|(_, known)| *known == label).map(|(member, _)| (member, value))
}
