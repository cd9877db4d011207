//! Walks a plain text once, and hands the grammar each place where a value can start.

use std::ops::Range;

use super::grammar::Grammar;
use super::statement::Statement;
use crate::text::{from_subscript, from_superscript, is_dash};
use crate::thesaurus::{Implied, Opener, Thesaurus};

#[derive(Default)]
pub(crate) struct Scan {
    pub(crate) statements: Vec<Statement>,
    pub(super) implied: Vec<(Range<usize>, Implied)>,
}

enum Start {
    Free(usize),
    /// Hyphened to a name, so a value only if its unit leaves no doubt: "UHF-868 MHz".
    InName(usize),
}

pub(crate) fn scan(text: &str, thesaurus: &Thesaurus) -> Scan {
    let grammar = Grammar { thesaurus, text };
    let mut found = Scan::default();
    let mut at = 0;
    let bytes = text.as_bytes();
    while let Some(&byte) = bytes.get(at) {
        let start =
            if byte.is_ascii_digit() || byte == 0xc2 && text[at..].starts_with(['¼', '½', '¾']) {
                grammar.number_start(at)
            } else if byte.is_ascii_alphabetic() {
                match thesaurus.language.openers.starting(&text[at..]) {
                    Some((_, Opener::Number(_))) => grammar.word_start(at),
                    Some((length, &Opener::Implied(implied))) => {
                        found.implied.push((at..at + length, implied));
                        None
                    }
                    None => None,
                }
            } else {
                at += 1;
                continue;
            };
        let (statement, end) = match start {
            Some(Start::Free(start)) => grammar.statement(start),
            Some(Start::InName(start)) => match grammar.statement(start) {
                (Some(sure), end) if sure.measures.len() == 1 && sure.has_prefix() => {
                    (Some(sure), end)
                }
                _ => (None, None),
            },
            None => (None, None),
        };
        found.statements.extend(statement);
        at = end.filter(|&end| end > at).unwrap_or_else(|| word_end(bytes, at));
    }
    found
}

/// The end of a run of letters and digits, decimal points and all.
fn word_end(bytes: &[u8], start: usize) -> usize {
    let mut end = start + 1;
    loop {
        match bytes[end..] {
            [next, ..] if next.is_ascii_alphanumeric() => end += 1,
            [b'.' | b':', b'0'..=b'9', ..] if bytes[end - 1].is_ascii_digit() => end += 1,
            _ => return end,
        }
    }
}

fn continues_name(sign: char) -> bool {
    sign.is_alphanumeric()
        || matches!(sign, '_' | '^' | '$' | '€' | '£' | '√' | '#')
        || from_superscript(sign).or(from_subscript(sign)).is_some()
}

impl Grammar<'_> {
    /// Where the number at `digit` starts, with its point and sign; `None` if it cannot be a value.
    fn number_start(&self, digit: usize) -> Option<Start> {
        let rest = &self.text[digit..];
        let mut before = &self.text[..digit];
        if let Some(lead) = before
            .strip_suffix('.')
            .filter(|lead| lead.is_empty() || lead.ends_with([' ', '(', '=', '-']))
        {
            before = lead;
        } else if matches!(rest.as_bytes(), [b'0', b'0'..=b'9', ..]) {
            return None;
        }
        let designations = &self.thesaurus.language.designations;
        let mut is_designation = false;
        designations.each_prefix(rest, |end, ()| {
            is_designation |= !rest[end..].starts_with(|c: char| c.is_ascii_digit() || c == ' ');
        });
        let in_script = before
            .trim_end_matches(['+', '-'])
            .strip_suffix('(')
            .is_some_and(|lead| lead.ends_with(['^', '_']));
        if is_designation || in_script || before.ends_with(continues_name) {
            return None;
        }
        let spaced_minus =
            before.strip_suffix("− ").filter(|lead| lead.trim_end().ends_with(char::is_lowercase));
        let Some(lead) = before.strip_suffix(|c| is_dash(c) || c == '+').or(spaced_minus) else {
            return Some(Start::Free(before.strip_suffix("minus ").unwrap_or(before).len()));
        };
        if !lead.ends_with(|c| continues_name(c) || matches!(c, ')' | ']' | '%')) {
            return Some(Start::Free(lead.len()));
        }
        Some(if self.parts_values(lead) { Start::Free(digit) } else { Start::InName(digit) })
    }

    /// Whether a hyphen after `lead` ends a prefix or a value ("sub-10 nm", "1 V-2 mA"), and does
    /// not belong to a name ("Ti-6Al-4V", "WASP-12 b").
    fn parts_values(&self, lead: &str) -> bool {
        const LONGEST_WORD: usize = 24;
        let near = &lead[lead.ceil_char_boundary(lead.len().saturating_sub(LONGEST_WORD))..];
        let (rest, word) = near.rsplit_once([' ', '(']).unwrap_or(("", near));
        let is_prefix = word.len() > 2 && word.chars().all(|c| c.is_lowercase() || c == '-');
        let ends_value = || {
            rest.ends_with(|c: char| c.is_ascii_digit())
                && !self.thesaurus.units.parse(word).is_empty()
        };
        is_prefix || word == "Sub" || ends_value()
    }

    fn word_start(&self, at: usize) -> Option<Start> {
        let before = &self.text[..at];
        (!before.ends_with(continues_name))
            .then(|| Start::Free(before.strip_suffix("minus ").unwrap_or(before).len()))
    }
}
