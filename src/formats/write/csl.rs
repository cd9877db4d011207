//! CSL-JSON, for Pandoc, Zotero and other citation processors.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::keys::Keys;
use super::{Entry, Report, Writer, csl_schema, plain_detail};
use crate::formats::kinds::Kind;
use crate::formats::notes;
use crate::record::{Contributor, ET_AL, Record};
use crate::text;

pub(super) struct CslJson<'a> {
    out: &'a mut dyn Write,
    keys: Keys,
    is_first: bool,
}

impl<'a> CslJson<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> io::Result<Self> {
        out.write_all(b"[")?;
        Ok(Self { out, keys: Keys::default(), is_first: true })
    }
}

/// Formats the `authors` or the `editors`.
fn names(record: &Record, role: &str) -> Value {
    let name = |contributor| match contributor {
        Contributor::Literal(whole) => json!({"literal": whole}),
        Contributor::Person { family, given, suffix, .. } if suffix.is_empty() => {
            json!({"family": family, "given": given})
        }
        Contributor::Person { family, given, suffix, .. } => {
            json!({"family": family, "given": given, "suffix": suffix})
        }
    };
    // Pandoc prints this name as "et al.".
    let others = record.has_et_al(role).then(|| json!({"literal": "others"}));
    // Pandoc finds both initials in "D.K.", but only one in "DK".
    let with_dots = |contributor: Contributor| match &contributor {
        Contributor::Person { given, .. } if given.contains('.') => contributor,
        _ => contributor.with_initials_apart(),
    };
    record.contributors(role).into_iter().map(with_dots).map(name).chain(others).collect()
}

/// Builds a CSL item with the members that a citation of the record needs.
pub(super) fn item(record: &Record, key: &str) -> Map<String, Value> {
    let member = |name| Value::from(record.texts(name).first().map(|text| text::for_export(text)));
    let detail = |name| Value::from(plain_detail(record, name));
    let members = [
        ("id", key.into()),
        ("type", Kind::of(record).csl.into()),
        ("title", member("title")),
        ("author", names(record, "authors")),
        ("editor", names(record, "editors")),
        ("issued", record.year.map(|year| json!({"date-parts": [[year]]})).into()),
        ("container-title", member("source")),
        ("volume", detail("volume")),
        ("issue", detail("issue")),
        ("page", record.pages("-").into()),
        ("number", record.given_article_number().into()),
        ("publisher", detail("publisher")),
        ("ISSN", detail("issn")),
        ("ISBN", detail("isbn")),
        ("DOI", record.bare_doi().into()),
        ("URL", record.link().into()),
    ];
    let given = members
        .into_iter()
        .filter(|(_, value)| !value.is_null() && *value != json!([]) && value != "");
    given.map(|(name, value)| (name.to_owned(), value)).collect()
}

impl Writer for CslJson<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let record = entry.record;
        let mut item = item(record, &self.keys.next(record));
        if let Some(text) = &record.abstract_text {
            item.insert("abstract".to_owned(), text::for_export(text).into());
        }
        if !record.keywords.is_empty() {
            item.insert("keyword".to_owned(), super::keyword_list(record, text::for_export).into());
        }
        let mut custom = Map::new();
        let kept = record.others.get("csl").and_then(Value::as_object).into_iter().flatten();
        for (name, value) in kept {
            // A kept date is more precise than the year, and a kept type is one that numdex lacks.
            let is_wanted = ["issued", "type"].contains(&name.as_str()) || !item.contains_key(name);
            match (csl_schema::valid(name, value), value) {
                (_, Value::Object(members)) if name == "custom" => custom.extend(members.clone()),
                (Some(valid), _) if is_wanted => drop(item.insert(name.clone(), valid)),
                (Some(_), _) => {}
                (None, _) => drop(custom.insert(name.clone(), value.clone())),
            }
        }
        let ours = json!({"id": record.id, "notes": notes::of(entry, &[ET_AL])});
        custom.insert("numdex".to_owned(), ours);
        item.insert("custom".to_owned(), custom.into());
        self.out.write_all(if std::mem::take(&mut self.is_first) { b"\n" } else { b",\n" })?;
        self.out.write_all(&serde_json::to_vec(&item)?)
    }

    fn finish(&mut self, _: &Report) -> io::Result<()> {
        self.out.write_all(b"\n]\n")
    }
}
