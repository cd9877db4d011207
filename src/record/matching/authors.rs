//! Compares the authors of two records.

use std::sync::OnceLock;

use super::{folded_words, is_in};
use crate::record::{Name, Record};
use crate::text;

/// Databases cut long lists at different lengths, so only their start is compared.
const MAX_AUTHORS: usize = 6;
const MAX_NAME_BYTES: usize = 200;
const PLACEHOLDERS: &str = "anonymous anon unknown null";
const PARTICLES: &str = "van von de der den del della di da dos la le el al bin the";

/// How two lists of authors are related, from the closest to the furthest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Authorship {
    /// The first authors have the same family name, and given names that fit.
    Same,
    /// The parts of the first name are divided differently, or most of the authors are shared.
    Likely,
    /// A list is missing, or the two cannot be compared.
    Unknown,
    /// The first authors differ in a letter of their family names. If they differ in their given
    /// names instead, another author is shared.
    Resembling,
    /// The first authors have like names, but their given names or all their co-authors differ.
    Namesakes,
    /// The first authors differ, but someone is in both lists.
    Overlapping,
    Different,
}

pub(super) struct Authors {
    first: Option<Author>,
    written_others: Vec<String>,
    others: OnceLock<Vec<Author>>,
}

struct Author {
    /// The last word of the family name.
    family: String,
    /// The first given name or its initial. For an organisation it is the rest of its name.
    given: String,
    is_organisation: bool,
    plain: String,
}

impl Authors {
    pub(super) fn of(record: &Record) -> Self {
        let names = record.authors.iter().take(MAX_AUTHORS);
        let mut names = names.map(|name| &name[..name.floor_char_boundary(MAX_NAME_BYTES)]);
        Self {
            first: names.next().and_then(Author::new),
            written_others: names.map(str::to_owned).collect(),
            others: OnceLock::new(),
        }
    }

    pub(super) fn first_family(&self) -> Option<&str> {
        self.first.as_ref().map(|author| author.family.as_str())
    }

    pub(super) fn compare(&self, other: &Self) -> Authorship {
        let Some((a, b)) = self.first.as_ref().zip(other.first.as_ref()) else {
            return Authorship::Unknown;
        };
        if a.is(b) {
            return Authorship::Same;
        }
        let are_people = !a.is_organisation && !b.is_organisation;
        let is_rearranged = a.family != b.family && (a.is_named_in(b) || b.is_named_in(a));
        if are_people && is_rearranged || self.is_mostly_in(other) || other.is_mostly_in(self) {
            Authorship::Likely
        } else if a.is_organisation != b.is_organisation
            || a.family.is_ascii() != b.family.is_ascii()
        {
            Authorship::Unknown
        } else if are_people && are_spelled_alike(&a.family, &b.family) {
            let is_misspelled = a.has_given_name_of(b)
                && (self.written_others.is_empty() || other.written_others.is_empty());
            match is_misspelled || self.share_anyone(other) {
                true => Authorship::Resembling,
                false => Authorship::Namesakes,
            }
        } else if self.share_anyone(other) {
            Authorship::Overlapping
        } else {
            Authorship::Different
        }
    }

    fn all(&self) -> impl Iterator<Item = &Author> {
        let parsed = || self.written_others.iter().filter_map(|name| Author::new(name)).collect();
        self.first.iter().chain(self.others.get_or_init(parsed))
    }

    fn share_anyone(&self, other: &Self) -> bool {
        self.all().any(|ours| other.all().any(|theirs| ours.is(theirs)))
    }

    /// Whether at least two of these authors, and two thirds of them, are in the other list.
    fn is_mostly_in(&self, other: &Self) -> bool {
        let shared = self.all().filter(|ours| other.all().any(|theirs| ours.is(theirs))).count();
        shared >= 2 && 3 * shared >= 2 * self.all().count()
    }
}

impl Author {
    /// Returns `None` if the name stands for an unknown author.
    fn new(written: &str) -> Option<Self> {
        let plain = text::without_markup(written);
        // RefWorks writes "null" for a given name that it lacks.
        let name = Name::parse(
            plain
                .strip_suffix("null")
                .map_or(&plain, |rest| rest.trim_end().strip_suffix(',').unwrap_or(&plain)),
        );
        let family = name_key(name.family.rsplit([' ', '-']).next().unwrap_or_default());
        if family.is_empty() || is_in(PLACEHOLDERS, &family) {
            return None;
        }
        let organisation = name.corporate();
        let given = match &organisation {
            Some(whole) => {
                let mut words: Vec<_> = folded_words(whole).filter(|word| word != "the").collect();
                words.pop();
                words.concat()
            }
            None => {
                let given = name.given.split([' ', '.', '-']).next().unwrap_or_default();
                let is_initials = !given.contains(char::is_lowercase);
                name_key(given).chars().take(if is_initials { 1 } else { usize::MAX }).collect()
            }
        };
        Some(Self { family, given, is_organisation: organisation.is_some(), plain })
    }

    fn is(&self, other: &Self) -> bool {
        self.family == other.family && self.has_given_name_of(other)
    }

    fn has_given_name_of(&self, other: &Self) -> bool {
        self.given.starts_with(&other.given) || other.given.starts_with(&self.given)
    }

    /// Whether this family name is any word of the other name, as when a database has turned the
    /// name round or divided a double name. The initial must be there too, since "Li, Yu" is not
    /// "Wang, Li".
    fn is_named_in(&self, other: &Self) -> bool {
        let is_name = self.family.len() > 1 && !is_in(PARTICLES, &self.family);
        let whole_family = || name_key(Name::parse(&other.plain).family);
        let words = || other.plain.split([' ', ',', '-', '.']).map(name_key);
        let initial = self.given.chars().next();
        is_name
            && (words().any(|word| word == self.family) || whole_family() == self.family)
            && initial
                .is_none_or(|it| other.given.is_empty() || words().any(|word| word.starts_with(it)))
    }
}

/// The letters of a name, with "Müller" and "Mueller" made equal.
fn name_key(name: &str) -> String {
    let letters: String = folded_words(name).collect();
    match letters.contains('e') {
        true => letters.replace("ue", "u").replace("oe", "o").replace("ae", "a"),
        false => letters,
    }
}

fn are_spelled_alike(a: &str, b: &str) -> bool {
    let allowed = match a.len().min(b.len()) {
        ..4 => 0,
        4..8 => 1,
        _ => 2,
    };
    strsim::osa_distance(a, b) <= allowed
}
