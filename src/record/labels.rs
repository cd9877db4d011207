//! A record's language and document type, under one name for each.
//!
//! Imports keep these among the fields that they do not model, so they are looked for there. That
//! way a library that was filled by an earlier release has them too.

use serde_json::Value;

use super::Record;

/// The kept fields that hold a language, by the letters of their names.
const LANGUAGE_FIELDS: [&str; 8] = [
    "language",
    "languages",
    "languageoforiginaldocument",
    "articlelanguage",
    "langid",
    "la",
    "lg",
    "%g",
];
/// The kept fields that say more exactly than `type` what kind of document it is.
const EXACT_TYPE_FIELDS: [&str; 3] = ["dt", "documenttype", "m3"];
const TYPE_FIELDS: [&str; 6] =
    ["pt", "publicationtype", "publicationtypes", "type", "doctypes", "%9"];
/// More kept fields that may show a chapter or a conference paper.
const OTHER_TYPE_FIELDS: [&str; 9] = [
    "ty",
    "%0",
    "reftype",
    "referencetype",
    "itemtype",
    "contenttype",
    "documentidentifier",
    "entrytype",
    "genre",
];

/// Each language with its codes in ISO 639.
const LANGUAGES: [(&str, &str); 30] = [
    ("english", "en eng"),
    ("german", "de ger deu"),
    ("french", "fr fre fra"),
    ("spanish", "es spa"),
    ("portuguese", "pt por"),
    ("italian", "it ita"),
    ("dutch", "nl dut nld"),
    ("russian", "ru rus"),
    ("ukrainian", "uk ukr"),
    ("polish", "pl pol"),
    ("czech", "cs cze ces"),
    ("slovak", "sk slo slk"),
    ("hungarian", "hu hun"),
    ("romanian", "ro rum ron"),
    ("croatian", "hr hrv"),
    ("serbian", "sr srp"),
    ("greek", "el gre ell"),
    ("turkish", "tr tur"),
    ("swedish", "sv swe"),
    ("danish", "da dan"),
    ("norwegian", "no nor"),
    ("finnish", "fi fin"),
    ("chinese", "zh chi zho"),
    ("japanese", "ja jpn"),
    ("korean", "ko kor"),
    ("arabic", "ar ara"),
    ("persian", "fa per fas"),
    ("hebrew", "he heb"),
    ("indonesian", "id ind"),
    ("thai", "th tha"),
];

/// Each document type with the names and codes that databases have for it.
const TYPES: [(&str, &str); 22] = [
    (
        "article",
        "articles,article journal,journal article,journal,research article,original article,article in press,jour,ja,ar,ip",
    ),
    (
        "conference paper",
        "conference papers,paper conference,proceedings paper,conference article,conference,conference proceeding,conference proceedings,congress,ca,cp",
    ),
    ("conference abstract", "conference abstracts,meeting abstract"),
    ("conference review", "cr"),
    ("review", "reviews,review article,review articles,re"),
    ("book", "books,bk"),
    ("chapter", "book chapter,book chapters,book section,ch"),
    ("thesis", "dissertation,ds"),
    ("report", "technical report,rp"),
    ("patent", "patents"),
    ("preprint", "posted content"),
    ("letter", "letters,le"),
    ("editorial", "editorials,editorial material,ed"),
    ("note", "no"),
    ("comment", "comments"),
    ("erratum", "correction,published erratum,er"),
    ("short survey", "sh"),
    ("case report", "case reports"),
    ("clinical trial", ""),
    ("randomized controlled trial", "randomised controlled trial"),
    ("meta analysis", ""),
    ("systematic review", "systematic reviews"),
];

/// In lower case, with one space in place of any punctuation. A wildcard stays.
fn tidied(name: &str) -> String {
    let words = name.split(|sign: char| !sign.is_alphanumeric() && !"*?".contains(sign));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").to_lowercase()
}

/// The name of a listed language, given its name or its code: "english" for `en-GB`.
pub(crate) fn listed_language(name: &str) -> Option<&'static str> {
    let name = tidied(name);
    let first =
        name.split(' ').next().filter(|first| first.len() == 2 && name.len() <= 7).unwrap_or(&name);
    let name = first.strip_suffix(" language").unwrap_or(first);
    let is_it = |(language, codes): &&(&str, &str)| {
        *language == name || codes.split(' ').any(|code| code == name)
    };
    LANGUAGES.iter().find(is_it).map(|(language, _)| *language)
}

/// The name of a listed document type, given any of its names.
pub(crate) fn listed_type(name: &str) -> Option<&'static str> {
    // Engineering Village writes "Journal article (JA)".
    let name = tidied(name.split('(').next().unwrap_or(name));
    let is_it = |(kind, others): &&(&str, &str)| {
        *kind == name || others.split_terminator(',').any(|other| other == name)
    };
    TYPES.iter().find(is_it).map(|(kind, _)| *kind)
}

pub(super) fn language_key(name: &str) -> String {
    listed_language(name).map_or_else(|| tidied(name), str::to_owned)
}

pub(super) fn type_key(name: &str) -> String {
    listed_type(name).map_or_else(|| tidied(name), str::to_owned)
}

/// The texts of a member, which may be a list.
fn texts(value: &Value) -> Vec<&str> {
    match value {
        Value::String(text) => text.split(';').collect(),
        Value::Array(items) => {
            items.iter().filter_map(Value::as_str).flat_map(|text| text.split(';')).collect()
        }
        _ => Vec::new(),
    }
}

impl Record {
    /// The texts of the fields with one of these names that an import has kept.
    pub(super) fn kept(&self, names: &[&str]) -> Vec<&str> {
        let is_named = |name: &str| {
            let last = name
                .rsplit('/')
                .next()
                .unwrap_or(name)
                .chars()
                .filter(|sign| sign.is_alphanumeric() || *sign == '%');
            names.contains(&&*last.collect::<String>().to_lowercase())
        };
        let fields = self.others.values().filter_map(Value::as_object).flatten();
        fields.filter(|(name, _)| is_named(name)).flat_map(|(_, value)| texts(value)).collect()
    }

    /// Every name that the import gave for the kind of document, beside `type`.
    pub(crate) fn kept_types(&self) -> Vec<&str> {
        self.kept(&[&EXACT_TYPE_FIELDS[..], &TYPE_FIELDS, &OTHER_TYPE_FIELDS].concat())
    }

    pub(super) fn languages(&self) -> Vec<&str> {
        let own = self.others.get("language").map(texts).unwrap_or_default();
        own.into_iter()
            .chain(self.kept(&LANGUAGE_FIELDS))
            .flat_map(|text| text.split(','))
            .collect()
    }

    pub(super) fn document_types(&self) -> Vec<&str> {
        // Web of Science gives a letter the kind of a journal's article, and says "Letter" elsewhere.
        let exact = self.kept(&EXACT_TYPE_FIELDS);
        if exact.iter().any(|name| listed_type(name).is_some()) {
            return [exact, self.kept(&TYPE_FIELDS)].concat();
        }
        let own = self.others.get("type").map(texts).unwrap_or_default();
        [own, exact, self.kept(&TYPE_FIELDS)].concat()
    }
}
