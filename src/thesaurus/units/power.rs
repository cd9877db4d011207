//! Parses the exponent after a unit, whether it is a superscript or ordinary digits.

use super::factor::ends_atom;
use super::{Doubt, Units};
use crate::text::{from_superscript, is_dash};

pub(super) enum Power {
    None,
    Whole(usize, i8),
    /// An exponent that no unit can have, such as a fraction or a large number, with its length in
    /// bytes.
    Unreadable(usize),
}

/// Parses an exponent that is explicitly marked as one: `⁻¹`, `^2`, `^(-1/2)`.
fn marked_power(text: &str) -> Power {
    let raised: String = text.chars().take(6).map_while(from_superscript).collect();
    if !raised.is_empty() {
        let length = text.chars().take(raised.len()).map(char::len_utf8).sum();
        return match raised.parse() {
            Ok(power @ -12..=12) if power != 0 => Power::Whole(length, power),
            _ => Power::Unreadable(length),
        };
    }
    match text.starts_with("^(") {
        true => Power::Unreadable(
            text.bytes().take(16).position(|b| b == b')').map_or(2, |end| end + 1),
        ),
        false => Power::None,
    }
}

impl Units {
    /// Parses the exponent at the start of `text`, even if its superscript formatting was lost:
    /// `-1`, ` −1`, `2`.
    pub(super) fn power(&self, text: &str, of_length: bool) -> Power {
        let marked = marked_power(text);
        if !matches!(marked, Power::None) {
            return marked;
        }
        let spaced = text.strip_prefix(' ');
        let body = spaced.unwrap_or(text);
        if let [b'(', b'-', digit @ b'1'..=b'4', b')', ..] = *body.as_bytes() {
            return Power::Whole(text.len() - body.len() + 4, -((digit - b'0') as i8));
        }
        let negative = body.strip_prefix(is_dash);
        // A minus sign may stand apart from its digit too, but a hyphen that does is a dash.
        let negative = body.strip_prefix("− ").or(text.strip_prefix("- ")).or(negative);
        let digits = negative.unwrap_or(body);
        let highest = if of_length && spaced.is_none() { b'6' } else { b'4' };
        let Some(digit) = digits.bytes().next().filter(|digit| (b'1'..=highest).contains(digit))
        else {
            return Power::None;
        };
        let (power, after) = ((digit - b'0') as i8, &digits[1..]);
        let goes_on = after.strip_prefix(['.', ',']).unwrap_or(after);
        // A digit with its own unit is not an exponent: "1 m-2 m" is a range, and
        // "5 cm 2 days later" is two values.
        let next = after.trim_start_matches(' ');
        let starts_value =
            self.atoms(next, |end| ends_atom(next, end)).is_some_and(|(end, atoms)| {
                let end = end + self.label_length(&next[end..], atoms[0]);
                let is_continued = next[end..]
                    .trim_start_matches(' ')
                    .starts_with(|c| is_dash(c) || "/·•".contains(c))
                    || next[end..].starts_with("(-");
                atoms[0].doubt != Doubt::Always
                    && !self.definitions[atoms[0].unit].alone
                    && !self.definitions[atoms[0].unit].only_divides
                    && !is_continued
                    && matches!(marked_power(&next[end..]), Power::None)
            });
        let length = text.len() - after.len();
        match negative {
            _ if goes_on.starts_with(|c: char| c.is_ascii_digit()) => Power::None,
            Some(_)
                if after
                    .strip_prefix("/2")
                    .is_some_and(|rest| !rest.starts_with(char::is_numeric)) =>
            {
                Power::Unreadable(length + 2)
            }
            Some(_) if !starts_value => Power::Whole(length, -power),
            // A letter after the digit goes on with a name or a formula, as in "T2N1" and "K2SO4".
            None if spaced.is_none()
                && (of_length && matches!(power, 2 | 3 | 5)
                    || power == 2 && ends_atom(after, 0)) =>
            {
                Power::Whole(length, power)
            }
            // After a length and a space, 2 or 3 is an exponent unless it counts something, as in
            // "0.35 μm 3 metal layers".
            None if of_length
                && matches!(power, 2 | 3)
                && !starts_value
                && ends_atom(after, 0)
                && self.counted.starting(next).is_none()
                && !after.starts_with('-') =>
            {
                Power::Whole(length, power)
            }
            _ => Power::None,
        }
    }
}
