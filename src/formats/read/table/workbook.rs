//! Opens .xlsx, .xls and .ods workbooks, and lists the rows of their sheets.

use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek};

use calamine::{Data, Reader, SheetType, Xls, XlsError, XlsOptions, Xlsx};

use super::ods;

/// An .xls workbook is held in memory whole.
const MAX_XLS_BYTES: u64 = 128 << 20;
const MAX_XLS_CELLS: usize = 8_000_000;
pub(super) const MAX_COLUMNS: usize = 16_384;

pub(super) type Zip = zip::ZipArchive<BufReader<File>>;

pub(in crate::formats::read) enum Workbook {
    Xlsx(Zip),
    Xls(Vec<u8>),
    Ods(Zip),
}

pub(super) enum Part {
    /// The start of the sheet with this name.
    Sheet(String),
    /// A row's number and its cells.
    Row(u64, Vec<String>),
}

/// Takes the next part of a workbook, and returns false if no more are wanted.
pub(super) type Visit<'a> = &'a mut dyn FnMut(Part) -> bool;

/// Whether a file is in the container of old Office files, which may be an .xls workbook.
pub(in crate::formats::read) fn is_compound_file(head: &[u8]) -> bool {
    head.starts_with(b"\xd0\xcf\x11\xe0")
}

pub(super) fn damaged(error: impl std::fmt::Display) -> String {
    format!("the workbook is damaged: {error}")
}

impl Workbook {
    pub(in crate::formats::read) fn xls(bytes: impl Read) -> Result<Self, String> {
        let mut whole = Vec::new();
        bytes.take(MAX_XLS_BYTES + 1).read_to_end(&mut whole).map_err(damaged)?;
        match whole.len() as u64 > MAX_XLS_BYTES {
            true => Err(format!(
                "the file is an old Office file of more than {} MiB; save a sheet as .xlsx or CSV",
                MAX_XLS_BYTES >> 20
            )),
            false => Ok(Self::Xls(whole)),
        }
    }

    pub(super) fn each_part(self, visit: Visit) -> Result<(), String> {
        match self {
            Self::Xlsx(archive) => each_xlsx_part(archive.into_inner(), visit).map_err(damaged),
            Self::Xls(bytes) => each_xls_part(bytes, visit),
            Self::Ods(archive) => ods::each_part(archive, visit),
        }
    }
}

/// The names of the sheets that have cells, as a chart's does not.
fn worksheets<R: Read + Seek>(workbook: &impl Reader<R>) -> Vec<String> {
    let sheets = workbook.sheets_metadata().iter();
    sheets.filter(|it| it.typ == SheetType::WorkSheet).map(|it| it.name.clone()).collect()
}

fn each_xlsx_part(mut file: BufReader<File>, visit: Visit) -> Result<(), calamine::XlsxError> {
    file.rewind()?;
    let mut workbook = Xlsx::new(file)?;
    for name in worksheets(&workbook) {
        let mut cells = workbook.worksheet_cells_reader(&name)?;
        // The sheet's start is passed on as a row is, when the next row begins.
        let mut open = Part::Sheet(name);
        while let Some(cell) = cells.next_cell()? {
            let (row, column) = cell.get_position();
            let (number, column) = (u64::from(row) + 1, (column as usize).min(MAX_COLUMNS));
            if !matches!(open, Part::Row(open_number, _) if open_number == number)
                && !visit(std::mem::replace(&mut open, Part::Row(number, Vec::new())))
            {
                return Ok(());
            }
            if let Part::Row(_, row) = &mut open {
                row.resize(row.len().max(column + 1), String::new());
                row[column] = text(cell.get_value().clone().into());
            }
        }
        if !visit(open) {
            break;
        }
    }
    Ok(())
}

fn each_xls_part(bytes: Vec<u8>, visit: Visit) -> Result<(), String> {
    let mut options = XlsOptions::default();
    options.max_cells = MAX_XLS_CELLS;
    let refusal = |error| match error {
        XlsError::Password => "the workbook has a password; save it without one".to_owned(),
        XlsError::Cfb(_) => "the file is a Word document (.doc), a workbook with a password, or a \
            damaged .xls workbook; export the records as RIS or CSV"
            .to_owned(),
        other => format!("the workbook cannot be read: {other}; save it as .xlsx or CSV"),
    };
    let mut workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(refusal)?;
    for name in worksheets(&workbook) {
        let range = workbook.worksheet_range(&name).map_err(refusal)?;
        let (top, left) = range.start().unwrap_or_default();
        let rows = (u64::from(top) + 1..).zip(range.rows()).map(|(number, cells)| {
            let margin = std::iter::repeat_n(String::new(), (left as usize).min(MAX_COLUMNS));
            Part::Row(number, margin.chain(cells.iter().cloned().map(text)).collect())
        });
        if !std::iter::once(Part::Sheet(name)).chain(rows).all(&mut *visit) {
            break;
        }
    }
    Ok(())
}

fn text(value: Data) -> String {
    match value {
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => text,
        Data::Int(number) => number.to_string(),
        Data::Float(number) => number.to_string(),
        Data::Bool(truth) => truth.to_string(),
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        Data::Error(_) | Data::Empty => String::new(),
    }
}
