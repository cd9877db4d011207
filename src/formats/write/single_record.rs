//! Encodes a single record, as the library protocols send it.

use super::marc::Marc;
use super::marcxml::{self, xml};
use super::page::plain;
use super::{Entry, iso2709, plain_detail};
use crate::formats::notes;
use crate::record::DERIVED_LINK;
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RecordSyntax {
    Marc21,
    MarcXml,
    DublinCore,
    /// Plain text in labelled lines, which Z39.50 calls SUTRS.
    Text,
}

/// SUTRS asks for lines no longer than this.
const LINE: usize = 72;

impl Entry<'_> {
    /// Encodes the record in `syntax`. A brief record has no abstract, subjects or notes.
    pub(crate) fn encode(&self, syntax: RecordSyntax, is_brief: bool) -> Vec<u8> {
        let marc = || Marc::new(self).brief(is_brief);
        match syntax {
            RecordSyntax::Marc21 => iso2709::record(&marc()),
            RecordSyntax::MarcXml => marcxml::record(&marc(), marcxml::NAMESPACE).into_bytes(),
            RecordSyntax::DublinCore => self.dublin_core().into_bytes(),
            RecordSyntax::Text => self.labelled_lines(is_brief).into_bytes(),
        }
    }

    fn plain(&self, member: &str) -> Vec<String> {
        self.record.texts(member).iter().map(|text| plain(text)).collect()
    }

    fn citation(&self) -> String {
        let parts = self.plain("source").into_iter().chain([self.place_in_source()]);
        parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
    }

    fn dublin_core(&self) -> String {
        let record = self.record;
        let elements = [
            ("title", self.plain("title")),
            ("creator", self.plain("authors")),
            ("subject", [self.plain("subjects"), self.plain("keywords")].concat()),
            ("description", self.plain("abstract")),
            ("publisher", vec![plain_detail(record, "publisher")]),
            ("date", vec![record.year_text().into()]),
            (
                "identifier",
                [record.id().to_owned()].into_iter().chain(record.permanent_link()).collect(),
            ),
            ("source", vec![self.citation()]),
        ];
        let mut out = r#"<srw_dc:dc xmlns:srw_dc="info:srw/schema/1/dc-schema" xmlns:dc="http://purl.org/dc/elements/1.1/">"#.to_owned();
        for (name, values) in elements {
            for value in values.iter().filter(|value| !value.is_empty()) {
                out += &format!("\n  <dc:{name}>{}</dc:{name}>", xml(value));
            }
        }
        out + "\n</srw_dc:dc>\n"
    }

    fn labelled_lines(&self, is_brief: bool) -> String {
        let record = self.record;
        let brief = [
            ("Title", self.plain("title").concat()),
            ("Authors", self.plain("authors").join("; ")),
            ("Source", self.citation()),
            ("Year", record.year_text().into()),
            ("DOI", record.bare_doi().unwrap_or_default().to_owned()),
            ("Link", record.permanent_link().unwrap_or_default()),
            ("Id", record.id().to_owned()),
        ];
        let full = [
            ("Abstract", self.plain("abstract").concat()),
            ("Keywords", self.plain("keywords").join("; ")),
        ];
        let labelled = |(label, value): &(&str, String)| {
            (!value.is_empty()).then(|| format!("{label}: {value}"))
        };
        let more = full
            .iter()
            .filter_map(labelled)
            .chain(notes::of(self, &[DERIVED_LINK]))
            .filter(|_| !is_brief);
        let layout = text::wrapped_at_spaces(LINE).subsequent_indent("  ");
        let lines = brief.iter().filter_map(labelled).chain(more);
        lines
            .map(|line| textwrap::fill(&line.replace(char::is_control, " "), &layout) + "\n")
            .collect()
    }
}
