//! Files in and out: one module for each format, and `input` to find and open what is read.

mod csv;
mod input;
mod jsonl;
mod ris;

use std::io::{self, Write};

pub(crate) use input::{Input, as_utf8, embedded, inputs};
pub(crate) use jsonl::write_line;

use crate::quantities::Term;
use crate::record::Record;

/// A format for [`Library::export`](crate::Library::export).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// One record a line, with every member, as `numdex index` reads it.
    JsonLines,
    /// A table for spreadsheets.
    Csv,
    /// For reference managers.
    Ris,
}

/// A record from an input, or the reason why none could be read there.
pub(crate) struct Incoming {
    /// `file:line`.
    pub(crate) place: String,
    pub(crate) record: Result<Record, String>,
}

impl ExportFormat {
    pub(crate) fn shows_terms(self) -> bool {
        self != Self::JsonLines
    }

    pub(crate) fn write_header(self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Csv => csv::write_header(out),
            Self::JsonLines | Self::Ris => Ok(()),
        }
    }

    pub(crate) fn write(
        self,
        out: &mut dyn Write,
        record: &Record,
        matched: &[Term],
    ) -> io::Result<()> {
        match self {
            Self::JsonLines => write_line(out, record),
            Self::Csv => csv::write(out, record, matched),
            Self::Ris => ris::write(out, record, matched),
        }
    }
}

/// `wavelength 1.55E-06 m (1550 nm)`
fn described(term: &Term) -> String {
    format!("{} ({})", term.printed, term.wording)
}
