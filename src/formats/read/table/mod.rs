//! Reads tables with one record per row: finds the header, and reads the rows under it.

mod columns;
mod delimited;
mod ods;
mod prose;
mod sheets;
mod source;
mod springer;
mod stray_rows;
mod workbook;

use std::fmt;
use std::str::FromStr;

pub(super) use delimited::read as read_text;
pub(super) use prose::{is_sentence, is_spaced};
pub(super) use sheets::read as read_workbook;
pub(super) use workbook::{Workbook, is_compound_file};

use super::ReadOptions;
use super::fields::Fields;
use crate::record::Record;
use prose::is_prose;
use source::TableSource;

/// The header is looked for in this many rows, because a title, a link or notes may precede it.
pub(super) const MAX_ROWS_ABOVE: usize = 30;
pub(super) const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

const NO_TEXT_COLUMN: &str = "no column is known as a title or an abstract; head one `Title`";
const NO_FORMAT: &str = "the file is of no format that numdex knows";

/// The user's choice of the column that holds a member, such as `title=Titel`.
#[derive(Clone, Debug)]
pub(crate) struct ColumnChoice {
    member: &'static str,
    column: String,
}

impl FromStr for ColumnChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let member = |name: &str| {
            let name = columns::key(name);
            columns::choosable()
                .find(|member| [name.clone(), format!("{name}s")].contains(&columns::key(member)))
        };
        let choice =
            |name, column: &str| Some(Self { member: member(name)?, column: column.to_owned() });
        let (left, right) = text.split_once('=').unwrap_or_default();
        choice(left, right).or_else(|| choice(right, left)).ok_or_else(|| {
            let members: Vec<_> = columns::choosable().collect();
            format!("expected FIELD=COLUMN, where FIELD is one of {}", members.join(", "))
        })
    }
}

struct Header {
    /// Each column's name for the mapping, and its name in the file.
    columns: Vec<(String, String)>,
    choices: Vec<ColumnChoice>,
    source: TableSource,
    /// Whether a row under this header has been read.
    has_rows: bool,
}

/// Whether a line in the middle of a file is the header of a table, and not a sentence that has the
/// words "title" and "year".
pub(super) fn starts_table(line: &str) -> bool {
    let may_name_text = ["itle", "ITLE", "bstract", "\tTI\t"].iter().any(|it| line.contains(it));
    let heads = |delimiter| !is_prose(line, delimiter) && known_columns(line, delimiter) > 1;
    may_name_text && DELIMITERS.into_iter().any(heads)
}

/// Whether a line of text is the header of several columns, of which at least `min_known` are known.
pub(super) fn is_header(line: &str, min_known: usize) -> bool {
    DELIMITERS.into_iter().any(|delimiter| known_columns(line, delimiter) >= min_known)
}

/// Returns 0 unless the line is a header of several columns.
fn known_columns(line: &str, delimiter: char) -> usize {
    let cells: Vec<_> = line.split(delimiter).map(str::to_owned).collect();
    Header::new(&cells, &[]).filter(|_| cells.len() > 1).map_or(0, |header| header.known())
}

impl Header {
    /// Returns `None` unless the cells include a title or abstract column, and every column that
    /// the user chose.
    fn new(cells: &[String], choices: &[ColumnChoice]) -> Option<Self> {
        let named = |(place, name): (usize, &String)| match name.trim() {
            "" => (String::new(), format!("column {}", place + 1)),
            name => (columns::key(name), name.to_owned()),
        };
        let mut columns: Vec<_> = cells.iter().enumerate().map(named).collect();
        let source = TableSource::of(&columns);
        source.rename(&mut columns);
        for choice in choices {
            let wanted = columns::key(&choice.column);
            columns.iter_mut().find(|(_, name)| columns::key(name) == wanted)?.0 =
                format!("={}", choice.member);
        }
        columns.iter().any(|(key, _)| columns::is_text(key)).then(|| Self {
            columns,
            choices: choices.to_owned(),
            source,
            has_rows: false,
        })
    }

