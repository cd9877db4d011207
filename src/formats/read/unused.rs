//! Notices when a file gives no titles, abstracts, authors or years, although it has fields that
//! were only kept and that look as if they held them.

use serde_json::Value;

use super::values;
use crate::record::{DETAILS, Record, is_initials};

/// The kept fields of only this many records are examined, so that a large file costs no more.
const SAMPLE_SIZE: usize = 200;
const MAX_DEPTH: usize = 4;
const MAX_CANDIDATES: usize = 50;
const MAX_NAMED: usize = 4;

/// A member that nearly every export has.
struct Wanted {
    member: &'static str,
    /// The member in a sentence, and as the heading of a column.
    phrase: &'static str,
    heading: &'static str,
    is_in: fn(&Record) -> bool,
    /// The starts of words in the names of the fields that may hold the member.
    words: &'static str,
    /// Whether a value could be the member's, given such a name.
    fits: fn(&str) -> bool,
    /// Whether a value looks like the member's under any name.
    resembles: fn(&str) -> bool,
}

const WANTED: [Wanted; 4] = [
    Wanted {
        member: "title",
        phrase: "a title",
        heading: "Title",
        is_in: |record| record.title.is_some(),
        words: "titl titel titre titul títul titol headline heading name заглав назван 题名 标题",
        fits: |value| value.contains(char::is_alphabetic),
        resembles: |value| (25..250).contains(&value.len()) && is_prose(value, 5),
    },
    Wanted {
        member: "abstract",
        phrase: "an abstract",
        heading: "Abstract",
        is_in: |record| record.abstract_text.is_some(),
        words: "abstr abs summar descri synops resum résum zusammenf kurzfass riassunt аннотац 摘要",
        fits: |value| value.len() > 20 && (value.matches(' ').count() > 3 || !value.is_ascii()),
        resembles: |value| is_prose(value, 40),
    },
    Wanted {
        member: "authors",
        phrase: "authors",
        heading: "Authors",
        is_in: |record| !record.authors.is_empty(),
        words: "author autor auteur verfass creator writer written byline inventor автор 作者",
        fits: |value| value.starts_with(char::is_alphabetic) && !value.contains("://"),
        resembles: is_list_of_names,
    },
    Wanted {
        member: "year",
        phrase: "a year",
        heading: "Year",
        is_in: |record| record.year.is_some(),
        words: "year yr jahr erscheinungsj anné anne año ano anno date datum fecha publi pubdate issued год 年",
        fits: |value| value.len() < 40 && values::year(value).is_some(),
        resembles: |value| value.parse().is_ok_and(|year: u16| (1900..2100).contains(&year)),
    },
];

/// The starts of words in the names of fields that are about something else, whatever they hold.
const OTHER_WORDS: &str = "referenc cited citation affil address institut organi fund grant \
    acknowl copyright rights licen keyword subject editor translat added modified updated access \
    retriev indexed deposited export count email orcid url link file journal source series \
    conference venue page volume issue";
/// The tags of references, addresses, funding and the like in RIS, Web of Science and MARC.
const OTHER_TAGS: &str = "AD C1 C3 CR RP FU FX A2 A3 ED CI COIS GR SO IN 005 008 245 500 504 505 \
    506 508 511 533 536 538 540 545 546 588 700 880";

/// Whether a text has at least this many words, and most of them in lower case.
fn is_prose(text: &str, min_words: usize) -> bool {
    let words = || text.split_whitespace().take(200);
    let small = words().filter(|word| word.starts_with(char::is_lowercase)).count();
    words().count() >= min_words && 3 * small >= 2 * words().count()
}

fn is_list_of_names(text: &str) -> bool {
    let is_person = |name: &String| {
        let words: Vec<_> = name.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let is_dotted = |word: &&str| word.ends_with('.') && is_initials(word);
        (2..=4).contains(&words.len())
            && (is_dotted(&words[0]) != words.last().is_some_and(is_dotted))
    };
    text.len() < 2000 && values::names(text).iter().all(is_person)
}

