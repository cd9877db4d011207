//! Counts a library's records by source, as the first boxes of a PRISMA flow diagram ask.

use std::collections::BTreeMap;

use serde::Serialize;

use super::merged_record::{file_name, latest_exports};
use crate::error::Result;
use crate::library::Library;

#[derive(Debug, Serialize)]
pub(crate) struct SourceReport {
    /// The largest first.
    pub(crate) sources: Vec<SourceCount>,
    pub(crate) identified: u64,
    pub(crate) duplicates_removed: u64,
    pub(crate) left: u64,
}

#[derive(Debug, Serialize)]
pub(crate) struct SourceCount {
    pub(crate) source: String,
    pub(crate) records: u64,
}

impl Library {
    /// A record that was imported several times counts once. One that names no database counts
    /// under the name of its file.
    pub(crate) fn source_report(&self) -> Result<SourceReport> {
        let snapshot = self.snapshot()?;
        let catalogue = &snapshot.catalogue;
        let mut counts = BTreeMap::<String, u64>::new();
        let mut count = |origin: Option<String>, file: &str, records: u64| {
            let source = origin.or_else(|| file_name(file)).unwrap_or("unnamed".to_owned());
            *counts.entry(source).or_default() += records;
        };
        for (origin, file, records) in catalogue.unmerged_by_source()? {
            count(origin, &file, records.unsigned_abs());
        }
        for version in catalogue.merged_versions()? {
            for part in latest_exports(&Vec::from_iter(&catalogue.paper_at(version)?.parts)) {
                count(part.record.origin.into_iter().next(), &part.file, 1);
            }
        }
        let (identified, left) = (counts.values().sum::<u64>(), catalogue.count()?);
        let mut sources: Vec<_> =
            counts.into_iter().map(|(source, records)| SourceCount { source, records }).collect();
        sources.sort_by_key(|count| std::cmp::Reverse(count.records));
        Ok(SourceReport {
            sources,
            identified,
            duplicates_removed: identified.saturating_sub(left),
            left,
        })
    }
}
