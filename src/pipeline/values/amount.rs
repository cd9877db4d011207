//! A number with its sign, tolerance and power of ten.
//!
//! ```text
//! amount    = [sign] ("10" raised | number {tolerance} [multiplier]) [tolerance]
//! tolerance = "±" number | "(" digits ")" | raised lowered | ["("] "+" number "-" number [")"]
//! multiplier = "×" "10" raised | "million"
//! ```

use super::cursor::Cursor;
use super::number::{self, Form, Number};
use super::number_words;
use crate::exact::{self, Exact};
use crate::text::{from_subscript, from_superscript, is_dash};
use crate::thesaurus::Language;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tolerance {
    Absolute { minus: Number, plus: Number },
    Percent(Number),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Amount {
    pub(crate) number: Number,
    pub(crate) tolerance: Option<Tolerance>,
    /// The written power of ten, already part of `number`; earlier members of a list may share it.
    pub(super) power: Option<i32>,
}

impl Tolerance {
    pub(super) fn symmetric(size: Number) -> Self {
        Self::Absolute { minus: size, plus: size }
    }

    /// Returns how far the tolerance extends below and above `value`.
    pub(crate) fn margins(self, value: &Exact) -> [Exact; 2] {
        match self {
            Self::Absolute { minus, plus } => [minus.exact(), plus.exact()],
            Self::Percent(share) => {
                let size = num_traits::Signed::abs(value) * share.exact() / exact::integer(100);
                [size.clone(), size]
            }
        }
    }
}

impl Amount {
    pub(super) fn multiplied(mut self, power: i32) -> Self {
        self.number = self.number.shifted(power);
        if let Some(Tolerance::Absolute { minus, plus }) = &mut self.tolerance {
            (*minus, *plus) = (minus.shifted(power), plus.shifted(power));
        }
        self.power = Some(self.power.unwrap_or(0) + power);
        self
    }
}

pub(crate) fn read<'a>(start: Cursor<'a>, language: &Language) -> Option<(Cursor<'a>, Amount)> {
    signed(start, language, |end, amount| with_tolerance(end, amount, language))
}

/// Reads an amount whose quantity is not known. In "3×10²⁶ ± 20%" the percent sign is then the
/// tolerance's, and not the unit.
pub(super) fn read_in_prose<'a>(
    start: Cursor<'a>,
    language: &Language,
) -> Option<(Cursor<'a>, Amount)> {
    signed(start, language, |end, amount| {
        match amount.power.and_then(|_| trailing_tolerance(end)) {
            Some((after, share @ Tolerance::Percent(_))) => {
                (after, Amount { tolerance: Some(share), ..amount })
            }
            _ => with_tolerance(end, amount, language),
        }
    })
}

/// Adds the tolerance at `end`, which may have its own power of ten, as in "2.0×10³ ± 0.1×10³".
fn with_tolerance<'a>(
    end: Cursor<'a>,
    amount: Amount,
    language: &Language,
) -> (Cursor<'a>, Amount) {
    if amount.tolerance.is_none()
        && let Some((after, tolerance)) = tolerances(end, amount.number)
    {
        let (after, power) = multiplier(after, language).unwrap_or((after, 0));
        let Amount { tolerance, .. } =
            Amount { tolerance: Some(tolerance), ..amount }.multiplied(power);
        return (after, Amount { tolerance, ..amount });
    }
    (end, amount)
}

/// Reads a sign and a number, lets `finish` read what follows the number, and applies the sign.
fn signed<'a>(
    start: Cursor<'a>,
    language: &Language,
    finish: impl FnOnce(Cursor<'a>, Amount) -> (Cursor<'a>, Amount),
) -> Option<(Cursor<'a>, Amount)> {
    let negative = start.past_sign(is_dash).map(|minus| match start.past("−") {
        Some(_) => minus.spaced(),
        None => minus,
    });
    let negative = negative.or(start.past("minus "));
    let body = negative.or(start.past("+")).unwrap_or(start);
    let (end, amount) = unsigned(body, language)?;
    let (end, mut amount) = finish(end, amount);
    if negative.is_some() {
        amount.number = amount.number.negated();
    }
    Some((end, amount))
}

fn unsigned<'a>(start: Cursor<'a>, language: &Language) -> Option<(Cursor<'a>, Amount)> {
    let plain = |number| Amount { number, tolerance: None, power: None };
    if let Some((end, number)) = start.past("10").and_then(bare_power) {
        let power = Some(number.exponent);
        return Some((end, Amount { power, ..plain(number) }));
    }
    let (mut end, mut number) =
        number::in_digits(start).or_else(|| number_words::read(start, language))?;
    if let Some(mixed) = number_words::with_fraction(end, number, language) {
        (end, number) = mixed;
    }
    let mut amount = plain(number);
    if let Some((after, tolerance)) = tolerances(end, number) {
        (end, amount.tolerance) = (after, Some(tolerance));
    }
    for _ in 0..2 {
        if let Some((after, power)) = multiplier(end, language) {
            (end, amount) = (after, amount.multiplied(power));
        }
    }
    Some((end, amount))
}

