//! Import and export. `read` and `write` have a module for each format, and share the other
//! modules.

mod kinds;
mod notes;
mod read;
mod tex;
mod write;

#[cfg(any(test, fuzzing))]
pub(crate) use read::from_bytes;
pub(crate) use read::{
    ColumnChoice, Incoming, Input, InputFormat, OaiReply, OptionHints, ReadOptions, embedded,
    inputs, openalex_work, text_file,
};
pub use write::ExportFormat;
pub(crate) use write::{
    CitationStyle, Entry, IndexForm, KwicForm, LAYOUT_CHOICES, Layout, RecordSyntax, Report,
    Source, TableFormat, write_line, xml,
};

pub(crate) use crate::pipeline::materials::Notation;

/// The name of the JSON member and table column for the terms that numdex extracted from the text.
/// They are exported for information only. An import drops them and extracts the terms again.
const DERIVED_TERMS: &str = "derived_terms";
const DERIVED_MATERIALS: &str = "derived_materials";

/// Separates the items of a list in a table cell that numdex writes. Where an item itself contains
/// it, `NO_ITEM_BREAK` is written instead, with a no-break space.
const ITEM_BREAK: &str = "; ";
const NO_ITEM_BREAK: &str = ";\u{a0}";

/// Whether a spreadsheet would evaluate this cell as a formula.
pub(crate) fn starts_like_formula(cell: &str) -> bool {
    let cell = cell.trim_start_matches('\'');
    cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r'])
}
