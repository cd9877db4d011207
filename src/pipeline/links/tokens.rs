//! Splits a plain text into the tokens that the linker reads: words with their part of speech, signs,
//! and one token for each value and each material.

use std::ops::Range;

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

    /// Whether it can be part of a noun phrase.
    pub(super) fn is_nominal(&self) -> bool {
        matches!(self.part, Part::Noun | Part::Material(_))
    }
}

/// These end in a full stop that does not end a sentence.
const ABBREVIATIONS: [&str; 12] =
    ["Fig", "Figs", "Ref", "Refs", "Eq", "al", "vs", "ca", "approx", "e.g", "i.e", "cf"];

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
        lower_case: String::new(),
        hyphen_end: usize::MAX,
    };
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
    lower_case: String,
    /// Where the last hyphen ends that touches the token before it.
    hyphen_end: usize,
}

impl Splitter<'_> {
    fn push(&mut self, span: Range<usize>, part: Part, classes: Classes) {
        let is_joined = self.hyphen_end == span.start;
        self.tokens.push(Token { span, part, classes, is_joined });
    }

    /// An abbreviation in capitals, such as OR or AT, has no class.
    fn classes(&mut self, word: &str) -> Classes {
        let words = &self.thesaurus.properties.words;
        match word.as_bytes() {
            [b'A'..=b'Z', rest @ ..]
                if rest.len() > 3 || !rest.iter().any(u8::is_ascii_uppercase) =>
            {
                word.clone_into(&mut self.lower_case);
                self.lower_case.make_ascii_lowercase();
                words.classes(&self.lower_case)
            }
            _ => words.classes(word),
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
                    self.push(start..at, usual_part(&text[start..at], classes), classes);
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
        let last = self.tokens.last().map_or("", |last| &self.text[last.span.clone()]);
        let mut next = self.text[end..].trim_start_matches(' ').chars();
        let is_spaced = self.text[end..].starts_with(' ');
        !ABBREVIATIONS.contains(&last)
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

/// The part of speech of a word, before its neighbours are known.
fn usual_part(word: &str, classes: Classes) -> Part {
    const PARTS: [(Class, Part); 7] = [
        (Class::And, Part::And),
        (Class::Opener, Part::Opener),
        (Class::Pronoun, Part::Pronoun),
        (Class::Article, Part::Determiner),
        (Class::Determiner, Part::Determiner),
        (Class::Preposition, Part::Preposition),
        (Class::Adverb, Part::Adverb),
    ];
    match word.as_bytes() {
        _ if classes.meets(Class::VERBS) => Part::Verb,
        [_, _, .., b'e', b'd'] if !classes.has(Class::Noun) && !classes.has(Class::Praise) => {
            Part::Verb
        }
        [_, _, .., b'l', b'y'] if !classes.has(Class::Noun) => Part::Adverb,
        _ if classes == Classes::default() => Part::Noun,
        _ => PARTS
            .iter()
            .find(|(class, _)| classes.has(*class))
            .map_or(Part::Noun, |&(_, part)| part),
    }
}

/// Decides by their neighbours which words are nouns after all: "the increase", "a measured gap",
/// "on-state", "a = 5 Å".
fn settle_parts(text: &str, tokens: &mut [Token]) {
    for at in 0..tokens.len() - 1 {
        let (token, next) = (&tokens[at], &tokens[at + 1]);
        let is_word = matches!(
            token.part,
            Part::Verb | Part::Adverb | Part::Preposition | Part::Determiner | Part::And
        );
        if !is_word {
            continue;
        }
        let word = &text[token.span.clone()];
        let is_compound = token.is_joined || next.is_joined && !matches!(next.part, Part::Value(_));
        let is_symbol = word.len() == 1 && next.part == Part::Relation;
        if is_compound || is_symbol || token.part == Part::Verb && is_used_as_noun(text, tokens, at)
        {
            tokens[at].part = Part::Noun;
        }
    }
}

/// Whether the word at `at`, which can be a verb, is a noun or describes one.
fn is_used_as_noun(text: &str, tokens: &[Token], at: usize) -> bool {
    let word_of = |token: &Token| &text[token.span.clone()];
    let is_among = |token: &Token, words: &[&str]| {
        words.iter().any(|word| word.eq_ignore_ascii_case(word_of(token)))
    };
    let (token, next) = (&tokens[at], &tokens[at + 1]);
    let word = word_of(token);
    if token.is(Class::Copula) && !token.is(Class::Measure) {
        return false;
    }
    let previous = tokens[..at].iter().rev().take(3).find(|token| token.part != Part::Adverb);
    if previous.is_some_and(|previous| is_among(previous, &["we", "they", "which"])) {
        return false;
    }
    let opens_phrase = previous.is_none_or(|previous| match previous.part {
        Part::Determiner => !is_among(previous, &["this", "these", "both", "all", "each"]),
        Part::Preposition => !is_among(previous, &["to"]),
        Part::Pronoun => is_among(previous, &["its", "their"]),
        Part::Noun => previous.is(Class::Praise) || previous.is(Class::Comparative),
        Part::Verb => previous.is(Class::Having) && !word_of(previous).starts_with("ha"),
        Part::Stop => true,
        _ => false,
    });
    if word.ends_with("ed") || word.ends_with("ing") {
        let leads_noun = next.is_nominal() || next.part == Part::Verb && !next.is(Class::Copula);
        // "Mixing ratio" and "annealing step".
        let is_modifier = word.ends_with("ing")
            && (token.is(Class::Naming) && next.part == Part::Noun
                || token.is(Class::Measure)
                || next.is(Class::Measure)
                    && token.is(Class::Verb)
                    && !is_among(token, &["using"]));
        return opens_phrase && (leads_noun || is_among(next, &["of"])) || is_modifier;
    }
    let is_known_noun =
        [Class::Measure, Class::Change, Class::Transparent, Class::Event, Class::Naming]
            .into_iter()
            .any(|class| token.is(class));
    // A verb with no -s cannot follow a singular noun: "the mass range", "a 5 K drop".
    let disagrees = previous.is_some_and(|previous| match previous.part {
        Part::Value(_) => true,
        Part::Noun | Part::Material(_) => {
            !word_of(previous).ends_with('s')
                && !is_among(next, &["from", "to", "by", "between", "with"])
        }
        _ => false,
    });
    opens_phrase
        || is_among(next, &["of"]) && !word.starts_with("consist")
        || next.part == Part::Verb && next.is(Class::Copula) && !token.is(Class::Having)
        || next.part == Part::Relation
        || is_known_noun
            && !word.ends_with('s')
            && (disagrees || next.part == Part::Noun && !token.is(Class::Changing))
}
