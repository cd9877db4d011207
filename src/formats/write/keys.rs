//! Generates citation keys that are unique within a file.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::record::{Contributor, Record};
use crate::text::words;

const MAX_LENGTH: usize = 200;

/// Counts how often each issued key has been requested. Keys are stored as hashes to save memory.
#[derive(Default)]
pub(super) struct Keys(FxHashMap<u64, u32>);

impl Keys {
    /// Returns the record's own key if it is safe, and otherwise one such as `aoki2020`. Repeats
    /// become `aoki2020-2`, and so on.
    pub(super) fn next(&mut self, record: &Record) -> String {
        // biber takes the key `0` for none.
        let is_safe = |key: &str| {
            (1..=MAX_LENGTH).contains(&key.len())
                && key.starts_with(|c: char| c.is_ascii_alphanumeric())
                && key != "0"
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
    let mut family = match record.contributors("authors").first() {
        Some(Contributor::Person { family, .. }) => words::folded(family),
        Some(Contributor::Literal(whole)) => words::folded(whole),
        None => String::new(),
    };
    family.retain(|c| c.is_ascii_alphanumeric());
    family.truncate(30);
    let year = record.year.map(|year| year.unsigned_abs().to_string()).unwrap_or_default();
    if family.is_empty() { format!("record{year}") } else { family + &year }
}
