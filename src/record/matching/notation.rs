//! Compares the signs and capitals of two titles, where they carry a meaning.

use std::cmp::Ordering;

use super::word::Word;

/// A longer word is an acronym or a name, which databases capitalise as they please.
const MAX_SYMBOL_LETTERS: usize = 3;
const MINUS_SIGNS: [char; 4] = ['-', '−', '–', '⁻'];

/// How the notation of two titles differs, from the least to the most serious.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clash {
    /// Only one has a sign, as in "-40" and "40". A database may have dropped it.
    MissingSign,
    /// "Co" and "CO". A database may have changed the case.
    Case,
    /// ">75" and "<75".
    OppositeSigns,
}

/// What is lost of a word when it is folded.
#[derive(Default)]
pub(super) struct Notation {
    /// The sign before the word. "≥" counts as ">", since databases write the one for the other.
    relation: Option<Ordering>,
    /// Whether it is a negative number, or a symbol with a negative charge.
    has_minus: bool,
    /// The letters as they are written, if they are few and the title is not all in capitals.
    letters: Option<String>,
}

impl Notation {
    /// `gap` is what stands between the word and the one before it, and `rest` all that follows it.
    pub(super) fn new(gap: &str, written: &str, rest: &str, has_case: bool) -> Self {
        let is_less = gap.contains(['<', '≤', '⩽', '≦', '≲', '≪']);
        let is_greater = gap.contains(['>', '≥', '⩾', '≧', '≳', '≫']) && !gap.contains("->");
        let letters = || written.chars().filter(|sign| sign.is_alphabetic());
        let count = letters().count();
        let is_negative = written.starts_with(char::is_numeric)
            && gap.strip_suffix(MINUS_SIGNS).is_some_and(|before| {
                before.ends_with([' ', '(', '=', '<', '>', '≤', '≥']) || gap == "−"
            });
        let is_anion = (1..=2).contains(&count)
            && rest
                .strip_prefix(MINUS_SIGNS)
                .is_some_and(|it| it.is_empty() || it.starts_with(' '));
        Self {
            relation: (is_less != is_greater).then(|| is_greater.cmp(&is_less)),
            has_minus: is_negative || is_anion,
            letters: (has_case && count <= MAX_SYMBOL_LETTERS).then(|| letters().collect()),
        }
    }

    /// Whether the word is the "A" of "hepatitis A", as far as its case shows.
    pub(super) fn is_capital_a(&self) -> bool {
        self.letters.as_deref() == Some("A")
    }

    fn clash(&self, other: &Self) -> Option<Clash> {
        let letters = self.letters.as_deref().zip(other.letters.as_deref());
        if self.relation.zip(other.relation).is_some_and(|(a, b)| a != b) {
            Some(Clash::OppositeSigns)
        } else if letters.is_some_and(|(a, b)| are_other_symbols(a, b)) {
            Some(Clash::Case)
        } else {
            let is_alike = self.relation == other.relation && self.has_minus == other.has_minus;
            (!is_alike).then_some(Clash::MissingSign)
        }
    }
}

/// The most serious difference in the words that both titles have, taken in their order.
pub(super) fn clash(a: &[Word], b: &[Word]) -> Option<Clash> {
    let [ours, theirs] = [a, b].map(|words| {
        let mut sorted = Vec::from_iter(words);
        sorted.sort_by_key(|word| &word.text);
        sorted
    });
    let (mut worst, mut i, mut j) = (None, 0, 0);
    while let Some((a, b)) = ours.get(i).zip(theirs.get(j)) {
        let order = a.text.cmp(&b.text);
        if order.is_eq() {
            worst = worst.max(a.notation.clash(&b.notation));
        }
        i += usize::from(order.is_le());
        j += usize::from(order.is_ge());
    }
    worst
}

/// "Co" is not "CO", and "meV" is not "MeV". But "Of" is "of", and "Dna" is "DNA" in title case.
fn are_other_symbols(a: &str, b: &str) -> bool {
    let [ours, theirs] = [a, b].map(|letters| letters.chars().skip(1).any(char::is_uppercase));
    a != b && a.eq_ignore_ascii_case(b) && (ours && theirs || (ours || theirs) && a.len() == 2)
}
