//! RIS: `TY  - JOUR` … `ER  - `.

use super::{TaggedFormat, by_line, is_tag};
use crate::formats::notes;
use crate::formats::read::fields::Fields;
use crate::formats::read::inspec;
use crate::formats::read::mapping::Mapping;
use crate::record::Record;
use crate::text;

pub(in crate::formats::read) static FORMAT: TaggedFormat = TaggedFormat {
    tag,
    identifies_format: |tag, _| tag == "TY",
    has_dash: true,
    starts_record: |tag, _| tag == "TY",
    last_tag: Some("ER"),
    title_tags: &["TI", "T1"],
    record,
};

const MAPPING: Mapping = Mapping {
    family: "ris",
    rows: &[
        ("id", "numdex"),
        ("accession", "AN"),
        ("type", "TY"),
        ("title", "TI T1 CT BT"),
        ("abstract", "AB N2"),
        ("authors", "AU A1"),
        ("editors", "ED A2"),
        ("year", "PY Y1 DA"),
        ("source", "T2 JF JO BT JA J2 J1"),
        ("doi", "DO DOI DI M3 L3 UR L2"),
        ("keywords", "KW"),
        ("free_index", "free_index"),
        ("origin", "DB"),
        ("volume", "VL"),
        ("issue", "IS"),
        ("first_page", "SP"),
        ("last_page", "EP"),
        ("article_number", "C7"),
        ("issn_or_isbn", "SN"),
        ("publisher", "PB"),
        ("url", "UR"),
        ("notes", "N1"),
    ],
    split: by_line,
};

/// Splits a line into its tag and value. With only one space before the dash, only known tags are
/// accepted, so that "UV - visible" is not read as a tag.
fn tag(line: &str) -> Option<(&str, &str)> {
    let (lead, value) = line.split_at(line.bytes().take(12).position(|byte| byte == b'-')?);
    let (tag, value) = (lead.trim(), &value[1..]);
    let gap = lead.trim_start().len() - tag.len();
    let is_spaced = value.is_empty() || value.starts_with(char::is_whitespace);
    let is_known =
        || tag == "ER" && value.trim().is_empty() || tag.len() == 2 && MAPPING.knows(tag);
    ((2..=4).contains(&tag.len()) && is_tag(tag) && (gap > 1 || is_spaced && is_known()))
        .then_some((tag, value))
}

fn record(mut fields: Fields) -> Record {
    if fields.first("DP") == Some("numdex") {
        fields.take("DP");
        fields.take("AN").into_iter().for_each(|id| fields.push("numdex", id));
        drop_repeated_subjects(&mut fields);
    }
    if fields.all("N1").any(inspec::is_village_notice) {
        fields.take("U2").into_iter().for_each(|term| fields.push("free_index", term));
    }
    MAPPING.record(fields)
}

/// Removes the copies of the subjects that numdex appends to the keywords for reference managers.
fn drop_repeated_subjects(fields: &mut Fields) {
    let keywords: Vec<_> = fields.take("KW").iter().map(|word| word.trim().to_owned()).collect();
    let subjects = fields.all("N1").filter_map(notes::read).filter(|note| note.0 == "subjects");
    let subjects: Vec<_> = subjects.map(|(_, subject)| text::for_export(subject)).collect();
    for keyword in keywords.strip_suffix(&subjects[..]).unwrap_or(&keywords) {
        fields.push("KW", keyword);
    }
}
