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

/// The bytes at which a repair may start: capitals, brackets, hyphens, and the first byte of the
/// other dashes.
const STARTS: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'A';
    while byte <= b'Z' {
        table[byte as usize] = true;
        byte += 1;
    }
    (table[b'(' as usize], table[b'[' as usize]) = (true, true);
    (table[b'-' as usize], table[0xe2]) = (true, true);
    table
};

fn repair_at(text: &str, at: usize) -> Option<Repair> {
    let bytes = text.as_bytes();
    let previous = if at == 0 { b' ' } else { bytes[at - 1] };
    match bytes[at] {
        b'(' if previous != b' ' => exponents::bracketed(text, at)
            .or_else(|| signs::bracketed_dot(text, at))
            .or_else(|| formulas::repair(text, at)),
        b'(' | b'[' => formulas::repair(text, at),
        // Most hyphens join two words.
        b'-' if previous != b' ' && bytes.get(at + 1) != Some(&b' ') => None,
        b'-' | 0xe2 => exponents::spaced(text, at).or_else(|| signs::spaced_minus(text, at)),
        _ if previous.is_ascii_alphabetic() => None,
        // Most capitals start an ordinary word.
        _ if matches!(bytes[at..], [_, b'a'..=b'z', b'a'..=b'w', ..]) => None,
        _ => signs::labelled_symbol(text, at).or_else(|| formulas::repair(text, at)),
    }
}

/// Finds the next byte at which a repair may start. Eight are tested at a time, for speed.
fn next_start(bytes: &[u8]) -> Option<usize> {
    let starts = |byte: &u8| STARTS[usize::from(*byte)];
    let blocks = bytes.as_chunks::<8>().0.iter();
    let skipped = 8 * blocks
        .take_while(|block| !block.iter().fold(false, |any, byte| any | starts(byte)))
        .count();
    Some(skipped + bytes[skipped..].iter().position(starts)?)
}

fn find_repairs(text: &str) -> Vec<Repair> {
    let (bytes, mut repairs, mut at) = (text.as_bytes(), Vec::new(), 0);
    while let Some(offset) = next_start(&bytes[at..]) {
        let start = at + offset;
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
