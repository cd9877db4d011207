//! The id that a database has for a record.

use super::Record;

impl Record {
    /// Returns the database's own id for this record, such as `pmid:1`, if it has one.
    pub(crate) fn database_id(&self) -> Option<String> {
        self.id.clone().filter(|_| !self.has_derived_id())
    }
}
