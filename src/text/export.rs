//! Text for programs that show it as it stands.

use super::{entities, readable, tags, tex_commands};

/// Commands that LaTeX has without any package, besides its symbols.
const PRINTING: &str = "rm it bf cal mathrm mathit mathbf mathsf mathcal textrm textit textbf mbox frac sqrt left right bar hat tilde vec dot overline log ln exp sin cos";

/// Whether a text surely has markup. Braces or a dollar sign alone are just text.
pub(crate) fn has_markup(given: &str) -> bool {
    let has_command = given.split('\\').skip(1).any(|after| {
        let name = after.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        tex_commands::command(name).is_some()
            || after.starts_with(['\'', '"', '`', '^', '~', '%', '&'])
            || name.len() == 1 && after[1..].starts_with('{')
    });
    let has_formula = given.matches('$').count() > 1 && !readable(given).contains('$');
    has_command
        || has_formula
        || given.match_indices('<').any(|(start, _)| tags::is_tag(&given[start..]))
        || ["/sub ", "/sup ", "/spl "].iter().any(|code| given.contains(code))
        || entities::decode(given).is_some()
}

/// On one line, with its markup undone if it has any.
pub(crate) fn for_export(given: &str) -> String {
    match has_markup(given) {
        true => readable(given),
        false => given
            .split(|c: char| c == ' ' || c.is_control())
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" "),
    }
}

/// Whether TeX can do nothing with a formula but print it, with no macro of the author's.
pub(crate) fn is_plain_formula(formula: &str) -> bool {
    let is_printing = |after: &str| match after
        .split(|c: char| !c.is_ascii_alphabetic())
        .next()
        .unwrap_or_default()
    {
        "" => after.starts_with([',', ';', '!', ' ', '%', '|']),
        name => PRINTING.split(' ').any(|own| own == name) || tex_commands::is_standard(name),
    };
    let mut depth = 0;
    let is_balanced = formula.bytes().all(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth >= 0
    });
    // "^^5c" spells a backslash.
    is_balanced
        && depth == 0
        && formula.split('\\').skip(1).all(is_printing)
        && !formula.replace("\\%", "").contains(['%', '#', '&'])
        && !formula.contains("^^")
}
