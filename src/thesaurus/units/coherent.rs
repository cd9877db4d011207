//! The coherent SI unit of any dimension. A value that no named quantity measures is kept in it.

use num_traits::{One, Pow};

use super::Units;
use super::dimension::{Base, Dimension};
use crate::exact::{self, Exact};
use crate::text;

/// A unit of the SI in which other units are spelled, such as `kg` or `V`.
#[derive(Debug)]
pub(super) struct Coherent {
    pub(in crate::thesaurus) symbol: String,
    pub(in crate::thesaurus) dimension: Dimension,
    /// Its size in base units.
    pub(in crate::thesaurus) factor: Exact,
}

impl Units {
    /// Whether the thesaurus names its coherent units. That of release 0.1.0 does not.
    pub(in crate::thesaurus) fn has_coherent_units(&self) -> bool {
        !self.coherent.is_empty()
    }

    /// The unit that stands for a base unit: the kilogram for the gram.
    fn coherent_base(&self, base: Base) -> Option<&Coherent> {
        self.coherent.iter().find(|unit| unit.dimension == Dimension::of_base(base))
    }

    /// The size of `dimension`'s coherent unit, in base units.
    pub(in crate::thesaurus) fn coherent_factor(&self, dimension: Dimension) -> Exact {
        dimension.split().0.powers().fold(Exact::one(), |product, (base, power)| {
            match self.coherent_base(base) {
                Some(unit) => exact::times(&product, &Pow::pow(&unit.factor, power)),
                None => product,
            }
        })
    }

    /// Writes a physical dimension as the shortest product of base units and at most one derived
    /// unit.
    fn factors(&self, dimension: Dimension) -> Vec<(&str, i8)> {
        let length = |rest: Dimension| -> u32 {
            rest.powers().map(|(_, power)| 1 + u32::from(power.unsigned_abs())).sum()
        };
        // A derived unit must account for part of the dimension: kg/m²/s is not Pa·s/m.
        let is_part = |rest: Dimension| {
            rest.powers().all(|(base, power)| {
                let had = dimension.powers().find(|&(known, _)| known == base);
                Some(base) == self.metre
                    || had.is_some_and(|(_, had)| had.signum() == power.signum())
            })
        };
        let derived = [1, -1, 2, -2, 3, -3, 4, -4].into_iter().flat_map(|power| {
            self.coherent.iter().filter_map(move |unit| {
                let rest = dimension.times(unit.dimension, -power).filter(|&rest| is_part(rest))?;
                Some((Some((unit.symbol.as_str(), power)), rest))
            })
        });
        let forms = std::iter::once((None, dimension)).chain(derived);
        let shortest = forms.min_by_key(|&(derived, rest)| {
            length(rest) + derived.map_or(0, |(_, power)| 1 + u32::from(power.unsigned_abs()))
        });
        let (derived, rest) = shortest.unwrap_or((None, dimension));
        let symbol = |base: Base| match self.coherent_base(base) {
            Some(unit) => unit.symbol.as_str(),
            None => self.base_symbols[usize::from(base) - 1].as_str(),
        };
        derived
            .into_iter()
            .chain(rest.powers().map(|(base, power)| (symbol(base), power)))
            .collect()
    }

    /// Spells the coherent unit of `dimension`, so that it parses to the same dimension: `V/K`,
    /// `mol/kg/s`, `m3/s/m2`.
    pub(crate) fn coherent_symbol(&self, dimension: Dimension) -> String {
        let (mut physical, cancelled) = dimension.split();
        // A spectral density is the one kind of unit in which a negative power cancels out.
        let mut per = Vec::new();
        let mut ratios = self.factors(cancelled);
        if let Some(bandwidth) = self.definitions.iter().find(|unit| unit.never_divides)
            && let Some((base, -1)) = bandwidth.dimension.as_power()
            && let Some((_, power @ ..0)) = cancelled.powers().find(|&(known, _)| known == base)
            && let Some(whole) = physical.times(bandwidth.dimension, -power)
            && let Some(others) = cancelled.times(bandwidth.dimension, power)
            && ratios.iter().any(|&(_, power)| power < 0)
        {
            (physical, ratios) = (whole, self.factors(others));
            per.push((bandwidth.spellings[0].as_str(), -power));
        }
        let factors = self.factors(physical);
        let side = |sign: i8| {
            let mut side: Vec<_> =
                factors.iter().map(|&(unit, power)| (unit, power * sign)).collect();
            side.retain(|&(_, power)| power > 0);
            for &(unit, power) in &ratios {
                // Only the powers of a base unit cancel in part, so V/V/V is not written V/V2.
                let is_derived = self
                    .coherent
                    .iter()
                    .any(|known| known.symbol == unit && known.dimension.as_power().is_none());
                match side.iter_mut().find(|(known, _)| *known == unit && !is_derived) {
                    Some((_, sum)) => *sum = sum.saturating_add(power),
                    None => side.push((unit, power)),
                }
            }
            side
        };
        let (above, below) = (side(1), [side(-1), per].concat());
        let slashed = [vec![raised(&above, 1).join("·")], raised(&below, 1)].concat().join("/");
        // Some ratios are not read as units, such as N/A.
        match above.is_empty() || self.parse(&text::readable(&slashed)).is_empty() {
            true => [raised(&above, 1), raised(&below, -1)].concat().join("·"),
            false => slashed,
        }
    }
}

/// Writes each unit with its power times `sign`.
fn raised(units: &[(&str, i8)], sign: i8) -> Vec<String> {
    let each = units.iter().map(|&(unit, power)| match power.saturating_mul(sign) {
        1 => unit.to_owned(),
        // These powers are read without a caret.
        power @ (-4..=-1 | 2) => format!("{unit}{power}"),
        3 if unit == "m" => "m3".to_owned(),
        power => format!("{unit}^{power}"),
    });
    each.collect()
}
