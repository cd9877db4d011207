//! A search: the request, its hits, and what each hit matched.

use std::time::{Duration, Instant};

use super::Library;
use super::snapshot::Snapshot;
use super::snippet::{self, Marked};
use crate::catalogue::Change;
use crate::error::{QueryError, Result};
use crate::index::{Order, Selection, SortKey};
use crate::pipeline::{Analysis, Member, Term, UnitChoice};
use crate::query::{Context, Dialect, Line, Matcher, Parsed, Query, Session};
use crate::record::Record;
use crate::thesaurus::Thesaurus;

/// A query, and how to run it.
#[derive(Clone, Debug)]
pub struct Search {
    pub(super) line: Line,
    /// The lines before it, whose sets and settings it may use.
    pub(super) earlier: Vec<Line>,
    /// One of those, to be searched in place of the line.
    set: Option<u32>,
    /// Native clauses that the hits must match too, whatever the line's dialect.
    pub(super) filters: Vec<String>,
    /// Numbered native queries that the line may refer to.
    pub(super) sets: Vec<(u32, String)>,
    time_limit: Option<Duration>,
    is_described: bool,
    wants_only_ids: bool,
    pub(super) units: Vec<String>,
    /// Only an export honours it.
    pub(super) added_after: Change,
    pub(super) sort: String,
    limit: usize,
    offset: usize,
    pub(super) match_any: bool,
    pub(super) stated_only: bool,
}

impl Search {
    /// Asks for the ten most relevant hits of `query`, in the dialect that its syntax shows.
    pub fn new(query: impl Into<String>) -> Self {
        Self {
            line: Line { text: query.into(), ..Line::default() },
            earlier: Vec::new(),
            set: None,
            filters: Vec::new(),
            sets: Vec::new(),
            time_limit: None,
            is_described: false,
            wants_only_ids: false,
            added_after: 0,
            units: Vec::new(),
            sort: "relevance".to_owned(),
            limit: 10,
            offset: 0,
            match_any: false,
            stated_only: false,
        }
    }

    /// The query's language, whatever its syntax shows.
    #[must_use]
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.line.dialect = Some(dialect);
        self
    }

    /// The unit of numbers that are typed without one: `temperature=degC`, or `nm` for every
    /// quantity that it measures. It may be given for several quantities.
    #[must_use]
    pub fn unit(mut self, choice: impl Into<String>) -> Self {
        self.units.push(choice.into());
        self
    }

    pub(crate) fn units(self, choices: &[String]) -> Self {
        choices.iter().fold(self, Self::unit)
    }

    pub(crate) fn after(self, earlier: &[Line]) -> Self {
        Self { earlier: earlier.to_vec(), ..self }
    }

    pub(crate) fn filter(mut self, clause: impl Into<String>) -> Self {
        self.filters.push(clause.into());
        self
    }

    pub(crate) fn with_set(mut self, number: u32, query: &str) -> Self {
        self.sets.push((number, query.to_owned()));
        self
    }

    pub(crate) fn described(self, is_described: bool) -> Self {
        Self { is_described, ..self }
    }

    /// Spares the reading of each hit's record.
    pub(crate) fn only_ids(self, wants_only_ids: bool) -> Self {
        Self { wants_only_ids, ..self }
    }

    pub(crate) fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    pub(super) fn added_after(self, added_after: Change) -> Self {
        Self { added_after, ..self }
    }

    /// Asks for the hits of one of the earlier lines.
    pub(crate) fn of_set(self, number: u32) -> Self {
        Self { set: Some(number), ..self }
    }

    /// A session that has read the earlier lines.
    pub(crate) fn session<'a>(&self, thesaurus: &'a Thesaurus) -> Result<Session<'a>, QueryError> {
        let mut context = Context::new(thesaurus);
        context.match_any = self.match_any;
        for written in &self.units {
            let choice = UnitChoice::parse(written, thesaurus);
            context
                .units
                .push(choice.map_err(|cause| QueryError::new(written, 0..written.len(), cause))?);
        }
        let mut session = Session::new(context);
        self.sets.iter().try_for_each(|(number, query)| session.define(*number, query))?;
        self.earlier.iter().try_for_each(|line| session.read(line).map(drop))?;
        Ok(session)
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
    /// The language that the query was read in.
    pub dialect: Dialect,
    /// How many records match.
    pub total: usize,
    /// What the searcher should know, such as which clause left no hits.
    pub notes: Vec<String>,
    /// The hits that were asked for.
    pub hits: Vec<Hit>,
    /// If asked for: the query before its filters in plain words, and then each filter.
    pub(crate) in_words: Vec<String>,
    /// If only these were asked for, in place of `hits`.
    pub(crate) ids: Vec<String>,
}

