//! Turns a format's named fields into a record, according to a table. Fields that the table does
//! not use are kept with the record.

use super::draft::Draft;
use super::fields::Fields;
use super::values;
use crate::formats::kinds::Kind;
use crate::formats::notes;
use crate::record::Record;

pub(super) struct Mapping {
    /// The name of the record member that stores the unused fields.
    pub(super) family: &'static str,
    /// Each row has a member and the space-separated fields that can supply it, best first. A list
    /// member collects values from all of its rows.
    pub(super) rows: &'static [(&'static str, &'static str)],
    /// Splits a field's value into the items of a list member.
    pub(super) split: fn(member: &str, value: &str) -> Vec<String>,
}

pub(super) fn whole(_: &str, value: &str) -> Vec<String> {
    vec![value.to_owned()]
}

impl Mapping {
    pub(super) fn record(&self, mut fields: Fields) -> Record {
        let mut draft = Draft::default();
        let types = self
            .rows
            .iter()
            .filter(|(member, _)| *member == "type")
            .flat_map(|(_, keys)| keys.split(' '));
        let is_review = types
            .into_iter()
            .any(|key| fields.all(key).any(|name| name.eq_ignore_ascii_case("review")));
        for &(member, keys) in self.rows {
            let keys: Vec<_> = keys.split(' ').collect();
            if member == "notes" {
                take_notes(&mut fields, &keys, &mut draft);
            } else if let Some(list) = draft.list(member) {
                let found = keys.iter().map(|key| fields.take(key)).find(|found| !found.is_empty());
                let items = found.iter().flatten().flat_map(|value| (self.split)(member, value));
                list.extend(items.map(|item| values::one_line(&item)));
            } else if member == "abstract" {
                draft.set(member, joined(keys.iter().flat_map(|key| fields.take(key))));
            } else if !draft.has(member) {
                draft.set(member, single(member, &keys, &mut fields));
            }
        }
        let mut record = draft.finish();
        // CSL has no kind for a review. A record with no id stays as it is, since its id is a digest.
        if is_review && record.id.is_some() {
            fields.push("Document Type", "Review");
        }
        if !fields.is_empty() {
            record.others.insert(self.family.to_owned(), fields.into_json().into());
        }
        record.adopt_kept_id();
        record
    }

    pub(super) fn knows(&self, key: &str) -> bool {
        self.rows.iter().any(|(_, keys)| keys.split(' ').any(|known| known == key))
    }
}

/// Normalises `value` for `member`, or returns `None` if it is not valid for that member.
fn normalised(member: &str, value: &str) -> Option<String> {
    match member {
        "year" => values::year(value).map(|year| year.to_string()),
        "doi" => values::doi(value),
        "type" => Kind::named(value).map(|kind| kind.csl.to_owned()),
        "volume" | "issue" | "first_page" | "last_page" | "accession" => {
            Some(value.trim_end_matches(".0").to_owned())
        }
        _ => Some(values::one_line(value)),
    }
}

/// Returns the best valid value for `member`, and removes the fields that only repeat that value.
fn single(member: &str, keys: &[&str], fields: &mut Fields) -> Option<String> {
    let given = || keys.iter().flat_map(|key| fields.all(key));
    // A year that does not parse, such as "in press", is kept as text.
    let odd_year = given().next().filter(|_| member == "year").map(str::to_owned);
    let found = given().find_map(|value| normalised(member, value)).or(odd_year)?;
    let says_no_more = |key: &str, value: &str| match member {
        "year" => value.trim_end_matches(".0").trim_end_matches('/') == found,
        "doi" if key != keys[0] || values::has_several_dois(value) => value == found,
        _ => normalised(member, value).is_some_and(|text| text == found),
    };
    fields.use_up(|key, value| keys.contains(&key) && says_no_more(key, value));
    Some(found)
}

/// Joins all the abstract fields into one text. Duplicates are dropped, because some files repeat
/// the abstract or its start.
fn joined(texts: impl Iterator<Item = String>) -> Option<String> {
    const MAX_COMPARED: usize = 20;
    fn stem(text: &str) -> &str {
        text.trim_end_matches(['.', '…'])
    }
    let mut parts: Vec<String> = Vec::new();
    for text in
        texts.map(|text| values::one_line(&text)).filter(|text| text != "[No abstract available]")
    {
        let mut recent = parts.iter_mut().rev().take(MAX_COMPARED);
        match recent.find(|part| part.starts_with(stem(&text)) || text.starts_with(stem(part))) {
            Some(part) if stem(&text).len() > stem(part).len() => *part = text,
            Some(_) => {}
            None => parts.push(text),
        }
    }
    (!parts.is_empty()).then(|| parts.join(" "))
}

/// Moves the notes that numdex writes, such as "Numerical term: …", to their members, and leaves
/// any other notes.
fn take_notes(fields: &mut Fields, keys: &[&str], draft: &mut Draft) {
    fields.use_up(|key, note| {
        let Some((member, value)) = notes::read(note).filter(|_| keys.contains(&key)) else {
            return false;
        };
        draft.list(member).into_iter().for_each(|list| list.push(values::one_line(value)));
        true
    });
}
