//! The table of import formats. The list that users choose from, the detection of a file's format
//! and the choice of its reader all come from it.

use super::json::{self, JsonFormat};
use super::table;
use super::tagged::{self, TaggedFormat};
use super::xml::{self, XmlFormat};
use Family::{Marc, Text, Workbook};
use TextFamily::{Bibtex, Json, Ovid, Table, Tagged, Xml};

#[derive(Clone, Copy)]
pub(crate) struct InputFormat {
    /// The format's name, followed by its aliases.
    pub(crate) names: &'static [&'static str],
    /// A description, which is empty if the name is self-explanatory.
    pub(crate) description: &'static str,
    pub(super) family: Family,
}

/// The reader of a format, with what that reader needs to know of it.
#[derive(Clone, Copy)]
pub(super) enum Family {
    Workbook,
    Marc,
    Text(TextFamily),
}

#[derive(Clone, Copy)]
pub(super) enum TextFamily {
    /// With `None`, the format of each object is detected from its members.
    Json(Option<&'static JsonFormat>),
    Xml(&'static XmlFormat),
    Tagged(&'static TaggedFormat),
    Ovid,
    Bibtex,
    /// A delimited table, with the delimiters to try.
    Table(&'static [char]),
}

const fn format(
    names: &'static [&'static str],
    family: Family,
    description: &'static str,
) -> InputFormat {
    InputFormat { names, description, family }
}

#[rustfmt::skip]
const FORMATS: &[InputFormat] = &[
    format(&["jsonl", "ndjson"], Text(Json(Some(&json::NUMDEX))), "numdex's own records, as JSON Lines or a JSON array"),
    format(&["ris"], Text(Tagged(&tagged::ris::FORMAT)), ""),
    format(&["bibtex", "biblatex", "bib"], Text(Bibtex), ""),
    format(&["csv"], Text(Table(&table::DELIMITERS)), "With commas, semicolons or bars"),
    format(&["tsv"], Text(Table(&['\t'])), ""),
    format(&["xlsx"], Workbook, ""),
    format(&["xls"], Workbook, ""),
    format(&["ods"], Workbook, ""),
    format(&["wos"], Text(Tagged(&tagged::wos::FORMAT)), "Web of Science tagged text"),
    format(&["medline", "nbib"], Text(Tagged(&tagged::medline::FORMAT)), ""),
    format(&["ovid"], Text(Ovid), "Ovid's text, with tags or with labels"),
    format(&["refworks"], Text(Tagged(&tagged::refworks::FORMAT)), "RefWorks tagged text"),
    format(&["ads"], Text(Tagged(&tagged::ads::FORMAT)), "ADS tagged text (%R)"),
    format(&["pubmed-xml"], Text(Xml(&xml::pubmed::FORMAT)), ""),
    format(&["endnote-xml"], Text(Xml(&xml::endnote::FORMAT)), ""),
    format(&["endnote", "enw"], Text(Tagged(&tagged::endnote::FORMAT)), "EndNote tagged text (%0)"),
    format(&["csl-json"], Text(Json(Some(&json::csl::FORMAT))), ""),
    format(&["marc21", "marc"], Marc, ""),
    format(&["marcxml"], Text(Xml(&xml::marcxml::FORMAT)), ""),
    format(&["oai-dc", "oai-pmh"], Text(Xml(&xml::oai::FORMAT)), "A reply of an OAI-PMH repository, or bare Dublin Core"),
    format(&["mods"], Text(Xml(&xml::mods::FORMAT)), ""),
    format(&["jats"], Text(Xml(&xml::jats::FORMAT)), "The front matter of articles, as from PubMed Central"),
    format(&["arxiv-atom"], Text(Xml(&xml::atom::FORMAT)), ""),
    format(&["arxiv-json"], Text(Json(Some(&json::arxiv::FORMAT))), ""),
    format(&["crossref-json", "crossref"], Text(Json(Some(&json::csl::CROSSREF))), ""),
    format(&["openalex-json", "openalex"], Text(Json(Some(&json::openalex::FORMAT))), ""),
    format(&["ads-json"], Text(Json(Some(&json::ads::FORMAT))), ""),
    format(&["semantic-scholar-json"], Text(Json(Some(&json::semantic_scholar::FORMAT))), ""),
    format(&["inspire-json"], Text(Json(Some(&json::inspire::FORMAT))), ""),
    format(&["datacite-json"], Text(Json(Some(&json::datacite::FORMAT))), ""),
];

impl InputFormat {
    pub(crate) const ALL: &[Self] = FORMATS;
}

impl std::fmt::Debug for InputFormat {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.names[0])
    }
}

pub(super) fn json_formats() -> impl Iterator<Item = &'static JsonFormat> {
    FORMATS.iter().filter_map(|format| match format.family {
        Text(Json(json)) => json,
        _ => None,
    })
}

pub(super) fn xml_formats() -> impl Iterator<Item = &'static XmlFormat> {
    FORMATS.iter().filter_map(|format| match format.family {
        Text(Xml(xml)) => Some(xml),
        _ => None,
    })
}

pub(super) fn tagged_formats() -> impl Iterator<Item = &'static TaggedFormat> {
    FORMATS.iter().filter_map(|format| match format.family {
        Text(Tagged(tagged)) => Some(tagged),
        _ => None,
    })
}
