//! Generates citation keys that are unique within a file.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::record::{Name, Record};
use crate::text::{self, words};

/// Counts how often each issued key has been requested. Keys are stored as hashes to save memory.
#[derive(Default)]
pub(super) struct Keys(FxHashMap<u64, u32>);

impl Keys {
    /// Returns the record's own key if it is safe, and otherwise one such as `aoki2020`. Repeats
    /// become `aoki2020-2`, and so on.
    pub(super) fn next(&mut self, record: &Record) -> String {
        let is_safe = |key: &str| {
            !key.is_empty()
                && key.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_:./+".contains(&b))
        };
        let wanted = record
            .detail("key")
            .filter(|key| is_safe(key))
            .map_or_else(|| author_year_key(record), String::from);
        let mut key = wanted.clone();
        // BibTeX keys are case-insensitive.
        let hash = |key: &str| FxBuildHasher.hash_one(key.to_lowercase());
        while self.0.contains_key(&hash(&key)) {
            let count = self.0.entry(hash(&wanted)).or_default();
            *count += 1;
            key = format!("{wanted}-{count}");
        }
        self.0.insert(hash(&key), 1);
        key
    }
}

fn author_year_key(record: &Record) -> String {
    let first =
        record.authors.first().map(|author| text::without_markup(author)).unwrap_or_default();
    let mut family = words::folded(Name::parse(&first).family);
    family.retain(|c| c.is_ascii_alphanumeric());
    family.truncate(30);
    let year = record.year.map(|year| year.unsigned_abs().to_string()).unwrap_or_default();
    if family.is_empty() { format!("record{year}") } else { family + &year }
}
