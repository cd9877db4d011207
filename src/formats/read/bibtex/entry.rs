//! Maps a BibTeX entry's fields to a record.

use super::journals;
use super::marks;
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::Mapping;
use crate::formats::read::{inspec, values};
use crate::formats::tex;
use crate::record::{Name, Record, is_suffix};

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) kind: String,
    pub(super) key: String,
    /// The fields, with names in lower case and values still in TeX.
    pub(super) fields: Vec<(String, String)>,
}

const MAPPING: Mapping = Mapping {
    family: "bibtex",
    rows: &[
        ("id", "numdex-id"),
        ("accession", "unique-id"),
        ("key", "@key"),
        ("type", "@kind"),
        ("title", "title"),
        ("subtitle", "subtitle"),
        ("abstract", "abstract"),
        ("authors", "author"),
        ("editors", "editor"),
        ("year", "year date earlyaccessdate"),
        ("source", "journal journaltitle booktitle"),
        ("doi", "doi url"),
        ("keywords", "keywords keyword"),
        ("keywords", "author_keywords"),
        ("keywords", "keywords-plus"),
        ("free_index", "free_index"),
        ("origin", "source"),
        ("volume", "volume"),
        ("issue", "number issue"),
        ("pages", "pages"),
        ("article_number", "art_number article-number eid"),
        ("publisher", "publisher school institution"),
        ("url", "url"),
        ("issn", "issn"),
        ("isbn", "isbn"),
        ("notes", "@note"),
    ],
    split: |member, value| match member {
        "authors" | "editors" => names(value),
        "keywords" | "free_index" => values::at_semicolons_or_commas(value),
        _ => vec![value.to_owned()],
    },
};

/// Splits at each "and" outside braces.
fn names(list: &str) -> Vec<String> {
    let (mut names, mut depth) = (vec![String::new()], 0);
    for word in list.split_whitespace() {
        if depth == 0 && word.eq_ignore_ascii_case("and") {
            names.push(String::new());
        } else if let Some(name) = names.last_mut() {
            depth += word.matches('{').count() as isize - word.matches('}').count() as isize;
            name.extend([word, " "]);
        }
    }
    let given_first = |name: String| match name.split(", ").nth(1).is_some_and(is_suffix) {
        true => Name::parse(&name).inverted(),
        false => name,
    };
    names.iter().map(|name| marks::decode_name(name)).map(given_first).collect()
}

impl Entry {
    pub(super) fn size(&self) -> usize {
        self.fields.iter().map(|(name, value)| name.len() + value.len() + 48).sum::<usize>() + 100
    }

    pub(super) fn is_container(&self) -> bool {
        matches!(
            self.kind.trim_start_matches("mv"),
            "book" | "proceedings" | "collection" | "reference" | "periodical"
        )
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|(field, _)| field == name).map(|(_, value)| value.as_str())
    }

    pub(super) fn parent_key(&self) -> Option<String> {
        self.get("crossref").map(|key| key.trim().to_lowercase()).filter(|key| !key.is_empty())
    }

    /// Copies the fields that this entry lacks from its `crossref` parent, except those that
    /// identify the parent itself.
    fn inherit(&mut self, parent: &Self) {
        for (name, value) in &parent.fields {
            let name = match name.as_str() {
                "title" if parent.kind == "periodical" => "journaltitle",
                "title" if parent.get("booktitle").is_none() => "booktitle",
                "year" | "date" if self.get("year").or(self.get("date")).is_some() => continue,
                "booktitle" | "author" | "editor" | "year" | "date" | "month" | "publisher"
                | "address" | "location" | "series" | "volume" | "journal" | "organization"
                | "isbn" => name,
                _ => continue,
            };
            if self.get(name).is_none() {
                self.fields.push((name.to_owned(), value.clone()));
            }
        }
        self.fields.retain(|(name, _)| name != "crossref");
    }

    pub(super) fn record(mut self, parent: Option<&Self>) -> Record {
        if let Some(parent) = parent {
            self.inherit(parent);
        }
        let is_own = self.get("numdex-id").is_some();
        let decode = if is_own { tex::decode_own } else { tex::decode };
        let mut fields = Fields::default();
        fields.push_keyed("@key", "key", &self.key);
        fields.push_keyed("@kind", "entrytype", &self.kind);
        for (name, value) in &self.fields {
            match name.as_str() {
                "numdex-notes" => value
                    .split(tex::NOTE_BREAK)
                    .for_each(|note| fields.push("@note", tex::decode_literal(note))),
                "note" if self.get("copyright").is_some_and(inspec::is_village_notice) => {
                    fields.push("free_index", tex::decode(value))
                }
                "journal" | "journaltitle" | "booktitle"
                    if let Some(journal) = journals::named_by(value) =>
                {
                    fields.push(name, journal)
                }
                "numdex-id" => fields.push(name, tex::decode_literal(value)),
                "url" | "doi" => fields.push(
                    name,
                    value.trim().trim_start_matches("\\url").replace(['{', '}', '\\'], ""),
                ),
                "author" | "editor" => fields.push(name, marks::untied(value, is_own)),
                _ if MAPPING.knows(name) => fields.push(name, decode(value)),
                _ => fields.push(name, values::one_line(value)),
            }
        }
        marks::finish(MAPPING.record(fields), &self.fields)
    }
}
