//! Compares the abstracts of two records.

use rustc_hash::FxHashSet;

use super::folded_words;
use crate::record::Record;
use crate::text;

const MAX_BYTES: usize = 4000;
/// Shorter words are in any abstract.
const MIN_LETTERS: usize = 5;
/// A text with fewer different words may be a database's own summary or a copyright notice.
const MIN_WORDS: usize = 30;

/// As much of the abstract as is compared.
pub(super) fn start(record: &Record) -> String {
    let whole = record.abstract_text.as_deref().unwrap_or_default();
    whole[..whole.floor_char_boundary(MAX_BYTES)].to_owned()
}

/// Whether both are full abstracts, and the longer lacks most of the words of the shorter.
pub(super) fn differ(a: &str, b: &str) -> bool {
    let [ours, theirs] = [a, b].map(|written| {
        let plain = text::without_markup(written);
        FxHashSet::from_iter(folded_words(&plain).filter(|word| word.len() >= MIN_LETTERS))
    });
    let fewer = ours.len().min(theirs.len());
    fewer >= MIN_WORDS && 2 * ours.intersection(&theirs).count() < fewer
}
