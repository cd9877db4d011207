//! Statistics about the contents of a library.

use serde::Serialize;
use walkdir::WalkDir;

use crate::error::Result;
use crate::index::Selection;
use crate::library::Library;
use crate::query::{Query, Test};

#[derive(Debug, Serialize)]
pub(crate) struct Stats {
    pub(crate) records: usize,
    pub(crate) records_with_terms: usize,
    /// The size of the whole library folder.
    pub(crate) bytes: u64,
    /// `built-in` or `supplied`.
    pub(crate) thesaurus: &'static str,
    /// The quantities that at least one record has, the commonest first.
    pub(crate) quantities: Vec<QuantityCount>,
    pub(crate) notes: Vec<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct QuantityCount {
    pub(crate) quantity: String,
    pub(crate) records: usize,
}

impl Library {
    /// How many records a search sees.
    pub(crate) fn size(&self) -> Result<usize> {
        self.snapshot()?.searcher.count(Selection::of(&Query::Everything))
    }

    pub(crate) fn stats(&self) -> Result<Stats> {
        let snapshot = self.snapshot()?;
        let count = |query: &Query| snapshot.searcher.count(Selection::of(query));
        let (mut quantities, mut clauses) = (Vec::new(), Vec::new());
        for quantity in snapshot.thesaurus().quantities() {
            let has = Query::Value(quantity.id, Test::Exists);
            quantities
                .push(QuantityCount { quantity: quantity.name.clone(), records: count(&has)? });
            clauses.push(has);
        }
        quantities.retain(|count| count.records > 0);
        quantities.sort_by_key(|count| std::cmp::Reverse(count.records));
        let files =
            WalkDir::new(&self.folder).into_iter().filter_map(|entry| entry.ok()?.metadata().ok());
        Ok(Stats {
            records: count(&Query::Everything)?,
            records_with_terms: count(&Query::Or(clauses))?,
            bytes: files.filter(|file| file.is_file()).map(|file| file.len()).sum(),
            thesaurus: if snapshot.state.thesaurus_supplied { "supplied" } else { "built-in" },
            quantities,
            notes: snapshot.lag.iter().cloned().collect(),
        })
    }
}
