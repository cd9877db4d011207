//! Decides the part of speech of each word, from its classes, its ending and its neighbours.

use super::tokens::{Part, Token};
use crate::thesaurus::{Class, Classes};

/// The part of speech of a word, before its neighbours are known.
pub(super) fn usual_part(word: &str, classes: Classes) -> Part {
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
pub(super) fn settle_parts(text: &str, tokens: &mut [Token]) {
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
