//! Reads tables with one record per row: finds the header, and reads the rows under it.

mod columns;
mod delimited;
mod workbook;

use std::str::FromStr;

pub(super) use delimited::read as read_text;
pub(super) use workbook::read as read_workbook;

use super::ReadOptions;
use super::fields::Fields;
use crate::record::Record;

/// The header is looked for in this many rows, because a title, a link or notes may precede it.
const MAX_ROWS_ABOVE: usize = 30;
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
    source: columns::TableSource,
}

/// Whether a line of text is clearly a table's header.
pub(super) fn is_header(line: &str) -> bool {
    DELIMITERS.into_iter().any(|delimiter| {
        let cells: Vec<_> = line.split(delimiter).map(str::to_owned).collect();
        Header::new(&cells, &[]).is_some_and(|header| header.known() > 1)
    })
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
        let source = columns::TableSource::of(&columns);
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
        let headers = rows
            .iter()
            .enumerate()
            .filter_map(|(place, row)| Some((place, Self::new(row, choices)?)));
        headers.min_by_key(|(_, header)| std::cmp::Reverse(header.known()))
    }

    /// Converts a row to a record. Returns `None` for an empty row, or for another header, as in
    /// concatenated files.
    fn record(&mut self, cells: Vec<String>) -> Option<Result<Record, String>> {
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
    match rows
        .iter()
        .filter_map(|row| row.first())
        .find(|first| *first == "AUTHOR NAMES" || first.starts_with("RT "))
    {
        Some(first) if first.starts_with("RT ") => {
            return "the file is RefWorks' tagged text; export the records as RIS".to_owned();
        }
        Some(_) => {
            return "the table has a field in each row; export it with the fields by column"
                .to_owned();
        }
        None => {}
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
