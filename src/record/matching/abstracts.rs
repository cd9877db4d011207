//! Compares the abstracts of two records.

use rustc_hash::FxHashSet;

use super::{folded_words, is_in};
use crate::record::Record;
use crate::text;

const MAX_BYTES: usize = 4000;
/// Shorter words are in any abstract.
const MIN_LETTERS: usize = 5;
/// A text with fewer different words may be a database's own summary or a copyright notice.
const MIN_WORDS: usize = 30;
/// Words of texts such as "[No abstract available]".
const PLACEHOLDERS: &str = "abstract available unavailable copyright";
const MAX_PLACEHOLDER_WORDS: usize = 6;

/// As much of the abstract as is compared.
pub(super) fn start(record: &Record) -> String {
    let whole = record.abstract_text.as_deref().unwrap_or_default();
    whole[..whole.floor_char_boundary(MAX_BYTES)].to_owned()
}

/// Whether both are full abstracts, and the longer lacks most of the words of the shorter.
pub(super) fn differ(a: &str, b: &str) -> bool {
    let (shared, fewer) = overlap(a, b);
    fewer >= MIN_WORDS && 2 * shared < fewer
}

/// Whether the two, however short, share less than a third of the words of the shorter.
pub(super) fn are_unrelated(a: &str, b: &str) -> bool {
    let (shared, fewer) = overlap(a, b);
    3 * shared < fewer
}

/// How many long words the two share, and how many the shorter has.
fn overlap(a: &str, b: &str) -> (usize, usize) {
    let [ours, theirs] = [a, b].map(long_words);
    (ours.intersection(&theirs).count(), ours.len().min(theirs.len()))
}

/// Returns no words for a text that only stands in for an abstract.
fn long_words(written: &str) -> FxHashSet<String> {
    let plain = text::without_markup(written);
    let words = FxHashSet::from_iter(folded_words(&plain).filter(|it| it.len() >= MIN_LETTERS));
    let is_placeholder = words.len() <= MAX_PLACEHOLDER_WORDS
        && (plain.starts_with('©') || words.iter().any(|word| is_in(PLACEHOLDERS, word)));
    if is_placeholder { FxHashSet::default() } else { words }
}
