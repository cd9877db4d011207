//! Tells from its columns which database a table comes from, and reads that database's lists.

use serde_json::{Map, Value};

use super::columns::{MAPPING, split};
use super::springer;
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::Mapping;
use crate::formats::read::tagged::refworks;
use crate::formats::read::{ovid, values};
use crate::formats::{ITEM_BREAK, NO_ITEM_BREAK, starts_like_formula};
use crate::record::Record;

/// The mapping's name for each two-letter tag that heads a column of Web of Science's tab-delimited
/// export.
const WOS_TAGS: [(&str, &str); 23] = [
    ("ut", "utuniquewosid"),
    ("pt", "publicationtype"),
    ("ti", "title"),
    ("ab", "abstract"),
    ("af", "authorfullnamesofwos"),
    ("au", "authors"),
    ("ca", "groupauthors"),
    ("ar", "articlenumber"),
    ("be", "editors"),
    ("py", "year"),
    ("ey", "earlyaccessyear"),
    ("ea", "earlyaccessdate"),
    ("so", "sourcetitle"),
    ("di", "doi"),
    ("de", "keywords"),
    ("id", "keywordsplus"),
    ("wc", "woscategories"),
    ("vl", "volume"),
    ("is", "issue"),
    ("bp", "startpage"),
    ("ep", "endpage"),
    ("pu", "publisher"),
    ("sn", "issn"),
];

/// Splits a list in a table of unknown origin. One comma and a space may be part of a keyword, as
/// in "Diabetes Mellitus, Type 2", but other commas separate keywords.
fn split_unknown(member: &str, value: &str) -> Vec<String> {
    let is_inverted = value.matches(',').count() == 1 && value.contains(", ");
    match member == "keywords" && !value.contains(';') && !is_inverted {
        true => values::at_commas(value),
        false => split(member, value),
    }
}

fn split_embase(member: &str, value: &str) -> Vec<String> {
    match member {
        "keywords" | "subjects" if !value.contains(';') => values::at_commas(value),
        _ => split(member, value),
    }
}

fn split_springer(member: &str, value: &str) -> Vec<String> {
    match member {
        "authors" if !value.contains(';') => {
            let names = springer::names(value);
            if names.len() > 1 { names } else { split(member, &names.concat()) }
        }
        _ => split(member, value),
    }
}

fn split_refworks(member: &str, value: &str) -> Vec<String> {
    match member {
        "authors" | "editors" => refworks::names(value),
        _ => split(member, value),
    }
}

/// Splits a list from Engineering Village, which separates terms with dashes and numerical terms
/// with commas.
fn split_village(member: &str, value: &str) -> Vec<String> {
    let items = split(member, value).into_iter();
    let gap = if member == "numerical" { ", " } else { " - " };
    let parts = items.flat_map(|item| item.split(gap).map(str::to_owned).collect::<Vec<_>>());
    match member {
        "classification" => {
            parts.filter_map(|code| Some(code.split_whitespace().next()?.to_owned())).collect()
        }
        _ => parts.collect(),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TableSource {
    Numdex,
    WosTags,
    /// The database's name, and the column of its accession numbers if those do not identify the
    /// database themselves.
    Database(&'static str, &'static str),
    Ebsco,
    Village,
    Embase,
    Ovid,
    Refworks,
    Springer,
    Other,
}

impl TableSource {
    pub(super) fn of(columns: &[(String, String)]) -> Self {
        let has =
            |keys: &str| keys.split(' ').all(|key| columns.iter().any(|(column, _)| column == key));
        let signs = [
            ("id derivedterms", Self::Numdex),
            ("orn ti", Self::Ovid),
            ("vn db ti", Self::Ovid),
            ("au ti", Self::WosTags),
            ("pt ut", Self::WosTags),
            ("shortdbname an", Self::Ebsco),
            ("accessionnumber database uncontrolledterms", Self::Village),
            ("accessionnumber database authoraffiliation", Self::Village),
            ("eid", Self::Database("Scopus", "")),
            ("lensid", Self::Database("Lens", "lensid")),
            ("pmid journalbook", Self::Database("PubMed", "pmid")),
            ("key itemtype abstractnote", Self::Database("Zotero", "key")),
            ("documenttitle dateaddedtoxplore", Self::Database("IEEE Xplore", "")),
            ("articletitle authorfullnames", Self::Database("Web of Science", "")),
            ("pui", Self::Embase),
            ("embaseaccessionid", Self::Embase),
            ("embaselink", Self::Embase),
            ("authornames emtreemedicalindexterms", Self::Embase),
            ("titleprimary", Self::Refworks),
            ("itemtitle itemdoi", Self::Springer),
        ];
        signs.into_iter().find(|(keys, _)| has(keys)).map_or(Self::Other, |(_, source)| source)
    }

    /// Renames the columns whose meaning depends on the source to the names that the mapping uses.
    pub(super) fn rename(self, columns: &mut [(String, String)]) {
        for (key, _) in columns {
            let renamed = match (self, key.as_str()) {
                (Self::Numdex, "id") => "=id",
                // These two make the header recognisable. Ovid's own mapping reads the row.
                (Self::Ovid, "ti") => "title",
                (Self::Ovid, "ab") => "abstract",
                (Self::WosTags, tag) => {
                    WOS_TAGS.iter().find(|(known, _)| *known == tag).map_or(tag, |(_, name)| name)
                }
                (Self::Database("Web of Science", _), "authorfullnames") => "authorfullnamesofwos",
                (Self::Database("Scopus", _), "source") => "origin",
                (Self::Database(_, number), key) if key == number && !key.is_empty() => {
                    "=accession"
                }
                (Self::Ebsco, "an") | (Self::Village, "accessionnumber") => "=accession",
                (Self::Ebsco, "shortdbname") | (_, "database") => "origin",
                (_, key) => key,
            };
            *key = renamed.to_owned();
        }
    }

    pub(super) fn record(self, mut fields: Fields) -> Record {
        let split = match self {
            Self::Numdex => return numdex_record(fields),
            Self::Ovid => return ovid::row(fields),
            Self::Village => split_village,
            Self::Embase => split_embase,
            Self::Refworks => {
                // The cell may have several links. The first is used, and the others are kept.
                for link in fields.take("url").iter().flat_map(|cell| cell.split_whitespace()) {
                    fields.push_keyed("url", "URL", link);
                }
                split_refworks
            }
            Self::Springer => split_springer,
            Self::Other => split_unknown,
            Self::Database(name, _) if fields.first("origin").is_none() => {
                fields.push("origin", name);
                split
            }
            _ => split,
        };
        Mapping { split, ..MAPPING }.record(fields)
    }
}

/// Reads a row that numdex exported. Its lists of names are separated only by semicolons, and
/// members that have no column are JSON in the `other` column.
fn numdex_record(mut fields: Fields) -> Record {
    fields.take("matched");
    fields.take("derivedterms");
    fields.take("derivedmaterials");
    let others = fields
        .first("other")
        .and_then(|json| serde_json::from_str::<Map<String, Value>>(json).ok());
    if others.is_some() {
        fields.take("other");
    }
    // Remove the apostrophe that the export added to stop a cell from being run as a formula.
    fields.edit(|cell| {
        if cell.strip_prefix('\'').is_some_and(starts_like_formula) {
            cell.remove(0);
        }
    });
    let split = |_: &str, list: &str| {
        list.split(ITEM_BREAK).map(|item| item.replace(NO_ITEM_BREAK, ITEM_BREAK)).collect()
    };
    let mut record = Mapping { split, ..MAPPING }.record(fields);
    record.keep_others(others.unwrap_or_default());
    record
}
