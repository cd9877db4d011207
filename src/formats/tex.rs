//! Converts text to and from BibTeX values. Mathematics stays as TeX in both directions, because
//! records may contain TeX.

use crate::text::{self, Plain};

/// Separates the notes that share one field.
pub(super) const NOTE_BREAK: &str = " \\par ";

const ESCAPES: [(char, &str); 10] = [
    ('\\', "\\textbackslash{}"),
    ('{', "\\textbraceleft{}"),
    ('}', "\\textbraceright{}"),
    ('~', "\\textasciitilde{}"),
    ('^', "\\textasciicircum{}"),
    ('$', "\\$"),
    ('%', "\\%"),
    ('&', "\\&"),
    ('#', "\\#"),
    ('_', "\\_"),
];

/// Splits at unescaped dollar signs into alternating runs of text and mathematics. Returns `None`
/// if a dollar sign is unpaired.
fn stretches(tex: &str) -> Option<Vec<&str>> {
    let (mut stretches, mut start, mut is_escaped) = (Vec::new(), 0, false);
    for (at, byte) in tex.bytes().enumerate() {
        if byte == b'$' && !is_escaped {
            stretches.push(&tex[start..at]);
            start = at + 1;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    stretches.push(&tex[start..]);
    (stretches.len() % 2 == 1).then_some(stretches)
}

/// Converts accents, escapes, font commands and braces to plain text.
pub(super) fn decode(tex: &str) -> String {
    let Some(stretches) = stretches(tex) else {
        // An unpaired dollar sign is a currency symbol.
        return Plain::unrepaired(&tex.replace("\\$", "$").replace('$', "\\$")).text().to_owned();
    };
    let decoded = stretches.into_iter().enumerate().map(|(place, stretch)| match place % 2 {
        0 if stretch.contains(['\\', '{', '~']) => Plain::unrepaired(stretch).text().to_owned(),
        0 => stretch.to_owned(),
        _ => format!("${stretch}$"),
    });
    decoded.collect()
}

/// Undoes [`escape`] and nothing else, for ids and terms.
pub(super) fn decode_literal(tex: &str) -> String {
    ESCAPES
        .iter()
        .rev()
        .fold(tex.to_owned(), |text, (sign, escape)| text.replace(escape, &sign.to_string()))
}

/// Escapes every character that is special in TeX.
pub(super) fn escape(text: &str) -> String {
    let mut tex = String::with_capacity(text.len());
    for sign in text.chars() {
        match ESCAPES.iter().find(|(special, _)| *special == sign) {
            Some((_, escape)) => tex += escape,
            None => tex.push(if sign.is_control() { ' ' } else { sign }),
        }
    }
    tex
}

/// Encodes text as a BibTeX value. Formulas are kept if all of them only typeset; everything else
/// is converted to plain text and escaped.
pub(super) fn encode(given: &str) -> String {
    let is_harmless =
        |formula: &&str| !formula.trim().is_empty() && text::is_plain_formula(formula);
    let stretches = stretches(given).filter(|stretches| {
        stretches.len() > 1
            && text::has_markup(given)
            && stretches.iter().skip(1).step_by(2).all(is_harmless)
    });
    let Some(stretches) = stretches else {
        return escape(&text::for_export(given));
    };
    let encoded = stretches.into_iter().enumerate().map(|(place, stretch)| match place % 2 {
        0 => escape(Plain::unrepaired(stretch).text()),
        _ => format!("${}$", stretch.replace(char::is_control, " ")),
    });
    encoded.collect()
}

/// Whether braces pair up, as BibTeX counts them.
pub(super) fn is_balanced(tex: &str) -> bool {
    let depth = tex.bytes().try_fold(0usize, |depth, byte| match byte {
        b'{' => Some(depth + 1),
        b'}' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0) && !tex.ends_with('\\')
}
