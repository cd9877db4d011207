//! Inorganic names, such as "calcium carbonate", "iron(III) oxide" and "vanadium pentoxide".
//!
//! ```text
//! name   = cation {cation} [multiplier] anion ["s"]
//! cation = [multiplier] (an element's name | a listed name) ["(" roman numeral ")"]
//! ```
//!
//! The name gives a formula only where the charges allow just one. Any other name is kept as a name,
//! with its elements.

use rustc_hash::FxHashMap;

use super::openings::Openings;
use super::tables::{MaterialsTable, checked_elements, checked_formula};
use super::{Entry, MaterialWords};
use crate::chemistry::formula;
use crate::elements;
use crate::error::Result;
use crate::text::is_dash;
use crate::thesaurus::SourceFile;
use crate::thesaurus::phrases::{Case, Phrases, splits_word};

const NUMERALS: [&str; 8] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII"];
const MAX_CATIONS: usize = 6;

#[derive(Clone, Debug)]
struct Ion {
    name: String,
    formula: String,
    /// The sizes of the charges that the ion can have. An anion has at most one.
    charges: Vec<u8>,
}

#[derive(Debug, Default)]
pub(super) struct Ions {
    /// The charges of each element that can be a cation.
    charges: FxHashMap<&'static str, Vec<u8>>,
    /// The cations that are not named after an element, such as "ammonium" and "ferric".
    cations: Phrases<Ion>,
    anions: Phrases<Ion>,
    multipliers: Phrases<u8>,
}

/// An ion in a name, with the multiplier before it as it is written and as a number.
struct Counted<'t> {
    ion: Ion,
    multiplier: Option<(&'t str, u32)>,
}

impl Ions {
    pub(super) fn add(
        &mut self,
        file: &SourceFile,
        table: &MaterialsTable,
        openings: &mut Openings,
    ) -> Result<()> {
        for cation in &table.cation {
            for symbol in checked_elements(file, &cation.elements)? {
                self.charges.insert(symbol, cation.charges.clone());
            }
            for (name, formula) in &cation.names {
                let (formula, charges) = (checked_formula(file, formula)?, cation.charges.clone());
                self.cations.insert(name, Case::Any, Ion { name: name.clone(), formula, charges });
                openings.add_stem(name);
            }
        }
        for (name, anion) in &table.anions {
            let formula = checked_formula(file, &anion.formula)?;
            let ion = Ion { name: name.clone(), formula, charges: Vec::from_iter(anion.charge) };
            for spelling in std::iter::once(name).chain(&anion.names.0) {
                self.anions.insert_with_plural(spelling, Case::Any, ion.clone());
            }
        }
        for (prefix, &count) in &table.multipliers {
            self.multipliers.insert(prefix, Case::Any, count);
            openings.add_stem(prefix);
        }
        Ok(())
    }

    /// Reads an ion with `read`, at the start of `text` or after a multiplier.
    fn counted<'t>(
        &self,
        text: &'t str,
        read: impl Fn(&str) -> Option<(usize, Ion)>,
    ) -> Option<(usize, Counted<'t>)> {
        let mut found = read(text).map(|(end, ion)| (end, Counted { ion, multiplier: None }));
        self.multipliers.each_prefix(text, |length, &count| {
            if found.is_none() {
                let multiplier = Some((&text[..length], count.into()));
                found = read(&text[length..])
                    .map(|(end, ion)| (length + end, Counted { ion, multiplier }));
            }
        });
        found
    }

    fn anion(&self, text: &str) -> Option<(usize, Ion)> {
        self.anions.starting(text).map(|(length, ion)| (length, ion.clone()))
    }

    /// Returns the length of the anion's name that `text` starts with.
    pub(super) fn anion_length(&self, text: &str) -> Option<usize> {
        self.counted(text, |text| self.anion(text)).map(|(length, _)| length)
    }
}

