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

/// With its full values, so that it names the same term whatever becomes of the printed form.
fn in_full(reading: &Reading, thesaurus: &Thesaurus) -> String {
    let (quantity, [low, high]) =
        (&thesaurus[reading.quantity], [reading.interval.low, reading.interval.high].map(shortest));
    let values = if low == high { low } else { format!("{low} to {high}") };
    format!("{} {values} {}", quantity.name, quantity.symbol)
}

/// The record's term that a person means, by its number or in any spelling.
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
            analysis.readings().find(|own| {
                (is_unnamed || own.quantity == wanted.quantity)
                    && supplied::is_same_value(&wanted, own, thesaurus)
            })
        }
    };
    found.map(|reading| in_full(reading, thesaurus)).ok_or_else(|| {
        let own: Vec<_> = analysis.readings().map(|reading| in_full(reading, thesaurus)).collect();
        format!("the record has no term `{typed}`; it has: {}", own.join("; "))
    })
}

/// A whole term, or only another quantity for the term that is `removed`.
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

/// A renamed term keeps its place in the text. One that has none becomes a passage of its own.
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
        corrections.filter(|(_, own)| own.of == Subject::Term)
    {
        let [old, new] = [remove, add].map(|term| read(&term?, thesaurus).ok());
        let mut is_placed = false;
        for passage in passages.iter_mut() {
            passage.readings.retain_mut(|own| {
                let is_old = old.as_ref().is_some_and(|old| is_same(own, old));
                match &new {
                    Some(new) if is_old && has_values(own, new) || is_same(own, new) => {
                        (own.quantity, own.reason, is_placed) =
                            (new.quantity, Reason::Corrected, true);
                        true
                    }
                    _ => !is_old,
                }
            });
        }
        // Another name for a value means nothing once the text has lost that value.
        let is_idle =
            |new: &Reading| is_placed || old.as_ref().is_some_and(|old| has_values(old, new));
        if let Some((new, given)) =
            new.filter(|new| !is_idle(new)).zip(record.added_by_correction(item))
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
