//! Makes the record of a paper from its parts.

use std::path::Path;

use super::is_refresh;
use crate::catalogue::Part;
use crate::record::Record;
use crate::text;

/// Signs that start a footnote, a language note or a translation in a title.
const NOTE_SIGNS: [char; 6] = ['[', '*', '⁎', '∗', '†', '☆'];

pub(in crate::library::write) fn merged_record(parts: &[&Part]) -> Record {
    let latest = latest_exports(parts);
    let is_merged = latest.len() > 1;
    let records =
        latest.into_iter().map(|part| if is_merged { with_origin(part) } else { part.record });
    let whole = records.reduce(|mut whole, mut other| {
        if let Some((ours, theirs)) = whole.title.as_ref().zip(other.title.as_ref())
            && is_fuller_title(theirs, ours)
        {
            whole.title = other.title.take();
        }
        whole.absorb(other);
        whole
    });
    whole.unwrap_or_default()
}

/// Makes one part of the successive exports of a record that has no id. It has the id of the first.
pub(super) fn latest_exports(parts: &[&Part]) -> Vec<Part> {
    let (mut parts, mut latest) = (parts.to_vec(), Vec::<Part>::new());
    parts.sort_by_key(|part| std::cmp::Reverse(part.arrival.import));
    for part in parts {
        let Some(newer) = latest.iter_mut().find(|newer| is_refresh(newer, part)) else {
            latest.push(part.clone());
            continue;
        };
        let mut older = part.record.clone();
        if part.arrival.added < newer.arrival.added {
            newer.arrival.added = part.arrival.added;
            std::mem::swap(&mut newer.record.id, &mut older.id);
        }
        refresh(&mut newer.record, older);
    }
    latest.sort_by_key(|part| part.arrival.added);
    latest
}

/// The newer record wins, but keeps what only the older has, and an abstract that it cuts short.
fn refresh(newer: &mut Record, mut older: Record) {
    if let Some((old, new)) = older.abstract_text.as_ref().zip(newer.abstract_text.as_ref())
        && !old.starts_with(new.trim_end_matches(['.', '…', ' ']))
    {
        older.abstract_text = None;
    }
    if !newer.authors.is_empty() {
        older.authors.clear();
    }
    newer.absorb(older);
}

/// Whether `title` is `other` with more words, such as a subtitle, which searches must not lose.
fn is_fuller_title(title: &str, other: &str) -> bool {
    let [full, short] = [title, other].map(|title| {
        let letters = text::without_markup(title).to_lowercase();
        letters.chars().filter(|sign| sign.is_alphanumeric()).collect::<String>()
    });
    let adds_note = NOTE_SIGNS.iter().any(|&sign| title.contains(sign) && !other.contains(sign));
    full.len() > short.len() && full.contains(&short) && !adds_note
}

pub(super) fn file_name(file: &str) -> Option<String> {
    Path::new(file).file_name().map(|name| name.to_string_lossy().into_owned())
}

/// Returns the part's record. If it names no database, its file name becomes its origin.
fn with_origin(Part { file, mut record, .. }: Part) -> Record {
    if record.origin.is_empty() {
        record.origin.extend(file_name(&file));
    }
    record
}
