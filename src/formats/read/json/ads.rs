//! The replies of the search API of ADS and SciX.

use serde_json::Value;

use super::{JsonFormat, Object, mapped, texts};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::{Mapping, whole};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: JsonFormat = JsonFormat {
    // A reply has only the fields that were asked for, so the bibcode may be missing.
    claims: |object, _| {
        let has_names = object.get("author").is_some_and(|names| names[0].is_string());
        object.get("title").is_some_and(Value::is_array)
            && (object.contains_key("bibcode") || has_names && !object.contains_key("DOI"))
    },
    precedence: 2,
    record: |object| Ok(record(object)),
};

const ARXIV_DOI_PREFIX: &str = "10.48550/";

/// The bibcode stays among the kept fields, which give the id as they do in ADS's other exports.
const MAPPING: Mapping = Mapping {
    family: "ads",
    rows: &[
        ("origin", "@database"),
        ("type", "doctype"),
        ("title", "title"),
        ("abstract", "abstract"),
        ("authors", "author"),
        ("editors", "editor"),
        ("year", "year pubdate date"),
        ("source", "pub"),
        ("doi", "doi"),
        ("keywords", "keyword"),
        ("classification", "arxiv_class"),
        ("volume", "volume"),
        ("issue", "issue"),
        ("pages", "page_range page"),
        ("publisher", "publisher"),
        ("issn", "issn"),
        ("isbn", "isbn"),
        ("url", "@url"),
    ],
    split: whole,
};

fn record(mut object: Object) -> Record {
    // The journal's DOI is the one to cite, and the one that other databases have.
    if let Some(Value::Array(dois)) = object.get_mut("doi") {
        dois.sort_by_key(|doi| doi.as_str().is_some_and(|doi| doi.starts_with(ARXIV_DOI_PREFIX)));
    }
    let mut fields = Fields::default();
    fields.push("@database", "ADS");
    for code in object.get("bibcode").into_iter().flat_map(texts) {
        fields.push(
            "@url",
            format!("https://ui.adsabs.harvard.edu/abs/{}", code.replace('&', "%26")),
        );
    }
    mapped(&MAPPING, object, fields)
}
