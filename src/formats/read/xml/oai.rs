//! The replies of OAI-PMH repositories. The header of a record gives its id, and the element in
//! its `metadata` says which reader takes it.

use super::{Element, XmlFormat, arxiv, dublin_core, jats, marcxml, mods};
use crate::formats::read::{deletion, ids, marc, values};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: XmlFormat = XmlFormat {
    signs: &["<OAI-PMH", ":OAI-PMH", "oai_dc", "<dc:title"],
    record_names: &["record"],
    deletion_lists: &[],
    record: |element| Some(record(element)),
};

pub(super) const ROOT: &str = "OAI-PMH";
/// The elements of a reply, outside its records, that the stream passes on.
pub(super) const NOTICES: [&str; 4] = ["error", "responseDate", "resumptionToken", "granularity"];
/// The requests that a harvest makes. The answer to each is an element of the same name.
pub(super) const VERBS: [&str; 2] = ["Identify", "ListRecords"];
/// This error only says that a list is empty.
pub(super) const NO_RECORDS: &str = "noRecordsMatch";
const NO_IDENTIFIER: &str =
    "the record is marked as deleted, but has no identifier that says which record to delete";

/// The header of a record.
#[derive(Clone, Default)]
pub(super) struct Header {
    pub(super) identifier: String,
    pub(super) datestamp: String,
    pub(super) is_deleted: bool,
}

impl Header {
    pub(super) fn of(record: &Element) -> Option<Self> {
        let header = record.child("header")?;
        Some(Self {
            identifier: values::one_line(&header.child_text("identifier")),
            datestamp: header.child_text("datestamp"),
            is_deleted: header.attribute("status").trim().eq_ignore_ascii_case("deleted"),
        })
    }
}

/// An error that a repository sent in place of records.
#[derive(Debug)]
pub(crate) struct OaiError {
    pub(crate) code: String,
    message: String,
}

impl OaiError {
    /// Returns `None` for any other notice, and for the error that stands for an empty list.
    pub(super) fn of(notice: &Element) -> Option<Self> {
        let code = notice.attribute("code").to_owned();
        (notice.name == "error" && code != NO_RECORDS)
            .then(|| Self { code, message: notice.words() })
    }
}

impl std::fmt::Display for OaiError {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let colon = if self.message.is_empty() { "" } else { ": " };
        write!(f, "the repository answered with the error {}{colon}{}", self.code, self.message)
    }
}

pub(super) fn record(record: &Element) -> Result<Record, String> {
    let Header { identifier, is_deleted, .. } = record.header().unwrap_or_default();
    let leader = record.child("leader").map(Element::text).unwrap_or_default();
    if is_deleted || marc::is_deleted(&leader) && !identifier.is_empty() {
        return deleted(identifier);
    }
    let metadata = record.child("metadata").unwrap_or(record);
    if let Some(paper) = arxiv::ROOTS.iter().find_map(|root| metadata.child(root)) {
        Ok(arxiv::record(paper))
    } else if let Some(description) = metadata.descendant("mods") {
        Ok(mods::record(description, &identifier))
    } else if let Some(article) = metadata.child("article").filter(|it| it.child("front").is_some())
    {
        jats::record(article, &identifier)
    } else if let Some(found) = marcxml::described(record) {
        found.map(|marc| with_id(marc, identifier))
    } else if record.child("metadata").is_none() || dublin_core::is_in(metadata) {
        Ok(dublin_core::record(record))
    } else {
        Err(match metadata.elements().next() {
            Some(root) => format!(
                "the metadata of {identifier} is <{}>, which numdex does not read; ask the repository for oai_dc",
                root.name
            ),
            None => format!("{identifier} has no metadata"),
        })
    }
}

/// A notice of deletion gives only the OAI identifier, so that must be the record's id.
fn with_id(mut record: Record, identifier: String) -> Record {
    if !identifier.is_empty() {
        (record.id, record.has_inferred_id) = (Some(identifier), false);
    }
    record
}

fn deleted(identifier: String) -> Result<Record, String> {
    // In arXiv's own formats a paper has the id that it has in arXiv's other exports.
    let other_ids = Vec::from_iter(identifier.strip_prefix("oai:arXiv.org:").map(ids::arxiv));
    match identifier.is_empty() {
        true => Err(NO_IDENTIFIER.to_owned()),
        false => Ok(Record { other_ids, ..deletion(identifier) }),
    }
}
