//! A parsed unit: its parts, its size and its spelling.

use num_traits::{One, Pow};

use super::dimension::Dimension;
use super::{Atom, Doubt, Units};
use crate::exact::{self, Exact};

/// A product of powers of atoms.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Unit {
    pub(super) parts: Vec<(Atom, i8)>,
    pub(crate) dimension: Dimension,
    /// Its place among the compounds that are kept apart from the rest of their dimension.
    pub(super) shape: Option<usize>,
    pub(crate) doubt: Doubt,
}

/// What a unit must share with a quantity's unit in order to mean that quantity in a text.
pub(in crate::thesaurus) type Kind = (Dimension, Option<usize>);

/// The first unit of a compound as its author wrote it: the mV of mV/s.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct LeadingUnit(Option<Atom>);

impl LeadingUnit {
    pub(crate) fn is_in(self, other: &Unit) -> bool {
        self.0.zip(other.parts.first()).is_some_and(|(atom, (other, _))| {
            atom.unit == other.unit && (other.prefix.is_none() || atom.prefix == other.prefix)
        })
    }
}

impl Unit {
    /// The coherent unit of `dimension`, which has no parts as written.
    pub(in crate::thesaurus) fn coherent(dimension: Dimension) -> Self {
        Self { parts: Vec::new(), dimension, shape: None, doubt: Doubt::None }
    }

    /// The unit of a number that has none.
    pub(crate) fn one() -> Self {
        Self::coherent(Dimension::NONE)
    }

    pub(in crate::thesaurus) fn kind(&self) -> Kind {
        (self.dimension, self.shape)
    }

    /// Returns the unit's atom, if it is a single atom to the first power.
    pub(in crate::thesaurus) fn single(&self) -> Option<Atom> {
        match self.parts[..] {
            [(atom, 1)] => Some(atom),
            _ => None,
        }
    }

    /// Whether this unit and `other` start with the same unit. The prefixes must match only if
    /// `other` has one.
    pub(crate) fn is_written_in(&self, other: &Unit) -> bool {
        self.leading().is_in(other)
    }

    pub(crate) fn leading(&self) -> LeadingUnit {
        LeadingUnit(self.parts.first().map(|&(atom, _)| atom))
    }

    pub(crate) fn has_prefix(&self) -> bool {
        self.parts.first().is_some_and(|(atom, _)| atom.prefix.is_some())
    }

    pub(crate) fn has_rare_prefix(&self) -> bool {
        self.parts.iter().any(|(atom, _)| atom.is_rare)
    }

    /// Whether the unit goes on with a doubtful symbol, which may as well be a variable: "R/H²".
    pub(crate) fn has_doubtful_divisor(&self) -> bool {
        self.parts.iter().skip(1).any(|(atom, _)| atom.doubt == Doubt::Always && !atom.is_name)
    }

    /// Whether the unit is a density whose values are often very large: a number per cm² or per any
    /// cubic unit, or W/cm². Values in kg/m³ and mA/cm² are not.
    pub(crate) fn is_dense(&self) -> bool {
        let is_count = self.parts.iter().all(|&(_, power)| power < 0);
        self.parts.iter().any(|&(atom, power)| match power {
            ..-2 => is_count,
            -2 => atom.prefix.is_some() && (is_count || !self.has_prefix()),
            _ => false,
        })
    }

    pub(crate) fn is_in_words(&self) -> bool {
        self.parts.iter().all(|(atom, _)| atom.is_name)
    }

    /// The power, if the unit is one atom raised to it: 2 for mm².
    pub(crate) fn power(&self) -> Option<i8> {
        (self.parts.len() == 1).then(|| self.parts[0].1)
    }
}

impl Units {
    /// Parses a unit as a thesaurus entry writes it, where `1` stands for none.
    pub(in crate::thesaurus) fn parse_entry(&self, written: &str) -> Vec<Unit> {
        match written {
            "1" => vec![Unit::one()],
            _ => self.parse(&crate::text::readable(written)),
        }
    }

    /// Returns the first atom of `unit` without its power: mm for mm².
    pub(crate) fn root(&self, unit: &Unit) -> Option<Unit> {
        let &(atom, _) = unit.parts.first()?;
        Some(Unit {
            parts: vec![(atom, 1)],
            dimension: self.definitions[atom.unit].dimension,
            shape: None,
            doubt: unit.doubt,
        })
    }

    /// Whether one of the divisors of `unit` is like `divisor`. Any unit of volume is like the
    /// litre, but a length cubed is not.
    pub(crate) fn is_per(&self, unit: &Unit, divisor: &Unit) -> bool {
        let mut divisors = unit.parts.iter().filter(|(_, power)| *power == -1);
        divisors.any(|(atom, _)| self.definitions[atom.unit].dimension == divisor.dimension)
    }

    pub(crate) fn is_alone(&self, unit: &Unit) -> bool {
        unit.single().is_some_and(|atom| self.definitions[atom.unit].alone)
    }

