//! Builds the properties from their tables, and checks each against the units.

use serde::Deserialize;
use toml::Spanned;

use super::{Properties, Property, PropertyId, Sense, symbol_key};
use crate::error::Result;
use crate::suggest;
use crate::thesaurus::files::SourceFile;
use crate::thesaurus::source::{List, Tables};
use crate::thesaurus::{QuantityId, Thesaurus, Unit};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::thesaurus) struct PropertyTable {
    name: Spanned<String>,
    units: Spanned<List>,
    #[serde(default)]
    synonyms: List,
    #[serde(default)]
    symbols: List,
    #[serde(default)]
    topics: List,
    #[serde(default)]
    on_topic: List,
    #[serde(default)]
    verbs: List,
    #[serde(default)]
    after: List,
    #[serde(default)]
    states: List,
    by_unit: Option<Spanned<List>>,
    broader: Option<Spanned<String>>,
    #[serde(default)]
    fraction: bool,
    range: Option<[f64; 2]>,
    #[serde(default)]
    general: bool,
    #[serde(default)]
    condition: bool,
    #[serde(default)]
    no_material: bool,
    #[serde(default)]
    topic_only: bool,
}

/// Whether a spelling in `on_topic` is a symbol, such as `z` or `Eg`, and not a word.
fn is_symbol(spelling: &str) -> bool {
    !spelling.contains(' ')
        && (spelling.chars().count() < 3
            || spelling.contains(|c: char| !c.is_ascii_lowercase() && c != '-'))
}

impl Properties {
    pub(in crate::thesaurus) fn load(
        parsed: &[(&SourceFile, Tables)],
        thesaurus: &Thesaurus,
    ) -> Result<Self> {
        let mut properties = Self::default();
        // A later weight replaces an earlier one, and an earlier property wins a shared spelling.
        // Either way, the user's own files win.
        let mut in_order: Vec<_> = parsed.iter().collect();
        in_order.sort_by_key(|(file, _)| (file.is_borrowed(), file.replaces_built_in()));
        for (file, tables) in in_order.iter().rev() {
            properties.words.add(file, &tables.links)?;
        }
        let mut added = Vec::new();
        for (file, tables) in in_order {
            for table in &tables.property {
                let entry = properties.add(file, table, thesaurus);
                added.extend(file.unless_borrowed(entry)?.map(|id| (id, file, table)));
            }
        }
        for (id, file, table) in added {
            file.unless_borrowed(properties.set_broader(id, file, table))?;
        }
        let keys = properties.phrases.0.keys();
        properties.phrase_endings =
            keys.filter_map(|key| key.as_bytes().last_chunk().copied()).collect();
        Ok(properties)
    }

    fn entry_named(&self, name: &str) -> Option<PropertyId> {
        let mut senses = self.phrases.of(&self.phrase_key(name)).iter();
        senses.find(|sense| self[sense.id].name == name).map(|sense| sense.id)
    }

