//! MEDLINE and PubMed's .nbib: `PMID- 123`, then tags of up to four letters.

use super::{TaggedFormat, is_tag};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::{Mapping, whole};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: TaggedFormat = TaggedFormat {
    tag,
    identifies_format: |tag, _| matches!(tag, "PMID" | "OWN" | "STAT"),
    first_tag: "PMID",
    last_tag: None,
    title_tags: &["TI"],
    record,
};

const MAPPING: Mapping = Mapping {
    family: "medline",
    rows: &[
        ("accession", "PMID"),
        ("origin", "database"),
        ("type", "PT"),
        ("title", "TI BTI TT"),
        ("abstract", "AB OAB"),
        ("authors", "FAU AU"),
        ("authors", "CN"),
        ("editors", "FED ED"),
        ("year", "DP DEP"),
        ("source", "JT TA BTI"),
        ("doi", "LID AID"),
        ("keywords", "OT"),
        ("subjects", "heading"),
        ("volume", "VI"),
        ("issue", "IP"),
        ("pages", "PG"),
        ("publisher", "PB"),
    ],
    split: whole,
};

fn tag(line: &str) -> Option<(&str, &str)> {
    let tag = line.get(..4)?.trim_end();
    let value = line[4..].strip_prefix('-')?;
    (tag.len() > 1 && is_tag(tag)).then_some((tag, value))
}

fn record(mut fields: Fields) -> Record {
    fields.push("database", "PubMed");
    // Keep only the main heading: `Heart/*surgery` becomes "Heart".
    let headings =
        fields.all("MH").map(|whole| whole.split('/').next().unwrap_or(whole).replace('*', ""));
    headings.collect::<Vec<_>>().into_iter().for_each(|heading| fields.push("heading", heading));
    MAPPING.record(fields)
}
