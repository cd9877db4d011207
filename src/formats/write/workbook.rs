//! Writes an XLSX workbook, buffering its rows in a temporary file rather than in memory.

use std::io::{self, Seek, Write};

use rust_xlsxwriter::{Format, Worksheet, XlsxError};
use serde_json::Value;

use super::Report;

/// Excel's limits. Rows beyond the limit continue on a new sheet.
const ROWS_IN_A_SHEET: u32 = 1 << 20;
const MAX_CELL_LENGTH: usize = 32_767;

pub(super) struct Workbook {
    book: rust_xlsxwriter::Workbook,
    name: &'static str,
    columns: &'static [&'static str],
    sheets: usize,
    next_row: u32,
}

impl Workbook {
    pub(super) fn new(name: &'static str, columns: &'static [&'static str]) -> io::Result<Self> {
        let mut workbook =
            Self { book: rust_xlsxwriter::Workbook::new(), name, columns, sheets: 0, next_row: 0 };
        workbook.add_sheet().map_err(io::Error::other)?;
        Ok(workbook)
    }

    fn add_sheet(&mut self) -> Result<(), XlsxError> {
        (self.sheets, self.next_row) = (self.sheets + 1, 1);
        let sheet = self.book.add_worksheet_with_constant_memory()?;
        sheet.set_name(if self.sheets == 1 {
            self.name.to_owned()
        } else {
            format!("{} {}", self.name, self.sheets)
        })?;
        sheet.set_freeze_panes(1, 0)?;
        for (column, name) in (0..).zip(self.columns) {
            let is_wide =
                matches!(*name, "title" | "abstract" | "sentence" | "matched" | "conditions");
            sheet.set_column_width(column, if is_wide { 60 } else { 16 })?;
            sheet.write_string_with_format(0, column, *name, &Format::new().set_bold())?;
        }
        Ok(())
    }

    pub(super) fn row(&mut self, cells: &[Value]) -> io::Result<()> {
        if self.next_row == ROWS_IN_A_SHEET {
            self.add_sheet().map_err(io::Error::other)?;
        }
        let sheet = self.book.worksheet_from_index(self.sheets - 1).map_err(io::Error::other)?;
        for (column, cell) in (0..).zip(cells) {
            write_cell(sheet, self.next_row, column, cell).map_err(io::Error::other)?;
        }
        self.next_row += 1;
        Ok(())
    }

    pub(super) fn finish(&mut self, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        self.add_report(report).map_err(io::Error::other)?;
        let mut file = tempfile::tempfile()?;
        self.book.save_to_writer(io::BufWriter::new(&mut file)).map_err(io::Error::other)?;
        file.rewind()?;
        io::copy(&mut file, out).map(drop)
    }

    fn add_report(&mut self, report: &Report) -> Result<(), XlsxError> {
        let sheet = self.book.add_worksheet().set_name("Search")?;
        sheet.set_column_width(0, 16)?.set_column_width(1, 80)?;
        for (row, (name, value)) in (0..).zip(&report.0) {
            sheet.write_string_with_format(row, 0, *name, &Format::new().set_bold())?;
            write_cell(sheet, row, 1, value)?;
        }
        Ok(())
    }
}

/// Writes one cell. Text is stored as a string, so it is never evaluated as a formula.
fn write_cell(sheet: &mut Worksheet, row: u32, column: u16, cell: &Value) -> Result<(), XlsxError> {
    if let Some(number) = cell.as_f64() {
        sheet.write_number(row, column, number)?;
    } else if let Some(text) = cell.as_str().filter(|text| !text.is_empty()) {
        let mut units = 0;
        let end = text.find(|sign: char| {
            units += sign.len_utf16();
            units > MAX_CELL_LENGTH
        });
        if end.is_some() {
            tracing::warn!(
                "row {}: a cell was cut to Excel's {MAX_CELL_LENGTH} characters; CSV and JSON Lines keep it whole",
                row + 1
            );
        }
        sheet.write_string(row, column, &text[..end.unwrap_or(text.len())])?;
    }
    Ok(())
}
