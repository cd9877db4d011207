//! Builds a thesaurus from its files, and validates the references between entries.

use toml::Spanned;

use super::language::{Implied, Language};
use super::phrases::Case;
use super::quantity::{Quantity, QuantityId};
use super::source::{QuantityTable, SourceFile, Tables};
use super::units::Units;
use super::{Thesaurus, name_key};
use crate::error::Result;
use crate::suggest;

impl Thesaurus {
    pub(crate) fn load(files: &[SourceFile]) -> Result<Self> {
        let parsed = files.iter().map(|file| Ok((file, file.parse()?)));
        let parsed = parsed.collect::<Result<Vec<_>>>()?;
        let mut thesaurus = Self {
            units: load_units(&parsed)?,
            language: Language::default(),
            materials: Default::default(),
            quantities: Vec::new(),
            names: Default::default(),
            by_dimension: Default::default(),
        };
        let entries = || {
            let files = parsed.iter();
            files.flat_map(|(file, tables)| tables.quantity.iter().map(move |table| (*file, table)))
        };
        for (file, table) in entries() {
            thesaurus.add_quantity(file, table)?;
        }
        if let Some(file) = files.first().filter(|_| thesaurus.quantities.is_empty()) {
            return Err(file.error_at(0, "no file of this thesaurus has a [[quantity]]".to_owned()));
        }
        for (index, (file, table)) in entries().enumerate() {
            thesaurus.link(QuantityId(index), file, table)?;
        }
        for (file, tables) in &parsed {
            thesaurus.add_language(file, tables)?;
            thesaurus.materials.add(file, &tables.materials)?;
        }
        Ok(thesaurus)
    }

    fn add_quantity(&mut self, file: &SourceFile, table: &QuantityTable) -> Result<()> {
        let id = QuantityId(self.quantities.len());
        let quantity = Quantity::new(id, file, table, &self.units)?;
        if self.names.insert(name_key(&quantity.name), vec![id]).is_some() {
            return Err(file.error(&table.name, format!("`{}` is defined twice", quantity.name)));
        }
        for other in &self.quantities {
            if quantity.is_default
                && other.is_default
                && other.unit.dimension == quantity.unit.dimension
            {
                let message = format!("`{}` is already the default for this dimension", other.name);
                return Err(file.error(&table.name, message));
            }
            if let Some(place) = &table.z3950_use
                && other.z3950_use == quantity.z3950_use
            {
                return Err(file.error(place, format!("`{}` has this number", other.name)));
            }
            if let (Some(place), Some(theirs)) = (&table.codes, &other.codes) {
                let ours = place.get_ref();
                if ours.proquest == theirs.proquest
                    || ours.wos == theirs.wos
                    || ours.stn == theirs.stn
                {
                    return Err(
                        file.error(place, format!("`{}` has one of these codes", other.name))
                    );
                }
            }
        }
        for unit in std::iter::once(&quantity.unit).chain(&quantity.reciprocal) {
            self.by_dimension.entry(unit.dimension).or_default().push(id);
        }
        self.language.add_cues(id, table);
        self.quantities.push(quantity);
        Ok(())
    }

    fn link(&mut self, id: QuantityId, file: &SourceFile, table: &QuantityTable) -> Result<()> {
        let sibling = |name: &Spanned<String>| {
            let other = self.resolve(file, name)?;
            match self[other].symbol == self[id].symbol {
                true => Ok(other),
                false => {
                    Err(file
                        .error(name, format!("`{}` is not in {}", name.get_ref(), self[id].symbol)))
                }
            }
        };
        let negative = table.negative.as_ref().map(sibling).transpose()?;
        let as_range = table.as_range.as_ref().map(sibling).transpose()?;
        let sharing = self.by_dimension[&self[id].unit.dimension].len();
        let quantity = &mut self.quantities[id.0];
        quantity.negative = negative;
        quantity.as_range = as_range;
        // A quantity that is alone in its dimension is the default for that dimension.
        quantity.is_default |= sharing == 1;
        for lead_in in table.use_for.0.iter().chain(&table.see_from.0) {
            let key = name_key(lead_in);
            let is_a_name = self.quantities.iter().any(|other| other.name == key);
            let targets = self.names.entry(key).or_default();
            if !is_a_name && !targets.contains(&id) {
                targets.push(id);
            }
        }
        Ok(())
    }

    fn add_language(&mut self, file: &SourceFile, tables: &Tables) -> Result<()> {
        self.language.add_words(tables);
        for table in &tables.implied {
            let (low, high) = (table.low, table.high);
            if !(low.is_finite() && high.is_finite() && low <= high) {
                return Err(
                    file.error(&table.quantity, "`low` and `high` must be numbers, in that order")
                );
            }
            let quantity = self.resolve(file, &table.quantity)?;
            self.language.add_implied(&table.words, Implied { quantity, low, high });
        }
        Ok(())
    }

    fn resolve(&self, file: &SourceFile, name: &Spanned<String>) -> Result<QuantityId> {
        let found = self.quantities.iter().find(|quantity| quantity.name == *name.get_ref());
        found.map(|quantity| quantity.id).ok_or_else(|| {
            let names = self.quantities.iter().map(|quantity| &quantity.name);
            let hint = suggest::did_you_mean(suggest::nearest(name.get_ref(), names));
            file.error(name, format!("unknown quantity `{}`{hint}", name.get_ref()))
        })
    }
}

fn load_units(parsed: &[(&SourceFile, Tables)]) -> Result<Units> {
    let mut units = Units::default();
    for (file, tables) in parsed {
        for prefix in &tables.prefix {
            units.add_prefix(file, prefix)?;
        }
        for unit in &tables.unit {
            units.add_unit(file, unit)?;
        }
        for word in &tables.counted.0 {
            units.counted.insert_with_plural(word, Case::Any, ());
        }
        if let Some(list) = &tables.products {
            for product in &list.get_ref().0 {
                let unit = |part| Some(units.parse(part).first()?.single()?.unit);
                let pair = product.split_once(' ').and_then(|(a, b)| Some([unit(a)?, unit(b)?]));
                let message = format!("`{product}` is not two units with a space between");
                units.products.push(pair.ok_or_else(|| file.error(list, message))?);
            }
        }
        for (capitals, unit) in &tables.in_capitals {
            if units.parse(unit.get_ref()).is_empty() {
                return Err(file.error(unit, format!("unknown unit `{}`", unit.get_ref())));
            }
            units.in_capitals.insert(capitals.clone(), unit.get_ref().clone());
        }
    }
    Ok(units)
}
