//! Detects a file's format from its first bytes, never from its name.

use super::format::{Family, TextFamily, tagged_formats};
use super::{bibtex, marc, table, xml};

/// The signatures of files that users import by mistake, each with a description for the error.
const FOREIGN: [(&[u8], &str); 7] = [
    (
        b"%PDF",
        "a PDF; numdex reads records exported from a database, and not the papers themselves",
    ),
    (b"\xd0\xcf\x11\xe0", "an old Office file (.xls or .doc); save a sheet as .xlsx or CSV"),
    (b"{\\rtf", "rich text; export the records as RIS or BibTeX"),
    (b"SQLite format", "an SQLite database; export the records from its own program"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"BZh91AY", "a bzip2 archive; unpack it first"),
];

/// Detects a binary format. Returns `None` if the file may be text.
pub(super) fn binary(head: &[u8]) -> Result<Option<Family>, String> {
    if let Some((_, what)) = FOREIGN.iter().find(|(start, _)| head.starts_with(start)) {
        return Err(format!("the file is {what}"));
    }
    Ok(match head {
        [b'P', b'K', 3, 4, ..] => Some(Family::Workbook),
        _ => marc::is_start(head).then_some(Family::Marc),
    })
}

/// Detects a text format from the first line that is unique to one format. Titles and notes may
/// precede that line.
pub(super) fn text(head: &str) -> Result<TextFamily, String> {
    /// A table's header is looked for in this many lines. Finding it ends the search, because a
    /// quoted cell below it may hold lines that look like any format.
    const LINES_ABOVE_A_HEADER: usize = 30;
    if head.bytes().filter(|&byte| byte == 0).count() * 50 > head.len() {
        return Err("the file is not text, and of no format that numdex knows".to_owned());
    }
    for (number, line) in
        head.lines().map(str::trim_start).filter(|line| !line.is_empty()).enumerate()
    {
        let is_near_top = number < LINES_ABOVE_A_HEADER;
        let opens = |bracket, next: &[char]| {
            line.strip_prefix(bracket)
                .is_some_and(|rest| rest.trim().is_empty() || rest.trim_start().starts_with(next))
        };
        if opens('{', &['"', '}']) || opens('[', &['{', ']']) {
            return Ok(TextFamily::Json(None));
        } else if line.starts_with("<?xml") || number == 0 && line.starts_with('<') {
            return xml::format_of(head).map(TextFamily::Xml);
        } else if let Some(format) = tagged_formats().find(|format| format.shows_in(line)) {
            return Ok(TextFamily::Tagged(format));
        } else if bibtex::starts_entry(line) {
            return Ok(TextFamily::Bibtex);
        } else if is_near_top && table::is_header(line) {
            break;
        }
    }
    Ok(TextFamily::Table(&table::DELIMITERS))
}
