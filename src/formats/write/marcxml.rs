//! MARCXML, for library systems.

use std::io::{self, Write};

use quick_xml::escape::escape;

use super::marc::{Field, Marc};
use super::{Entry, Report, Writer};

pub(super) const NAMESPACE: &str = r#" xmlns="http://www.loc.gov/MARC21/slim""#;

pub(super) struct MarcXml<'a>(&'a mut dyn Write);

/// Escapes text for XML. Control characters become spaces, because XML cannot hold them even when
/// escaped.
pub(crate) fn xml(text: &str) -> String {
    escape(text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " "))
        .into_owned()
}

pub(super) fn record(marc: &Marc, attributes: &str) -> String {
    let mut out = format!("<record{attributes}>\n  <leader>{}</leader>\n", marc.leader);
    for (tag, value) in &marc.controls {
        out += &format!("  <controlfield tag=\"{tag}\">{}</controlfield>\n", xml(value));
    }
    for Field { heading, subfields } in &marc.fields {
        let (tag, first, second) = (&heading[..3], &heading[3..4], &heading[4..]);
        out += &format!(r#"  <datafield tag="{tag}" ind1="{first}" ind2="{second}">"#);
        for (code, value) in subfields {
            out += &format!(r#"<subfield code="{code}">{}</subfield>"#, xml(value));
        }
        out += "</datafield>\n";
    }
    out + "</record>\n"
}

impl<'a> MarcXml<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> io::Result<Self> {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, "<collection{NAMESPACE}>")?;
        Ok(Self(out))
    }
}

impl Writer for MarcXml<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        self.0.write_all(record(&Marc::new(entry), "").as_bytes())
    }

    fn finish(&mut self, _: &Report) -> io::Result<()> {
        writeln!(self.0, "</collection>")
    }
}
