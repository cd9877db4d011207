//! Prepares text for programs that display it verbatim.

use super::{entities, tags, tex_commands, without_markup};

/// Formatting commands and functions that LaTeX provides without any package. Its symbols are
/// listed by `tex_commands::is_standard`.
const PRINTING: &str = "rm it bf cal mathrm mathit mathbf mathsf mathcal textrm textit textbf mbox frac sqrt left right bar hat tilde vec dot overline log ln exp sin cos";

/// Whether a text certainly contains markup. Braces or a dollar sign alone count as plain text.
pub(crate) fn has_markup(given: &str) -> bool {
    let has_command = given.split('\\').skip(1).any(|after| {
        let name = after.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        tex_commands::command(name).is_some()
            || after.starts_with(['\'', '"', '`', '^', '~', '%', '&'])
            || name.len() == 1 && after[1..].starts_with('{')
    });
    let has_formula = given.matches('$').count() > 1 && !without_markup(given).contains('$');
    has_command
        || has_formula
        || given.match_indices('<').any(|(start, _)| tags::is_tag(&given[start..]))
        || ["/sub ", "/sup ", "/spl "].iter().any(|code| given.contains(code))
        || entities::decode(given).is_some()
}

/// Returns the text on one line, with any markup converted to plain text.
pub(crate) fn for_export(given: &str) -> String {
    match has_markup(given) {
        true => without_markup(given),
        false => given
            .split(|c: char| c == ' ' || c.is_control())
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" "),
    }
}

/// Whether a formula is safe to pass to TeX: it only typesets, and uses no author-defined macro.
pub(crate) fn is_plain_formula(formula: &str) -> bool {
    let is_printing = |after: &str| match after
        .split(|c: char| !c.is_ascii_alphabetic())
        .next()
        .unwrap_or_default()
    {
        "" => after.starts_with([',', ';', '!', ' ', '%', '|']),
        name => {
            PRINTING.split(' ').any(|command| command == name) || tex_commands::is_standard(name)
        }
    };
    let mut depth = 0;
    let is_balanced = formula.bytes().all(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth >= 0
    });
    // TeX reads "^^5c" as a backslash, so "^^" could hide a command.
    is_balanced
        && depth == 0
        && formula.split('\\').skip(1).all(is_printing)
        && !formula.replace("\\%", "").contains(['%', '#', '&'])
        && !formula.contains("^^")
}
