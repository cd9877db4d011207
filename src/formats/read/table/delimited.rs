//! Reads CSV and TSV. The `csv` crate is not used, because one unclosed quotation mark would make
//! it swallow the following rows.

use std::collections::VecDeque;
use std::sync::Arc;

use super::source::TableSource;
use super::{Header, MAX_ROWS_ABOVE, is_prose, is_sentence, no_header};
use crate::formats::read::lines::Lines;
use crate::formats::read::{
    Found, MAX_RECORD_BYTES, ReadOptions, Records, too_large, unreadable_rest, values,
};

/// The cells of a row so far.
#[derive(Default)]
struct Row {
    cells: Vec<String>,
    /// Whether the last cell is quoted and continues on the next line.
    is_open: bool,
    /// Whether a quoted cell contains a quotation mark that is not doubled.
    has_stray_mark: bool,
}

#[derive(Clone, Copy)]
struct Syntax {
    delimiter: char,
    has_quoting: bool,
}

impl Syntax {
    fn row(self, line: &str) -> Row {
        let mut row = Row::default();
        self.extend(&mut row, line);
        row
    }

    fn extend(self, row: &mut Row, line: &str) {
        let mut rest = Some(line);
        if let Some(cell) = row.cells.last_mut() {
            cell.push('\n');
        }
        while let Some(text) = rest {
            let quoted =
                text.trim_start_matches(' ').strip_prefix('"').filter(|_| self.has_quoting);
            rest = if row.is_open {
                self.quoted(row, text)
            } else if let Some(inside) = quoted {
                row.cells.push(String::new());
                self.quoted(row, inside)
            } else {
                let parts = text.split_once(self.delimiter);
                row.cells.push(unquoted(parts.map_or(text, |(cell, _)| cell)));
                parts.map(|(_, rest)| rest)
            };
        }
    }

    /// Appends to the last cell up to its closing quotation mark, and returns the text of the
    /// remaining cells.
    fn quoted<'a>(self, row: &mut Row, mut text: &'a str) -> Option<&'a str> {
        let cell = row.cells.last_mut()?;
        row.is_open = false;
        while let Some((part, after)) = text.split_once('"') {
            cell.push_str(part);
            let next = after.trim_start_matches(' ');
            if next.is_empty() || next.starts_with(self.delimiter) {
                return next.strip_prefix(self.delimiter);
            }
            cell.push('"');
            row.has_stray_mark |= !after.starts_with('"');
            text = after.strip_prefix('"').unwrap_or(after);
        }
        cell.push_str(text);
        row.is_open = true;
        None
    }
}

/// Removes the quotation marks around a cell. Web of Science does not quote cells, but a
/// spreadsheet that saves its file again does.
fn unquoted(cell: &str) -> String {
    let inside = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let inside = inside.filter(|inside| !inside.replace("\"\"", "").contains('"'));
    inside.map_or_else(|| cell.to_owned(), |inside| inside.replace("\"\"", "\""))
}

struct RowReader {
    lines: Lines,
    /// Lines that a broken row consumed, which must be read again.
    pushed_back: VecDeque<(u64, String)>,
    syntax: Syntax,
    header: Header,
    file: Arc<str>,
    /// Whether the header has a space after each delimiter, so that rows may have too.
    is_spaced: bool,
    /// The numbers of cells in the last two rows, and the line of the last.
    last_rows: ([usize; 2], u64),
}

pub(in crate::formats::read) fn read(
    mut lines: Lines,
    head: &str,
    file: &Arc<str>,
    delimiters: &[char],
    options: &ReadOptions,
) -> Result<Records, String> {
    // A sentence is given to the search as an empty line, so that it cannot be the header.
    let first_lines = head.lines().zip([""].into_iter().chain(head.lines())).take(MAX_ROWS_ABOVE);
    let first_lines = first_lines.map(|(line, above)| {
        if options.columns.is_empty() && is_sentence(line, above) { "" } else { line }
    });
    let tables = delimiters.iter().map(|&delimiter| {
        let syntax = Syntax { delimiter, has_quoting: true };
        (syntax, first_lines.clone().map(|line| syntax.row(line).cells).collect::<Vec<_>>())
    });
    let tables: Vec<_> = tables.collect();
    let found = tables
        .iter()
        .filter_map(|(syntax, rows)| Some((*syntax, Header::find(rows, &options.columns)?)));
    let best = found
        .min_by_key(|(_, (_, header))| std::cmp::Reverse((header.known(), header.columns.len())));
    let Some((mut syntax, (place, header))) = best else {
        let widest = tables
            .iter()
            .min_by_key(|(_, rows)| std::cmp::Reverse(rows.iter().map(Vec::len).min()));
        return Err(no_header(widest.map_or(&[], |(_, rows)| rows), options));
    };
    syntax.has_quoting = !(header.source == TableSource::WosTags && syntax.delimiter == '\t');
    let header_line = lines.nth(place).and_then(Result::ok).unwrap_or_default();
    Ok(Box::new(RowReader {
        lines,
        pushed_back: VecDeque::new(),
        syntax,
        header,
        file: Arc::clone(file),
        is_spaced: is_prose(&header_line, syntax.delimiter),
        last_rows: Default::default(),
    }))
}

