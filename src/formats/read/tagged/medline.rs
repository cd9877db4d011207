//! MEDLINE and PubMed's .nbib: `PMID- 123`, then tags of up to four letters. ERIC's .nbib has no
//! PMID, and starts each record with `OWN - ERIC`.

use super::{TaggedFormat, is_tag};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::{Mapping, whole};
use crate::record::Record;

pub(in crate::formats::read) static FORMAT: TaggedFormat = TaggedFormat {
    tag,
    identifies_format: |tag, _| matches!(tag, "PMID" | "OWN" | "STAT"),
    has_dash: true,
    starts_record: |tag, value| tag == "PMID" || tag == "OWN" && value.trim() == "ERIC",
    last_tag: None,
    title_tags: &["TI"],
    record,
};

const MAPPING: Mapping = Mapping {
    family: "medline",
    rows: &[
        ("accession", "PMID eric"),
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
        ("issn", "issn"),
    ],
    split: whole,
};

fn tag(line: &str) -> Option<(&str, &str)> {
    let tag = line.get(..4)?.trim_end();
    // ERIC puts a space between a tag of four letters and its dash.
    let spaced = line[4..].strip_prefix(" - ").filter(|_| tag.len() == 4);
    let value = line[4..].strip_prefix('-').or(spaced)?;
    (tag.len() > 1 && is_tag(tag)).then_some((tag, value))
}

fn record(mut fields: Fields) -> Record {
    let is_eric = fields.first("OWN") == Some("ERIC");
    fields.push("database", if is_eric { "ERIC" } else { "PubMed" });
    if is_eric {
        fields.take("OID").into_iter().for_each(|number| fields.push("eric", number));
        for number in fields.take("ISSN") {
            fields.push_keyed(
                "issn",
                "ISSN",
                number.trim().trim_start_matches('E').replace("ISSN-", ""),
            );
        }
    }
    // Keep only the main heading: `Heart/*surgery` becomes "Heart".
    let headings =
        fields.all("MH").map(|whole| whole.split('/').next().unwrap_or(whole).replace('*', ""));
    headings.collect::<Vec<_>>().into_iter().for_each(|heading| fields.push("heading", heading));
    MAPPING.record(fields)
}
