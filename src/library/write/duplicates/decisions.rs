//! A librarian's decisions that two records are, or are not, one paper.

use rustc_hash::FxHashMap;

use super::is_copy;
use crate::catalogue::{Catalogue, Part};
use crate::error::{Refusal, Result};
use crate::library::Library;
use crate::library::write::session::WriteSession;

/// For the id of a part: the ids of other parts, and whether each is the same paper.
#[derive(Default)]
pub(in crate::library::write) struct Decisions(FxHashMap<String, FxHashMap<String, bool>>);

impl Decisions {
    pub(in crate::library::write) fn read(catalogue: &Catalogue) -> Result<Self> {
        let mut decisions = Self::default();
        for (first, second, is_same) in catalogue.decisions()? {
            decisions.insert(&first, &second, is_same);
        }
        Ok(decisions)
    }

    fn insert(&mut self, first: &str, second: &str, is_same: bool) {
        for (ours, theirs) in [(first, second), (second, first)] {
            self.0.entry(ours.to_owned()).or_default().insert(theirs.to_owned(), is_same);
        }
    }

    pub(super) fn on(&self, first: &str, second: &str) -> Option<bool> {
        self.0.get(first)?.get(second).copied()
    }

    pub(super) fn merged_with(&self, id: &str) -> impl Iterator<Item = &str> {
        let others = self.0.get(id).into_iter().flatten();
        others.filter(|(_, is_same)| **is_same).map(|(other, _)| other.as_str())
    }
}

impl Library {
    /// Makes one paper of the two that these ids belong to, and returns its id.
    pub(crate) fn merge(&self, first: &str, second: &str) -> Result<String> {
        let mut session = self.write_session("merging records")?;
        let [(first, ours), (_, theirs)] = session.pair(first, second)?;
        if let Some(local) = ours.iter().chain(&theirs).find(|part| part.record.is_local()) {
            return Err(Refusal::Forbidden.because(format!(
                "`{}` is a local record, which is never merged; delete it if it is not wanted",
                local.record.id()
            )));
        }
        session.decide(&ours, &theirs, true)?;
        let id = session.catalogue.id(session.catalogue.typed_version(&first)?)?;
        session.finish().map(|()| id)
    }

    /// Keeps the two records apart from now on. If they are merged, the second leaves that paper.
    /// Returns the ids of their papers.
    pub(crate) fn separate(&self, first: &str, second: &str) -> Result<[String; 2]> {
        let mut session = self.write_session("separating records")?;
        let [(first, mut ours), (second, mut theirs)] = session.pair(first, second)?;
        let find = |id: &str| ours.iter().find(|part| part.record.id() == id).cloned();
        if let Some((staying, leaving)) = find(&first).zip(find(&second)) {
            // Other exports of the second record go with it, unless they could be of the first.
            let leaves = |part: &Part| {
                part.record.id() == second
                    || part.record.id() != first
                        && is_copy(part, &leaving)
                        && !is_copy(part, &staying)
            };
            (theirs, ours) = ours.into_iter().partition(leaves);
        }
        session.decide(&ours, &theirs, false)?;
        let paper = |id| session.catalogue.id(session.catalogue.typed_version(id)?);
        let ids = [paper(&first)?, paper(&second)?];
        session.finish().map(|()| ids)
    }
}

impl WriteSession {
    /// For each of two typed ids, the id of its part and all the parts of its paper.
    fn pair(&self, first: &str, second: &str) -> Result<[(String, Vec<Part>); 2]> {
        let found = |typed: &str| {
            let id = self.catalogue.typed_id(typed)?;
            let parts = self.catalogue.paper_at(self.catalogue.typed_version(&id)?)?.parts;
            Result::<_>::Ok((id, parts))
        };
        let pair = [found(first)?, found(second)?];
        match pair[0].0 == pair[1].0 {
            true => Err(Refusal::Invalid.because("name two different records")),
            false => Ok(pair),
        }
    }

    fn store_decision(&mut self, first: &str, second: &str, is_same: bool) -> Result<()> {
        self.catalogue.decide(first, second, is_same)?;
        self.decisions.insert(first, second, is_same);
        Ok(())
    }

    /// Gives the part `heir` the decisions on the part `id`, where it has none of its own.
    pub(super) fn bequeath_decisions(&mut self, id: &str, heir: &str) -> Result<()> {
        for (other, is_same) in self.decisions.0.get(id).cloned().unwrap_or_default() {
            if other != heir && self.decisions.on(heir, &other).is_none() {
                self.store_decision(heir, &other, is_same)?;
            }
        }
        Ok(())
    }

    /// The decision is stored for each pair of parts, so that it holds if one of them is deleted.
    fn decide(&mut self, ours: &[Part], theirs: &[Part], is_same: bool) -> Result<()> {
        for first in ours.iter().map(|part| part.record.id()) {
            for second in theirs.iter().map(|part| part.record.id()).filter(|&id| id != first) {
                self.store_decision(first, second, is_same)?;
            }
        }
        let near = self.papers_of(ours.iter().chain(theirs).map(|part| part.record.id()))?;
        self.regroup(near).map(drop)
    }
}
