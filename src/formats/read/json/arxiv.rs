//! arXiv's JSON snapshot.

use serde_json::Value;

use super::{JsonFormat, Object, has_any, mapped, texts};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::Mapping;
use crate::formats::read::{ids, values};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: JsonFormat = JsonFormat {
    claims: |object, _| {
        has_any(object, &["authors_parsed", "submitter"]) && object.contains_key("categories")
    },
    precedence: 2,
    record: |object| Ok(record(object)),
};

/// The formats of arXiv's OAI-PMH service have the same fields.
pub(in crate::formats::read) const MAPPING: Mapping = Mapping {
    family: "arxiv",
    rows: &[
        ("id", "@id"),
        ("origin", "@database"),
        ("title", "title"),
        ("abstract", "abstract"),
        ("authors", "@author"),
        ("year", "@created update_date"),
        ("source", "journal-ref"),
        ("doi", "doi"),
        ("classification", "categories"),
    ],
    split: |member, value| match member {
        "classification" => value.split_whitespace().map(str::to_owned).collect(),
        _ => vec![value.to_owned()],
    },
};

fn record(mut object: Object) -> Record {
    let mut fields = Fields::default();
    let mut take = |name| object.shift_remove(name).unwrap_or_default();
    texts(&take("id")).iter().for_each(|number| fields.push("@id", ids::arxiv(number)));
    let (parsed, listed) = (take("authors_parsed"), take("authors"));
    let name = |parts: &Value| {
        texts(parts)
            .into_iter()
            .take(3)
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(", ")
    };
    let names: Vec<_> = match parsed.as_array() {
        Some(people) => people.iter().map(name).collect(),
        None => {
            texts(&listed).iter().flat_map(|list| values::names(&values::one_line(list))).collect()
        }
    };
    names.into_iter().for_each(|name| fields.push("@author", name));
    let created = object.get("versions").and_then(|versions| versions[0]["created"].as_str());
    fields.push_keyed("@created", "created", created.unwrap_or_default());
    fields.push("@database", "arXiv");
    mapped(&MAPPING, object, fields)
}
