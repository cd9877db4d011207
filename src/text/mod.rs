//! The pipeline's first step: converts marked-up text to plain text, and maps offsets in the result
//! back to the original.

mod characters;
mod entities;
mod export;
mod markup;
mod repair;
mod rewriter;
pub(crate) mod sieve;
mod tags;
mod tex;
mod tex_commands;
pub(crate) mod words;

use std::ops::Range;

pub(crate) use characters::{from_subscript, from_superscript, is_dash};
pub(crate) use export::{for_export, has_markup, is_plain_formula};
use rewriter::OffsetMap;

/// Text with its markup converted, on one line: `MoS$_2$` and `MoS<sub>2</sub>` both become `MoS₂`.
#[derive(Debug)]
pub(crate) struct Plain<'a> {
    given: &'a str,
    text: String,
    /// One offset map for each rewriting pass, in the order that the passes ran.
    maps: Vec<OffsetMap>,
}

impl<'a> Plain<'a> {
    /// Converts the markup of `given`, and restores the scripts that a database has flattened.
    pub(crate) fn new(given: &'a str) -> Self {
        let mut plain = Self::unrepaired(given);
        if let Some((text, map)) = repair::repair(&plain.text) {
            plain.text = text;
            plain.maps.push(map);
        }
        plain
    }

    /// Converts only the markup. A repair is a guess, so text that is stored or exported has none.
    pub(crate) fn unrepaired(given: &'a str) -> Self {
        let mut maps = Vec::new();
        let decoded = entities::decode(given).map(|(text, map)| {
            maps.push(map);
            text
        });
        let (text, map) = markup::undo(decoded.as_deref().unwrap_or(given));
        maps.push(map);
        Self { given, text, maps }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn given(&self) -> &'a str {
        self.given
    }

    /// Returns the byte range of the original text that `span` of the plain text came from.
    pub(crate) fn given_span(&self, span: Range<usize>) -> Range<usize> {
        let maps = self.maps.iter().rev();
        self.balanced(maps.fold(span, |span, map| map.source_of(span)))
    }

    /// Widens `span` over the braces and dollar signs that it would otherwise leave unpaired.
    fn balanced(&self, mut span: Range<usize>) -> Range<usize> {
        loop {
            let count = |mark: char| self.given[span.clone()].matches(mark).count();
            let (before, after) = (&self.given[..span.start], &self.given[span.end..]);
            let odd_dollars = count('$') % 2 == 1;
            if after.starts_with('}') && count('{') > count('}')
                || after.starts_with('$') && odd_dollars
            {
                span.end += 1;
            } else if before.ends_with('{') && count('}') > count('{')
                || before.ends_with('$') && odd_dollars
            {
                span.start -= 1;
            } else {
                return span;
            }
        }
    }
}

/// The byte range of `whole` that `part`, a slice of it, takes up.
pub(crate) fn span_of(part: &str, whole: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - whole.as_ptr().addr();
    debug_assert!(start + part.len() <= whole.len());
    start..start + part.len()
}

/// Converts marked-up text to plain text for display.
pub(crate) fn readable(given: &str) -> String {
    Plain::new(given).text.trim().to_owned()
}

/// Like `readable`, but without repairs: for text that is stored, exported or used as a key.
pub(crate) fn without_markup(given: &str) -> String {
    Plain::unrepaired(given).text.trim().to_owned()
}

/// Returns wrapping options that break lines only at spaces, so that no word or code is split.
pub(crate) fn wrapped_at_spaces(width: usize) -> textwrap::Options<'static> {
    textwrap::Options::new(width)
        .break_words(false)
        .word_separator(textwrap::WordSeparator::AsciiSpace)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
}

#[cfg(test)]
mod tests;
