//! Papers from the Graph API of Semantic Scholar.

use super::{JsonFormat, Object, mapped, texts_at};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::{Mapping, whole};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: JsonFormat = JsonFormat {
    claims: |object, _| object.contains_key("paperId") && !object.contains_key("id"),
    precedence: 2,
    record: |object| Ok(record(object)),
};

const MAPPING: Mapping = Mapping {
    family: "semantic_scholar",
    rows: &[
        ("id", "@id"),
        ("origin", "@database"),
        ("type", "@type publicationTypes"),
        ("title", "title"),
        ("abstract", "abstract"),
        ("authors", "@author"),
        ("year", "year publicationDate"),
        ("source", "@journal venue"),
        ("doi", "@doi doi"),
        ("subjects", "fieldsOfStudy @field"),
        ("volume", "@volume"),
        ("pages", "@pages"),
        ("url", "url"),
    ],
    split: whole,
};

const NESTED: [(&str, &str); 6] = [
    ("@author", "authors/name"),
    ("@journal", "journal/name"),
    ("@volume", "journal/volume"),
    ("@pages", "journal/pages"),
    ("@doi", "externalIds/DOI"),
    ("@field", "s2FieldsOfStudy/category"),
];

fn record(mut object: Object) -> Record {
    let mut fields = Fields::default();
    texts_at(&object, "paperId").iter().for_each(|id| fields.push("@id", format!("s2:{id}")));
    object.shift_remove("paperId");
    fields.push("@database", "Semantic Scholar");
    // A conference paper is listed as a journal article too.
    if texts_at(&object, "publicationTypes").iter().any(|kind| kind == "Conference") {
        fields.push("@type", "Conference");
    }
    for (field, path) in NESTED {
        texts_at(&object, path).into_iter().for_each(|text| fields.push(field, text));
    }
    // Some programs save the authors as plain names.
    texts_at(&object, "authors").into_iter().for_each(|name| fields.push("@author", name));
    mapped(&MAPPING, object, fields)
}
