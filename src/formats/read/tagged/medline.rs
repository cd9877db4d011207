//! MEDLINE and PubMed's .nbib: `PMID- 123`, then tags of up to four letters. ERIC's .nbib has no
//! PMID, and starts each record with `OWN - ERIC`.

use super::{TaggedFormat, is_tag};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::{Mapping, whole};
use crate::formats::read::values;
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
        ("type", "kind PT"),
        ("title", "TI BTI TT"),
        ("abstract", "AB OAB"),
        ("authors", "FAU AU"),
        ("authors", "CN"),
        ("editors", "FED ED"),
        ("year", "year DP DEP"),
        ("source", "JT TA BTI"),
        ("doi", "LID AID"),
        ("keywords", "OT"),
        ("subjects", "heading"),
        ("volume", "VI"),
        ("issue", "IP"),
        ("pages", "PG"),
        ("article_number", "article"),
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

/// The starts of ERIC's types of publication, each with its kind. The first that a record has wins,
/// because an article or a thesis is usually called a report too.
const ERIC_KINDS: [(&str, &str); 5] = [
    ("Journal Articles", "article-journal"),
    ("Dissertations/Theses", "thesis"),
    ("Speeches/Meeting Papers", "paper-conference"),
    ("Books", "book"),
    ("Reports", "report"),
];

fn add_eric_s_details(fields: &mut Fields) {
    let is_given = |name: &str| fields.all("PT").any(|given| given.starts_with(name));
    let kind = ERIC_KINDS.iter().find(|(name, _)| is_given(name));
    fields.push("kind", kind.map_or("", |(_, kind)| kind));
    // The date may follow an article number that looks like a year: `Article 1652 Mar 2019`.
    let numbered = fields.first("DP").and_then(|date| date.strip_prefix("Article "));
    if let Some((number, date)) = numbered.and_then(|rest| rest.trim_start().split_once(' ')) {
        let (number, year) = (number.to_owned(), values::year(date));
        fields.push("article", number);
        fields.push("year", year.map(|year| year.to_string()).unwrap_or_default());
    }
}

fn record(mut fields: Fields) -> Record {
    let is_eric = fields.first("OWN") == Some("ERIC");
    fields.push("database", if is_eric { "ERIC" } else { "PubMed" });
    if is_eric {
        add_eric_s_details(&mut fields);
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
