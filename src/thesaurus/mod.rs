//! Quantities, units and the words around them, loaded from TOML and checked.

mod compound;
mod conversion;
mod language;
mod load;
mod materials;
mod phrases;
mod power;
mod quantity;
pub(crate) mod readable;
mod source;
mod unit;
mod units;

use std::ops::Index;
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

pub(crate) use compound::WrittenUnit;
pub(crate) use conversion::Conversion;
pub use language::Bound;
pub(crate) use language::{Comparison, Cue, Exception, Implied, Language, Opener, Place};
pub(crate) use materials::{Link, Standing};
pub(crate) use phrases::{Phrases, splits_word};
pub(crate) use quantity::{Quantity, QuantityId};
pub(crate) use source::{SourceFile, built_in_files, read_folder};
pub(crate) use unit::Unit;
pub(crate) use units::{Dimension, Doubt, Units};

use crate::suggest;

#[derive(Debug)]
pub(crate) struct Thesaurus {
    pub(crate) units: Units,
    pub(crate) language: Language,
    pub(crate) materials: materials::MaterialWords,
    quantities: Vec<Quantity>,
    /// The quantities for each name and lead-in (a synonym that points to a quantity), keyed by
    /// `name_key`.
    names: FxHashMap<String, Vec<QuantityId>>,
    by_dimension: FxHashMap<Dimension, Vec<QuantityId>>,
}

/// Normalises a name for look-up: lower case, with single spaces in place of `_`, `-` and
/// punctuation.
pub(crate) fn name_key(name: &str) -> String {
    let words = name.split([' ', '_', '-', ',', '(', ')']).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").to_lowercase()
}

impl Index<QuantityId> for Thesaurus {
    type Output = Quantity;

    fn index(&self, id: QuantityId) -> &Quantity {
        &self.quantities[id.0]
    }
}

impl Thesaurus {
    pub(crate) fn built_in() -> Arc<Self> {
        static BUILT_IN: LazyLock<Arc<Thesaurus>> = LazyLock::new(|| {
            Arc::new(Thesaurus::load(&built_in_files()).expect("tests load the built-in thesaurus"))
        });
        Arc::clone(&BUILT_IN)
    }

    pub(crate) fn quantities(&self) -> &[Quantity] {
        &self.quantities
    }

    /// The quantity of this name, or those that this lead-in points to.
    pub(crate) fn named(&self, name: &str) -> &[QuantityId] {
        self.names.get(&name_key(name)).map_or(&[], Vec::as_slice)
    }

    /// Returns the name or lead-in nearest to a mistyped one. `others` are additional candidates.
    pub(crate) fn nearest_name(&self, typed: &str, others: &[&str]) -> Option<String> {
        let mut lead_ins: Vec<_> = self.names.keys().map(String::as_str).collect();
        lead_ins.sort_unstable();
        let names = self.quantities.iter().map(|quantity| quantity.name.as_str());
        let known = others.iter().copied().chain(names).chain(lead_ins);
        suggest::nearest(&name_key(typed), known).map(str::to_owned)
    }

    pub(crate) fn conversion(&self, unit: &Unit, quantity: QuantityId) -> Option<Conversion> {
        Conversion::new(&self.units, unit, &self[quantity])
    }

    /// A quick estimate of `value` in `quantity`'s preferred unit, if `unit` can measure it.
    pub(crate) fn rough_value(&self, value: f64, unit: &Unit, quantity: &Quantity) -> Option<f64> {
        if unit.dimension == quantity.unit.dimension && self.units.is_proportional(unit) {
            return Some(
                value * self.units.rough_factor(unit) / self.units.rough_factor(&quantity.unit),
            );
        }
        self.conversion(unit, quantity.id)?.estimate(value)
    }

    /// The conversion of the first of `senses` that fits `quantity`.
    pub(crate) fn fitting(&self, senses: &[Unit], quantity: QuantityId) -> Option<Conversion> {
        senses.iter().find_map(|unit| self.conversion(unit, quantity))
    }

    /// The quantities that share `unit`'s dimension, or take its reciprocal.
    pub(crate) fn of_dimension(&self, unit: &Unit) -> &[QuantityId] {
        self.by_dimension.get(&unit.dimension).map_or(&[], Vec::as_slice)
    }

    /// Returns the quantities that `unit` can measure. Those that have it as their preferred unit
    /// come first.
    pub(crate) fn measured_by(&self, unit: &Unit) -> Vec<QuantityId> {
        let mut ids = self.of_dimension(unit).to_vec();
        ids.retain(|&id| self.conversion(unit, id).is_some());
        ids.sort_by_key(|&id| (!unit.is_written_in(&self[id].unit), !self[id].is_default));
        ids
    }

    /// Chooses a sense when there is no context: the least doubtful one that measures some
    /// quantity, with ties going to a preferred unit.
    pub(crate) fn likeliest<'a>(&self, senses: &'a [Unit]) -> Option<&'a Unit> {
        let rank = |unit: &'a Unit| {
            let first = *self.measured_by(unit).first()?;
            Some(((unit.doubt, !unit.is_written_in(&self[first].unit)), unit))
        };
        senses.iter().filter_map(rank).min_by_key(|(rank, _)| *rank).map(|(_, unit)| unit)
    }

    /// The name of what a unit with these senses measures, for a message.
    pub(crate) fn what_is_measured(&self, senses: &[Unit]) -> &str {
        let first = self.likeliest(senses).and_then(|unit| self.measured_by(unit).first().copied());
        first.map_or("no quantity in the thesaurus", |id| &self[id].name)
    }

    /// Each prefix: its name, its symbol, and its powers of ten and of two.
    pub(crate) fn prefixes(&self) -> impl Iterator<Item = (&str, &str, Option<i8>, Option<u8>)> {
        let prefixes = self.units.prefixes.iter();
        prefixes.map(|p| (p.name.as_str(), p.symbol.as_str(), p.power, p.power_of_two))
    }
}

#[cfg(test)]
mod tests;
