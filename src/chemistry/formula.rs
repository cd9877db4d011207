//! Chemical formulas.
//!
//! ```text
//! formula = part {part}
//! part    = (element | "(" formula {"," formula} ")" | "[" formula "]") [amount]
//! amount  = term {("-" | "+" | "±") [number] variable}
//! term    = number [variable] | variable
//! ```

use crate::elements;
use crate::text::{from_subscript, from_superscript, is_dash};

const VARIABLES: [char; 4] = ['x', 'y', 'z', 'δ'];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Element(&'static str),
    Amount(String),
    /// A bracket or a comma.
    Mark(char),
}

/// Rewrites a formula without subscript and superscript characters: `Fe₂O₃` becomes `Fe2O3`,
/// `Ga_(1-x)` becomes `Ga1-x`, and `Er³⁺` becomes `Er^3+`.
pub(crate) fn flattened(written: &str) -> String {
    let (mut flat, mut was_raised, mut closing) = (String::new(), false, None);
    let mut signs = written.chars().peekable();
    while let Some(sign) = signs.next() {
        let raised = from_superscript(sign);
        if raised.is_some() && !was_raised {
            flat.push('^');
        }
        was_raised = raised.is_some();
        match raised.or(from_subscript(sign)).unwrap_or(sign) {
            '_' | '^' => {
                flat.extend((sign == '^').then_some('^'));
                closing = signs
                    .next_if(|next| "({".contains(*next))
                    .map(|open| if open == '(' { ')' } else { '}' });
            }
            sign if closing == Some(sign) => closing = None,
            ' ' if closing.is_some() => {}
            sign if is_dash(sign) => flat.push('-'),
            sign => flat.push(sign),
        }
    }
    flat
}

fn number_length(text: &str) -> usize {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    match digits(0) {
        end if end > 0 && text[end..].starts_with(['.', '/']) && digits(end + 1) > end + 1 => {
            digits(end + 1)
        }
        end => end,
    }
}

/// Splits `text` into the amount at its start, which may be empty, and the rest.
fn amount(text: &str) -> (String, &str) {
    let variable = |text: &str, is_signed: bool| {
        let spelled = ["delta", "d"].into_iter().find(|word| is_signed && text.starts_with(word));
        let letter = text.chars().next().filter(|sign| VARIABLES.contains(sign));
        spelled.map(|word| ('δ', word.len())).or(letter.map(|letter| (letter, letter.len_utf8())))
    };
    let (number, mut rest) = text.split_at(number_length(text));
    let mut amount = number.to_owned();
    if let Some((letter, length)) = variable(rest, false) {
        amount.push(letter);
        rest = &rest[length..];
    }
    while let Some(after) = rest.strip_prefix(['-', '+', '±']).filter(|_| !amount.is_empty()) {
        let end = number_length(after);
        let next = variable(&after[end..], true)
            .filter(|(_, length)| !after[end + length..].starts_with(char::is_lowercase));
        let Some((letter, length)) = next else { break };
        amount.push_str(&rest[..rest.len() - after.len() + end]);
        amount.push(letter);
        rest = &after[end + length..];
    }
    (amount, rest)
}

/// Parses text that has been through `flattened`. Returns `None` unless all of it is one formula.
pub(crate) fn pieces(flat: &str) -> Option<Vec<Piece>> {
    let (mut pieces, mut open, mut rest) = (Vec::new(), Vec::new(), flat);
    while let Some(sign) = rest.chars().next() {
        let follows_part = !matches!(pieces.last(), None | Some(Piece::Mark('(' | '[' | ',')));
        let (piece, length) = match sign {
            '(' | '[' => {
                open.push(if sign == '(' { ')' } else { ']' });
                (Piece::Mark(sign), 1)
            }
            ',' if follows_part && !open.is_empty() => (Piece::Mark(sign), 1),
            ')' | ']' if follows_part && open.pop() == Some(sign) => (Piece::Mark(sign), 1),
            _ => elements::starting(rest).map(|symbol| (Piece::Element(symbol), symbol.len()))?,
        };
        let takes_amount = !matches!(piece, Piece::Mark('(' | '[' | ','));
        pieces.push(piece);
        rest = &rest[length..];
        if takes_amount {
            let subscript;
            (subscript, rest) = amount(rest);
            pieces.extend((!subscript.is_empty()).then_some(Piece::Amount(subscript)));
        }
    }
    // "By" and "Hz" are words, although they parse as an element with a variable amount.
    let is_word =
        matches!(&pieces[..], [_, Piece::Amount(subscript)] if subscript.starts_with(VARIABLES));
    (open.is_empty() && !pieces.is_empty() && !is_word).then_some(pieces)
}

pub(crate) fn is_formula(text: &str) -> bool {
    pieces(text).is_some()
}

pub(crate) fn symbols(pieces: &[Piece]) -> impl Iterator<Item = &'static str> {
    pieces.iter().filter_map(|piece| match piece {
        Piece::Element(symbol) => Some(*symbol),
        _ => None,
    })
}

pub(crate) fn written(pieces: &[Piece], amount: impl Fn(&str) -> String) -> String {
    let each = pieces.iter().map(|piece| match piece {
        Piece::Element(symbol) => (*symbol).to_owned(),
        Piece::Amount(subscript) => amount(subscript),
        Piece::Mark(mark) => mark.to_string(),
    });
    each.collect()
}
