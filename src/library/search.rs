//! A search: the request, its hits, and what each hit matched.

use super::Library;
use super::snapshot::Snapshot;
use super::snippet::{self, Marked};
use crate::error::Result;
use crate::index::{Order, Selection, SortKey};
use crate::quantities::{Analysis, Member, Term};
use crate::query::{self, Matcher, Parsed, QueryError};
use crate::record::Record;
use crate::thesaurus::Thesaurus;

/// A query in the native language, and how to run it.
#[derive(Clone, Debug)]
pub struct Search {
    pub(super) query: String,
    pub(super) sort: String,
    limit: usize,
    offset: usize,
    match_any: bool,
    stated_only: bool,
}

impl Search {
    /// Asks for the ten most relevant hits of `query`.
    pub fn new(query: impl Into<String>) -> Self {
        Self {
            query: query.into(),
            sort: "relevance".to_owned(),
            limit: 10,
            offset: 0,
            match_any: false,
            stated_only: false,
        }
    }

    /// The most hits to give. With 0 they are only counted.
    #[must_use]
    pub fn limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// How many hits to pass over first.
    #[must_use]
    pub fn offset(self, offset: usize) -> Self {
        Self { offset, ..self }
    }

    /// `relevance`, `year` (newest first) or a quantity (smallest first).
    /// Add `:asc` or `:desc` to set the direction.
    #[must_use]
    pub fn sort(self, sort: impl Into<String>) -> Self {
        Self { sort: sort.into(), ..self }
    }

    /// Whether clauses with no operator between them are alternatives, and not all required.
    #[must_use]
    pub fn match_any(self, match_any: bool) -> Self {
        Self { match_any, ..self }
    }

    /// Whether to leave out implied terms, such as that of "room temperature".
    #[must_use]
    pub fn stated_only(self, stated_only: bool) -> Self {
        Self { stated_only, ..self }
    }
}

/// What [`Library::search`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SearchResults {
    /// How the query was read, as a native query that gives the same hits.
    pub query: String,
    /// How many records match.
    pub total: usize,
    /// What the searcher should know, such as which clause left no hits.
    pub notes: Vec<String>,
    /// The hits that were asked for.
    pub hits: Vec<Hit>,
}

/// A record that matches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hit {
    /// The record, as it was added.
    pub record: Record,
    /// BM25 for the words, and 1 for each numerical clause.
    pub score: f32,
    /// The terms that satisfied the query.
    pub matched: Vec<Term>,
    pub(crate) title: Marked,
    pub(crate) snippet: Marked,
}

/// A request that has been read, with the snapshot that answers it.
pub(super) struct Plan<'a> {
    pub(super) snapshot: Snapshot<'a>,
    pub(super) parsed: Parsed,
    pub(super) order: Order,
    pub(super) stated_only: bool,
}

impl Plan<'_> {
    pub(super) fn selection(&self) -> Selection<'_> {
        Selection { query: &self.parsed.query, stated_only: self.stated_only }
    }

    /// The results, with `total` hits still to be filled in.
    pub(super) fn results(&self, total: usize) -> Result<SearchResults> {
        let mut notes = self.parsed.notes.clone();
        notes.extend(self.snapshot.lag.clone());
        if total == 0 {
            notes.push(self.why_empty()?);
        }
        let query = self.parsed.query.native(self.snapshot.thesaurus());
        Ok(SearchResults { query, total, notes, hits: Vec::new() })
    }

    fn hit(&self, record: Record, score: f32) -> Hit {
        let thesaurus = self.snapshot.thesaurus();
        let analysis = Analysis::new(&record, thesaurus);
        let matcher = Matcher::new(&self.parsed.query, &analysis, self.stated_only);
        let marked = |member| snippet::marked(&analysis, member, matcher.as_ref());
        let matched = analysis.terms(thesaurus, |reading| {
            matcher.as_ref().is_some_and(|matcher| matcher.matches(reading))
        });
        let (title, snippet) = (marked(Member::Title), marked(Member::Abstract).excerpt());
        Hit { record, score, matched, title, snippet }
    }
}

impl Library {
    /// Runs a search.
    ///
    /// # Errors
    ///
    /// [`Error::Query`](crate::Error::Query) if the query or the sort order cannot be read.
    pub fn search(&self, search: &Search) -> Result<SearchResults> {
        let plan = self.plan(search)?;
        let wanted = if search.limit == 0 { 0 } else { search.limit.saturating_add(search.offset) };
        let (total, ranked) = plan.snapshot.reader.search(plan.selection(), plan.order, wanted)?;
        let mut results = plan.results(total)?;
        for found in ranked.into_iter().skip(search.offset) {
            results
                .hits
                .push(plan.hit(plan.snapshot.catalogue.record(found.version)?, found.score));
        }
        Ok(results)
    }

    pub(super) fn plan(&self, search: &Search) -> Result<Plan<'_>> {
        let snapshot = self.snapshot()?;
        Ok(Plan {
            parsed: query::parse(&search.query, search.match_any, snapshot.thesaurus())?,
            order: order(&search.sort, snapshot.thesaurus())?,
            stated_only: search.stated_only,
            snapshot,
        })
    }
}

fn order(sort: &str, thesaurus: &Thesaurus) -> Result<Order, QueryError> {
    let (name, direction) = sort.split_once(':').unwrap_or((sort, ""));
    let key = match (name.to_lowercase().as_str(), thesaurus.named(name)) {
        ("relevance", _) => SortKey::Relevance,
        ("year", _) => SortKey::Year,
        (_, &[quantity]) => SortKey::Quantity(quantity),
        (_, named) => {
            let nearest = match named.first() {
                Some(&first) => Some(thesaurus[first].name.clone()),
                None => thesaurus.nearest_name(name, &["relevance", "year"]),
            };
            let mend = crate::suggest::did_you_mean(nearest.map(|name| name.replace(' ', "_")));
            return Err(QueryError::new(
                sort,
                0..name.len(),
                format!("hits are sorted by relevance, year or one quantity{mend}"),
            ));
        }
    };
    let descending = match direction {
        "" => !matches!(key, SortKey::Quantity(_)),
        "asc" => false,
        "desc" => true,
        _ => {
            return Err(QueryError::new(
                sort,
                name.len() + 1..sort.len(),
                "the direction of a sort is `asc` or `desc`",
            ));
        }
    };
    Ok(Order { key, descending })
}
