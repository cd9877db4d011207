//! Reads one flattened subscript or charge of a formula.
//!
//! ```text
//! subscript = " " amount | "(" amount ")" | "-" digits
//! amount    = (number | variable) {sign [number] variable}
//! ```

use super::{Edit, Style, is_spaced_punctuation, leading_digits};
use crate::text::characters::Script;
use crate::text::{from_subscript, is_dash};

const VARIABLES: [char; 4] = ['x', 'y', 'z', 'δ'];

#[derive(Clone, Debug)]
pub(super) struct Subscript {
    /// The amount without its spaces: `2`, `0.7`, `1-x`.
    pub(super) amount: String,
    pub(super) end: usize,
    pub(super) style: Style,
    /// Web of Science writes the subscript of a lone symbol after a hyphen: `O-2`.
    pub(super) is_hyphenated: bool,
}

/// The length of an amount that already touches its symbol.
pub(super) fn attached_length(text: &str) -> usize {
    let lowered = text.chars().take(3).take_while(|&sign| from_subscript(sign).is_some());
    let written = number(text).map(|(_, rest)| text.len() - rest.len());
    written.unwrap_or_else(|| lowered.map(char::len_utf8).sum())
}

/// Splits off a number such as `2`, `0.75`, `1/3` or `0 . 9`.
fn number(text: &str) -> Option<(String, &str)> {
    let whole = Some(leading_digits(text)).filter(|digits| (1..=2).contains(&digits.len()))?;
    let rest = &text[whole.len()..];
    let marks = [(".", "."), ("/", "/"), (" . ", ".")];
    let mut parts = marks[..if whole == "0" { 3 } else { 2 }].iter().filter_map(|(mark, plain)| {
        let after = rest.strip_prefix(mark)?;
        let digits = Some(leading_digits(after)).filter(|digits| !digits.is_empty())?;
        Some((format!("{whole}{plain}{digits}"), &after[digits.len()..]))
    });
    parts.next().or_else(|| (!whole.starts_with('0')).then(|| (whole.to_owned(), rest)))
}

fn variable(text: &str) -> Option<(String, &str)> {
    let rest = text.strip_prefix(VARIABLES).filter(|rest| !rest.starts_with(char::is_lowercase))?;
    Some((text[..text.len() - rest.len()].to_owned(), rest))
}

fn past_space(text: &str) -> &str {
    text.strip_prefix(' ').unwrap_or(text)
}

/// Splits off one more term of an amount, such as the "− x" of "1 − x".
fn signed_term(text: &str) -> Option<(String, &str)> {
    let text = past_space(text);
    let sign = text.chars().next().filter(|&sign| is_dash(sign) || "+±".contains(sign))?;
    let body = past_space(&text[sign.len_utf8()..]);
    let (factor, rest) = number(body).unwrap_or((String::new(), body));
    let (letter, rest) = variable(rest)?;
    Some((format!("{}{factor}{letter}", if is_dash(sign) { '-' } else { sign }), rest))
}

fn amount(text: &str) -> Option<(String, &str)> {
    let (mut amount, mut rest) = number(text).or_else(|| variable(text))?;
    for _ in 0..4 {
        let Some((term, after)) = signed_term(rest) else { break };
        amount.push_str(&term);
        rest = after;
    }
    Some((amount, rest))
}

/// Reads the flattened subscript at `at`, which directly follows a symbol or a bracket.
pub(super) fn read(text: &str, at: usize) -> Option<Subscript> {
    let mark = *text.as_bytes().get(at).filter(|byte| b" (-".contains(byte))?;
    let (amount, mut rest) = amount(&text[at + 1..])?;
    let goes_on = matches!(rest.as_bytes(), [b'.' | b',', b'0'..=b'9', ..]);
    let is_subscript = match mark {
        b'(' => {
            rest = rest.strip_prefix(')')?;
            amount != "1"
        }
        b'-' => {
            leading_digits(&amount) == amount && !goes_on && !rest.starts_with(char::is_lowercase)
        }
        _ => {
            // "x = 0.2" and "x 4" use the letter in other ways, and "2+" is a charge.
            let next = past_space(rest);
            let is_other = amount.starts_with(VARIABLES)
                && next.starts_with(|c: char| c.is_ascii_digit() || "=<>≤≥≈".contains(c));
            // A rotational line, "CO 3->2" or "HDO 3_(1,2)", has the number of a level.
            let is_level =
                rest.starts_with("->") || matches!(rest.as_bytes(), [b'(', b'0'..=b'9', ..]);
            let is_joined = rest.starts_with(|c: char| c.is_alphanumeric() || c == '_' || c == '+');
            !(goes_on || is_other || is_level || is_joined) && charge(text, at, false).is_none()
        }
    };
    is_subscript.then(|| Subscript {
        amount,
        end: text.len() - rest.len(),
        style: if mark == b' ' { Style::Spaced } else { Style::Bracketed },
        is_hyphenated: mark == b'-',
    })
}

/// Reads the flattened charge at `at`, as in `Zn 2+` and `Ca(2+)`. A sign with no digit counts only
/// if `may_be_bare`.
pub(super) fn charge(text: &str, at: usize, may_be_bare: bool) -> Option<(Edit, Style)> {
    let body = text[at..].strip_prefix([' ', '('])?;
    let signed = body.strip_prefix(|c| matches!(c, '2'..='7')).or(may_be_bare.then_some(body))?;
    let mut rest = signed.strip_prefix(|sign| sign == '+' || is_dash(sign))?;
    let raised = Script::Raised.render(&body[..body.len() - rest.len()]);
    let style = if text[at..].starts_with('(') { Style::Bracketed } else { Style::Spaced };
    let is_charge = match (style, rest.as_bytes()) {
        (Style::Bracketed, _) => {
            rest = rest.strip_prefix(')')?;
            true
        }
        _ if signed.len() < body.len() && raised.ends_with('⁺') => {
            !rest.starts_with(char::is_alphanumeric) && signed_term(signed).is_none()
        }
        _ if signed.len() < body.len() && rest.starts_with(['/', ',', ')']) => true,
        // A word follows an ion, but a symbol or a number follows the sign in a sum or a range.
        (_, [b' ', b'a'..=b'z', b'a'..=b'z', ..]) => {
            !raised.ends_with('⁻') || !rest.starts_with(" and ") && !rest.starts_with(" to ")
        }
        (_, [b' ', b'A'..=b'Z', b'a'..=b'z', b'a'..=b'z', ..]) => raised.ends_with('⁺'),
        _ => is_spaced_punctuation(rest),
    };
    is_charge.then(|| (Edit { span: at..text.len() - rest.len(), text: raised }, style))
}
