//! Files in and out. `read` and `write` have a module for each format; the rest they share.

mod kinds;
mod notes;
mod read;
mod tex;
mod write;

#[cfg(any(test, fuzzing))]
pub(crate) use read::from_bytes;
pub(crate) use read::{
    ColumnChoice, Incoming, Input, InputFormat, OptionHints, ReadOptions, embedded, inputs,
    text_file,
};
pub use write::ExportFormat;
pub(crate) use write::{
    CitationStyle, Entry, IndexForm, KwicForm, LAYOUT_CHOICES, Layout, RecordSyntax, Report,
    Source, TableFormat, write_line, xml,
};

pub(crate) use crate::pipeline::materials::Notation;

/// The member and the column for the terms that numdex read from the text. They are written for
/// the reader's sake, and dropped on import, where the text is read afresh.
const DERIVED_TERMS: &str = "derived_terms";
const DERIVED_MATERIALS: &str = "derived_materials";

/// Parts the items of a list in a cell of ours. Inside an item, it is written with a no-break space.
const ITEM_BREAK: &str = "; ";
const NO_ITEM_BREAK: &str = ";\u{a0}";

/// Whether a spreadsheet would run this cell.
fn starts_like_formula(cell: &str) -> bool {
    let cell = cell.trim_start_matches('\'');
    cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r'])
}
