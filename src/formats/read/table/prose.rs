//! Tells a line of prose, which may list words such as "title" and "year", from a table's header.

/// Words that start a clause, and that start no column's name.
const JOINING_WORDS: [&str; 10] =
    ["and", "or", "but", "the", "then", "which", "with", "as", "including", "followed"];
const VERBS: [&str; 4] = ["was", "were", "are", "been"];
/// A line that was wrapped is at least this long.
const MIN_WRAPPED_LENGTH: usize = 40;

/// Whether the delimiters in a line are mostly followed by a space, as commas are in prose.
pub(super) fn is_prose(line: &str, delimiter: char) -> bool {
    let spaced = line.split(delimiter).skip(1).filter(|part| part.starts_with(' ')).count();
    delimiter != '\t' && 2 * spaced > line.matches(delimiter).count()
}

/// Whether every delimiter in a line is one that prose has, with a space after it.
pub(in crate::formats::read) fn is_spaced(line: &str) -> bool {
    !line.contains(['\t', '|'])
        && !line.starts_with('"')
        && line.split([',', ';']).skip(1).all(|part| part.is_empty() || part.starts_with(' '))
}

/// Whether a line is part of a sentence. `above` is the line before it.
pub(in crate::formats::read) fn is_sentence(line: &str, above: &str) -> bool {
    let (line, above) = (line.trim(), above.trim());
    let cells = || line.split([',', ';']).map(str::trim);
    let is_clause = |cell: &str| {
        let mut words = cell.split(' ');
        words.next().is_some_and(|word| JOINING_WORDS.contains(&word))
            || cell.starts_with(char::is_lowercase) && words.any(|word| VERBS.contains(&word))
    };
    let ends_sentence = cells().next_back().is_some_and(|last| {
        last.starts_with(char::is_lowercase) && last.ends_with('.') && last.len() > "vol.".len()
    });
    let continues = line.starts_with(char::is_lowercase)
        && above.len() >= MIN_WRAPPED_LENGTH
        && above.contains(' ')
        && above.ends_with(|c: char| c.is_alphabetic() || c == ',');
    is_spaced(line) && (cells().any(is_clause) || ends_sentence || continues)
}
