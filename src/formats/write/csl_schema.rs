//! What version 1.0.2 of CSL's schema allows in an item, for the members that an import kept.
//! Crossref and reference managers write members and shapes that the schema refuses.

use serde_json::{Map, Value, json};

use crate::record::texts;

const TYPES: &str = "article article-journal article-magazine article-newspaper bill book broadcast \
    chapter classic collection dataset document entry entry-dictionary entry-encyclopedia event \
    figure graphic hearing interview legal_case legislation manuscript map motion_picture \
    musical_score pamphlet paper-conference patent performance periodical personal_communication \
    post post-weblog regulation report review review-book software song speech standard thesis \
    treaty webpage";
const TEXTS: &str = "DOI ISBN ISSN PMCID PMID URL abstract annote archive archive-place \
    archive_collection archive_location authority call-number citation-key citation-label \
    collection-title container-title container-title-short dimensions division event event-place \
    event-title genre journalAbbreviation jurisdiction keyword language medium note \
    original-publisher original-publisher-place original-title part-title publisher \
    publisher-place references reviewed-genre reviewed-title scale section shortTitle source \
    status title title-short version volume-title volume-title-short year-suffix";
/// These may be text too.
const NUMBERS: &str = "chapter-number citation-number collection-number edition \
    first-reference-note-number id issue locator number number-of-pages number-of-volumes page \
    page-first part printing supplement volume";
const DATES: &str = "accessed available-date event-date issued original-date submitted";
const NAMES: &str = "author chair collection-editor compiler composer container-author contributor \
    curator director editor editorial-director executive-producer guest host illustrator \
    interviewer narrator organizer original-author performer producer recipient reviewed-author \
    script-writer series-creator translator";
const NAME_PARTS: &str = "family given dropping-particle non-dropping-particle suffix literal";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// Returns `value` in a shape that the schema allows for the member `name`, if it has one.
pub(super) fn valid(name: &str, value: &Value) -> Option<Value> {
    match name {
        "type" => value.as_str().filter(|kind| is_among(TYPES, kind)).map(Value::from),
        "categories" => Some(texts(value)).filter(|list| !list.is_empty()).map(Value::from),
        _ if is_among(NUMBERS, name) && value.is_number() => Some(value.clone()),
        _ if is_among(TEXTS, name) || is_among(NUMBERS, name) => text(value),
        _ if is_among(DATES, name) => date(value),
        _ if is_among(NAMES, name) => {
            let people = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
            people.iter().map(person).collect()
        }
        _ => None,
    }
}

/// Takes text from a number, a list, or an object with a `name`.
fn text(value: &Value) -> Option<Value> {
    let parts = texts(value.get("name").unwrap_or(value));
    (!parts.is_empty()).then(|| parts.join("; ").replace("&amp;", "&").into())
}

fn person(value: &Value) -> Option<Value> {
    let parts = value.as_object().into_iter().flatten().filter_map(|(part, value)| match &**part {
        "comma-suffix" | "static-ordering" | "parse-names" => {
            flag(value).map(|it| (part.clone(), it))
        }
        _ if is_among(NAME_PARTS, part) => Some((part.clone(), text(value)?)),
        _ => None,
    });
    let parts: Map<_, _> = parts.collect();
    if parts.is_empty() { Some(json!({"literal": text(value)?})) } else { Some(parts.into()) }
}

fn flag(value: &Value) -> Option<Value> {
    (value.is_boolean() || value.is_number() || value.is_string()).then(|| value.clone())
}

fn date(value: &Value) -> Option<Value> {
    let Some(members) = value.as_object() else { return Some(json!({"raw": text(value)?})) };
    let members = members.iter().filter_map(|(name, value)| {
        let valid = match name.as_str() {
            "date-parts" => date_parts(value),
            "season" if value.is_number() => Some(value.clone()),
            "season" | "literal" | "raw" => text(value),
            "circa" => flag(value),
            _ => None,
        };
        Some((name.clone(), valid?))
    });
    Some(members.collect::<Map<_, _>>()).filter(|date| !date.is_empty()).map(Value::from)
}

/// One date or the two ends of a range, each with its year and perhaps its month and day.
fn date_parts(value: &Value) -> Option<Value> {
    let is_number =
        |part: &&Value| part.is_i64() || part.as_str().is_some_and(|it| it.parse::<i32>().is_ok());
    let dates = value.as_array()?.iter().take(2).filter_map(|date| {
        let parts: Vec<_> =
            date.as_array()?.iter().take(3).take_while(is_number).cloned().collect();
        (!parts.is_empty()).then_some(parts)
    });
    Some(dates.collect::<Vec<_>>()).filter(|dates| !dates.is_empty()).map(Value::from)
}
