//! Inspec's numerical and chemical terms, which exports mix in among the keywords.

use crate::pipeline::materials::is_chemical_term;
use crate::pipeline::values;
use crate::record::Record;

/// Moves numerical and chemical terms from the keywords and the free index to their own members. In
/// the free index a bare value, such as `35 to 40 GHz`, also counts as a numerical term, unless the
/// record lists its numerical terms separately.
pub(super) fn sort_keywords(record: &mut Record, free_index: Vec<String>) {
    let takes_bare = record.numerical.is_empty();
    let keywords = std::mem::take(&mut record.keywords).into_iter().map(|term| (term, false));
    for (term, may_be_bare) in keywords.chain(free_index.into_iter().map(|term| (term, takes_bare)))
    {
        if is_chemical_term(&term) {
            record.materials.push(term);
        } else if values::is_supplied_term(&term, may_be_bare) {
            record.numerical.push(term);
        } else {
            record.keywords.push(term);
        }
    }
}

/// Whether `text` is the copyright notice that Engineering Village puts in its exports.
pub(super) fn is_village_notice(text: &str) -> bool {
    text.starts_with("Compilation and indexing terms")
}

/// Whether `word` is an Inspec classification code, such as A4265K.
pub(super) fn is_class_code(word: &str) -> bool {
    matches!(word.as_bytes(), [b'A'..=b'E', digits @ ..] if (4..=5).contains(&digits.len()) && digits[..4].iter().all(u8::is_ascii_digit))
}
