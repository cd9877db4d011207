//! A quantity's thesaurus entry, with its units resolved and validated.

use std::sync::LazyLock;

use toml::Spanned;

use super::conversion::Conversion;
use super::files::SourceFile;
use super::source::{List, QuantityTable, VendorCodes, WeightedRange};
use super::units::{Dimension, Unit, Units};
use crate::error::Result;
use crate::exact::Exact;
use crate::record::TextField;
use crate::suggest;

/// Names that queries use for other things.
pub(crate) static RESERVED_NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let fields = TextField::all().iter().map(|field| field.name.as_str());
    fields.chain(["year", "has", "any", "text", "material", "element", "relevance"]).collect()
});

/// The name of every term whose dimension has no named quantity.
pub(crate) const OTHER: &str = "other";
const OTHER_SCOPE: &str =
    "Any value whose dimension has no named quantity, in the coherent SI unit.";

/// A named quantity, or a dimension that has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum QuantityId {
    /// The quantity's place in its thesaurus.
    Named(usize),
    Other(Dimension),
}

impl QuantityId {
    /// Stands for every dimension that has no named quantity, as in `has:other`.
    pub(crate) const ANY_OTHER: Self = Self::Other(Dimension::NONE);

    pub(crate) fn is_other(self) -> bool {
        matches!(self, Self::Other(_))
    }

    /// Whether a test on this quantity applies to a term of `quantity`.
    pub(crate) fn includes(self, quantity: Self) -> bool {
        self == quantity || self == Self::ANY_OTHER && quantity.is_other()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Quantity {
    pub(crate) id: QuantityId,
    pub(crate) name: String,
    /// The preferred unit, as output spells it.
    pub(crate) symbol: String,
    pub(crate) unit: Unit,
    /// The preferred unit in base units.
    pub(super) factor: Exact,
    pub(crate) unit_name: Option<String>,
    pub(crate) scope: Option<String>,
    pub(crate) since: Option<u16>,
    /// The quantity's number as a Z39.50 Use attribute.
    pub(crate) z3950_use: Option<u16>,
    /// The other units that the quantity's entry lists.
    pub(crate) listed_units: Vec<(String, Conversion)>,
    /// The units in which the web page displays its values, smallest first.
    pub(crate) shown_in: Vec<(String, Conversion)>,
    pub(crate) use_for: Vec<String>,
    pub(crate) see_from: Vec<String>,
    pub(crate) codes: Option<VendorCodes>,
    pub(crate) is_default: bool,
    pub(crate) difference: bool,
    pub(crate) binary_prefixes: bool,
    /// Whether "×" separates the sides of an object. In "5 × 3 mm" both numbers are values; in
    /// "4 × 25 Gb/s" the first is a count.
    pub(crate) has_sides: bool,
    pub(crate) never_negative: bool,
    pub(crate) has_topics: bool,
    /// Whether some unit or cue has a negative weight, so that the quantity may reject a value of
    /// its dimension.
    pub(crate) may_refuse: bool,
    pub(super) reciprocal: Option<Unit>,
    /// The quantity that a negative value is assigned to instead.
    pub(crate) negative: Option<QuantityId>,
    /// Whether some cues keep a negative value in this quantity, and only drop its sign.
    pub(crate) has_either_sign: bool,
    /// The quantity that a range is assigned to instead.
    pub(crate) as_range: Option<QuantityId>,
    pub(crate) only_in: Vec<Unit>,
    pub(crate) favours: Vec<(Unit, f32)>,
    /// Weights for a divisor, such as the litre of mg/L.
    pub(crate) per: Vec<(Unit, f32)>,
    pub(crate) ranges: Vec<WeightedRange>,
}

/// Resolves the units that one entry names.
struct UnitResolver<'a> {
    file: &'a SourceFile,
    units: &'a Units,
}

impl UnitResolver<'_> {
    fn senses<T>(&self, written: &str, place: &Spanned<T>) -> Result<Vec<Unit>> {
        let senses = self.units.parse_entry(written);
        if senses.is_empty() {
            let nearest = suggest::nearest(written, self.units.spellings_of(None));
            let hint = nearest.map_or("define it in a [[unit]] table".to_owned(), |unit| {
                format!("did you mean `{unit}`? If not, define it in a [[unit]] table")
            });
            return Err(self.file.error(place, format!("unknown unit `{written}`; {hint}")));
        }
        Ok(senses)
    }

    fn preferred(&self, written: &Spanned<String>) -> Result<Unit> {
        Ok(self.senses(written.get_ref(), written)?.swap_remove(0))
    }

    fn fitting<T>(
        &self,
        written: &str,
        place: &Spanned<T>,
        quantity: &Quantity,
    ) -> Result<(Unit, Conversion)> {
        let mut senses = self.senses(written, place)?.into_iter();
        let fitting = senses
            .find_map(|unit| Some((unit.clone(), Conversion::new(self.units, &unit, quantity)?)));
        fitting.ok_or_else(|| {
            let message = format!("`{written}` cannot be converted to {}", quantity.symbol);
            self.file.error(place, message)
        })
    }

    fn each_fitting(
        &self,
        list: Option<&Spanned<List>>,
        quantity: &Quantity,
    ) -> Result<Vec<(String, Unit, Conversion)>> {
        let items =
            list.into_iter().flat_map(|list| list.get_ref().0.iter().map(move |item| (item, list)));
        items
            .map(|(written, list)| {
                let (unit, conversion) = self.fitting(written, list, quantity)?;
                Ok((written.clone(), unit, conversion))
            })
            .collect()
    }
}

