//! JSON of any shape: a record a line, an array, one object, or a service's reply around them.
//! Each object is read by the members that it has.

mod arxiv;
mod csl;
mod openalex;
mod split;

use serde_json::{Map, Value};

use super::fields::Fields;
use super::lines::Lines;
use super::mapping::Mapping;
use super::{InputFormat, LARGEST_RECORD, Records, Text, too_large, unreadable_rest};
use crate::formats::{DERIVED_MATERIALS, DERIVED_TERMS};
use crate::record::Record;

type Object = Map<String, Value>;

pub(super) fn read(text: Text, head: &str, named: Option<InputFormat>) -> Records {
    let is_by_line = is_by_line(head);
    let texts: Box<dyn Iterator<Item = _>> = match is_by_line {
        true => Box::new(by_line(text)),
        false => Box::new(split::Objects::new(text)),
    };
    Box::new(texts.flat_map(move |(line, json): (u64, Result<String, String>)| {
        let objects = json
            .and_then(|json| parse(&json, line))
            .map_or_else(|cause| vec![Err(cause)], unwrapped);
        objects
            .into_iter()
            .map(move |object| (line, object.and_then(|object| record(object, named, is_by_line))))
    }))
}

/// JSON Lines is read by line, so that a broken line costs only itself.
fn is_by_line(head: &str) -> bool {
    let mut lines = head
        .lines()
        .map(str::trim_end)
        .skip_while(|line| !line.trim_start().starts_with(['{', '[']));
    let first = lines.next().unwrap_or_default().trim_start();
    let is_whole = first.ends_with('}') && head.len() > first.len();
    let mut next = lines.filter(|line| !line.is_empty());
    first.starts_with('{')
        && (is_whole
            || !first.ends_with('[') && next.next().is_some_and(|line| line.starts_with('{')))
}

fn by_line(text: Text) -> impl Iterator<Item = (u64, Result<String, String>)> {
    let lines =
        (1..).zip(Lines::new(text)).map(|(number, line)| (number, line.map_err(unreadable_rest)));
    lines.filter(|(_, line)| !line.as_ref().is_ok_and(|line| line.trim().is_empty()))
}

fn parse(json: &str, first_line: u64) -> Result<Value, String> {
    if json.len() > LARGEST_RECORD {
        return Err(too_large());
    }
    serde_json::from_str(json).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
        let cause = cause.replace("EOF while parsing", "it ends inside");
        match error.line() as u64 {
            ..=1 => format!("not valid JSON at column {}: {cause}", error.column()),
            line => format!("not valid JSON on line {}: {cause}", first_line + line - 1),
        }
    })
}

/// The records in a value, which may be a reply that holds several.
fn unwrapped(mut value: Value) -> Vec<Result<Object, String>> {
    if value.get("message-type").is_some()
        && let Some(message) = value.get_mut("message")
    {
        value = message.take();
    }
    let is_reply = value.get("title").is_none() && value.get("abstract").is_none();
    if let Some(list) = split::LISTS.into_iter().find(|&list| is_reply && value[list].is_array()) {
        value = value[list].take();
    }
    let object = |value| match value {
        Value::Object(object) => Ok(object),
        _ => Err("this is not a JSON object".to_owned()),
    };
    match value {
        Value::Array(items) => items.into_iter().map(object).collect(),
        single => vec![object(single)],
    }
}

fn record(
    mut object: Object,
    named: Option<InputFormat>,
    is_by_line: bool,
) -> Result<Record, String> {
    Ok(match named.unwrap_or_else(|| format_of(&object, is_by_line)) {
        InputFormat::OpenalexJson => openalex::record(object)?,
        InputFormat::CrossrefJson => csl::crossref_record(object),
        InputFormat::CslJson => csl::record(object),
        InputFormat::ArxivJson => arxiv::record(object),
        _ => {
            object.retain(|name, _| name != DERIVED_TERMS && name != DERIVED_MATERIALS);
            Record::try_from(object)?
        }
    })
}

fn format_of(object: &Object, is_by_line: bool) -> InputFormat {
    let has_any = |names: &[&str]| names.iter().any(|name| object.contains_key(*name));
    let is_ours = has_any(&["authors", "year", "keywords", "origin", "numerical", "subjects"]);
    if has_any(&["authorships", "abstract_inverted_index"])
        || has_any(&["display_name"]) && has_any(&["publication_year"])
    {
        InputFormat::OpenalexJson
    } else if has_any(&["authors_parsed", "submitter"]) && has_any(&["categories"]) {
        InputFormat::ArxivJson
    } else if has_any(&["DOI"])
        && (has_any(&["member", "reference-count"])
            || object.get("title").is_some_and(Value::is_array))
    {
        InputFormat::CrossrefJson
    } else if !is_ours
        && (has_any(&["issued", "container-title"])
            || object.get("author").is_some_and(|people| people[0].is_object())
            || has_any(&["type"]) && (!is_by_line || has_any(&["author", "DOI", "URL"])))
    {
        InputFormat::CslJson
    } else {
        InputFormat::Jsonl
    }
}

/// A text, a number, or each of them in a list.
fn texts(value: &Value) -> Vec<String> {
    match value {
        Value::String(text) => vec![text.clone()],
        Value::Number(number) => vec![number.to_string()],
        Value::Array(items) => items.iter().flat_map(texts).collect(),
        _ => Vec::new(),
    }
}

/// Moves the plain members that `mapping` knows into `fields`, and keeps the others as they are.
fn mapped(mapping: &Mapping, mut object: Object, mut fields: Fields) -> Record {
    object.retain(|name, value| {
        let found = if mapping.knows(name) { texts(value) } else { Vec::new() };
        let is_kept = found.is_empty()
            && !value.is_null()
            && value.as_array().is_none_or(|list| !list.is_empty());
        found.into_iter().for_each(|text| fields.push(name, text));
        is_kept
    });
    let mut record = mapping.record(fields);
    if !object.is_empty() {
        record.keep_others(Map::from_iter([(mapping.family.to_owned(), object.into())]));
    }
    record
}
