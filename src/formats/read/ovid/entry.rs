//! Maps the fields of a record from Ovid, known by their tags, to a record.

use super::{book, citation, names, title};
use crate::formats::read::fields::Fields;
use crate::formats::read::inspec::is_class_code;
use crate::formats::read::mapping::Mapping;
use crate::formats::read::values;
use crate::pipeline::materials::is_chemical_term;
use crate::pipeline::values::is_supplied_term;
use crate::record::Record;

const MAPPING: Mapping = Mapping {
    family: "ovid",
    rows: &[
        ("accession", "number"),
        ("origin", "database"),
        ("type", "kind PT DT"),
        ("title", "CT TI OT"),
        ("abstract", "AB"),
        ("authors", "FA AU"),
        ("authors", "CA"),
        ("editors", "ED editors"),
        ("year", "YR DP year"),
        ("source", "JN journal"),
        ("doi", "DO DI"),
        ("keywords", "KW"),
        ("keywords", "KF"),
        ("free_index", "ID"),
        ("subjects", "MH"),
        ("subjects", "SH"),
        ("subjects", "DE"),
        ("classification", "classification"),
        ("treatment", "treatment"),
        ("numerical", "numerical"),
        ("materials", "materials"),
        ("volume", "VO volume"),
        ("issue", "IP issue"),
        ("pages", "PG pages"),
        ("publisher", "PB publisher"),
        ("url", "UR XL"),
        ("issn", "IS"),
        ("isbn", "IB"),
    ],
    split,
};

/// The signs that Journals@Ovid spells out in brackets, as far as values and units need them.
const SIGNS: [(&str, &str); 16] = [
    ("[degrees]", "°"),
    ("[micro]", "µ"),
    ("[mu]", "μ"),
    ("[OMEGA]", "Ω"),
    ("[Angstrom]", "Å"),
    ("[+/-]", "±"),
    ("[middle dot]", "·"),
    ("[per mille sign]", "‰"),
    ("[almost equal to]", "≈"),
    ("[less than or equal to]", "≤"),
    ("[greater than or equal to]", "≥"),
    ("[alpha]", "α"),
    ("[beta]", "β"),
    ("[gamma]", "γ"),
    ("[kappa]", "κ"),
    ("[lambda]", "λ"),
];

fn split(member: &str, value: &str) -> Vec<String> {
    match member {
        "authors" | "editors" => names::split(value),
        "origin" => vec![value.to_owned()],
        "materials" => words(value).filter(|word| !word.is_empty()).map(str::to_owned).collect(),
        "subjects" => items(value).iter().map(|item| main_heading(item)).collect(),
        _ => items(value),
    }
}

/// Returns the words of a list. Brackets around a code are dropped, but those of a formula stay.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| c.is_whitespace() || c == ';');
    words.map(|word| word.trim_end_matches([',', '.'])).map(|word| match word.contains('/') {
        true => word,
        false => word.trim_matches(['[', ']', '(', ')']),
    })
}

/// Splits a list at semicolons, or at a full stop and two spaces, and drops its final full stop.
fn items(list: &str) -> Vec<String> {
    let list = list.replace(".\n", ".  ");
    let items = values::at_semicolons(&list);
    let items = items.iter().flat_map(|item| item.split(".  "));
    items.map(|item| values::one_line(item.trim().trim_end_matches('.'))).collect()
}

/// Keeps only the main heading: `*Heart/su [Surgery]` becomes "Heart".
fn main_heading(heading: &str) -> String {
    let is_code = |rest: &str| {
        let code = rest.trim_start().trim_start_matches('*');
        code.is_empty() || code.get(2..).is_some_and(|rest| rest.starts_with(" ["))
    };
    let slash = heading.match_indices('/').find(|(at, _)| is_code(&heading[at + 1..]));
    heading[..slash.map_or(heading.len(), |(at, _)| at)].trim_start_matches('*').to_owned()
}

/// Returns the name by which other exports know a database: "MEDLINE" for
/// `Ovid MEDLINE(R) ALL <1946 to 2020>`.
fn database_name(written: &str) -> &str {
    let known = ["MEDLINE", "Embase", "Inspec"];
    let lower = written.to_lowercase();
    let found = known.into_iter().find(|name| lower.contains(&name.to_lowercase()));
    found.unwrap_or_else(|| written.split('<').next().unwrap_or_default().trim())
}

