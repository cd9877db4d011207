//! RefWorks' tagged text: `RT Journal Article`, `T1 Title`. CNKI and Wanfang export it too.

use super::TaggedFormat;
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::Mapping;
use crate::formats::read::values;
use crate::record::{Record, is_suffix};

pub(in crate::formats::read) static FORMAT: TaggedFormat = TaggedFormat {
    tag,
    identifies_format: |tag, value| tag == "RT" && is_reference_type(value),
    has_dash: false,
    starts_record: |tag, _| tag == "RT",
    last_tag: None,
    title_tags: &["T1"],
    record,
};

/// Only these count as tags, since any word of two capitals may start a line of an abstract.
const TAGS: &str = "RT SR ID A1 T1 JF JO YR FD VO IS SP OP EP K1 AB NO A2 T2 ED PB PP A3 A4 A5 A6 \
    T3 SN AV AD AN LA CL SF OT LK DO CN DB DS IP RD ST SL LL CR WT WV WP OL UL CF CLC PMID PMCID \
    U1 U2 U3 U4 U5 U6 U7 U8 U9 U10 U11 U12 U13 U14 U15 vo";
/// The first words of RefWorks' types of reference.
const TYPES: &str = "Abstract Artwork Bills Book Case Computer Conference Dissertation Generic \
    Grant Hearing Journal Laws Magazine Map Monograph Motion Music Newspaper Online Patent \
    Personal Report Sound Standard Thesis Unpublished Video Web";

const MAPPING: Mapping = Mapping {
    family: "refworks",
    rows: &[
        ("accession", "AN"),
        ("origin", "DB"),
        ("type", "kind RT"),
        ("title", "T1"),
        ("abstract", "AB"),
        ("authors", "A1"),
        ("editors", "A2"),
        ("year", "YR FD"),
        ("source", "JF T2 JO"),
        ("doi", "DO UL LK"),
        ("keywords", "K1"),
        ("volume", "VO vo"),
        ("issue", "IS"),
        ("first_page", "SP"),
        ("last_page", "OP EP"),
        ("issn_or_isbn", "SN"),
        ("publisher", "PB"),
        ("url", "UL LK"),
    ],
    split: |member, value| match member {
        "authors" | "editors" => value.lines().flat_map(names).collect(),
        "keywords" => value.lines().flat_map(values::at_semicolons).collect(),
        _ => vec![value.to_owned()],
    },
};

fn tag(line: &str) -> Option<(&str, &str)> {
    let (tag, value) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    let is_known = tag.len() <= 5 && TAGS.split(' ').any(|known| known == tag);
    (is_known && (tag != "RT" || is_reference_type(value))).then_some((tag, value))
}

fn is_reference_type(value: &str) -> bool {
    let first = value.trim().split(|c: char| !c.is_alphabetic()).next();
    value.trim().len() < 40 && TYPES.split(' ').any(|word| Some(word) == first)
}

/// Splits a list such as `Oskar,Tova;Lind,null`, in which "null" stands for a missing given name.
pub(in crate::formats::read) fn names(list: &str) -> Vec<String> {
    let spaced = |name: String| {
        let parts = name.split(',').map(str::trim).filter(|part| !["", "null"].contains(part));
        // RefWorks also puts a comma before a middle initial.
        parts.enumerate().fold(String::new(), |name, (place, part)| match place {
            0 => part.to_owned(),
            _ if place == 1 || is_suffix(part) => format!("{name}, {part}"),
            _ => format!("{name} {part}"),
        })
    };
    values::at_semicolons(list).into_iter().map(spaced).collect()
}

fn record(mut fields: Fields) -> Record {
    let kind = match fields.first("RT").unwrap_or_default() {
        "Book, Whole" | "Book, Edited" => "book",
        "Web Page" => "webpage",
        other if other.starts_with("Dissertation") => "thesis",
        _ => "",
    };
    fields.push("kind", kind);
    MAPPING.record(fields)
}
