//! Finds the records in which one and the same term passes a test.
//!
//! Two stock range queries would not do: a record with "4 K" and "900 K" has a low under 310
//! and a high over 290, but nothing between them.

use tantivy::query::{EnableScoring, Explanation, Query, Scorer, Weight};
use tantivy::{DocId, Score, SegmentReader};

use super::columns::ColumnNames;
use super::listed::{self, ListedScorer};
use crate::query::Test;

#[derive(Clone, Debug)]
pub(super) struct IntervalQuery {
    pub(super) columns: ColumnNames,
    pub(super) test: Test,
    pub(super) stated_only: bool,
}

impl Query for IntervalQuery {
    fn weight(&self, _: EnableScoring) -> tantivy::Result<Box<dyn Weight>> {
        Ok(Box::new(self.clone()))
    }
}

impl Weight for IntervalQuery {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        let columns = self.columns.open(segment)?;
        let docs = columns.map(|columns| {
            columns.documents(|term| self.test.accepts(term) && !(self.stated_only && term.implied))
        });
        Ok(ListedScorer::boxed(docs.unwrap_or_default().into(), move |_, _| boost))
    }

    fn explain(&self, segment: &SegmentReader, doc: DocId) -> tantivy::Result<Explanation> {
        listed::explain(self, "a term passes the test", segment, doc)
    }
}
