//! Finds phrases and proximities by the positions of their words.
//!
//! The documents that have all the words are found first, so positions are read for those alone.

use std::ops::Range;

use tantivy::postings::{Postings, SegmentPostings};
use tantivy::schema::{Field, IndexRecordOption};
use tantivy::{DocId, DocSet, SegmentReader, TERMINATED, TantivyError};

use super::tokenizer::EDGES;
use crate::query::{Reach, in_order};
use crate::text::words;

/// A wildcard may stand for so many different words of a field, in each segment.
const MOST_WORDS: usize = 250_000;
pub(super) const TOO_WIDE: &str = "the wildcard in";

const NEXT: Reach = Reach { between: 0, is_ordered: true };

/// The stems of a field have the same positions as its words, so one shape may use both.
#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// Patterns for words in a row.
    Row(Field, Vec<String>),
    Any(Vec<Shape>),
    Near(Box<[Shape; 2]>, Reach),
}

/// Stretches of words, in the order of their documents and positions.
#[derive(Default)]
struct Places(Vec<(DocId, Vec<Range<u32>>)>);

impl Shape {
    /// The matching documents in order, and how often each matches.
    pub(super) fn counts(&self, segment: &SegmentReader) -> tantivy::Result<Vec<(DocId, u32)>> {
        if let Self::Row(field, patterns) = self
            && let [pattern] = &patterns[..]
        {
            let mut counts = vec![0; segment.max_doc() as usize];
            each_posting(segment, *field, pattern, IndexRecordOption::WithFreqs, |posting| {
                counts[posting.doc() as usize] += posting.term_freq();
            })?;
            return Ok((0..).zip(counts).filter(|&(_, count)| count > 0).collect());
        }
        let likely = self.likely(segment, vec![true; segment.max_doc() as usize])?;
        let places = self.places(segment, &likely)?.0.into_iter();
        Ok(places.map(|(doc, places)| (doc, places.len() as u32)).collect())
    }

    /// For each document, whether it is `among` those marked and has the words, wherever they stand.
    fn likely(&self, segment: &SegmentReader, among: Vec<bool>) -> tantivy::Result<Vec<bool>> {
        match self {
            _ if !among.contains(&true) => Ok(among),
            Self::Row(field, patterns) => patterns
                .iter()
                .filter(|pattern| *pattern != "*")
                .try_fold(among, |among, pattern| {
                    let mut found = vec![false; among.len()];
                    each_posting(segment, *field, pattern, IndexRecordOption::Basic, |posting| {
                        found[posting.doc() as usize] = among[posting.doc() as usize];
                    })?;
                    Ok(found)
                }),
            Self::Near(sides, _) => {
                sides.iter().try_fold(among, |among, side| side.likely(segment, among))
            }
            Self::Any(shapes) => {
                shapes.iter().try_fold(vec![false; among.len()], |found, shape| {
                    let more = shape.likely(segment, among.clone())?;
                    Ok(found.into_iter().zip(more).map(|(found, more)| found | more).collect())
                })
            }
        }
    }

    fn places(&self, segment: &SegmentReader, among: &[bool]) -> tantivy::Result<Places> {
        match self {
            _ if !among.contains(&true) => Ok(Places::default()),
            Self::Row(field, patterns) => {
                let word = |pattern: &String| Places::of_word(segment, *field, pattern, among);
                let mut row = patterns.first().map(word).transpose()?.unwrap_or_default();
                for pattern in patterns.iter().skip(1) {
                    if !row.0.is_empty() {
                        row = row.near(&word(pattern)?, NEXT);
                    }
                }
                Ok(row)
            }
            Self::Near(sides, reach) => {
                Ok(sides[0].places(segment, among)?.near(&sides[1].places(segment, among)?, *reach))
            }
            Self::Any(shapes) => {
                let mut all = Vec::new();
                for shape in shapes {
                    all.extend(shape.places(segment, among)?.0);
                }
                Ok(Places::gathered(all))
            }
        }
    }
}

impl Places {
    fn of_word(
        segment: &SegmentReader,
        field: Field,
        pattern: &str,
        among: &[bool],
    ) -> tantivy::Result<Self> {
        let (mut all, mut positions) = (Vec::new(), Vec::new());
        each_posting(
            segment,
            field,
            pattern,
            IndexRecordOption::WithFreqsAndPositions,
            |posting| {
                if among[posting.doc() as usize] {
                    posting.positions(&mut positions);
                    all.push((posting.doc(), positions.iter().map(|&at| at..at + 1).collect()));
                }
            },
        )?;
        Ok(Self::gathered(all))
    }

    fn gathered(mut all: Vec<(DocId, Vec<Range<u32>>)>) -> Self {
        all.sort_by_key(|(doc, _)| *doc);
        all.dedup_by(|(doc, places), (first_doc, first_places)| {
            let is_same = doc == first_doc;
            if is_same {
                first_places.append(places);
            }
            is_same
        });
        Self(all.into_iter().map(|(doc, places)| (doc, in_order(places))).collect())
    }

    fn near(self, other: &Self, reach: Reach) -> Self {
        let joined = self.0.into_iter().filter_map(|(doc, left)| {
            let place = other.0.binary_search_by_key(&doc, |(own, _)| *own).ok()?;
            Some((doc, reach.join(&left, &other.0[place].1))).filter(|(_, both)| !both.is_empty())
        });
        Self(joined.collect())
    }
}

/// Visits each document of each word that fits `pattern`.
fn each_posting(
    segment: &SegmentReader,
    field: Field,
    pattern: &str,
    detail: IndexRecordOption,
    mut visit: impl FnMut(&mut SegmentPostings),
) -> tantivy::Result<()> {
    let index = segment.inverted_index(field)?;
    let start = pattern.split(words::WILDCARDS).next().unwrap_or_default();
    let last = if start == pattern { start.to_owned() } else { format!("{start}{}", char::MAX) };
    let mut dictionary = index.terms().range().ge(start).le(last).into_stream()?;
    let fits = |word: &str| word == pattern || !EDGES.contains(&word) && words::fits(pattern, word);
    let mut count = 0;
    while let Some((word, info)) = dictionary.next() {
        if !str::from_utf8(word).is_ok_and(fits) {
            continue;
        }
        count += 1;
        // An id or a DOI has no positions, and as many words as there are records.
        if count > MOST_WORDS && !info.positions_range.is_empty() {
            let pattern = words::spell_optionals(pattern, |count| format!("[*{count}]"));
            return Err(TantivyError::InvalidArgument(format!(
                "{TOO_WIDE} `{pattern}` stands for more than {MOST_WORDS} words; give more letters"
            )));
        }
        let mut posting = index.read_postings_from_terminfo(info, detail)?;
        while posting.doc() != TERMINATED {
            visit(&mut posting);
            posting.advance();
        }
    }
    Ok(())
}
