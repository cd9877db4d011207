//! Restores the subscripts, superscripts and signs that databases flatten.
//!
//! Web of Science and MEDLINE put a script in brackets (`TiO(2)`, `cm(-2)`), and OpenAlex and
//! Crossref set it apart with spaces (`TiO 2`, `cm − 2`). Ordinary text can look the same, as in
//! "O(2) symmetry" or "Fe 3 times". So a doubtful repair is made only if the text also needs a sure
//! repair of the same style.

mod exponents;
mod formulas;
mod signs;
mod subscripts;
mod unit_words;

use std::ops::Range;

use super::rewriter::{OffsetMap, Rewriter};
use super::sieve::{Sieve, Window, is_in};

/// The way in which a database flattens scripts.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Style {
    Spaced,
    Bracketed,
}

#[derive(Debug)]
struct Edit {
    span: Range<usize>,
    text: String,
}

/// The edits that restore one formula, exponent or sign, in the order of the text.
#[derive(Debug)]
struct Repair {
    edits: Vec<Edit>,
    style: Style,
    is_sure: bool,
}

impl Repair {
    fn new(span: Range<usize>, text: impl Into<String>, style: Style, is_sure: bool) -> Self {
        Self { edits: vec![Edit { span, text: text.into() }], style, is_sure }
    }

    fn span(&self) -> Range<usize> {
        let start = self.edits.first().map_or(0, |edit| edit.span.start);
        start..self.edits.last().map_or(0, |edit| edit.span.end)
    }

    /// Also removes the space that a spaced script leaves before punctuation, as in "(H 2 )".
    fn closed_up(mut self, text: &str) -> Self {
        let end = self.span().end;
        if self.style == Style::Spaced && is_spaced_punctuation(&text[end..]) {
            self.edits.push(Edit { span: end..end + 1, text: String::new() });
        }
        self
    }
}

/// Whether `after` starts with a space and a punctuation mark that would normally touch the word
/// before it. This is the clearest trace of a lost script.
fn is_spaced_punctuation(after: &str) -> bool {
    let mut signs = after.chars();
    match (signs.next(), signs.next(), signs.next()) {
        (Some(' '), Some(',' | '.'), next) => !next.is_some_and(|sign| sign.is_ascii_digit()),
        (Some(' '), Some(')' | ']' | ';' | ':'), _) => true,
        (Some(' '), Some('/' | '@' | '|' | '·'), Some(next)) => next != ' ',
        (Some(' '), Some('-' | '–'), Some(next)) => next.is_alphabetic(),
        _ => false,
    }
}

/// The letters at the end of `before`. A longer run than any unit or function word is cut short.
fn last_word(before: &str) -> &str {
    let letters = before.char_indices().rev().take(16).take_while(|(_, sign)| sign.is_alphabetic());
    &before[letters.last().map_or(before.len(), |(start, _)| start)..]
}

/// The ASCII digits at the start of `text`. A longer run than any script is cut short.
fn leading_digits(text: &str) -> &str {
    &text[..text.bytes().take(8).take_while(u8::is_ascii_digit).count()]
}

/// Whether a repair may start at a byte: a capital, a bracket, a hyphen, or the first byte of
/// another dash.
#[inline(always)]
fn may_start([previous, byte, next, after_next]: Window) -> bool {
    // Most capitals start an ordinary word, and most hyphens join two words.
    let is_word = is_in(next, b'a', b'z') & is_in(after_next, b'a', b'w');
    let is_symbol = is_in(byte, b'A', b'Z') & !is_in(previous | 0x20, b'a', b'z') & !is_word;
    let is_loose_hyphen = (byte == b'-') & ((previous == b' ') | (next == b' '));
    is_symbol | is_loose_hyphen | (byte == b'(') | (byte == b'[') | (byte == 0xe2)
}

fn repair_at(text: &str, at: usize) -> Option<Repair> {
    match text.as_bytes()[at] {
        b'(' if at > 0 && !text[..at].ends_with(' ') => exponents::bracketed(text, at)
            .or_else(|| signs::bracketed_dot(text, at))
            .or_else(|| formulas::repair(text, at)),
        b'(' | b'[' => formulas::repair(text, at),
        b'-' | 0xe2 => exponents::spaced(text, at).or_else(|| signs::spaced_minus(text, at)),
        _ => signs::labelled_symbol(text, at).or_else(|| formulas::repair(text, at)),
    }
}

fn find_repairs(text: &str) -> Vec<Repair> {
    let (mut starts, mut repairs, mut at) = (Sieve::new(text, may_start), Vec::new(), 0);
    while let Some(start) = starts.next_from(at) {
        let repair = repair_at(text, start);
        at = repair.as_ref().map_or(0, |repair| repair.span().end).max(start + 1);
        repairs.extend(repair);
    }
    repairs.extend(signs::spelled_dots(text));
    repairs.sort_by_key(|repair| repair.span().start);
    repairs
}

/// Returns `text` with its scripts restored, or `None` if it needs no repair.
pub(super) fn repair(text: &str) -> Option<(String, OffsetMap)> {
    let repairs = find_repairs(text);
    let is_proven = |style| repairs.iter().any(|repair| repair.is_sure && repair.style == style);
    let proven: Vec<_> =
        [Style::Spaced, Style::Bracketed].into_iter().filter(|&style| is_proven(style)).collect();
    if proven.is_empty() {
        return None;
    }
    let (mut rewriter, mut done) = (Rewriter::new(text), 0);
    for repair in repairs.iter().filter(|repair| proven.contains(&repair.style)) {
        for edit in &repair.edits {
            // Two repairs may both remove the space between them.
            let start = edit.span.start.max(done);
            if start < edit.span.end {
                rewriter.copy(done..start);
                rewriter.put(&edit.text, start..edit.span.end);
                done = edit.span.end;
            }
        }
    }
    rewriter.copy(done..text.len());
    Some(rewriter.finish())
}
