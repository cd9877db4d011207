//! The table of prefixes and units, and the look-up of one spelling in it.

mod coherent;
mod compound;
mod dimension;
mod factor;
mod labels;
mod load;
mod power;
mod product;
mod unit;

use num_traits::One;
use rustc_hash::{FxHashMap, FxHashSet};
use toml::Spanned;

use super::files::SourceFile;
use super::phrases::{Case, Phrases};
use super::source::{PrefixTable, UnitTable};
use crate::error::Result;
use crate::exact::{self, Exact};
use coherent::Coherent;
pub(crate) use compound::WrittenUnit;
pub(crate) use dimension::Dimension;
use dimension::{Base, MAX_BASE_UNITS};
pub(super) use load::load;
use product::Shape;
pub(super) use unit::Kind;
pub(crate) use unit::{LeadingUnit, Unit};

/// How doubtful it is that a spelling in prose is a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Doubt {
    None,
    /// The spelling needs a cue if it directly follows a whole number: "2s", "1T".
    WhenAttached,
    /// The spelling needs a cue wherever it is: "in", "G".
    Always,
}

/// One unit of the table, with its prefix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Atom {
    pub(super) unit: usize,
    pub(super) prefix: Option<usize>,
    pub(super) doubt: Doubt,
    pub(super) is_name: bool,
    /// Whether the prefix is unusual for this unit.
    pub(super) is_rare: bool,
}

#[derive(Debug)]
pub(super) struct Prefix {
    pub(super) symbol: String,
    pub(super) name: String,
    pub(super) power: Option<i8>,
    pub(super) power_of_two: Option<u8>,
}

#[derive(Debug)]
pub(super) struct Definition {
    pub(super) spellings: Vec<String>,
    /// The unit's size in base units.
    pub(super) factor: Exact,
    pub(super) rough_factor: f64,
    pub(super) dimension: Dimension,
    /// Its place among the `shapes`, if it is defined as a compound that is kept apart.
    pub(super) shape: Option<usize>,
    /// The dimension of each part of a unit that is spelled as a ratio, such as m/s.
    pub(super) ratio: Vec<Dimension>,
    pub(super) offset: Option<Exact>,
    pub(super) decibels: bool,
    /// Whether the unit must follow its number without a space.
    pub(super) attached: bool,
    /// Whether dividing by this unit makes a density rather than another quantity: W/Hz is not an
    /// energy.
    pub(super) never_divides: bool,
    /// Whether the unit is never part of a compound.
    pub(super) alone: bool,
    /// Whether the unit is only the divisor of a mass, an amount or a volume: the 24 h of mg/24 h.
    only_divides: bool,
    /// Whether its symbols are too like the ends of words to be run together with another.
    pub(super) never_run_together: bool,
    usual_prefixes: Vec<usize>,
    doubtful: Vec<String>,
    doubtful_attached: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
struct Spelling {
    index: usize,
    is_name: bool,
    /// Whether this entry matches in any case. It is used only if no correctly cased spelling
    /// matches.
    miscased: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Units {
    pub(super) prefixes: Vec<Prefix>,
    pub(super) definitions: Vec<Definition>,
    prefix_spellings: Phrases<Spelling>,
    unit_spellings: Phrases<Spelling>,
    in_capitals: FxHashMap<String, String>,
    /// Pairs of units that are one unit although only a space joins them: N m.
    pairs: Vec<[usize; 2]>,
    /// Pairs of units that are a compound whose power was lost, and are not read: mA cm.
    products: Vec<[usize; 2]>,
    /// Pairs of units that are never in one compound: the h of Mpc³/h³ is not an hour.
    clashes: Vec<[usize; 2]>,
    /// Pairs of units in which one value may be written: 2 h 30 min.
    subdivisions: Vec<[usize; 2]>,
    /// The compounds that are kept apart, each with its dimension.
    shapes: Vec<(Dimension, Shape)>,
    coherent: Vec<Coherent>,
    /// Words that say what a unit is a unit of: the "cat" of mmol/gcat.
    labels: Phrases<()>,
    /// The dimensions whose units may have a chemical formula as their label.
    of_substance: Vec<Dimension>,
    /// Things that are counted, and so have no dimension: the "pulse" of mJ/pulse.
    counted: Phrases<()>,
    base_symbols: Vec<String>,
    /// The base unit of length, whose powers may be written in more ways than those of others.
    metre: Option<Base>,
    /// The spellings that some unit has without doubt.
    sure_spellings: FxHashSet<String>,
}

impl Spelling {
    fn new(index: usize, is_name: bool, miscased: bool) -> Self {
        Self { index, is_name, miscased }
    }
}

impl Units {
    pub(super) fn add_prefix(
        &mut self,
        file: &SourceFile,
        table: &Spanned<PrefixTable>,
    ) -> Result<()> {
        let prefix = table.get_ref();
        let (Some(symbol), Some(name)) = (prefix.symbols.0.first(), prefix.names.0.first()) else {
            return Err(file.error(table, "a prefix needs `symbols` and `names`"));
        };
        if prefix.power.is_none() && prefix.power_of_two.is_none() {
            return Err(file.error(table, "a prefix needs `power` or `power_of_two`"));
        }
        let index = self.prefixes.len();
        for symbol in &prefix.symbols.0 {
            let spellings = &mut self.prefix_spellings;
            spellings.insert(symbol, Case::Exact, Spelling::new(index, false, false));
            // "ghz" is unambiguous, but changing the case of m or p would change its meaning.
            if matches!(symbol.as_str(), "G" | "T") {
                spellings.insert(symbol, Case::Any, Spelling::new(index, false, true));
            }
        }
        for name in &prefix.names.0 {
            self.prefix_spellings.insert(name, Case::Any, Spelling::new(index, true, false));
        }
        self.prefixes.push(Prefix {
            symbol: symbol.clone(),
            name: name.clone(),
            power: prefix.power,
            power_of_two: prefix.power_of_two,
        });
        Ok(())
    }

