//! Ovid's lists of names, whose form depends on the database.

use crate::formats::read::values;
use crate::record::is_initials;

/// Degrees and titles that Journals@Ovid prints after a name.
const DEGREES: &str = "MD PhD DPhil DSc ScD MSc BSc MPH MBA MBBS MBChB MRCP FRCP FRCS FRCPC FACS \
    FACP FACSM FAAN RN BSN MSN DNP PharmD DDS DMD DVM EdD PsyD";

pub(super) fn split(list: &str) -> Vec<String> {
    // Roles and addresses stand in brackets, and may hold semicolons.
    let outside = list.split('[').enumerate().map(|(place, part)| match place {
        0 => part,
        _ => part.split_once(']').unwrap_or_default().1,
    });
    let list = outside.collect::<String>().replace('\u{a0}', " ");
    let names = match list.contains(';') {
        true => values::at_semicolons(&list),
        false => list.split("  ").flat_map(at_full_stops).collect(),
    };
    names.iter().map(|name| bare_name(name)).collect()
}

/// Splits a list such as "Oskar T. Lind MJ.", in which only full stops end the names.
fn at_full_stops(list: &str) -> Vec<String> {
    let parts: Vec<_> = list.split_inclusive(". ").map(str::trim).collect();
    let is_name = |part: &&str| {
        part.rsplit_once(' ').is_some_and(|(_, last)| is_initials(last)) && !part.contains(',')
    };
    let parts = if parts.iter().all(is_name) { parts } else { vec![list] };
    parts.into_iter().map(str::to_owned).collect()
}

/// Removes degrees, marks of affiliation, and the full stop that ends the field.
fn bare_name(written: &str) -> String {
    let is_degree = |word: &str| DEGREES.split(' ').any(|it| it == word.replace(['.', ','], ""));
    let is_mark = |word: &str| !word.contains(char::is_alphabetic);
    let mut words: Vec<_> = written.split_whitespace().collect();
    // In "Oskar MD" the second word is initials, so a degree needs a whole name before it.
    while words.last().is_some_and(|last| {
        is_mark(last) || is_degree(last) && words.len() != 2 && words[0].ends_with(',')
    }) {
        words.pop();
    }
    let name = words.join(" ");
    let name = name.trim_end_matches(',');
    let last_word = name.rsplit([' ', '.', '-']).nth(1).unwrap_or_default();
    match name.strip_suffix('.') {
        _ if words.iter().all(|word| is_degree(word)) => String::new(),
        Some(rest) if last_word.chars().count() > 2 => rest.to_owned(),
        _ => name.to_owned(),
    }
}
