//! CSL-JSON, and Crossref's JSON, which is much like it.

use serde_json::Value;

use super::{JsonFormat, Object, has_any, mapped, texts};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::Mapping;
use crate::formats::read::values;
use crate::record::Record;

pub(in crate::formats::read) const CROSSREF: JsonFormat = JsonFormat {
    claims: |object, _| {
        object.contains_key("DOI")
            && (has_any(object, &["member", "reference-count"])
                || object.get("title").is_some_and(Value::is_array))
    },
    precedence: 3,
    record: |object| Ok(crossref_record(object)),
};

pub(in crate::formats::read) const FORMAT: JsonFormat = JsonFormat {
    claims: |object, is_by_line| {
        let has_any = |names: &[&str]| has_any(object, names);
        let is_numdex =
            has_any(&["authors", "year", "keywords", "origin", "numerical", "subjects"]);
        !is_numdex
            && (has_any(&["issued", "container-title"])
                || object.get("author").is_some_and(|people| people[0].is_object())
                || has_any(&["type"]) && (!is_by_line || has_any(&["author", "DOI", "URL"])))
    },
    precedence: 4,
    record: |object| Ok(record(object)),
};

const MAPPING: Mapping = Mapping {
    family: "csl",
    rows: &[
        ("id", "@id"),
        ("origin", "@database"),
        // CSL's `id` is a citation key, so it is never used as the record's id.
        ("key", "citation-key id"),
        ("type", "type"),
        ("title", "title"),
        ("subtitle", "subtitle"),
        ("abstract", "abstract"),
        ("authors", "@author"),
        ("editors", "@editor"),
        ("year", "@year"),
        ("source", "container-title"),
        ("doi", "DOI URL"),
        ("keywords", "keyword"),
        ("subjects", "subject"),
        ("volume", "volume"),
        ("issue", "issue"),
        ("pages", "page"),
        ("publisher", "publisher"),
        ("url", "URL"),
        ("issn", "ISSN"),
        ("isbn", "ISBN"),
        ("notes", "@note"),
    ],
    split: |member, value| match member {
        "keywords" => values::at_semicolons_or_commas(value),
        _ => vec![value.to_owned()],
    },
};

/// The members to take the year from, best first. Crossref's `issued` is the earliest date of
/// publication, but may be empty.
const DATES: [&str; 5] = ["issued", "published", "published-print", "published-online", "posted"];

fn name(person: &Value) -> String {
    let whole = [&person["literal"], &person["name"]].into_iter().flat_map(texts).next();
    if let Some(whole) =
        whole.filter(|_| person.get("family").is_none() && person.get("given").is_none())
    {
        return values::as_organisation(&whole);
    }
    let joined = |parts: &[&str]| {
        parts.iter().flat_map(|part| texts(&person[part])).collect::<Vec<_>>().join(" ")
    };
    let parts = [
        joined(&["non-dropping-particle", "family", "literal", "name"]),
        joined(&["given", "dropping-particle"]),
        joined(&["suffix"]),
    ];
    texts(person)
        .into_iter()
        .chain(parts)
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(", ")
}

fn fields(object: &mut Object) -> Fields {
    let mut fields = Fields::default();
    for role in ["author", "editor"] {
        for person in object.shift_remove(role).iter().filter_map(Value::as_array).flatten() {
            fields.push(&format!("@{role}"), name(person));
        }
    }
    let dates = DATES.iter().filter_map(|name| object.get(*name));
    let year = dates
        .flat_map(|date| [&date["date-parts"], &date["raw"], &date["literal"], date])
        .flat_map(texts)
        .next();
    fields.push("@year", year.unwrap_or_default());
    if object.get("issued").is_some_and(|date| texts(&date["date-parts"]).len() == 1) {
        object.shift_remove("issued");
    }
    fields
}

fn record(mut object: Object) -> Record {
    let mut fields = fields(&mut object);
    if let Some(ours) = object.get("custom").and_then(|custom| custom.get("numdex")) {
        texts(&ours["id"]).into_iter().for_each(|id| fields.push("@id", id));
        texts(&ours["notes"]).into_iter().for_each(|note| fields.push("@note", note));
        object.shift_remove("custom");
    }
    mapped(&MAPPING, object, fields)
}

fn crossref_record(mut object: Object) -> Record {
    let mut fields = fields(&mut object);
    if let Some(doi) = object.get("DOI").and_then(Value::as_str) {
        fields.push("@id", format!("crossref:{}", doi.to_lowercase()));
    }
    fields.push("@database", "Crossref");
    mapped(&Mapping { family: "crossref", ..MAPPING }, object, fields)
}
