//! Splits a plain text into the tokens that the linker reads: words with their part of speech, signs,
//! and one token for each value and each material.

use std::ops::Range;

use super::parts::{settle_parts, usual_part};
use crate::text::{is_dash, words};
use crate::thesaurus::{Class, Classes, Thesaurus};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Part {
    /// A noun, an adjective or a symbol: whatever makes up a noun phrase.
    Noun,
    /// The material at this place in the text's list.
    Material(usize),
    /// The reading at this place in the text's list.
    Value(usize),
    Determiner,
    Pronoun,
    Preposition,
    Verb,
    Adverb,
    And,
    /// A word or a semicolon that starts another clause.
    Opener,
    Comma,
    Slash,
    /// A sign such as `=`, `≈` or `:`.
    Relation,
    Open,
    Close,
    /// The end of a sentence.
    Stop,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) span: Range<usize>,
    pub(super) part: Part,
    /// For a value, these are the classes of its first qualifying word, such as "under".
    pub(super) classes: Classes,
    /// Whether a hyphen joins it to the token before.
    pub(super) is_joined: bool,
}

impl Token {
    pub(super) fn is(&self, class: Class) -> bool {
        self.classes.has(class)
    }

    pub(super) fn is_value(&self) -> bool {
        matches!(self.part, Part::Value(_))
    }

    /// Whether it can be part of a noun phrase.
    pub(super) fn is_nominal(&self) -> bool {
        matches!(self.part, Part::Noun | Part::Material(_))
    }
}

/// A longer run of letters is no word, so no name can be longer than a few times this.
const MAX_WORD_LENGTH: usize = 48;

/// `known` has the spans of the values and the materials, in order and without overlaps.
pub(super) fn tokens(
    text: &str,
    known: &[(Range<usize>, Part)],
    thesaurus: &Thesaurus,
) -> Vec<Token> {
    let mut splitter = Splitter {
        text,
        thesaurus,
        tokens: Vec::with_capacity(text.len() / 5),

        hyphen_end: usize::MAX,
    };
    splitter.push(0..0, Part::Stop, Classes::default());
    let mut at = 0;
    for (span, part) in known {
        splitter.split(at..span.start);
        let first_word = &text[span.start..][..words::ascii_length(&text.as_bytes()[span.clone()])];
        let classes = match part {
            Part::Value(_) => splitter.classes(first_word),
            _ => Classes::default(),
        };
        splitter.push(span.clone(), *part, classes);
        at = span.end;
    }
    splitter.split(at..text.len());
    splitter.push(text.len()..text.len(), Part::Stop, Classes::default());
    let mut tokens = splitter.tokens;
    settle_parts(text, &mut tokens);
    tokens
}

struct Splitter<'a> {
    text: &'a str,
    thesaurus: &'a Thesaurus,
    tokens: Vec<Token>,

    /// Where the last hyphen ends that touches the token before it.
    hyphen_end: usize,
}

