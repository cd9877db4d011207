//! The replies of OAI-PMH repositories. The header of a record gives its id, and the element in
//! its `metadata` says which reader takes it.

use super::stream::Stream;
use super::{Element, XmlFormat, arxiv, dublin_core, jats, marcxml, mods};
use crate::formats::read::{Found, Text, deletion, ids, values};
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
const NO_RECORDS: &str = "noRecordsMatch";
const NO_IDENTIFIER: &str =
    "the record is marked as deleted, but has no identifier that says which record to delete";

/// The header of a record.
#[derive(Clone, Default)]
pub(super) struct Header {
    pub(super) identifier: String,
    pub(super) is_deleted: bool,
}

impl Header {
    pub(super) fn of(record: &Element) -> Option<Self> {
        let header = record.child("header")?;
        Some(Self {
            identifier: values::one_line(&header.child_text("identifier")),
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
    let Header { identifier, is_deleted } = record.header().unwrap_or_default();
    if is_deleted {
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

/// A whole reply, with what a harvester needs to go on.
#[derive(Default)]
pub(crate) struct OaiReply {
    pub(in crate::formats::read) records: Vec<Found>,
    pub(crate) error: Option<OaiError>,
    /// The repository's time when it answered.
    pub(crate) date: String,
    /// The token that asks for the rest of the list.
    pub(crate) token: Option<String>,
    /// The size of the whole list, which may be an estimate.
    pub(crate) total: Option<u64>,
    /// Whether `Identify` says that dates may have a time of day.
    pub(crate) has_seconds: bool,
    /// Whether the repository says that no record matches.
    pub(crate) is_empty_list: bool,
    /// The name of the request that this answers, such as `ListRecords`.
    pub(crate) verb: String,
    /// Whether the text is OAI-PMH at all.
    pub(crate) is_oai: bool,
    /// Whether it could be read to its closing tag. If not, its token may be lost.
    pub(crate) is_whole: bool,
}

impl OaiReply {
    pub(in crate::formats::read) fn parse(text: Text) -> Self {
        let (mut stream, mut reply) = (Stream::new(text, &FORMAT), Self::default());
        for (line, element) in stream.by_ref() {
            match element {
                Ok(notice) if NOTICES.contains(&notice.name.as_str()) => reply.note(&notice),
                element => reply.records.push((line, element.and_then(|it| record(&it)))),
            }
        }
        Self {
            verb: stream.verb.to_owned(),
            is_oai: stream.is_oai(),
            is_whole: stream.has_closed_root(),
            ..reply
        }
    }

    fn note(&mut self, notice: &Element) {
        let text = notice.text().trim().to_owned();
        match notice.name.as_str() {
            "responseDate" => self.date = text,
            "granularity" => self.has_seconds = text.contains("hh:mm:ss"),
            "resumptionToken" => {
                self.total = notice.attribute("completeListSize").trim().parse().ok();
                self.token = Some(text).filter(|token| !token.is_empty());
            }
            _ if notice.attribute("code") == NO_RECORDS => self.is_empty_list = true,
            _ => self.error = self.error.take().or(OaiError::of(notice)),
        }
    }
}
