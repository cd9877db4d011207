//! Maps MARC 21 fields to a record, whether they came as ISO 2709 or as XML.

mod iso2709;
mod marc8;
mod marc8_sets;

use unicode_normalization::UnicodeNormalization;

pub(super) use iso2709::{is_start, read};

use super::fields::Fields;
use super::mapping::{Mapping, whole};
use crate::record::Record;

const LEADER_LENGTH: usize = 24;
const NO_NUMBER: &str = "the record is marked as deleted, but it takes both fields 001 and 003 to say which record to delete";

pub(super) struct Field {
    pub(super) tag: String,
    /// A control field's value, or a data field's indicators.
    pub(super) lead: String,
    pub(super) subfields: Vec<(char, String)>,
}

const MAPPING: Mapping = Mapping {
    family: "marc",
    rows: &[
        ("id", "numdex"),
        ("accession", "001"),
        ("origin", "003"),
        ("type", "655 kind"),
        ("title", "245"),
        ("abstract", "520"),
        ("authors", "authors"),
        ("editors", "editors"),
        ("year", "year date"),
        ("source", "773"),
        ("doi", "doi 856"),
        ("keywords", "653"),
        ("subjects", "subjects"),
        ("classification", "084"),
        ("volume", "volume"),
        ("issue", "issue"),
        ("pages", "pages"),
        ("publisher", "publisher"),
        ("url", "856"),
        ("isbn", "020"),
        ("issn", "022"),
        ("notes", "500"),
    ],
    split: whole,
};

/// Each row has MARC tags, the key that the mapping uses for them, and the codes of the subfields
/// to take.
const PARTS: [(&str, &str, &str); 13] = [
    ("245", "245", "abnp"),
    ("520", "520", "ab"),
    ("100 700", "authors", "a"),
    ("110 111 710 711", "authors", "ab"),
    ("260 264", "date", "c"),
    ("260 264", "publisher", "b"),
    ("773", "773", "t"),
    ("600 610 611 630 650 651", "subjects", "avxyz"),
    ("655", "655", "a"),
    ("856", "856", "u"),
    ("020", "020", "a"),
    ("022", "022", "a"),
    ("500", "500", "a"),
];

impl Field {
    fn all(&self, codes: &str) -> impl Iterator<Item = &str> {
        self.subfields
            .iter()
            .filter(move |(code, _)| codes.contains(*code))
            .map(|(_, value)| value.trim())
    }

    /// Formats the field as library catalogues print it: `10 $aTitle /$cAuthor`.
    fn written(&self) -> String {
        let subfields = self.subfields.iter().map(|(code, value)| format!("${code}{value}"));
        match self.subfields.is_empty() {
            true => self.lead.clone(),
            false => format!("{} {}", self.lead.replace(' ', "_"), subfields.collect::<String>()),
        }
    }

    /// Adds the values that the mapping needs to `fields`, and returns the codes of the subfields
    /// that were used.
    fn add_to(&self, fields: &mut Fields, is_ours: bool) -> String {
        let mut taken = String::new();
        for (_, key, codes) in
            PARTS.into_iter().filter(|(tags, ..)| tags.split(' ').any(|tag| tag == self.tag))
        {
            let text = self.all(codes).collect::<Vec<_>>().join(if key == "subjects" {
                " -- "
            } else {
                " "
            });
            let is_editor = key == "authors" && self.all("e4").any(|role| role.starts_with("ed"));
            let is_author = |role: &str| {
                role.starts_with("aut") || role.starts_with("joint") || role.starts_with("cre")
            };
            let has_other_role = self.all("e4").next().is_some() && !self.all("e4").any(is_author)
                || text.contains("(Online service)");
            if key == "authors" && self.tag.starts_with('7') && !is_editor && has_other_role {
                continue;
            }
            let keeps_end = is_ours || matches!(key, "520" | "856" | "500");
            fields.push(
                if is_editor { "editors" } else { key },
                if keeps_end { &text } else { without_punctuation(&text) },
            );
            taken += codes;
            taken += if is_editor { "e" } else { "" };
        }
        let (key, codes) = match self.tag.as_str() {
            "024" if self.all("2").any(|scheme| scheme == "doi") => ("doi", "a2"),
            "653" | "084" => (self.tag.as_str(), "a"),
            _ => return taken,
        };
        self.all("a").for_each(|value| {
            fields.push(key, if is_ours { value } else { value.trim_end_matches('.') })
        });
        codes.to_owned()
    }
}

