//! Writes rows of cells in any tabular format, and defines the table with one row for each record.

use std::io::{self, Write};

use csv::{Terminator, WriterBuilder};
use serde_json::{Map, Value};

use super::workbook::Workbook;
use super::{Entry, Report, TableFormat, Writer, write_line};
use crate::formats::kinds::Kind;
use crate::formats::{
    DERIVED_MATERIALS, DERIVED_TERMS, ITEM_BREAK, NO_ITEM_BREAK, starts_like_formula,
};
use crate::record::DERIVED_LINK;

pub(super) struct Table<'a> {
    columns: &'static [&'static str],
    out: &'a mut dyn Write,
    form: Form,
}

enum Form {
    Csv,
    JsonLines,
    Xlsx(Box<Workbook>),
}

impl<'a> Table<'a> {
    /// Starts a table. `name` is the sheet's name if the format is XLSX.
    pub(super) fn new(
        format: TableFormat,
        name: &'static str,
        columns: &'static [&'static str],
        out: &'a mut dyn Write,
    ) -> io::Result<Self> {
        let form = match format {
            TableFormat::Csv => {
                // Without the byte-order mark Excel takes UTF-8 for a Windows code page.
                write!(out, "\u{feff}{}\r\n", columns.join(","))?;
                Form::Csv
            }
            TableFormat::JsonLines => Form::JsonLines,
            TableFormat::Xlsx => Form::Xlsx(Box::new(Workbook::new(name, columns)?)),
        };
        Ok(Self { columns, out, form })
    }

    /// Writes a row, which has one cell for each column. Each cell is a string, a number or null.
    pub(super) fn row(&mut self, cells: Vec<Value>) -> io::Result<()> {
        debug_assert_eq!(cells.len(), self.columns.len());
        match &mut self.form {
            Form::Xlsx(workbook) => workbook.row(&cells),
            Form::JsonLines => {
                let members = self.columns.iter().map(|&name| name.to_owned()).zip(cells);
                write_line(self.out, &members.collect::<Map<_, _>>())
            }
            Form::Csv => {
                let mut row =
                    WriterBuilder::new().terminator(Terminator::CRLF).from_writer(Vec::new());
                row.write_record(cells.into_iter().map(csv_cell))?;
                self.out.write_all(&row.into_inner().map_err(csv::IntoInnerError::into_error)?)
            }
        }
    }

    pub(super) fn finish(&mut self, report: &Report) -> io::Result<()> {
        match &mut self.form {
            Form::Xlsx(workbook) => workbook.finish(report, self.out),
            Form::Csv | Form::JsonLines => Ok(()),
        }
    }
}

fn csv_cell(cell: Value) -> String {
    match cell {
        // The apostrophe stops a spreadsheet from running the text as a formula.
        Value::String(text) if starts_like_formula(&text) => format!("'{text}"),
        Value::String(text) => text,
        Value::Null => String::new(),
        number => number.to_string(),
    }
}

const COLUMNS: [&str; 26] = [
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
    DERIVED_TERMS,
    DERIVED_MATERIALS,
    "type",
    "volume",
    "issue",
    "pages",
    "publisher",
    "url",
    "issn",
    "other_ids",
    "other",
];

/// Writes one row for each record. Text is written as it was given, including its markup.
pub(super) struct Records<'a>(Table<'a>);

impl<'a> Records<'a> {
    pub(super) fn new(format: TableFormat, out: &'a mut dyn Write) -> io::Result<Self> {
        Table::new(format, "Records", &COLUMNS, out).map(Self)
    }
}

impl Writer for Records<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let record = entry.record;
        let mut others = record.others.clone();
        if let Some(kind) = Kind::of_part(record) {
            others.insert("type".to_owned(), kind.csl.into());
        }
        if let Some(link) = record.derived_link() {
            others.insert("url".to_owned(), link.clone().into());
            others.insert(DERIVED_LINK.to_owned(), link.into());
        }
        let cells = COLUMNS.map(|column| match column {
            "year" => record.year.into(),
            "matched" => entry.matched_terms().join("; ").into(),
            DERIVED_TERMS => entry.derived_terms().join("; ").into(),
            DERIVED_MATERIALS => entry.derived_materials().join("; ").into(),
            "other" if others.is_empty() => Value::Null,
            "other" => Value::from(std::mem::take(&mut others)).to_string().into(),
            _ if others.get(column).is_some_and(Value::is_string) => {
                others.shift_remove(column).unwrap_or_default()
            }
            "id" | "title" | "abstract" | "source" | "doi" => record.texts(column).concat().into(),
            member => {
                let items =
                    record.texts(member).iter().map(|item| item.replace(ITEM_BREAK, NO_ITEM_BREAK));
                items.collect::<Vec<_>>().join(ITEM_BREAK).into()
            }
        });
        self.0.row(cells.into())
    }

    fn finish(&mut self, report: &Report) -> io::Result<()> {
        self.0.finish(report)
    }
}
