//! Literature records from the REST API of INSPIRE.

use super::{JsonFormat, Object, mapped, texts_at};
use crate::formats::read::fields::Fields;
use crate::formats::read::mapping::{Mapping, whole};
use crate::record::Record;

pub(in crate::formats::read) const FORMAT: JsonFormat = JsonFormat {
    claims: |object, _| {
        object.get("metadata").is_some_and(|metadata| metadata.get("control_number").is_some())
            || object.contains_key("control_number") && object.contains_key("titles")
    },
    precedence: 2,
    record: |object| Ok(record(object)),
};

const MAPPING: Mapping = Mapping {
    family: "inspire",
    rows: &[
        ("id", "@id"),
        ("origin", "@database"),
        ("key", "texkeys"),
        ("type", "document_type"),
        ("title", "@title"),
        ("subtitle", "@subtitle"),
        ("abstract", "@abstract"),
        ("authors", "@author"),
        ("authors", "@body"),
        ("editors", "@editor"),
        ("year", "@year @imprint @thesis earliest_date preprint_date"),
        ("source", "@journal"),
        ("doi", "@doi"),
        ("keywords", "@keyword"),
        ("subjects", "@category"),
        ("classification", "@arxiv_category"),
        ("volume", "@volume"),
        ("issue", "@issue"),
        ("first_page", "@first_page"),
        ("last_page", "@last_page"),
        ("article_number", "@article_number"),
        ("publisher", "@publisher"),
        ("url", "@url"),
    ],
    split: whole,
};

/// For each field: the list whose first item on the paper itself has the value, and its member.
const FIRSTS: [(&str, &str, &str); 13] = [
    ("@title", "titles", "title"),
    ("@subtitle", "titles", "subtitle"),
    ("@abstract", "abstracts", "value"),
    ("@doi", "dois", "value"),
    ("@imprint", "imprints", "date"),
    ("@publisher", "imprints", "publisher"),
    ("@year", "publication_info", "year"),
    ("@journal", "publication_info", "journal_title"),
    ("@volume", "publication_info", "journal_volume"),
    ("@issue", "publication_info", "journal_issue"),
    ("@first_page", "publication_info", "page_start"),
    ("@last_page", "publication_info", "page_end"),
    ("@article_number", "publication_info", "artid"),
];

const LISTS: [(&str, &str); 5] = [
    ("@body", "corporate_author"),
    ("@keyword", "keywords/value"),
    ("@category", "inspire_categories/term"),
    ("@arxiv_category", "arxiv_eprints/categories"),
    ("@thesis", "thesis_info/date"),
];

fn record(mut object: Object) -> Record {
    if let Some(serde_json::Value::Object(metadata)) = object.shift_remove("metadata") {
        object = metadata;
    }
    let mut fields = Fields::default();
    for number in texts_at(&object, "control_number") {
        fields.push("@id", format!("inspire:{number}"));
        fields.push("@url", format!("https://inspirehep.net/literature/{number}"));
    }
    fields.push("@database", "INSPIRE");
    for (field, list, member) in FIRSTS {
        let text = own_item(&object, list).and_then(|item| texts_at(item, member).pop());
        fields.push(field, text.unwrap_or_default());
    }
    for (field, path) in LISTS {
        texts_at(&object, path).into_iter().for_each(|text| fields.push(field, text));
    }
    add_people(&object, &mut fields);
    mapped(&MAPPING, object, fields)
}

/// The first item of a list that describes the paper, and not its erratum or addendum.
fn own_item<'a>(object: &'a Object, list: &str) -> Option<&'a Object> {
    let is_own = |item: &&Object| {
        texts_at(item, "material").iter().all(|kind| kind == "publication" || kind == "preprint")
    };
    let own = || items(object, list).filter(is_own);
    // An item of `publication_info` may name only a conference.
    own().find(|item| item.contains_key("journal_title")).or_else(|| own().next())
}

fn items<'a>(object: &'a Object, list: &str) -> impl Iterator<Item = &'a Object> + use<'a> {
    let list = object.get(list).and_then(|list| list.as_array());
    list.into_iter().flatten().filter_map(|item| item.as_object())
}

fn add_people(object: &Object, fields: &mut Fields) {
    let is = |person: &Object, role: &str| texts_at(person, "inspire_roles") == [role];
    let people = || items(object, "authors").filter(|person| !is(person, "supervisor"));
    // Where others are named too, an editor is one of the authors of a joint report.
    let field = if people().all(|person| is(person, "editor")) { "@editor" } else { "@author" };
    people()
        .flat_map(|person| texts_at(person, "full_name"))
        .for_each(|name| fields.push(field, name));
    for name in texts_at(object, "collaborations/value") {
        let is_whole = name.contains(' ') && !name.ends_with(char::is_uppercase);
        fields.push("@body", if is_whole { name } else { format!("{name} Collaboration") });
    }
}
