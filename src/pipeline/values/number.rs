//! One number as written, with the digits that its author gave.
//!
//! ```text
//! number  = fraction | decimal ["e" integer]
//! decimal = digits {("," | " ") three-digits} [("." | ",") digits] | "." digits
//! ```

use super::cursor::Cursor;
use crate::exact::{self, Exact, MAX_EXPONENT};

const MAX_DIGITS: usize = 36;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// An integer in digits. Its trailing zeros may not be significant.
    Whole,
    Decimal,
    Fraction,
    Words,
}

/// `digits` × 10^`exponent` / `denominator`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Number {
    pub(super) digits: i128,
    pub(super) exponent: i32,
    pub(super) denominator: u32,
    pub(crate) form: Form,
}

impl Number {
    pub(super) fn new(digits: i128, exponent: i32, form: Form) -> Self {
        Self { digits, exponent, denominator: 1, form }
    }

    /// Returns ten to this power, to four significant digits, or `None` if it is far outside the
    /// range of `f64`.
    pub(super) fn ten_to(power: f64) -> Option<Self> {
        let whole = power.floor();
        let digits = (10f64.powf(power - whole) * 1000.0).round() as i128;
        (power.abs() < MAX_EXPONENT.into()).then(|| match power == whole {
            true => Self::new(1, whole as i32, Form::Whole),
            false => Self::new(digits, whole as i32 - 3, Form::Decimal),
        })
    }

    pub(crate) fn exact(self) -> Exact {
        let value = exact::scaled(self.digits.into(), self.exponent);
        match self.denominator {
            1 => value,
            denominator => value / exact::integer(denominator.into()),
        }
    }

    pub(super) fn roughly(self) -> f64 {
        self.digits as f64 * 10f64.powi(self.exponent) / f64::from(self.denominator)
    }

    pub(super) fn shifted(mut self, power: i32) -> Self {
        self.exponent = (self.exponent + power).clamp(-2 * MAX_EXPONENT, 2 * MAX_EXPONENT);
        self
    }

    pub(super) fn negated(mut self) -> Self {
        self.digits = -self.digits;
        self
    }

    pub(super) fn is_in_words(self) -> bool {
        self.form == Form::Words
    }

    /// Returns `self` + `part` / `per`: the hours of "2 h 30 min". Both must be plain numbers.
    pub(super) fn plus_part(self, part: Self, per: u32) -> Option<Self> {
        let places = u32::try_from(-part.exponent).ok().filter(|&places| places < 4)?;
        let denominator = per.checked_mul(10u32.pow(places))?.checked_mul(part.denominator)?;
        let is_part = (1..i128::from(denominator)).contains(&part.digits);
        (self.exponent == 0 && is_part && denominator.is_multiple_of(self.denominator))
            .then_some(())?;
        let whole = self.digits.checked_mul((denominator / self.denominator).into())?;
        let digits = whole.checked_add(if self.digits < 0 { -part.digits } else { part.digits })?;
        let form = if self.is_in_words() { Form::Words } else { Form::Fraction };
        Some(Self { digits, exponent: 0, denominator, form })
    }

    /// Returns the number, if it is written as a plain integer.
    pub(super) fn whole(self) -> Option<i128> {
        (self.form == Form::Whole && self.exponent == 0).then_some(self.digits)
    }

    pub(super) fn significant_digits(self) -> usize {
        let digits = self.digits.unsigned_abs().to_string();
        match self.form {
            _ if self.denominator > 1 => 3,
            Form::Decimal => digits.len(),
            Form::Whole | Form::Words => digits.trim_end_matches('0').len(),
            Form::Fraction => 3,
        }
    }

    /// Returns half a unit in the last digit. Unless `as_typed` is set, a one-digit number is
    /// treated as having two digits, so 5 counts as 5.0.
    pub(crate) fn half_step(self, as_typed: bool) -> Exact {
        let step = match self.form {
            _ if self.denominator > 1 => exact::magnitude(self.roughly()) - 2,
            _ if self.digits.abs() < 10 && !as_typed => self.exponent - 1,
            _ => self.exponent,
        };
        exact::scaled(5.into(), step - 1)
    }
}

/// Reads an unsigned number written in digits.
pub(super) fn in_digits(start: Cursor) -> Option<(Cursor, Number)> {
    fraction(start).or_else(|| {
        let (end, number) = decimal(start)?;
        Some(e_notation(end).map_or((end, number), |(end, power)| {
            let form = Form::Decimal;
            (end, Number { form, ..number }.shifted(power))
        }))
    })
}

pub(super) fn decimal(start: Cursor) -> Option<(Cursor, Number)> {
    let first = start.digits();
    let mut figures = first.to_owned();
    let mut end = start.advanced(first.len());
    for group in thousands(start) {
        figures.push_str(group);
        end = end.advanced(1 + group.len());
    }
    let point = end.past_any(&[".", "·"]).filter(|point| point.is_at_digit());
    // "2·10⁵" is a product.
    let point = point.filter(|point| end.past(".").is_some() || point.digits() != "10");
    let point = point.or_else(|| decimal_comma(start, end).filter(|_| figures == first));
    let places = point.map_or("", Cursor::digits);
    figures.push_str(places);
    end = point.map_or(end, |point| point.advanced(places.len()));
    if figures.len() > MAX_DIGITS {
        return None;
    }
    let form = if point.is_some() { Form::Decimal } else { Form::Whole };
    Some((end, Number::new(figures.parse().ok()?, -(places.len() as i32), form)))
}

