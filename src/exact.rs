//! Exact arithmetic for values and conversion factors.
//!
//! A value stays a fraction until its last step, so every spelling of it rounds to the same `f64`.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

pub(crate) type Exact = BigRational;

/// The largest decimal exponent that is accepted. It keeps fractions small, and is just beyond the
/// range of `f64`.
pub(crate) const MAX_EXPONENT: i32 = 330;

pub(crate) fn integer(value: i64) -> Exact {
    Exact::from_integer(value.into())
}

/// `digits` × 10^`exponent`.
pub(crate) fn scaled(digits: BigInt, exponent: i32) -> Exact {
    let power = BigInt::from(10).pow(exponent.unsigned_abs());
    if exponent < 0 { Exact::new_raw(digits, power) } else { Exact::from_integer(digits * power) }
}

pub(crate) fn power_of_ten(exponent: i32) -> Exact {
    scaled(BigInt::one(), exponent)
}

/// Multiplies without reducing the result, because finding the common factor would cost more than
/// it saves.
pub(crate) fn times(a: &Exact, b: &Exact) -> Exact {
    Exact::new_raw(a.numer() * b.numer(), a.denom() * b.denom())
}

/// Parses a decimal or a fraction, such as `-1.5`, `2e-3` or `5/9`.
pub(crate) fn parse(text: &str) -> Option<Exact> {
    if let Some((above, below)) = text.split_once('/') {
        let below = parse_decimal(below).filter(|below| !below.is_zero())?;
        return Some(parse_decimal(above)? / below);
    }
    parse_decimal(text)
}

fn parse_decimal(text: &str) -> Option<Exact> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent: i32 = exponent.parse().ok()?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}").parse().ok()?;
    let places = i32::try_from(fraction.len()).ok()?;
    (-MAX_EXPONENT..=MAX_EXPONENT).contains(&exponent).then(|| scaled(digits, exponent - places))
}

/// The nearest `f64`, unless the value is too large or too small for one.
pub(crate) fn to_f64(value: &Exact) -> Option<f64> {
    if value.is_zero() {
        return Some(0.0);
    }
    value.to_f64().filter(|float| float.is_normal())
}

/// The shortest text that reads back as `value`: `373.15`, `1.55e-6`.
pub(crate) fn shortest(value: f64) -> String {
    if value == 0.0 || (1e-3..1e6).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// Text that reads back as exactly `value`, however many digits that takes.
pub(crate) fn in_full(value: &Exact) -> String {
    if let Some(short) = to_f64(value).map(shortest)
        && parse(&short).as_ref() == Some(value)
    {
        return short;
    }
    let value = value.reduced();
    (0..=2 * MAX_EXPONENT)
        .map(|places| (places, &value * power_of_ten(places)))
        .find(|(_, shifted)| shifted.is_integer())
        .map_or_else(
            || value.to_string(),
            |(places, shifted)| format!("{}e-{places}", shifted.to_integer()),
        )
}

/// Returns the midpoint and half-width of a range. They are computed exactly from the shortest
/// decimal form of each end.
pub(crate) fn middle_and_margin(ends: [f64; 2]) -> [Exact; 2] {
    let [low, high] = ends.map(|end| parse(&shortest(end)).unwrap_or_default());
    [(&low + &high) / integer(2), (high - low) / integer(2)]
}

/// Formats a value in Inspec's floating-point form, such as `3.73E+02`. Halves are rounded away
/// from zero, as a person would round them.
pub(crate) fn inspec_form(value: f64, digits: usize) -> String {
    let shortest = format!("{:e}", value.abs());
    let (mantissa, exponent) = shortest.split_once('e').unwrap_or(("0", "0"));
    let (mut exponent, places) = (exponent.parse::<i32>().unwrap_or(0), digits.clamp(2, 17) - 1);
    // The shortest form has at most 17 digits, so they fit in a `u64` with one more for rounding.
    let given = mantissa.bytes().filter(u8::is_ascii_digit).chain(std::iter::repeat(b'0'));
    let size = given.take(places + 2).fold(0, |size, digit| size * 10 + u64::from(digit - b'0'));
    let mut figures = format!("{:0>1$}", (size + 5) / 10, places + 1);
    if figures.len() > places + 1 {
        figures.pop();
        exponent += 1;
    }
    let sign = if value < 0.0 { "-" } else { "" };
    format!("{sign}{}.{}E{exponent:+03}", &figures[..1], &figures[1..])
}

/// The power of ten of the first digit.
pub(crate) fn magnitude(value: f64) -> i32 {
    let text = format!("{value:e}");
    let exponent = text.rsplit('e').next().unwrap_or_default();
    exponent.parse().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inspec_form_rounds_halves_up_and_carries() {
        assert_eq!(inspec_form(65536.0, 2), "6.6E+04");
        assert_eq!(inspec_form(298.15, 4), "2.982E+02");
        assert_eq!(inspec_form(9.96e-7, 2), "1.0E-06");
        assert_eq!(inspec_form(-4.0, 1), "-4.0E+00");
        assert_eq!(inspec_form(0.0, 2), "0.0E+00");
    }

    #[test]
    fn full_text_reads_back_exactly() {
        for text in ["1549.5", "1/3", "429228004229873.005", "-2e-30"] {
            let value = parse(text).unwrap();
            assert_eq!(parse(&in_full(&value)), Some(value), "{text}");
        }
    }

    #[test]
    fn values_beyond_f64_are_refused() {
        assert_eq!(parse("1e999"), None);
        assert_eq!(parse("1/0"), None);
        assert_eq!(to_f64(&power_of_ten(320)), None);
        assert_eq!(to_f64(&power_of_ten(-320)), None);
    }
}
