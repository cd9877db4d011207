//! The names by which users choose a layout, and each layout's file extension and media type.

use super::{CitationStyle, ExportFormat, Layout, TableFormat};
use crate::pipeline::UnitChoice;
use crate::suggest::{self, did_you_mean};

/// Each format with its names (the canonical one first), its file extension and its media type.
const FORMATS: [(ExportFormat, &[&str], &str, &str); 7] = [
    (ExportFormat::JsonLines, &["jsonl", "ndjson"], "jsonl", "application/x-ndjson"),
    (ExportFormat::Csv, &["csv"], "csv", "text/csv; charset=utf-8"),
    (
        ExportFormat::Xlsx,
        &["xlsx"],
        "xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ),
    (ExportFormat::Ris, &["ris"], "ris", "application/x-research-info-systems; charset=utf-8"),
    (ExportFormat::Bibtex, &["bibtex", "biblatex"], "bib", "application/x-bibtex; charset=utf-8"),
    (ExportFormat::CslJson, &["csl-json"], "json", "application/vnd.citationstyles.csl+json"),
    (ExportFormat::MarcXml, &["marcxml"], "xml", "application/marcxml+xml"),
];
pub(crate) const LAYOUT_CHOICES: &str = "jsonl, csv, xlsx, ris, bibtex, csl-json, marcxml, text, atom, subfile, or a citation style such as apa (`numdex styles` lists them)";

impl Layout {
    /// Finds a layout by a format's name or file extension.
    pub(crate) fn of_format(name: &str) -> Option<Self> {
        match name.to_lowercase().as_str() {
            "text" | "txt" | "listing" => Some(Self::Listing),
            "atom" => Some(Self::Atom),
            "subfile" => Some(Self::Subfile),
            name => FORMATS
                .into_iter()
                .find(|(_, names, ending, _)| names.contains(&name) || *ending == name)
                .map(|(format, ..)| Self::Records(format)),
        }
    }

    /// Finds a format or a built-in citation style by name. It never reads a file.
    pub(crate) fn named(name: &str) -> Result<Self, String> {
        if let Some(layout) = Self::of_format(name) {
            return Ok(layout);
        }
        let Some(style) = CitationStyle::built_in(name) else {
            let known = FORMATS.iter().map(|(_, names, ..)| names[0]).chain(CitationStyle::names());
            let hint = suggest::nearest(name, known)
                .map_or(format!("; choose {LAYOUT_CHOICES}"), |nearest| {
                    did_you_mean(Some(nearest))
                });
            return Err(format!("unknown format `{name}`{hint}"));
        };
        Ok(Self::Bibliography(Box::new(style.map_err(|cause| format!("{name}: {cause}"))?)))
    }

    /// Returns the layout that has the same format but one row for each term, or `None` if the
    /// format is not tabular.
    pub(crate) fn of_values(&self, units: &[UnitChoice]) -> Option<Self> {
        let format = match self {
            Self::Records(ExportFormat::Csv) => TableFormat::Csv,
            Self::Records(ExportFormat::Xlsx) => TableFormat::Xlsx,
            Self::Records(ExportFormat::JsonLines) => TableFormat::JsonLines,
            _ => return None,
        };
        Some(Self::Values(format, units.to_vec()))
    }

    /// Returns the layout's file extension and media type.
    pub(crate) fn file_kind(&self) -> (&'static str, &'static str) {
        const TEXT: (&str, &str) = ("txt", "text/plain; charset=utf-8");
        let format = match self {
            Self::Records(format) => *format,
            Self::Values(TableFormat::Csv, _) => ExportFormat::Csv,
            Self::Values(TableFormat::Xlsx, _) => ExportFormat::Xlsx,
            Self::Values(TableFormat::JsonLines, _) | Self::Subfile => ExportFormat::JsonLines,
            Self::Atom => return ("atom", "application/atom+xml"),
            Self::Kwic(form) if form.is_html => return ("html", "text/html; charset=utf-8"),
            Self::MaterialsIndex(form)
                if form.style == crate::pipeline::materials::Notation::Html =>
            {
                return ("html", "text/html; charset=utf-8");
            }
            _ => return TEXT,
        };
        FORMATS
            .into_iter()
            .find(|(listed, ..)| *listed == format)
            .map_or(TEXT, |(.., ending, media)| (ending, media))
    }
}
