//! A consistent copy of a library that is in use.

use std::fs;
use std::path::Path;

use crate::catalogue::{self, Catalogue};
use crate::disk::{self, Scratch};
use crate::error::{Error, Refusal, Result};
use crate::library::{Library, explain_absence};

impl Library {
    /// Copies the catalogue of the library in `folder` into `target`, which becomes a library of
    /// its own. Returns the number of records. A catalogue of an older format is copied as it is.
    pub(crate) fn back_up(folder: &Path, target: &Path) -> Result<u64> {
        let source = Catalogue::open_unmigrated(folder).map_err(explain_absence)?;
        let failed = Error::file(target);
        fs::create_dir_all(target).map_err(&failed)?;
        if Catalogue::occupies(target) {
            return Err(Refusal::Conflict.because(format!(
                "{} holds a library already; name a new folder",
                target.display()
            )));
        }
        // Write to a temporary folder and then rename, so that a partial copy is never visible.
        let (scratch, ()) = Scratch::create(target, disk::create_folder).map_err(&failed)?;
        source.copy_to(scratch.path())?;
        let count = Catalogue::open_untouched(scratch.path())?.count()?;
        fs::rename(scratch.path().join(catalogue::FILE_NAME), target.join(catalogue::FILE_NAME))
            .and_then(|()| disk::sync_folder(target))
            .map_err(&failed)?;
        Ok(count)
    }
}
