//! Dublin Core, simple or qualified, in an OAI-PMH reply or by itself.

use super::{Element, XmlFormat};
use crate::formats::read::mapping::{Mapping, whole};
use crate::formats::read::{deletion, values};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: XmlFormat = XmlFormat {
    signs: &["<OAI-PMH", "oai_dc", "<dc:title"],
    record_names: &["record"],
    deletion_lists: &[],
    record,
};

/// Dublin Core whose `dc` elements have no `record` element around them.
pub(super) const BARE: XmlFormat = XmlFormat { record_names: &["dc"], ..FORMAT };

const NO_IDENTIFIER: &str =
    "the record is marked as deleted, but has no identifier that says which record to delete";

const MAPPING: Mapping = Mapping {
    family: "dc",
    rows: &[
        ("id", "header/identifier"),
        ("type", "type"),
        ("title", "title"),
        ("abstract", "description abstract"),
        ("authors", "creator"),
        ("year", "issued date created"),
        ("source", "source"),
        ("doi", "doi identifier"),
        ("keywords", "subject"),
        ("publisher", "publisher"),
        ("url", "link"),
    ],
    split: whole,
};

fn record(record: &Element) -> Option<Result<Record, String>> {
    if record.is_deleted() {
        let id = record.child("header").map(|header| header.child_text("identifier"));
        let id = id.filter(|id| !id.is_empty()).map(|id| deletion(values::one_line(&id)));
        return Some(id.ok_or_else(|| NO_IDENTIFIER.to_owned()));
    }
    let fields = record.fields(|element, parent| {
        let text = (parent.name != "header" && element.elements().next().is_none())
            .then(|| element.text())?;
        let is_link = element.name == "identifier"
            && text.trim().starts_with("http")
            && !text.contains("doi.org/");
        Some((if is_link { "link" } else { &element.name }.to_owned(), text))
    });
    Some(Ok(MAPPING.record(fields)))
}
