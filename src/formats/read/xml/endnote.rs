//! EndNote XML, which Mendeley and Zotero write too.

use super::XmlFormat;
use crate::formats::read::mapping::{Mapping, whole};

pub(in crate::formats::read) const FORMAT: XmlFormat = XmlFormat {
    signs: &["<xml>", "<ref-type", "<source-app", "<contributors>"],
    record_names: &["record"],
    deletion_lists: &[],
    record: |record| {
        let fields = record.fields(|element, _| {
            (element.name == "ref-type")
                .then(|| ("ref-type".to_owned(), element.attribute("name").to_owned()))
        });
        Some(Ok(MAPPING.record(fields)))
    },
};

const MAPPING: Mapping = Mapping {
    family: "endnote",
    rows: &[
        ("accession", "record/accession-num"),
        ("origin", "record/remote-database-name"),
        ("type", "ref-type"),
        ("title", "titles/title"),
        ("abstract", "record/abstract"),
        ("authors", "authors/author"),
        ("editors", "secondary-authors/author"),
        ("year", "dates/year pub-dates/date"),
        ("source", "titles/secondary-title periodical/full-title periodical/abbr-1"),
        ("doi", "record/electronic-resource-num related-urls/url web-urls/url"),
        ("keywords", "keywords/keyword"),
        ("volume", "record/volume"),
        ("issue", "record/number record/issue"),
        ("pages", "record/pages"),
        ("publisher", "record/publisher"),
        ("url", "related-urls/url web-urls/url"),
    ],
    split: whole,
};
