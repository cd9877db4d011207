//! A clause that searches for words, and the positions in a text that match it.

use std::ops::Range;

use super::tree::Query;
use crate::record::{FieldKind, FieldSet, TextField};
use crate::text::{self, words};

/// These words must match like any other, but add nothing to the score.
const FUNCTION_WORDS: [&str; 45] = [
    "a", "an", "any", "are", "as", "at", "be", "been", "but", "by", "can", "do", "does", "for",
    "from", "has", "have", "how", "if", "in", "into", "is", "it", "of", "on", "such", "that",
    "the", "their", "then", "there", "these", "they", "this", "to", "was", "were", "what", "when",
    "where", "which", "who", "why", "will", "with",
];

/// Where words are looked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scope {
    pub(crate) fields: FieldSet,
    /// Whether the words must be at the start, and whether at the end, of a value such as a
    /// heading.
    pub(crate) anchors: [bool; 2],
}

/// One word, or several in a row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Words {
    /// The scope never contains a key field.
    pub(crate) scope: Scope,
    /// The words in native syntax, with any quotation marks.
    pub(crate) written: String,
    /// The folded words, which may contain wildcards.
    pub(crate) patterns: Vec<String>,
    pub(crate) by_stem: bool,
}

impl Scope {
    pub(crate) fn of(fields: FieldSet) -> Self {
        Self { fields, anchors: [false; 2] }
    }

    pub(crate) fn usual() -> Self {
        Self::of(FieldSet::usual())
    }

    /// Whether the scope includes all the default fields. In such a scope a number with a unit is
    /// searched as a value.
    pub(super) fn is_general(self) -> bool {
        FieldSet::usual().without(self.fields).is_empty()
    }

    pub(super) fn is_names(self) -> bool {
        self.fields.iter().all(|field| field.kind == FieldKind::Names)
    }

    /// The clause for a word or a phrase of a native query; `None` if it has nothing to search for.
    pub(crate) fn clause(self, written: &str, is_quoted: bool) -> Option<Query> {
        if written == "*" && !is_quoted && self == Self::usual() {
            return Some(Query::Everything);
        }
        let keys = self.fields.iter().filter(|field| field.is_key());
        let keys = keys.filter_map(|field| key(field, written, is_quoted));
        let words = self.words(written, is_quoted).map(Query::Words);
        let clauses: Vec<_> = words.into_iter().chain(keys).collect();
        (!clauses.is_empty()).then(|| Query::any_of(clauses))
    }

    /// Builds the clause that matches a word or a key exactly as it is stored in the index.
    pub(crate) fn entry(self, entry: &str) -> Query {
        let each = self.fields.iter().map(|field| match field.is_key() {
            true => Query::Key { field, key: entry.to_owned(), is_pattern: false },
            false => Query::Words(Words {
                scope: Self::of([field].into_iter().collect()),
                written: format!("\"{entry}\""),
                patterns: vec![entry.to_owned()],
                by_stem: false,
            }),
        });
        Query::any_of(each.collect())
    }

    pub(super) fn words(self, written: &str, is_quoted: bool) -> Option<Words> {
        let fields = self.fields.iter().filter(|field| !field.is_key()).collect();
        let scope = Self { fields, ..self };
        let mut patterns = words::patterns(&text::readable(&words::with_optionals(written)));
        patterns.retain(|pattern| !pattern.is_empty());
        if scope.is_names() && patterns.len() > 1 {
            // An initial stands for any name that starts with it.
            let is_initial = |pattern: &&mut String| matches!(pattern.as_bytes(), [b'a'..=b'z']);
            patterns.iter_mut().filter(is_initial).for_each(|initial| initial.push('*'));
        }
        let by_stem = !is_quoted
            && self.anchors == [false; 2]
            && scope.fields.iter().any(|field| field.kind == FieldKind::Prose)
            && !patterns.iter().any(|pattern| words::has_wildcard(pattern));
        let written = if is_quoted { format!("\"{written}\"") } else { written.to_owned() };
        let is_something = !patterns.is_empty() && !scope.fields.is_empty();
        is_something.then_some(Words { scope, written, patterns, by_stem })
    }
}

fn key(field: &'static TextField, written: &str, is_quoted: bool) -> Option<Query> {
    let parts = written.split("\\\\").map(|part| part.replace("\\\"", "\""));
    let unescaped = parts.collect::<Vec<_>>().join("\\");
    let key = field.key(if is_quoted { &unescaped } else { written });
    let is_pattern = !is_quoted && words::has_wildcard(&key);
    (!key.is_empty()).then_some(Query::Key { field, key, is_pattern })
}

/// A text's words, ready to be compared.
pub(super) struct Tokens {
    pub(super) spans: Vec<Range<usize>>,
    folded: Vec<String>,
}

impl Tokens {
    pub(super) fn of(text: &str) -> Self {
        let spans: Vec<_> = words::spans(text).collect();
        let folded = spans.iter().map(|span| words::folded(&text[span.clone()])).collect();
        Self { spans, folded }
    }
}

impl Words {
    pub(crate) fn is_function_word(&self) -> bool {
        matches!(&self.patterns[..], [word] if self.by_stem && FUNCTION_WORDS.contains(&word.as_str()))
    }

    /// Only prose fields are stemmed.
    pub(crate) fn is_stemmed_in(&self, field: &TextField) -> bool {
        self.by_stem && field.kind == FieldKind::Prose
    }

    /// Returns the ranges of word positions that match in one value of `field`.
    pub(super) fn places_in(&self, field: &TextField, tokens: &Tokens) -> Vec<Range<u32>> {
        if !self.scope.fields.contains(field) {
            return Vec::new();
        }
        debug_assert!(!field.is_key(), "the scope of `Words` has no key fields");
        let stems: Vec<_> = self.patterns.iter().map(|pattern| words::stem(pattern)).collect();
        let fits = |(place, word): (usize, &String)| match self.is_stemmed_in(field) {
            // Stemming is slow, and never changes the first letter.
            true => {
                word.bytes().next() == stems[place].bytes().next()
                    && words::stem(word) == stems[place]
            }
            false => words::fits(&self.patterns[place], word),
        };
        let [must_start, must_end] = self.scope.anchors;
        let rows = (0..).zip(tokens.folded.windows(self.patterns.len()));
        let matching = rows.filter(|(_, row)| row.iter().enumerate().all(fits));
        let places = matching.map(|(start, row)| start..start + row.len() as u32);
        places
            .filter(|place| !must_start || place.start == 0)
            .filter(|place| !must_end || place.end as usize == tokens.folded.len())
            .collect()
    }
}
