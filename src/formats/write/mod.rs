//! Writes records one at a time, in any format.

mod bibliography;
mod bibtex;
mod csl;
mod csl_schema;
mod iso2709;
mod keys;
mod kwic;
mod listing;
mod marc;
mod marcxml;
mod materials_index;
mod names;
mod page;
mod ris;
mod single_record;
mod table;
mod values;
mod workbook;

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;

pub(crate) use bibliography::CitationStyle;
pub(super) use bibtex::keeping_ordinals;
pub(crate) use kwic::KwicForm;
pub(crate) use marcxml::xml;
pub(crate) use materials_index::IndexForm;
pub(crate) use names::LAYOUT_CHOICES;
pub(crate) use single_record::RecordSyntax;

use super::kinds::Kind;
use super::{DERIVED_MATERIALS, DERIVED_TERMS};
use crate::pipeline::values::Reading;
use crate::pipeline::{Analysis, Term, UnitChoice};
use crate::record::Record;
use crate::thesaurus::Thesaurus;

/// A format for [`Library::export`](crate::Library::export).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// One record a line, with every member.
    JsonLines,
    /// A table for spreadsheets.
    Csv,
    /// An Excel workbook, with a second sheet that reports the search.
    Xlsx,
    /// For reference managers.
    Ris,
    /// For LaTeX.
    Bibtex,
    /// For citation processors.
    CslJson,
    /// For library systems.
    MarcXml,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TableFormat {
    Csv,
    Xlsx,
    JsonLines,
}

/// The form of an export.
pub(crate) enum Layout {
    Records(ExportFormat),
    /// A row for each term.
    Values(TableFormat, Vec<UnitChoice>),
    Bibliography(Box<CitationStyle>),
    MaterialsIndex(IndexForm),
    Kwic(KwicForm),
    /// Plain text.
    Listing,
    Atom,
    /// JSON Lines for import into another library.
    Subfile,
}

/// Where the records of an export come from.
pub(crate) struct Source {
    /// The library's identifier.
    pub(crate) library: String,
    pub(crate) title: String,
}

