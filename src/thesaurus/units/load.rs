//! Builds the table of units from the files of a thesaurus.

use rustc_hash::FxHashSet;
use toml::Spanned;

use super::Units;
use super::coherent::Coherent;
use super::unit::Unit;
use crate::error::Result;
use crate::thesaurus::files::SourceFile;
use crate::thesaurus::phrases::Case;
use crate::thesaurus::source::{List, Tables, UnitTable};

/// The first symbols of the entries in which release 0.1.0 listed unrelated units together, only so
/// that it could skip them. In a user's copy of that file they give way to real definitions.
const PLACEHOLDERS: [&str; 6] = ["mol", "°", "pc/h", "cMpc/h", "Jy", "Pa m1/2"];

pub(in crate::thesaurus) fn load(parsed: &mut [(&SourceFile, Tables)]) -> Result<Units> {
    settle_spellings(parsed);
    let mut units = Units::default();
    for (file, tables) in parsed.iter() {
        for prefix in &tables.prefix {
            file.unless_borrowed(units.add_prefix(file, prefix))?;
        }
    }
    // A borrowed unit may be defined by one of the user's, and the other way round.
    let mut waiting = Vec::new();
    for (file, tables) in parsed.iter() {
        file.unless_borrowed(units.add_shapes(file, tables))?;
        for unit in &tables.unit {
            if units.add_unit(file, unit).is_err() {
                waiting.push((file, unit));
            }
        }
        units.add_words(tables);
    }
    for (file, unit) in waiting {
        file.unless_borrowed(units.add_unit(file, unit))?;
    }
    for (file, tables) in parsed.iter() {
        units.add_lists(file, tables)?;
    }
    Ok(units)
}

fn spellings(unit: &UnitTable) -> impl Iterator<Item = &String> {
    let all = unit.symbols.0.iter().chain(&unit.names.0);
    all.filter(|spelling| !unit.doubtful.0.contains(spelling))
}

/// Takes from each borrowed unit the spellings that the user's own files define.
fn settle_spellings(parsed: &mut [(&SourceFile, Tables)]) {
    if parsed.iter().all(|(file, _)| !file.is_borrowed()) {
        return;
    }
    let is_placeholder = |unit: &UnitTable| {
        unit.is.is_none()
            && unit.symbols.0.first().is_some_and(|first| PLACEHOLDERS.contains(&first.as_str()))
    };
    let mut remove = |from_borrowed: bool, applies: &dyn Fn(&UnitTable) -> bool| {
        let (losers, winners): (Vec<_>, Vec<_>) =
            parsed.iter_mut().partition(|(file, _)| file.is_borrowed() == from_borrowed);
        let units = winners.iter().flat_map(|(_, tables)| &tables.unit).map(Spanned::get_ref);
        let all = |unit: &UnitTable| [unit.symbols.0.clone(), unit.names.0.clone()].concat();
        let taken: FxHashSet<String> = match from_borrowed {
            true => units.filter(|unit| !unit.alone).flat_map(spellings).cloned().collect(),
            false => units.flat_map(all).collect(),
        };
        for (_, tables) in losers {
            tables.unit.retain_mut(|unit| {
                let unit = unit.get_mut();
                if !applies(unit) {
                    return true;
                }
                // A doubtful spelling may be shared.
                let is_free = |spelling: &String| {
                    !taken.contains(spelling) || unit.doubtful.0.contains(spelling)
                };
                unit.symbols.0.retain(is_free);
                unit.names.0.retain(is_free);
                !unit.symbols.0.is_empty() || !unit.names.0.is_empty()
            });
        }
    };
    remove(false, &is_placeholder);
    remove(true, &|unit| !unit.alone);
}

impl Units {
    fn add_words(&mut self, tables: &Tables) {
        for word in &tables.counted.0 {
            self.counted.insert_with_plural(word, Case::of_word(word), ());
        }
        for word in &tables.unit_labels.0 {
            self.labels.insert(word, Case::Exact, ());
        }
    }

    /// Parses each item of `list` with `parse`. The error for one that fails says that it is not
    /// `wanted`.
    fn each_in<T>(
        &self,
        file: &SourceFile,
        list: &Option<Spanned<List>>,
        wanted: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Vec<T>> {
        let mut parsed = Vec::new();
        if let Some(list) = list {
            for item in &list.get_ref().0 {
                let fault = || file.error(list, format!("`{item}` is not {wanted}"));
                parsed.extend(file.unless_borrowed(parse(item).ok_or_else(fault))?);
            }
        }
        Ok(parsed)
    }

    fn likeliest(&self, written: &str) -> Option<Unit> {
        self.parse(written).into_iter().next()
    }

    /// A file's shapes come before its units, so that a unit such as Nm takes the shape of N·m.
    fn add_shapes(&mut self, file: &SourceFile, tables: &Tables) -> Result<()> {
        let shape = |written: &str| {
            let unit = self.likeliest(written)?;
            Some((unit.dimension, self.shape_of(&unit.parts)?))
        };
        let shapes = self.each_in(file, &tables.apart, "a unit of an earlier file", shape)?;
        self.shapes.extend(shapes);
        Ok(())
    }

    fn add_lists(&mut self, file: &SourceFile, tables: &Tables) -> Result<()> {
        let pair = |written: &str| {
            let unit = |part| Some(self.likeliest(part)?.single()?.unit);
            written.split_once(' ').and_then(|(a, b)| Some([unit(a)?, unit(b)?]))
        };
        let pairs = |list| self.each_in(file, list, "two units with a space between", pair);
        let lists = [&tables.pairs, &tables.products, &tables.clashes, &tables.subdivisions];
        let [pairs, products, clashes, subdivisions] = lists.map(pairs);
        let coherent = self.each_in(file, &tables.coherent, "a unit", |written| {
            let unit = self.likeliest(written)?;
            let factor = self.factor(&unit, false);
            Some(Coherent { symbol: written.to_owned(), dimension: unit.dimension, factor })
        })?;
        let dimension = |written: &str| Some(self.likeliest(written)?.dimension);
        let of_substance = self.each_in(file, &tables.of_substance, "a unit", dimension)?;
        self.pairs.extend(pairs?);
        self.products.extend(products?);
        self.clashes.extend(clashes?);
        self.subdivisions.extend(subdivisions?);
        self.coherent.extend(coherent);
        self.of_substance.extend(of_substance);
        for (capitals, unit) in &tables.in_capitals {
            let fault = || file.error(unit, format!("unknown unit `{}`", unit.get_ref()));
            if file.unless_borrowed(self.likeliest(unit.get_ref()).ok_or_else(fault))?.is_some() {
                self.in_capitals.insert(capitals.clone(), unit.get_ref().clone());
            }
        }
        Ok(())
    }
}