/// Reads a superscript or subscript, such as `⁻³`, `^(+0.3)` or `^4`, and returns its content as
/// ordinary text.
fn script(start: Cursor, raised: bool) -> Option<(Cursor, String)> {
    let (mark, plain): (_, fn(char) -> Option<char>) = match raised {
        true => ("^", from_superscript),
        false => ("_", from_subscript),
    };
    if let Some(inside) = start.past(mark).and_then(|marked| marked.past("(")) {
        let length = inside.rest().bytes().take(24).position(|byte| byte == b')')?;
        let content = inside.rest()[..length].replace(is_dash, "-").replace(' ', "");
        return Some((inside.advanced(length + 1), content));
    }
    start.rest().chars().next().and_then(plain)?;
    let content: String = start.rest().chars().take(12).map_while(plain).collect();
    let length = start.rest().chars().take(content.len()).map(char::len_utf8).sum();
    Some((start.advanced(length), content))
}

/// Parses an exponent such as "4.5" or "4.5±0.1". For a range such as "47-49", it also returns the
/// second exponent.
fn exponents(content: &str) -> Option<(f64, Option<f64>)> {
    let size = |text: &str| text.parse().ok().filter(|size: &f64| size.abs() < 400.0);
    let content = content.split(['±', '^', '_']).next()?;
    match content.match_indices('-').find(|&(dash, _)| dash > 0) {
        Some((dash, _)) => Some((size(&content[..dash])?, Some(size(&content[dash + 1..])?))),
        None => Some((size(content)?, None)),
    }
}

/// Reads the second end of a range of powers: 10⁴⁹ in "10^(47-49)".
pub(super) fn far_power(start: Cursor) -> Option<Amount> {
    let (_, content) = script(start.past("10")?, true)?;
    let number = Number::ten_to(exponents(&content)?.1?)?;
    Some(Amount { number, tolerance: None, power: Some(number.exponent) })
}

/// Reads an explicitly marked exponent after a "10": `⁻³`, `^(4.5)`, `**3`, `(-3)`.
fn exponent(start: Cursor) -> Option<(Cursor, f64)> {
    if let Some((end, content)) = script(start.spaced(), true) {
        return Some((end, exponents(&content)?.0));
    }
    let (end, power) = match start.past("(").filter(|inside| !inside.is_at_digit()) {
        Some(inside) => {
            number::signed_integer(inside).and_then(|(end, n)| Some((end.past(")")?, n)))?
        }
        None => number::signed_integer(start.spaced().past_any(&["**", "^"])?.spaced())?,
    };
    Some((end, power.into()))
}

/// Reads the exponent after a "10" that has no mantissa, and returns the power of ten.
fn bare_power(start: Cursor) -> Option<(Cursor, Number)> {
    let is_tolerance = |&(end, _): &(Cursor, f64)| script(end, false).is_some();
    if let Some((end, size)) = exponent(start).filter(|found| !is_tolerance(found)) {
        return Some((end, Number::ten_to(size)?));
    }
    if let Some((end, power)) = spaced_power(start) {
        return Some((end, Number::new(1, power, Form::Whole)));
    }
    // Superscripts are often lost. "10-5 Pa" is read as a power, because as a range it would run
    // backwards; "10-12 s" is read as a range.
    let minus = start.spaced();
    minus.past_sign(is_dash)?;
    let (end, power) = number::signed_integer(minus)?;
    let goes_on = end.past_any(&[".", ",", "/"]).is_some_and(Cursor::is_at_digit);
    let is_power = (-10..0).contains(&power) || start.past(" −").is_some() && power > -40;
    let is_multiplied = end.spaced().past_any(&["×", "x"]).is_some() || exponent(end).is_some();
    (is_power && !goes_on && !is_multiplied).then(|| (end, Number::new(1, power, Form::Whole)))
}

/// Reads an exponent that follows a space, as in text extracted from a PDF: the 6 of "10 6 km".
fn spaced_power(start: Cursor) -> Option<(Cursor, i32)> {
    let (end, power) = number::signed_integer(start.past(" ").filter(|next| next.is_at_digit())?)?;
    let is_plain = end.at - start.at <= 3 && end.past(" ").is_some_and(|next| !next.is_at_digit());
    (is_plain && (2..=40).contains(&power)).then_some((end, power))
}

/// Reads a multiplier such as "× 10³" or "million", and returns its power of ten.
pub(super) fn multiplier<'a>(start: Cursor<'a>, language: &Language) -> Option<(Cursor<'a>, i32)> {
    let word = start.past_any(&[" ", "-"]).and_then(|next| next.past_phrase(&language.scales));
    if let Some((end, power)) = word {
        return Some((end, power.into()));
    }
    let times = start.spaced().past_any(&["×", "x", "X", "·", "*", "•", "∗", "times"]);
    let ten = times
        .or(start.past_any(&[" ", "."]))
        .or(start.before().ends_with(')').then_some(start))?
        .spaced()
        .past("10")?;
    if let Some((end, size)) = exponent(ten) {
        return (size.fract() == 0.0).then_some((end, size as i32));
    }
    // After a multiplication sign, an exponent is recognised even without its superscript. But
    // "5 × 100 mm" and "50 × 105 mm" are dimensions.
    times?;
    let flattened = Some(ten.spaced()).filter(|next| next.past_sign(is_dash).is_some());
    let (end, power) = number::signed_integer(flattened.unwrap_or(ten)).or(spaced_power(ten))?;
    let mantissa = start.before().rsplit(|c: char| !c.is_ascii_digit() && c != '.').next()?;
    let is_scientific = mantissa.split('.').next()?.len() <= 1 && !ten.rest().starts_with('0');
    let goes_on = end.past(".").is_some_and(Cursor::is_at_digit);
    let is_power = (-40..0).contains(&power) || is_scientific && (2..=40).contains(&power);
    (is_power && !goes_on).then_some((end, power))
}

