//! Runs the lines of a strategy, and counts each one's hits in one state of the index.

use crate::error::{Error, QueryError, Result};
use crate::index::Selection;
use crate::library::{Library, Search};
use crate::query::{Dialect, Line, Query, Step, Test};

/// A search of a strategy.
#[derive(Debug, serde::Serialize)]
pub(crate) struct Counted {
    /// The number of its set.
    pub(crate) line: u32,
    /// As it was typed, without its number.
    pub(crate) search: String,
    /// As a native query, with sets by their numbers.
    pub(crate) query: String,
    pub(crate) dialect: Dialect,
    pub(crate) total: usize,
    pub(crate) notes: Vec<String>,
}

#[derive(Debug)]
pub(crate) enum Answer {
    Counted(Counted),
    /// Quantities, each with the number of records that have it.
    Expanded(Vec<(String, usize)>),
    /// What follows STN's DISPLAY.
    Display(String),
    Told(String),
}

impl Library {
    /// The answers to each of `lines`, up to the first that cannot be read. `search` gives the
    /// options and the lines before them.
    pub(crate) fn answer(
        &self,
        search: &Search,
        lines: &[Line],
    ) -> Result<Vec<Result<Vec<Answer>, QueryError>>> {
        let snapshot = self.snapshot()?;
        let thesaurus = snapshot.thesaurus();
        let count = |query: &Query| {
            snapshot.searcher.count(Selection {
                query,
                stated_only: search.stated_only,
                deadline: None,
            })
        };
        let answer = |step| {
            Ok(match step {
                Step::Search(parsed) => Answer::Counted(Counted {
                    line: parsed.number,
                    search: parsed.written,
                    query: parsed.query.native_with_sets(thesaurus),
                    dialect: parsed.dialect,
                    total: count(&parsed.query)?,
                    notes: parsed.notes.into_iter().chain(snapshot.lag.clone()).collect(),
                }),
                Step::Expand(quantities) => {
                    let counted = quantities.into_iter().map(|id| {
                        Ok((thesaurus[id].name.clone(), count(&Query::Value(id, Test::Exists))?))
                    });
                    Answer::Expanded(counted.collect::<Result<_>>()?)
                }
                Step::Display(what) => Answer::Display(what),
                Step::Told(remark) => Answer::Told(remark),
            })
        };
        let mut session = search.session(thesaurus)?;
        let mut answers = Vec::new();
        for line in lines {
            let steps = session.read(line).map_err(Error::from);
            match steps.and_then(|steps| steps.into_iter().map(answer).collect()) {
                Err(Error::Query(error)) => {
                    answers.push(Err(error));
                    break;
                }
                other => answers.push(Ok(other?)),
            }
        }
        Ok(answers)
    }
}
