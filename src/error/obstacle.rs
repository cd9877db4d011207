//! The states of a library's folder that stop a request although nothing is damaged.

use std::io::{self, ErrorKind};
use std::path::Path;

use super::Error;

/// It is carried as the cause of an [`Error::File`]. The messages have no paths, so a server can
/// pass them on.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Obstacle {
    #[error("the library is read-only for this account, so nothing was changed")]
    ReadOnly,
    #[error(
        "the library is read-only for this account, and its catalogue has an older format; its owner must run `numdex reindex` on it"
    )]
    NeedsMigration,
    #[error(
        "the library is read-only for this account, and its search index is missing or out of date; its owner must run `numdex reindex` on it"
    )]
    NeedsRebuild,
    #[error(
        "the library is read-only for this account, and its catalogue's log cannot be read; its owner must run `numdex verify` on it"
    )]
    NeedsRecovery,
    #[error("the library was moved or replaced during the work; try again")]
    Replaced,
    #[error("the library was written while it was read without a lock; try again")]
    Rewritten,
    #[error("the library is still being copied into place; try again when that ends")]
    BeingCopied,
}

impl Obstacle {
    pub(crate) fn at(self, folder: &Path) -> Error {
        Error::file(folder)(self.into())
    }

    pub(super) fn within(error: &io::Error) -> Option<Self> {
        error.get_ref()?.downcast_ref().copied()
    }
}

impl From<Obstacle> for io::Error {
    fn from(obstacle: Obstacle) -> Self {
        let kind = match obstacle {
            Obstacle::Replaced | Obstacle::Rewritten | Obstacle::BeingCopied => ErrorKind::Other,
            _ => ErrorKind::PermissionDenied,
        };
        Self::new(kind, obstacle)
    }
}