    fn add(
        &mut self,
        file: &SourceFile,
        table: &PropertyTable,
        thesaurus: &Thesaurus,
    ) -> Result<PropertyId> {
        let name = table.name.get_ref();
        if !name.contains(char::is_alphabetic) || name.contains(['"', ':', '<', '>', '=']) {
            return Err(file.error(&table.name, "a property's name is a noun phrase"));
        }
        if self.entry_named(name).is_some() {
            return Err(file.error(&table.name, format!("`{name}` is defined twice")));
        }
        let units = resolve(file, &table.units, thesaurus)?;
        let Some((unit, _)) = units.first().cloned() else {
            return Err(file.error(&table.units, "a property needs a unit, or `1` if it has none"));
        };
        if table.range.is_some_and(|[low, high]| low.partial_cmp(&high).is_none_or(|o| o.is_gt())) {
            return Err(
                file.error(&table.name, "`range` is a low and a high number, in that order")
            );
        }
        if table.topic_only && (table.topics.0.is_empty() || table.broader.is_none()) {
            return Err(file.error(&table.name, "`topic_only` needs `topics` and `broader`"));
        }
        let by_unit = table.by_unit.as_ref().map(|list| resolve(file, list, thesaurus));
        let (id, mut quantities) = (PropertyId(self.entries.len()), Vec::new());
        for (unit, measured) in by_unit.transpose()?.unwrap_or_default() {
            self.by_unit.extend(measured.first().map(|&quantity| (quantity, unit, id)));
        }
        for quantity in units.into_iter().flat_map(|(_, measured)| measured) {
            if !quantities.contains(&quantity) {
                quantities.push(quantity);
            }
        }
        self.add_spellings(id, table);
        self.entries.push(Property {
            id,
            name: name.clone(),
            synonyms: table.synonyms.0.clone(),
            symbols: table
                .symbols
                .0
                .iter()
                .chain(table.on_topic.0.iter().filter(|one| is_symbol(one)))
                .cloned()
                .collect(),
            units: table.units.get_ref().0.clone(),
            unit,
            quantities,
            broader: None,
            is_fraction: table.fraction,
            is_general: table.general,
            is_condition: table.condition,
            has_material: !table.no_material,
            is_topic_only: table.topic_only,
            range: table.range,
            topics: table.topics.0.iter().map(|topic| topic.to_lowercase()).collect(),
        });
        Ok(id)
    }

    fn add_spellings(&mut self, id: PropertyId, table: &PropertyTable) {
        let (always, on_topic) =
            (Sense { id, needs_topic: false }, Sense { id, needs_topic: true });
        for phrase in std::iter::once(table.name.get_ref()).chain(&table.synonyms.0) {
            self.phrases.add(self.phrase_key(phrase), always);
        }
        if table.general {
            self.words.add_measure(table.name.get_ref().rsplit(' ').next().unwrap_or_default());
        }
        for symbol in &table.symbols.0 {
            self.symbols.add(symbol_key(symbol), always);
        }
        for spelling in &table.on_topic.0 {
            match is_symbol(spelling) {
                true => self.symbols.add(symbol_key(spelling), on_topic),
                false => self.phrases.add(self.phrase_key(spelling), on_topic),
            }
        }
        for word in &table.after.0 {
            self.after.add(self.phrase_key(word), always);
        }
        for word in &table.states.0 {
            self.states.add(self.phrase_key(word), always);
        }
        for verb in &table.verbs.0 {
            for form in self.words.add_naming_verb(verb) {
                self.verbs.add(form, always);
            }
        }
    }

    fn set_broader(
        &mut self,
        id: PropertyId,
        file: &SourceFile,
        table: &PropertyTable,
    ) -> Result<()> {
        let Some(name) = &table.broader else { return Ok(()) };
        let broader = self.entry_named(name.get_ref()).ok_or_else(|| {
            let names = self.entries.iter().map(|property| &property.name);
            let hint = suggest::did_you_mean(suggest::nearest(name.get_ref(), names));
            file.error(name, format!("unknown property `{}`{hint}", name.get_ref()))
        })?;
        if self.with_broader(broader).any(|property| property.id == id) {
            return Err(
                file.error(name, format!("`{}` would be broader than itself", self[id].name))
            );
        }
        self.entries[id.0].broader = Some(broader);
        Ok(())
    }
}

/// Returns each of the listed units, with the quantities that it can measure.
fn resolve(
    file: &SourceFile,
    list: &Spanned<List>,
    thesaurus: &Thesaurus,
) -> Result<Vec<(Unit, Vec<QuantityId>)>> {
    let one = |written: &String| {
        let senses = thesaurus.units.parse_entry(written);
        let unit = thesaurus.likeliest(&senses).ok_or_else(|| {
            file.error(list, format!("unknown unit `{written}`; define it in a [[unit]] table"))
        })?;
        Ok((unit.clone(), thesaurus.measured_by(unit)))
    };
    list.get_ref().0.iter().map(one).collect()
}
