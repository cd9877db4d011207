//! Dublin Core, simple or qualified, in an OAI-PMH reply or by itself.

use super::{Element, XmlFormat};
use crate::formats::read::mapping::{Mapping, whole};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: XmlFormat =
    XmlFormat { signs: &["<OAI-PMH", "oai_dc", "<dc:title"], record_names: &["record"], record };

/// Dublin Core whose `dc` elements have no `record` element around them.
pub(super) const BARE: XmlFormat = XmlFormat { record_names: &["dc"], ..FORMAT };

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
    if record.child("header").is_some_and(|header| header.attribute("status") == "deleted") {
        return None;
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
