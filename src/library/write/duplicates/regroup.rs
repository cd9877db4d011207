//! Changes some parts, finds the papers that this may affect, and stores their new grouping.

use super::grouping::groups;
use super::member::{Member, Relation};
use super::{is_copy, is_refresh};
use crate::catalogue::{Change, Paper, Part};
use crate::error::Result;
use crate::library::write::session::{Cause, Prepared, Rendered, WriteSession};

/// No further paper is taken in if it would make more parts than this, since all pairs are compared.
const MAX_PARTS: usize = 100;

/// A paper as the catalogue has it.
struct StoredPaper {
    version: Change,
    /// The ids of its parts. The first is its own.
    ids: Vec<String>,
    keys: Vec<i64>,
}

/// Some whole papers, with changes to their parts that are not stored yet.
#[derive(Default)]
pub(in crate::library::write) struct Neighbourhood {
    papers: Vec<StoredPaper>,
    members: Vec<Member>,
    /// The parts that were replaced or removed. Their neighbours may now merge.
    gone: Vec<Member>,
    /// The id of the part that was put in, and its rendering.
    changed: Option<(String, Rendered)>,
}

/// What became of the part that was put in.
pub(in crate::library::write) struct Placed {
    pub(in crate::library::write) is_merged: bool,
    /// Whether it is a later export of a record that has no id.
    pub(in crate::library::write) is_refresh: bool,
}

impl Neighbourhood {
    pub(in crate::library::write) fn part(&self, id: &str) -> Option<&Part> {
        self.members.iter().find(|member| member.id() == id).map(|member| &member.part)
    }

    /// Whether the part with this id was merged with another.
    pub(in crate::library::write) fn is_merged(&self, id: &str) -> bool {
        self.papers.iter().any(|paper| paper.ids.len() > 1 && paper.ids.iter().any(|own| own == id))
    }

    /// Whether a later export of the same record overrides this part.
    pub(in crate::library::write) fn is_superseded(&self, part: &Part) -> bool {
        let mut others = self.members.iter().map(|member| &member.part);
        others.any(|other| other.arrival.import > part.arrival.import && is_refresh(part, other))
    }

    fn remove(&mut self, id: &str) {
        self.gone.extend(self.members.extract_if(.., |member| member.id() == id));
    }

    /// Adds the one new part, in place of any with its id. That one's paper must have been taken in.
    pub(in crate::library::write) fn put(&mut self, Prepared { member, rendered, .. }: Prepared) {
        self.remove(member.id());
        self.changed = Some((member.id().to_owned(), rendered));
        self.members.push(member);
    }

    fn has(&self, version: Change) -> bool {
        self.papers.iter().any(|paper| paper.version == version)
    }
}

fn all_keys<'a>(members: impl IntoIterator<Item = &'a Member>) -> Vec<i64> {
    members.into_iter().flat_map(|member| &member.keys).copied().collect()
}

