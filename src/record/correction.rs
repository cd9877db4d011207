//! A librarian's correction of what was extracted from a record. It overrides the extraction and
//! leaves the record's text unchanged.

use serde::{Deserialize, Serialize};

use super::Record;

/// The JSON member of a record that holds its corrections.
const MEMBER: &str = "corrections";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Subject {
    Term,
    Material,
}

/// Removes or adds a term or a material. If both `remove` and `add` are set, it replaces one with
/// the other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Correction {
    pub(crate) of: Subject,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) remove: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) add: Option<String>,
}

impl std::fmt::Display for Correction {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (&self.remove, &self.add) {
            (Some(old), Some(new)) => write!(f, "{old} becomes {new}"),
            (Some(old), None) => write!(f, "{old} is removed"),
            (None, new) => write!(f, "{} is added", new.as_deref().unwrap_or("nothing")),
        }
    }
}

impl Record {
    pub(crate) fn corrections(&self) -> Vec<Correction> {
        let given = self.others.get(MEMBER).map(Vec::deserialize);
        given.and_then(Result::ok).unwrap_or_default()
    }

    /// Returns the text that the correction at index `place` adds.
    pub(crate) fn added_by_correction(&self, place: usize) -> Option<&str> {
        self.others.get(MEMBER)?[place]["add"].as_str()
    }

    pub(crate) fn set_corrections(&mut self, corrections: &[Correction]) {
        match corrections {
            [] => self.others.shift_remove(MEMBER),
            _ => self.others.insert(MEMBER.to_owned(), serde_json::json!(corrections)),
        };
    }
}
