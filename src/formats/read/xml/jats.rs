//! The front matter of articles in JATS, the format of PubMed Central and of many publishers.

use super::{Element, XmlFormat};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::{Mapping, whole};
use crate::formats::read::values;
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: XmlFormat = XmlFormat {
    signs: &["<article-meta", "<journal-meta", "<pmc-articleset"],
    record_names: &["article"],
    deletion_lists: &[],
    record: |article| Some(record(article, "")),
};

const MAPPING: Mapping = Mapping {
    family: "jats",
    rows: &[
        ("id", "@id"),
        ("origin", "@database"),
        ("type", "@type"),
        ("title", "title-group/article-title"),
        ("subtitle", "title-group/subtitle"),
        ("abstract", "@abstract"),
        ("authors", "author"),
        ("editors", "editor"),
        ("year", "@year"),
        (
            "source",
            "journal-title-group/journal-title journal-meta/journal-title conference/conf-name journal-title-group/abbrev-journal-title journal-meta/journal-id",
        ),
        ("doi", "doi"),
        ("keywords", "kwd"),
        ("volume", "article-meta/volume"),
        ("issue", "article-meta/issue"),
        ("first_page", "article-meta/fpage"),
        ("last_page", "article-meta/lpage"),
        ("article_number", "article-meta/elocation-id"),
        ("publisher", "publisher/publisher-name"),
        ("issn", "journal-meta/issn"),
        ("url", "@url"),
    ],
    split: whole,
};

/// Whether an element is full text, references or a review. These are not read, so an article may
/// be of any size.
pub(super) fn is_beyond_front(parent: &str, name: &str) -> bool {
    parent == "article"
        && ["body", "back", "floats-group", "sub-article", "response"].contains(&name)
}

/// `oai_id` is the record's OAI identifier, or empty.
pub(super) fn record(article: &Element, oai_id: &str) -> Result<Record, String> {
    let front = article.child("front").ok_or("the article has no <front>, which describes it")?;
    let meta = front.child("article-meta").unwrap_or(front);
    let mut fields = front.fields(special);
    fields.push("@id", oai_id);
    let number = fields.first("pmcid").or(fields.first("pmc"));
    if let Some(number) = number.map(|number| format!("PMC{}", number.trim_start_matches("PMC"))) {
        if oai_id.is_empty() {
            fields.push("@id", format!("pmc:{number}"));
        }
        fields.push("@database", "PubMed Central");
        fields.push("@url", format!("https://pmc.ncbi.nlm.nih.gov/articles/{number}/"));
    }
    let is_conference = meta.child("conference").is_some() && front.child("journal-meta").is_none();
    fields.push("@type", if is_conference { "paper-conference" } else { "article-journal" });
    fields.push("article-type", article.attribute("article-type"));
    fields.push("@year", year(meta));
    add_abstracts(meta, &mut fields);
    Ok(MAPPING.record(fields))
}

fn special(element: &Element, parent: &Element) -> Option<(String, String)> {
    let (name, value) = match element.name.as_str() {
        "abstract" | "pub-date" | "history" | "pub-history" => ("", String::new()),
        "article-title" | "subtitle" if parent.name == "title-group" => {
            return Some((format!("title-group/{}", element.name), prose(element)));
        }
        "article-id" if element.attribute("specific-use") == "version" => {
            ("version id", element.text())
        }
        "article-id" => match element.attribute("pub-id-type") {
            kind @ ("doi" | "pmid" | "pmc" | "pmcid") => (kind, element.text()),
            _ => ("article-id", element.text()),
        },
        // The editors that are listed with the journal are the journal's.
        "contrib-group" if parent.name != "article-meta" => ("", String::new()),
        "contrib" => {
            let kind = match element.attribute("contrib-type") {
                "" if parent.attribute("content-type").to_lowercase().contains("editor") => {
                    "editor"
                }
                kind => kind,
            };
            let role = match kind.to_lowercase().as_str() {
                "" | "author" | "authors" | "corresp" => "author",
                // In an article this is the editor who handled it, whom no citation names.
                _ => "contributor",
            };
            (role, name(element))
        }
        "kwd" | "compound-kwd" | "aff" | "trans-abstract" => {
            (element.name.trim_start_matches("compound-"), prose(element))
        }
        // These cite other works, whose ids and titles must not reach the mapping.
        "related-article" | "related-object" | "product" => ("related", element.words()),
        _ => return None,
    };
    Some((name.to_owned(), value))
}

