//! The searchable text fields, from `schema/text-fields.toml`, and what a record puts in each.

use std::sync::LazyLock;

use serde::Deserialize;

use super::Record;
use crate::text;

/// Longer keys are cut here, in records and queries alike; Tantivy would drop them.
const LONGEST_KEY: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FieldKind {
    Prose,
    Words,
    Names,
    Id,
    Key,
    Doi,
    Code,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TextField {
    pub(crate) name: String,
    pub(crate) member: String,
    pub(crate) kind: FieldKind,
    /// Set if bare words search this field.
    pub(crate) weight: Option<f32>,
}

impl TextField {
    pub(crate) fn all() -> &'static [Self] {
        #[derive(Deserialize)]
        struct File {
            field: Vec<TextField>,
        }
        static FILE: LazyLock<File> = LazyLock::new(|| {
            toml::from_str(include_str!("../../schema/text-fields.toml"))
                .expect("tests read this file")
        });
        &FILE.field
    }

    /// `field` alone, or else the fields that bare words search.
    pub(crate) fn searched(field: Option<&'static Self>) -> impl Iterator<Item = &'static Self> {
        Self::all()
            .iter()
            .filter(move |own| field.map_or(own.weight.is_some(), |field| field.name == own.name))
    }

    /// Whether a value is matched whole, and not word by word.
    pub(crate) fn is_key(&self) -> bool {
        !matches!(self.kind, FieldKind::Prose | FieldKind::Words | FieldKind::Names)
    }

    /// The form in which a key is indexed and looked up.
    pub(crate) fn key(&self, value: &str) -> String {
        let value = value.trim();
        let value = &value[..value.floor_char_boundary(LONGEST_KEY)];
        if self.kind == FieldKind::Id {
            return value.to_owned();
        }
        let key = value.to_lowercase();
        let bare = key.split_once("doi.org/").map(|(_, doi)| doi).or(key.strip_prefix("doi:"));
        bare.filter(|_| self.kind == FieldKind::Doi).unwrap_or(&key).trim().to_owned()
    }

    /// What `record` puts in this field: plain texts, or keys.
    pub(crate) fn values(&self, record: &Record) -> Vec<String> {
        let given = record.texts(&self.member).iter();
        let mut values: Vec<_> = match self.is_key() {
            true => given.map(|value| self.key(value)).collect(),
            false => given.map(|value| text::readable(value)).collect(),
        };
        if self.kind == FieldKind::Names {
            let turned: Vec<_> = values.iter().filter_map(|name| other_order(name)).collect();
            values.extend(turned);
        }
        if self.kind == FieldKind::Id {
            values.extend(record.other_ids.iter().map(|id| self.key(id)));
        }
        if self.member == "origin" {
            values.push("imported".to_owned());
        }
        values.retain(|value| !value.is_empty());
        values
    }
}

/// "Aoki, Kenji" is also "Kenji Aoki", and "Kenji Aoki" also "Aoki Kenji".
fn other_order(name: &str) -> Option<String> {
    let (first, second) = name.split_once(',').or_else(|| name.rsplit_once(' '))?;
    Some(format!("{second} {first}"))
}
