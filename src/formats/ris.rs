//! RIS for reference managers, which show text as it stands: so markup is undone.

use std::io::{self, Write};

use crate::quantities::Term;
use crate::record::Record;
use crate::text;

/// A tag, the member that it takes, and the label of a note.
const TAGS: [(&str, &str, &str); 11] = [
    ("TI", "title", ""),
    ("AU", "authors", ""),
    ("T2", "source", ""),
    ("AB", "abstract", ""),
    ("KW", "keywords", ""),
    ("KW", "subjects", ""),
    ("DB", "origin", ""),
    ("N1", "classification", "Classification: "),
    ("N1", "treatment", "Treatment: "),
    ("N1", "numerical", "Numerical: "),
    ("N1", "materials", "Material: "),
];

pub(super) fn write(out: &mut dyn Write, record: &Record, matched: &[Term]) -> io::Result<()> {
    line(out, "TY", "JOUR")?;
    line(out, "AN", record.id())?;
    for (tag, member, label) in TAGS {
        for value in record.texts(member) {
            let value =
                if label.is_empty() { text::readable(value) } else { format!("{label}{value}") };
            line(out, tag, &value)?;
        }
    }
    line(out, "PY", &record.year.map(|year| year.to_string()).unwrap_or_default())?;
    line(out, "DO", record.doi.as_deref().unwrap_or_default())?;
    for term in matched {
        line(out, "N1", &format!("Matched: {}", super::described(term)))?;
    }
    out.write_all(b"ER  - \r\n\r\n")
}

/// A line break in a value would start a tag of its own.
fn line(out: &mut dyn Write, tag: &str, value: &str) -> io::Result<()> {
    match value
        .replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
        .trim()
    {
        "" => Ok(()),
        value => write!(out, "{tag}  - {value}\r\n"),
    }
}
