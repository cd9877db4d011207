//! Words with wildcards, alone or in a phrase, ranked by BM25 as if they were one word.
//!
//! Tantivy's own regex queries give every hit one score, and limit how far a pattern may expand.

use std::io;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tantivy::index::SegmentId;
use tantivy::postings::{Postings, SegmentPostings};
use tantivy::query::{Bm25Weight, EnableScoring, Explanation, Query, Scorer, Weight};
use tantivy::schema::{Field, IndexRecordOption};
use tantivy::{DocId, DocSet, InvertedIndexReader, Score, SegmentReader, TERMINATED};

use super::listed::{self, ListedScorer};
use crate::text::words;

#[derive(Clone, Debug)]
pub(super) struct PatternQuery {
    pub(super) field: Field,
    pub(super) patterns: Vec<String>,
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
        let index = segment.inverted_index(self.field)?;
        let mut counts = vec![0u32; segment.max_doc() as usize];
        if let [pattern] = &self.patterns[..] {
            each_posting(&index, pattern, IndexRecordOption::WithFreqs, |posting| {
                counts[posting.doc() as usize] += posting.term_freq();
            })?;
        } else {
            for (doc, _) in self.phrase_starts(&index)? {
                counts[doc as usize] += 1;
            }
        }
        let found = (0..).zip(counts).filter(|&(_, count)| count > 0);
        let (docs, counts): (Vec<_>, Vec<_>) = found.unzip();
        Ok(Matches { docs: docs.into(), counts: counts.into() })
    }

    /// Each document and position at which the phrase starts.
    fn phrase_starts(&self, index: &InvertedIndexReader) -> io::Result<Vec<(DocId, u32)>> {
        // The longest fixed start is likely the rarest, and so keeps the list short.
        let mut order: Vec<_> = (0..).zip(&self.patterns).collect();
        order.sort_by_key(|(_, pattern)| std::cmp::Reverse(fixed_start(pattern).len()));
        let mut starts: Option<Vec<(DocId, u32)>> = None;
        let mut positions = Vec::new();
        for (offset, pattern) in order {
            let mut confirmed = Vec::new();
            each_posting(index, pattern, IndexRecordOption::WithFreqsAndPositions, |posting| {
                let doc = posting.doc();
                if starts
                    .as_ref()
                    .is_none_or(|starts| starts.binary_search_by_key(&doc, |start| start.0).is_ok())
                {
                    posting.positions(&mut positions);
                    let here = positions
                        .iter()
                        .filter_map(|position| Some((doc, position.checked_sub(offset)?)));
                    confirmed.extend(here.filter(|start| {
                        starts.as_ref().is_none_or(|starts| starts.binary_search(start).is_ok())
                    }));
                }
            })?;
            confirmed.sort_unstable();
            if starts.insert(confirmed).is_empty() {
                break;
            }
        }
        Ok(starts.unwrap_or_default())
    }
}

fn fixed_start(pattern: &str) -> &str {
    pattern.split(['*', '?']).next().unwrap_or_default()
}

/// Visits each document of each word that fits `pattern`.
fn each_posting(
    index: &InvertedIndexReader,
    pattern: &str,
    detail: IndexRecordOption,
    mut visit: impl FnMut(&mut SegmentPostings),
) -> io::Result<()> {
    let start = fixed_start(pattern);
    let mut dictionary = index.terms().range().ge(start).into_stream()?;
    while let Some((word, info)) =
        dictionary.next().filter(|(word, _)| word.starts_with(start.as_bytes()))
    {
        if str::from_utf8(word).is_ok_and(|word| words::fits(pattern, word)) {
            let mut posting = index.read_postings_from_terminfo(info, detail)?;
            while posting.doc() != TERMINATED {
                visit(&mut posting);
                posting.advance();
            }
        }
    }
    Ok(())
}