impl RowReader {
    fn line(&mut self) -> Option<Result<(u64, String), String>> {
        let fresh = |lines: &mut Lines| {
            Some(lines.next()?.map(|line| (lines.number, line)).map_err(unreadable_rest))
        };
        self.pushed_back.pop_front().map(Ok).or_else(|| fresh(&mut self.lines))
    }

    /// Reads the row that starts with the line `first`. A quoted cell may span lines. But if the
    /// result is malformed and the next line is a full row by itself, the cell is treated as
    /// unclosed.
    fn cells(&mut self, first: &str) -> Result<Vec<String>, String> {
        let width = self.header.columns.len();
        let mut row = self.syntax.row(first);
        let (mut taken, mut size) = (Vec::new(), first.len());
        row.has_stray_mark = false;
        while row.is_open && size <= MAX_RECORD_BYTES {
            let Some((number, line)) = self.line().transpose()? else { break };
            self.syntax.extend(&mut row, &line);
            size += line.len() + 1;
            taken.push((number, line));
        }
        let next_row = taken.iter().position(|(_, line)| self.is_row(line));
        let is_unclosed = row.is_open
            || row.has_stray_mark && next_row.is_some()
            || row.cells.len() != width && next_row == Some(0);
        if first.len() > MAX_RECORD_BYTES {
            return Err(too_large());
        } else if !is_unclosed {
            return Ok(row.cells);
        }
        // The lines before the next row are the rest of the broken cell.
        let rows = taken.split_off(next_row.unwrap_or(taken.len()));
        rows.into_iter().rev().for_each(|line| self.pushed_back.push_front(line));
        let cause = "a quotation mark in this row is never closed";
        Err(match taken.iter().rfind(|(_, line)| !line.trim().is_empty()) {
            Some((last, _)) => {
                format!("{cause}; the row runs to line {last}, and may be cut short")
            }
            None => cause.to_owned(),
        })
    }

    /// Whether a line after an unclosed quotation mark is a row by itself, and not more of the cell.
    fn is_row(&self, line: &str) -> bool {
        let row = self.syntax.row(line);
        let is_year = |cell: &str| cell.len() < 12 || values::year(cell).is_some();
        let mut cells = self.header.columns.iter().zip(&row.cells);
        // A row that has cells in quotation marks may have prose in them.
        let has_quoted_cell =
            line.starts_with('"') || line.contains(&format!("{}\"", self.syntax.delimiter));
        let starts_in_prose = !self.is_spaced && is_prose(line, self.syntax.delimiter);
        (row.cells.len() >= self.header.columns.len() || row.is_open && has_quoted_cell)
            && (has_quoted_cell || !starts_in_prose)
            && cells.all(|((key, _), cell)| !key.ends_with("year") || is_year(cell))
    }

    /// Warns if the last row alone lacks cells, as it does in a file that was cut short.
    fn check_last_row(&mut self) {
        let ([before, last], line) = std::mem::take(&mut self.last_rows);
        if before == self.header.columns.len() && last < before {
            tracing::warn!(
                "{}:{line}: the last row has only {last} of {before} cells; the file may be cut short",
                self.file
            );
        }
    }
}

impl Iterator for RowReader {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        loop {
            let Some(line) = self.line() else {
                self.check_last_row();
                return None;
            };
            let (number, cells) = match line {
                Ok((number, line)) => (number, self.cells(&line)),
                Err(cause) => (self.lines.number, Err(cause)),
            };
            let cells = match cells {
                Ok(cells) => cells,
                Err(cause) => return Some((number, Err(cause))),
            };
            let count = cells.len();
            if let Some(record) = self.header.record(cells, format_args!("{}:{number}", self.file))
            {
                self.last_rows = ([self.last_rows.0[1], count], number);
                return Some((number, record));
            }
        }
    }
}
