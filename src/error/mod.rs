//! What can go wrong, each with its place and cause.

mod obstacle;
mod query;

use std::io;
use std::path::{Path, PathBuf};

use rusqlite::ErrorCode;

pub(crate) use obstacle::Obstacle;
pub use query::QueryError;
pub(crate) use query::QueryErrorKind;

/// The result of a library call.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a library call failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A query, or the name of a sort order, cannot be read.
    #[error(transparent)]
    Query(#[from] QueryError),

    /// The folder holds no index.
    #[error(
        "there is no index in {}",
        folder.display()
    )]
    #[non_exhaustive]
    NoIndex {
        /// Where it was looked for.
        folder: PathBuf,
    },

    /// Another writer kept the index for longer than we would wait.
    #[error("{} is being written by {holder}; try again when it ends", folder.display())]
    #[non_exhaustive]
    Busy {
        /// The index folder.
        folder: PathBuf,
        /// The other writer, in words.
        holder: String,
    },

    /// A later release wrote this catalogue; it is left untouched.
    #[error("{} has format {format}, which needs a newer numdex", path.display())]
    #[non_exhaustive]
    NewerFormat {
        /// The catalogue's file.
        path: PathBuf,
        /// Its format's number.
        format: u32,
    },

    /// A thesaurus file has a fault.
    #[error("{}:{line}: {message}", file.display())]
    #[non_exhaustive]
    Thesaurus {
        /// The file with the fault.
        file: PathBuf,
        /// Its line, counted from 1.
        line: usize,
        /// What is wrong.
        message: String,
    },

    /// A file or folder cannot be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    File {
        /// The file or folder.
        path: PathBuf,
        /// The cause.
        source: io::Error,
    },

    /// The catalogue cannot be read or written.
    #[error("the catalogue {}: {source}{}", path.display(), catalogue_hint(source))]
    #[non_exhaustive]
    Catalogue {
        /// The catalogue's file.
        path: PathBuf,
        /// The cause.
        source: Cause,
    },

    /// The search index cannot be read or written. The records are safe in the catalogue.
    #[error("the search index {}: {source}{}", path.display(), index_hint(source))]
    #[non_exhaustive]
    Index {
        /// The search index's folder.
        path: PathBuf,
        /// The cause.
        source: Cause,
    },

    /// A request about a record or a saved search cannot be granted.
    #[error(transparent)]
    Refused(Refused),

    /// The caller's writer failed.
    #[error("cannot write the output: {0}")]
    Output(#[source] io::Error),
}

/// Why a request was refused. Nothing was changed.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Refused {
    pub(crate) kind: Refusal,
    message: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Refusal {
    Invalid,
    Unknown,
    Forbidden,
    Conflict,
}

impl Refusal {
    pub(crate) fn because(self, message: impl Into<String>) -> Error {
        Error::Refused(Refused { kind: self, message: message.into() })
    }
}

/// Boxed, so that no dependency's error type is part of our interface.
type Cause = Box<dyn std::error::Error + Send + Sync>;

/// The cause of an [`Error::Index`] that is a panic, where the index's files are whole.
#[derive(Debug, thiserror::Error)]
#[error("the search failed on a bug in numdex ({0})")]
pub(crate) struct Bug(pub(crate) String);

fn index_hint(cause: &Cause) -> &'static str {
    if cause.is::<Bug>() {
        "; the index is whole, so please report this with the query"
    } else if is_denied(cause) {
        "; its owner can let you read its files, or run `numdex reindex` to write them anew"
    } else {
        "; if it is damaged, `numdex reindex` rebuilds it"
    }
}

/// Whether this account lacks the permission to use a file.
pub(crate) fn is_denied(cause: &Cause) -> bool {
    cause.downcast_ref().map(io::Error::kind) == Some(io::ErrorKind::PermissionDenied)
}

fn sqlite_code(cause: &Cause) -> Option<ErrorCode> {
    cause.downcast_ref().and_then(rusqlite::Error::sqlite_error_code)
}

fn catalogue_hint(cause: &Cause) -> &'static str {
    match sqlite_code(cause) {
        // SQLite has the same words for a failing disk and for one with no room for its side files.
        Some(ErrorCode::SystemIoFailure) => "; is the disk full?",
        Some(ErrorCode::CannotOpen) => "; may this account read it, and the files beside it?",
        Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
            "; `numdex restore DIR` puts a backup in its place"
        }
        _ => "",
    }
}

/// False if the catalogue merely could not be reached, for lack of permission or of disk space.
pub(crate) fn is_damage(cause: &Cause) -> bool {
    matches!(sqlite_code(cause), None | Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase))
}

/// Whether the catalogue is damaged, or lacks a table that its format has.
pub(crate) fn is_unreadable(cause: &Cause) -> bool {
    is_damage(cause) || sqlite_code(cause) == Some(ErrorCode::Unknown)
}

impl Error {
    pub(crate) fn obstacle(&self) -> Option<Obstacle> {
        match self {
            Self::File { source, .. } => Obstacle::within(source),
            _ => None,
        }
    }

    pub(crate) fn file(path: &Path) -> impl Fn(io::Error) -> Self {
        |source| Self::File { path: path.to_owned(), source }
    }

    pub(crate) fn catalogue<E: Into<Cause>>(path: &Path) -> impl Fn(E) -> Self {
        |source| Self::Catalogue { path: path.to_owned(), source: source.into() }
    }

    pub(crate) fn index<E: Into<Cause>>(path: &Path) -> impl Fn(E) -> Self {
        |source| Self::Index { path: path.to_owned(), source: source.into() }
    }
}