/// Consumes a run of tolerances, such as "± 0.2 (stat.) ± 0.1 (syst.)", and returns the first.
fn tolerances(start: Cursor, value: Number) -> Option<(Cursor, Tolerance)> {
    let (mut end, first) = tolerance(start, value)?;
    for _ in 0..4 {
        end = error_source(end).unwrap_or(end);
        match tolerance(end, value) {
            Some((after, _)) => end = after,
            None => break,
        }
    }
    Some((end, first))
}

fn error_source(start: Cursor) -> Option<Cursor> {
    let inside = start.spaced().past_any(&["(", "_(", "_"])?.spaced();
    let word = inside.past_any(&["stat", "syst", "sys", "theo", "th", "exp", "lumi", "ran"])?;
    let word = word.past(".").unwrap_or(word);
    Some(word.spaced().past(")").unwrap_or(word))
}

fn tolerance(start: Cursor, value: Number) -> Option<(Cursor, Tolerance)> {
    if let Some(inside) = start.spaced().past("(") {
        if let Some((end, tolerance)) = inline_tolerance(inside) {
            return Some((end.spaced().past(")")?, tolerance));
        }
        let signed = inside.past("±").map(Cursor::spaced);
        let (end, size) = number::decimal(signed.unwrap_or(inside))?;
        // After a space, the bracketed number must be small: "406 (36)" has a tolerance, but
        // "10 (20)" gives a second value.
        let is_small = size.whole().is_some_and(|size| size < 100 && size * 8 < value.digits);
        if signed.is_none() && start.past(" ").is_some() && !is_small {
            return None;
        }
        // In 5.4310(2), the tolerance is in units of the last digit.
        let in_last_digit = size.form == Form::Whole && signed.is_none();
        let size = size.shifted(if in_last_digit { value.exponent } else { 0 });
        return Some((end.past(")")?, Tolerance::symmetric(size)));
    }
    if let Some(sign) = start.spaced().past_any(&["±", "plus-minus", "plus/minus", "plus or minus"])
    {
        if let Some((middle, plus)) = script(sign, true) {
            let (end, minus) = script(middle, false)?;
            let size = |text| Some(number::decimal(Cursor::new(text, 0))?.1);
            return Some((end, Tolerance::Absolute { minus: size(&minus)?, plus: size(&plus)? }));
        }
        let (end, size) = number::in_digits(sign.spaced())?;
        return Some((end, Tolerance::symmetric(size)));
    }
    asymmetric_tolerance(start)
}

/// Reads a tolerance that follows the unit, as in "5 V ± 10%" or "250 g ± 4 g". If the tolerance
/// has a unit, the caller must check it.
pub(crate) fn trailing_tolerance(start: Cursor) -> Option<(Cursor, Tolerance)> {
    let (end, size) = number::in_digits(start.spaced().past("±")?.spaced())?;
    Some(match end.spaced().past("%") {
        Some(end) => (end, Tolerance::Percent(size)),
        None => (end, Tolerance::symmetric(size)),
    })
}

/// Reads an asymmetric tolerance: `^(+0.3)_(-0.1)` in either order, or an inline form.
fn asymmetric_tolerance(start: Cursor) -> Option<(Cursor, Tolerance)> {
    let size = |content: &str, sign: char| {
        let text = content.strip_prefix(sign)?;
        number::decimal(Cursor::new(text, 0)).map(|(_, number)| number)
    };
    for raised_first in [true, false] {
        if let Some((middle, first)) = script(start.spaced(), raised_first)
            && let Some((end, second)) = script(middle.spaced(), !raised_first)
        {
            let plus = size(&first, '+').or(size(&second, '+'))?;
            let minus = size(&first, '-').or(size(&second, '-'))?;
            return Some((end, Tolerance::Absolute { minus, plus }));
        }
    }
    inline_tolerance(start)
}

/// Reads "+0.3 -0.1" or "+3/-1".
fn inline_tolerance(start: Cursor) -> Option<(Cursor, Tolerance)> {
    let (middle, plus) = number::decimal(start.spaced().past("+")?)?;
    let middle = middle.spaced().past_any(&["/", ","]).unwrap_or(middle).spaced();
    let (end, minus) = number::decimal(middle.past_sign(is_dash)?)?;
    Some((end, Tolerance::Absolute { minus, plus }))
}
