//! A librarian's correction of what was extracted from a record. It overrides the extraction and
//! leaves the record's text unchanged.

use serde::{Deserialize, Serialize};

use super::Record;

/// The JSON member of a record that holds its corrections.
const MEMBER: &str = "corrections";

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Subject {
    #[default]
    Term,
    Material,
    Property,
}

/// Removes or adds a term or a material. If both `remove` and `add` are set, it replaces one with
/// the other.
///
/// With `term`, it sets the property or the material of that term to `add`, or clears it if there
/// is no `add`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Correction {
    pub(crate) of: Subject,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) term: Option<String>,
    /// Which of several terms with the value of `term` is meant, counted from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) occurrence: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) remove: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) add: Option<String>,
    /// The property of an added term.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) property: Option<String>,
}

/// Leaves out the `1` with which a stored number says that it has no unit.
fn readable(term: &str) -> &str {
    term.strip_suffix(" 1")
        .filter(|rest| rest.ends_with(|c: char| c.is_ascii_digit()))
        .unwrap_or(term)
}

impl std::fmt::Display for Correction {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if let Some(term) = self.term.as_deref().map(readable) {
            let link = if self.of == Subject::Material { "material" } else { "property" };
            let which = self.occurrence.map(|n| format!(" (occurrence {n})")).unwrap_or_default();
            return match &self.add {
                Some(new) => write!(f, "the {link} of {term}{which} is {new}"),
                None => write!(f, "{term}{which} has no {link}"),
            };
        }
        match [&self.remove, &self.add].map(|text| text.as_deref().map(readable)) {
            [Some(old), Some(new)] => write!(f, "{old} becomes {new}"),
            [Some(old), None] => write!(f, "{old} is removed"),
            [None, new] => write!(f, "{} is added", new.unwrap_or("nothing")),
        }?;
        self.property.iter().try_for_each(|name| write!(f, ", with the property {name}"))
    }
}

impl Record {
    pub(crate) fn corrections(&self) -> Vec<Correction> {
        let given = self.others.get(MEMBER).map(Vec::deserialize);
        given.and_then(Result::ok).unwrap_or_default()
    }

    /// Returns the text that the correction at index `place` adds.
    pub(crate) fn added_by_correction(&self, place: usize) -> Option<&str> {
        self.others.get(MEMBER)?[place]["add"].as_str().map(readable)
    }

    pub(crate) fn set_corrections(&mut self, corrections: &[Correction]) {
        match corrections {
            [] => self.others.shift_remove(MEMBER),
            _ => self.others.insert(MEMBER.to_owned(), serde_json::json!(corrections)),
        };
    }
}
