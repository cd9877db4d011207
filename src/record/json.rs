//! Builds a record from a JSON object, accepting the looser forms that users' scripts write.

use serde_json::{Map, Value};

use super::Record;

impl TryFrom<Map<String, Value>> for Record {
    type Error = String;

    fn try_from(members: Map<String, Value>) -> Result<Self, String> {
        let mut record = Self::default();
        for (name, value) in members {
            match name.as_str() {
                "id" => record.id = text(&name, value)?,
                "other_ids" => record.other_ids = list(&name, value)?,
                "title" => record.title = text(&name, value)?,
                "abstract" => record.abstract_text = text(&name, value)?,
                "source" => record.source = text(&name, value)?,
                "doi" => record.doi = text(&name, value)?,
                "authors" => record.authors = list(&name, value)?,
                "keywords" => record.keywords = list(&name, value)?,
                "subjects" => record.subjects = list(&name, value)?,
                "classification" => record.classification = list(&name, value)?,
                "treatment" => record.treatment = list(&name, value)?,
                "origin" => record.origin = list(&name, value)?,
                "numerical" => record.numerical = list(&name, value)?,
                "materials" => record.materials = list(&name, value)?,
                "year" if value.is_null() || value == "" => {}
                "year" if year(&value).is_some() => record.year = year(&value),
                _ => drop(record.others.insert(name, value)),
            }
        }
        Ok(record)
    }
}

fn text(name: &str, value: Value) -> Result<Option<String>, String> {
    match value {
        Value::Null => Ok(None),
        Value::String(text) => Ok(Some(text)),
        // Data tools write the integers of a column with missing values as floats, such as 7.0.
        Value::Number(number) => Ok(Some(number.to_string().trim_end_matches(".0").to_owned())),
        Value::Bool(_) => Err(format!("`{name}` should be text, not true or false")),
        Value::Array(_) => Err(format!("`{name}` should be text, not a list")),
        Value::Object(_) => Err(format!("`{name}` should be text, not an object")),
    }
}

fn list(name: &str, value: Value) -> Result<Vec<String>, String> {
    match value {
        Value::Array(items) => {
            let texts = items.into_iter().filter_map(|item| text(name, item).transpose());
            texts.collect::<Result<_, _>>().map_err(|cause| format!("each item of {cause}"))
        }
        Value::String(text) if text.is_empty() => Ok(Vec::new()),
        single => Ok(text(name, single)?.into_iter().collect()),
    }
}

/// Reads a year from a whole number, or from a date that has only one four-digit number.
fn year(value: &Value) -> Option<i32> {
    if let Some(number) = value.as_f64() {
        return (number.fract() == 0.0 && number.abs() <= 9999.0).then_some(number as i32);
    }
    let runs = value.as_str()?.split(|c: char| !c.is_ascii_digit());
    let mut years = runs.filter(|run| run.len() == 4);
    let first = years.next()?;
    years.all(|other| other == first).then(|| first.parse().ok())?
}

/// Returns a string or a number as text, or all of those in an array.
pub(crate) fn texts(value: &Value) -> Vec<String> {
    match value {
        Value::String(text) => vec![text.clone()],
        Value::Number(number) => vec![number.to_string()],
        Value::Array(items) => items.iter().flat_map(texts).collect(),
        _ => Vec::new(),
    }
}
