//! Formats values in the units that people use: 1.55 µm rather than 1.55e-6 m.

use super::{Conversion, Quantity};
use crate::exact;

/// A unit is preferred for display if it shows the value without rounding in at most this many
/// digits.
const SHORT: usize = 6;

/// Formats a number with at most `digits` significant digits: `1550`, `0.25`, `−3` or `2.5×10¹⁸`.
fn number(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    let text = exact::shortest(rounded);
    let Some((mantissa, exponent)) = text.split_once('e') else { return text.replace('-', "−") };
    let raise = |sign| "-0123456789".find(sign).and_then(|place| "⁻⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(place));
    let power: String = exponent.chars().filter_map(raise).collect();
    match mantissa {
        "1" => format!("10{power}"),
        _ => format!("{}×10{power}", mantissa.replace('-', "−")),
    }
}

pub(crate) fn convert(value: f64, conversion: &Conversion) -> Option<f64> {
    conversion.invert(&exact::parse(&exact::shortest(value))?)
}

pub(crate) fn convert_back(value: f64, conversion: &Conversion) -> Option<f64> {
    conversion.apply(&exact::parse(&exact::shortest(value))?)
}

impl Quantity {
    /// Returns the conversion for the largest display unit in which `value` is at least 1, or else
    /// for the smallest display unit.
    pub(crate) fn display_conversion(&self, value: f64) -> Option<&Conversion> {
        let conversions = self.shown_in.iter().map(|(_, conversion)| conversion);
        conversions
            .clone()
            .rfind(|conversion| convert(value, conversion).is_some_and(|size| size.abs() >= 1.0))
            .or(conversions.clone().next())
    }

    /// Returns a nearby value that is a round number in its display unit: 100,000 s becomes one
    /// day.
    pub(crate) fn rounded(&self, value: f64) -> f64 {
        let round = |conversion| {
            let size =
                convert(value, conversion).filter(|&size| number(size, 2) != number(size, 12))?;
            convert_back(format!("{size:.0e}").parse().ok()?, conversion)
        };
        self.display_conversion(value).and_then(round).unwrap_or(value)
    }

    /// Chooses the largest display unit in which `value` is at least 1, preferring one in which the
    /// number is short.
    fn unit_for(&self, value: f64) -> Option<&(String, Conversion)> {
        let sizes = self
            .shown_in
            .iter()
            .rev()
            .filter_map(|unit| Some((convert(value, &unit.1)?.abs(), unit)));
        let fitting: Vec<_> = sizes.filter(|(size, _)| *size >= 1.0).collect();
        let is_short = |size: f64| size < 1e4 && number(size, SHORT) == number(size, 12);
        let best = fitting.iter().find(|(size, _)| is_short(*size)).or(fitting.first());
        best.map(|(_, unit)| *unit).or(self.shown_in.first().filter(|_| value != 0.0))
    }

    /// Formats a range, such as `1.5 to 1.6 µm` or `800 nm to 1.6 µm`, or a single value if the
    /// ends are the same.
    pub(crate) fn readable(
        &self,
        ends: [f64; 2],
        digits: usize,
        chosen: Option<(&str, &Conversion)>,
    ) -> String {
        let [(low, low_unit), (high, unit)] = [0, 1].map(|end| {
            let value = ends[end];
            let automatic = self.unit_for(if value == 0.0 { ends[1 - end] } else { value });
            let mut units = chosen
                .into_iter()
                .chain(automatic.map(|(unit, conversion)| (unit.as_str(), conversion)));
            let converted =
                units.find_map(|(unit, conversion)| Some((convert(value, conversion)?, unit)));
            let (value, unit) = converted.unwrap_or((value, &self.symbol));
            (number(value, digits), unit)
        });
        match low_unit == unit {
            true if self.is_number() && low == high => high,
            true if self.is_number() => format!("{low} to {high}"),
            true if low == high => format!("{high} {unit}"),
            true => format!("{low} to {high} {unit}"),
            false => format!("{low} {low_unit} to {high} {unit}"),
        }
    }
}
