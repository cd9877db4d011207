//! Reads the records of a workbook from every sheet that has a header.

use std::collections::VecDeque;
use std::iter::Peekable;
use std::sync::{Arc, mpsc};

use super::workbook::{Part, Workbook, damaged};
use super::{Header, MAX_ROWS_ABOVE, no_header};
use crate::formats::read::{Found, ReadOptions, Records, unreadable_rest};

/// The sheet on which numdex's own workbooks describe their search.
const SEARCH_SHEET: &str = "Search";

type Parts = Box<dyn Iterator<Item = Result<Part, String>>>;

struct SheetReader {
    parts: Peekable<Parts>,
    file: Arc<str>,
    options: ReadOptions,
    /// The header of the current sheet, if it has one.
    header: Option<Header>,
    /// The rows below the header that were read while it was looked for.
    held: VecDeque<(u64, Vec<String>)>,
    /// The sheets without a header that have not been reported, each with the cause.
    passed_over: Vec<(String, String)>,
    last_row: u64,
}

pub(in crate::formats::read) fn read(
    workbook: Workbook,
    file: &Arc<str>,
    options: &ReadOptions,
) -> Result<Records, String> {
    let mut reader = SheetReader {
        parts: parts(workbook).peekable(),
        file: Arc::clone(file),
        options: options.clone(),
        header: None,
        held: VecDeque::new(),
        passed_over: Vec::new(),
        last_row: 0,
    };
    while reader.header.is_none() {
        match reader.parts.next().transpose()? {
            Some(Part::Sheet(name)) => reader.begin(name),
            Some(Part::Row(..)) => {}
            None => {
                let first = reader.passed_over.into_iter().next();
                return Err(first.map_or("the workbook is empty".to_owned(), |(_, cause)| cause));
            }
        }
    }
    Ok(Box::new(reader))
}

/// The readers of cells borrow their workbook, so they cannot be returned as iterators. A thread
/// owns both and sends the rows.
fn parts(workbook: Workbook) -> Parts {
    let (sender, receiver) = mpsc::sync_channel(64);
    let reading =
        std::thread::spawn(move || workbook.each_part(&mut |part| sender.send(part).is_ok()));
    let fault = std::iter::once_with(|| {
        reading.join().unwrap_or_else(|_| Err(damaged("its structure is not valid"))).err()
    });
    Box::new(receiver.into_iter().map(Ok).chain(fault.flatten().map(Err)))
}

impl SheetReader {
    /// Looks for the header among the first rows of a sheet.
    fn begin(&mut self, name: String) {
        let (mut numbers, mut rows) = (Vec::new(), Vec::new());
        while rows.len() < MAX_ROWS_ABOVE
            && let Some(Ok(Part::Row(number, cells))) =
                self.parts.next_if(|part| matches!(part, Ok(Part::Row(..))))
        {
            if cells.iter().any(|cell| !cell.trim().is_empty()) {
                numbers.push(number);
                rows.push(cells);
            }
        }
        self.header = None;
        match Header::find(&rows, &self.options.columns) {
            Some((place, header)) => {
                (self.header, self.last_row) = (Some(header), numbers[place]);
                self.held = numbers.into_iter().zip(rows).skip(place + 1).collect();
            }
            None if rows.is_empty() || name == SEARCH_SHEET => {}
            None => self.passed_over.push((name, no_header(&rows, &self.options))),
        }
    }
}

impl Iterator for SheetReader {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        loop {
            for (name, _) in self.passed_over.drain(..) {
                tracing::warn!(
                    "{}: the sheet `{name}` was passed over: it has no title or abstract column",
                    self.file
                );
            }
            let held = self.held.pop_front().map(|(number, cells)| Ok(Part::Row(number, cells)));
            match held.or_else(|| self.parts.next())? {
                Ok(Part::Sheet(name)) => self.begin(name),
                Ok(Part::Row(number, cells)) => {
                    self.last_row = number;
                    let Some(header) = &mut self.header else { continue };
                    let record = header.record(cells, format_args!("{}: row {number}", self.file));
                    if let Some(record) = record {
                        return Some((number, record));
                    }
                }
                Err(cause) => {
                    return Some((self.last_row.saturating_add(1), Err(unreadable_rest(cause))));
                }
            }
        }
    }
}
