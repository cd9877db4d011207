//! BibTeX and BibLaTeX: splits a file into entries, and lets each inherit from its `crossref`.
//!
//! The `biblatex` crate is not used, because it rejects a whole file for one bad entry or one
//! unknown macro.

mod entry;
mod journals;
mod marks;
mod syntax;

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::lines::Lines;
use super::{Found, MAX_RECORD_BYTES, Records, Text, too_large, unreadable_rest};
use entry::Entry;
pub(super) use marks::Marks;

/// A `crossref` parent comes after its children, so entries are queued until it is read. This
/// limits the queue's size in bytes.
const MAX_HELD: usize = 64 << 20;

/// Whether `text` starts with `@article{` or the like.
pub(super) fn starts_entry(text: &str) -> bool {
    text.strip_prefix('@').is_some_and(|rest| {
        let after =
            rest.trim_start_matches(' ').trim_start_matches(|c: char| c.is_ascii_alphabetic());
        rest.trim_start().starts_with(char::is_alphabetic)
            && after.trim_start().starts_with(['{', '('])
    })
}

struct BibtexReader {
    lines: Lines,
    file: Arc<str>,
    /// The starting line and the text so far of the entry being read.
    gathered: (u64, String),
    macros: FxHashMap<String, String>,
    /// The queued entries in file order, each with its line and size.
    held: VecDeque<(u64, usize, Result<Entry, String>)>,
    held_size: usize,
    /// Entries that others may refer to, by key in lower case.
    parents: FxHashMap<String, Option<Entry>>,
}

pub(super) fn read(text: Text, file: &Arc<str>) -> Records {
    Box::new(BibtexReader {
        lines: Lines::new(text),
        file: Arc::clone(file),
        gathered: Default::default(),
        macros: Default::default(),
        held: VecDeque::new(),
        held_size: 0,
        parents: Default::default(),
    })
}

impl BibtexReader {
    /// Adds a line to the current entry. An `@` at the start of a line or after a closing brace
    /// starts a new entry, even if the previous one was never closed.
    fn take_line(&mut self, line: &str) {
        let starts = line.match_indices('@').map(|(at, _)| at).filter(|&at| {
            let before = line[..at].trim_end();
            // `\textbraceright{} @misc{` inside a value does not start an entry.
            let follows_entry =
                before.ends_with('}') && !before.ends_with("{}") && !line.starts_with('%');
            (before.is_empty() || follows_entry) && starts_entry(&line[at..])
        });
        let mut done = 0;
        for start in starts {
            self.gather(&line[done..start]);
            self.finish_entry();
            (self.gathered, done) = ((self.lines.number, "@".to_owned()), start + 1);
        }
        self.gather(&line[done..]);
        self.gather("\n");
    }

    fn gather(&mut self, text: &str) {
        if (1..=MAX_RECORD_BYTES).contains(&self.gathered.1.len()) {
            self.gathered.1 += text;
        }
    }

    fn finish_entry(&mut self) {
        let (line, text) = std::mem::take(&mut self.gathered);
        let parsed = match text.len() {
            0 => return,
            1..=MAX_RECORD_BYTES => syntax::parse(&text, &mut self.macros),
            _ => Err(too_large()),
        };
        let Some(entry) = parsed.transpose() else { return };
        if let Ok(entry) = &entry {
            let key = entry.key.to_lowercase();
            if entry.is_container() || self.parents.contains_key(&key) {
                self.parents.insert(key, Some(entry.clone()));
            }
            if let Some(parent) = entry.parent_key() {
                self.parents.entry(parent).or_default();
            }
        }
        let size = entry.as_ref().map_or(text.len(), Entry::size);
        self.held_size += size;
        self.held.push_back((line, size, entry));
    }

    fn parent(&self, entry: &Entry) -> Option<Option<&Entry>> {
        Some(self.parents.get(&entry.parent_key()?).and_then(Option::as_ref))
    }

    /// Takes the first queued entry, unless it is still waiting for its parent.
    fn release(&mut self, is_end_of_file: bool) -> Option<Found> {
        let (_, _, first) = self.held.front()?;
        let is_orphan = first.as_ref().is_ok_and(|entry| matches!(self.parent(entry), Some(None)));
        if is_orphan && !is_end_of_file && self.held_size < MAX_HELD {
            return None;
        }
        let (line, size, entry) = self.held.pop_front()?;
        self.held_size -= size;
        if is_orphan {
            tracing::warn!(
                "{}:{line}: the entry that `crossref` names was not found, so nothing is inherited",
                self.file
            );
        }
        Some((
            line,
            entry.map(|entry| {
                let parent = self.parent(&entry).flatten();
                entry.record(parent)
            }),
        ))
    }
}

impl Iterator for BibtexReader {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        loop {
            if let Some(found) = self.release(false) {
                return Some(found);
            }
            match self.lines.next() {
                Some(Ok(line)) => self.take_line(&line),
                Some(Err(error)) => {
                    self.finish_entry();
                    self.held.push_back((self.lines.number, 0, Err(unreadable_rest(error))));
                }
                None => {
                    self.finish_entry();
                    return self.release(true);
                }
            }
        }
    }
}
