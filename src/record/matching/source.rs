//! Compares the names of journals, proceedings and books.

use super::{folded_words, is_in};
use crate::text;

const MAX_BYTES: usize = 400;
/// Words that abbreviations leave out.
const SMALL_WORDS: &str =
    "the of and on for in de der des du la le fur fuer und et di y annual vol vols";
const MEETINGS: &str = "conference conf symposium symp workshop congress meeting convention";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Naming {
    /// The same name, perhaps abbreviated or with a subtitle.
    Same,
    /// One name is part of the other, as "Foams" is of "Foams Research".
    Related,
    Different,
}

pub(super) struct Source {
    /// The words of the name, without what stands in brackets.
    whole: Vec<String>,
    /// The words of each part, such as the name before its subtitle, or its translation.
    parts: Vec<Vec<String>>,
    /// Whether Embase has marked the paper as an abstract of a meeting that a journal printed.
    pub(super) is_meeting_in_journal: bool,
}

impl Source {
    pub(super) fn new(written: &str) -> Option<Self> {
        let plain = text::without_markup(&written[..written.floor_char_boundary(MAX_BYTES)]);
        let journal = plain.split_once(". Conference: ").or(plain.split_once(".Conference: "));
        let name = journal.map_or(plain.as_str(), |(journal, _)| journal).replace(" - ", ":");
        let outside = name.split(['(', '[']).enumerate().map(|(place, text)| match place {
            0 => text,
            _ => text.split_once([')', ']']).map_or("", |(_, after)| after),
        });
        let parts = name.split([':', ';', '/', '=', '(', ')', '[', ']']);
        let parts = parts.chain(journal.map(|(_, meeting)| meeting)).map(name_words);
        let parts: Vec<_> = parts.filter(|words| !words.is_empty()).collect();
        let whole =
            Some(outside.flat_map(name_words).collect::<Vec<_>>()).filter(|it| !it.is_empty());
        let whole = whole.or_else(|| parts.first().cloned())?;
        Some(Self { whole, parts, is_meeting_in_journal: journal.is_some() })
    }

    pub(super) fn compare(&self, other: &Self) -> Naming {
        let either = |test: fn(&Self, &Self) -> bool| test(self, other) || test(other, self);
        let is_part = |a: &Self, b: &Self| {
            b.parts.iter().chain([&b.whole]).any(|part| are_one_name(&a.whole, part))
        };
        let is_within = |a: &Self, b: &Self| is_within(&a.parts[0], &b.parts.concat());
        // The name of a meeting comes with any of its sponsor, its number and its motto.
        if either(is_part) || self.is_meeting() && other.is_meeting() && either(is_within) {
            Naming::Same
        } else if either(is_within) {
            Naming::Related
        } else {
            Naming::Different
        }
    }

    pub(super) fn is_meeting(&self) -> bool {
        self.whole.iter().any(|word| is_in(MEETINGS, word))
    }
}

/// Numbers are dropped, since arXiv gives the volume and the page with the name: "Phys.Rev.D76:013".
fn name_words(name: &str) -> Vec<String> {
    let words = folded_words(name).filter(|word| !word.starts_with(char::is_numeric));
    let words = words.map(|word| word.trim_end_matches(char::is_numeric).to_owned());
    words.filter(|word| !is_in(SMALL_WORDS, word)).collect()
}

fn are_one_name(a: &[String], b: &[String]) -> bool {
    let are_one_word = |(a, b): (&String, &String)| abbreviates(a, b) || abbreviates(b, a);
    a.len() == b.len() && a.iter().zip(b).all(are_one_word)
        || a.concat() == b.concat()
        || is_acronym(a, b)
        || is_acronym(b, a)
}

/// Whether `short` is the start of `long`, as "Phys" is, or a contraction such as "Natl".
fn abbreviates(short: &str, long: &str) -> bool {
    let is_contraction = || {
        (3..=5).contains(&short.len())
            && short.chars().next() == long.chars().next()
            && !short.chars().skip(2).any(|letter| "aeiou".contains(letter))
            && is_subsequence(short, long)
    };
    long.starts_with(short) || is_contraction()
}

/// Whether `short` is one word that has the initials of `long`, as "JAMA" and "ApJ" have.
fn is_acronym(short: &[String], long: &[String]) -> bool {
    let [short] = short else { return false };
    let initials: String = long.iter().filter_map(|word| word.chars().next()).collect();
    long.len() > 1
        && short.len() <= long.len() + 1
        && is_subsequence(&initials, short)
        && is_subsequence(short, &long.concat())
}

fn is_subsequence(short: &str, long: &str) -> bool {
    let mut letters = long.chars();
    short.chars().all(|wanted| letters.any(|letter| letter == wanted))
}

fn is_within(short: &[String], long: &[String]) -> bool {
    let mut long = long.iter();
    let mut words = short.iter().filter(|word| !is_in("proceedings proc", word));
    words.all(|word| long.any(|other| abbreviates(word, other) || abbreviates(other, word)))
}
