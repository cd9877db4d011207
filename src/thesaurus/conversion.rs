//! Converts values from a unit to a quantity's preferred unit, and back.

use num_traits::{One, Signed, ToPrimitive, Zero};

use super::quantity::Quantity;
use super::units::{Unit, Units};
use crate::exact::{self, Exact};

/// Ten to a fractional power is inexact, so decibel conversions are rounded to this many digits.
/// That makes 13 dBm equal to −17 dBW.
const DECIBEL_DIGITS: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Conversion {
    /// (value + `offset`) × `factor`
    Linear { factor: Exact, offset: Exact },
    /// 10^(value / 10) × `reference`
    Decibels { reference: Exact },
    /// `factor` / value
    Reciprocal { factor: Exact },
}

impl Conversion {
    /// Returns the conversion from `unit` to the preferred unit of `quantity`, or `None` if `unit`
    /// cannot measure it.
    pub(super) fn new(units: &Units, unit: &Unit, quantity: &Quantity) -> Option<Self> {
        if unit.dimension != quantity.unit.dimension {
            let reciprocal = quantity.reciprocal.as_ref()?;
            let fits = unit.dimension == reciprocal.dimension
                && units.factor(unit, false) == units.factor(reciprocal, false);
            let factor =
                fits.then(|| exact::times(&units.factor(unit, false), &quantity.factor))?;
            return Some(Self::Reciprocal { factor: factor.recip() });
        }
        let factor = units.factor(unit, quantity.binary_prefixes);
        Some(Self::scaled(
            units,
            unit,
            exact::times(&factor, &quantity.factor.recip()),
            quantity.difference,
        ))
    }

    /// Returns the conversion from `unit` to the coherent unit of its dimension.
    pub(super) fn to_coherent(units: &Units, unit: &Unit) -> Self {
        let coherent = units.coherent_factor(unit.dimension);
        Self::scaled(
            units,
            unit,
            exact::times(&units.factor(unit, false), &coherent.recip()),
            false,
        )
    }

    fn scaled(units: &Units, unit: &Unit, factor: Exact, is_difference: bool) -> Self {
        let definition = unit.single().map(|atom| &units.definitions[atom.unit]);
        if definition.is_some_and(|definition| definition.decibels) {
            return Self::Decibels { reference: factor };
        }
        let offset = definition.and_then(|definition| definition.offset.clone());
        let offset = offset.filter(|_| !is_difference).unwrap_or_default();
        Self::Linear { factor, offset }
    }

    /// Converts `value` to the preferred unit. Returns `None` if there is no finite result, as for
    /// a wave number of zero or too many decibels.
    pub(crate) fn exactly(&self, value: &Exact) -> Option<Exact> {
        match self {
            Self::Linear { factor, offset } if offset.is_zero() => {
                Some(exact::times(value, factor))
            }
            Self::Linear { factor, offset } => Some(exact::times(&(value + offset), factor)),
            Self::Reciprocal { factor } => value.is_positive().then(|| factor / value),
            Self::Decibels { reference } => {
                let ratio = 10f64.powf(value.to_f64()? / 10.0);
                let rounded = rounded(Some(ratio).filter(|ratio| ratio.is_normal())?)?;
                Some(exact::times(&rounded, reference))
            }
        }
    }

    pub(crate) fn apply(&self, value: &Exact) -> Option<f64> {
        exact::to_f64(&self.exactly(value)?)
    }

    pub(super) fn estimate(&self, value: f64) -> Option<f64> {
        Some(match self {
            Self::Linear { factor, offset } => (value + offset.to_f64()?) * factor.to_f64()?,
            Self::Reciprocal { factor } => factor.to_f64()? / value,
            Self::Decibels { reference } => 10f64.powf(value / 10.0) * reference.to_f64()?,
        })
    }

    /// Converts `value` from the preferred unit back to this conversion's unit.
    pub(crate) fn invert(&self, value: &Exact) -> Option<f64> {
        exact::to_f64(&match self {
            Self::Linear { factor, offset } => value / factor - offset,
            Self::Reciprocal { .. } => self.exactly(value)?,
            Self::Decibels { reference } => rounded(10.0 * (value / reference).to_f64()?.log10())?,
        })
    }

    /// Whether the conversion maps larger values to smaller ones.
    pub(crate) fn reverses_order(&self) -> bool {
        matches!(self, Self::Reciprocal { .. })
    }

    /// Whether the unit's zero differs from the preferred unit's, as with °C.
    pub(crate) fn has_offset(&self) -> bool {
        matches!(self, Self::Linear { offset, .. } if !offset.is_zero())
    }

    /// Formats the conversion as an expression in `unit`, such as `degC + 273.15`. Returns `None`
    /// if it leaves numbers unchanged.
    pub(super) fn formula(&self, unit: &str) -> Option<String> {
        let number = |value: &Exact| {
            let fraction = value.reduced().to_string();
            let decimal = exact::to_f64(value).map(exact::shortest).unwrap_or_default();
            if decimal.len() > 15 && fraction.len() < 8 { fraction } else { decimal }
        };
        Some(match self {
            Self::Linear { factor, offset } => match (factor.is_one(), offset.is_zero()) {
                (true, true) => return None,
                (true, false) => format!("{unit} + {}", number(offset)),
                (false, true) => format!("{unit} × {}", number(factor)),
                (false, false) => format!("({unit} + {}) × {}", number(offset), number(factor)),
            },
            Self::Decibels { reference } => format!("10^({unit} / 10) × {}", number(reference)),
            Self::Reciprocal { factor } => format!("{} / {unit}", number(factor)),
        })
    }
}

fn rounded(value: f64) -> Option<Exact> {
    exact::parse(&format!("{value:.*e}", DECIBEL_DIGITS - 1))
}
