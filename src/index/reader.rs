//! Searches one commit of the index.

use tantivy::{IndexReader, ReloadPolicy, Searcher, TantivyError};

use super::SearchIndex;
use super::collect::{FirstHits, Order, Ranked, SortKey, SortTerms};
use super::columns::ColumnNames;
use super::shape::TOO_WIDE;
use crate::catalogue::Change;
use crate::error::{Error, Result};
use crate::query::{Fault, Query, QueryError};

/// The records that a search asks for.
#[derive(Clone, Copy)]
pub(crate) struct Selection<'a> {
    pub(crate) query: &'a Query,
    pub(crate) stated_only: bool,
}

pub(crate) struct Reader {
    pub(crate) index: SearchIndex,
    searcher: Searcher,
    /// The last change that this commit holds.
    pub(crate) change: Change,
}

impl SearchIndex {
    pub(crate) fn reader(self) -> Result<Reader> {
        loop {
            let change = self.change()?;
            let builder = self.index.reader_builder().reload_policy(ReloadPolicy::Manual);
            let reader: IndexReader = builder.try_into().map_err(Error::index(&self.folder))?;
            // A commit in between would leave us with the wrong number.
            if self.change()? == change {
                return Ok(Reader { searcher: reader.searcher(), index: self, change });
            }
        }
    }
}

impl Reader {
    pub(crate) fn count(&self, selection: Selection) -> Result<usize> {
        let compiled = self.index.compile(selection.query, selection.stated_only);
        compiled.count(&self.searcher).map_err(|error| self.failure(error))
    }

    fn failure(&self, error: TantivyError) -> Error {
        match error {
            TantivyError::InvalidArgument(cause) if cause.starts_with(TOO_WIDE) => {
                QueryError::new("", 0..0, cause).of_kind(Fault::Limit).into()
            }
            other => Error::index(&self.index.folder)(other),
        }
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
        let Selection { query, stated_only } = selection;
        let terms = match order.key {
            SortKey::Quantity(id) => Some(SortTerms {
                columns: ColumnNames::of(&self.index.thesaurus[id]),
                tests: query
                    .tests()
                    .into_iter()
                    .filter(|(own, _)| *own == id)
                    .map(|(_, test)| test)
                    .collect(),
                stated_only,
            }),
            _ => None,
        };
        let compiled = self.index.compile(query, stated_only);
        let found = self.searcher.search(&compiled, &FirstHits { order, terms, limit });
        found.map_err(|error| self.failure(error))
    }
}
