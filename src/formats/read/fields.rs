//! A record as it was read from a file: named values, in file order.

use serde_json::{Map, Value};

#[derive(Debug, Default)]
pub(super) struct Fields(Vec<Field>);

#[derive(Debug)]
struct Field {
    /// The name by which a mapping refers to the field.
    key: String,
    /// The field's name in the file.
    name: String,
    value: String,
}

impl Fields {
    pub(super) fn push(&mut self, name: &str, value: impl Into<String>) {
        self.push_keyed(name, name, value);
    }

    pub(super) fn push_keyed(&mut self, key: &str, name: &str, value: impl Into<String>) {
        let value = value.into();
        if !value.trim().is_empty() {
            self.0.push(Field { key: key.to_owned(), name: name.to_owned(), value });
        }
    }

    pub(super) fn first(&self, key: &str) -> Option<&str> {
        self.all(key).next()
    }

    pub(super) fn take(&mut self, key: &str) -> Vec<String> {
        self.0.extract_if(.., |field| field.key == key).map(|field| field.value).collect()
    }

    pub(super) fn all(&self, key: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |field| field.key == key).map(|field| field.value.trim())
    }

    /// Removes the fields for which `is_used(key, value)` returns true.
    pub(super) fn use_up(&mut self, mut is_used: impl FnMut(&str, &str) -> bool) {
        self.0.retain(|field| !is_used(&field.key, field.value.trim()));
    }

    pub(super) fn edit(&mut self, edit: impl Fn(&mut String)) {
        self.0.iter_mut().for_each(|field| edit(&mut field.value));
    }

    /// Returns each field's key, its name in the file and its value.
    pub(super) fn into_parts(self) -> impl Iterator<Item = (String, String, String)> {
        self.0.into_iter().map(|field| (field.key, field.name, field.value))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Converts the fields to a JSON object. A name that has several values becomes an array.
    pub(super) fn into_json(self) -> Map<String, Value> {
        let mut kept = Map::new();
        for Field { name, value, .. } in self.0 {
            let (name, value) =
                (name.trim_start_matches('@').to_owned(), Value::from(value.trim()));
            match kept.get_mut(&name) {
                Some(Value::Array(values)) => values.push(value),
                Some(single) => *single = Value::Array(vec![single.take(), value]),
                None => drop(kept.insert(name, value)),
            }
        }
        kept
    }
}
