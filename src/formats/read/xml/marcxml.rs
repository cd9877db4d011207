//! MARCXML, alone or inside an OAI-PMH or SRU reply.

use super::{Element, XmlFormat, oai};
use crate::formats::read::marc::{self, Field};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: XmlFormat = XmlFormat {
    // A reply that holds only deleted records shows its format only in the request that it repeats.
    signs: &["MARC21/slim", "controlfield", "datafield", "metadataPrefix=\"marc"],
    record_names: &["record"],
    deletion_lists: &[],
    record,
};

fn record(record: &Element) -> Option<Result<Record, String>> {
    described(record).or_else(|| {
        let header = record.header()?;
        // A file of several replies may have other formats after MARC.
        if !header.is_deleted {
            return record.child("metadata").map(|_| oai::record(record));
        }
        Some(Err(format!(
            "{} is marked as deleted, but a MARC record is known by its fields 001 and 003, which \
             the notice lacks; find the record and delete it by its id",
            header.identifier
        )))
    })
}

/// Returns `None` if the element has no MARC fields.
pub(super) fn described(record: &Element) -> Option<Result<Record, String>> {
    let fields: Vec<_> = record.elements().filter_map(field).collect();
    let leader = record.child("leader").map(Element::text).unwrap_or_default();
    if marc::is_deleted(&leader)
        || !fields.is_empty() && record.header().is_some_and(|it| it.is_deleted)
    {
        return Some(marc::deletion_of(fields));
    }
    (!fields.is_empty()).then(|| Ok(marc::record(leader.trim(), fields)))
}

fn field(element: &Element) -> Option<Field> {
    let tag = element.attribute("tag").to_owned();
    let subfield =
        |subfield: &Element| Some((subfield.attribute("code").chars().next()?, subfield.text()));
    match element.name.as_str() {
        "controlfield" => Some(Field { tag, lead: element.text(), subfields: Vec::new() }),
        "datafield" => Some(Field {
            tag,
            lead: format!("{:1}{:1}", element.attribute("ind1"), element.attribute("ind2")),
            subfields: element.elements().filter_map(subfield).collect(),
        }),
        _ => None,
    }
}