impl Splitter<'_> {
    fn push(&mut self, span: Range<usize>, part: Part, classes: Classes) {
        let is_joined = self.hyphen_end == span.start;
        self.tokens.push(Token { span, part, classes, is_joined });
    }

    /// An abbreviation in capitals, such as OR or AT, has no class, unless it is a form such as NPs.
    fn classes(&self, word: &str) -> Classes {
        const FORM: Classes = Classes::of(&[Class::Form]);
        let classes = self.thesaurus.properties.words.classes(word);
        let is_short = word.len() < 5 && word.bytes().skip(1).any(|byte| byte.is_ascii_uppercase());
        match is_short {
            true if word.ends_with('s') && classes.meets(FORM) => FORM,
            true => Classes::default(),
            false => classes,
        }
    }

    fn split(&mut self, range: Range<usize>) {
        let (text, mut at) = (&self.text[..range.end], range.start);
        while let Some(sign) = text[at..].chars().next() {
            let start = at;
            at += sign.len_utf8();
            let part = match sign {
                ' ' => continue,
                '\'' | '’'
                    if matches!(text.as_bytes()[at..], [b's'] | [b's', b' ' | b',' | b'.', ..]) =>
                {
                    at += 1;
                    continue;
                }
                _ if sign.is_alphanumeric() || "√∆".contains(sign) => {
                    at = word_end(text, at);
                    let classes = self.classes(&text[start..at]);
                    let is_word = at - start <= MAX_WORD_LENGTH;
                    let part =
                        if is_word { usual_part(&text[start..at], classes) } else { Part::Opener };
                    self.push(start..at, part, classes);
                    continue;
                }
                '.' | '?' | '!' if self.ends_sentence(at) => Part::Stop,
                ';' => Part::Opener,
                ',' | '—' => Part::Comma,
                '/' => Part::Slash,
                '[' if let Some(length) = abundance_length(&text[start..]) => {
                    at = start + length;
                    Part::Noun
                }
                '(' | '[' => Part::Open,
                ')' | ']' => Part::Close,
                '=' | ':' | '≡' | '∝' | '<' | '>' | '≈' | '∼' | '~' | '≃' | '≅' => {
                    Part::Relation
                }
                '&' => Part::And,
                '@' => {
                    let classes = self.classes("@");
                    self.push(start..at, Part::Preposition, classes);
                    continue;
                }
                _ => {
                    let touches = self.tokens.last().is_some_and(|last| last.span.end == start);
                    if is_dash(sign) && touches {
                        self.hyphen_end = at;
                    }
                    continue;
                }
            };
            self.push(start..at, part, Classes::default());
        }
    }

    /// Text from a PDF often lacks the space after a full stop.
    fn ends_sentence(&self, end: usize) -> bool {
        let is_abbreviation =
            self.tokens.last().is_some_and(|last| !last.is_value() && last.is(Class::Abbreviation));
        let mut next = self.text[end..].trim_start_matches(' ').chars();
        let is_spaced = self.text[end..].starts_with(' ');
        !is_abbreviation
            && next.next().is_some_and(|first| match is_spaced {
                true => !first.is_ascii_lowercase() && !",;)".contains(first),
                false => {
                    first.is_uppercase()
                        && next.next().is_some_and(|c| c.is_lowercase() || c == ' ')
                }
            })
    }
}

/// The length of a symbol such as `[Fe/H]` at the start of `text`.
fn abundance_length(text: &str) -> Option<usize> {
    let length = text.bytes().take(9).position(|byte| byte == b']')?;
    let (element, reference) = text[1..length].split_once('/')?;
    [element, reference]
        .iter()
        .all(|side| side.starts_with(char::is_alphabetic))
        .then_some(length + 1)
}

/// Finds the end of a word, which includes its scripts and marks: `T_(c,max)`, `V(oc)`, `m*`.
fn word_end(text: &str, mut at: usize) -> usize {
    let start = at;
    loop {
        at += words::ascii_length(&text.as_bytes()[at..]);
        let bracket = |open: usize, most: usize| {
            text.as_bytes()[open..]
                .iter()
                .take(most)
                .position(|&byte| byte == b')')
                .map(|n| open + n + 1)
        };
        at = match text.as_bytes()[at..] {
            [] | [b' ', ..] => return at,
            [b'_' | b'^', b'(', ..] => bracket(at, 24).unwrap_or(at + 1),
            [b'(', b'a'..=b'z' | b'A'..=b'Z', ..] if at == start => match bracket(at, 6) {
                Some(end) => end,
                None => return at,
            },
            [b'_' | b'^' | b'*' | b'\'', ..] => at + 1,
            [b'.', b'e' | b'g', b'.', ..] if at == start => at + 2,
            [b'.', b'0'..=b'9', ..] if text.as_bytes()[at - 1].is_ascii_digit() => at + 1,
            [0x80..=0xff, ..] => match text[at..].chars().next() {
                Some(sign) if sign.is_alphanumeric() || "’′⋆∗•⊙☉⁺⁻".contains(sign) => {
                    at + sign.len_utf8()
                }
                _ => return at,
            },
            _ => return at,
        };
    }
}
