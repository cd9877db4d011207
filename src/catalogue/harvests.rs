//! The sources that a library harvests, and how far each has come.

use rusqlite::params;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use super::Catalogue;
use crate::error::Result;

/// A source and its place. The catalogue stores both as JSON, and does not look into them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HarvestRow<Source, Place> {
    pub(crate) number: i64,
    pub(crate) source: Source,
    pub(crate) place: Place,
    /// The latest of its imports that is not undone.
    pub(crate) import: i64,
}

impl Catalogue {
    pub(crate) fn harvests<S: DeserializeOwned, P: DeserializeOwned>(
        &self,
    ) -> Result<Vec<HarvestRow<S, P>>> {
        type Row = (i64, String, String, i64);
        // With `max`, SQLite takes the other columns from the row that has the maximum.
        let sql = "SELECT sources.number, sources.source, place, max(import)
            FROM harvest_sources AS sources
            JOIN harvest_places AS places ON places.source = sources.number
            JOIN imports ON imports.number = import AND imports.state != 'undone'
            GROUP BY sources.number ORDER BY sources.number";
        let rows: Vec<Row> =
            self.run(|db| db.prepare(sql)?.query_map([], |row| row.try_into())?.collect())?;
        let parsed = |(number, source, place, import): Row| {
            Ok(HarvestRow {
                number,
                source: self.parsed(&source)?,
                place: self.parsed(&place)?,
                import,
            })
        };
        rows.into_iter().map(parsed).collect()
    }

    /// Records the place that a source has reached with this import.
    pub(crate) fn set_harvest_place(
        &self,
        source: &impl Serialize,
        import: i64,
        place: &impl Serialize,
    ) -> Result<()> {
        let (source, place) = (json!(source).to_string(), json!(place).to_string());
        let sql = "INSERT OR REPLACE INTO harvest_places
            SELECT ?, number, ? FROM harvest_sources WHERE source = ?";
        self.run(|db| {
            db.execute("INSERT OR IGNORE INTO harvest_sources (source) VALUES (?)", [&source])?;
            db.execute(sql, params![import, place, source]).map(drop)
        })
    }

    /// The source keeps its number, so that a script which names it never fetches another.
    pub(crate) fn forget_harvest(&self, number: i64) -> Result<()> {
        self.run(|db| db.execute("DELETE FROM harvest_places WHERE source = ?", [number]).map(drop))
    }
}
