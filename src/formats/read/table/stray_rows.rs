//! Rows that people add to a table, and that are not records.

const TOTALS: [&str; 9] =
    ["total", "totals", "grand total", "subtotal", "sum", "count", "average", "mean", "summe"];
const UNITS: [&str; 9] =
    ["text", "string", "number", "integer", "date", "year", "yyyy", "unit", "units"];

/// Says what a row is if it is not a record. `is_first` is true for the row under the header.
pub(super) fn describe(cells: &[String], is_first: bool) -> Option<&'static str> {
    let filled = || cells.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty());
    let is_among = |words: &[&str], cell: &str| {
        words.iter().any(|word| word.eq_ignore_ascii_case(cell.trim_end_matches(':')))
    };
    let is_number = |cell: &str| cell.chars().all(|c| c.is_ascii_digit() || " .,-+%".contains(c));
    let is_rule = |cell: &str| cell.chars().all(|c| "-–—:=".contains(c));
    // PubMed puts translated titles in brackets, but those have several words.
    let is_unit = |cell: &str| {
        let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
        is_rule(cell) || is_among(&UNITS, cell) || is_bracketed && !cell.contains(' ')
    };
    if cells.len() < 2 {
        None
    } else if filled().all(is_rule) || is_first && filled().all(is_unit) {
        Some("a row of units or dashes")
    } else if !is_first && is_among(&TOTALS, filled().next()?) && filled().skip(1).all(is_number) {
        Some("a row of totals")
    } else {
        None
    }
}
