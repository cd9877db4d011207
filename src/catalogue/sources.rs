//! Reads what is needed to count a library's records by their source.

use super::{Catalogue, Change};
use crate::error::Result;

impl Catalogue {
    /// Counts the papers that have only one part, by their first origin and their file.
    pub(crate) fn unmerged_by_source(&self) -> Result<Vec<(Option<String>, String, i64)>> {
        let sql = "SELECT record ->> '$.origin[0]', file, count(*) FROM versions
            WHERE +ended IS NULL AND NOT EXISTS (SELECT 1 FROM parts WHERE parts.id = versions.id)
            GROUP BY 1, 2";
        self.run(|db| db.prepare(sql)?.query_map([], |row| row.try_into())?.collect())
    }

    /// The versions of the papers that have several parts.
    pub(crate) fn merged_versions(&self) -> Result<Vec<Change>> {
        let sql = "SELECT change FROM parts CROSS JOIN versions
            ON versions.id = parts.id AND ended IS NULL WHERE parts.id = paper ORDER BY parts.added";
        self.run(|db| db.prepare(sql)?.query_map([], |row| row.get(0))?.collect())
    }
}
