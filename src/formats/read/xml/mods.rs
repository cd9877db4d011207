//! MODS, the Metadata Object Description Schema of the Library of Congress.

use super::{Element, XmlFormat};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::{Mapping, whole};
use crate::formats::read::values;
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: XmlFormat = XmlFormat {
    signs: &["loc.gov/mods", "<mods", ":mods"],
    record_names: &["mods"],
    deletion_lists: &[],
    record: |mods| Some(Ok(record(mods, ""))),
};

const MAPPING: Mapping = Mapping {
    family: "mods",
    rows: &[
        ("id", "@id"),
        ("accession", "recordInfo/recordIdentifier"),
        ("origin", "@database"),
        ("key", "citekey"),
        ("type", "@host_type genre"),
        ("title", "title"),
        ("subtitle", "subtitle"),
        ("abstract", "mods/abstract"),
        ("authors", "author"),
        ("editors", "editor"),
        (
            "year",
            "originInfo/dateIssued originInfo/copyrightDate date originInfo/dateCreated originInfo/dateOther",
        ),
        ("source", "source"),
        ("doi", "doi uri location/url"),
        ("keywords", "keyword"),
        ("subjects", "heading"),
        ("classification", "mods/classification"),
        ("volume", "volume"),
        ("issue", "issue number"),
        ("pages", "page pages"),
        ("first_page", "start"),
        ("last_page", "end"),
        ("publisher", "originInfo/publisher agent/namePart"),
        ("url", "location/url uri"),
        ("issn", "issn"),
        ("isbn", "isbn"),
    ],
    split: whole,
};

/// The relator codes and terms of those who made a work.
const AUTHOR_ROLES: [&str; 8] =
    ["aut", "author", "cre", "creator", "dis", "dissertant", "inv", "inventor"];
const EDITOR_ROLES: [&str; 2] = ["edt", "editor"];

/// `id` is the record's OAI identifier, or empty.
pub(super) fn record(mods: &Element, id: &str) -> Record {
    let mut fields = mods.fields(special);
    fields.push("@id", id);
    let number = mods.child("recordInfo").and_then(|info| info.child("recordIdentifier"));
    fields.push("@database", number.map_or("", |number| number.attribute("source")));
    let [title, subtitle] = title_of(mods);
    fields.push("title", title);
    fields.push("subtitle", subtitle);
    let mut related = mods.children_named("relatedItem");
    let host = related.find(|item| item.attribute("type") == "host");
    for part in [mods].into_iter().chain(host).flat_map(|item| item.children_named("part")) {
        add_part(part, &mut fields);
    }
    host.into_iter().for_each(|host| add_host(host, &mut fields));
    MAPPING.record(fields)
}

fn special(element: &Element, parent: &Element) -> Option<(String, String)> {
    let (name, value) = match element.name.as_str() {
        "titleInfo" if !element.attribute("type").is_empty() => {
            ("other title", element.child_text("title"))
        }
        "titleInfo" | "part" => ("", String::new()),
        // The fields of a related item describe another work, so they must not reach the mapping.
        "relatedItem" if element.attribute("type") == "host" => ("", String::new()),
        "relatedItem" => ("relatedItem", title_of(element)[0].clone()),
        "name" if parent.name == "mods" => match (role(element), element.attribute("type")) {
            (role @ ("author" | "editor"), "corporate") => {
                (role, values::as_organisation(&name(element)))
            }
            (role, _) => (role, name(element)),
        },
        "subject" => {
            let words =
                |part: &Element| if part.name == "name" { name(part) } else { part.words() };
            let parts: Vec<_> = element.elements().map(words).filter(|it| !it.is_empty()).collect();
            let is_free = element.attribute("authority").is_empty();
            (if is_free { "keyword" } else { "heading" }, parts.join(" -- "))
        }
        "genre" => ("genre", element.text()),
        "identifier" if element.attribute("invalid") == "yes" => {
            ("invalid identifier", element.text())
        }
        "identifier" => return Some(identifier(element)),
        _ => return None,
    };
    Some((name.to_owned(), value))
}

