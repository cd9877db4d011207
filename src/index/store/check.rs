//! Finds damage in the index's files.

use super::SearchIndex;
use crate::error::{Error, Result};

impl SearchIndex {
    /// The names of the files that are missing, or do not have their checksum.
    pub(crate) fn damaged_files(&self) -> Result<Vec<String>> {
        const MIN_FOOTER_BYTES: u64 = 8;
        let listed = self.index.load_metas().map_err(Error::index(&self.folder))?;
        let mut damaged = Vec::new();
        for file in listed.list_segment_files() {
            let is_whole = match self.folder.join(&file).metadata() {
                Ok(found) => {
                    found.len() >= MIN_FOOTER_BYTES
                        && self.index.directory().validate_checksum(&file).unwrap_or(false)
                }
                // These are listed even for a segment that has none.
                Err(_) => {
                    file.extension().is_some_and(|ending| ending == "del" || ending == "temp")
                }
            };
            damaged.extend((!is_whole).then(|| file.display().to_string()));
        }
        damaged.sort_unstable();
        Ok(damaged)
    }
}
