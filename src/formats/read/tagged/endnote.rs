//! EndNote's tagged text: `%0 Journal Article`, `%T Title`.

use super::{TaggedFormat, by_line};
use crate::formats::read::mapping::Mapping;

pub(in crate::formats::read) static FORMAT: TaggedFormat = TaggedFormat {
    tag,
    identifies_format: |tag, value| {
        tag == "%0" && value.trim_start().starts_with(char::is_uppercase)
    },
    has_dash: false,
    starts_record: |tag, _| tag == "%0",
    last_tag: None,
    title_tags: &["%T"],
    record: |fields| MAPPING.record(fields),
};

const MAPPING: Mapping = Mapping {
    family: "endnote",
    rows: &[
        ("accession", "%M"),
        ("origin", "%~"),
        ("type", "%0"),
        ("title", "%T"),
        ("abstract", "%X"),
        ("authors", "%A"),
        ("editors", "%E"),
        ("year", "%D %8"),
        ("source", "%J %B"),
        ("doi", "%R %U"),
        ("keywords", "%K"),
        ("volume", "%V"),
        ("issue", "%N"),
        ("pages", "%P"),
        ("publisher", "%I"),
        ("url", "%U"),
        ("notes", "%Z"),
    ],
    split: by_line,
};

fn tag(line: &str) -> Option<(&str, &str)> {
    matches!(line.as_bytes(), [b'%', b'!'..=b'~'] | [b'%', b'!'..=b'~', b' ' | b'\t', ..])
        .then(|| line.split_at(2))
}