/// Strips the punctuation that cataloguers put at the end of a subfield to introduce the next. A
/// full stop after an initial is kept.
fn without_punctuation(text: &str) -> &str {
    let text = text.trim_end_matches([' ', '/', ':', ';', ',', '=']);
    let last_word = text.rsplit([' ', '.']).nth(1).unwrap_or_default();
    text.strip_suffix('.').filter(|_| last_word.chars().count() > 2).unwrap_or(text)
}

/// Extracts the volume, issue and pages from text in field 773, such as "Vol. 5, no. 2, p. 1-9".
fn add_volume_issue_pages(place: &str, fields: &mut Fields, is_ours: bool) {
    let labels = [("vol. ", "volume"), ("no. ", "issue"), ("p. ", "pages")];
    let lower = place.to_ascii_lowercase();
    let starts = labels.map(|(label, _)| lower.find(label));
    for ((label, key), start) in labels.into_iter().zip(starts) {
        let Some(start) = start.map(|start| start + label.len()) else { continue };
        let end = starts.into_iter().flatten().filter(|&next| next >= start).min();
        let part = place[start..end.unwrap_or(place.len())].trim_end_matches([',', ' ']);
        // Other catalogues append the date, which is cut off here.
        fields
            .push(key, if is_ours { part } else { part.split([',', '(']).next().unwrap_or(part) });
    }
}

/// Whether the leader gives the record the status `d`.
pub(super) fn is_deleted(leader: &str) -> bool {
    // In XML the five digits of the length may be blanks, and the leader may be indented.
    let leader = if leader.len() == LEADER_LENGTH { leader } else { leader.trim() };
    let before_status = if leader.len() == LEADER_LENGTH - 5 { 0 } else { 5 };
    leader.as_bytes().split_at_checked(before_status).is_some_and(|(length, rest)| {
        !length.iter().any(u8::is_ascii_alphabetic) && rest.starts_with(b"d")
    })
}

/// The notice that the record with these fields is deleted.
pub(super) fn deletion_of(fields: Vec<Field>) -> Result<Record, String> {
    record("", fields).id.map(super::deletion).ok_or_else(|| NO_NUMBER.to_owned())
}

pub(super) fn record(leader: &str, given: Vec<Field>) -> Record {
    let is_ours = given.iter().any(|field| field.tag == "003" && field.lead == "numdex");
    let mut fields = Fields::default();
    for mut field in given {
        field.subfields.iter_mut().for_each(|(_, value)| *value = value.nfc().collect());
        let taken = field.add_to(&mut fields, is_ours);
        field
            .all("g")
            .filter(|_| field.tag == "773")
            .for_each(|place| add_volume_issue_pages(place, &mut fields, is_ours));
        match field.tag.as_str() {
            "001" if is_ours => fields.push("numdex", &field.lead),
            "001" | "003" if !is_ours => fields.push(&field.tag, &field.lead),
            "008" => fields.push(
                "year",
                field
                    .lead
                    .get(7..11)
                    .filter(|year| year.bytes().all(|b| b.is_ascii_digit()))
                    .unwrap_or_default(),
            ),
            _ => {}
        }
        let is_spent = !field.subfields.is_empty()
            && field.subfields.iter().all(|(code, _)| taken.contains(*code));
        if !(is_spent
            || is_ours && (!taken.is_empty() || field.subfields.is_empty())
            || matches!(field.tag.as_str(), "001" | "003"))
        {
            fields.push_keyed("", &field.tag, field.written());
        }
    }
    match leader.get(6..8) {
        _ if is_ours => {}
        Some("am") => fields.push("kind", "book"),
        Some("ab") => fields.push("kind", "article-journal"),
        Some("aa") => fields.push("kind", "chapter"),
        _ => {}
    }
    MAPPING.record(fields)
}
