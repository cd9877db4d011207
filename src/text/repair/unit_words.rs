//! A rough test for the commonest units. The text step runs without a thesaurus, so that a text
//! reads the same wherever it is shown. A script after any other unit is left for the thesaurus's
//! own parser of units.

use crate::text::is_dash;

const PREFIXES: [char; 11] = ['G', 'M', 'k', 'K', 'd', 'c', 'm', 'μ', 'u', 'n', 'p'];

fn takes_prefix(word: &str) -> bool {
    const SYMBOLS: [&str; 27] = [
        "b", "bit", "m", "g", "s", "L", "l", "K", "V", "A", "W", "J", "N", "Pa", "Hz", "eV", "mol",
        "M", "T", "S", "F", "Ω", "Wh", "Ah", "bar", "Gy", "pc",
    ];
    SYMBOLS.contains(&word)
}

pub(super) fn is_unit(word: &str) -> bool {
    const WORDS: [&str; 30] = [
        "h", "hr", "min", "sec", "d", "yr", "sr", "dec", "sq", "atm", "Torr", "wt", "ppm", "ppb",
        "rpm", "dB", "Å", "inch", "hour", "hours", "day", "days", "week", "weeks", "month",
        "months", "year", "years", "times", "cycles",
    ];
    takes_prefix(word)
        || word.strip_prefix(PREFIXES).is_some_and(takes_prefix)
        || WORDS.contains(&word)
}

pub(super) fn is_length(word: &str) -> bool {
    word.strip_prefix(PREFIXES) == Some("m")
        || ["m", "in", "inch", "ft", "angstrom", "Å"].contains(&word)
}

/// Whether the number before `after` is a value, and so no script. It is if a unit follows, as in
/// "NaCl 2 g", unless that unit is a divisor, as in "mmol CO 2 g −1".
pub(super) fn follows_value(after: &str) -> bool {
    let next = after.strip_prefix([' ', '-']).unwrap_or(after);
    let letters = next.char_indices().take(12).take_while(|(_, sign)| sign.is_alphabetic());
    let (word, rest) = next.split_at(letters.last().map_or(0, |(at, sign)| at + sign.len_utf8()));
    let rest = rest.strip_prefix([' ', '(']).unwrap_or(rest);
    // A mass may have a label before its power, as in "g cat −1".
    let label = rest.bytes().take(5).take_while(u8::is_ascii_alphabetic).count();
    let is_labelled = word.ends_with('g') && rest[label..].starts_with(" −");
    let rest = if is_labelled { &rest[label + 1..] } else { rest };
    let is_digit = |text: &str| text.starts_with(|sign: char| sign.is_ascii_digit());
    let is_divisor = rest.starts_with('⁻')
        || rest.strip_prefix(is_dash).is_some_and(|power| is_digit(power.trim_start()));
    match word {
        "" => next.starts_with(['%', '°', '±', '×']) || after.starts_with('-') && is_digit(next),
        "to" | "x" => is_digit(rest),
        _ => is_unit(word) && !is_divisor,
    }
}
