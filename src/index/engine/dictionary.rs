//! The words of some fields, in order.

use std::collections::BTreeSet;
use std::ops::Bound;

use super::searcher::Reader;
use crate::error::Result;
use crate::index::store::tokenizer::EDGES;
use crate::record::FieldSet;

impl Reader {
    /// The `most` words next to `from`, the nearest first. Those of deleted records are among them.
    pub(crate) fn words_from(
        &self,
        fields: FieldSet,
        from: Bound<&str>,
        is_backward: bool,
        most: usize,
    ) -> Result<Vec<String>> {
        let mut words = BTreeSet::new();
        self.run(|| {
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
                let mut stream =
                    if is_backward { range.backward() } else { range }.into_stream()?;
                let own = std::iter::from_fn(|| {
                    Some(String::from_utf8_lossy(stream.next()?.0).into_owned())
                });
                words.extend(own.filter(|word| !EDGES.contains(&word.as_str())).take(most));
            }
            Ok(())
        })?;
        Ok(match is_backward {
            true => words.into_iter().rev().take(most).collect(),
            false => words.into_iter().take(most).collect(),
        })
    }
}
