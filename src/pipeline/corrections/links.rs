//! Applies a record's corrections to the properties and the materials of its terms.

use super::{is_equal, read};
use crate::pipeline::analysis::{Member, Passage};
use crate::pipeline::links::{MaterialLink, PropertyLink, Source};
use crate::pipeline::materials::Materials;
use crate::pipeline::values::{Reading, Reason};
use crate::record::{Correction, Record, Subject};
use crate::thesaurus::Thesaurus;

/// Applies the record's corrections of properties and materials, after the links are made. One
/// whose term the record does not have is ignored until the term returns.
pub(in crate::pipeline) fn apply_links(
    record: &Record,
    passages: &mut [Passage],
    thesaurus: &Thesaurus,
) {
    let property = |name: &str| PropertyLink::typed(name, Source::CORRECTED, thesaurus);
    let material = |code: &str| {
        Some(MaterialLink {
            code: Materials::one(code, thesaurus).ok()?,
            source: Source::CORRECTED,
        })
    };
    for (item, correction) in record.corrections().iter().enumerate() {
        let [old, new] = [&correction.remove, &correction.add].map(Option::as_deref);
        match (correction.of, &correction.term) {
            (Subject::Property, _) => {
                for (passage, place) in targets(correction, passages, thesaurus).into_iter().rev() {
                    set_property(&mut passages[passage].readings, place, new.map(property));
                }
            }
            (Subject::Material, Some(_)) => {
                for (passage, place) in targets(correction, passages, thesaurus) {
                    passages[passage].readings[place].links.material = new.and_then(material);
                }
            }
            // A material that is renamed or removed in the record is so in its terms too.
            (Subject::Material, None) => {
                let Some(old) = old.and_then(material) else { continue };
                let new = new.and_then(material);
                let readings = passages.iter_mut().flat_map(|passage| &mut passage.readings);
                readings
                    .map(|reading| &mut reading.links.material)
                    .filter(|link| link.as_ref().is_some_and(|link| link.code == old.code))
                    .for_each(|link| link.clone_from(&new));
            }
            (Subject::Term, _) => {
                if let Some(old) = old.and_then(|old| read(old, thesaurus).ok()) {
                    remove_number(&old, passages);
                }
                let added = passages.iter_mut().filter(|passage| {
                    passage.member == Member::Corrections && passage.item == Some(item)
                });
                for reading in added.flat_map(|passage| &mut passage.readings) {
                    reading.links.property = correction.property.as_deref().map(property);
                }
            }
        }
    }
}

/// The terms that a correction names, each as the index of its passage and its index there.
fn targets(
    correction: &Correction,
    passages: &[Passage],
    thesaurus: &Thesaurus,
) -> Vec<(usize, usize)> {
    let Some(term) = correction.term.as_ref().and_then(|term| read(term, thesaurus).ok()) else {
        return Vec::new();
    };
    let all = passages.iter().enumerate().flat_map(|(passage, Passage { readings, .. })| {
        readings.iter().enumerate().map(move |(place, reading)| ((passage, place), reading))
    });
    (1..)
        .zip(all.filter(|(_, reading)| is_equal(reading, &term, thesaurus)))
        .filter(|(number, _)| correction.occurrence.is_none_or(|wanted| wanted == *number))
        .map(|(_, (target, _))| target)
        .collect()
}

/// Sets the property of the reading at `place`, also where it is a condition of the others. A
/// number with no unit is a term only while it has a property.
fn set_property(readings: &mut Vec<Reading>, place: usize, property: Option<PropertyLink>) {
    let reading = &mut readings[place];
    reading.links.property.clone_from(&property);
    let (span, is_number) = (Some(reading.span.clone()), reading.reason == Reason::NoUnit);
    let values = reading.printed_values();
    let is_dropped = is_number && property.is_none();
    if is_dropped {
        readings.remove(place);
    }
    for conditions in readings.iter_mut().map(|reading| &mut reading.links.conditions) {
        conditions.retain(|condition| !(is_dropped && condition.source.span == span));
        for condition in conditions.iter_mut().filter(|condition| condition.source.span == span) {
            condition.property.clone_from(&property);
            if let Some(property) = property.as_ref().filter(|_| is_number) {
                condition.printed = format!("{} {values}", property.name);
            }
        }
    }
}

/// Removes a number that had another value before the linker ran: it is the linker that turns the
/// 95.2 of "an accuracy of 95.2" into 0.952.
fn remove_number(old: &Reading, passages: &mut [Passage]) {
    for Passage { readings, .. } in passages {
        for place in (0..readings.len()).rev() {
            let reading = &readings[place];
            if reading.reason == Reason::NoUnit
                && reading.quantity == old.quantity
                && super::has_same_ends(reading, old)
            {
                set_property(readings, place, None);
            }
        }
    }
}