    pub(super) fn add_unit(&mut self, file: &SourceFile, table: &Spanned<UnitTable>) -> Result<()> {
        let unit = table.get_ref();
        let spellings = [unit.symbols.0.as_slice(), &unit.names.0].concat();
        if spellings.is_empty() {
            return Err(file.error(table, "a unit needs `symbols` or `names`"));
        }
        let sure = || {
            spellings.iter().filter(|spelling| !unit.alone && !unit.doubtful.0.contains(spelling))
        };
        if let Some(spelling) = sure().find(|spelling| self.sure_spellings.contains(*spelling)) {
            let message =
                format!("`{spelling}` is already a unit; list it as `doubtful` in one of the two");
            return Err(file.error(table, message));
        }
        let defined = unit.is.as_ref().map(|is| self.evaluate(file, is)).transpose()?;
        let usual_prefixes = self.usual_prefixes(file, unit)?;
        let (factor, dimension, shape) = match &defined {
            Some((factor, product)) => (factor.clone(), product.dimension, product.shape),
            None => (Exact::one(), self.new_dimension(file, table, &spellings[0])?, None),
        };
        let is_ratio = spellings[0].contains('/');
        let parts = defined.iter().filter(|_| is_ratio).flat_map(|(_, product)| &product.parts);
        let ratio = parts.filter_map(|(atom, power)| {
            Dimension::NONE.times(self.definitions[atom.unit].dimension, *power)
        });
        let ratio = ratio.collect();
        let sure: Vec<_> = sure().cloned().collect();
        let offset = unit.offset.as_ref().map(|offset| {
            exact::parse(offset.get_ref())
                .ok_or_else(|| file.error(offset, "the offset is not a number"))
        });
        let definition = Definition {
            spellings,
            rough_factor: exact::to_f64(&factor)
                .ok_or_else(|| file.error(table, "the unit is too large or too small"))?,
            factor,
            dimension,
            shape,
            ratio,
            offset: offset.transpose()?,
            decibels: unit.decibels,
            attached: unit.attached,
            never_divides: unit.never_divides,
            alone: unit.alone,
            only_divides: unit.only_divides,
            never_run_together: unit.alone || unit.never_run_together,
            usual_prefixes,
            doubtful: unit.doubtful.0.clone(),
            doubtful_attached: unit.doubtful_attached.0.clone(),
        };
        let index = self.definitions.len();
        self.definitions.push(definition);
        self.sure_spellings.extend(sure);
        for symbol in &unit.symbols.0 {
            self.unit_spellings.insert(symbol, Case::Exact, Spelling::new(index, false, false));
            if unit.any_case {
                self.unit_spellings.insert(symbol, Case::Any, Spelling::new(index, false, true));
            }
        }
        for name in &unit.names.0 {
            let spelling = Spelling::new(index, true, false);
            self.unit_spellings.insert_with_plural(name, Case::Any, spelling);
        }
        Ok(())
    }

    fn new_dimension(
        &mut self,
        file: &SourceFile,
        table: &Spanned<UnitTable>,
        symbol: &str,
    ) -> Result<Dimension> {
        let base =
            Base::try_from(self.base_symbols.len() + 1).ok().filter(|&base| base <= MAX_BASE_UNITS);
        let base = base.ok_or_else(|| {
            file.error(table, format!("at most {MAX_BASE_UNITS} units may lack `is`"))
        })?;
        self.base_symbols.push(symbol.to_owned());
        self.metre = self.metre.or((symbol == "m").then_some(base));
        Ok(Dimension::of_base(base))
    }

    fn usual_prefixes(&self, file: &SourceFile, unit: &UnitTable) -> Result<Vec<usize>> {
        let Some(list) = &unit.prefixes else {
            return Ok(Vec::new());
        };
        let find = |symbol: &String| {
            let index = self.prefixes.iter().position(|prefix| prefix.symbol == *symbol);
            index.ok_or_else(|| {
                file.error(list, format!("`{symbol}` is not the first symbol of a prefix"))
            })
        };
        list.get_ref().0.iter().map(find).collect()
    }

