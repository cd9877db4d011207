//! RIS, for reference managers.

use std::io::{self, Write};

use super::{Entry, Writer, kept, plain_detail};
use crate::formats::kinds::Kind;
use crate::formats::notes;
use crate::record::Record;
use crate::text;

pub(super) struct Ris<'a>(pub(super) &'a mut dyn Write);

impl Ris<'_> {
    /// Writes one field, unless it is empty. Line breaks become spaces, because the text after one
    /// could be read as a new tag.
    fn line(&mut self, tag: &str, value: &str) -> io::Result<()> {
        match value
            .replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
            .trim()
        {
            "" => Ok(()),
            value => write!(self.0, "{tag}  - {value}\r\n"),
        }
    }

    /// Writes people as "Family, Given", because Zotero takes a name with no comma for an
    /// organisation's.
    fn names(&mut self, tag: &str, record: &Record, role: &str) -> io::Result<()> {
        record.contributors(role).iter().try_for_each(|name| self.line(tag, &name.inverted()))
    }
}

impl Writer for Ris<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let record = entry.record;
        let detail = |name| plain_detail(record, name);
        self.line("TY", Kind::of(record).ris)?;
        self.line("TI", &text::for_export(&record.texts("title").concat()))?;
        self.names("AU", record, "authors")?;
        for (tag, member) in
            [("T2", "source"), ("AB", "abstract"), ("KW", "keywords"), ("KW", "subjects")]
        {
            for value in record.texts(member) {
                self.line(tag, &text::for_export(value))?;
            }
        }
        self.names("A2", record, "editors")?;
        let (first, last) = record.page_range();
        let singles = [
            ("PY", &*record.year_text()),
            ("VL", &detail("volume")),
            ("IS", &detail("issue")),
            ("SP", &first),
            ("EP", &last),
            ("C7", &record.given_article_number().unwrap_or_default()),
            ("PB", &detail("publisher")),
            ("SN", &detail("issn")),
            ("SN", &detail("isbn")),
            ("DO", record.bare_doi().unwrap_or_default()),
            ("UR", &record.link().unwrap_or_default()),
            // When DP is "numdex", an import reads the accession number back as the id.
            ("AN", record.id()),
            ("DP", "numdex"),
        ];
        singles.into_iter().try_for_each(|(tag, value)| self.line(tag, value))?;
        record.origin.iter().try_for_each(|origin| self.line("DB", origin))?;
        let is_free = |tag: &str| {
            matches!(tag.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z' | b'0'..=b'9'])
                && !["TY", "ER", "AN", "DP"].contains(&tag)
        };
        for (tag, value) in kept(record, "ris").filter(|(tag, _)| is_free(tag)) {
            self.line(tag, &value.replace("&amp;", "&"))?;
        }
        notes::of(entry, &["origin"]).iter().try_for_each(|note| self.line("N1", note))?;
        self.0.write_all(b"ER  - \r\n\r\n")
    }
}
