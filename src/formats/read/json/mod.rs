//! Reads JSON of any shape: one record per line, an array, a single object, or an API response that
//! wraps the records. Each object's format is detected from its members.

pub(super) mod ads;
pub(super) mod arxiv;
pub(super) mod csl;
pub(super) mod datacite;
pub(super) mod inspire;
pub(super) mod openalex;
pub(super) mod semantic_scholar;
mod split;

use serde_json::{Map, Value};

use super::fields::Fields;
use super::format::json_formats;
use super::lines::Lines;
use super::mapping::Mapping;
use super::{MAX_RECORD_BYTES, Records, Text, too_large, unreadable_rest};
use crate::formats::{DERIVED_MATERIALS, DERIVED_TERMS};
use crate::record::{Record, texts};

type Object = Map<String, Value>;

pub(super) struct JsonFormat {
    /// Whether an object looks like this format. The second argument says whether the file is JSON
    /// Lines.
    claims: fn(&Object, bool) -> bool,
    /// Of the formats that claim an object, the one with the lowest number reads it.
    precedence: u8,
    record: fn(Object) -> Result<Record, String>,
}

impl JsonFormat {
    pub(super) fn read(&self, value: Value) -> Result<Record, String> {
        object_of(value).and_then(self.record)
    }
}

/// numdex's own records. Any object that no other format claims is one.
pub(super) const NUMDEX: JsonFormat = JsonFormat {
    claims: |_, _| true,
    precedence: u8::MAX,
    record: |mut object| {
        object.retain(|name, _| name != DERIVED_TERMS && name != DERIVED_MATERIALS);
        Record::try_from(object)
    },
};

pub(super) fn read(text: Text, head: &str, named: Option<&'static JsonFormat>) -> Records {
    let is_by_line = is_by_line(head);
    let texts: Box<dyn Iterator<Item = _>> = match is_by_line {
        true => Box::new(by_line(text)),
        false => Box::new(split::Objects::new(text)),
    };
    Box::new(texts.flat_map(move |(line, json): (u64, Result<String, String>)| {
        let objects = json
            .and_then(|json| parse(&json, line))
            .map_or_else(|cause| vec![Err(cause)], unwrapped);
        let record =
            move |object| (named.unwrap_or_else(|| format_of(&object, is_by_line)).record)(object);
        objects.into_iter().map(move |object| (line, object.and_then(record)))
    }))
}

/// Whether the file is JSON Lines. Such a file is read line by line, so that a broken line loses
/// only one record.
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
    if json.len() > MAX_RECORD_BYTES {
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

/// Returns the record objects in a value, which may be an API response that holds several.
fn unwrapped(mut value: Value) -> Vec<Result<Object, String>> {
    if value.get("message-type").is_some()
        && let Some(message) = value.get_mut("message")
    {
        value = message.take();
    }
    let is_reply = value.get("title").is_none() && value.get("abstract").is_none();
    // ADS and INSPIRE put their lists one level down, and DataCite its single record.
    let is_wrapper = |name: &&str| match *name {
        "data" => value["data"]["attributes"].is_object(),
        _ => value[name]["docs"].is_array() || value[name]["hits"].is_array(),
    };
    if let Some(name) =
        ["response", "hits", "data"].into_iter().filter(|_| is_reply).find(is_wrapper)
    {
        value = value[name].take();
    }
    if let Some(list) = split::LISTS.into_iter().find(|&list| is_reply && value[list].is_array()) {
        value = value[list].take();
    }
    match value {
        // Semantic Scholar answers with `null` for each id that it does not know.
        Value::Array(items) => {
            items.into_iter().filter(|item| !item.is_null()).map(object_of).collect()
        }
        single => vec![object_of(single)],
    }
}

fn object_of(mut value: Value) -> Result<Object, String> {
    // Semantic Scholar's lists of citations and references have each paper in one of these.
    if let Some(name) =
        ["citingPaper", "citedPaper"].into_iter().find(|name| value[name].is_object())
    {
        value = value[name].take();
    }
    match value {
        Value::Object(object) => Ok(object),
        _ => Err("this is not a JSON object".to_owned()),
    }
}

fn format_of(object: &Object, is_by_line: bool) -> &'static JsonFormat {
    let claiming = json_formats().filter(|format| (format.claims)(object, is_by_line));
    claiming.min_by_key(|format| format.precedence).unwrap_or(&NUMDEX)
}

fn has_any(object: &Object, names: &[&str]) -> bool {
    names.iter().any(|name| object.contains_key(*name))
}

/// The texts at a path such as `authors/name`. Where the path meets a list, it enters every item.
fn texts_at(object: &Object, path: &str) -> Vec<String> {
    let Some((name, rest)) = path.split_once('/') else {
        return object.get(path).map(texts).unwrap_or_default();
    };
    let value = object.get(name).unwrap_or(&Value::Null);
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().filter_map(Value::as_object).flat_map(|item| texts_at(item, rest)).collect()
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