    /// Evaluates a definition such as `0.3048 m` to its size in base units, and the unit that it names.
    fn evaluate(&self, file: &SourceFile, definition: &Spanned<String>) -> Result<(Exact, Unit)> {
        let (number, unit) = definition.get_ref().split_once(' ').unwrap_or_default();
        let Some(number) = exact::parse(number).filter(|number| *number > Exact::default()) else {
            let message = "`is` takes a positive number, a space and a unit, like \"0.3048 m\"";
            return Err(file.error(definition, message));
        };
        let unit = self.parse(unit).into_iter().next().ok_or_else(|| {
            file.error(definition, format!("`{unit}` is not a unit defined above this one"))
        })?;
        Ok((number * self.factor(&unit, false), unit))
    }

    /// Finds the longest spelling at the start of `text` whose end `may_end` accepts. Returns its
    /// length and each unit that it can mean, likeliest first.
    pub(super) fn atoms(
        &self,
        text: &str,
        may_end: impl Fn(usize) -> bool,
    ) -> Option<(usize, Vec<Atom>)> {
        let mut found = Vec::new();
        let mut units_from = |start: usize, prefix: Option<Spelling>| {
            self.unit_spellings.each_prefix(&text[start..], |length, &unit| {
                let end = start + length;
                if may_end(end)
                    && let Some(atom) = self.atom(prefix, unit, &text[..end])
                {
                    let miscased = unit.miscased || prefix.is_some_and(|prefix| prefix.miscased);
                    found.push(((end, !miscased), atom));
                }
            });
        };
        units_from(0, None);
        self.prefix_spellings.each_prefix(text, |length, &prefix| {
            units_from(length, Some(prefix));
            // A space or hyphen may follow the prefix, as in "μ m", "mu W" and "kilo-ohm". A single
            // Latin letter before a space is not a prefix, except before Ω.
            if length > 1 && text[length..].starts_with([' ', '-'])
                || text[length..].starts_with(" Ω")
            {
                units_from(length + 1, Some(prefix));
            }
        });
        let best = found.iter().map(|(rank, _)| *rank).max()?;
        found.retain(|(rank, _)| *rank == best);
        let mut atoms: Vec<_> = found.into_iter().map(|(_, atom)| atom).collect();
        // Prefer a reading without a prefix: "min" is not also a milli-inch.
        if atoms.iter().any(|atom| atom.prefix.is_none() && atom.doubt != Doubt::Always) {
            atoms.retain(|atom| atom.prefix.is_none());
        }
        // Among equally likely units, the one defined later comes first: the "A" of W/A is the
        // ampere.
        atoms.sort_by_key(|atom| {
            (
                atom.doubt,
                atom.is_rare,
                self.definitions[atom.unit].alone,
                std::cmp::Reverse(atom.unit),
            )
        });
        atoms.dedup_by_key(|atom| (atom.unit, atom.prefix));
        Some((best.0, atoms))
    }

    fn atom(&self, prefix: Option<Spelling>, unit: Spelling, written: &str) -> Option<Atom> {
        let definition = &self.definitions[unit.index];
        let mut is_rare = false;
        if let Some(prefix) = prefix {
            let usual = definition.usual_prefixes.contains(&prefix.index);
            let takes_any = !definition.usual_prefixes.is_empty() && !unit.miscased;
            let in_words = prefix.is_name && unit.is_name;
            if !usual && !takes_any || prefix.miscased && !unit.miscased {
                return None;
            }
            // "microW" is a unit, but "micros" and "kilos" are not seconds.
            is_rare = !usual && !in_words || prefix.is_name && !in_words && written.ends_with('s');
        }
        let listed = |list: &[String]| list.iter().any(|spelling| spelling == written);
        let doubt = if is_rare || listed(&definition.doubtful) {
            Doubt::Always
        } else if listed(&definition.doubtful_attached) {
            Doubt::WhenAttached
        } else {
            Doubt::None
        };
        Some(Atom {
            unit: unit.index,
            prefix: prefix.map(|prefix| prefix.index),
            doubt,
            is_name: unit.is_name,
            is_rare,
        })
    }

    /// Returns every spelling of a dimension's units, with their usual prefixes, as candidates for
    /// suggestions.
    pub(crate) fn spellings_of(&self, dimension: Option<Dimension>) -> Vec<String> {
        let fits = |unit: &&Definition| dimension.is_none_or(|wanted| unit.dimension == wanted);
        let mut spellings = Vec::new();
        for unit in self.definitions.iter().filter(fits) {
            spellings.extend(unit.spellings.iter().cloned());
            for prefix in unit.usual_prefixes.iter().map(|&index| &self.prefixes[index]) {
                spellings.push(format!("{}{}", prefix.symbol, unit.spellings[0]));
                let names = unit.spellings.iter().filter(|spelling| spelling.len() > 3);
                spellings.extend(names.map(|name| format!("{}{name}", prefix.name)));
            }
        }
        spellings
    }
}

#[cfg(test)]
mod tests;
