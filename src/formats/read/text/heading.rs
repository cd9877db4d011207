//! Recognises the lines that a database writes above its records. In joined files they belong to the
//! export below them, and not to the last record of the one above.

use super::lines_of;
use crate::formats::read::format::TextFamily::{self, Bibtex, Ovid, Tagged};
use crate::formats::read::tagged::{TaggedFormat, ads, ris};
use crate::formats::read::{detect, table};

struct Heading {
    /// The starts of the lines that may be its first, and of those that may only follow.
    first: &'static [&'static str],
    further: &'static [&'static str],
    /// Whether it is written above this format. Before any other, such a line is part of a field.
    stands_above: fn(TextFamily) -> bool,
}

const HEADINGS: [Heading; 5] = [
    Heading {
        first: &["Database:", "Database(s):", HISTORY],
        further: &["---", "***"],
        stands_above: |family| matches!(family, Ovid) || is(family, &ris::FORMAT),
    },
    Heading {
        first: &["Query Results from ", "Retrieved "],
        further: &[],
        stands_above: |family| is(family, &ads::FORMAT),
    },
    Heading {
        first: &["Provider:"],
        further: &["Database:", "Content:", "Content-Type:", "Tagformat:"],
        stands_above: |family| is(family, &ris::FORMAT),
    },
    Heading {
        first: &["Scopus"],
        further: &["EXPORT DATE"],
        stands_above: |family| matches!(family, Bibtex),
    },
    Heading {
        first: &["% ", "%%"],
        further: &["%"],
        stands_above: |family| matches!(family, Bibtex),
    },
];
const HISTORY: &str = "Search Strategy:";
const MAX_LINES: usize = 40;

/// What a heading stands above.
pub(super) enum Below {
    Records(TextFamily),
    /// Ovid's search history, which may be of any length and precede any of Ovid's exports.
    SearchHistory,
}

fn is(family: TextFamily, format: &TaggedFormat) -> bool {
    matches!(family, Tagged(tagged) if std::ptr::eq(tagged, format))
}

/// Returns what follows the heading that starts with `first`, the first line of `ahead`, if it
/// starts one.
pub(super) fn at(first: &str, ahead: &[u8], follows_blank_line: bool) -> Option<Below> {
    let has_start = |line: &str, starts: &[&str]| starts.iter().any(|it| line.starts_with(it));
    let heading = HEADINGS.iter().find(|heading| has_start(first, heading.first))?;
    // A line of an abstract may be wrapped between "40" and "% of".
    let is_wrapped = first.strip_prefix("% ").is_some_and(|it| it.starts_with(char::is_lowercase));
    if is_wrapped && !follows_blank_line {
        return None;
    }
    let mut lines = lines_of(ahead).filter(|line| !line.is_empty()).take(MAX_LINES).peekable();
    while let Some(line) = lines.next() {
        let next = lines.peek().copied().unwrap_or_default();
        if let Some(family) = detect::started_by(line, next) {
            return (heading.stands_above)(family).then_some(Below::Records(family));
        } else if !has_start(line, heading.first) && !has_start(line, heading.further)
            || is_title(line)
        {
            return None;
        } else if line.starts_with(HISTORY) {
            return (line != first || next.starts_with("---")).then_some(Below::SearchHistory);
        }
    }
    None
}

/// Whether a line only starts as a heading does, and is a table's row or a part of a sentence.
fn is_title(line: &str) -> bool {
    line.starts_with("Scopus") && line != "Scopus"
        || line.starts_with("Retrieved ") && !line.contains(" abstracts")
        || !line.starts_with('%') && !line.ends_with('>') && !table::is_spaced(line)
}
