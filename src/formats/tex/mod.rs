//! Converts text to and from BibTeX values. Mathematics stays as TeX in both directions, because
//! records may contain TeX.

mod capitals;
mod formula;
mod symbols;

pub(super) use capitals::{guard_capitals, protected_words};
pub(super) use symbols::{accented, is_printable};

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
        // A group may have opened before a formula, so a closing brace may stand alone.
        0 if stretch.contains(['\\', '{', '}', '~']) => {
            Plain::unrepaired(stretch).text().to_owned()
        }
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

/// Encodes text as a BibTeX value. A formula is kept if it only typesets and is well formed;
/// everything else is converted to plain text and escaped.
pub(super) fn encode(given: &str) -> String {
    encode_with(given, escape, str::to_owned)
}

/// Like [`encode`], for a field that styles print: Greek letters and other symbols become commands.
pub(super) fn typeset(given: &str) -> String {
    encode_with(given, typeset_plain, symbols::with_math_commands)
}

/// Like [`typeset`], for text that has no markup.
pub(super) fn typeset_plain(text: &str) -> String {
    symbols::with_commands(&escape(text))
}

fn encode_with(
    given: &str,
    for_text: fn(&str) -> String,
    for_formula: fn(&str) -> String,
) -> String {
    // Dollar signs may be prices, and a group or a tag may reach across a formula.
    let stretches = stretches(given).filter(|stretches| {
        let formulas = || stretches.iter().skip(1).step_by(2);
        formulas().any(|it| formula::compiles(it))
            && formulas().all(|it| !it.trim().is_empty())
            && !text::without_markup(&given.replace("\\$", "")).contains('$')
    });
    let Some(stretches) = stretches else {
        return for_text(&text::for_export(given));
    };
    let encoded = stretches.into_iter().enumerate().map(|(place, stretch)| match place % 2 {
        0 => for_text(Plain::unrepaired(stretch).text()),
        _ if formula::compiles(stretch) => {
            format!("${}$", for_formula(&stretch.replace(char::is_control, " ")))
        }
        _ => for_text(Plain::unrepaired(&format!("${stretch}$")).text()),
    });
    encoded.collect()
}

/// Undoes [`encode`], [`typeset`] and [`guard_capitals`] and nothing else, so that "µ" or "--"
/// comes back as it went. A value in which someone has written other TeX is decoded as usual.
pub(super) fn decode_own(tex: &str) -> String {
    let exact = stretches(tex).and_then(|stretches| {
        let each = stretches.into_iter().enumerate().map(|(place, stretch)| match place % 2 {
            0 => undo_commands(stretch, false),
            _ => Some(format!("${}$", undo_commands(stretch, true)?)),
        });
        each.collect()
    });
    exact.unwrap_or_else(|| decode(tex))
}

fn undo_commands(mut tex: &str, is_formula: bool) -> Option<String> {
    const GROUPS: [&str; 3] = ["{\\ensuremath{", "{\\textsubscript{", "{\\textsuperscript{"];
    let mut text = String::new();
    while let Some(sign) = tex.chars().next() {
        let length = if GROUPS.iter().any(|start| tex.starts_with(start)) {
            let length = tex.find("}}")? + 2;
            text += Plain::unrepaired(&tex[..length]).text();
            length
        } else if is_formula || !"\\{}~".contains(sign) {
            text.push(sign);
            sign.len_utf8()
        } else if "{}".contains(sign) {
            1
        } else {
            let (sign, escape) =
                ESCAPES.iter().chain(&symbols::SIGNS).find(|(_, it)| tex.starts_with(it))?;
            text.push(*sign);
            escape.len()
        };
        tex = &tex[length..];
    }
    Some(text)
}

/// Whether TeX that came with an import can be written again as it is: it only sets accents, fonts,
/// links and formulas, and does so without an error.
pub(super) fn is_harmless(tex: &str) -> bool {
    const WITH_ARGUMENT: [&str; 6] = ["emph", "textit", "textbf", "textsc", "texttt", "textrm"];
    const ALONE: [&str; 13] =
        ["ss", "o", "O", "l", "L", "ae", "AE", "oe", "aa", "AA", "i", "TeX", "LaTeX"];
    let is_harmless_text = |mut text: &str| {
        while let Some(at) = text.find(['\\', '%', '&', '#', '_', '^']) {
            let Some(after) = text[at..].strip_prefix('\\') else { return false };
            let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
            let Some((name, rest)) = after.split_at_checked(letters.max(1)) else { return false };
            let argument = rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let letter = rest.strip_prefix(['{', ' ']).unwrap_or(rest);
            text = match (name, argument) {
                ("url", Some((link, rest))) if !link.contains(['\\', '{', '^', '%', '#']) => rest,
                ("%" | "&" | "#" | "_" | "$" | "," | " " | "-", _) => rest,
                (_, Some(_)) if WITH_ARGUMENT.contains(&name) => rest,
                _ if ALONE.contains(&name) => rest,
                _ if name.len() == 1
                    && "`'^\"~=.uvHcr".contains(name)
                    && letter.starts_with(|c: char| c.is_ascii_alphabetic()) =>
                {
                    rest
                }
                _ => return false,
            };
        }
        true
    };
    is_balanced(tex)
        && stretches(tex).is_some_and(|stretches| {
            stretches.into_iter().enumerate().all(|(place, stretch)| match place % 2 {
                0 => is_harmless_text(stretch),
                _ => formula::compiles(stretch),
            })
        })
}

/// Whether braces pair up, as BibTeX counts them.
fn is_balanced(tex: &str) -> bool {
    let depth = tex.bytes().try_fold(0usize, |depth, byte| match byte {
        b'{' => Some(depth + 1),
        b'}' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0) && !tex.ends_with('\\')
}
