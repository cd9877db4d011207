//! A record's title, and how alike two titles are.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::labels::{self, Labels};
use super::notation::{self, Clash};
use super::word::{Word, for_each_word, word_list};
use super::wording::{self, Kinship};
use super::{agree, folded_words, is_in, notes};
use crate::record::Record;
use crate::text;

const ENGLISH_WORDS: &str = "the of and for with from";
/// Common words of German, French, Spanish, Portuguese, Italian and Dutch.
const FOREIGN_WORDS: &str = "der das des und fur zum zur bei mit les une dans pour chez sur los las \
    del para por uma em della delle nel het een voor";

pub(super) struct Title {
    main: String,
    aside: String,
    has_phrase_aside: bool,
    language: Option<&'static str>,
    is_bracketed: bool,
    is_erratum: bool,
    noted_labels: Labels,
    /// The letters and digits of `main`.
    letters: String,
    /// The words of `main` and then of `aside`, and how many are of `main`.
    words: OnceLock<(Vec<Word>, usize)>,
}

impl Title {
    pub(super) fn of(record: &Record) -> Self {
        let plain = text::without_markup(record.title.as_deref().unwrap_or_default());
        let notes::Parts {
            main,
            aside,
            has_phrase_aside,
            language,
            is_bracketed,
            is_erratum,
            labels,
        } = notes::parts(&plain);
        let mut letters = String::with_capacity(main.len());
        for_each_word(main, |word, _| letters.push_str(word));
        Self {
            main: main.to_owned(),
            aside,
            has_phrase_aside,
            language,
            is_bracketed,
            is_erratum,
            noted_labels: labels,
            letters,
            words: OnceLock::new(),
        }
    }

    pub(super) fn letters(&self) -> &str {
        &self.letters
    }

    pub(super) fn is_erratum(&self) -> bool {
        self.is_erratum
    }

    /// The number of words, without notes and asides.
    pub(super) fn length(&self) -> usize {
        self.main_words().len()
    }

    /// Whether a database marks either title as a translation, or only one of them is in English.
    pub(super) fn may_translate(&self, other: &Self) -> bool {
        let is_marked = |title: &Self| title.is_bracketed || title.language.is_some();
        let has = |title: &Self, list| folded_words(&title.main).any(|word| is_in(list, &word));
        let differ =
            |a, b| has(a, ENGLISH_WORDS) && !has(b, ENGLISH_WORDS) && has(b, FOREIGN_WORDS);
        is_marked(self) || is_marked(other) || differ(self, other) || differ(other, self)
    }

    pub(super) fn starts_like(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|title| title.words().first().map(|it| &it.text));
        ours == theirs
    }

    /// Whether one title is the other with its end cut off.
    pub(super) fn is_cut_from(&self, other: &Self) -> bool {
        self.letters.starts_with(&other.letters) || other.letters.starts_with(&self.letters)
    }

    pub(super) fn clash(&self, other: &Self) -> Option<Clash> {
        notation::clash(self.main_words(), other.main_words())
    }

    /// Whether the title only names a kind of item, as "Editorial" and "Guest editorial" do.
    pub(super) fn is_heading(&self) -> bool {
        matches!(self.main_words(), [last] | [_, last] if labels::names_kind(&last.text))
    }

    /// Whether a note or a subtitle calls only one of the two a letter, a protocol or the like.
    pub(super) fn is_labelled_unlike(&self, other: &Self) -> bool {
        // The same letters may be divided into other words, as in "newsletter" and "news letter".
        // Both titles are then read with the labels of either division.
        let is_same_text = self.letters == other.letters && self.aside == other.aside;
        let labels = |title: &Self, partner: &Self| {
            let words = title.words().iter().chain(partner.words().iter().filter(|_| is_same_text));
            words.fold(title.noted_labels, |labels, word| labels.with(&word.text))
        };
        labels(self, other) != labels(other, self)
    }

    pub(super) fn kinship(&self, other: &Self) -> Kinship {
        if agree(self.language, other.language) == Some(false)
            || self.is_erratum != other.is_erratum
        {
            return Kinship::Distinct;
        }
        let whole = wording::kinship(self.words(), other.words());
        let asides = [self, other].map(Self::aside_words);
        if whole == Kinship::Equal || asides.iter().all(|aside| aside.is_empty()) {
            return whole;
        }
        let are_equal = |a, b| wording::kinship(a, b) == Kinship::Equal;
        if !are_equal(self.main_words(), other.main_words()) {
            // One database has "English [Deutsch]", and the other only the German title.
            let quotes = |a: &Self, b: &Self| {
                a.has_phrase_aside
                    && wording::kinship(a.aside_words(), b.main_words()) == Kinship::Equal
            };
            let is_quoted = quotes(self, other) || quotes(other, self);
            return if is_quoted { whole.min(Kinship::Subtitled) } else { whole };
        }
        let phrases = [self, other].into_iter().filter(|title| title.has_phrase_aside).count();
        match asides {
            // Embase numbers the letters to the editor in an issue.
            [[], [number]] | [[number], []] if number.text.parse::<u8>().is_ok() => {
                Kinship::Retouched
            }
            [[], _] | [_, []] if phrases == 1 && whole <= Kinship::Reworded => Kinship::Equal,
            _ if phrases == 2 && whole != Kinship::Distinct => whole.min(Kinship::Reworded),
            _ => whole,
        }
    }

    /// Whether a database may have changed the one title into the other.
    pub(super) fn may_be_version_of(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other]
            .map(|title| FxHashSet::from_iter(title.main_words().iter().map(|word| &word.text)));
        self.letters == other.letters
            || 3 * ours.intersection(&theirs).count() > 2 * ours.len().max(theirs.len())
            || self.kinship(other) <= Kinship::Reworded
    }

    fn divided(&self) -> &(Vec<Word>, usize) {
        self.words.get_or_init(|| {
            let (mut all, mut aside) = (word_list(&self.main), word_list(&self.aside));
            let count = all.len();
            aside.iter_mut().take(1).for_each(|word| word.starts_clause = true);
            all.append(&mut aside);
            (all, count)
        })
    }

    fn words(&self) -> &[Word] {
        &self.divided().0
    }

    fn main_words(&self) -> &[Word] {
        &self.words()[..self.divided().1]
    }

    fn aside_words(&self) -> &[Word] {
        &self.words()[self.divided().1..]
    }
}