    fn known(&self) -> usize {
        self.columns.iter().filter(|(key, _)| columns::MAPPING.knows(key)).count()
    }

    /// Returns the index and content of the likeliest header among a table's first rows.
    fn find(rows: &[Vec<String>], choices: &[ColumnChoice]) -> Option<(usize, Self)> {
        // Embase can export one field per row, which would be misread as a table of titles.
        if rows.iter().any(|row| row.len() == 2 && row[0] == "AUTHOR NAMES") {
            return None;
        }
        // "Abstract" alone on a line below other text is a heading in a document.
        let is_heading = |place: usize, row: &[String]| {
            matches!(row, [only] if ["abstract", "summary"].contains(&columns::key(only).as_str()))
                && rows[..place].iter().flatten().any(|cell| !cell.trim().is_empty())
        };
        let headers = rows
            .iter()
            .enumerate()
            .filter(|(place, row)| !is_heading(*place, row))
            .filter_map(|(place, row)| Some((place, Self::new(row, choices)?)));
        headers.min_by_key(|(_, header)| std::cmp::Reverse(header.known()))
    }

    /// Converts a row to a record. Returns `None` for an empty row, for a row of totals or units,
    /// and for another header, as in concatenated files.
    fn record(
        &mut self,
        cells: Vec<String>,
        place: fmt::Arguments,
    ) -> Option<Result<Record, String>> {
        let has_text_name = cells
            .iter()
            .take(20)
            .any(|cell| cell.len() < 20 && columns::is_text(&columns::key(cell)));
        let is_repeat = self.columns.len() > 1
            && cells.iter().map(|cell| cell.trim()).eq(self.columns.iter().map(|(_, name)| name));
        let next = has_text_name.then(|| Self::new(&cells, &self.choices)).flatten();
        if let Some(next) = next.filter(|next| next.known() > 1) {
            *self = next;
            return None;
        }
        let filled =
            cells.iter().rposition(|cell| !cell.trim().is_empty()).filter(|_| !is_repeat)? + 1;
        let is_first = !std::mem::replace(&mut self.has_rows, true);
        if let Some(what) = stray_rows::describe(&cells, is_first) {
            tracing::warn!("{place}: passed over: {what}");
            return None;
        }
        if filled > self.columns.len() {
            return Some(Err(format!(
                "the row has {filled} cells, but the header has {}; a cell may lack its quotation marks",
                self.columns.len()
            )));
        }
        let mut fields = Fields::default();
        for ((key, name), cell) in self.columns.iter().zip(cells) {
            fields.push_keyed(key, name, cell);
        }
        Some(Ok(self.source.record(fields)))
    }
}

/// Returns the error message for a table in which none of `rows` is a header.
fn no_header(rows: &[Vec<String>], options: &ReadOptions) -> String {
    if rows.iter().any(|row| row.first().is_some_and(|first| first == "AUTHOR NAMES")) {
        return "the table has a field in each row; export it with the fields by column".to_owned();
    }
    let widest = rows
        .iter()
        .min_by_key(|row| std::cmp::Reverse(row.iter().filter(|cell| !cell.is_empty()).count()));
    let names: Vec<_> = widest
        .into_iter()
        .flatten()
        .map(|name| name.trim())
        .filter(|name| !name.is_empty())
        .collect();
    let shown: Vec<_> =
        names.iter().take(20).map(|name| &name[..name.floor_char_boundary(40)]).collect();
    let is_there = |choice: &&ColumnChoice| {
        names.iter().any(|name| columns::key(name) == columns::key(&choice.column))
    };
    let is_table = names.len() > 1 && names.iter().all(|name| name.len() < 60);
    let columns = format!("the columns are: {}", shown.join(", "));
    match options.columns.iter().find(|choice| !is_there(choice)) {
        Some(choice) => format!("there is no column `{}`; {columns}", choice.column),
        None if is_table => format!("{NO_TEXT_COLUMN}{} ({columns})", options.hints.columns),
        None => format!("{NO_FORMAT}{}", options.hints.format),
    }
}
