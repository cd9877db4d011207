//! Checks a correction as it was typed against its record, and gives it the form that is stored.

use super::{has_same_ends, in_full, is_equal, read};
use crate::pipeline::Analysis;
use crate::pipeline::links::{PropertyLink, PropertyName, Source};
use crate::pipeline::materials::Materials;
use crate::pipeline::values::{Reading, Reason, supplied};
use crate::record::{Correction, Record, Subject};
use crate::text;
use crate::thesaurus::{Property, Thesaurus};

/// Limits on a property's name.
const MAX_NAME_WORDS: usize = 8;
const MAX_NAME_LENGTH: usize = 100;

struct Checker<'a> {
    analysis: Analysis<'a>,
    thesaurus: &'a Thesaurus,
}

/// Validates a correction against `record`, and returns it in the form in which it is stored.
pub(crate) fn checked_correction(
    correction: Correction,
    record: &Record,
    thesaurus: &Thesaurus,
) -> Result<Correction, String> {
    let checker = Checker { analysis: Analysis::new(record, thesaurus), thesaurus };
    let Correction { of, term, occurrence, remove, add, property } = correction;
    let [term, remove, add] = [&term, &remove, &add].map(Option::as_deref);
    match (of, term) {
        _ if occurrence.is_some() || property.is_some() => Err(
            "a new correction has only `of`, `term`, `remove` and `add`; to set a property, give \
             `of` as `property`"
                .to_owned(),
        ),
        (Subject::Term, Some(_)) => {
            Err("`term` goes with a correction of a property or a material".to_owned())
        }
        (Subject::Property, None) => Err("a correction of a property names its `term`".to_owned()),
        (_, Some(_)) if remove.is_some() => {
            Err("`term` does not go with `remove`; leave out `add` to clear what it has".to_owned())
        }
        (_, Some(term)) => checker.link(of, term, add.filter(|new| !new.trim().is_empty())),
        _ if remove.is_none() && add.is_none() => {
            Err("a correction adds or removes something".to_owned())
        }
        (Subject::Term, None) => checker.term(remove, add),
        (Subject::Material, None) => checker.material(remove, add),
    }
}

