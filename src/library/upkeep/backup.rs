//! A consistent copy of a library that is in use.

use std::fs::{self, File};
use std::path::Path;

use crate::catalogue::{self, Catalogue};
use crate::error::{Error, Refusal, Result};
use crate::library::Library;

impl Library {
    /// Copies the catalogue into `folder`, which becomes a library of its own. Returns the number
    /// of records.
    pub(crate) fn backup(&self, folder: &Path) -> Result<u64> {
        let (failed, target) = (Error::file(folder), folder.join(catalogue::FILE_NAME));
        fs::create_dir_all(folder).map_err(&failed)?;
        if target.exists() {
            return Err(Refusal::Conflict.because(format!(
                "{} holds a library already; name a new folder",
                folder.display()
            )));
        }
        // Write to a temporary folder and then rename, so that a partial copy is never visible.
        let scratch =
            tempfile::Builder::new().prefix(".numdex-").tempdir_in(folder).map_err(&failed)?;
        let draft = scratch.path().join(catalogue::FILE_NAME);
        Catalogue::open(&self.folder)?.copy_to(&draft)?;
        let count = Catalogue::open(scratch.path())?.count()?;
        let sync = |path: &Path| File::open(path)?.sync_all();
        sync(&draft)
            .and_then(|()| fs::rename(&draft, &target))
            .and_then(|()| sync(folder))
            .map_err(&failed)?;
        Ok(count)
    }
}
