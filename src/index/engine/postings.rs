//! The words of a field that a query stands for, and the documents that have them.

use std::ops::Range;

use tantivy::postings::{BlockSegmentPostings, TermInfo};
use tantivy::schema::{Field, IndexRecordOption};
use tantivy::{DocId, InvertedIndexReader, Term};

use super::scan::{Scan, Searched, Stop};
use crate::index::doc_set::Docs;
use crate::index::store::tokenizer::EDGES;
use crate::text::words;

/// A wildcard may stand for so many different words of a field, in each segment.
const MOST_WORDS: usize = 250_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fit {
    Whole,
    Stem,
    Start,
    Wildcards,
}

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub(super) field: Field,
    pub(super) text: String,
    pub(super) fit: Fit,
}

impl Word {
    pub(super) fn pattern(field: Field, text: String) -> Self {
        Self {
            field,
            fit: if words::has_wildcard(&text) { Fit::Wildcards } else { Fit::Whole },
            text,
        }
    }

    /// Visits each entry of the dictionary that it stands for.
    pub(super) fn each_entry(
        &self,
        scan: &Scan,
        mut visit: impl FnMut(&InvertedIndexReader, &TermInfo) -> Searched<()>,
    ) -> Searched<()> {
        scan.check_time()?;
        let index = scan.segment.reader.inverted_index(self.field)?;
        let start = match self.fit {
            Fit::Whole => {
                let info = index.get_term_info(&Term::from_field_text(self.field, &self.text))?;
                return info.map_or(Ok(()), |info| visit(&index, &info));
            }
            Fit::Stem => {
                let (_, mut entries) = scan.segment.stems(self.field).get(&self.text);
                return entries.try_for_each(|info| visit(&index, &info));
            }
            Fit::Start => &self.text,
            Fit::Wildcards => self.text.split(words::WILDCARDS).next().unwrap_or_default(),
        };
        let mut dictionary =
            index.terms().range().ge(start).le(format!("{start}{}", char::MAX)).into_stream()?;
        let fits = |word: &str| {
            self.fit == Fit::Start || !EDGES.contains(&word) && words::fits(&self.text, word)
        };
        let mut count = 0;
        while let Some((word, info)) = dictionary.next() {
            if !str::from_utf8(word).is_ok_and(fits) {
                continue;
            }
            count += 1;
            // An id or a DOI has no positions, and as many words as there are records.
            if count > MOST_WORDS && !info.positions_range.is_empty() {
                let pattern = words::spell_optionals(&self.text, |count| format!("[*{count}]"));
                return Err(Stop::TooWide(format!(
                    "the wildcard in `{pattern}` stands for more than {MOST_WORDS} words; give more letters"
                )));
            }
            if count % 256 == 0 {
                scan.check_time()?;
            }
            visit(&index, info)?;
        }
        Ok(())
    }

    /// The documents that have it, deleted ones too. For a wildcard, each different word counts.
    pub(super) fn frequency(&self, scan: &Scan) -> Searched<u64> {
        if self.fit == Fit::Stem {
            return Ok(scan.segment.stems(self.field).get(&self.text).0 as u64);
        }
        let mut sum = 0;
        self.each_entry(scan, |_, info| {
            sum += u64::from(info.doc_freq);
            Ok(())
        })?;
        Ok(sum)
    }

    /// Adds all the documents `among` that have it, and perhaps others that do.
    pub(super) fn add_matches(&self, scan: &Scan, among: &Docs, found: &mut Docs) -> Searched<()> {
        self.each_entry(scan, |index, info| add_entry(index, info, among, found))
    }

    /// Visits the documents `among` that have it, with how often they have each word.
    pub(super) fn each_count(
        &self,
        scan: &Scan,
        among: &Docs,
        mut visit: impl FnMut(DocId, u32),
    ) -> Searched<()> {
        self.each_entry(scan, |index, info| {
            let blocks =
                index.read_block_postings_from_terminfo(info, IndexRecordOption::WithFreqs)?;
            each_run(blocks, among, |block, places| {
                for (place, &doc) in places.clone().zip(&block.docs()[places]) {
                    if among.contains(doc) {
                        visit(doc, block.freq(place));
                    }
                }
            });
            Ok(())
        })
    }
}

pub(super) fn add_entry(
    index: &InvertedIndexReader,
    info: &TermInfo,
    among: &Docs,
    found: &mut Docs,
) -> Searched<()> {
    let blocks = index.read_block_postings_from_terminfo(info, IndexRecordOption::Basic)?;
    each_run(blocks, among, |block, places| {
        block.docs()[places].iter().for_each(|&doc| found.insert(doc))
    });
    Ok(())
}

/// Visits the places in each block that may hold documents `among`. Other blocks are not read.
fn each_run(
    mut blocks: BlockSegmentPostings,
    among: &Docs,
    mut visit: impl FnMut(&BlockSegmentPostings, Range<usize>),
) {
    /// Looking for one document costs about as much as taking so many.
    const SEEK_COST: usize = 8;
    if let Some(few) = among.few().filter(|few| few.len() * SEEK_COST < blocks.doc_freq() as usize)
    {
        for &wanted in few {
            let place = blocks.seek(wanted);
            if blocks.doc(place) == wanted {
                visit(&blocks, place..place + 1);
            }
        }
        return;
    }
    let mut from = 0;
    while let Some(wanted) = among.first_from(from) {
        let first = blocks.seek(wanted);
        let Some(last) = blocks.docs().last().filter(|&&last| last >= wanted) else { return };
        from = last + 1;
        visit(&blocks, first..blocks.docs().len());
    }
}
