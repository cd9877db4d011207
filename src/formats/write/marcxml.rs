//! MARCXML, for library systems.

use std::io::{self, Write};

use quick_xml::escape::escape;

use super::{Entry, Report, Writer};
use crate::formats::kinds::Kind;
use crate::formats::notes;
use crate::record::Name;
use crate::text;

pub(super) struct MarcXml<'a>(&'a mut dyn Write);

/// XML cannot hold control characters, even escaped.
pub(super) fn xml(text: &str) -> String {
    escape(text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " "))
        .into_owned()
}

impl<'a> MarcXml<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> io::Result<Self> {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<collection xmlns="http://www.loc.gov/MARC21/slim">"#)?;
        Ok(Self(out))
    }

    fn control(&mut self, tag: &str, value: &str) -> io::Result<()> {
        writeln!(self.0, r#"  <controlfield tag="{tag}">{}</controlfield>"#, xml(value))
    }

    /// `heading` is the tag and the two indicators. With no value, nothing is written.
    fn field(&mut self, heading: &str, subfields: &[(char, &str)]) -> io::Result<()> {
        let given = subfields.iter().filter(|(_, value)| !value.trim().is_empty());
        if given.clone().all(|(code, _)| matches!(code, '2' | 'e')) {
            return Ok(());
        }
        let (tag, first, second) = (&heading[..3], &heading[3..4], &heading[4..]);
        write!(self.0, r#"  <datafield tag="{tag}" ind1="{first}" ind2="{second}">"#)?;
        for (code, value) in given {
            write!(self.0, r#"<subfield code="{code}">{}</subfield>"#, xml(value))?;
        }
        writeln!(self.0, "</datafield>")
    }

    fn each(&mut self, heading: &str, values: &[String]) -> io::Result<()> {
        values.iter().try_for_each(|value| self.field(heading, &[('a', &text::for_export(value))]))
    }

    fn person(&mut self, tag: &str, name: &str, role: &str) -> io::Result<()> {
        self.field(
            &format!("{tag}1 "),
            &[('a', &Name::parse(&text::for_export(name)).inverted()), ('e', role)],
        )
    }
}

impl Writer for MarcXml<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let (record, kind) = (entry.record, Kind::of(entry.record));
        let detail = |name| record.detail(name).unwrap_or_default();
        let level = match kind.csl {
            "article-journal" => 'b',
            "paper-conference" | "chapter" => 'a',
            _ => 'm',
        };
        writeln!(self.0, "<record>\n  <leader>00000na{level} a2200000uc 4500</leader>")?;
        self.control("001", record.id())?;
        self.control("003", "numdex")?;
        let year = record.year.filter(|year| (0..=9999).contains(year));
        let date = year.map_or("nuuuuuuuu".to_owned(), |year| format!("s{year:04}    "));
        self.control("008", &format!("000000{date}xx |||||||||||||||||und d"))?;
        self.field("020  ", &[('a', &detail("isbn"))])?;
        self.field("022  ", &[('a', &detail("issn"))])?;
        self.field("0247 ", &[('a', record.bare_doi().unwrap_or_default()), ('2', "doi")])?;
        self.each("084  ", &record.classification)?;
        record.authors.iter().take(1).try_for_each(|author| self.person("100", author, ""))?;
        self.each(
            if record.authors.is_empty() { "24500" } else { "24510" },
            record.title.as_slice(),
        )?;
        self.field("264 1", &[('b', &detail("publisher")), ('c', &record.year_text())])?;
        for note in notes::of(entry, &["subjects", "classification"]) {
            self.field("500  ", &[('a', &note)])?;
        }
        self.each("5203 ", record.abstract_text.as_slice())?;
        self.each("650 4", &record.subjects)?;
        self.each("653  ", &record.keywords)?;
        self.field("655 4", &[('a', kind.csl)])?;
        record.authors.iter().skip(1).try_for_each(|author| self.person("700", author, ""))?;
        record.editors().try_for_each(|editor| self.person("700", editor, "editor"))?;
        let parts = [("Vol.", "volume"), ("no.", "issue"), ("p.", "pages")];
        let place: Vec<_> = parts
            .iter()
            .filter_map(|(label, name)| Some(format!("{label} {}", record.detail(name)?)))
            .collect();
        let source = record.source.as_deref().map(text::for_export).unwrap_or_default();
        self.field("7730 ", &[('t', &source), ('g', &place.join(", "))])?;
        self.field("85640", &[('u', &detail("url"))])?;
        writeln!(self.0, "</record>")
    }

    fn finish(&mut self, _: &Report) -> io::Result<()> {
        writeln!(self.0, "</collection>")
    }
}