/// Facts about an export, such as its query, for the formats that have a place for them.
pub(crate) struct Report(Vec<(&'static str, Value)>);

impl Report {
    pub(crate) fn new(records: usize) -> Self {
        Self(vec![
            ("Records", records.into()),
            ("Date (UTC)", time::OffsetDateTime::now_utc().date().to_string().into()),
            ("Program", concat!("numdex ", env!("CARGO_PKG_VERSION")).into()),
        ])
    }

    /// Formats the query, the record count and the date on one line.
    fn summary(&self) -> String {
        let fact = |name| {
            self.0
                .iter()
                .find(|(label, _)| *label == name)
                .map(|(_, value)| value.as_str().map_or(value.to_string(), str::to_owned))
        };
        let parts = [
            fact("Query"),
            fact("Records").map(|count| format!("{count} records")),
            fact("Date (UTC)"),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    pub(crate) fn add(&mut self, name: &'static str, value: &str) {
        self.0.push((name, value.into()));
    }
}

/// A record to export, with the terms and materials extracted from it.
pub(crate) struct Entry<'a> {
    pub(super) record: &'a Record,
    analysis: &'a Analysis<'a>,
    thesaurus: &'a Thesaurus,
    /// Whether a term satisfied the query; `None` if the query asked for no values.
    matches: Option<&'a dyn Fn(&Reading) -> bool>,
}

pub(crate) trait Writer {
    fn write(&mut self, entry: &Entry) -> io::Result<()>;

    fn finish(&mut self, _: &Report) -> io::Result<()> {
        Ok(())
    }
}

impl<'a> Entry<'a> {
    pub(crate) fn new(
        analysis: &'a Analysis<'a>,
        thesaurus: &'a Thesaurus,
        matches: Option<&'a dyn Fn(&Reading) -> bool>,
    ) -> Self {
        Self { record: analysis.record, analysis, thesaurus, matches }
    }

    /// Formats the terms extracted from the text, such as `wavelength 1.55E-06 m (1550 nm)`.
    fn derived_terms(&self) -> Vec<String> {
        let terms = self.analysis.terms(self.thesaurus, |_| true);
        described(terms.iter().filter(|term| term.field != "numerical"))
    }

    fn derived_materials(&self) -> Vec<String> {
        self.analysis.materials().derived.iter().map(ToString::to_string).collect()
    }

    /// Returns the extracted terms and materials, each with the name of its member in exports.
    pub(super) fn derived(&self) -> [(&'static str, Vec<String>); 2] {
        [(DERIVED_TERMS, self.derived_terms()), (DERIVED_MATERIALS, self.derived_materials())]
    }

    fn matched_terms(&self) -> Vec<String> {
        self.matches
            .map(|matches| described(self.analysis.terms(self.thesaurus, matches).iter()))
            .unwrap_or_default()
    }
}

/// A term's printed form. A number has its property in place of its quantity, and no unit.
fn printed(term: &Term) -> String {
    let values = term.printed.strip_prefix(&term.quantity).and_then(|rest| rest.strip_suffix(" 1"));
    match values.filter(|_| term.unit == "1") {
        Some(values) => format!("{}{values}", term.property.as_ref().unwrap_or(&term.quantity)),
        None => term.printed.clone(),
    }
}

fn described<'a>(terms: impl Iterator<Item = &'a Term>) -> Vec<String> {
    terms
        .map(|term| {
            format!(
                "{} ({})",
                printed(term),
                if term.corrected { "corrected" } else { &term.wording }
            )
        })
        .collect()
}

impl Layout {
    pub(crate) fn shows_matches(&self) -> bool {
        matches!(
            self,
            Self::Records(ExportFormat::Csv | ExportFormat::Xlsx)
                | Self::Values(..)
                | Self::Listing
        )
    }

    pub(crate) fn writer<'a>(
        &'a self,
        source: &'a Source,
        out: &'a mut dyn Write,
    ) -> io::Result<Box<dyn Writer + 'a>> {
        Ok(match self {
            Self::Records(ExportFormat::JsonLines) => Box::new(JsonLines(out)),
            Self::Records(ExportFormat::Csv) => {
                Box::new(table::Records::new(TableFormat::Csv, out)?)
            }
            Self::Records(ExportFormat::Xlsx) => {
                Box::new(table::Records::new(TableFormat::Xlsx, out)?)
            }
            Self::Records(ExportFormat::Ris) => Box::new(ris::Ris(out)),
            Self::Records(ExportFormat::Bibtex) => Box::new(bibtex::Bibtex::new(out)),
            Self::Records(ExportFormat::CslJson) => Box::new(csl::CslJson::new(out)?),
            Self::Records(ExportFormat::MarcXml) => Box::new(marcxml::MarcXml::new(out)?),
            Self::Values(format, units) => Box::new(values::Values::new(*format, units, out)?),
            Self::MaterialsIndex(form) => {
                Box::new(materials_index::MaterialsIndex::new(*form, out))
            }
            Self::Kwic(form) => Box::new(kwic::Kwic::new(form, out)),
            Self::Listing => Box::new(listing::Listing { out, source, written: 0 }),
            Self::Atom => Box::new(listing::Atom::new(source, out)?),
            Self::Subfile => Box::new(Subfile(out, source)),
            Self::Bibliography(style) => Box::new(bibliography::Bibliography::new(style, out)),
        })
    }
}

struct JsonLines<'a>(&'a mut dyn Write);

impl Writer for JsonLines<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let mut line = serde_json::to_value(entry.record)?;
        if let Some(kind) = Kind::of_part(entry.record) {
            line["type"] = kind.csl.into();
        }
        for (member, values) in entry.derived().into_iter().filter(|(_, values)| !values.is_empty())
        {
            line[member] = values.into();
        }
        write_line(self.0, &line)
    }
}

struct Subfile<'a>(&'a mut dyn Write, &'a Source);

impl Writer for Subfile<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        write_line(self.0, &entry.record.abroad(&self.1.library))
    }
}

pub(crate) fn write_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(value)?;
    line.push(b'\n');
    out.write_all(&line)
}

/// Returns the unmapped fields that a record kept when it was imported from a format, so that an
/// export to that format can include them.
fn kept<'a>(record: &'a Record, family: &str) -> impl Iterator<Item = (&'a str, &'a str)> {
    let fields = record.others.get(family).and_then(|kept| kept.as_object()).into_iter().flatten();
    fields.flat_map(|(name, value)| {
        let values = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        values.iter().filter_map(move |value| Some((name.as_str(), value.as_str()?)))
    })
}

/// A member that only citations need, such as `publisher`, without its markup.
fn plain_detail(record: &Record, name: &str) -> String {
    crate::text::for_export(&record.detail(name).unwrap_or_default())
}

/// Joins the keywords into one text. Other programs expect commas, so semicolons are used only if a
/// keyword itself contains a comma or a semicolon.
fn keyword_list(record: &Record, encode: fn(&str) -> String) -> String {
    let keywords = record.keywords.iter().map(|keyword| encode(keyword));
    match record.keywords.iter().any(|keyword| keyword.contains([',', ';'])) {
        true => keywords.map(|keyword| keyword + ";").collect::<Vec<_>>().join(" "),
        false => keywords.collect::<Vec<_>>().join(", "),
    }
}
