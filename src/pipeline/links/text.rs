//! One text of a record as the linker reads it, and the small questions that every rule asks of it.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::{Index, Range};

use rustc_hash::FxHashMap;

use super::tokens::{Part, Token};
use super::topics::Topics;
use crate::pipeline::materials::Mention;
use crate::thesaurus::{Class, PropertyId, Sense, Thesaurus, Weight};

/// The most tokens that a rule looks at on either side of a value, which keeps the work linear.
pub(super) const REACH: usize = 60;
/// The most tokens in a noun phrase, a bracket or a list.
pub(super) const SHORT: usize = 14;

pub(super) struct Text<'a> {
    pub(super) text: &'a str,
    /// The first and the last token are always a `Stop`.
    pub(super) tokens: Vec<Token>,
    pub(super) materials: Vec<Cow<'a, Mention>>,
    pub(super) topics: &'a Topics<'a>,
    pub(super) thesaurus: &'a Thesaurus,
    /// For each symbol that the text defines, the last token of its long form.
    pub(super) definitions: OnceCell<FxHashMap<String, usize>>,
    /// The elements of the text's compounds.
    pub(super) constituents: OnceCell<Vec<&'static str>>,
}

impl Index<usize> for Text<'_> {
    type Output = Token;

    /// Beyond the end of the text there are full stops.
    fn index(&self, at: usize) -> &Token {
        &self.tokens[at.min(self.tokens.len() - 1)]
    }
}

/// The place before `at`. At the start of the text it is the first full stop again.
pub(super) fn before(at: usize) -> usize {
    at.saturating_sub(1)
}

impl<'a> Text<'a> {
    pub(super) fn word(&self, at: usize) -> &'a str {
        &self.text[self[at].span.clone()]
    }

    pub(super) fn is_word(&self, at: usize, words: &[&str]) -> bool {
        words.iter().any(|word| word.eq_ignore_ascii_case(self.word(at)))
    }

    /// Whether the token is a sign such as "=" or "≈", and no colon.
    pub(super) fn is_equals(&self, at: usize) -> bool {
        self[at].part == Part::Relation && self.word(at) != ":"
    }

    /// The tokens of a sentence before `end`, as far as they are within reach.
    pub(super) fn sentence_until(&self, end: usize) -> Range<usize> {
        let earlier = (end.saturating_sub(REACH)..end).rev();
        end - earlier.take_while(|&at| self[at].part != Part::Stop).count()..end
    }

    pub(super) fn span(&self, tokens: Range<usize>) -> Range<usize> {
        self[tokens.start].span.start..self[tokens.end - 1].span.end
    }

    pub(super) fn weight(&self, weight: Weight) -> f32 {
        self.thesaurus.properties.words[weight]
    }

    /// The likeliest of `senses` that `fits`: the first that is on the record's topic, or else the
    /// first that needs none.
    pub(super) fn choose(
        &self,
        senses: &[Sense],
        fits: impl Fn(&Sense) -> bool,
    ) -> Option<PropertyId> {
        let mut fitting = senses.iter().filter(|sense| fits(sense));
        let is_contested = fitting.clone().nth(1).is_some();
        let on_topic = fitting
            .clone()
            .find(|sense| (is_contested || sense.needs_topic) && self.topics.point_to(sense.id));
        on_topic.or_else(|| fitting.find(|sense| !sense.needs_topic)).map(|sense| sense.id)
    }

    /// The first place at or before `at` that is no adverb.
    pub(super) fn back_past_adverbs(&self, at: usize) -> usize {
        (at.saturating_sub(SHORT)..=at)
            .rev()
            .find(|&place| self[place].part != Part::Adverb)
            .unwrap_or(at)
    }

    /// The first place at or after `at` that is no adverb.
    pub(super) fn past_adverbs(&self, at: usize) -> usize {
        (at..at + SHORT).find(|&place| self[place].part != Part::Adverb).unwrap_or(at)
    }

    /// Whether the word is written as authors write the name of a sample: "PBDT", "P3".
    pub(super) fn is_label(&self, at: usize) -> bool {
        let word = self.word(at);
        word.starts_with(char::is_uppercase)
            && word.bytes().skip(1).any(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
    }

    /// The first token of the noun phrase that ends at `last`.
    pub(super) fn phrase_start(&self, last: usize) -> usize {
        let mut start = last;
        while last - start < SHORT {
            match self[before(start)].part {
                Part::Noun | Part::Material(_) => start -= 1,
                Part::Slash if self[before(start - 1)].is_nominal() => start -= 2,
                _ => break,
            }
        }
        start
    }

    /// The end of the noun phrase that starts at `first`, which is `first` if none does.
    pub(super) fn phrase_end(&self, first: usize) -> usize {
        let goes_on = |&at: &usize| {
            self[at].is_nominal()
                || at > first && self[at].part == Part::Slash && self[at + 1].is_nominal()
        };
        first + (first..first + SHORT).take_while(goes_on).count()
    }

    /// The bracket that the one at `close` closes, if it is near.
    pub(super) fn opening(&self, close: usize) -> Option<usize> {
        self.partner((close.saturating_sub(2 * SHORT)..close).rev(), Part::Open, Part::Close)
    }

    /// The bracket that closes the one at `open`, if it is near.
    pub(super) fn closing(&self, open: usize) -> Option<usize> {
        self.partner(open + 1..open + 2 * SHORT, Part::Close, Part::Open)
    }

    fn partner(
        &self,
        places: impl Iterator<Item = usize>,
        wanted: Part,
        nested: Part,
    ) -> Option<usize> {
        let mut depth = 0;
        places.take_while(|&at| self[at].part != Part::Stop).find(|&at| {
            depth += i32::from(self[at].part == nested) - i32::from(self[at].part == wanted);
            depth < 0
        })
    }

    /// The place after the bracket that opens at `at`, or `at` if none does.
    pub(super) fn past_bracket(&self, at: usize) -> usize {
        let close = (self[at].part == Part::Open).then(|| self.closing(at)).flatten();
        close.map_or(at, |close| close + 1)
    }

    /// The place before the bracket that closes at `at`, or `at` if none does.
    pub(super) fn back_past_bracket(&self, at: usize) -> usize {
        let open = (self[at].part == Part::Close).then(|| self.opening(at)).flatten();
        open.map_or(at, before)
    }

    /// Whether the word only judges a value, as "high" and "improved" do.
    pub(super) fn is_praise(&self, at: usize) -> bool {
        let (token, word) = (&self[at], self.word(at));
        token.is(Class::Praise)
            || token.is(Class::Comparative)
                && (!token.is(Class::Measure) || self[before(at)].is_value())
            || word.ends_with("ed")
                && [Class::Carrier, Class::Changing, Class::Having]
                    .into_iter()
                    .any(|class| token.is(class))
    }
}
