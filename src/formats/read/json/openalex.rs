//! OpenAlex's works, from its API or its snapshot.

use serde_json::Value;

use super::{JsonFormat, Object, has_any, mapped, texts};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::{Mapping, whole};
use crate::formats::read::{MAX_RECORD_BYTES, too_large};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: JsonFormat = JsonFormat {
    claims: |object, _| {
        has_any(object, &["authorships", "abstract_inverted_index"])
            || object.contains_key("display_name") && object.contains_key("publication_year")
    },
    precedence: 1,
    record,
};

const MAPPING: Mapping = Mapping {
    family: "openalex",
    rows: &[
        ("id", "@id"),
        ("origin", "@database"),
        ("type", "type_crossref type"),
        ("title", "title display_name"),
        ("abstract", "@abstract abstract"),
        ("authors", "@author"),
        ("year", "publication_year publication_date"),
        ("source", "@source"),
        ("doi", "doi"),
        ("keywords", "@keyword"),
        ("subjects", "@topic @concept"),
        ("subjects", "@mesh"),
        ("volume", "@volume"),
        ("issue", "@issue"),
        ("first_page", "@first_page"),
        ("last_page", "@last_page"),
        ("url", "@url"),
    ],
    split: whole,
};

/// Nested values to extract: the field to fill, the top-level member, and the JSON pointers to try
/// in that member (or in each of its items).
const NESTED: [(&str, &str, &[&str]); 12] = [
    ("@author", "authorships", &["/author/display_name", "/raw_author_name"]),
    ("@source", "primary_location", &["/source/display_name"]),
    ("@source", "host_venue", &["/display_name"]),
    ("@url", "primary_location", &["/landing_page_url"]),
    ("@keyword", "keywords", &["/display_name", "/keyword"]),
    ("@topic", "topics", &["/display_name"]),
    ("@concept", "concepts", &["/display_name"]),
    ("@mesh", "mesh", &["/descriptor_name"]),
    ("@volume", "biblio", &["/volume"]),
    ("@issue", "biblio", &["/issue"]),
    ("@first_page", "biblio", &["/first_page"]),
    ("@last_page", "biblio", &["/last_page"]),
];

/// Rebuilds an abstract from OpenAlex's inverted index, which maps each word to its positions.
fn abstract_text(index: &Value) -> Result<String, String> {
    let index = index.get("InvertedIndex").filter(|inner| inner.is_object()).unwrap_or(index);
    let mut words = Vec::new();
    for (word, places) in index.as_object().into_iter().flatten() {
        let places = texts(places).into_iter().filter_map(|place| place.parse::<f64>().ok());
        words.extend(places.map(|place| (place as u64, word.as_str())));
    }
    words.sort_unstable();
    // Check the size before joining, because a long word at many positions could exhaust memory.
    let size: usize = words.iter().map(|(_, word)| word.len() + 1).sum();
    let words = words.into_iter().map(|(_, word)| word);
    (size <= MAX_RECORD_BYTES).then(|| words.collect::<Vec<_>>().join(" ")).ok_or_else(too_large)
}

fn record(mut object: Object) -> Result<Record, String> {
    let mut fields = Fields::default();
    if let Some(link) = object.shift_remove("id").as_ref().and_then(Value::as_str) {
        fields.push("@id", format!("openalex:{}", link.rsplit('/').next().unwrap_or(link)));
    }
    fields.push("@database", "OpenAlex");
    fields.push(
        "@abstract",
        abstract_text(&object.shift_remove("abstract_inverted_index").unwrap_or_default())?,
    );
    for (field, member, places) in NESTED {
        let Some(value) = object.get(member) else { continue };
        for item in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            let found =
                places.iter().filter_map(|place| item.pointer(place)).flat_map(texts).next();
            fields.push(field, found.unwrap_or_default());
        }
    }
    Ok(mapped(&MAPPING, object, fields))
}