/// Splits a field's name, in any style such as `pubYear` or `Pub_Year`, into lower-case words.
fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for sign in name.chars() {
        if sign.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(if sign.is_alphanumeric() { sign } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

fn has_any(words: &[String], starts: &str) -> bool {
    // A short start would begin too many other words, so it must be the whole word.
    let begins = |word: &str, start: &str| {
        word == start || word.starts_with(start) && (start.len() > 3 || !start.is_ascii())
    };
    words.iter().any(|word| starts.split(' ').any(|start| begins(word, start)))
}

struct Candidate {
    name: String,
    is_column: bool,
    /// Whether the name suggests the member, and not only the values.
    is_named: bool,
    /// The number of records that have the field, and the last of them.
    count: usize,
    last_record: usize,
}

#[derive(Default)]
pub(super) struct UnusedFields {
    sampled: usize,
    is_found: [bool; WANTED.len()],
    candidates: [Vec<Candidate>; WANTED.len()],
}

impl UnusedFields {
    pub(super) fn observe(&mut self, record: &Record) {
        for (is_found, wanted) in self.is_found.iter_mut().zip(&WANTED) {
            *is_found |= (wanted.is_in)(record);
        }
        if self.sampled == SAMPLE_SIZE || record.is_deletion || !self.is_found.contains(&false) {
            return;
        }
        self.sampled += 1;
        for (name, value) in &record.others {
            match value {
                _ if name == "year" || DETAILS.contains(&name.as_str()) => {}
                // The object is a format's kept fields, or a member of a user's own JSON.
                Value::Object(kept)
                    if !WANTED.iter().any(|it| has_any(&words_of(name), it.words)) =>
                {
                    kept.iter()
                        .for_each(|(field, value)| self.visit(field, value, name == "columns", 0));
                }
                _ => self.visit(name, value, false, 0),
            }
        }
    }

    /// Examines a kept field. The values nested in it count as its own.
    fn visit(&mut self, name: &str, value: &Value, is_column: bool, depth: usize) {
        let words = words_of(name);
        if depth > MAX_DEPTH
            || has_any(&words, OTHER_WORDS) && !words.contains(&"issued".to_owned())
            || OTHER_TAGS.split(' ').any(|tag| tag == name)
        {
            return;
        }
        let text = match value {
            Value::Array(items) => {
                return items
                    .iter()
                    .take(3)
                    .for_each(|it| self.visit(name, it, is_column, depth + 1));
            }
            Value::Object(members) => {
                return members.iter().take(50).for_each(|(inner, value)| {
                    self.visit(&format!("{name}.{inner}"), value, is_column, depth + 1);
                });
            }
            Value::String(text) => text.trim().to_owned(),
            Value::Number(number) => number.to_string(),
            Value::Null | Value::Bool(_) => return,
        };
        for (place, wanted) in WANTED.iter().enumerate().filter(|(place, _)| !self.is_found[*place])
        {
            let is_named = has_any(&words, wanted.words) && (wanted.fits)(&text);
            if text.is_empty() || !is_named && !(wanted.resembles)(&text) {
                continue;
            }
            let (candidates, last_record) = (&mut self.candidates[place], self.sampled);
            if let Some(known) = candidates.iter_mut().find(|known| known.name == name) {
                known.count += usize::from(known.last_record != last_record);
                known.last_record = last_record;
            } else if candidates.len() < MAX_CANDIDATES {
                let name = name.to_owned();
                candidates.push(Candidate { name, is_column, is_named, count: 1, last_record });
            }
        }
    }

    /// Returns the warning for the file, if it needs one. `hint` tells how to choose the column of
    /// the titles.
    pub(super) fn warning(self, hint: &str) -> Option<String> {
        let mut clauses = Vec::new();
        for ((wanted, is_found), mut found) in WANTED.iter().zip(self.is_found).zip(self.candidates)
        {
            // Values alone are weak evidence, so they count only if most records have them.
            let has_named = found.iter().any(|field| field.is_named);
            found.retain(|it| if has_named { it.is_named } else { 2 * it.count > self.sampled });
            let Some(first) = found.first().filter(|_| !is_found) else { continue };
            let shown = |field: &Candidate| {
                let name = field.name.replace(char::is_control, " ");
                format!("`{}`", &name[..name.floor_char_boundary(60)])
            };
            let names: Vec<_> = found.iter().take(MAX_NAMED).map(shown).collect();
            clauses.push(format!(
                "no record has {}, but the unused {} {} may hold {}",
                wanted.phrase,
                if first.is_column { "column" } else { "field" },
                names.join(" or "),
                if wanted.member == "authors" { "them" } else { "one" },
            ));
            if first.is_column {
                let hint = hint.replace("title=", &format!("{}=", wanted.member));
                let which = if let [only] = &names[..] { only } else { "one of them" };
                clauses.push(format!("to use {which}, head it `{}`{hint}", wanted.heading));
            }
        }
        (!clauses.is_empty()).then(|| clauses.join("; "))
    }
}