impl Quantity {
    /// Builds a quantity from its table. Its id and its links to other quantities are left for the
    /// caller to set, once all quantities are known.
    pub(super) fn new(file: &SourceFile, table: &QuantityTable, units: &Units) -> Result<Self> {
        let name = table.name.get_ref();
        let is_word = |word: &str| {
            word.starts_with(|c: char| c.is_ascii_lowercase())
                && word.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit())
        };
        if !name.split(' ').all(is_word) {
            return Err(file.error(&table.name, "a name is lower-case words with single spaces"));
        }
        if RESERVED_NAMES.contains(&name.as_str()) {
            return Err(file.error(&table.name, format!("`{name}` has another meaning in queries")));
        }
        if let Some(number) = &table.z3950_use
            && !(5001..=5899).contains(number.get_ref())
        {
            return Err(file.error(number, "a quantity's Use number is from 5001 to 5899"));
        }
        let resolver = UnitResolver { file, units };
        let unit = resolver.preferred(&table.unit)?;
        if !units.is_proportional(&unit) {
            let message = "a unit with an offset or in decibels cannot be the preferred one";
            return Err(file.error(&table.unit, message));
        }
        let mut quantity = Self {
            id: QuantityId::ANY_OTHER,
            name: name.clone(),
            symbol: table.unit.get_ref().clone(),
            factor: units.factor(&unit, table.binary_prefixes),
            unit,
            unit_name: table.unit_name.clone(),
            scope: table.scope.clone(),
            since: table.since,
            z3950_use: table.z3950_use.as_ref().map(|number| *number.get_ref()),
            listed_units: Vec::new(),
            shown_in: Vec::new(),
            use_for: table.use_for.0.clone(),
            see_from: table.see_from.0.clone(),
            codes: table.codes.clone().map(Spanned::into_inner),
            is_default: table.default,
            difference: table.difference,
            binary_prefixes: table.binary_prefixes,
            has_sides: table.has_sides,
            never_negative: table.never_negative,
            has_topics: table.cues.iter().any(|cues| !cues.topic.0.is_empty()),
            may_refuse: table.never_negative
                || table.cues.iter().any(|cues| cues.weight < 0.0)
                || table.favours.values().any(|weight| *weight.get_ref() < 0.0),
            reciprocal: None,
            negative: None,
            has_either_sign: !table.either_sign.0.is_empty(),
            as_range: None,
            only_in: Vec::new(),
            favours: Vec::new(),
            per: Vec::new(),
            ranges: table.ranges.clone(),
        };
        if let Some(written) = &table.reciprocal {
            let reciprocal = resolver.preferred(written)?;
            if reciprocal.dimension.times(quantity.unit.dimension, 1) != Some(Dimension::NONE) {
                let message =
                    format!("`{}` is not a reciprocal of {}", written.get_ref(), quantity.symbol);
                return Err(file.error(written, message));
            }
            quantity.reciprocal = Some(reciprocal);
        }
        for (written, _, conversion) in resolver.each_fitting(table.units.as_ref(), &quantity)? {
            quantity.listed_units.push((written, conversion));
        }
        for (written, _, conversion) in resolver.each_fitting(table.shown_in.as_ref(), &quantity)? {
            quantity.shown_in.push((written, conversion));
        }
        for (_, unit, _) in resolver.each_fitting(table.only_in.as_ref(), &quantity)? {
            quantity.only_in.push(unit);
        }
        for (written, weight) in &table.favours {
            // Keep every sense, even one that does not measure the quantity: it may be the first
            // unit of a compound, as "byte" is of byte/s.
            let senses = resolver.senses(written, weight)?.into_iter();
            quantity.favours.extend(senses.map(|unit| (unit, *weight.get_ref())));
        }
        for (written, weight) in &table.per {
            let senses = resolver.senses(written, weight)?.into_iter();
            quantity.per.extend(senses.map(|unit| (unit, *weight.get_ref())));
        }
        Ok(quantity)
    }

    /// Builds the entry of a dimension that has no named quantity. Its unit is the coherent one.
    pub(super) fn other(dimension: Dimension, units: &Units) -> Self {
        Self {
            id: QuantityId::Other(dimension),
            name: OTHER.to_owned(),
            symbol: units.coherent_symbol(dimension),
            unit: Unit::coherent(dimension),
            factor: units.coherent_factor(dimension),
            unit_name: None,
            scope: Some(OTHER_SCOPE.to_owned()),
            since: None,
            z3950_use: None,
            listed_units: Vec::new(),
            shown_in: Vec::new(),
            use_for: Vec::new(),
            see_from: Vec::new(),
            codes: None,
            is_default: true,
            difference: false,
            binary_prefixes: false,
            has_sides: false,
            never_negative: false,
            has_topics: false,
            may_refuse: false,
            reciprocal: None,
            negative: None,
            has_either_sign: false,
            as_range: None,
            only_in: Vec::new(),
            favours: Vec::new(),
            per: Vec::new(),
            ranges: Vec::new(),
        }
    }

    /// Whether this is the quantity of the numbers that have no unit. Its symbol is `1`, which
    /// queries and text for people leave out.
    pub(crate) fn is_number(&self) -> bool {
        !self.id.is_other() && self.unit == Unit::one()
    }

    /// The name as a query spells it.
    pub(crate) fn query_name(&self) -> String {
        self.name.replace(' ', "_")
    }

    /// Formats each listed unit as a line of the thesaurus: `degC use K [K = degC + 273.15]`.
    pub(crate) fn unit_lines(&self) -> impl Iterator<Item = String> {
        let symbol = &self.symbol;
        self.listed_units.iter().map(move |(unit, conversion)| match conversion.formula(unit) {
            Some(formula) => format!("{unit} use {symbol} [{symbol} = {formula}]"),
            None => format!("{unit} use {symbol}"),
        })
    }
}
