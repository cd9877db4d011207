//! The words of some fields, in order.

use std::collections::BTreeSet;
use std::ops::Bound;

use super::scan::ScanResult;
use super::search::EmbeddedSearcher;
use crate::index::store::tokenizer::EDGES;
use crate::record::FieldSet;

impl EmbeddedSearcher {
    /// Merges the dictionaries of every segment, as `Searcher::words_from` describes.
    pub(super) fn dictionary_range(
        &self,
        fields: FieldSet,
        from: Bound<&str>,
        is_backward: bool,
        limit: usize,
    ) -> ScanResult<Vec<String>> {
        let mut words = BTreeSet::new();

        for (segment, field) in self
            .segments
            .iter()
            .flat_map(|segment| fields.iter().map(move |field| (segment, field)))
        {
            let index = segment.reader.inverted_index(self.index.fields.text(field))?;
            let all = index.terms().range();
            let range = match (from, is_backward) {
                (Bound::Included(word), false) => all.ge(word),
                (Bound::Excluded(word), false) => all.gt(word),
                (Bound::Included(word), true) => all.le(word),
                (Bound::Excluded(word), true) => all.lt(word),
                (Bound::Unbounded, _) => all,
            };
            let mut stream = if is_backward { range.backward() } else { range }.into_stream()?;
            let nearest =
                std::iter::from_fn(|| Some(String::from_utf8_lossy(stream.next()?.0).into_owned()));
            words.extend(nearest.filter(|word| !EDGES.contains(&word.as_str())).take(limit));
        }

        Ok(match is_backward {
            true => words.into_iter().rev().take(limit).collect(),
            false => words.into_iter().take(limit).collect(),
        })
    }
}
