//! Finds phrases and proximities by the positions of their words.
//!
//! The documents that have all the words are found first, so positions are read for those alone.

use std::ops::Range;

use tantivy::postings::{Postings, SegmentPostings};
use tantivy::schema::IndexRecordOption;
use tantivy::{DocId, DocSet, TERMINATED};

use super::postings::{Fit, Word};
use super::scan::{Scan, Searched};
use crate::index::doc_set::Docs;
use crate::query::{Reach, in_order};

const NEXT: Reach = Reach { between: 0, is_ordered: true };

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Row(Vec<Word>),
    Any(Vec<Shape>),
    Near(Box<[Shape; 2]>, Reach),
}

/// Stretches of words, in the order of their documents and positions.
#[derive(Default)]
struct Places(Vec<(DocId, Vec<Range<u32>>)>);

impl Shape {
    /// The matching documents in order, and how often each matches.
    pub(super) fn counts(&self, scan: &Scan, among: &Docs) -> Searched<Vec<(DocId, u32)>> {
        let likely = self.likely(scan, among.clone())?;
        if let Self::Row(row) = self
            && row.iter().all(|word| word.fit == Fit::Whole)
        {
            return phrase_counts(row, scan, &likely);
        }
        let places = self.places(scan, &likely)?.0.into_iter();
        Ok(places.map(|(doc, places)| (doc, places.len() as u32)).collect())
    }

    /// The documents `among` that have the words, wherever they stand.
    fn likely(&self, scan: &Scan, among: Docs) -> Searched<Docs> {
        match self {
            _ if among.is_empty() => Ok(among),
            Self::Row(row) => {
                row.iter().filter(|word| word.text != "*").try_fold(among, |among, word| {
                    let mut found = among.none();
                    word.add_matches(scan, &among, &mut found)?;
                    found.keep_only(&among);
                    Ok(found)
                })
            }
            Self::Near(sides, _) => {
                sides.iter().try_fold(among, |among, side| side.likely(scan, among))
            }
            Self::Any(shapes) => shapes.iter().try_fold(among.none(), |mut found, shape| {
                found.add_all(&shape.likely(scan, among.clone())?);
                Ok(found)
            }),
        }
    }

    fn places(&self, scan: &Scan, among: &Docs) -> Searched<Places> {
        match self {
            _ if among.is_empty() => Ok(Places::default()),
            Self::Row(row) => {
                let of_word = |word| Places::of_word(word, scan, among);
                let mut places = row.first().map(of_word).transpose()?.unwrap_or_default();
                for word in row.iter().skip(1) {
                    if !places.0.is_empty() {
                        places = places.near(&of_word(word)?, NEXT);
                    }
                }
                Ok(places)
            }
            Self::Near(sides, reach) => {
                Ok(sides[0].places(scan, among)?.near(&sides[1].places(scan, among)?, *reach))
            }
            Self::Any(shapes) => {
                let mut all = Vec::new();
                for shape in shapes {
                    all.extend(shape.places(scan, among)?.0);
                }
                Ok(Places::gathered(all))
            }
        }
    }
}

/// A plain phrase needs only one document's positions at a time. Each of `likely` has all its words.
fn phrase_counts(row: &[Word], scan: &Scan, likely: &Docs) -> Searched<Vec<(DocId, u32)>> {
    let mut lists: Vec<SegmentPostings> = Vec::new();
    for word in row.iter().take_while(|_| !likely.is_empty()) {
        word.each_entry(scan, |index, info| {
            lists.push(
                index
                    .read_postings_from_terminfo(info, IndexRecordOption::WithFreqsAndPositions)?,
            );
            Ok(())
        })?;
    }
    let (mut counts, mut starts, mut positions) = (Vec::new(), Vec::new(), Vec::new());
    for (done, doc) in likely.iter().enumerate() {
        if done % 4096 == 0 {
            scan.check_time()?;
        }
        for (offset, list) in (0..).zip(&mut lists) {
            list.seek(doc);
            list.positions(if offset == 0 { &mut starts } else { &mut positions });
            starts
                .retain(|start| offset == 0 || positions.binary_search(&(start + offset)).is_ok());
            if starts.is_empty() {
                break;
            }
        }
        counts.extend((!starts.is_empty()).then_some((doc, starts.len() as u32)));
    }
    Ok(counts)
}

impl Places {
    fn of_word(word: &Word, scan: &Scan, among: &Docs) -> Searched<Self> {
        let (mut all, mut positions) = (Vec::new(), Vec::new());
        word.each_entry(scan, |index, info| {
            let mut list = index
                .read_postings_from_terminfo(info, IndexRecordOption::WithFreqsAndPositions)?;
            while let Some(wanted) =
                among.first_from(list.doc()).filter(|_| list.doc() != TERMINATED)
            {
                if list.seek(wanted) == wanted {
                    list.positions(&mut positions);
                    all.push((wanted, positions.iter().map(|&at| at..at + 1).collect()));
                    list.advance();
                }
            }
            Ok(())
        })?;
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
