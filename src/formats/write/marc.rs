//! Converts a record to MARC 21 fields, for both the ISO 2709 and the MARCXML writer.

use super::{Entry, plain_detail};
use crate::formats::kinds::Kind;
use crate::formats::notes;
use crate::record::Contributor;
use crate::text;

/// The headings for a person and for an organisation.
const MAIN_ENTRY: [&str; 2] = ["1001 ", "1102 "];
const ADDED_ENTRY: [&str; 2] = ["7001 ", "7102 "];

pub(super) struct Marc {
    /// The leader, with zeros as placeholders for the record length and the base address.
    pub(super) leader: String,
    pub(super) controls: [(&'static str, String); 3],
    pub(super) fields: Vec<Field>,
}

pub(super) struct Field {
    /// The tag and the two indicators.
    pub(super) heading: &'static str,
    pub(super) subfields: Vec<(char, String)>,
}

impl Marc {
    pub(super) fn new(entry: &Entry) -> Self {
        let (record, kind) = (entry.record, Kind::of(entry.record));
        let detail = |name| plain_detail(record, name);
        let authors = record.contributors("authors");
        let level = match kind.csl {
            "article-journal" => 'b',
            "paper-conference" | "chapter" => 'a',
            _ => 'm',
        };
        let year = record.year.filter(|year| (0..=9999).contains(year));
        let date = year.map_or("nuuuuuuuu".to_owned(), |year| format!("s{year:04}    "));
        let mut marc = Self {
            leader: format!("00000na{level} a2200000uc 4500"),
            controls: [
                ("001", record.id().to_owned()),
                ("003", "numdex".to_owned()),
                ("008", format!("000000{date}xx |||||||||||||||||und d")),
            ],
            fields: Vec::new(),
        };
        marc.field("020  ", &[('a', &detail("isbn"))]);
        marc.field("022  ", &[('a', &detail("issn"))]);
        marc.field("0247 ", &[('a', record.bare_doi().unwrap_or_default()), ('2', "doi")]);
        marc.each("084  ", &record.classification);
        authors.iter().take(1).for_each(|author| marc.name(MAIN_ENTRY, author, ""));
        marc.each(if authors.is_empty() { "24500" } else { "24510" }, record.title.as_slice());
        marc.field("264 1", &[('b', &detail("publisher")), ('c', &record.year_text())]);
        for note in notes::of(entry, &["subjects", "classification"]) {
            marc.field("500  ", &[('a', &note)]);
        }
        marc.each("5203 ", record.abstract_text.as_slice());
        marc.each("650 4", &record.subjects);
        marc.each("653  ", &record.keywords);
        marc.field("655 4", &[('a', kind.csl)]);
        authors.iter().skip(1).for_each(|author| marc.name(ADDED_ENTRY, author, ""));
        record
            .contributors("editors")
            .iter()
            .for_each(|editor| marc.name(ADDED_ENTRY, editor, "editor"));
        let source = record.source.as_deref().map(text::for_export).unwrap_or_default();
        marc.field("7730 ", &[('t', &source), ('g', &entry.place_in_source())]);
        marc.field("85640", &[('u', &record.link().unwrap_or_default())]);
        marc
    }

    /// If `is_brief` is set, drops the notes, abstract and subjects.
    pub(super) fn brief(mut self, is_brief: bool) -> Self {
        self.fields.retain(|field| !is_brief || !field.heading.starts_with(['5', '6']));
        self
    }

    /// Adds a field with its non-empty subfields, unless only qualifiers (`$2`, `$e`) would remain.
    fn field(&mut self, heading: &'static str, subfields: &[(char, &str)]) {
        debug_assert_eq!(heading.len(), 5, "a heading is a tag and two indicators");
        let given = subfields.iter().filter(|(_, value)| !value.trim().is_empty());
        if !given.clone().all(|(code, _)| matches!(code, '2' | 'e')) {
            let subfields = given.map(|&(code, value)| (code, value.to_owned())).collect();
            self.fields.push(Field { heading, subfields });
        }
    }

    fn each(&mut self, heading: &'static str, values: &[String]) {
        values.iter().for_each(|value| self.field(heading, &[('a', &text::for_export(value))]));
    }

    fn name(&mut self, [personal, corporate]: [&'static str; 2], name: &Contributor, role: &str) {
        // One word alone is more often a person's name than an organisation's.
        let is_corporate = matches!(name, Contributor::Literal(whole) if whole.contains(' '));
        let heading = if is_corporate { corporate } else { personal };
        self.field(heading, &[('a', &name.inverted()), ('e', role)]);
    }
}

impl Entry<'_> {
    /// Formats the volume, issue and pages, such as `Vol. 12, no. 3, p. 45-67`.
    pub(super) fn place_in_source(&self) -> String {
        let [volume, issue] = ["volume", "issue"].map(|name| plain_detail(self.record, name));
        let parts = [("Vol.", volume), ("no.", issue), ("p.", self.record.pages("-"))];
        let given = parts.iter().filter(|(_, value)| !value.is_empty());
        let given = given.map(|(label, value)| format!("{label} {value}"));
        given.collect::<Vec<_>>().join(", ")
    }
}
