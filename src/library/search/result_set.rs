//! The hits of a search, held still while a client pages through them.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::error::{Error, Result};
use crate::formats::Entry;
use crate::index::{Order, Searcher, Selection, SortKey};
use crate::library::Library;
use crate::pipeline::Analysis;
use crate::query::{Context, Query};

/// It keeps the commit that it was found in, so that an import moves no hit to another page.
pub(crate) struct ResultSet {
    searcher: Arc<dyn Searcher>,
    generation: i64,
    pub(crate) query: Query,
    pub(crate) total: usize,
    /// How the query was read, and then each liberty taken.
    pub(crate) notes: Vec<String>,
}

/// What a query is read against.
pub(crate) struct Ground<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) notes: Vec<String>,
    generation: i64,
}

impl Ground<'_> {
    /// False after a reindex, which may have changed the quantities that the set's query names.
    pub(crate) fn can_use(&self, set: &ResultSet) -> bool {
        set.generation == self.generation
    }
}

impl Library {
    pub(crate) fn result_set<E: From<Error>>(
        &self,
        time_limit: Duration,
        read: impl FnOnce(&mut Ground) -> Result<Query, E>,
    ) -> Result<ResultSet, E> {
        let snapshot = self.snapshot()?;
        let (generation, thesaurus) = (snapshot.state.generation, snapshot.thesaurus());
        let mut ground = Ground { context: Context::new(thesaurus), notes: Vec::new(), generation };
        let query = read(&mut ground)?;
        let total = snapshot.searcher.count(within(time_limit, &query))?;
        let reading = format!("Read as: {}", query.native(thesaurus));
        let notes = [reading].into_iter().chain(ground.notes).chain(snapshot.lag.clone()).collect();
        Ok(ResultSet { searcher: Arc::clone(&snapshot.searcher), generation, query, total, notes })
    }

    /// Visits the hits at `places`, counted from 0 in order of relevance. A record that has been
    /// changed or deleted since the search is `None`.
    pub(crate) fn each_hit(
        &self,
        set: &ResultSet,
        places: Range<usize>,
        time_limit: Duration,
        mut visit: impl FnMut(Option<&Entry>) -> ControlFlow<()>,
    ) -> Result<()> {
        if places.is_empty() {
            return Ok(());
        }
        let order = Order { key: SortKey::Relevance, descending: true };
        let top = set.searcher.top_hits(within(time_limit, &set.query), order, places.end)?;
        let (snapshot, thesaurus) = (self.snapshot()?, set.searcher.thesaurus());
        for found in top.hits.into_iter().skip(places.start) {
            let record = snapshot.catalogue.kept_record(found.version)?;
            let analysis = record.as_ref().map(|record| Analysis::new(record, thesaurus));
            let entry = analysis.as_ref().map(|analysis| Entry::new(analysis, thesaurus, None));
            if visit(entry.as_ref()).is_break() {
                break;
            }
        }
        Ok(())
    }
}

fn within(time_limit: Duration, query: &Query) -> Selection<'_> {
    Selection { deadline: Instant::now().checked_add(time_limit), ..Selection::of(query) }
}
