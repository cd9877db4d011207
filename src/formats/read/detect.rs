//! Detects a file's format from its first bytes, never from its name.

use super::format::{Family, TextFamily, tagged_formats};
use super::{ReadOptions, bibtex, marc, ovid, table, unread, xml};

/// The signatures of files that users import by mistake, each with a description for the error.
const FOREIGN: [(&[u8], &str); 10] = [
    (
        b"%PDF",
        "a PDF; numdex reads records exported from a database, and not the papers themselves",
    ),
    (b"{\\rtf", "rich text; export the records as RIS or BibTeX"),
    (b"SQLite format", "an SQLite database; export the records from its own program"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"BZh91AY", "a bzip2 archive; unpack it first"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
    (b"Rar!\x1a", "a RAR archive; unpack it first"),
    (b"\xfd7zXZ", "an xz archive; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive; unpack it first"),
];

/// Detects a binary format. Returns `None` if the file may be text.
pub(super) fn binary(head: &[u8]) -> Result<Option<Family>, String> {
    if let Some((_, what)) = FOREIGN.iter().find(|(start, _)| head.starts_with(start)) {
        return Err(format!("the file is {what}"));
    }
    Ok(marc::is_start(head).then_some(Family::Marc))
}

/// Detects a text format from the first line that is unique to one format. Titles and notes may
/// precede that line.
pub(super) fn text(head: &str, options: &ReadOptions) -> Result<TextFamily, String> {
    /// A table's header is looked for in this many lines. Finding it ends the search, because a
    /// quoted cell below it may hold lines that look like any format.
    const LINES_ABOVE_A_HEADER: usize = 30;
    if head.bytes().filter(|&byte| byte == 0).count() * 50 > head.len() {
        return Err("the file is not text, and of no format that numdex knows".to_owned());
    }
    let table = TextFamily::Table(&table::DELIMITERS);
    let lines = head.lines().map(str::trim_start).filter(|line| !line.is_empty());
    let next_lines = lines.clone().skip(1).chain([""]);
    // The search strategy above Ovid's records lists fields, as a table's header does.
    let mut has_strategy = false;
    let listing = || match unread::listing(head).filter(|_| options.columns.is_empty()) {
        Some(what) => Err(format!("the file is {what}")),
        None => Ok(table),
    };
    let (mut is_first, mut above) = (true, "");
    for (number, (line, next)) in lines.zip(next_lines).enumerate() {
        let starts_markup = is_first && line.starts_with('<') && !line.starts_with("<RECORD ");
        is_first &= line.starts_with("```");
        has_strategy |= number < 5 && line.starts_with("Search Strategy:");
        if let Some(family) = started_by(line, next) {
            return Ok(family);
        } else if line.starts_with("<?xml") || starts_markup && !ovid::is_first_line(line) {
            return xml::format_of(head).map(TextFamily::Xml);
        } else if number < LINES_ABOVE_A_HEADER
            && !has_strategy
            && table::is_header(line, if number == 0 { 1 } else { 2 })
            && !table::is_sentence(line, above)
        {
            // Below other text, a header that is spaced like prose may be a line of a listing.
            return if number > 0 && table::is_spaced(line) { listing() } else { Ok(table) };
        }
        above = line;
    }
    listing()
}

/// A quick test that most lines fail, and that every line passes which starts XML or which
/// `started_by` knows.
pub(super) fn may_start(line: &str) -> bool {
    const STARTS: [&str; 10] = ["TY", "PT", "FN", "PMID", "OWN", "STAT", "RT", "VN", "%0", "%R"];
    line.starts_with(['<', '{', '[', '@']) || STARTS.iter().any(|start| line.starts_with(start))
}

/// Returns the format, other than XML or a table, whose records start as `line` does. `next` is the
/// next line that is not blank.
pub(super) fn started_by(line: &str, next: &str) -> Option<TextFamily> {
    let opens = |bracket, next: &[char]| {
        line.strip_prefix(bracket)
            .is_some_and(|rest| rest.trim().is_empty() || rest.trim_start().starts_with(next))
    };
    if opens('{', &['"', '}']) || opens('[', &['{', ']']) || line.starts_with("[null,") {
        Some(TextFamily::Json(None))
    } else if ovid::starts_record(line, next) {
        Some(TextFamily::Ovid)
    } else if let Some(format) = tagged_formats().find(|format| format.shows_in(line)) {
        // A comment in BibTeX may look like one line of EndNote's or ADS's text.
        let goes_on = || format.has_tag(next) && !tagged_formats().any(|it| it.shows_in(next));
        (!line.starts_with('%') || goes_on()).then_some(TextFamily::Tagged(format))
    } else {
        bibtex::starts_entry(line).then_some(TextFamily::Bibtex)
    }
}
