//! DataCite's JSON, from its REST API or from a DOI's resolver.

use serde_json::Value;

use super::{JsonFormat, Object, mapped, texts, texts_at};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::{Mapping, whole};
use crate::formats::read::values;
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: JsonFormat = JsonFormat {
    claims: |object, _| {
        object.get("attributes").is_some_and(|inner| inner.get("titles").is_some())
            || object.contains_key("titles")
                && object.contains_key("creators")
                && !object.contains_key("title")
    },
    precedence: 2,
    record: |object| Ok(record(object)),
};

const MAPPING: Mapping = Mapping {
    family: "datacite",
    rows: &[
        ("id", "@id"),
        ("origin", "@database"),
        ("type", "@type @csl_type"),
        ("title", "@title"),
        ("subtitle", "@subtitle"),
        ("abstract", "@abstract"),
        ("authors", "@author"),
        ("year", "publicationYear published"),
        ("source", "@source"),
        ("doi", "doi"),
        ("keywords", "@subject"),
        ("volume", "@volume"),
        ("issue", "@issue"),
        ("first_page", "@first_page"),
        ("last_page", "@last_page"),
        ("publisher", "publisher @publisher"),
        ("url", "url"),
    ],
    split: whole,
};

const NESTED: [(&str, &str); 9] = [
    ("@type", "types/resourceTypeGeneral"),
    ("@csl_type", "types/citeproc"),
    ("@subject", "subjects/subject"),
    ("@source", "container/title"),
    ("@volume", "container/volume"),
    ("@issue", "container/issue"),
    ("@first_page", "container/firstPage"),
    ("@last_page", "container/lastPage"),
    ("@publisher", "publisher/name"),
];

fn record(mut object: Object) -> Record {
    let id = texts_at(&object, "id");
    if let Some(Value::Object(attributes)) = object.shift_remove("attributes") {
        object = attributes;
    }
    // This is the whole record once more, in Base64.
    object.shift_remove("xml");
    let mut fields = Fields::default();
    let written = [texts_at(&object, "doi"), id, texts_at(&object, "identifiers/identifier")];
    if let Some(doi) = written.iter().flatten().find_map(|text| values::doi(text)) {
        fields.push("@id", format!("datacite:{}", doi.to_lowercase()));
        fields.push("doi", doi);
    }
    fields.push("@database", "DataCite");
    let title = |kind| of_kind(&object, "titles", "title", kind).into_iter().next();
    let any_title = || texts_at(&object, "titles/title").into_iter().next();
    fields.push("@title", title("").or_else(any_title).unwrap_or_default());
    fields.push("@subtitle", title("").and(title("Subtitle")).unwrap_or_default());
    let described =
        ["Abstract", "", "Other"].map(|kind| of_kind(&object, "descriptions", "description", kind));
    for text in described.into_iter().find(|texts| !texts.is_empty()).unwrap_or_default() {
        fields.push("@abstract", text);
    }
    for creator in object.get("creators").and_then(Value::as_array).into_iter().flatten() {
        let [family, given, name] =
            ["familyName", "givenName", "name"].map(|part| texts(&creator[part]).concat());
        let is_split = !family.is_empty() && !given.is_empty();
        let whole = if name.is_empty() { family.clone() } else { name };
        let name = match creator["nameType"] == "Organizational" {
            true => values::as_organisation(&whole),
            false if is_split => format!("{family}, {given}"),
            false => whole,
        };
        fields.push("@author", name);
    }
    for (field, path) in NESTED {
        texts_at(&object, path).into_iter().for_each(|text| fields.push(field, text));
    }
    mapped(&MAPPING, object, fields)
}

/// The `member` of each item in a list whose type, such as `titleType`, is `kind`.
fn of_kind(object: &Object, list: &str, member: &str, kind: &str) -> Vec<String> {
    let items = object.get(list).and_then(Value::as_array).into_iter().flatten();
    let items = items.filter(|item| texts(&item[format!("{member}Type")]).concat() == kind);
    items.flat_map(|item| texts(&item[member])).collect()
}
