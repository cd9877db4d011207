//! Writes MARC 21 in its binary exchange form, which limits a field's length to four digits and a
//! record's to five.

use rustc_hash::FxHashMap;

use super::marc::{Field, Marc};

const SUBFIELD: char = '\u{1f}';
const END_OF_FIELD: char = '\u{1e}';
const END_OF_RECORD: char = '\u{1d}';
const DIRECTORY_ENTRY: usize = 12;
/// These limits on a field and a record leave room for the delimiters, the leader and the
/// `SHORTENED` note.
const MAX_VALUE_LENGTH: usize = 9_900;
const MAX_FIELDS_LENGTH: usize = 99_700;
const SHORTENED: &str = "Shortened to fit MARC 21; the MARCXML record is whole.";

pub(super) fn record(marc: &Marc) -> Vec<u8> {
    let controls = marc.controls.iter().map(|(tag, value)| (*tag, clean(value)));
    let mut fields: Vec<_> = controls.chain(marc.fields.iter().flat_map(contents)).collect();
    if shorten(&mut fields) {
        debug_assert!(fields.is_sorted_by_key(|(tag, _)| *tag), "fields are in tag order");
        let place = fields.partition_point(|(tag, _)| *tag < "500");
        fields.insert(place, ("500", format!("  {SUBFIELD}a{SHORTENED}")));
    }
    let (mut directory, mut data) = (String::new(), String::new());
    for (tag, content) in fields {
        directory += &format!("{tag}{:04}{:05}", content.len() + 1, data.len());
        data += &content;
        data.push(END_OF_FIELD);
    }
    let (leader, base) = (&marc.leader, marc.leader.len() + directory.len() + 1);
    let head = format!("{:05}{}{base:05}{}", base + data.len() + 1, &leader[5..12], &leader[17..]);
    format!("{head}{directory}{END_OF_FIELD}{data}{END_OF_RECORD}").into_bytes()
}

/// Replaces control characters with spaces, because MARC uses them as delimiters.
fn clean(value: &str) -> String {
    value.replace(char::is_control, " ")
}

/// Encodes a field as its tag and content. A field that is too long is split at spaces into several
/// with the same tag.
fn contents(field: &Field) -> Vec<(&'static str, String)> {
    let (tag, indicators) = field.heading.split_at(3);
    let mut contents: Vec<(_, String)> = Vec::new();
    for (code, value) in &field.subfields {
        let value = clean(value);
        let mut rest = value.as_str();
        while !rest.is_empty() {
            let fitting = &rest[..rest.floor_char_boundary(MAX_VALUE_LENGTH)];
            let space = fitting.rfind(' ').filter(|&at| at > 0 && fitting.len() < rest.len());
            let piece = format!("{SUBFIELD}{code}{}", &rest[..space.unwrap_or(fitting.len())]);
            rest = &rest[space.map_or(fitting.len(), |at| at + 1)..];
            match contents
                .last_mut()
                .filter(|(_, last)| last.len() + piece.len() <= MAX_VALUE_LENGTH)
            {
                Some((_, last)) => *last += &piece,
                None => contents.push((tag, indicators.to_owned() + &piece)),
            }
        }
    }
    contents
}

/// Makes a record fit by dropping the last occurrences of the most repeated tags, such as the
/// thousandth author. Returns whether any field was dropped.
fn shorten(fields: &mut Vec<(&str, String)>) -> bool {
    let mut counts = FxHashMap::<&str, usize>::default();
    let mut places: Vec<_> = (0..fields.len()).collect();
    places.sort_by_cached_key(|&place| {
        *counts.entry(fields[place].0).and_modify(|count| *count += 1).or_default()
    });
    let (mut is_kept, mut size) = (vec![false; fields.len()], 0);
    for place in places {
        size += DIRECTORY_ENTRY + fields[place].1.len() + 1;
        is_kept[place] = size <= MAX_FIELDS_LENGTH;
    }
    let mut is_kept = is_kept.into_iter();
    fields.retain(|_| is_kept.next().unwrap_or_default());
    size > MAX_FIELDS_LENGTH
}
