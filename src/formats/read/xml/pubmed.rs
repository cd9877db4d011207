//! PubMed XML: articles and books.

use super::{Element, XmlFormat};
use crate::formats::read::mapping::{Mapping, whole};

pub(in crate::formats::read) const FORMAT: XmlFormat = XmlFormat {
    signs: &["<PubmedArticle", "<PubmedBookArticle"],
    record_names: &["PubmedArticle", "PubmedBookArticle"],
    record: |article| {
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

fn special(element: &Element, parent: &Element) -> Option<(String, String)> {
    let (name, value) = match element.name.as_str() {
        "AbstractText" if parent.name == "Abstract" => match element.attribute("Label") {
            "" | "UNLABELLED" => ("AbstractText", element.text()),
            label => ("AbstractText", format!("{label}: {}", element.text())),
        },
        "ArticleTitle" if element.text().starts_with("[Not Available]") => ("", String::new()),
        "Author" => {
            let parts = ["LastName", "ForeName", "Suffix", "CollectiveName"]
                .map(|part| element.child_text(part));
            let name =
                parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
            (if parent.attribute("Type") == "editors" { "editors" } else { "authors" }, name)
        }
        "ArticleId" => (element.attribute("IdType"), element.text()),
        "ELocationID" => (element.attribute("EIdType"), element.text()),
        // Take only a reference's citation, so that its ids are not mistaken for the article's.
        "Reference" => ("Reference", element.child_text("Citation")),
        _ => return None,
    };
    Some((name.to_owned(), value))
}
