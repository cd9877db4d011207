//! Checks the catalogue, the search index, and that they agree. It repairs nothing.

use serde::Serialize;

use crate::catalogue::{Catalogue, State};
use crate::error::{Bug, Error, Result, is_damage, is_denied};
use crate::index::Searcher;
use crate::library::Library;
use crate::library::lock::{self, ReadLock, WriteLock};
use crate::thesaurus;

const REINDEX: &str = "run `numdex reindex`; the records are safe in the catalogue";
const COMPARE: &str = "run `numdex restore DIR` with a copy that `numdex backup` made, or give those records up with `numdex reindex`";
const RESTORE: &str =
    "run `numdex restore DIR` with a copy that `numdex backup` made; the damaged catalogue is kept";

#[derive(Debug, Default, Serialize)]
pub(crate) struct Verdict {
    /// `None` if the catalogue is damaged.
    pub(crate) records: Option<u64>,
    pub(crate) faults: Vec<Fault>,
    pub(crate) notes: Vec<&'static str>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Fault {
    pub(crate) problem: String,
    pub(crate) mend: &'static str,
}

impl Verdict {
    /// Turns an error that shows damage into a finding. Any other error is returned as it is.
    pub(crate) fn of_error(error: Error) -> Result<Self> {
        match error {
            Error::Catalogue { source, .. } if is_damage(&source) => {
                Ok(Self::of_damaged_catalogue(source))
            }
            other => Err(other),
        }
    }

    fn of_damaged_catalogue(cause: impl std::fmt::Display) -> Self {
        let fault = Fault { problem: format!("the catalogue is damaged: {cause}"), mend: RESTORE };
        Self { faults: vec![fault], ..Self::default() }
    }
}

impl Library {
    /// Writers wait until the check ends. Searches go on.
    pub(crate) fn verify(&self) -> Result<Verdict> {
        if self.is_read_only() {
            let take = || ReadLock::try_take(&self.folder);
            let _lock = lock::waiting(&self.folder, self.wait, take)?;
            self.verdict()
        } else {
            let _lock = WriteLock::take(&self.folder, "verifying", self.wait)?;
            self.verdict()
        }
    }

    fn verdict(&self) -> Result<Verdict> {
        let catalogue = Catalogue::open(&self.folder)?;
        let faults = catalogue.faults()?;
        if !faults.is_empty() {
            return Ok(Verdict::of_damaged_catalogue(faults.join("; ")));
        }
        let state = catalogue.begin_snapshot()?;
        let fault = match self.index_fault(&catalogue, &state) {
            Err(Error::Index { source, .. }) if !source.is::<Bug>() && !is_denied(&source) => {
                in_index(&format!("cannot be read: {source}"))
            }
            other => other?,
        };
        let is_older = fault.is_none()
            && !state.thesaurus_supplied
            && catalogue.thesaurus_files()? != thesaurus::built_in_files();
        let note = is_older
            .then_some("this program has another thesaurus, which `numdex reindex` would take");
        Ok(Verdict {
            records: Some(catalogue.count()?),
            faults: Vec::from_iter(fault),
            notes: Vec::from_iter(note),
        })
    }

    fn index_fault(&self, catalogue: &Catalogue, state: &State) -> Result<Option<Fault>> {
        let Some(index) = self.open_index(catalogue, state)? else {
            return Ok(in_index("is missing, or is not for this catalogue and this version"));
        };
        let damaged = index.damaged_files()?;
        if !damaged.is_empty() {
            return Ok(in_index(&format!("has missing or damaged files: {}", damaged.join(", "))));
        }
        let searcher = index.searcher()?;
        let (indexed, last) = (searcher.change(), state.last_change);
        if indexed < last {
            return Ok(in_index(&format!(
                "is stale: it is at change {indexed}, and the catalogue at {last}"
            )));
        }
        let (found, wanted) = (searcher.versions()?, catalogue.current_versions()?);
        let missing = wanted.iter().filter(|version| found.binary_search(version).is_err()).count();
        Ok(match found.len() + missing - wanted.len() {
            0 if missing == 0 && indexed == last => None,
            0 => in_index(&format!("lacks records of the catalogue ({missing})")),
            extra => Some(Fault {
                problem: format!("the search index has records that the catalogue lacks ({extra})"),
                mend: COMPARE,
            }),
        })
    }
}

fn in_index(problem: &str) -> Option<Fault> {
    Some(Fault { problem: format!("the search index {problem}"), mend: REINDEX })
}
