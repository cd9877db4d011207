//! Maps the columns of databases' table exports, and of numdex's own, to record members.

use serde_json::{Map, Value};

use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::Mapping;
use crate::formats::read::values;
use crate::formats::{ITEM_BREAK, NO_ITEM_BREAK, starts_like_formula};
use crate::record::Record;

/// Column names are reduced to lower-case letters and digits. `=member` stands for the column that
/// the user chose for that member.
pub(super) const MAPPING: Mapping = Mapping {
    family: "columns",
    rows: &[
        ("id", "=id"),
        ("accession", "eid utuniquewosid utuniqueid =accession"),
        ("type", "=type itemtype documenttype publicationtype doctypes documentidentifier type"),
        (
            "title",
            "=title title documenttitle articletitle primarytitle itemtitle papertitle displayname",
        ),
        ("abstract", "=abstract abstract abstractnote abstracts summary"),
        (
            "authors",
            "=authors authorfullnamesofwos authors author authornames contributors creators creator authorshipsauthordisplayname authorshipsrawauthorname",
        ),
        ("authors", "groupauthors"),
        ("editors", "=editors editors editor bookeditors"),
        (
            "year",
            "=year year publicationyear pubyear yearpublished earlyaccessyear earlyaccessdate publicationdate pubdate datepublished date issuedate coverdate",
        ),
        (
            "source",
            "=source sourcetitle publicationtitle journalbook journaltitle journal publication pubtitle booktitle primarylocationsourcedisplayname source",
        ),
        ("doi", "=doi doi digitalobjectidentifier itemdoi doilink doiurl url link"),
        ("keywords", "=keywords authorkeywords keywords identifierkeywords manualtags tags"),
        ("keywords", "keywordsplus automatictags"),
        ("free_index", "inspecnoncontrolledterms uncontrolledterms uncontrolledindexing"),
        (
            "subjects",
            "=subjects subjects inspeccontrolledterms controlledterms controlledsubjectterms subjectterms controlledindexing indexkeywords",
        ),
        ("subjects", "ieeeterms woscategories fieldsofstudy"),
        ("subjects", "meshterms"),
        ("classification", "=classification classification classificationcodes classificationcode"),
        ("treatment", "=treatment treatment"),
        ("origin", "=origin origin"),
        ("numerical", "=numerical numerical numericaldataindexing"),
        ("materials", "=materials materials chemicalindexing"),
        ("other_ids", "otherids"),
        ("volume", "=volume volume journalvolume"),
        ("issue", "=issue issue issuenumber journalissue"),
        ("pages", "=pages pages"),
        ("first_page", "startpage pagestart firstpage"),
        ("last_page", "endpage pageend lastpage"),
        ("article_number", "artno articlenumber"),
        ("publisher", "=publisher publisher"),
        ("url", "=url url link pdflink plink externalurl"),
        ("issn", "issn issns"),
        ("isbn", "isbn isbns"),
    ],
    split,
};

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

pub(super) fn key(name: &str) -> String {
    name.trim()
        .trim_end_matches("(s)")
        .trim_end_matches("/s")
        .chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// The members for which a user can choose a column.
pub(super) fn choosable() -> impl Iterator<Item = &'static str> {
    MAPPING.rows.iter().filter(|(_, keys)| keys.starts_with('=')).map(|(member, _)| *member)
}

pub(super) fn is_text(key: &str) -> bool {
    let rows = MAPPING.rows.iter().filter(|(member, _)| matches!(*member, "title" | "abstract"));
    rows.flat_map(|(_, keys)| keys.split(' ')).any(|known| known == key)
}

fn split(member: &str, value: &str) -> Vec<String> {
    match member {
        "authors" | "editors" if value.starts_with("[No author") => Vec::new(),
        // OpenAlex separates authors with `|`.
        "authors" if value.contains('|') => value.split('|').map(str::to_owned).collect(),
        "authors" | "editors" => values::names(value),
        _ => values::at_semicolons(value),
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
    Other,
}

impl TableSource {
    pub(super) fn of(columns: &[(String, String)]) -> Self {
        let has =
            |keys: &str| keys.split(' ').all(|key| columns.iter().any(|(column, _)| column == key));
        let signs = [
            ("id derivedterms", Self::Numdex),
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
        ];
        signs.into_iter().find(|(keys, _)| has(keys)).map_or(Self::Other, |(_, source)| source)
    }

    /// Renames the columns whose meaning depends on the source to the names that the mapping uses.
    pub(super) fn rename(self, columns: &mut [(String, String)]) {
        for (key, _) in columns {
            let renamed = match (self, key.as_str()) {
                (Self::Numdex, "id") => "=id",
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
        match self {
            Self::Numdex => return numdex_record(fields),
            Self::Village => return Mapping { split: split_village, ..MAPPING }.record(fields),
            Self::Database(name, _) if fields.first("origin").is_none() => {
                fields.push("origin", name)
            }
            _ => {}
        }
        MAPPING.record(fields)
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
