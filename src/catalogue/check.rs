//! Finds damage in the catalogue.

use super::{Catalogue, Change};
use crate::error::Result;
use crate::record::Record;

/// The check stops after this many faults.
const MAX_FAULTS: usize = 5;

pub(super) fn checksum(json: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(json);
    crc.sum()
}

impl Catalogue {
    /// Describes any damage: first what SQLite's integrity check finds, then records that fail
    /// their checksum or do not parse.
    pub(crate) fn faults(&self) -> Result<Vec<String>> {
        self.run(|db| {
            let mut check = db.prepare(&format!("PRAGMA integrity_check({MAX_FAULTS})"))?;
            let mut faults: Vec<String> =
                check.query_map([], |row| row.get(0))?.collect::<Result<_, _>>()?;
            faults.retain(|fault| fault != "ok");
            let mut all = db.prepare(
                "SELECT id, record, checksum FROM versions UNION ALL SELECT id, record, NULL FROM parts
                UNION ALL SELECT id, record, NULL FROM history",
            )?;
            let mut rows = all.query([])?;
            while faults.len() < MAX_FAULTS
                && let Some(row) = rows.next()?
            {
                let (id, sum): (String, Option<u32>) = (row.get(0)?, row.get(2)?);
                let json = row.get_ref(1)?.as_bytes()?;
                let is_whole = match sum {
                    Some(sum) => sum == checksum(json),
                    None => serde_json::from_slice::<Record>(json).is_ok_and(|record| record.id() == id),
                };
                faults.extend((!is_whole).then(|| format!("the record {id} is not as it was stored")));
            }
            Ok(faults)
        })
    }

    /// Returns the version of every current record, in ascending order.
    pub(crate) fn current_versions(&self) -> Result<Vec<Change>> {
        let sql = "SELECT change FROM versions WHERE ended IS NULL ORDER BY change";
        self.run(|db| db.prepare(sql)?.query_map([], |row| row.get(0))?.collect())
    }
}
