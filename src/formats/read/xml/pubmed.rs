//! PubMed XML: articles and books.

use super::{Element, XmlFormat};
use crate::formats::read::mapping::{Mapping, whole};
use crate::formats::read::{deletion, ids};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: XmlFormat = XmlFormat {
    signs: &["<PubmedArticle", "<PubmedBookArticle", "<DeleteCitation"],
    record_names: &["PubmedArticle", "PubmedBookArticle"],
    deletion_lists: &["DeleteCitation", "DeleteDocument"],
    record: |article| {
        if !FORMAT.record_names.contains(&article.name.as_str()) {
            return Some(deleted(article));
        }
        let mut fields = article.fields(special);
        fields.push("database", "PubMed");
        Some(Ok(MAPPING.record(fields)))
    },
};

const MAPPING: Mapping = Mapping {
    family: "pubmed",
    rows: &[
        ("accession", "MedlineCitation/PMID BookDocument/PMID"),
        ("origin", "database"),
        ("type", "PublicationTypeList/PublicationType"),
        (
            "title",
            "Article/ArticleTitle BookDocument/ArticleTitle Book/BookTitle Article/VernacularTitle",
        ),
        ("abstract", "AbstractText OtherAbstract/AbstractText"),
        ("authors", "authors"),
        ("editors", "editors"),
        ("year", "PubDate/Year PubDate/MedlineDate ArticleDate/Year"),
        ("source", "Journal/Title Journal/ISOAbbreviation Book/BookTitle"),
        ("doi", "doi"),
        ("keywords", "KeywordList/Keyword"),
        ("subjects", "MeshHeading/DescriptorName"),
        ("volume", "JournalIssue/Volume"),
        ("issue", "JournalIssue/Issue"),
        ("pages", "Pagination/MedlinePgn"),
        ("publisher", "Publisher/PublisherName"),
        ("issn", "Journal/ISSN"),
    ],
    split: whole,
};

/// Reads an item of a list of deleted records.
fn deleted(item: &Element) -> Result<Record, String> {
    let text = item.text();
    let is_pmid = item.name == "PMID" && text.trim().bytes().all(|byte| byte.is_ascii_digit());
    let found = ids::from_accession(text.trim(), Some("PubMed")).filter(|_| is_pmid);
    let (id, _) = found.ok_or("this item in the list of deleted records is not a PMID")?;
    Ok(deletion(id))
}

fn name(author: &Element) -> String {
    let given = if author.child("ForeName").is_some() { "ForeName" } else { "Initials" };
    author.joined(&["LastName", given, "Suffix", "CollectiveName"], ", ")
}

fn withdrawn(element: &Element) -> String {
    if element.child("LastName").is_some() { name(element) } else { element.words() }
}

fn special(element: &Element, parent: &Element) -> Option<(String, String)> {
    let (name, value) = match element.name.as_str() {
        // A misspelt name or a wrong DOI stays in the file beside the one that corrects it.
        _ if element.attribute("ValidYN") == "N" => ("Withdrawn", withdrawn(element)),
        "AbstractText" if parent.name == "Abstract" => match element.attribute("Label") {
            "" | "UNLABELLED" => ("AbstractText", element.text()),
            label => ("AbstractText", format!("{label}: {}", element.text())),
        },
        "ArticleTitle" if element.text().starts_with("[Not Available]") => ("", String::new()),
        "Author" => (
            if parent.attribute("Type") == "editors" { "editors" } else { "authors" },
            name(element),
        ),
        "ArticleId" => (element.attribute("IdType"), element.text()),
        "ELocationID" => (element.attribute("EIdType"), element.text()),
        // Take only a reference's citation, so that its ids are not mistaken for the article's.
        "Reference" => ("Reference", element.child_text("Citation")),
        _ => return None,
    };
    Some((name.to_owned(), value))
}
