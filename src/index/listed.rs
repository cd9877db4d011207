//! A scorer over documents that were found beforehand. Our own queries share it.

use std::sync::Arc;

use tantivy::query::{Explanation, Scorer, Weight};
use tantivy::{DocId, DocSet, Score, SegmentReader, TERMINATED, TantivyError};

pub(super) struct ListedScorer<F> {
    /// Ascending, with no repeats.
    docs: Arc<[DocId]>,
    place: usize,
    /// From a document's place in `docs`, and its id.
    score: F,
}

impl<F: Fn(usize, DocId) -> Score + Send + 'static> ListedScorer<F> {
    pub(super) fn boxed(docs: Arc<[DocId]>, score: F) -> Box<dyn Scorer> {
        Box::new(Self { docs, place: 0, score })
    }
}

impl<F: Send> DocSet for ListedScorer<F> {
    fn advance(&mut self) -> DocId {
        self.place = (self.place + 1).min(self.docs.len());
        self.doc()
    }

    fn seek(&mut self, target: DocId) -> DocId {
        self.place += self.docs[self.place..].partition_point(|&doc| doc < target);
        self.doc()
    }

    fn doc(&self) -> DocId {
        self.docs.get(self.place).copied().unwrap_or(TERMINATED)
    }

    fn size_hint(&self) -> u32 {
        self.docs.len() as u32
    }
}

impl<F: Fn(usize, DocId) -> Score + Send + 'static> Scorer for ListedScorer<F> {
    fn score(&mut self) -> Score {
        (self.score)(self.place, self.doc())
    }
}

pub(super) fn explain(
    weight: &dyn Weight,
    what: &'static str,
    segment: &SegmentReader,
    doc: DocId,
) -> tantivy::Result<Explanation> {
    let mut scorer = weight.scorer(segment, 1.0)?;
    match scorer.seek(doc) == doc {
        true => Ok(Explanation::new(what, scorer.score())),
        false => Err(TantivyError::InvalidArgument(format!("document {doc} does not match"))),
    }
}