/// Returns the three-digit groups that follow the first digits of a number, as in 1,200 and 52 000.
fn thousands(start: Cursor<'_>) -> Vec<&str> {
    let first = start.digits();
    let mut end = start.advanced(first.len());
    let in_list = matches!(start.before().as_bytes(), [.., b'0'..=b'9', b',']);
    let mut groups = Vec::new();
    let separator = if end.past(",").is_some() { "," } else { " " };
    if !(1..=3).contains(&first.len()) || first.starts_with('0') || in_list {
        return groups;
    }
    while let Some(next) = end.past(separator).filter(|next| next.digits().len() == 3) {
        if groups.len() == MAX_DIGITS / 3 {
            break;
        }
        groups.push(next.digits());
        end = next.advanced(3);
    }
    // "100,200,300 K", "400,500 and 600 K" and "100 200 K" are lists.
    let ascends = groups.first().is_some_and(|&second| first < second) && groups.is_sorted();
    let ends_list = end.past_any(&[" and ", " or "]).is_some_and(|last| {
        last.digits().len() == 3 && !last.advanced(3).past(",").is_some_and(Cursor::is_at_digit)
    });
    if first.len() == 3 && ascends && (groups.len() > 1 || separator == " " || ends_list) {
        groups.clear();
    }
    groups
}

/// Returns the position after a decimal comma, as in "3,3 V". The commas of "1,2,5 V" and
/// "1,2 and 5 V" separate list items instead.
fn decimal_comma<'a>(start: Cursor<'a>, end: Cursor<'a>) -> Option<Cursor<'a>> {
    let places = end.past(",").filter(|next| next.is_at_digit() && start.is_at_digit())?;
    let after = places.advanced(places.digits().len());
    let goes_on = after.past_any(&[",", ".", " and ", ", and "]).is_some_and(Cursor::is_at_digit);
    let fits = places.digits().len() <= 2 || start.digits() == "0";
    let in_list = start.before().ends_with([',', '[']);
    (fits && !goes_on && !in_list).then_some(places)
}

pub(super) fn e_notation(end: Cursor) -> Option<(Cursor, i32)> {
    let spaced = end.past_any(&[" E+", " E-", " e+", " e-"]).map(|_| end.spaced());
    signed_integer(spaced.unwrap_or(end).past_any(&["e", "E"])?)
}

/// Reads an exponent in ordinary digits, with an optional sign.
pub(super) fn signed_integer(start: Cursor) -> Option<(Cursor, i32)> {
    let negative = start.past_sign(crate::text::is_dash);
    let body = negative.or(start.past("+")).unwrap_or(start);
    let size = body.digits().parse::<i32>().ok()?.min(2 * MAX_EXPONENT);
    let end = body.advanced(body.digits().len());
    Some((end, if negative.is_some() { -size } else { size }))
}

/// Reads a fraction such as "3/8", "1 1/2" or "2½". Only common fractions count, because "2/5 GHz"
/// is a pair of bands.
fn fraction(start: Cursor) -> Option<(Cursor, Number)> {
    let simple = |start: Cursor<'_>| {
        let signs = [("½", 1, 2), ("¼", 1, 4), ("¾", 3, 4), ("⅓", 1, 3), ("⅔", 2, 3), ("⅛", 1, 8)];
        if let Some((sign, above, below)) =
            signs.into_iter().find(|(sign, ..)| start.past(sign).is_some())
        {
            return Some((start.at + sign.len(), above, below));
        }
        let slash = start.advanced(start.digits().len()).past("/")?;
        let (above, below): (u32, u32) =
            (start.digits().parse().ok()?, slash.digits().parse().ok()?);
        let end = slash.advanced(slash.digits().len());
        let is_usual =
            above == 1 || below == 3 || below.is_power_of_two() && below <= 64 && above % 2 == 1;
        let goes_on = end.past_any(&["/", "."]).is_some_and(Cursor::is_at_digit);
        (above < below && above > 0 && is_usual && !goes_on).then_some((end.at, above, below))
    };
    let whole = start.digits();
    // Most numbers end in a point, or in a space and a letter, and so can be no fraction.
    if let [b'.' | b',' | b')', ..] | [b' ', b'A'..=b'z', ..] =
        start.rest().as_bytes()[whole.len()..]
    {
        return None;
    }
    let (units, (end, above, below)) = match simple(start) {
        Some(parts) => (0, parts),
        None => (whole.parse::<u8>().ok()?, simple(start.advanced(whole.len()).spaced())?),
    };
    let number = Number {
        denominator: below,
        ..Number::new(i128::from(units) * i128::from(below) + i128::from(above), 0, Form::Fraction)
    };
    Some((Cursor::new(start.text, end), number))
}
