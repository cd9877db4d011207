//! Maps the columns of databases' table exports, and of numdex's own, to record members.

use crate::formats::read::mapping::Mapping;
use crate::formats::read::values;

/// Column names are reduced to lower-case letters and digits. `=member` stands for the column that
/// the user chose for that member.
pub(super) const MAPPING: Mapping = Mapping {
    family: "columns",
    rows: &[
        ("id", "=id"),
        ("accession", "eid utuniquewosid utuniqueid =accession"),
        (
            "type",
            "=type itemtype documenttype publicationtype doctypes documentidentifier referencetype contenttype type",
        ),
        (
            "title",
            "=title title documenttitle articletitle primarytitle titleprimary itemtitle papertitle displayname",
        ),
        ("abstract", "=abstract abstract abstractnote abstracts summary"),
        (
            "authors",
            "=authors authorfullnamesofwos authors author authornames authorsprimary primaryauthors contributors creators creator authorshipsauthordisplayname authorshipsrawauthorname",
        ),
        ("authors", "groupauthors"),
        ("editors", "=editors editors editor bookeditors authorssecondary"),
        (
            "year",
            "=year year publicationyear pubyear publishedyear yearpublished yearofpublication earlyaccessyear earlyaccessdate publicationdate pubdate datepublished dateofpublication publisheddate date issuedate coverdate",
        ),
        (
            "source",
            "=source sourcetitle publicationtitle journalbook journaltitle journal publication pubtitle periodicalfull booktitle titlesecondary periodicalabbrev primarylocationsourcedisplayname source",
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
        ("subjects", "emtreemedicalindextermsmajorfocus"),
        ("subjects", "emtreemedicalindexterms"),
        ("subjects", "emtreedrugindextermsmajorfocus"),
        ("subjects", "emtreedrugindexterms"),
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
        ("last_page", "endpage pageend lastpage otherpages"),
        ("article_number", "artno articlenumber"),
        ("publisher", "=publisher publisher"),
        ("url", "=url url link pdflink plink externalurl"),
        ("issn", "issn issns"),
        ("isbn", "isbn isbns"),
        ("issn_or_isbn", "issnisbn"),
    ],
    split,
};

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

pub(super) fn split(member: &str, value: &str) -> Vec<String> {
    match member {
        "authors" | "editors" if value.starts_with("[No author") => Vec::new(),
        // OpenAlex separates authors with `|`.
        "authors" if value.contains('|') => value.split('|').map(str::to_owned).collect(),
        "authors" | "editors" => values::names(value),
        _ => values::at_semicolons(value),
    }
}
