//! Dublin Core, simple or qualified, in an OAI-PMH reply or by itself.

use super::{Element, XmlFormat};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::{Mapping, whole};
use crate::record::Record;

/// Dublin Core whose `dc` elements have no `record` element around them.
pub(super) const BARE: XmlFormat = XmlFormat {
    signs: &[],
    record_names: &["dc"],
    deletion_lists: &[],
    record: |element| Some(Ok(record(element))),
};

const MAPPING: Mapping = Mapping {
    family: "dc",
    rows: &[
        ("id", "header/identifier"),
        ("type", "type"),
        ("title", "@english title"),
        ("abstract", "description abstract"),
        ("authors", "creator"),
        ("year", "issued date created @deposited"),
        ("source", "source"),
        ("doi", "doi identifier"),
        ("keywords", "subject"),
        ("publisher", "publisher"),
        ("url", "link"),
    ],
    split: whole,
};

/// Whether the metadata of an OAI-PMH record is Dublin Core, or a profile that adds to it. Other
/// formats have a `title` too, but they keep their authors and dates in other elements.
pub(super) fn is_in(metadata: &Element) -> bool {
    let is_plain =
        |name| metadata.descendant(name).is_some_and(|it| it.elements().next().is_none());
    let is_named = |root: &Element| root.name.to_lowercase().ends_with("dc");
    metadata.elements().any(is_named)
        || is_plain("creator")
        || metadata.descendant("title").is_some_and(|title| title.prefix.starts_with("dc"))
}

pub(super) fn record(record: &Element) -> Record {
    let mut fields = record.fields(|element, parent| {
        // This describes the record's provenance or rights, and not the paper.
        if element.name == "about" && parent.name == "record" {
            return Some(("about".to_owned(), element.words()));
        }
        let text = (parent.name != "header" && element.elements().next().is_none())
            .then(|| element.text())?;
        let is_link = element.name == "identifier"
            && text.trim().starts_with("http")
            && !text.contains("doi.org/");
        Some((if is_link { "link" } else { &element.name }.to_owned(), text))
    });
    // Of a title in several languages, the English one is the one that searches understand.
    let metadata = record.child("metadata").and_then(|it| it.elements().next()).unwrap_or(record);
    let english =
        metadata.children_named("title").find(|it| it.attribute("lang").starts_with("en"));
    fields.push("@english", english.map(Element::text).unwrap_or_default());
    put_deposit_dates_last(&mut fields);
    MAPPING.record(fields)
}

/// DSpace lists the moments at which it received a work before the date of publication, all as
/// `date`. Only the former have a time of day.
fn put_deposit_dates_last(fields: &mut Fields) {
    let has_time = |date: &str| date.contains('T') && date.contains(':');
    let is_first = fields.first("date").is_some_and(has_time);
    if is_first && !fields.all("date").all(has_time) {
        for date in fields.take("date") {
            fields.push_keyed(if has_time(&date) { "@deposited" } else { "date" }, "date", date);
        }
    }
}
