//! The Atom feeds of arXiv's API.

use super::{Element, XmlFormat};
use crate::formats::read::ids;
use crate::formats::read::mapping::{Mapping, whole};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: XmlFormat = XmlFormat {
    signs: &["<feed"],
    record_names: &["entry"],
    deletion_lists: &[],
    record: |entry| Some(record(entry)),
};

const MAPPING: Mapping = Mapping {
    family: "arxiv",
    rows: &[
        ("id", "number"),
        ("origin", "database"),
        ("title", "entry/title"),
        ("abstract", "entry/summary"),
        ("authors", "author/name"),
        ("year", "entry/published entry/updated"),
        ("source", "entry/journal_ref"),
        ("doi", "entry/doi"),
        ("classification", "category"),
        ("url", "entry/id"),
    ],
    split: whole,
};

fn record(entry: &Element) -> Result<Record, String> {
    let link = entry.child_text("id");
    if link.contains("arxiv.org/api/errors") {
        return Err(format!("arXiv sent an error and no record: {}", entry.child_text("summary")));
    }
    let mut fields = entry.fields(|element, _| {
        (element.name == "category")
            .then(|| ("category".to_owned(), element.attribute("term").to_owned()))
    });
    if link.contains("arxiv.org/abs/") {
        fields.push("number", ids::arxiv(&link));
        fields.push("database", "arXiv");
    }
    Ok(MAPPING.record(fields))
}