fn name(contributor: &Element) -> String {
    let alternatives = ["name-alternatives", "collab-alternatives", "collab-wrap"];
    let holder =
        alternatives.iter().find_map(|name| contributor.child(name)).unwrap_or(contributor);
    let kinds = ["name", "string-name", "collab", "collab-name"];
    let Some(name) = kinds.iter().find_map(|kind| holder.child(kind)) else { return String::new() };
    let parts = name.joined(&["surname", "given-names", "suffix"], ", ");
    match parts.is_empty() {
        true if name.name.starts_with("collab") => values::as_organisation(&prose(name)),
        true => prose(name),
        false => parts,
    }
}

/// The year of the issue if there is one, as a citation gives it, and else the year online.
fn year(meta: &Element) -> String {
    let rank = |date: &&Element| {
        let kinds =
            ["pub-type", "date-type", "publication-format"].map(|name| date.attribute(name));
        let has = |names: &[&str]| kinds.iter().any(|kind| names.contains(kind));
        match () {
            () if has(&["pmc-release", "nihms-submitted", "update", "retracted", "corrected"]) => 2,
            () if has(&["ppub", "print", "collection"]) => 0,
            () => 1,
        }
    };
    let year = |date: &Element| {
        let written = [date.child_text("year"), date.attribute("iso-8601-date").to_owned()];
        written.into_iter().chain([date.child_text("string-date")]).find(|text| !text.is_empty())
    };
    let dates = meta.children_named("pub-date").filter(|date| year(date).is_some());
    dates.min_by_key(rank).and_then(year).unwrap_or_default()
}

/// Takes the main abstract, and keeps the others: teasers, highlights and summaries for lay readers.
fn add_abstracts(meta: &Element, fields: &mut Fields) {
    let mut abstracts: Vec<_> = meta.children_named("abstract").collect();
    abstracts
        .sort_by_key(|it| !["", "abstract", "structured"].contains(&it.attribute("abstract-type")));
    for (number, element) in abstracts.into_iter().enumerate() {
        fields.push(if number == 0 { "@abstract" } else { "other abstract" }, prose(element));
    }
}

/// The running text of an element, without footnotes, figures and marks that refer to them.
fn prose(element: &Element) -> String {
    let text = element.text_with(&|inner| match inner.name.as_str() {
        "xref" | "fn" | "label" | "object-id" | "fig" | "table-wrap" | "contrib-group"
        | "institution-id" => Some(String::new()),
        "title" => Some(match inner.words().trim_end_matches([':', '.']) {
            heading if heading.is_empty() || heading.eq_ignore_ascii_case("abstract") => {
                String::new()
            }
            heading => format!(" {heading}: "),
        }),
        "p" | "list-item" | "compound-kwd-part" => Some(format!(" {} ", prose(inner))),
        // A formula may be given in MathML, in TeX and as a picture, and is taken once.
        "alternatives" => inner.child("math").or(inner.child("tex-math")).map(formula),
        "tex-math" => Some(formula(inner)),
        _ => None,
    });
    text.replace("<sup></sup>", "").trim().to_owned()
}

fn formula(element: &Element) -> String {
    let text = element.text();
    if element.name == "math" {
        return text;
    }
    // Some publishers wrap each formula in a whole LaTeX document.
    let body = text.split_once("\\begin{document}").map_or(text.as_str(), |(_, body)| body);
    format!("${}$", body.replace("\\end{document}", "").trim().trim_matches('$').trim())
}
