//! `Search`: what a caller asks for.

use std::time::Duration;

use crate::error::QueryError;
use crate::query::{Context, Dialect, Line, Session, key_clause};
use crate::thesaurus::Thesaurus;

/// A query, and how to run it.
#[derive(Clone, Debug)]
pub struct Search {
    pub(in crate::library) line: Line,
    /// The earlier lines of the strategy, whose sets and settings `line` may use.
    pub(super) earlier: Vec<Line>,
    /// The number of an earlier set to search instead of `line`.
    pub(super) set: Option<u32>,
    /// Native clauses that the hits must match too, whatever the line's dialect.
    pub(super) filters: Vec<String>,
    /// Numbered native queries that the line may refer to.
    pub(super) sets: Vec<(u32, String)>,
    pub(super) time_limit: Option<Duration>,
    /// Whether the line is the id of a record, and the hits are those like it.
    pub(super) is_similar: bool,
    pub(super) is_lenient: bool,
    pub(super) is_described: bool,
    pub(super) wants_only_ids: bool,
    pub(super) units: Vec<String>,
    pub(super) sort: String,
    pub(super) limit: usize,
    pub(super) offset: usize,
    pub(super) match_any: bool,
    pub(super) stated_only: bool,
}

impl Search {
    /// Asks for the ten most relevant hits of `query`. Its dialect is detected from its syntax.
    pub fn new(query: impl Into<String>) -> Self {
        Self {
            line: Line { text: query.into(), ..Line::default() },
            earlier: Vec::new(),
            set: None,
            filters: Vec::new(),
            sets: Vec::new(),
            time_limit: None,
            is_similar: false,
            is_lenient: false,
            is_described: false,
            wants_only_ids: false,
            units: Vec::new(),
            sort: "relevance".to_owned(),
            limit: 10,
            offset: 0,
            match_any: false,
            stated_only: false,
        }
    }

    /// Sets the query's language instead of detecting it.
    #[must_use]
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.line.dialect = Some(dialect);
        self
    }

    /// The unit of numbers that are typed without one: `temperature=degC`, `band_gap=meV`, or `nm`
    /// for every quantity that it measures. It may be given for several quantities and properties.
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

    /// Keeps only the records with these ids, if any are given.
    pub(crate) fn among_ids(self, ids: &[String]) -> Self {
        let clauses: Vec<_> = ids.iter().map(|id| key_clause("id", id)).collect();
        if ids.is_empty() { self } else { self.filter(clauses.join(" OR ")) }
    }

    pub(crate) fn with_set(mut self, number: u32, query: &str) -> Self {
        self.sets.push((number, query.to_owned()));
        self
    }

    /// Asks for the records that are like the one with this id.
    pub(crate) fn similar_to(id: &str) -> Self {
        Self { is_similar: true, ..Self::new(id) }
    }

    /// Whether what a vendor's line asks for and numdex lacks is given its nearest meaning, and not
    /// refused.
    pub(crate) fn lenient(self, is_lenient: bool) -> Self {
        Self { is_lenient, ..self }
    }

    pub(crate) fn described(self, is_described: bool) -> Self {
        Self { is_described, ..self }
    }

    /// Returns only the ids of the hits, which saves reading each record.
    pub(crate) fn only_ids(self, wants_only_ids: bool) -> Self {
        Self { wants_only_ids, ..self }
    }

    pub(crate) fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Asks for the hits of one of the earlier lines.
    pub(crate) fn of_set(self, number: u32) -> Self {
        Self { set: Some(number), ..self }
    }

    /// Returns a session that has already read the earlier lines.
    pub(in crate::library) fn session<'a>(
        &self,
        context: Context<'a>,
    ) -> Result<Session<'a>, QueryError> {
        let mut context = with_units(context, &self.units)?;
        (context.match_any, context.is_lenient) = (self.match_any, self.is_lenient);
        let mut session = Session::new(context);
        self.sets.iter().try_for_each(|(number, query)| session.define(*number, query))?;
        self.earlier.iter().try_for_each(|line| session.read(line).map(drop))?;
        Ok(session)
    }

    /// The maximum number of hits to return. With 0 they are only counted.
    #[must_use]
    pub fn limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// The number of hits to skip.
    #[must_use]
    pub fn offset(self, offset: usize) -> Self {
        Self { offset, ..self }
    }

    /// `relevance`, `year` (newest first) or a quantity or a property (smallest first).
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

/// Returns a context in which numbers that are typed without a unit have the chosen `units`.
pub(in crate::library) fn context_with_units<'a>(
    units: &[String],
    thesaurus: &'a Thesaurus,
) -> Result<Context<'a>, QueryError> {
    with_units(Context::new(thesaurus), units)
}

fn with_units<'a>(mut context: Context<'a>, units: &[String]) -> Result<Context<'a>, QueryError> {
    for written in units {
        let chosen = context.choose_unit(written);
        chosen.map_err(|cause| QueryError::new(written, 0..written.len(), cause))?;
    }
    Ok(context)
}
