//! Lists of names that BibTeX and biber divide as numdex does.

use crate::formats::tex;
use crate::record::{Contributor, Record};

/// The style `alpha` labels an entry with this many bytes of a family name.
const LABEL_LENGTH: usize = 3;

/// Formats the `authors` or the `editors`.
pub(super) fn list(record: &Record, role: &str) -> String {
    let mut names: Vec<_> = record.contributors(role).into_iter().map(name).collect();
    names.retain(|name| name != "{}");
    if !names.is_empty() && record.has_et_al(role) {
        names.push("others".to_owned());
    }
    names.join(" and ")
}

fn name(contributor: Contributor) -> String {
    let whole = contributor.inverted();
    // BibTeX takes one initial from each word. A tie divides "DK" or "D.K." into two, and an import
    // can tell it from a space.
    match contributor.with_gap_between_initials('~') {
        Contributor::Literal(whole) if whole.chars().all(char::is_alphabetic) => part(&whole),
        Contributor::Literal(whole) => literal(&whole),
        _ if !is_divisible(&whole) => literal(&whole),
        Contributor::Person { family, given, suffix, is_given_first } => {
            // BibTeX takes the last word for the family name, with any particle in lower case. A
            // reader could take the family name of "Vivian U" for an initial, and Pandoc takes a
            // word that starts with an accent for a particle.
            let is_plain = is_given_first
                && family.chars().count() > 1
                && (!family.contains(' ') || family.starts_with(|c: char| c.is_ascii_lowercase()))
                && given
                    .split([' ', '-'])
                    .all(|word| word.starts_with(|c: char| c.is_ascii_uppercase()));
            let [family, given, suffix] = [family, given, suffix].map(|text| part(&text));
            match suffix.as_str() {
                "" if is_plain => format!("{given} {family}"),
                "" => format!("{family}, {given}"),
                _ => format!("{family}, {suffix}, {given}"),
            }
        }
    }
}

/// Whether BibTeX and biber can take an initial from each part of an inverted name.
fn is_divisible(name: &str) -> bool {
    !name.contains(is_special)
        && name.matches(',').count() <= 2
        && name
            .split([',', ' '])
            .all(|word| ["", "."].contains(&word) || word.contains(char::is_alphabetic))
        && !name.split([',', ' ']).any(|word| word.eq_ignore_ascii_case("and"))
}

/// Whether `sign` is special to TeX, or to biber within a name.
fn is_special(sign: char) -> bool {
    "\\{}~^$%&#_=".contains(sign)
}

/// Braces keep a name whole. With `\relax` BibTeX takes it for one letter, and so makes no label
/// that ends within a command or a character.
fn literal(whole: &str) -> String {
    // biber takes an initial even from such a name, and breaks a command that stands first.
    let whole = tex::escape(whole.trim_start_matches(|sign: char| {
        is_special(sign) || !sign.is_ascii_graphic() && !sign.is_alphanumeric()
    }));
    let can_be_cut = whole.bytes().take(LABEL_LENGTH).all(|b| b.is_ascii() && !b"\\{".contains(&b));
    if can_be_cut { format!("{{{whole}}}") } else { format!("{{\\relax {whole}}}") }
}

/// Encodes one part of a person's name.
fn part(text: &str) -> String {
    text.split_inclusive([' ', '-', '~']).map(whole_letters).collect()
}

/// BibTeX counts bytes when it takes an initial or a label from a word, and half a character stops
/// LaTeX. A character that would be cut is written as a group that starts with a command.
fn whole_letters(word: &str) -> String {
    let (mut length, mut has_initial) = (0, false);
    let each = word.chars().map(|sign| {
        let ends_label = length < LABEL_LENGTH && length + sign.len_utf8() > LABEL_LENGTH;
        let is_cut = !sign.is_ascii() && (!has_initial || ends_label);
        length += if is_cut { 1 } else { sign.len_utf8() };
        has_initial |= is_cut || sign.is_ascii_alphabetic();
        match tex::accented(sign) {
            _ if !is_cut => sign.to_string(),
            Some(command) => format!("{{{command}}}"),
            None => format!("{{\\relax {sign}}}"),
        }
    });
    each.collect()
}
