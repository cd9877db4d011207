//! MARCXML, alone or inside an OAI-PMH or SRU reply.

use super::{Element, XmlFormat};
use crate::formats::read::marc::{self, Field};

pub(in crate::formats::read) const FORMAT: XmlFormat = XmlFormat {
    signs: &["MARC21/slim", "controlfield", "datafield"],
    record_names: &["record"],
    record: |record| {
        let fields: Vec<_> = record.elements().filter_map(field).collect();
        (!fields.is_empty()).then(|| Ok(marc::record(&record.child_text("leader"), fields)))
    },
};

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
