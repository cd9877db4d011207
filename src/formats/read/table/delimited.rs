//! Reads CSV and TSV. The `csv` crate is not used, because one unclosed quotation mark would make
//! it swallow the following rows.

use std::collections::VecDeque;

use super::columns::TableSource;
use super::{Header, MAX_ROWS_ABOVE, no_header};
use crate::formats::read::lines::Lines;
use crate::formats::read::{
    Found, MAX_RECORD_BYTES, ReadOptions, Records, Text, too_large, unreadable_rest,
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
}

pub(in crate::formats::read) fn read(
    text: Text,
    head: &str,
    delimiters: &[char],
    options: &ReadOptions,
) -> Result<Records, String> {
    let tables = delimiters.iter().map(|&delimiter| {
        let syntax = Syntax { delimiter, has_quoting: true };
        (
            syntax,
            head.lines()
                .take(MAX_ROWS_ABOVE)
                .map(|line| syntax.row(line).cells)
                .collect::<Vec<_>>(),
        )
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
    let mut lines = Lines::new(text);
    lines.nth(place);
    Ok(Box::new(RowReader { lines, pushed_back: VecDeque::new(), syntax, header }))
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
        let is_row = |(_, line): &(u64, String)| self.syntax.row(line).cells.len() >= width;
        let is_odd = row.has_stray_mark || row.cells.len() != width;
        if first.len() > MAX_RECORD_BYTES {
            Err(too_large())
        } else if row.is_open || is_odd && taken.first().is_some_and(is_row) {
            taken.into_iter().rev().for_each(|line| self.pushed_back.push_front(line));
            Err("a quotation mark in this row is never closed".to_owned())
        } else {
            Ok(row.cells)
        }
    }
}

impl Iterator for RowReader {
    type Item = Found;

    fn next(&mut self) -> Option<Found> {
        loop {
            let (number, cells) = match self.line()? {
                Ok((number, line)) => (number, self.cells(&line)),
                Err(cause) => (self.lines.number, Err(cause)),
            };
            if let Some(record) =
                cells.map_or_else(|cause| Some(Err(cause)), |cells| self.header.record(cells))
            {
                return Some((number, record));
            }
        }
    }
}
