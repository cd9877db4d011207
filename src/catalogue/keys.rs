//! The hashes by which a record's likely duplicates are found.

use rayon::prelude::*;
use rusqlite::Connection;
use sha2::{Digest, Sha256};

use super::{Catalogue, Change};
use crate::error::Result;
use crate::record::{Fingerprint, KEY_RULES, Record};

/// A key that more papers share, such as the DOI of a large book, says nothing about any of them.
const MAX_PAPERS: u32 = 32;
const BATCH_BYTES: usize = 4 << 20;

/// The key of a record that is stored under a derived id, although its database has one for it.
pub(crate) fn database_key(database_id: &str) -> i64 {
    let digest = Sha256::digest(format!("id {database_id}"));
    digest.first_chunk().copied().map_or(0, i64::from_be_bytes)
}

pub(crate) fn keys_of(record: &Record, print: &Fingerprint) -> Vec<i64> {
    let mut keys = print.keys();
    if record.has_derived_id() {
        keys.extend(record.database_id().as_deref().map(database_key));
    }
    keys
}

fn insert(db: &Connection, key: i64, version: Change) -> rusqlite::Result<()> {
    db.prepare_cached("INSERT OR IGNORE INTO match_keys VALUES (?, ?)")?
        .execute([key, version])
        .map(drop)
}

pub(super) fn are_stale(db: &Connection) -> rusqlite::Result<bool> {
    db.query_row("SELECT key_rules != ? FROM state", [KEY_RULES], |row| row.get(0))
}

/// A damaged record gets no keys, and is left for `verify` to report.
pub(super) fn rebuild(db: &Connection) -> rusqlite::Result<()> {
    db.pragma_update(None, "cache_size", super::WIDE_CACHE)?;
    db.execute("DELETE FROM match_keys", [])?;
    let mut parts = db.prepare(
        "SELECT change, coalesce(parts.record, versions.record)
        FROM versions LEFT JOIN parts ON parts.paper = versions.id WHERE +ended IS NULL",
    )?;
    let mut rows = parts.query([])?;
    loop {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while bytes < BATCH_BYTES
            && let Some(row) = rows.next()?
        {
            let json = row.get_ref(1)?.as_bytes()?.to_owned();
            bytes += json.len();
            batch.push((row.get::<_, Change>(0)?, json));
        }
        let keyed = batch.into_par_iter().filter_map(|(version, json)| {
            let record = serde_json::from_slice(&json).ok()?;
            Some((version, keys_of(&record, &Fingerprint::of(&record))))
        });
        for (version, keys) in keyed.collect::<Vec<_>>() {
            keys.into_iter().try_for_each(|key| insert(db, key, version))?;
        }
        if bytes < BATCH_BYTES {
            return db.execute("UPDATE state SET key_rules = ?", [KEY_RULES]).map(drop);
        }
    }
}

impl Catalogue {
    pub(crate) fn add_keys(&self, version: Change, keys: &[i64]) -> Result<()> {
        self.run(|db| keys.iter().try_for_each(|&key| insert(db, key, version)))
    }

    pub(crate) fn remove_keys(&self, version: Change, keys: &[i64]) -> Result<()> {
        let sql = "DELETE FROM match_keys WHERE key = ? AND version = ?";
        self.run(|db| {
            let mut statement = db.prepare_cached(sql)?;
            keys.iter().try_for_each(|&key| statement.execute([key, version]).map(drop))
        })
    }

    /// The versions of the papers that have this key. The list is empty if there are too many.
    pub(crate) fn with_key(&self, key: i64) -> Result<Vec<Change>> {
        // A key stays behind if its record reads back from JSON with other keys than it came with.
        let sql = "SELECT version FROM match_keys CROSS JOIN versions ON change = version
            WHERE key = ? AND +ended IS NULL LIMIT ?";
        let versions: Vec<Change> = self.run(|db| {
            let values = [key, i64::from(MAX_PAPERS) + 1];
            db.prepare_cached(sql)?.query_map(values, |row| row.get(0))?.collect()
        })?;
        Ok(if versions.len() > MAX_PAPERS as usize { Vec::new() } else { versions })
    }

    /// The keys that several papers share.
    pub(crate) fn shared_keys(&self) -> Result<Vec<i64>> {
        let sql = "SELECT key FROM match_keys GROUP BY key HAVING count(*) BETWEEN 2 AND ?";
        self.run(|db| db.prepare(sql)?.query_map([MAX_PAPERS], |row| row.get(0))?.collect())
    }
}
