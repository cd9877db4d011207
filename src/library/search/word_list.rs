//! The words of the index around a given one, for browsing.

use std::ops::Bound;
use std::time::{Duration, Instant};

use crate::error::Result;
use crate::index::{Searcher, Selection};
use crate::library::Library;
use crate::query::bib1::{self, Attribute, Diagnostic};
use crate::query::{self, Scope};
use crate::record::FieldSet;
use crate::text::{self, words};

/// Each word with the number of records that have it.
type Words = Vec<(String, usize)>;

pub(crate) struct WordList {
    pub(crate) words: Words,
    /// The position of the requested word in `words`, counted from 1. If the index lacks that word,
    /// it is the position of the next one.
    pub(crate) position: usize,
}

impl Library {
    /// The fields that a CQL scan clause names, and the word to start at.
    pub(crate) fn cql_scan_start(&self, clause: &str) -> Result<(FieldSet, String)> {
        Ok(query::scan_clause(clause, &*self.thesaurus()?)?)
    }

    /// The fields that the attributes of a Z39.50 scan name, or the Bib-1 diagnostic for them.
    pub(crate) fn bib1_scan_fields(
        &self,
        attributes: &[Attribute],
    ) -> Result<Result<FieldSet, Diagnostic>> {
        Ok(bib1::scanned_fields(attributes, &*self.thesaurus()?))
    }

    /// Lists at most `count` words, with `start` at `position`. The position ranges from 0, just
    /// before the list, to `count + 1`, just after it.
    pub(crate) fn word_list(
        &self,
        fields: FieldSet,
        start: &str,
        [position, count]: [usize; 2],
        time_limit: Duration,
    ) -> Result<WordList> {
        let (snapshot, deadline) = (self.snapshot()?, Instant::now().checked_add(time_limit));
        let start = match fields.iter().find(|field| field.is_key()) {
            Some(field) => field.key(start),
            None => words::patterns(&text::readable(start)).into_iter().next().unwrap_or_default(),
        };
        let start = start.trim_end_matches('*');
        let walk = |from, is_backward, count| {
            walk(&*snapshot.searcher, fields, from, is_backward, count, deadline)
        };
        let mut words = walk(Bound::Excluded(start), true, position.saturating_sub(1))?;
        words.reverse();
        let from = if position == 0 { Bound::Excluded(start) } else { Bound::Included(start) };
        let position = position.min(words.len() + 1);
        words.extend(walk(from, false, count.saturating_sub(words.len()))?);
        Ok(WordList { words, position })
    }
}

fn walk(
    searcher: &dyn Searcher,
    fields: FieldSet,
    from: Bound<&str>,
    is_backward: bool,
    count: usize,
    deadline: Option<Instant>,
) -> Result<Words> {
    let (mut found, mut from) = (Vec::new(), from.map(str::to_owned));
    while found.len() < count {
        let words = searcher.words_from(
            fields,
            from.as_ref().map(String::as_str),
            is_backward,
            count - found.len(),
        )?;
        let Some(last) = words.last() else { break };
        from = Bound::Excluded(last.clone());
        for word in words {
            let query = Scope::of(fields).entry(&word);
            let hits = searcher.count(Selection { deadline, ..Selection::of(&query) })?;
            found.extend((hits > 0).then_some((word, hits)));
        }
    }
    Ok(found)
}
