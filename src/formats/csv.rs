//! CSV for spreadsheets: a row for each record, with its text as it was given.

use std::io::{self, Write};

use csv::{Terminator, WriterBuilder};

use crate::quantities::Term;
use crate::record::Record;

const COLUMNS: [&str; 16] = [
    "id",
    "title",
    "authors",
    "year",
    "source",
    "doi",
    "abstract",
    "keywords",
    "subjects",
    "classification",
    "treatment",
    "origin",
    "numerical",
    "materials",
    "matched",
    "other",
];

pub(super) fn write_header(out: &mut dyn Write) -> io::Result<()> {
    // Without the byte-order mark Excel takes UTF-8 for a Windows code page.
    out.write_all("\u{feff}".as_bytes())?;
    write_row(out, COLUMNS.map(str::to_owned))
}

pub(super) fn write(out: &mut dyn Write, record: &Record, matched: &[Term]) -> io::Result<()> {
    let cell = |column| match column {
        "year" => record.year.map(|year| year.to_string()).unwrap_or_default(),
        "matched" => matched.iter().map(super::described).collect::<Vec<_>>().join("; "),
        "other" if record.others.is_empty() => String::new(),
        "other" => serde_json::Value::from(record.others.clone()).to_string(),
        member => as_text(record.texts(member).join("; ")),
    };
    write_row(out, COLUMNS.map(cell))
}

/// A spreadsheet would run a cell that starts like a formula; the apostrophe keeps it text.
fn as_text(cell: String) -> String {
    match cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r']) {
        true => format!("'{cell}"),
        false => cell,
    }
}

fn write_row(out: &mut dyn Write, cells: [String; COLUMNS.len()]) -> io::Result<()> {
    let mut row = WriterBuilder::new().terminator(Terminator::CRLF).from_writer(Vec::new());
    row.write_record(cells)?;
    out.write_all(&row.into_inner().map_err(csv::IntoInnerError::into_error)?)
}
