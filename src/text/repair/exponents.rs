//! Restores the exponents of units and of powers of ten.

use super::{Repair, Style, is_spaced_punctuation, last_word, leading_digits, unit_words};
use crate::text::characters::Script;
use crate::text::{from_superscript, is_dash};

/// Returns the text before a "10" that ends `before`, unless the 10 ends a longer number.
fn before_ten(before: &str) -> Option<&str> {
    let lead = before.strip_suffix("10")?;
    let ends_number = matches!(lead.as_bytes(), [.., b'0'..=b'9'] | [.., b'0'..=b'9', b'.' | b',']);
    (!ends_number).then_some(lead)
}

fn ends_with_times(lead: &str) -> bool {
    let lead = lead.strip_suffix(' ').unwrap_or(lead);
    lead.ends_with(['×', '·', '*']) || matches!(last_word(lead), "x" | "X")
}

/// Repairs an exponent in the bracket that opens at `open`: `cm(-2)`, `mm(2)`, `10(5)`, `m(1/2)`.
pub(super) fn bracketed(text: &str, open: usize) -> Option<Repair> {
    let (before, rest) = (&text[..open], &text[open + 1..]);
    let length = rest.bytes().take(8).position(|byte| byte == b')')?;
    let (content, after) = (&rest[..length], &rest[length + 1..]);
    let negative = content.strip_prefix(is_dash);
    let size = negative.unwrap_or(content).trim_start();
    let whole = size.parse::<u8>().ok().filter(|_| leading_digits(size) == size);
    let is_sure = if let Some(lead) = before_ten(before) {
        let power = whole?;
        // "10(5), 2271" is a volume and an issue, and "10(2) meV" may have a tolerance.
        let is_citation = after
            .strip_prefix([',', ':'])
            .is_some_and(|pages| pages.trim_start().starts_with(|c: char| c.is_ascii_digit()))
            && (lead.ends_with(", ") || lead.ends_with(';'));
        if is_citation || lead.ends_with(char::is_alphabetic) && !ends_with_times(lead) {
            return None;
        }
        negative.is_some() || ends_with_times(lead) || power > 2
    } else {
        // Web of Science keeps the full stop of "in.(2)".
        let word = last_word(before.strip_suffix("in.").map_or(before, |_| &before[..open - 1]));
        let lead = &before[..before.rfind(word)?];
        let follows_value = follows_value_or_unit(lead) || lead.ends_with("mu ");
        match (whole, negative) {
            (Some(1..=6), Some(_)) if before.ends_with(')') => false,
            (Some(1..=6), Some(_)) if !word.is_empty() => {
                unit_words::is_unit(word) && follows_value
            }
            (Some(2..=4), None) if unit_words::is_length(word) => follows_value,
            (Some(2), None) if follows_value && unit_words::is_unit(word) && word.len() > 1 => {
                false
            }
            (Some(2), None) if ["s", "chi", "χ", "R", "r"].contains(&word) => false,
            (None, _) if size == "1/2" && unit_words::is_unit(word) => follows_value,
            _ => return None,
        }
    };
    let start = open - usize::from(before.ends_with("in."));
    let raised = Script::Raised.render(&content.replace(is_dash, "-"));
    Some(Repair::new(start..open + length + 2, raised, Style::Bracketed, is_sure))
}

/// Whether `lead` ends in a number or a unit, with any sign that joins it to the next unit.
fn follows_value_or_unit(lead: &str) -> bool {
    let lead = lead.strip_suffix([' ', '·', '.', '•']).unwrap_or(lead);
    lead.ends_with(|c: char| {
        c.is_ascii_digit() || from_superscript(c).is_some() || "/)".contains(c)
    }) || unit_words::is_unit(last_word(lead))
}

/// Repairs a negative exponent whose dash, at `dash`, stands apart from its unit or from its digit:
/// `cm −2`, `cm − 2`, `cm⁻2`, `10 − 4`.
pub(super) fn spaced(text: &str, dash: usize) -> Option<Repair> {
    let sign = text[dash..].chars().next().filter(|&sign| is_dash(sign) || sign == '⁻')?;
    let (before, rest) = (&text[..dash], &text[dash + sign.len_utf8()..]);
    let (lead, body) =
        (before.strip_suffix(' ').unwrap_or(before), rest.strip_prefix(' ').unwrap_or(rest));
    let digits = leading_digits(body);
    let (power, after) = (digits.parse::<u8>().ok()?, &body[digits.len()..]);
    let is_apart = [lead.len() < before.len(), body.len() < rest.len()];
    let goes_on = matches!(after.as_bytes(), [b'.' | b',' | b'/', b'0'..=b'9', ..])
        || after.starts_with(char::is_alphabetic);
    if goes_on || is_apart == [false; 2] && sign != '⁻' {
        return None;
    }
    let is_minus = matches!(sign, '−' | '⁻');
    let is_exponent = if let Some(mantissa) = before_ten(lead) {
        // A range would run backwards, or start at a product.
        (ends_with_times(mantissa) && (is_minus || power < 10) || is_minus && power < 10)
            && !after.trim_start().starts_with(['×', 'x'])
    } else {
        let word = last_word(lead);
        let earlier = &lead[..lead.len() - word.len()];
        // "2N − 1" is algebra, and "10 mg - 3 times daily" has a dash.
        let is_first_unit = earlier.trim_end().ends_with(|c: char| c.is_ascii_digit());
        let may_be_other = is_first_unit
            && (word.len() == 1 && !"hsKd".contains(word) || !is_minus && is_apart[1]);
        (1..=4).contains(&power)
            && unit_words::is_unit(word)
            && follows_value_or_unit(earlier)
            && (!may_be_other || is_spaced_punctuation(after))
            && !unit_words::follows_value(after)
    };
    let raised = Script::Raised.render(&format!("-{digits}"));
    let span = lead.len()..text.len() - after.len();
    is_exponent.then(|| Repair::new(span, raised, Style::Spaced, true).closed_up(text))
}
