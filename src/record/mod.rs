//! The one record model, which every format reads into and writes from.

mod accession;
mod capitals;
mod contributors;
mod correction;
mod fields;
mod json;
mod labels;
mod links;
mod local;
mod matching;
mod merge;
mod name;
mod pages;
mod person;

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use sha2::{Digest, Sha256};

pub(crate) use contributors::{CORPORATE_NAMES, Contributor, ET_AL, before_et_al, organisation};
pub(crate) use correction::{Correction, Subject};
pub(crate) use fields::{FieldKind, FieldSet, IMPORTED, TextField};
pub(crate) use json::texts;
pub(crate) use labels::{listed_language, listed_type};
pub(crate) use links::DERIVED_LINK;
pub(crate) use local::{is_local_id, local_id, typed_local_id};
pub(crate) use matching::{Evidence, Fingerprint, KEY_RULES, Verdict};
pub(crate) use name::{Name, is_corporate, is_initials, is_suffix};
pub(crate) use person::{Person, has_case, spellings};

/// A bibliographic record. Its JSON form is a line of a JSON Lines file.
///
/// Start from [`Record::default`] and fill in what you have, or deserialize one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Map<String, Value>")]
#[non_exhaustive]
pub struct Record {
    /// A record replaces the one with the same id. Without one, an id is derived from the content.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// The ids that other databases have for the same paper. A search by id finds these too.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_ids: Vec<String>,
    /// The title, with any markup.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// The abstract, with any markup; `abstract` in JSON.
    #[serde(rename = "abstract", skip_serializing_if = "Option::is_none")]
    pub abstract_text: Option<String>,
    /// The authors, each as "Family, Given" or "Given Family".
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub authors: Vec<String>,
    /// The year of publication.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub year: Option<i32>,
    /// Free-index keywords.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub keywords: Vec<String>,
    /// Controlled subject headings.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub subjects: Vec<String>,
    /// Classification codes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub classification: Vec<String>,
    /// Treatment codes, such as "experimental".
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub treatment: Vec<String>,
    /// The journal, proceedings or book.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// The DOI, bare or as a URL.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doi: Option<String>,
    /// The databases that the record came from.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub origin: Vec<String>,
    /// Numerical terms that come with the record, such as `temperature 2.83E+02 K`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub numerical: Vec<String>,
    /// Materials codes that come with the record.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub materials: Vec<String>,
    /// Whether the id was made from a number or a link in an export, and so may not be unique.
    #[serde(skip)]
    pub(crate) has_inferred_id: bool,
    /// Whether this is only a database's notice that it has deleted the record with this id.
    #[serde(skip)]
    pub(crate) is_deletion: bool,
    /// Members that numdex does not model. They are stored and exported as they came.
    #[serde(flatten)]
    pub(crate) others: Map<String, Value>,
}

/// The JSON members that hold a text or a list of texts.
const MEMBERS: [&str; 14] = [
    "id",
    "other_ids",
    "title",
    "abstract",
    "authors",
    "keywords",
    "subjects",
    "classification",
    "treatment",
    "source",
    "doi",
    "origin",
    "numerical",
    "materials",
];
/// Single-text members that imports fill in. `Record` has no fields for them, so they are kept in
/// `others`.
pub(crate) const DETAILS: [&str; 9] =
    ["type", "key", "volume", "issue", "pages", "publisher", "url", "issn", "isbn"];
/// The member that lists the words of the title whose capitals an imported BibTeX file protected.
pub(crate) const PROTECTED_WORDS: &str = "protected_words";
/// A text field can index the first of the authors as if it were a member.
const FIRST_AUTHOR: &str = "first_author";
const DERIVED_PREFIX: &str = "nx:";
const MAX_ID_LENGTH: usize = 1000;

impl Record {
    /// Makes sure that the record has an id, and returns an error if it cannot be indexed.
    pub(crate) fn admit(&mut self) -> Result<(), String> {
        let is_blank =
            |text: &Option<String>| text.as_ref().is_none_or(|text| text.trim().is_empty());
        if is_blank(&self.title) && is_blank(&self.abstract_text) {
            return Err("the record has neither a title nor an abstract".to_owned());
        }
        let id = self.ensure_id();
        if id.len() > MAX_ID_LENGTH {
            return Err(format!("the id is longer than {MAX_ID_LENGTH} bytes"));
        }
        if id.contains(char::is_control) {
            return Err("the id holds a line break or another control character".to_owned());
        }
        Ok(())
    }