impl Checker<'_> {
    fn term(&self, remove: Option<&str>, add: Option<&str>) -> Result<Correction, String> {
        let old = remove.map(|typed| self.find(typed)).transpose()?.map(|found| found[0].1);
        let stored = |reading| in_full(reading, self.thesaurus);
        let removal = Correction { remove: old.map(stored), ..Correction::default() };
        let removes_no_other = || remove.map_or(Ok(()), |typed| self.refuse_shared_value(typed));
        let Some(typed) = add else { return removes_no_other().map(|()| removal) };
        if let Some((term, property)) = remove.zip(self.listed(typed)) {
            return self.link(Subject::Property, term, Some(&property.name));
        }
        let (new, property) = match self.with_property(typed) {
            Some((property, values)) => (self.value_of(property, values)?, Some(&property.name)),
            None => (self.with_quantity(typed, old)?, None),
        };
        match remove.zip(old).zip(property) {
            Some(((term, old), name)) if is_equal(old, &new, self.thesaurus) => {
                self.link(Subject::Property, term, Some(name))
            }
            // The new value of a term still measures the same thing, if its unit is the same.
            _ => {
                removes_no_other()?;
                let is_new_value =
                    |old: &&Reading| old.quantity == new.quantity && !has_same_ends(old, &new);
                let kept = old.filter(is_new_value).and_then(|old| old.links.property.as_ref());
                let property = property.or(kept.map(|link| &link.name)).cloned();
                Ok(Correction { add: Some(stored(&new)), property, ..removal })
            }
        }
    }

    /// A removal takes every term with the same quantity and value, which someone who names a
    /// property does not expect.
    fn refuse_shared_value(&self, typed: &str) -> Result<(), String> {
        if self.with_property(typed).is_none() {
            return Ok(());
        }
        let found = self.find(typed)?;
        let (_, old) = found[0];
        let is_same =
            |other: &&Reading| other.quantity == old.quantity && has_same_ends(other, old);
        if self.analysis.readings().filter(is_same).count() > found.len() {
            return Err(format!(
                "another term has the value of `{typed}`, and would go too; clear the property of \
                 this one, or name both as `{}`",
                in_full(old, self.thesaurus)
            ));
        }
        Ok(())
    }

    fn material(&self, remove: Option<&str>, add: Option<&str>) -> Result<Correction, String> {
        let [remove, add] = [remove, add].map(|typed| typed.map(|typed| self.code(typed)));
        let (remove, add) = (remove.transpose()?, add.transpose()?);
        let codes = self.analysis.materials().written_codes();
        if let Some(old) = remove.as_ref().filter(|old| !codes.contains(old)) {
            return Err(format!(
                "the record has no material `{old}`; it has: {}",
                codes.join("; ")
            ));
        }
        Ok(Correction { of: Subject::Material, remove, add, ..Correction::default() })
    }

    /// Sets or clears the property or the material of one term.
    fn link(&self, of: Subject, typed: &str, new: Option<&str>) -> Result<Correction, String> {
        let found = self.find(typed)?;
        let [(number, reading)] = found[..] else {
            let numbers: Vec<_> = found.iter().map(|(number, _)| number.to_string()).collect();
            return Err(format!(
                "`{typed}` is several terms of the record; give the number of one: {}",
                numbers.join(", ")
            ));
        };
        let add = match (of, new) {
            (Subject::Material, Some(code)) => Some(self.code(code)?),
            (_, Some(name)) => Some(self.property(name, reading)?),
            (_, None) => None,
        };
        let count_equal = |terms: usize| {
            let readings = self.analysis.readings().take(terms);
            readings.filter(|other| is_equal(other, reading, self.thesaurus)).count()
        };
        Ok(Correction {
            of,
            term: Some(in_full(reading, self.thesaurus)),
            occurrence: (count_equal(usize::MAX) > 1).then(|| count_equal(number)),
            add,
            ..Correction::default()
        })
    }

    fn code(&self, typed: &str) -> Result<String, String> {
        Materials::one(typed, self.thesaurus).map(|code| code.to_string())
    }

    /// Returns the name of the property that `typed` gives to `reading`: the thesaurus's, or else
    /// the words themselves.
    fn property(&self, typed: &str, reading: &Reading) -> Result<String, String> {
        let plain = text::readable(&typed.replace('_', " "));
        let words: Vec<_> = plain.split_whitespace().collect();
        let name = words.join(" ");
        if !name.contains(char::is_alphabetic)
            || name.contains(['"', ':', '<', '>', '='])
            || words.len() > MAX_NAME_WORDS
            || name.chars().count() > MAX_NAME_LENGTH
        {
            return Err(format!(
                "`{typed}` is not the name of a property; give a few words, such as `band gap`"
            ));
        }
        let properties = &self.thesaurus.properties;
        let senses: Vec<_> =
            properties.named(&name).into_iter().map(|id| &properties[id]).collect();
        match senses.iter().find(|sense| sense.quantities.contains(&reading.quantity)) {
            Some(property) => Ok(property.name.clone()),
            None => match senses.first() {
                Some(property) => Err(misfit(property, &in_full(reading, self.thesaurus))),
                None => Ok(PropertyLink::typed(&name, Source::CORRECTED, self.thesaurus).name),
            },
        }
    }

    /// Finds the terms that `typed` stands for, each with its number in the record. It is such a
    /// number, or a term in any spelling. At least one is found.
    fn find(&self, typed: &str) -> Result<Vec<(usize, &Reading)>, String> {
        let (thesaurus, numbered) = (self.thesaurus, (1..).zip(self.analysis.readings()));
        let found: Vec<_> = if let Ok(wanted) = typed.trim().parse::<usize>() {
            numbered.filter(|(number, _)| *number == wanted).collect()
        } else if let Some((property, values)) = self.with_property(typed) {
            let (wanted, name) =
                (self.value_of(property, values)?, PropertyName::listed(property.id, thesaurus));
            let has_property = |reading: &Reading| {
                reading.links.property.as_ref().is_some_and(|link| name.matches(link, thesaurus))
            };
            numbered
                .filter(|(_, read)| {
                    has_property(read) && supplied::is_same_value(&wanted, read, thesaurus)
                })
                .collect()
        } else {
            let as_number = |error| read(&format!("number {typed}"), thesaurus).or(Err(error));
            let wanted = read(typed, thesaurus).or_else(as_number)?;
            let is_unnamed = wanted.reason != Reason::Supplied;
            numbered
                .filter(|(_, read)| is_unnamed || read.quantity == wanted.quantity)
                .filter(|(_, read)| supplied::is_same_value(&wanted, read, thesaurus))
                .collect()
        };
        if found.is_empty() {
            let terms: Vec<_> =
                self.analysis.readings().map(|reading| in_full(reading, thesaurus)).collect();
            return Err(format!("the record has no term `{typed}`; it has: {}", terms.join("; ")));
        }
        Ok(found)
    }

    /// The listed property of this name. As in a query, the name of a quantity or a lead-in means
    /// the quantity.
    fn listed(&self, name: &str) -> Option<&Property> {
        let properties = &self.thesaurus.properties;
        let id = *properties.named(name.trim()).first()?;
        self.thesaurus.searchable(name).is_empty().then(|| &properties[id])
    }

    /// Splits a term that starts with a listed property, such as "Tc 39 K", before its value. The
    /// name may have digits of its own, as in "F1 score 0.9".
    fn with_property<'t>(&self, typed: &'t str) -> Option<(&Property, &'t str)> {
        let typed = typed.trim();
        if read(&typed.replace('_', " "), self.thesaurus).is_ok() {
            return None;
        }
        let gaps = typed.match_indices(' ').take(MAX_NAME_WORDS);
        let splits =
            gaps.filter_map(|(at, _)| Some((self.listed(&typed[..at])?, &typed[at + 1..])));
        splits.filter(|(_, values)| !values.starts_with(char::is_alphabetic)).last()
    }

    /// Reads `values` as a term of `property`. Of the quantities that its unit allows, one that the
    /// property's name ends in comes first, so that an emission wavelength is no size.
    fn value_of(&self, property: &Property, values: &str) -> Result<Reading, String> {
        let mut quantities = property.quantities.clone();
        quantities.sort_by_key(|&id| !property.name.ends_with(&self.thesaurus[id].name));
        let reading = quantities.iter().find_map(|&id| {
            let reading = read(&format!("{} {values}", self.thesaurus[id].name), self.thesaurus);
            reading.ok().filter(|reading| reading.quantity == id)
        });
        reading.ok_or_else(|| misfit(property, values))
    }

    /// Reads a whole term, or only a new quantity for the values of the `old` term.
    fn with_quantity(&self, typed: &str, old: Option<&Reading>) -> Result<Reading, String> {
        let thesaurus = self.thesaurus;
        let values = old
            .filter(|_| !thesaurus.named(typed).is_empty())
            .map(|old| in_full(old, thesaurus).split_off(thesaurus[old.quantity].name.len()));
        let whole = typed.trim().replace('_', " ") + &values.unwrap_or_default();
        let reading = read(&whole, thesaurus)?;
        match reading.reason {
            Reason::Supplied => Ok(reading),
            _ => Err(format!(
                "`{typed}` needs its quantity first, as in `{}`",
                in_full(&reading, thesaurus)
            )),
        }
    }
}

fn misfit(property: &Property, value: &str) -> String {
    let units = property.units.iter().map(|unit| match unit.as_str() {
        "1" => "without a unit".to_owned(),
        unit => format!("in {unit}"),
    });
    let units = units.collect::<Vec<_>>().join(" or ");
    format!("`{value}` does not fit the property {}, whose values are {units}", property.name)
}
