//! Collects the members that a mapping finds, and builds a record from them.

use rustc_hash::FxHashSet;

use super::bibtex::Marks;
use super::{ids, inspec, values};
use crate::record::{CORPORATE_NAMES, DERIVED_LINK, DETAILS, ET_AL, Record};

/// The list members that a mapping's row may target. Any other member holds a single value.
const LISTS: [&str; 15] = [
    "authors",
    "editors",
    "keywords",
    "free_index",
    "subjects",
    "classification",
    "treatment",
    "origin",
    "numerical",
    "materials",
    "other_ids",
    "notes",
    CORPORATE_NAMES,
    ET_AL,
    DERIVED_LINK,
];
#[derive(Default)]
pub(super) struct Draft {
    singles: Vec<(&'static str, String)>,
    lists: [Vec<String>; LISTS.len()],
}

impl Draft {
    pub(super) fn list(&mut self, member: &str) -> Option<&mut Vec<String>> {
        Some(&mut self.lists[LISTS.iter().position(|list| *list == member)?])
    }

    fn take_list(&mut self, member: &str) -> Vec<String> {
        self.list(member).map(std::mem::take).unwrap_or_default()
    }

    fn take(&mut self, member: &str) -> Option<String> {
        let place = self.singles.iter().position(|(name, _)| *name == member)?;
        Some(self.singles.remove(place).1)
    }

    pub(super) fn has(&self, member: &str) -> bool {
        self.singles.iter().any(|(name, _)| *name == member)
    }

    pub(super) fn set(&mut self, member: &'static str, value: Option<String>) {
        self.singles.extend(value.map(|value| (member, value)));
    }

    pub(super) fn finish(mut self) -> Record {
        let marks = Marks::take(&mut self);
        // Formats that supply a record id never put initials last, so their names are left as they
        // are.
        let tidy = if self.has("id") { str::to_owned } else { values::name };
        let names = |list: Vec<String>| {
            list.iter()
                .flat_map(|written| values::authors_in(written))
                .filter(|name| values::is_name(name))
                .map(tidy)
                .collect::<Vec<_>>()
        };
        let title = [self.take("title"), self.take("subtitle")].into_iter().flatten().reduce(
            |title, subtitle| {
                let has_mark = title.ends_with([':', '?', '!', '.']);
                format!("{title}{} {subtitle}", if has_mark { "" } else { ":" })
            },
        );
        let mut record = Record {
            id: self.take("id"),
            other_ids: self.take_list("other_ids"),
            title,
            abstract_text: self.take("abstract"),
            authors: names(self.take_list("authors")),
            keywords: self.take_list("keywords"),
            subjects: self.take_list("subjects"),
            classification: self.take_list("classification"),
            treatment: self.take_list("treatment"),
            source: self.take("source"),
            doi: self.take("doi"),
            origin: self.take_list("origin"),
            numerical: self.take_list("numerical"),
            materials: self.take_list("materials"),
            ..Record::default()
        };
        match self
            .take("year")
            .map(|year| year.parse().ok().filter(|_| year.len() == 4).ok_or(year))
        {
            Some(Ok(year)) => record.year = Some(year),
            Some(Err(odd)) => record.set_detail("year", odd),
            None => {}
        }
        self.finish_details(&mut record);
        let editors = names(self.take_list("editors"));
        if !editors.is_empty() {
            record.others.insert("editors".to_owned(), editors.into());
        }
        // A record that numdex exported already has its terms in the right members.
        if record.id.is_none() {
            inspec::sort_keywords(&mut record, self.take_list("free_index"));
            self.find_id(&mut record);
        } else {
            record.keywords.extend(self.take_list("free_index"));
        }
        marks.apply(&mut record);
        for list in record.term_lists() {
            let mut seen = FxHashSet::default();
            list.retain(|item| !item.is_empty() && seen.insert(item.clone()));
        }
        record
    }

    fn finish_details(&mut self, record: &mut Record) {
        let range = match (self.take("first_page"), self.take("last_page")) {
            // Some files give the whole range as the first page, and the last page as well.
            (Some(first), Some(last))
                if first.rsplit(['-', '–']).next().map(str::trim) != Some(&last)
                    && first != last =>
            {
                Some(format!("{first}-{last}"))
            }
            (first, last) => first.or(last).or(self.take("article_number")),
        };
        self.singles.extend(range.map(|range| ("pages", range)));
        // RIS uses one tag for both ISSN and ISBN, so the length decides.
        if let Some(number) = self.take("issn_or_isbn") {
            let digits = number.split([' ', ';']).next().unwrap_or_default().replace('-', "").len();
            self.singles.push((if digits == 8 { "issn" } else { "isbn" }, number));
        }
        if let Some(number) = self.take("article_number") {
            record.set_detail("article_number", number);
        }
        for member in DETAILS {
            match self.take(member) {
                Some(pages) if member == "pages" => record.set_detail(
                    member,
                    pages.replace("--", "-").replace('–', "-").replace(" - ", "-"),
                ),
                Some(value) => record.set_detail(member, value),
                None => {}
            }
        }
    }

    fn find_id(&mut self, record: &mut Record) {
        let number = self.take("accession");
        let database = record.origin.first().map(String::as_str);
        let by_number = number.as_deref().and_then(|number| ids::from_accession(number, database));
        if by_number.is_none()
            && let Some(number) = number
        {
            record.set_detail("accession", number);
        }
        if let Some((id, database)) = by_number.or_else(|| ids::from_link(&record.detail("url")?)) {
            (record.id, record.has_inferred_id) = (Some(id), true);
            if record.origin.is_empty() {
                record.origin.push(database);
            }
        }
    }
}
