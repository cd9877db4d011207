//! Deletes records: whole papers, or only some of their parts.

use rustc_hash::FxHashMap;

use super::duplicates::is_refresh;
use crate::catalogue::{Action, Catalogue, Change, Part};
use crate::error::{Refusal, Result};
use crate::library::{Library, Search};

/// What to delete.
pub(crate) struct Deletion {
    pub(crate) target: Target,
    pub(crate) scope: Scope,
}

pub(crate) enum Target {
    Ids(Vec<String>),
    Hits(Box<Search>),
}

/// Which parts of a merged record are deleted.
pub(crate) enum Scope {
    All,
    /// Those whose ids are given, with their earlier and later exports.
    Named,
    /// Those from this database.
    Origin(String),
}

#[derive(Default)]
pub(crate) struct DeletionPlan {
    /// For each record, the ids of the parts that go.
    records: Vec<Vec<String>>,
    /// How many of the records stay, with their other parts.
    pub(crate) staying: usize,
    /// How many of the records lose several parts.
    pub(crate) merged: usize,
    /// How many records stay because they were imported already merged, so have no parts.
    pub(crate) undivided: usize,
    pub(crate) unknown: Vec<String>,
}

impl DeletionPlan {
    pub(crate) fn count(&self) -> usize {
        self.records.len()
    }
}

impl Library {
    /// Deletes the records with these ids, and returns the ids that it did not find.
    ///
    /// A merged record is deleted whole, whichever of its ids is given.
    ///
    /// # Errors
    ///
    /// [`Error::Busy`](crate::Error::Busy) if another writer keeps the library for ten seconds.
    pub fn delete(&self, ids: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Vec<String>> {
        let ids = ids.into_iter().map(|id| id.as_ref().to_owned()).collect();
        let deletion = Deletion { target: Target::Ids(ids), scope: Scope::All };
        Ok(self.carry_out(&deletion, None)?.unknown)
    }

    /// Works out what a deletion would take, and changes nothing.
    pub(crate) fn plan_deletion(&self, deletion: &Deletion) -> Result<DeletionPlan> {
        match &deletion.target {
            Target::Ids(ids) => {
                let snapshot = self.snapshot()?;
                let (mut papers, mut unknown) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
                for id in ids {
                    match snapshot.catalogue.stored_id(id)? {
                        Some(id) => {
                            let version = snapshot.catalogue.typed_version(&id)?;
                            papers.entry(version).or_default().push(id);
                        }
                        None => unknown.push(id.clone()),
                    }
                }
                let plan = plan(&snapshot.catalogue, Vec::from_iter(papers), &deletion.scope)?;
                Ok(DeletionPlan { unknown, ..plan })
            }
            Target::Hits(search) => {
                let prepared = self.prepare(search)?;
                let hits =
                    prepared.snapshot.searcher.all_hits(prepared.selection(), &prepared.order)?;
                let papers = hits.iter().map(|hit| (hit.version, Vec::new())).collect();
                plan(&prepared.snapshot.catalogue, papers, &deletion.scope)
            }
        }
    }

    /// Deletes nothing unless the number of records is `confirmed`, if that is given.
    pub(crate) fn carry_out(
        &self,
        deletion: &Deletion,
        confirmed: Option<usize>,
    ) -> Result<DeletionPlan> {
        let mut session = self.write_session("deleting records")?;
        let plan = self.plan_deletion(deletion)?;
        if let Some(confirmed) = confirmed.filter(|&confirmed| confirmed != plan.count()) {
            return Err(Refusal::Conflict.because(format!(
                "the count of records to delete is {}, and not {confirmed}; nothing was deleted",
                plan.count()
            )));
        }
        for ids in &plan.records {
            ids.iter().try_for_each(|id| session.catalogue.add_step(id, Action::Withdrawn))?;
            session.remove_parts(&Vec::from_iter(ids.iter().map(String::as_str)))?;
        }
        session.finish().map(|()| plan)
    }
}

/// `papers` has the version of each paper, with the ids by which it was named.
fn plan(
    catalogue: &Catalogue,
    mut papers: Vec<(Change, Vec<String>)>,
    scope: &Scope,
) -> Result<DeletionPlan> {
    papers.sort_unstable();
    let mut plan = DeletionPlan::default();
    for (version, named) in papers {
        let all = catalogue.part_ids(version)?;
        let going = match scope {
            Scope::All => all.clone(),
            Scope::Named => {
                let parts = catalogue.paper_at(version)?.parts;
                let named = Vec::from_iter(
                    parts.iter().filter(|part| named.iter().any(|id| id == part.record.id())),
                );
                let goes = |part: &&Part| {
                    named.iter().any(|own| own.record.id == part.record.id || is_refresh(own, part))
                };
                parts.iter().filter(goes).filter_map(|part| part.record.id.clone()).collect()
            }
            Scope::Origin(name) => {
                let mut parts = catalogue.paper_at(version)?.parts;
                parts.retain(|part| is_from(part, name));
                plan.undivided += parts.extract_if(.., |part| part.record.origin.len() > 1).count();
                parts.into_iter().filter_map(|part| part.record.id).collect()
            }
        };
        if !going.is_empty() {
            plan.staying += usize::from(going.len() < all.len());
            plan.merged += usize::from(going.len() > 1);
            plan.records.push(going);
        }
    }
    Ok(plan)
}

/// A part that names no database goes by its file's name, as it does in a merged record.
fn is_from(Part { file, record, .. }: &Part, name: &str) -> bool {
    let is_name = |other: &str| other.to_lowercase() == name.to_lowercase();
    record.origin.iter().any(|origin| is_name(origin))
        || record.id().split_once(':').is_some_and(|(prefix, _)| is_name(prefix))
        || record.origin.is_empty() && std::path::Path::new(file).ends_with(name)
}
