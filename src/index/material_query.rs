//! Finds the records with a code that matches.
//!
//! The index has the word "key␀code" for each of a code's substances and types. A query reads only
//! the different codes under one of its own keys, and takes the records of those that match.

use std::sync::Arc;

use tantivy::query::{EnableScoring, Explanation, Query, Scorer, Weight};
use tantivy::schema::{Field, IndexRecordOption};
use tantivy::{DocId, DocSet, Score, SegmentReader, TERMINATED};

use super::listed::{self, ListedScorer};
use crate::materials::{self, Code, Pattern};
use crate::thesaurus::Thesaurus;

pub(super) fn words(code: &Code) -> impl Iterator<Item = String> {
    let written = code.to_string();
    code.keys().into_iter().map(move |key| format!("{key}\0{written}"))
}

#[derive(Clone)]
pub(super) struct MaterialQuery {
    pub(super) field: Field,
    pub(super) pattern: Pattern,
    pub(super) thesaurus: Arc<Thesaurus>,
}

impl std::fmt::Debug for MaterialQuery {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "MaterialQuery({})", self.pattern.code)
    }
}

impl Query for MaterialQuery {
    fn weight(&self, _: EnableScoring) -> tantivy::Result<Box<dyn Weight>> {
        Ok(Box::new(self.clone()))
    }
}

impl Weight for MaterialQuery {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        let (index, mut docs) = (segment.inverted_index(self.field)?, Vec::new());
        for key in self.pattern.keys() {
            let mut codes = index
                .terms()
                .range()
                .ge(format!("{key}\0"))
                .lt(format!("{key}\x01"))
                .into_stream()?;
            while let Some((word, info)) = codes.next() {
                let code = materials::read_canonical(
                    &String::from_utf8_lossy(&word[key.len() + 1..]),
                    &self.thesaurus,
                );
                if code.is_ok_and(|code| self.pattern.matches(&code)) {
                    let mut posting =
                        index.read_postings_from_terminfo(info, IndexRecordOption::Basic)?;
                    while posting.doc() != TERMINATED {
                        docs.push(posting.doc());
                        posting.advance();
                    }
                }
            }
        }
        docs.sort_unstable();
        docs.dedup();
        Ok(ListedScorer::boxed(docs.into(), move |_, _| boost))
    }

    fn explain(&self, segment: &SegmentReader, doc: DocId) -> tantivy::Result<Explanation> {
        listed::explain(self, "a material matches", segment, doc)
    }
}
