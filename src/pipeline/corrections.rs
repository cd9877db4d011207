//! Applies a record's corrections to the terms that were read from it.

use super::analysis::{Analysis, Member, Passage};
use super::values::{Reading, Reason, supplied};
use crate::exact::shortest;
use crate::record::{Correction, Record, Subject};
use crate::text::{self, Plain};
use crate::thesaurus::Thesaurus;

fn read(term: &str, thesaurus: &Thesaurus) -> Result<Reading, String> {
    let readings = supplied::read(&text::readable(term), thesaurus)
        .map_err(|cause| format!("`{term}`: {cause}"))?;
    let [only] = <[_; 1]>::try_from(readings)
        .map_err(|_| format!("`{term}` is several terms; give one at a time"))?;
    Ok(only)
}

/// Formats a term at full precision, so that a stored correction still identifies it if the printed
/// form changes.
fn in_full(reading: &Reading, thesaurus: &Thesaurus) -> String {
    let (quantity, [low, high]) = (
        thesaurus.entry(reading.quantity),
        [reading.interval.low, reading.interval.high].map(shortest),
    );
    let values = if low == high { low } else { format!("{low} to {high}") };
    format!("{} {values} {}", quantity.name, quantity.symbol)
}

/// Finds the term that the user wants to remove, given as its number in the record or in any
/// spelling, and returns it at full precision.
pub(crate) fn term_to_remove(
    typed: &str,
    analysis: &Analysis,
    thesaurus: &Thesaurus,
) -> Result<String, String> {
    let found = match typed.trim().parse::<usize>() {
        Ok(number) => analysis.readings().nth(number.wrapping_sub(1)),
        Err(_) => {
            let wanted = read(typed, thesaurus)?;
            let is_unnamed = wanted.reason != Reason::Supplied;
            analysis.readings().find(|reading| {
                (is_unnamed || reading.quantity == wanted.quantity)
                    && supplied::is_same_value(&wanted, reading, thesaurus)
            })
        }
    };
    found.map(|reading| in_full(reading, thesaurus)).ok_or_else(|| {
        let terms: Vec<_> =
            analysis.readings().map(|reading| in_full(reading, thesaurus)).collect();
        format!("the record has no term `{typed}`; it has: {}", terms.join("; "))
    })
}

/// Returns the term that the user wants to add. `typed` is a whole term, or only a new quantity for
/// the values of the `removed` term.
pub(crate) fn term_to_add(
    typed: &str,
    removed: Option<&str>,
    thesaurus: &Thesaurus,
) -> Result<String, String> {
    let values = removed.and_then(|old| {
        let name = &thesaurus[read(old, thesaurus).ok()?.quantity].name;
        old.strip_prefix(name.as_str()).filter(|_| !thesaurus.named(typed).is_empty())
    });
    let reading = read(
        &format!("{}{}", typed.trim().replace('_', " "), values.unwrap_or_default()),
        thesaurus,
    )?;
    match reading.reason {
        Reason::Supplied => Ok(in_full(&reading, thesaurus)),
        _ => Err(format!(
            "`{typed}` needs its quantity first, as in `{}`",
            in_full(&reading, thesaurus)
        )),
    }
}

/// Applies the record's corrections of terms. A renamed term keeps its position in the text; an
/// added term that is not in the text becomes a new passage.
pub(super) fn apply<'a>(
    record: &'a Record,
    passages: &mut Vec<Passage<'a>>,
    thesaurus: &Thesaurus,
) {
    let has_values = |a: &Reading, b: &Reading| {
        (a.interval.low, a.interval.high) == (b.interval.low, b.interval.high)
    };
    let is_same = |a: &Reading, b: &Reading| a.quantity == b.quantity && has_values(a, b);
    let corrections = record.corrections().into_iter().enumerate();
    for (item, Correction { remove, add, .. }) in
        corrections.filter(|(_, correction)| correction.of == Subject::Term)
    {
        let [old, new] = [remove, add].map(|term| read(&term?, thesaurus).ok());
        let mut is_placed = false;
        for passage in passages.iter_mut() {
            passage.readings.retain_mut(|reading| {
                let is_old = old.as_ref().is_some_and(|old| is_same(reading, old));
                match &new {
                    Some(new) if is_old && has_values(reading, new) || is_same(reading, new) => {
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
        let needs_no_passage =
            |new: &Reading| is_placed || old.as_ref().is_some_and(|old| has_values(old, new));
        if let Some((new, given)) =
            new.filter(|new| !needs_no_passage(new)).zip(record.added_by_correction(item))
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

/// Applies the record's corrections of properties and materials, after the links are made.
pub(super) fn apply_links(_record: &Record, _passages: &mut [Passage], _thesaurus: &Thesaurus) {}
