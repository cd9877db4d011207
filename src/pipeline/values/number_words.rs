//! A number in words.
//!
//! ```text
//! words    = whole ["and" fraction] | fraction ["of"] ["a" | "an"]
//! whole    = below-hundred ["hundred" ["and"] [below-hundred]]
//! fraction = [below-hundred | "a"] ("half" | "third" | "quarter" | ...)
//! ```

use super::cursor::Cursor;
use super::number::{Form, Number};
use crate::thesaurus::{Language, Opener};

/// Reads a number such as "thirty", "two hundred and fifty", "three and a quarter" or "half an".
pub(super) fn read<'a>(start: Cursor<'a>, language: &Language) -> Option<(Cursor<'a>, Number)> {
    if let Some((end, number)) = fraction(start, language) {
        let article = end.past_any(&[" of an", " of a", " an", " a", "-an", "-a"]);
        let article = article.filter(|article| article.past_any(&[" ", "-"]).is_some());
        // Without a number or an article, "third year" and "quarter hour" count or rank things.
        let is_amount = start.past("half").is_some()
            || start.past("Half").is_some()
            || article.is_some()
            || below_hundred(start, language).is_some();
        return is_amount.then_some((article.unwrap_or(end), number));
    }
    let (mut end, mut value) = below_hundred(start, language)?;
    if let Some((hundreds, 2)) = end.spaced().past_phrase(&language.scales) {
        let more =
            hundreds.past_any(&[" and ", " "]).and_then(|next| below_hundred(next, language));
        (end, value) =
            more.map_or((hundreds, value * 100), |(end, more)| (end, value * 100 + more));
    }
    let whole = Number::new(value, 0, Form::Words);
    Some(with_fraction(end, whole, language).unwrap_or((end, whole)))
}

/// Adds the fraction that follows `whole`, as in "three and a half" and "2 and one-quarter".
pub(super) fn with_fraction<'a>(
    end: Cursor<'a>,
    whole: Number,
    language: &Language,
) -> Option<(Cursor<'a>, Number)> {
    let start = end.past_any(&[" and ", "-and-"])?;
    let (end, part) = fraction(start.past_any(&["a ", "a-", "an "]).unwrap_or(start), language)?;
    Some((end, whole.plus_part(Number { denominator: 1, ..part }, part.denominator)?))
}

fn fraction<'a>(start: Cursor<'a>, language: &Language) -> Option<(Cursor<'a>, Number)> {
    let counted = below_hundred(start, language)
        .and_then(|(end, count)| Some((end.past_any(&["-", " "])?, count)));
    let (word, count) = counted.unwrap_or((start, 1));
    let (end, Opener::Fraction(denominator)) = word.past_phrase(&language.openers)? else {
        return None;
    };
    // "Two half hours" and "one third year student" are counts.
    let agrees = count == 1 || end.before().ends_with('s') || word.before().ends_with('-');
    let number = Number { denominator: denominator.into(), ..Number::new(count, 0, Form::Words) };
    (agrees && count < denominator.into()).then_some((end, number))
}

fn below_hundred<'a>(start: Cursor<'a>, language: &Language) -> Option<(Cursor<'a>, i128)> {
    let word = |at: Cursor<'a>| match at.past_phrase(&language.openers)? {
        (end, Opener::Number(value)) => Some((end, i128::from(value))),
        _ => None,
    };
    let (end, tens) = word(start)?;
    let units = end.past_any(&["-", " "]).and_then(word);
    let units = units.filter(|&(_, units)| tens >= 20 && (1..10).contains(&units));
    Some(units.map_or((end, tens), |(end, units)| (end, tens + units)))
}