/// A record that matches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hit {
    /// The record, as it was added.
    pub record: Record,
    /// BM25 for the words, and 1 for each clause on a value or a material.
    pub score: f32,
    /// The terms that satisfied the query.
    pub matched: Vec<Term>,
    /// The codes of its materials: its own, then those read from its text.
    pub materials: Vec<String>,
    pub(crate) title: Marked,
    pub(crate) snippet: Marked,
}

/// A request that has been read, with the snapshot that answers it.
pub(super) struct Plan<'a> {
    pub(super) snapshot: Snapshot<'a>,
    pub(super) parsed: Parsed,
    pub(super) units: Vec<UnitChoice>,
    pub(super) order: Order,
    deadline: Option<Instant>,
    /// The query before its filters, and then each of them.
    parts: Vec<Query>,
    pub(super) stated_only: bool,
}

impl Plan<'_> {
    pub(super) fn selection(&self) -> Selection<'_> {
        Selection {
            query: &self.parsed.query,
            stated_only: self.stated_only,
            deadline: self.deadline,
        }
    }

    /// The results, with `total` hits still to be filled in.
    pub(super) fn results(&self, total: usize, explains_none: bool) -> Result<SearchResults> {
        let mut notes = self.parsed.notes.clone();
        notes.extend(self.snapshot.lag.clone());
        if total == 0 && explains_none {
            notes.push(self.why_empty()?);
        }
        let query = self.parsed.query.native(self.snapshot.thesaurus());
        Ok(SearchResults {
            query,
            dialect: self.parsed.dialect,
            total,
            notes,
            hits: Vec::new(),
            in_words: Vec::new(),
            ids: Vec::new(),
        })
    }

    fn hit(&self, record: Record, score: f32) -> Hit {
        let thesaurus = self.snapshot.thesaurus();
        let analysis = Analysis::new(&record, thesaurus);
        let matcher = Matcher::new(&self.parsed.query, &analysis, self.stated_only);
        let marked = |member| snippet::marked(&analysis, member, matcher.as_ref());
        let mut matched = analysis.terms(thesaurus, |reading| {
            matcher.as_ref().is_some_and(|matcher| matcher.matches(reading))
        });
        matched
            .iter_mut()
            .for_each(|term| term.shown = UnitChoice::shown(&self.units, term, thesaurus));
        let (title, snippet) = (marked(Member::Title), marked(Member::Abstract).excerpt());
        let materials = analysis.materials().codes().map(ToString::to_string).collect();
        Hit { record, score, matched, materials, title, snippet }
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
        let mut results = plan.results(total, true)?;
        if search.is_described {
            let parts = if plan.parts.is_empty() {
                std::slice::from_ref(&plan.parsed.query)
            } else {
                &plan.parts
            };
            results.in_words.extend(
                parts.iter().map(|part| part.in_words(plan.snapshot.thesaurus(), &plan.units)),
            );
        }
        let catalogue = &plan.snapshot.catalogue;
        for found in ranked.into_iter().skip(search.offset) {
            match search.wants_only_ids {
                true => results.ids.push(catalogue.id(found.version)?),
                false => results.hits.push(plan.hit(catalogue.record(found.version)?, found.score)),
            }
        }
        Ok(results)
    }

    pub(super) fn plan(&self, search: &Search) -> Result<Plan<'_>> {
        let snapshot = self.snapshot()?;
        let mut session = search.session(snapshot.thesaurus())?;
        let mut parsed = match search.set {
            Some(number) => session.searched(number)?,
            None => session.search(&search.line)?,
        };
        let parts = session.narrow(&mut parsed, &search.filters)?;
        Ok(Plan {
            parsed,
            parts,
            deadline: search.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            units: session.context.units,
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