impl WriteSession {
    /// Returns the papers that the parts with these ids belong to. An unknown id adds none.
    pub(in crate::library::write) fn papers_of<'a>(
        &mut self,
        ids: impl IntoIterator<Item = &'a str>,
    ) -> Result<Neighbourhood> {
        let mut near = Neighbourhood::default();
        for id in ids {
            if let Some(version) = self.catalogue.version_of(id)?.filter(|&found| !near.has(found))
            {
                self.take_in(&mut near, version, Member::all_of(&self.catalogue, version)?)?;
            }
        }
        Ok(near)
    }

    fn take_in(
        &mut self,
        near: &mut Neighbourhood,
        version: Change,
        mut members: Vec<Member>,
    ) -> Result<()> {
        self.move_stray_corrections(&Vec::from_iter(members.iter().map(|member| &member.part)))?;
        let ids = members.iter().map(|member| member.id().to_owned()).collect();
        near.papers.push(StoredPaper { version, ids, keys: all_keys(&members) });
        near.members.append(&mut members);
        Ok(())
    }

    /// The versions of the papers that share a key with `member`, or that a librarian merged with it.
    fn candidates(&self, member: &Member) -> Result<Vec<Change>> {
        let mut versions = Vec::new();
        for &key in &member.keys {
            versions.extend(self.catalogue.with_key(key)?);
        }
        for id in self.decisions.merged_with(member.id()) {
            versions.extend(self.catalogue.version_of(id)?);
        }
        versions.sort_unstable();
        versions.dedup();
        Ok(versions)
    }

    /// Whether another paper shares a key with the one that has been taken in.
    pub(in crate::library::write) fn has_candidates(&self, near: &Neighbourhood) -> Result<bool> {
        for member in &near.members {
            if self.candidates(member)?.iter().any(|&version| !near.has(version)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Deletes parts of one paper, and groups their neighbours afresh. What a librarian did to the
    /// paper stays with its other parts.
    pub(in crate::library::write) fn remove_parts(&mut self, ids: &[&str]) -> Result<()> {
        let mut near = self.papers_of(ids.iter().copied())?;
        for id in ids {
            near.remove(id);
        }
        for gone in &near.gone {
            self.catalogue.note_deletion(&gone.part.record)?;
            for heir in &near.members {
                let is_copy = is_copy(&gone.part, &heir.part);
                self.bequeath_corrections(&gone.part.record, &heir.part.record, is_copy)?;
                if is_copy {
                    self.bequeath_decisions(gone.id(), heir.id())?;
                }
            }
        }
        self.regroup(near).map(drop)
    }

    /// Takes in every paper that a chain of ties leads to.
    fn widen(&mut self, near: &mut Neighbourhood) -> Result<()> {
        let gone = std::mem::take(&mut near.gone);
        let mut place = 0;
        while let Some(seeker) = gone.iter().chain(&near.members).nth(place) {
            let (mut tied, mut room) = (Vec::new(), MAX_PARTS.saturating_sub(near.members.len()));
            for version in self.candidates(seeker)?.into_iter().filter(|&found| !near.has(found)) {
                if self.catalogue.part_ids(version)?.len() > room {
                    continue;
                }
                let members = Member::all_of(&self.catalogue, version)?;
                let is_tied = |other: &Member| {
                    matches!(seeker.relation(other, &self.decisions), Relation::Tied(_))
                };
                if members.iter().any(is_tied) {
                    room -= members.len();
                    tied.push((version, members));
                }
            }
            for (version, members) in tied {
                self.take_in(near, version, members)?;
            }
            place += 1;
        }
        Ok(())
    }

    /// Groups the parts afresh, and stores the papers that differ from before.
    pub(in crate::library::write) fn regroup(&mut self, mut near: Neighbourhood) -> Result<Placed> {
        self.widen(&mut near)?;
        let Neighbourhood { mut papers, mut members, changed, .. } = near;
        let (changed, mut rendered) = changed.unzip();
        let is_changed = |member: &Member| Some(member.id()) == changed.as_deref();
        members.sort_by_key(|member| member.part.arrival.added);
        let mut found =
            groups(members.len(), |a, b| members[a].relation(&members[b], &self.decisions));
        found.iter_mut().for_each(|group| group.sort_unstable());
        found.sort_unstable();
        let mut found: Vec<Vec<&Member>> = found
            .iter()
            .map(|group| group.iter().map(|&place| &members[place]).collect())
            .collect();
        let placed = placed(&found, is_changed);

        found.retain(|group| {
            let has_changed = group.iter().any(|part| is_changed(part));
            let same =
                papers.iter().position(|old| group.iter().map(|part| part.id()).eq(&old.ids));
            same.filter(|_| !has_changed).map(|place| papers.swap_remove(place)).is_none()
        });
        for StoredPaper { version, ids, keys } in &papers {
            self.catalogue.remove_keys(*version, keys)?;
            if ids.len() > 1 {
                self.catalogue.clear_parts(&ids[0])?;
            }
            if !found.iter().any(|group| group[0].id() == ids[0]) {
                self.delete(&ids[0])?;
            }
        }
        for group in found {
            let (id, parts) = (group[0].id(), Vec::from_iter(group.iter().map(|part| &part.part)));
            if parts.len() > 1 {
                self.catalogue.add_parts(id, &parts)?;
                self.catalogue
                    .share_reports(&Vec::from_iter(group.iter().map(|part| part.id())))?;
            }
            let own = rendered.take_if(|_| is_changed(group[0]));
            let version = self.store(&parts, own, Cause::Arrival)?;
            self.catalogue.add_keys(version, &all_keys(group))?;
        }
        Ok(placed)
    }

    /// Gives a paper's keys to its new version, after a change that left its parts as they were.
    pub(in crate::library::write) fn move_keys(&self, old: Paper, new: Change) -> Result<()> {
        let keys = all_keys(&Vec::from_iter(old.parts.into_iter().map(Member::new)));
        self.catalogue.remove_keys(old.version, &keys)?;
        self.catalogue.add_keys(new, &keys)
    }
}

fn placed(groups: &[Vec<&Member>], is_new: impl Fn(&Member) -> bool) -> Placed {
    let found = groups.iter().find_map(|group| {
        let new = group.iter().find(|member| is_new(member))?;
        Some((group.len() > 1, group.iter().any(|old| is_refresh(&old.part, &new.part))))
    });
    let (is_merged, is_refresh) = found.unwrap_or_default();
    Placed { is_merged, is_refresh }
}
