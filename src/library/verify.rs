//! Checks the catalogue, the search index, and that they agree. It mends nothing.

use serde::Serialize;

use super::Library;
use super::lock::WriteLock;
use crate::catalogue::{Catalogue, State};
use crate::error::{Error, Result};
use crate::thesaurus;

const REINDEX: &str = "run `numdex reindex`; the records are safe in the catalogue";
const RESTORE: &str = "keep this folder, and restore a copy that `numdex backup` made";

#[derive(Debug, Default, Serialize)]
pub(crate) struct Verdict {
    /// Unless the catalogue is damaged.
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
    pub(crate) fn of_damaged_catalogue(cause: impl std::fmt::Display) -> Self {
        let fault = Fault { problem: format!("the catalogue is damaged: {cause}"), mend: RESTORE };
        Self { faults: vec![fault], ..Self::default() }
    }
}

impl Library {
    /// Writers wait meanwhile, and searches do not.
    pub(crate) fn verify(&self) -> Result<Verdict> {
        let _lock = WriteLock::take(&self.folder, "verifying", self.wait)?;
        let catalogue = Catalogue::open(&self.folder)?;
        let faults = catalogue.faults()?;
        if !faults.is_empty() {
            return Ok(Verdict::of_damaged_catalogue(faults.join("; ")));
        }
        let state = catalogue.begin_reading()?;
        let problem = match self.index_problem(&catalogue, &state) {
            Err(Error::Index { source, .. }) => Some(format!("cannot be read: {source}")),
            other => other?,
        };
        let fault = problem
            .map(|problem| Fault { problem: format!("the search index {problem}"), mend: REINDEX });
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

    fn index_problem(&self, catalogue: &Catalogue, state: &State) -> Result<Option<String>> {
        let Some(index) = self.open_index(catalogue, state)? else {
            return Ok(Some(
                "is missing, or is not for this catalogue and this version".to_owned(),
            ));
        };
        let damaged = index.damaged_files()?;
        if !damaged.is_empty() {
            return Ok(Some(format!("has missing or damaged files: {}", damaged.join(", "))));
        }
        let reader = index.reader()?;
        if reader.change != state.last_change {
            let (own, last) = (reader.change, state.last_change);
            return Ok(Some(format!(
                "is stale: it is at change {own}, and the catalogue at {last}"
            )));
        }
        let (found, wanted) = (reader.versions()?, catalogue.current_versions()?);
        let missing = wanted.iter().filter(|version| found.binary_search(version).is_err()).count();
        let extra = found.len() + missing - wanted.len();
        Ok((missing + extra > 0).then(|| {
            format!(
                "disagrees with the catalogue: {missing} records are missing, and {extra} are extra"
            )
        }))
    }
}
