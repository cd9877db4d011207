//! Reads records from files of any format, one at a time.
//!
//! `format` lists the formats. `input` finds the files, `open` and `archive` unpack them, `detect`
//! identifies their format, and `decode` converts their bytes to text. Each family of formats yields
//! named fields, which a `mapping` turns into a record.

mod archive;
mod bibtex;
mod decode;
mod detect;
mod draft;
mod fields;
mod format;
mod ids;
mod input;
mod inspec;
mod json;
mod lines;
mod mapping;
mod marc;
mod open;
mod ovid;
mod reply;
mod table;
mod tagged;
mod text;
mod unread;
mod unused;
mod values;
mod xml;

use std::io::BufRead;
use std::sync::Arc;

use encoding_rs::Encoding;

pub(crate) use format::InputFormat;
#[cfg(any(test, fuzzing))]
pub(crate) use input::from_bytes;
pub(crate) use input::{Input, embedded, inputs, text_file};
pub(crate) use reply::openalex_work;
pub(crate) use table::ColumnChoice;
pub(crate) use xml::OaiReply;

use crate::record::Record;

/// The size limit of one record, in every format.
const MAX_RECORD_BYTES: usize = 8 << 20;

/// The user's options for reading the files.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    pub(crate) format: Option<InputFormat>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) columns: Vec<ColumnChoice>,
    pub(crate) hints: OptionHints,
}

/// Hints that tell the user of a front end how to set each of the `ReadOptions`. A hint is appended
/// to any message about a problem that its option would solve.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OptionHints {
    pub(crate) format: &'static str,
    pub(crate) encoding: &'static str,
    pub(crate) columns: &'static str,
}

/// A record from an input, or the reason why none could be read there.
pub(crate) struct Incoming {
    /// The file as the user named it; empty for a record from a program.
    pub(crate) file: Arc<str>,
    /// The record's location for messages, such as `file:line`.
    pub(crate) place: String,
    pub(crate) record: Result<Record, String>,
    /// Whether the error concerns the whole file, so that nothing in it could be read.
    pub(crate) is_whole_file: bool,
}

/// A record or an error, with the number of the line, row or record at which it starts.
type Found = (u64, Result<Record, String>);
type Records = Box<dyn Iterator<Item = Found>>;
/// UTF-8 with `\n` line ends.
type Text = Box<dyn BufRead>;

/// A database's notice that it has deleted the record with this id.
fn deletion(id: String) -> Record {
    Record { id: Some(id), is_deletion: true, ..Record::default() }
}

fn too_large() -> String {
    format!("the record is larger than {} MiB", MAX_RECORD_BYTES >> 20)
}

fn unreadable_rest(error: impl std::fmt::Display) -> String {
    format!("the file cannot be read from here on: {error}")
}

#[cfg(test)]
mod tests;
