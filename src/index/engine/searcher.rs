//! Searches one commit of the index.

use std::time::Instant;

use tantivy::{IndexReader, ReloadPolicy};

use super::bm25;
use super::collector::{FirstHits, Order, Ranked, SortKey};
use super::guard::guarded;
use super::scan::{Scan, Searched, Stop};
use crate::catalogue::Change;
use crate::error::{Error, QueryError, QueryErrorKind, Result};
use crate::index::SearchIndex;
use crate::index::store::columns::ColumnNames;
use crate::index::store::segment::Segment;
use crate::query::Query;

/// The records that a search asks for.
#[derive(Clone, Copy)]
pub(crate) struct Selection<'a> {
    pub(crate) query: &'a Query,
    pub(crate) stated_only: bool,
    /// When to give up.
    pub(crate) deadline: Option<Instant>,
}

impl<'a> Selection<'a> {
    pub(crate) fn of(query: &'a Query) -> Self {
        Self { query, stated_only: false, deadline: None }
    }
}

pub(crate) struct Reader {
    pub(crate) index: SearchIndex,
    pub(super) segments: Vec<Segment>,
    /// The last change that this commit holds.
    pub(crate) change: Change,
}

impl SearchIndex {
    pub(crate) fn reader(self) -> Result<Reader> {
        let listed = || self.index.searchable_segment_ids().map_err(Error::index(&self.folder));
        loop {
            let (change, ids) = (self.change()?, listed()?);
            let segments = guarded(|| self.segments());
            // A commit in between would leave us with the wrong number, and a merge without files.
            if self.change()? == change && (segments.is_ok() || listed()? == ids) {
                return Ok(Reader {
                    segments: segments.map_err(Error::index(&self.folder))?,
                    index: self,
                    change,
                });
            }
        }
    }

    fn segments(&self) -> tantivy::Result<Vec<Segment>> {
        let reader: IndexReader =
            self.index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into()?;
        reader
            .searcher()
            .segment_readers()
            .iter()
            .map(|segment| Segment::open(segment, &self.fields))
            .collect()
    }
}

impl Reader {
    pub(super) fn scans(&self, selection: Selection) -> Vec<Scan<'_>> {
        let Selection { stated_only, deadline, .. } = selection;
        let segments = self.segments.iter().enumerate();
        segments.map(|(number, segment)| Scan { segment, number, stated_only, deadline }).collect()
    }

    pub(super) fn run<T>(&self, work: impl FnOnce() -> Searched<T>) -> Result<T> {
        let refusal = |cause: &str, fault| QueryError::new("", 0..0, cause).of_kind(fault).into();
        guarded(work).map_err(|stop| match stop {
            Stop::Engine(error) => Error::index(&self.index.folder)(error),
            Stop::TooWide(cause) => refusal(&cause, QueryErrorKind::Width),
            Stop::Late => refusal(
                "the search took longer than this server allows; narrow it, or run it with `numdex search`",
                QueryErrorKind::Time,
            ),
        })
    }

    pub(crate) fn count(&self, selection: Selection) -> Result<usize> {
        let (plan, scans) = (self.index.compile(selection.query), self.scans(selection));
        self.run(|| scans.iter().map(|scan| plan.count(scan)).sum())
    }

    /// The number of hits, and the first `limit` of them.
    pub(crate) fn search(
        &self,
        selection: Selection,
        order: Order,
        limit: usize,
    ) -> Result<(usize, Vec<Ranked>)> {
        if limit == 0 {
            return Ok((self.count(selection)?, Vec::new()));
        }
        let terms = match order.key {
            SortKey::Relevance => None,
            SortKey::Year => Some((ColumnNames::of("year"), Vec::new())),
            SortKey::Quantity(id) => Some((
                ColumnNames::of(&self.index.thesaurus[id].query_name()),
                selection.query.tests_on(id),
            )),
        };
        let (plan, scans) = (self.index.compile(selection.query), self.scans(selection));
        let (mut total, mut first) = (0, FirstHits::new(order.descending, terms, limit));
        self.run(|| {
            for scan in &scans {
                let hits = plan.matches(scan, scan.segment.alive())?;
                if !hits.is_empty() {
                    let scores = bm25::scores(&plan, &scans, scan, &hits)?;
                    total += scores.len();
                    first.add(scan, &hits, scores)?;
                }
            }
            Ok((total, first.finish()))
        })
    }
}

impl Reader {
    /// Of all the records that a search can find, in ascending order.
    pub(crate) fn versions(&self) -> Result<Vec<Change>> {
        self.run(|| {
            let mut versions = Vec::new();
            for segment in &self.segments {
                let column = segment.versions()?;
                versions.extend(segment.alive().iter().flat_map(|doc| column.first(doc)));
            }
            versions.sort_unstable();
            Ok(versions)
        })
    }
}