    pub(crate) fn must_touch(&self, unit: &Unit) -> bool {
        unit.parts.iter().any(|(atom, _)| self.definitions[atom.unit].attached)
    }

    /// The power of length that `atom` is: 1 for a metre, 3 for a litre, and 0 for anything else.
    pub(super) fn length_power(&self, atom: &Atom) -> i8 {
        let power = self.definitions[atom.unit].dimension.as_power();
        power.filter(|&(base, _)| Some(base) == self.metre).map_or(0, |(_, power)| power)
    }

    pub(super) fn is_time(&self, atom: &Atom) -> bool {
        let power = self.definitions[atom.unit].dimension.as_power();
        power.is_some_and(|(base, power)| {
            power == 1 && self.base_symbols[usize::from(base) - 1] == "s"
        })
    }

    pub(super) fn is_length(&self, atom: &Atom) -> bool {
        self.length_power(atom) == 1
    }

    /// Whether values in `unit` convert by multiplication alone, which is not true of °C or dBm.
    pub(in crate::thesaurus) fn is_proportional(&self, unit: &Unit) -> bool {
        let definition = unit.single().map(|atom| &self.definitions[atom.unit]);
        definition.is_none_or(|unit| !unit.decibels && unit.offset.is_none())
    }

    pub(crate) fn has_offset(&self, unit: &Unit) -> bool {
        unit.single().is_some_and(|atom| self.definitions[atom.unit].offset.is_some())
    }

    /// If a value in one of `large` may go on in one of `small`, as in "2 h 30 min", returns how
    /// many of the small unit make the large one.
    pub(crate) fn subdivision(&self, large: &[Unit], small: &[Unit]) -> Option<u32> {
        let plain = |unit: &Unit| Some(unit.single().filter(|atom| atom.prefix.is_none())?.unit);
        let mut pairs =
            large.iter().flat_map(|large| small.iter().map(move |small| [large, small]));
        let pair = pairs.find(|pair| {
            matches!(pair.map(plain), [Some(a), Some(b)] if self.subdivisions.contains(&[a, b]))
        })?;
        Some((self.rough_factor(pair[0]) / self.rough_factor(pair[1])).round() as u32)
    }

    /// Returns the factor that converts a difference in one of the units `from` to one of the units
    /// `to`, using the first compatible pair.
    pub(crate) fn ratio(&self, from: &[Unit], to: &[Unit]) -> Option<Exact> {
        let pairs = from.iter().flat_map(|from| to.iter().map(move |to| (from, to)));
        let is_linear = |unit: &Unit| self.is_proportional(unit) || self.has_offset(unit);
        let mut fitting = pairs.filter(|(from, to)| {
            from == to || from.dimension == to.dimension && is_linear(from) && is_linear(to)
        });
        fitting.next().map(|(from, to)| self.factor(from, false) / self.factor(to, false))
    }

    /// Spells `unit` with the first spelling that the table lists for each part: `km·s^-1`.
    pub(crate) fn spell(&self, unit: &Unit) -> String {
        let part = |&(atom, power): &(Atom, i8)| {
            let prefix = atom.prefix.map_or("", |index| &self.prefixes[index].symbol);
            let power = if power == 1 { String::new() } else { format!("^{power}") };
            format!("{prefix}{}{power}", self.definitions[atom.unit].spellings[0])
        };
        unit.parts.iter().map(part).collect::<Vec<_>>().join("·")
    }

    pub(in crate::thesaurus) fn rough_factor(&self, unit: &Unit) -> f64 {
        let factor = |&(atom, power): &(Atom, i8)| {
            let prefix = atom.prefix.map(|index| &self.prefixes[index]);
            let multiple = prefix.map_or(1.0, |prefix| match prefix.power {
                Some(ten) => 10f64.powi(ten.into()),
                None => 2f64.powi(prefix.power_of_two.unwrap_or(0).into()),
            });
            (self.definitions[atom.unit].rough_factor * multiple).powi(power.into())
        };
        unit.parts.iter().map(factor).product()
    }

    /// The size of `unit` in base units, with k, M and G as powers of two if `binary`.
    pub(in crate::thesaurus) fn factor(&self, unit: &Unit, binary: bool) -> Exact {
        let mut product = Exact::one();
        for &(atom, power) in &unit.parts {
            let mut factor = self.definitions[atom.unit].factor.clone();
            if let Some(prefix) = atom.prefix.map(|index| &self.prefixes[index]) {
                let multiple = match (prefix.power, prefix.power_of_two) {
                    (ten, Some(two)) if binary || ten.is_none() => Pow::pow(exact::integer(2), two),
                    (ten, _) => exact::power_of_ten(ten.unwrap_or(0).into()),
                };
                factor = exact::times(&factor, &multiple);
            }
            product = exact::times(&product, &Pow::pow(factor, power));
        }
        product
    }
}
