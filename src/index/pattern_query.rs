//! Words with wildcards and proximities, ranked by BM25 as if each were one word.
//!
//! Tantivy's own regex queries give every hit one score, and its phrases with slop take no groups.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tantivy::index::SegmentId;
use tantivy::query::{Bm25Weight, EnableScoring, Explanation, Query, Scorer, Weight};
use tantivy::schema::Field;
use tantivy::{DocId, Score, SegmentReader};

use super::listed::{self, ListedScorer};
use super::shape::Shape;

#[derive(Clone, Debug)]
pub(super) struct PatternQuery {
    /// The field whose lengths the score takes.
    pub(super) field: Field,
    pub(super) shape: Shape,
}

/// The matching documents of a segment, and how often each matches.
#[derive(Clone)]
struct Matches {
    docs: Arc<[DocId]>,
    counts: Arc<[u32]>,
}

struct PatternWeight {
    query: PatternQuery,
    /// With scoring on, all segments are searched first, for the number of matching documents.
    scoring: Option<(Bm25Weight, FxHashMap<SegmentId, Matches>)>,
}

impl Query for PatternQuery {
    fn weight(&self, scoring: EnableScoring) -> tantivy::Result<Box<dyn Weight>> {
        let mut weight = PatternWeight { query: self.clone(), scoring: None };
        if let EnableScoring::Enabled { searcher, statistics_provider } = scoring {
            let segments = searcher.segment_readers().iter();
            let found = segments.map(|segment| Ok((segment.segment_id(), self.matches(segment)?)));
            let found = found.collect::<tantivy::Result<FxHashMap<_, _>>>()?;
            let matching = found.values().map(|matches| matches.docs.len() as u64).sum();
            let total = statistics_provider.total_num_docs()?;
            let mean_length =
                statistics_provider.total_num_tokens(self.field)? as Score / total as Score;
            weight.scoring = Some((Bm25Weight::for_one_term(matching, total, mean_length), found));
        }
        Ok(Box::new(weight))
    }
}

impl Weight for PatternWeight {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        let scored = self
            .scoring
            .as_ref()
            .and_then(|(bm25, found)| Some((bm25, found.get(&segment.segment_id())?)));
        let Some((bm25, Matches { docs, counts })) = scored else {
            return Ok(ListedScorer::boxed(self.query.matches(segment)?.docs, move |_, _| boost));
        };
        let (bm25, counts) = (bm25.boost_by(boost), Arc::clone(counts));
        let lengths = segment.get_fieldnorms_reader(self.query.field)?;
        let score = move |place: usize, doc| bm25.score(lengths.fieldnorm_id(doc), counts[place]);
        Ok(ListedScorer::boxed(Arc::clone(docs), score))
    }

    fn explain(&self, segment: &SegmentReader, doc: DocId) -> tantivy::Result<Explanation> {
        listed::explain(self, "the words fit the pattern", segment, doc)
    }
}

impl PatternQuery {
    fn matches(&self, segment: &SegmentReader) -> tantivy::Result<Matches> {
        let (docs, counts): (Vec<_>, Vec<_>) = self.shape.counts(segment)?.into_iter().unzip();
        Ok(Matches { docs: docs.into(), counts: counts.into() })
    }
}
