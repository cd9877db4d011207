//! Scans a plain text once, and runs the grammar at each position where a value can start.

use std::ops::Range;

use super::grammar::Grammar;
use super::statement::Statement;
use crate::text::sieve::{Sieve, Window, is_in};
use crate::text::{from_subscript, from_superscript, is_dash};
use crate::thesaurus::{Implied, Opener, Thesaurus};

#[derive(Default)]
pub(crate) struct Scan {
    pub(crate) statements: Vec<Statement>,
    /// The numbers with no unit.
    pub(super) numbers: Vec<Statement>,
    pub(super) implied: Vec<(Range<usize>, Implied)>,
}

#[derive(Clone, Copy)]
enum Start {
    Free(usize),
    /// The number is joined to a name by a hyphen, as in "UHF-868 MHz", so it is a value only if
    /// its unit is unambiguous.
    InName(usize),
}

pub(crate) fn scan(text: &str, thesaurus: &Thesaurus) -> Scan {
    let grammar = Grammar::new(thesaurus, text);
    let (bytes, openers) = (text.as_bytes(), &thesaurus.language.openers);
    let mut found = Scan::default();
    let (mut starts, mut next) = (Sieve::new(text, may_start), 0);
    while let Some(at) = starts.next_from(next) {
        next = at + 1;
        let start = match bytes[at] {
            b'0'..=b'9' => grammar.number_start(at),
            0xc2 if text[at..].starts_with(['¼', '½', '¾']) => grammar.number_start(at),
            0xc2 => continue,
            _ if !openers.may_start(&bytes[at..]) => continue,
            _ => match openers.starting(&text[at..]) {
                Some((_, Opener::Number(_) | Opener::Fraction(_))) => grammar.word_start(at),
                Some((length, &Opener::Implied(implied))) => {
                    found.implied.push((at..at + length, implied));
                    continue;
                }
                None => continue,
            },
        };
        let end = start.and_then(|start| found.read(&grammar, start));
        next = end.filter(|&end| end > at).unwrap_or_else(|| word_end(bytes, at));
    }
    found
}

/// Whether a byte starts a word or a run of digits, or may start a fraction such as ½.
#[inline(always)]
fn may_start([previous, byte, ..]: Window) -> bool {
    let starts_word = is_in(byte | 0x20, b'a', b'z') & !is_in(previous | 0x20, b'a', b'z');
    (starts_word | is_in(byte, b'0', b'9')) & !is_in(previous, b'0', b'9') | (byte == 0xc2)
}

impl Scan {
    /// Stores the statement at `start`, if there is one, and returns the offset at which to resume
    /// scanning.
    fn read(&mut self, grammar: &Grammar, start: Start) -> Option<usize> {
        let (Start::Free(at) | Start::InName(at)) = start;
        let (statement, end) = grammar.statement(at);
        let is_sure =
            |statement: &Statement| statement.measures.len() == 1 && statement.has_prefix();
        if matches!(start, Start::InName(_)) && !statement.as_ref().is_some_and(is_sure) {
            return None;
        }
        match statement {
            Some(statement) if statement.is_bare() => self.numbers.push(statement),
            Some(statement) if !is_end_of_unit(grammar.text, &statement) => {
                self.statements.push(statement)
            }
            _ => {}
        }
        end
    }
}

/// Whether `statement` is only the end of a unit that has no number, as in "some μg gcat−1 h−1".
fn is_end_of_unit(text: &str, statement: &Statement) -> bool {
    let (before, written) = text.split_at(statement.span.start);
    before.strip_suffix(is_dash).is_some_and(|word| word.ends_with(char::is_alphabetic))
        && matches!(written.as_bytes(), [b'1'..=b'3', b' ' | b'a'..=b'z', ..])
        && statement.units().all(|unit| unit.power().is_some_and(|power| power < 0))
}

/// Returns the end of a run of letters and digits, including any decimal points in it.
fn word_end(bytes: &[u8], start: usize) -> usize {
    let mut end = start + 1;
    loop {
        end += crate::text::words::ascii_length(&bytes[end..]);
        match bytes[end..] {
            [b'.' | b':', b'0'..=b'9', ..] if bytes[end - 1].is_ascii_digit() => end += 1,
            _ => return end,
        }
    }
}

fn continues_name(sign: char) -> bool {
    // λ does not start a name, because spectroscopists write "λ5007 Å".
    sign.is_alphanumeric() && sign != 'λ'
        || matches!(sign, '_' | '^' | '$' | '€' | '£' | '√' | '#')
        || from_superscript(sign).or(from_subscript(sign)).is_some()
}

impl Grammar<'_> {
    /// Returns where the number at `digit` starts, including its sign and any leading decimal
    /// point, or `None` if it cannot be a value.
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
        if before.ends_with(continues_name) {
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
        let in_clock_time = matches!(before.as_bytes(), [.., b'0'..=b'9', b':']);
        let is_name = self.thesaurus.language.names.starting(rest).is_some();
        if is_designation || is_name || in_clock_time || in_script {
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
        match self.hyphen_precedes_value(lead) {
            true => Some(Start::Free(digit)),
            false => lead.ends_with(char::is_alphabetic).then_some(Start::InName(digit)),
        }
    }

    /// Whether a hyphen after `lead` ends a prefix or a value ("sub-10 nm", "1 V-2 mA"), and does
    /// not belong to a name ("Ti-6Al-4V", "WASP-12 b").
    fn hyphen_precedes_value(&self, lead: &str) -> bool {
        const MAX_WORD_LENGTH: usize = 24;
        let near = &lead[lead.ceil_char_boundary(lead.len().saturating_sub(MAX_WORD_LENGTH))..];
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