    pub(crate) fn ensure_id(&mut self) -> &str {
        let given = self.id.take().map(|id| id.trim().to_owned());
        let id = given.filter(|id| !id.is_empty()).unwrap_or_else(|| self.derived_id());
        self.id.insert(id)
    }

    /// Derives an id by hashing the whole content, so that two different records never share one.
    /// Existing libraries store these ids, so the way they are computed must not change.
    fn derived_id(&self) -> String {
        let mut content = serde_json::to_value(self).unwrap_or_default();
        // These only say how to cite the content, and earlier releases did not note them.
        if let Some(members) = content.as_object_mut() {
            members.retain(|name, _| ![CORPORATE_NAMES, ET_AL, PROTECTED_WORDS].contains(&&**name));
        }
        content.sort_all_objects();
        let digest = Sha256::digest(content.to_string());
        digest.iter().take(10).fold(DERIVED_PREFIX.to_owned(), |id, byte| format!("{id}{byte:02x}"))
    }

    pub(crate) fn has_derived_id(&self) -> bool {
        self.id().starts_with(DERIVED_PREFIX)
    }

    pub(crate) fn id(&self) -> &str {
        self.id.as_deref().unwrap_or_default()
    }

    /// The texts of the member with this JSON name.
    pub(crate) fn texts(&self, member: &str) -> &[String] {
        match member {
            "id" => self.id.as_slice(),
            "other_ids" => &self.other_ids,
            "title" => self.title.as_slice(),
            "abstract" => self.abstract_text.as_slice(),
            "authors" => &self.authors,
            FIRST_AUTHOR => &self.authors[..self.authors.len().min(1)],
            "keywords" => &self.keywords,
            "subjects" => &self.subjects,
            "classification" => &self.classification,
            "treatment" => &self.treatment,
            "source" => self.source.as_slice(),
            "doi" => self.doi.as_slice(),
            "origin" => &self.origin,
            "numerical" => &self.numerical,
            "materials" => &self.materials,
            _ => &[],
        }
    }

    /// The list members that should hold no duplicates.
    pub(crate) fn term_lists(&mut self) -> [&mut Vec<String>; 8] {
        [
            &mut self.other_ids,
            &mut self.keywords,
            &mut self.subjects,
            &mut self.classification,
            &mut self.treatment,
            &mut self.origin,
            &mut self.numerical,
            &mut self.materials,
        ]
    }

    /// Returns a member that only citations need, such as `volume`.
    pub(crate) fn detail(&self, name: &str) -> Option<Cow<'_, str>> {
        match self.others.get(name)? {
            Value::String(text) if !text.trim().is_empty() => Some(text.into()),
            Value::Number(number) => Some(number.to_string().into()),
            _ => None,
        }
    }

    pub(crate) fn set_detail(&mut self, name: &str, value: String) {
        self.others.insert(name.to_owned(), value.into());
    }

    /// The texts of a list member that only citations need, such as `editors`.
    pub(crate) fn listed(&self, name: &str) -> impl Iterator<Item = &str> + use<'_> {
        let items = self.others.get(name).and_then(Value::as_array);
        items.into_iter().flatten().filter_map(Value::as_str)
    }

    /// Returns the year, or the text that was given instead of one.
    pub(crate) fn year_text(&self) -> Cow<'_, str> {
        self.year.map(|year| year.to_string().into()).or(self.detail("year")).unwrap_or_default()
    }

    /// Returns the DOI without any resolver URL in front of it.
    pub(crate) fn bare_doi(&self) -> Option<&str> {
        let doi = self.doi.as_deref()?.trim();
        Some(doi[doi.find("10.")?..].trim_end_matches(['.', ',', ';']))
    }

    /// Adds those of `members` that the record neither models nor already has. Where both have an
    /// object of the same name, its missing members are added too.
    pub(crate) fn keep_others(&mut self, members: Map<String, Value>) {
        for (name, value) in members {
            let is_modelled =
                name == "year" && self.year.is_some() || MEMBERS.contains(&name.as_str());
            match (self.others.get_mut(&name), value) {
                (Some(Value::Object(ours)), Value::Object(theirs)) => {
                    for (name, value) in theirs {
                        ours.entry(name).or_insert(value);
                    }
                }
                (None, value) if !is_modelled => drop(self.others.insert(name, value)),
                _ => {}
            }
        }
        self.drop_derived_link();
    }

    /// The `year` member, if it was given but holds no year.
    pub(crate) fn unreadable_year(&self) -> Option<&Value> {
        self.others.get("year")
    }
}

#[cfg(test)]
mod tests;
