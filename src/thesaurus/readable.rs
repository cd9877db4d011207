//! Values in the units that people use: 1.55 µm, and not 1.55e-6 m.

use super::{Conversion, Quantity};
use crate::exact;

/// A number of so many digits or fewer is taken to be the value itself, and not a rounding of it.
const SHORT: usize = 6;

/// `1550`, `0.25`, `−3` or `2.5×10¹⁸`, to at most `digits` digits.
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
    /// Of the largest display unit in which `value` is 1 or more.
    pub(crate) fn display_conversion(&self, value: f64) -> Option<&Conversion> {
        let conversions = self.shown_in.iter().map(|(_, conversion)| conversion);
        conversions
            .clone()
            .rfind(|own| convert(value, own).is_some_and(|size| size.abs() >= 1.0))
            .or(conversions.clone().next())
    }

    /// A value nearby that is round in its display unit: a day for 100,000 s.
    pub(crate) fn rounded(&self, value: f64) -> f64 {
        let round = |conversion| {
            let size =
                convert(value, conversion).filter(|&size| number(size, 2) != number(size, 12))?;
            convert_back(format!("{size:.0e}").parse().ok()?, conversion)
        };
        self.display_conversion(value).and_then(round).unwrap_or(value)
    }

    /// The largest of its display units in which `value` is 1 or more, and if possible short.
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

    /// `1.5 to 1.6 µm`, `800 nm to 1.6 µm`, or one value if the ends are the same.
    pub(crate) fn readable(
        &self,
        ends: [f64; 2],
        digits: usize,
        chosen: Option<(&str, &Conversion)>,
    ) -> String {
        let [(low, low_unit), (high, unit)] = [0, 1].map(|end| {
            let value = ends[end];
            let own = self.unit_for(if value == 0.0 { ends[1 - end] } else { value });
            let mut units =
                chosen.into_iter().chain(own.map(|(unit, conversion)| (unit.as_str(), conversion)));
            let converted =
                units.find_map(|(unit, conversion)| Some((convert(value, conversion)?, unit)));
            let (value, unit) = converted.unwrap_or((value, &self.symbol));
            (number(value, digits), unit)
        });
        match low_unit == unit {
            true if low == high => format!("{high} {unit}"),
            true => format!("{low} to {high} {unit}"),
            false => format!("{low} {low_unit} to {high} {unit}"),
        }
    }
}
