//! The fields of Ovid's labelled text, and the tag that each label stands for.

use crate::formats::read::fields::Fields;

pub(super) const MAX_LENGTH: usize = 60;
/// How the line before a link to the record or its full text starts.
pub(super) const LINK: &str = "Link to the ";

/// Each tag with its labels, which differ between databases.
const LABELS: [(&str, &str); 33] = [
    ("DB", "database|database name"),
    ("UI", "unique identifier"),
    ("AN", "accession number"),
    ("TI", "title"),
    ("CT", "chapter title"),
    ("OT", "original title"),
    ("AB", "abstract"),
    ("AU", "author|authors|author(s)"),
    ("FA", "authors full name|author full name|full author name"),
    ("CA", "corporate author|corporate authors"),
    ("ED", "editor|editors"),
    ("SO", "source"),
    ("JN", "journal name"),
    ("YR", "year of publication|publication year|year"),
    ("DP", "date of publication|publication date"),
    ("DO", "doi|doi number|digital object identifier"),
    ("KW", "keyword|keywords|author keywords|keyword heading|keyword headings"),
    ("ID", "key phrase identifiers|identifiers|key concepts|uncontrolled terms"),
    ("MH", "mesh subject headings|emtree heading|emtree headings"),
    ("SH", "subject headings|subject heading|controlled terms"),
    ("DE", "descriptors"),
    ("CC", "classification codes|classification code|classification"),
    ("TR", "treatment|treatment codes|treatment code"),
    ("ND", "numerical data|numeric data|numerical data indexing|numerical indexing"),
    ("CH", "chemical indexing|chemical data|chemical information"),
    ("PT", "publication type"),
    ("DT", "document type"),
    ("PB", "publisher"),
    ("PU", "publisher information"),
    ("BT", "book title"),
    ("IS", "issn"),
    ("IB", "isbn"),
    ("UR", "url"),
];

fn tag_of(label: &str) -> Option<&'static str> {
    let label = label.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let found = LABELS.iter().find(|(_, labels)| labels.split('|').any(|known| known == label));
    found.map(|(tag, _)| *tag)
}

pub(super) fn after_link_label(line: &str) -> &str {
    line.split_once(':').unwrap_or_default().1
}

/// Reads the lines of one record, none of which is blank.
pub(super) fn fields(text: &str) -> Fields {
    let is_indented = |line: &str| line.starts_with(char::is_whitespace);
    let has_indents = text.lines().any(is_indented);
    let mut found: Vec<(&str, String)> = Vec::new();
    let mut lines = text.lines().peekable();
    while let Some(line) = lines.next() {
        // Without indents, a line that follows a label is its value whatever it says.
        let may_be_label = !is_indented(line)
            && line.trim().len() <= MAX_LENGTH
            && (has_indents || found.last().is_none_or(|(_, value)| !value.is_empty()));
        let has_value = lines.peek().is_some_and(|next| is_indented(next));
        if line.starts_with(LINK) {
            found.push(("XL", after_link_label(line).to_owned()));
        } else if may_be_label && (has_value || tag_of(line).is_some()) {
            found.push((line.trim(), String::new()));
        } else if let Some((_, value)) = found.last_mut() {
            value.extend([line.trim(), "\n"]);
        }
    }
    let mut fields = Fields::default();
    for (label, value) in found {
        let tag = tag_of(label).unwrap_or(label);
        let has_commas = label.eq_ignore_ascii_case("key concepts") && value.contains(',');
        // These lists have either semicolons, or one item to a line. PsycINFO's have commas.
        let is_by_line = ["AU", "FA", "ED", "KW", "MH", "SH", "DE", "ID", "PT", "TR", "ND"]
            .contains(&tag)
            && !has_commas
            && !value.contains(';')
            && !value.contains(".  ");
        match is_by_line {
            true => value.lines().for_each(|item| fields.push_keyed(tag, label, item)),
            false => fields.push_keyed(tag, label, value),
        }
    }
    fields
}