impl MaterialWords {
    fn cation(&self, text: &str) -> Option<(usize, Ion)> {
        let named = self.ions.cations.starting(text).map(|(length, ion)| (length, ion.clone()));
        let (length, mut ion) = named.or_else(|| {
            // The longest phrase may be a compound's name, so the first that ends a word is taken.
            let mut first = None;
            self.spellings.each_prefix(text, |end, ()| {
                first = first.or((!splits_word(text, end)).then_some(end));
            });
            let length = first?;
            let symbol = elements::symbol(&self.entry(&text[..length])?.code)?;
            let charges = self.ions.charges.get(symbol)?.clone();
            let name = self.first_names.get(symbol)?.clone();
            Some((length, Ion { name, formula: symbol.to_owned(), charges }))
        })?;
        let rest = text[length..].strip_prefix(' ').unwrap_or(&text[length..]);
        let state = (1..).zip(NUMERALS).find_map(|(charge, numeral)| {
            let (inside, after) = rest.strip_prefix('(')?.split_at_checked(numeral.len())?;
            let after = after.strip_prefix(')').filter(|_| inside.eq_ignore_ascii_case(numeral))?;
            Some((charge, numeral, after))
        });
        let Some((charge, numeral, after)) = state else { return Some((length, ion)) };
        ion.charges = vec![charge];
        ion.name = format!("{}({numeral})", ion.name);
        Some((text.len() - after.len(), ion))
    }

    /// Reads the inorganic name at the start of `text`, and returns its length and its material.
    pub(super) fn inorganic(&self, text: &str) -> Option<(usize, Entry)> {
        let (mut cations, mut rest) = (Vec::new(), text);
        while cations.len() < MAX_CATIONS {
            let (length, cation) = self.ions.counted(rest, |text| self.cation(text))?;
            cations.push(cation);
            rest = rest[length..].strip_prefix(|c| c == ' ' || is_dash(c))?;
            if let Some((length, anion)) = self.ions.counted(rest, |text| self.ions.anion(text)) {
                return Some((text.len() - rest.len() + length, compound(&cations, &anion)));
            }
        }
        None
    }
}

fn compound(cations: &[Counted], anion: &Counted) -> Entry {
    if let [cation] = cations
        && let Some((cations, anions)) = amounts(cation, anion)
    {
        return Entry::formula(repeated(&cation.ion, cations) + &repeated(&anion.ion, anions));
    }
    let ions = || cations.iter().chain([anion]);
    let words = ions().map(|Counted { ion, multiplier }| {
        multiplier.map_or(String::new(), |(prefix, _)| prefix.to_lowercase()) + &ion.name
    });
    let pieces: Vec<_> = ions().filter_map(|one| formula::pieces(&one.ion.formula)).collect();
    let elements = pieces.iter().flat_map(|pieces| formula::symbols(pieces)).collect();
    Entry { elements, ..Entry::named(&words.collect::<Vec<_>>().join(" ")) }
}

/// Returns the numbers of cations and anions in the formula, if the name leaves no doubt of them.
fn amounts(cation: &Counted, anion: &Counted) -> Option<(u32, u32)> {
    let count = |one: &Counted| one.multiplier.map(|(_, count)| count).filter(|&count| count > 0);
    let negative = anion.ion.charges.first().map(|&charge| u32::from(charge));
    let may_be = |charge: u32| cation.ion.charges.iter().any(|&known| u32::from(known) == charge);
    match (count(cation), count(anion)) {
        // A "diphosphate" is another anion, and not two phosphates.
        (_, Some(_)) if elements::symbol(&anion.ion.formula).is_none() => None,
        (Some(cations), Some(anions)) => Some((cations, anions)),
        (None, Some(anions)) => match anions * negative? {
            total if may_be(total) => Some((1, anions)),
            // The cation's multiplier is often left out, as in "vanadium pentoxide" for V2O5.
            total if anions > 1 && anions % 2 == 1 && total % 2 == 0 && may_be(total / 2) => {
                Some((2, anions))
            }
            _ => None,
        },
        (stated, None) => {
            let [positive] = cation.ion.charges[..] else { return None };
            let (positive, negative) = (u32::from(positive), negative?);
            let divides = |by: &u32| positive % by == 0 && negative % by == 0;
            let common = (1..=positive.min(negative)).rev().find(divides)?;
            let cations = negative / common;
            stated.is_none_or(|stated| stated == cations).then_some((cations, positive / common))
        }
    }
}

fn repeated(ion: &Ion, count: u32) -> String {
    match (count, elements::symbol(&ion.formula)) {
        (1, _) => ion.formula.clone(),
        (_, Some(symbol)) => format!("{symbol}{count}"),
        (_, None) => format!("({}){count}", ion.formula),
    }
}
