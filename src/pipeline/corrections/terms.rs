//! Applies a record's corrections to the terms that were read from it.

use super::{has_same_ends, read};
use crate::pipeline::analysis::{Member, Passage};
use crate::pipeline::values::{Reading, Reason};
use crate::record::{Correction, Record, Subject};
use crate::text::Plain;
use crate::thesaurus::Thesaurus;

/// Applies the record's corrections of terms. A renamed term keeps its position in the text; an
/// added term that is not in the text becomes a new passage.
pub(in crate::pipeline) fn apply<'a>(
    record: &'a Record,
    passages: &mut Vec<Passage<'a>>,
    thesaurus: &Thesaurus,
) {
    let is_same = |a: &Reading, b: &Reading| a.quantity == b.quantity && has_same_ends(a, b);
    let corrections = record.corrections().into_iter().enumerate();
    for (item, Correction { remove, add, property, .. }) in
        corrections.filter(|(_, correction)| correction.of == Subject::Term)
    {
        let [old, new] = [remove, add].map(|term| read(&term?, thesaurus).ok());
        // A term that comes with its property is a new one, even if the text has the same value for
        // something else.
        let in_text = new.as_ref().filter(|_| property.is_none());
        let mut is_placed = false;
        for passage in passages.iter_mut() {
            passage.readings.retain_mut(|reading| {
                let is_old = old.as_ref().is_some_and(|old| is_same(reading, old));
                match in_text {
                    Some(new) if is_old && has_same_ends(reading, new) || is_same(reading, new) => {
                        (reading.quantity, reading.reason, is_placed) =
                            (new.quantity, Reason::Corrected, true);
                        true
                    }
                    _ => !is_old,
                }
            });
        }
        // A correction that only changes a value's quantity is ignored while the text does not
        // contain that value.
        let is_renaming =
            old.as_ref().zip(in_text).is_some_and(|(old, new)| has_same_ends(old, new));
        if let Some((new, given)) =
            new.filter(|_| !is_placed && !is_renaming).zip(record.added_by_correction(item))
        {
            let plain = Plain::new(given);
            let readings =
                vec![Reading { reason: Reason::Corrected, span: 0..plain.text().len(), ..new }];
            passages.push(Passage {
                member: Member::Corrections,
                item: Some(item),
                plain,
                readings,
            });
        }
    }
}
