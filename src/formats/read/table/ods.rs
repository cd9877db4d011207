//! Streams the rows of an OpenDocument spreadsheet.
//!
//! `calamine` is not used here, because it expands every repeated cell and row in memory, and a file
//! of a few hundred bytes can ask for gigabytes that way.

use std::io::BufReader;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::workbook::{MAX_COLUMNS, Part, Visit, Zip, damaged};
use crate::formats::read::{MAX_RECORD_BYTES, too_large};

#[derive(Default)]
struct Sheet {
    rows_passed: u64,
    row_repeats: u64,
    cells: Vec<String>,
    /// The number of columns passed in the row, including empty ones that are not in `cells` yet.
    column: usize,
    /// The size of the row's texts in bytes.
    size: usize,
    cell: Option<Cell>,
    is_in_paragraph: bool,
    is_in_comment: bool,
}

struct Cell {
    repeats: usize,
    /// The number or date, which is preferred to the text that displays it.
    value: Option<String>,
    text: String,
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    let found = attributes.find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(html_escape::decode_html_entities(&found.value).into_owned())
}

fn count(tag: &BytesStart, name: &str) -> usize {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1)
}

impl Sheet {
    fn start(&mut self, tag: &BytesStart) -> Option<Part> {
        match tag.local_name().as_ref() {
            _ if self.is_in_comment => {}
            "annotation" => self.is_in_comment = true,
            "table" if self.cell.is_none() => {
                *self = Self::default();
                return Some(Part::Sheet(attribute(tag, "name").unwrap_or_default()));
            }
            "table-row" => self.row_repeats = count(tag, "number-rows-repeated") as u64,
            "table-cell" | "covered-table-cell" => {
                let value = attribute(tag, "value").or_else(|| attribute(tag, "date-value"));
                let repeats = count(tag, "number-columns-repeated");
                self.cell = Some(Cell { repeats, value, text: String::new() });
            }
            "p" | "h" => {
                self.is_in_paragraph = true;
                if self.cell.as_ref().is_some_and(|cell| !cell.text.is_empty()) {
                    self.write("\n");
                }
            }
            "s" => self.write(&" ".repeat(count(tag, "c").min(100))),
            "tab" => self.write("\t"),
            "line-break" => self.write("\n"),
            _ => {}
        }
        None
    }

    fn write(&mut self, text: &str) {
        let is_content = self.is_in_paragraph && !self.is_in_comment;
        if let Some(cell) = self.cell.as_mut().filter(|_| is_content)
            && cell.text.len() <= MAX_RECORD_BYTES
        {
            cell.text += text;
        }
    }

    fn end(&mut self, name: &str) -> Result<Option<Part>, String> {
        match name {
            "annotation" => self.is_in_comment = false,
            _ if self.is_in_comment => {}
            "p" | "h" => self.is_in_paragraph = false,
            "table-cell" | "covered-table-cell" => self.end_cell()?,
            "table-row" => {
                // A repeated row would only give the same record again, so it is read once.
                let number = self.rows_passed.saturating_add(1);
                self.rows_passed = self.rows_passed.saturating_add(self.row_repeats);
                (self.column, self.size) = (0, 0);
                let cells = std::mem::take(&mut self.cells);
                return Ok((!cells.is_empty()).then_some(Part::Row(number, cells)));
            }
            _ => {}
        }
        Ok(None)
    }

    fn end_cell(&mut self) -> Result<(), String> {
        let Some(Cell { repeats, value, text }) = self.cell.take() else { return Ok(()) };
        let (text, repeats) = (value.unwrap_or(text), repeats.min(MAX_COLUMNS - self.column));
        self.size = self.size.saturating_add(text.len().saturating_mul(repeats));
        if self.size > MAX_RECORD_BYTES {
            return Err(too_large());
        }
        if !text.is_empty() {
            self.cells.resize(self.column, String::new());
            self.cells.resize(self.column + repeats, text);
        }
        self.column += repeats;
        Ok(())
    }
}

pub(super) fn each_part(mut archive: Zip, visit: Visit) -> Result<(), String> {
    let content = archive.by_name("content.xml").map_err(damaged)?;
    let mut reader = Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let (mut sheet, mut buffer) = (Sheet::default(), Vec::new());
    loop {
        buffer.clear();
        let mut part = None;
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => part = sheet.start(&tag),
            Event::End(tag) => part = sheet.end(tag.local_name().as_ref())?,
            Event::Text(text) => sheet.write(&text),
            Event::CData(text) => sheet.write(&text),
            Event::GeneralRef(name) => {
                sheet.write(&html_escape::decode_html_entities(&format!("&{};", &*name)));
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
        if part.is_some_and(|part| !visit(part)) {
            return Ok(());
        }
    }
}
