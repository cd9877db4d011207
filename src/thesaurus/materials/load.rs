//! Adds the `[materials]` of one file to the vocabulary. What it defines replaces what earlier files
//! defined under the same name.

use super::designations::{Designation, LazyRegex};
use super::tables::{LinkTable, MaterialsTable, checked_elements, checked_formula};
use super::{Context, Entry, Link, MaterialWords, Standing, key};
use crate::chemistry::{CodeType, is_formula};
use crate::error::Result;
use crate::thesaurus::SourceFile;
use crate::thesaurus::phrases::Case;

impl MaterialWords {
    pub(in crate::thesaurus) fn add(
        &mut self,
        file: &SourceFile,
        table: &MaterialsTable,
    ) -> Result<()> {
        self.add_entries(file, table)?;
        self.add_rules(file, table)?;
        self.add_standings(table);
        self.likely.extend(table.likely.0.iter().map(|spelling| key(spelling)));
        self.partners.extend(table.partners.0.iter().cloned());
        self.suffixes.extend(table.suffixes.0.iter().cloned());
        self.plain_words.extend(table.plain_words.0.iter().cloned());
        self.confirming.extend(table.confirming.0.iter().cloned());
        self.fillers.extend(table.fillers.0.iter().cloned());
        for link in &table.link {
            self.links.push(Link::new(file, link)?);
        }
        Ok(())
    }

    fn add_entries(&mut self, file: &SourceFile, table: &MaterialsTable) -> Result<()> {
        for (formula, names) in &table.names {
            let formula = checked_formula(file, formula)?;
            if let Some(first) = names.0.first() {
                self.first_names.entry(formula.clone()).or_insert_with(|| first.to_lowercase());
            }
            // A compound that has a name is a formula even where it looks like a label, as H2S does.
            if formula.contains(|c: char| c.is_ascii_digit()) && formula.len() > 2 {
                self.standings.entry(formula.clone()).or_insert(Standing::Sure);
            }
            self.add_entry(Entry::formula(formula), &names.0);
        }
        for (code, form) in &table.forms {
            let entry = Entry {
                formula: form.of.as_ref().map(|of| checked_formula(file, of)).transpose()?,
                elements: checked_elements(file, &form.elements)?,
                ..Entry::named(code)
            };
            self.add_entry(entry, std::iter::once(code).chain(&form.names.0));
            form.is.0.iter().for_each(|class| self.classes.add_member(class, code));
        }
        for class in &table.class {
            for member in &class.members.0 {
                // A member that is neither listed nor a formula is a material that keeps its name.
                if self.entry(member).is_none() && !is_formula(member) {
                    self.add_entry(Entry::named(member), [member]);
                }
                let code = self.entry(member).map_or(member, |entry| &entry.code).clone();
                self.classes.add_member(&class.name, &code);
            }
            if let Some(formulas) = &class.formulas {
                let pattern = LazyRegex::new(file, formulas, &class.starts, "$")?;
                self.classes.add_pattern(&class.name, pattern);
            }
        }
        Ok(())
    }

    fn add_entry<'n>(&mut self, entry: Entry, names: impl IntoIterator<Item = &'n String>) {
        for name in names {
            let key = key(name);
            if is_formula(name) {
                self.standings.insert(key.clone(), Standing::Sure);
            } else {
                self.standings.remove(&key);
                self.add_spelling(name);
            }
            self.places.insert(key, self.entries.len());
        }
        self.entries.push(entry);
    }

    fn add_spelling(&mut self, spelling: &str) {
        self.spellings.insert_one(spelling, Case::of_word(spelling), ());
        self.openings.add_spelling(spelling);
    }

    fn add_rules(&mut self, file: &SourceFile, table: &MaterialsTable) -> Result<()> {
        // Designations are tried from the last to the first, so that later files win.
        for designation in table.designation.iter().rev() {
            self.designations.push(Designation::new(file, designation)?);
            match &designation.starts.0[..] {
                [] => self.designation_starts.insert_start(""),
                starts => starts.iter().for_each(|one| self.designation_starts.insert_start(one)),
            }
        }
        for (short, group) in &table.groups {
            let Some(&[first, second]) = short.as_bytes().first_chunk() else {
                return Err(file.error(group, "an abbreviation needs at least two letters"));
            };
            self.group_starts.insert(first, second);
            let is_unstated = group.get_ref().is_empty();
            let group = if is_unstated { String::new() } else { checked_formula(file, group)? };
            self.groups.insert(short.clone(), group);
        }
        self.parts.add(&table.organic, &mut self.openings);
        self.ions.add(file, table, &mut self.openings)
    }

    fn add_standings(&mut self, table: &MaterialsTable) {
        for context in &table.context {
            for name in &context.names.0 {
                self.standings.insert(key(name), Standing::Doubtful);
                self.context_places.insert(key(name), self.contexts.len());
            }
            self.contexts.push(Context {
                topic: context.topic.0.clone(),
                before: context.before.0.clone(),
                as_noun: context.as_noun,
            });
        }
        for exception in &table.exception {
            for name in &exception.names.0 {
                self.exceptions.insert(name.clone(), exception.topic.0.clone());
            }
        }
        for (list, standing) in [
            (&table.sure, Standing::Sure),
            (&table.doubtful, Standing::Doubtful),
            (&table.never, Standing::Never),
        ] {
            self.standings.extend(list.0.iter().map(|spelling| (key(spelling), standing)));
        }
        for phrase in table.never.0.iter().filter(|phrase| !is_formula(phrase)) {
            self.add_spelling(phrase);
        }
    }
}

impl Link {
    fn new(file: &SourceFile, table: &LinkTable) -> Result<Self> {
        const EXPECTED: &str =
            "expected a type's name, such as `film`; a state or `laser` has no `between`";
        let kind = CodeType::named(table.r#type.get_ref())
            .filter(|kind| !kind.is_unary() || table.between.0.is_empty());
        let words = |tie: &String| tie.split(' ').map(str::to_owned).collect();
        Ok(Self {
            kind: kind.ok_or_else(|| file.error(&table.r#type, EXPECTED))?,
            is_reversed: table.reversed,
            between: table.between.0.iter().map(words).collect(),
            with: table.with.0.clone(),
            before: table.before.0.clone(),
            after: table.after.0.clone(),
        })
    }
}
