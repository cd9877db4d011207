//! The notes in brackets that Ovid's databases put after a title, such as `[Review] [45 refs]`.

use crate::formats::read::fields::Fields;
use crate::record::listed_language;

/// The kinds of article that Journals@Ovid and MEDLINE name.
const KINDS: [&str; 7] = [
    "Article",
    "Miscellaneous",
    "Review",
    "Editorial",
    "Letter",
    "Abstract",
    "Miscellaneous Article",
];
/// Shorter names of languages are codes, which could as well be symbols.
const MIN_LANGUAGE_LENGTH: usize = 4;
const NOTE: &str = "Title Note";

/// The fields that `note` stands for, or `None` if it is a part of the title.
fn meaning(note: &str) -> Option<Vec<(&'static str, &str)>> {
    let counts_references = note.strip_suffix(" refs").is_some_and(|it| it.parse::<u32>().is_ok());
    if KINDS.contains(&note) {
        Some(vec![("DT", note)])
    } else if note == "Report" {
        // This is a section of a journal, and no technical report.
        Some(vec![("DT", "Article"), (NOTE, note)])
    } else if note.len() >= MIN_LANGUAGE_LENGTH
        && listed_language(note).is_some_and(|name| name.eq_ignore_ascii_case(note))
    {
        Some(vec![("LG", note)])
    } else if note == "References" || counts_references || note.starts_with("Erratum appears in") {
        Some(vec![(NOTE, note)])
    } else {
        None
    }
}

/// Returns the title without its notes, and adds those to `fields`.
pub(super) fn without_notes<'a>(mut title: &'a str, fields: &mut Fields) -> &'a str {
    while let Some(inside) = title.trim_end().trim_end_matches('.').strip_suffix(']')
        && let Some((rest, note)) = inside.rsplit_once('[')
        && !rest.trim().is_empty()
        && let Some(found) = meaning(note)
    {
        found.into_iter().for_each(|(key, value)| fields.push(key, value));
        title = rest.trim_end();
    }
    title
}
