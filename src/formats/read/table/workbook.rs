//! Reads XLSX workbooks: every sheet that has a header, one row at a time.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::sync::mpsc::{self, SyncSender};

use calamine::{DataRef, Reader, Xlsx, XlsxError};

use super::{Header, MAX_ROWS_ABOVE, no_header};
use crate::formats::read::{Found, ReadOptions, Records, unreadable_rest};

/// A workbook's shared strings are held in memory, so its uncompressed size is limited.
const MAX_UNPACKED_BYTES: u64 = 1 << 30;
const MAX_COLUMNS: usize = 16_384;

type Workbook = Xlsx<BufReader<File>>;
/// A row's number and its cells.
type Row = (u64, Vec<String>);

pub(in crate::formats::read) fn read(
    bytes: impl Read,
    file: &str,
    options: &ReadOptions,
) -> Result<Records, String> {
    let mut workbook = open(bytes)?;
    let (mut sheets, mut faults) = (Vec::new(), Vec::new());
    for name in workbook.sheet_names() {
        let mut first = Vec::new();
        // Errors are ignored here, because a chart sheet has no rows to read.
        let _ = each_row(&mut workbook, &name, |row| {
            first.push(row);
            first.len() < MAX_ROWS_ABOVE
        });
        let (numbers, rows): (Vec<_>, Vec<_>) = first.into_iter().unzip();
        match Header::find(&rows, &options.columns) {
            Some((place, header)) => sheets.push((name, numbers[place], header)),
            None if rows.is_empty() || name == "Search" => {}
            None => faults.push((name, no_header(&rows, options))),
        }
    }
    if sheets.is_empty() {
        return Err(faults
            .into_iter()
            .next()
            .map_or("the workbook is empty".to_owned(), |(_, cause)| cause));
    }
    for (name, _) in faults {
        tracing::warn!(
            "{file}: the sheet `{name}` was passed over: it has no title or abstract column"
        );
    }
    // The cell reader borrows the workbook, so it cannot be returned as an iterator. A thread owns
    // both and sends the records.
    let (sender, receiver) = mpsc::sync_channel(64);
    let reading = std::thread::spawn(move || {
        for (name, header_row, mut header) in sheets {
            send_records(&mut workbook, &name, header_row, &mut header, &sender);
        }
    });
    let crash = std::iter::once_with(|| reading.join().err()).flatten();
    Ok(Box::new(
        receiver
            .into_iter()
            .chain(crash.map(|_| (0, Err(unreadable_rest("the workbook is damaged"))))),
    ))
}

fn open(mut bytes: impl Read) -> Result<Workbook, String> {
    let mut copy = || {
        let mut file = tempfile::tempfile()?;
        io::copy(&mut bytes, &mut file)?;
        Ok(file)
    };
    let mut file = copy().map_err(|error: io::Error| error.to_string())?;
    check_archive(&file)?;
    file.rewind().map_err(|error| error.to_string())?;
    Xlsx::new(BufReader::new(file)).map_err(|error| format!("the workbook cannot be read: {error}"))
}

fn check_archive(file: &File) -> Result<(), String> {
    let damaged = |error: &dyn std::fmt::Display| {
        format!("the file is a damaged workbook or ZIP archive: {error}")
    };
    let mut archive =
        zip::ZipArchive::new(BufReader::new(file)).map_err(|error| damaged(&error))?;
    if archive.index_for_name("xl/workbook.xml").is_none() {
        return Err("the file is a ZIP archive or a document, but no .xlsx workbook; unpack it, or save it as .xlsx".to_owned());
    }
    let mut room = MAX_UNPACKED_BYTES;
    for place in 0..archive.len() {
        let part = archive.by_index(place).map_err(|error| damaged(&error))?;
        // An entry's declared size may be false, so it is decompressed to measure it.
        let size = match part.size() {
            stated if stated > room => stated,
            _ => io::copy(&mut part.take(room + 1), &mut io::sink())
                .map_err(|error| damaged(&error))?,
        };
        room = room
            .checked_sub(size)
            .ok_or("the workbook unpacks to more than 1 GiB; save it as CSV")?;
    }
    Ok(())
}

fn send_records(
    workbook: &mut Workbook,
    sheet: &str,
    header_row: u64,
    header: &mut Header,
    sender: &SyncSender<Found>,
) {
    let mut last = header_row;
    let read = each_row(workbook, sheet, |(number, cells)| {
        last = number;
        let record = (number > header_row).then(|| header.record(cells)).flatten();
        record.is_none_or(|record| sender.send((number, record)).is_ok())
    });
    if let Err(error) = read {
        // Sending fails only if the receiver was dropped, and then nobody needs the error.
        let _ = sender.send((last + 1, Err(unreadable_rest(error))));
    }
}

/// Calls `visit` for each row that has cells, until it returns false.
fn each_row(
    workbook: &mut Workbook,
    sheet: &str,
    mut visit: impl FnMut(Row) -> bool,
) -> Result<(), XlsxError> {
    let mut cells = workbook.worksheet_cells_reader(sheet)?;
    let mut open: Option<Row> = None;
    while let Some(cell) = cells.next_cell()? {
        let (row, column) = cell.get_position();
        let (number, column) = (u64::from(row) + 1, (column as usize).min(MAX_COLUMNS));
        if open.take_if(|(open_number, _)| *open_number != number).is_some_and(|full| !visit(full))
        {
            return Ok(());
        }
        let (_, row) = open.get_or_insert((number, Vec::new()));
        row.resize(row.len().max(column + 1), String::new());
        row[column] = text(cell.get_value());
    }
    open.map(visit);
    Ok(())
}

fn text(value: &DataRef) -> String {
    match value {
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        DataRef::Error(_) | DataRef::Empty => String::new(),
    }
}
