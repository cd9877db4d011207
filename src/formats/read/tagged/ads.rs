//! The tagged text of ADS and SciX: `%R 2021Inv....12...34O`, `%T Title`. It looks like EndNote's,
//! but most of its letters mean something else.

use std::ops::Range;

use super::TaggedFormat;
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::Mapping;
use crate::formats::read::values;
use crate::record::Record;

pub(in crate::formats::read) static FORMAT: TaggedFormat = TaggedFormat {
    tag,
    identifies_format: |tag, value| tag == "%R" && is_bibcode(value.trim()),
    has_dash: false,
    starts_record: |tag, _| tag == "%R",
    last_tag: None,
    title_tags: &["%T"],
    record,
};

const MAPPING: Mapping = Mapping {
    family: "ads",
    rows: &[
        ("accession", "%R"),
        ("origin", "database"),
        ("type", "kind"),
        ("title", "%T"),
        ("abstract", "%B"),
        ("authors", "%A"),
        ("year", "%D"),
        ("source", "journal"),
        ("doi", "doi"),
        ("keywords", "%K"),
        ("volume", "%V volume"),
        ("issue", "issue"),
        ("first_page", "%P pages"),
        ("last_page", "%L last_page"),
        ("article_number", "article"),
        ("url", "%U"),
    ],
    split: |member, value| match member {
        "authors" => values::at_semicolons(value),
        "keywords" => values::at_semicolons_or_commas(value),
        _ => vec![value.to_owned()],
    },
};

/// The labels of the parts that may follow the journal's name, each with its key in the mapping.
const PARTS: [(&str, &str); 8] = [
    ("volume ", "volume"),
    ("vol. ", "volume"),
    ("issue ", "issue"),
    ("no. ", "issue"),
    ("pp.", "pages"),
    ("p.", "pages"),
    ("article id.", "article"),
    ("id.", "article"),
];

/// The codes in bibcodes of the series that hold only conference papers or abstracts of meetings.
const CONFERENCE_SERIES: &str = "AAS AGUFM AGUSM AIPC APS ASPC ASSP ASInC cosp DDA DPS E&ES EAS EGUGA \
    EPJWC EPSC ESASP HEAD IAUCo IAUGA IAUS ICRC JPhCS LPI LPICo MS&E SPIE";
/// Parts of the names of other such series.
const CONFERENCE_NAMES: [&str; 5] = [
    "Conference Series",
    "Conference Proceedings",
    "Conference Abstracts",
    "Meeting Abstracts",
    "Web of Conferences",
];

/// The kind of publication, where the bibcode or the reference leaves no doubt. A bibcode has four
/// places for the year, five for the source, four for the volume or a word, and five for the page.
fn kind(bibcode: &str, reference: &str) -> Option<&'static str> {
    let part = |places: Range<usize>| bibcode.get(places).unwrap_or_default().trim_matches('.');
    let (source, volume, is_whole) = (part(4..9), part(9..13), part(13..18).is_empty());
    let is_conference = ["conf", "proc", "symp", "work", "meet", "coll", "cong"].contains(&volume)
        || CONFERENCE_SERIES.split(' ').any(|series| series == source)
        || CONFERENCE_NAMES.iter().any(|name| reference.contains(name));
    match (source, volume) {
        ("PhDT" | "MsT", _) => Some("thesis"),
        ("yCat", _) => Some("dataset"),
        (_, "rept") => Some("report"),
        (_, "book") => Some(if is_whole { "book" } else { "chapter" }),
        _ if is_conference => Some(if is_whole { "book" } else { "paper-conference" }),
        _ => None,
    }
}

fn tag(line: &str) -> Option<(&str, &str)> {
    matches!(line.as_bytes(), [b'%', b'A'..=b'Z'] | [b'%', b'A'..=b'Z', b' ' | b'\t', ..])
        .then(|| line.split_at(2))
}

/// EndNote has the DOI under the same tag, which never starts with a year.
fn is_bibcode(text: &str) -> bool {
    (17..=19).contains(&text.len())
        && text.bytes().take(4).all(|byte| byte.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".&".contains(&byte))
}

/// Joins wrapped lines. ADS breaks a line after a hyphen too, and then no space belongs there.
fn unwrapped(value: &str) -> String {
    let mut text = String::new();
    for line in value.lines().map(str::trim) {
        let is_in_word = text.strip_suffix('-').is_some_and(|rest| !rest.ends_with(' '))
            && !["and ", "or ", "to "].iter().any(|word| line.starts_with(word));
        text.extend([if is_in_word { "" } else { " " }, line]);
    }
    text
}

/// Splits a reference such as `Icarus, Volume 12, Issue 3, pp. 34-40` into its parts.
fn add_reference(reference: &str, fields: &mut Fields) {
    let (mut journal, mut has_parts) = (Vec::new(), false);
    for part in reference.split(", ") {
        let labelled = PARTS.iter().find_map(|(label, key)| {
            let (start, value) = part.split_at_checked(label.len())?;
            let is_numbered = value.contains(|c: char| c.is_ascii_digit());
            (is_numbered && start.eq_ignore_ascii_case(label)).then_some((key, value))
        });
        match labelled {
            Some((key, value)) => {
                let value = value.split_whitespace().next().unwrap_or_default();
                let value = value.trim_end_matches('.');
                match value.split_once('-').filter(|_| *key == "pages") {
                    Some((first, last)) if !last.contains('-') => {
                        fields.push(key, first);
                        fields.push("last_page", last);
                    }
                    _ => fields.push(key, value),
                }
                has_parts = true;
            }
            None if !has_parts => journal.push(part),
            None => {}
        }
    }
    fields.push("journal", journal.join(", "));
    if has_parts {
        fields.push("%J", reference);
    }
}

fn record(mut fields: Fields) -> Record {
    fields.edit(|value| *value = unwrapped(value));
    fields.push("database", "ADS");
    let kind = kind(fields.first("%R").unwrap_or_default(), fields.first("%J").unwrap_or_default());
    fields.push("kind", kind.unwrap_or_default());
    for reference in fields.take("%J") {
        add_reference(reference.trim(), &mut fields);
    }
    for identifier in fields.take("%Y").iter().flat_map(|list| list.split("; ")) {
        match identifier.trim().strip_prefix("DOI:") {
            Some(doi) => fields.push("doi", doi),
            None => fields.push("%Y", identifier),
        }
    }
    MAPPING.record(fields)
}