/// Gives Inspec's indexing the keys that the mapping uses. Other databases use its tags for other
/// things. A field that holds nothing but numerical or chemical terms is taken under any tag.
fn with_inspec_keys(given: Fields) -> Fields {
    let mut fields = Fields::default();
    for (key, name, value) in given.into_parts() {
        let key = match key.as_str() {
            "ND" => "numerical",
            "CH" => "materials",
            "TR" => "treatment",
            // The field is kept as well, since it has the names of the classes.
            "CC" => {
                let codes = words(&value).filter(|word| is_class_code(word));
                codes.for_each(|code| fields.push("classification", code));
                "CC"
            }
            key if MAPPING.knows(key) => key,
            _ if items(&value).iter().all(|item| is_supplied_term(item, false)) => "numerical",
            _ if value.contains('/')
                && words(&value).all(|it| it.is_empty() || is_chemical_term(it)) =>
            {
                "materials"
            }
            key => key,
        };
        fields.push_keyed(key, &name, value);
    }
    fields
}

/// Gives PsycINFO's fields the keys and the forms that the mapping uses.
fn with_psycinfo_keys(given: Fields) -> Fields {
    let mut fields = Fields::default();
    for (key, name, value) in given.into_parts() {
        match key.as_str() {
            "ID" if !value.contains(';') => {
                let phrases = values::at_commas(&value).into_iter();
                phrases.for_each(|phrase| fields.push_keyed(&key, &name, phrase));
            }
            // The publisher's country follows a semicolon.
            "PU" => {
                fields.push_keyed("publisher", &name, value.split(';').next().unwrap_or_default())
            }
            _ => fields.push_keyed(&key, &name, value),
        }
    }
    fields
}

/// Whether the publication type or the document type has this word in it.
fn is_of_kind(fields: &Fields, word: &str) -> bool {
    fields.all("PT").chain(fields.all("DT")).any(|kind| kind.to_lowercase().contains(word))
}

/// Adds the parts of the Source field, or those of a chapter's Book Title.
fn add_source(fields: &mut Fields) {
    let is_chapter = is_of_kind(fields, "chapter");
    // PsycINFO gives a chapter the publication type of its book.
    if is_chapter && fields.all("PT").any(|kind| kind == "Book") {
        fields.push("kind", "chapter");
    }
    let [source, book] = ["SO", "BT"].map(|tag| fields.first(tag).map(values::one_line));
    if let Some(book) = book.filter(|_| is_chapter || fields.first("CT").is_some()) {
        if !book::add_parts(&book, fields) {
            book::add_title(&book, fields);
        }
    } else if let Some(source) = source
        && !book::add_parts(&source, fields)
    {
        citation::add_parts(&source, fields);
    }
}

/// `heading` is the database that the export names above its records.
pub(super) fn record(given: Fields, heading: Option<&str>) -> Record {
    let mut fields = Fields::default();
    for (key, name, mut value) in given.into_parts() {
        if key == "TI" {
            value = title::without_notes(&values::one_line(&value), &mut fields).to_owned();
        }
        if ["TI", "AB", "KW"].contains(&key.as_str()) && value.contains('[') {
            value = SIGNS.iter().fold(value, |text, (code, sign)| text.replace(code, sign));
        }
        if ["UI", "AN", "DO", "DI", "PB"].contains(&key.as_str()) {
            value.truncate(value.trim_end().trim_end_matches('.').len());
        }
        // PsycINFO puts the kind of document first: "Book: 2011-00000-001".
        if let Some((_, number)) = value.rsplit_once(": ").filter(|_| key == "AN") {
            value = number.to_owned();
        }
        if key == "PG" && value.to_lowercase().contains("paginat") {
            continue;
        }
        // MEDLINE has a date under the tag that others use for editors.
        let is_date = key == "ED" && !value.contains(char::is_alphabetic);
        fields.push_keyed(if is_date { "" } else { &key }, &name, value);
    }
    let owner = fields.first("Record Owner").filter(|owner| owner.contains("MEDLINE"));
    let database = fields.first("DB").or(heading).or(owner).map(database_name).map(str::to_owned);
    if database.as_deref().is_none_or(|name| name == "Inspec") {
        fields = with_inspec_keys(fields);
    } else if database.as_deref().is_some_and(|name| name.contains("Psyc")) {
        fields = with_psycinfo_keys(fields);
    }
    fields.take("DB");
    fields.take("VN");
    fields.push("database", database.unwrap_or_default());
    let number = ["UI", "AN"].into_iter().map(|tag| fields.take(tag)).find(|it| !it.is_empty());
    number.into_iter().flatten().for_each(|number| fields.push("number", number));
    add_source(&mut fields);
    MAPPING.record(fields)
}

/// Reads a row of Ovid's Excel export. Its columns are headed by tags, and a cell has one item to a
/// line.
pub(in crate::formats::read) fn row(cells: Fields) -> Record {
    let mut fields = Fields::default();
    // ORN is only the number of the row.
    for (_, tag, cell) in cells.into_parts().filter(|(_, tag, _)| tag != "ORN") {
        match tag.as_str() {
            "TI" | "AB" | "SO" => fields.push(&tag, cell),
            _ => cell.lines().for_each(|item| fields.push(&tag, item)),
        }
    }
    record(fields, None)
}
