//! Literature search that understands the numbers in an abstract.
//!
//! Authors write "100 °C", "212 °F" or "373.15 K". numdex reads each as the same temperature, so
//! one query can combine words and ranges. A [`Library`] is a folder that holds the records and
//! their search index; there is no server to start.
//!
//! ```
//! use numdex::{Library, Record, Search};
//!
//! # let folder = tempfile::tempdir()?;
//! let library = Library::open_or_create(&folder)?;
//!
//! let mut record = Record::default();
//! record.title = Some("An invented fibre laser".into());
//! record.abstract_text = Some(r"It emits 20 mW at 1.55 $\mu$m.".into());
//! library.add([record])?;
//!
//! let results = library.search(&Search::new("lasers wavelength:1500..1600nm"))?;
//! assert_eq!(results.total, 1);
//! let term = &results.hits[0].matched[0];
//! assert_eq!(term.printed, "wavelength 1.55E-06 m");
//! assert_eq!(term.text, r"1.55 $\mu$m");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `docs/query-language.md` in the package describes the queries.
//!
//! # Cargo features
//!
//! Both are on by default. A program that only embeds the library can set
//! `default-features = false`, and then builds no web server and no argument parser.
//!
//! - `cli`: the `numdex` program, and `run_command_line`.
//! - `serve`: the program's `serve` command. It turns on `cli` too.

#![forbid(unsafe_code)]
#![warn(missing_docs, unreachable_pub)]
// Much of the library layer is called only by the front ends. The full build finds dead code.
#![cfg_attr(not(all(feature = "serve", feature = "harvest")), allow(dead_code, unused_imports))]

mod catalogue;
mod chemistry;
#[cfg(feature = "cli")]
mod cli;
mod disk;
mod elements;
mod error;
mod exact;
mod formats;
#[cfg(all(any(test, fuzzing), feature = "serve"))]
#[cfg_attr(test, expect(unreachable_pub))]
mod fuzzing;
#[cfg(feature = "harvest")]
mod harvest;
mod index;
#[cfg(test)]
mod layout;
mod library;
mod pipeline;
mod query;
mod record;
#[cfg(feature = "serve")]
mod serve;
mod suggest;
mod text;
mod thesaurus;

#[cfg(feature = "cli")]
pub use cli::run_command_line;
pub use error::{Error, QueryError, Refused, Result};
pub use formats::ExportFormat;
#[cfg(fuzzing)]
pub use fuzzing::fuzz;
pub use library::{Added, Hit, Library, Search, SearchResults};
pub use pipeline::Term;
pub use query::Dialect;
pub use record::Record;
pub use thesaurus::Bound;

/// The terms that the built-in thesaurus finds in `record`.
///
/// ```
/// let mut record = numdex::Record::default();
/// record.title = Some("Creep at 212 °F".into());
/// assert_eq!(numdex::extract(&record)[0].low, 373.15);
/// ```
pub fn extract(record: &Record) -> Vec<Term> {
    let thesaurus = thesaurus::Thesaurus::built_in();
    pipeline::Analysis::new(record, &thesaurus).terms(&thesaurus, |_| true)
}