fn identifier(element: &Element) -> (String, String) {
    let kind = element.attribute("type").to_lowercase();
    let is_known = ["doi", "uri", "issn", "isbn", "citekey", "pmid"].contains(&kind.as_str());
    (if is_known { kind } else { format!("identifier {kind}") }, element.text())
}

/// The title and the subtitle, preferring those that are no translation or abbreviation.
fn title_of(item: &Element) -> [String; 2] {
    let titles = || item.children_named("titleInfo").filter(|info| !info.words().is_empty());
    let main = titles().find(|info| info.attribute("type").is_empty());
    let Some(info) = main.or(titles().next()) else { return Default::default() };
    let article = info.child_text("nonSort");
    let gap = if article.is_empty() || article.ends_with(['\'', '’', '-']) { "" } else { " " };
    let title = info.joined(&["title", "partNumber", "partName"], ". ");
    [format!("{article}{gap}{title}"), info.child_text("subTitle")]
}

fn role(name: &Element) -> &'static str {
    let terms = name.children_named("role").flat_map(|role| role.children_named("roleTerm"));
    let terms: Vec<_> = terms.map(|term| term.words().to_lowercase()).collect();
    let has = |roles: &[&str]| {
        terms.iter().any(|term| roles.contains(&term.trim_end_matches(['.', ','])))
    };
    match name.attribute("type") {
        "conference" => "conference",
        _ if terms.is_empty() || has(&AUTHOR_ROLES) => "author",
        _ if has(&EDITOR_ROLES) => "editor",
        _ => "contributor",
    }
}

fn name(name: &Element) -> String {
    let parts = |kind: &str, gap: &str| {
        let parts = name.children_named("namePart").filter(|part| part.attribute("type") == kind);
        parts.map(Element::words).collect::<Vec<_>>().join(gap)
    };
    let (family, given) = (parts("family", " "), parts("given", " "));
    let whole = parts("", if name.attribute("type") == "corporate" { ". " } else { " " });
    let family =
        [family, whole, name.child_text("displayForm")].into_iter().find(|it| !it.is_empty());
    let suffix = Some(parts("termsOfAddress", " ")).filter(|it| crate::record::is_suffix(it));
    let parts = [family, Some(given), suffix].into_iter().flatten();
    parts
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(", ")
        .trim_end_matches(',')
        .to_owned()
}

/// Adds the volume, issue and pages.
fn add_part(part: &Element, fields: &mut Fields) {
    for detail in part.children_named("detail") {
        let kind = detail.attribute("type");
        if ["volume", "issue", "number", "page", "pages"].contains(&kind) {
            fields.push(kind, detail.child_text("number"));
        }
    }
    for extent in part.children_named("extent") {
        fields.push("start", extent.child_text("start"));
        fields.push("end", extent.child_text("end"));
        fields.push("pages", extent.child_text("list"));
    }
    fields.push("date", part.child_text("date"));
}

/// Adds what a citation needs from the journal, proceedings or book that has the work.
fn add_host(host: &Element, fields: &mut Fields) {
    let title = title_of(host).into_iter().filter(|part| !part.is_empty());
    fields.push("source", title.collect::<Vec<_>>().join(": "));
    for genre in host.children_named("genre") {
        let kind = match genre.words().to_lowercase().as_str() {
            "conference publication" => "paper-conference",
            "book" | "collection" => "chapter",
            _ => "",
        };
        fields.push_keyed("@host_type", "host type", kind);
    }
    for origin in host.children_named("originInfo") {
        fields.push("date", origin.child_text("dateIssued"));
        fields.push("originInfo/publisher", origin.child_text("publisher"));
    }
    let numbers = host.children_named("identifier").map(identifier);
    for (kind, number) in numbers.filter(|(kind, _)| kind == "issn" || kind == "isbn") {
        fields.push(&kind, number);
    }
    let editors = host.children_named("name").filter(|name| role(name) == "editor");
    editors.for_each(|editor| fields.push("editor", name(editor)));
}
