//! The ids of records entered in a library: `local:0027` in that library, and `local:LIBRARY:0027`
//! in any other.

use super::Record;

const PREFIX: &str = "local:";
pub(super) const ORIGIN: &str = "local";

pub(crate) fn local_id(number: i64) -> String {
    format!("{PREFIX}{number:04}")
}

pub(crate) fn is_local_id(id: &str) -> bool {
    id.strip_prefix(PREFIX)
        .is_some_and(|number| !number.is_empty() && number.bytes().all(|b| b.is_ascii_digit()))
}

/// Expands a typed id: `27` and `local:27` both become `local:0027`. It is the fallback for when no
/// record has exactly the typed id.
pub(crate) fn typed_local_id(typed: &str) -> Option<String> {
    typed
        .strip_prefix(PREFIX)
        .unwrap_or(typed)
        .parse::<u32>()
        .ok()
        .map(|number| local_id(number.into()))
}

impl Record {
    pub(crate) fn is_local(&self) -> bool {
        is_local_id(self.id())
    }

    pub(crate) fn into_local(self, id: String) -> Self {
        Self { id: Some(id), other_ids: Vec::new(), origin: vec![ORIGIN.to_owned()], ..self }
    }

    /// Returns a copy for export to another library. The id and origin of a local record then name
    /// `library`, where it was entered.
    pub(crate) fn abroad(&self, library: &str) -> Self {
        let mut record = self.clone();
        if let Some(number) = self.id().strip_prefix(PREFIX).filter(|_| self.is_local()) {
            record.id = Some(format!("{PREFIX}{library}:{number}"));
            record.origin = vec![format!("library:{library}")];
        }
        record
    }

    /// Returns the record's local id in `library`, if it was entered there.
    pub(crate) fn id_at_home(&self, library: &str) -> Option<String> {
        let number = self.id().strip_prefix(PREFIX)?.strip_prefix(library)?.strip_prefix(':')?;
        Some(format!("{PREFIX}{number}"))
    }
}
