//! Lists the pairs of papers that may be duplicates but were not merged, and the mergers of an
//! earlier release that the present rules would not make.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Decisions, Member};
use crate::catalogue::{Catalogue, Change};
use crate::error::Result;
use crate::library::Library;
use crate::record::Record;

#[derive(Debug, Serialize)]
pub(crate) struct DoubtList {
    pub(crate) total: usize,
    pub(crate) pairs: Vec<Doubt>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Doubt {
    /// Whether the two are parts of one record now.
    pub(crate) merged: bool,
    pub(crate) why: &'static str,
    pub(crate) records: [Summary; 2],
}

/// What a librarian needs to tell two records apart.
#[derive(Debug, Serialize)]
pub(crate) struct Summary {
    pub(crate) id: String,
    pub(crate) title: Option<String>,
    pub(crate) authors: Vec<String>,
    pub(crate) year: Option<i32>,
    pub(crate) source: Option<String>,
    pub(crate) volume: Option<String>,
    pub(crate) issue: Option<String>,
    pub(crate) pages: Option<String>,
    pub(crate) doi: Option<String>,
    pub(crate) origin: Vec<String>,
}

impl Summary {
    fn of(record: Record) -> Self {
        let [volume, issue, pages] =
            ["volume", "issue", "pages"].map(|name| record.detail(name).map(String::from));
        let Record { id, title, authors, year, source, doi, origin, .. } = record;
        let id = id.unwrap_or_default();
        Self { id, title, authors, year, source, volume, issue, pages, doi, origin }
    }
}

impl Library {
    /// Returns the number of doubtful pairs, and up to `limit` of them after the first `offset`.
    pub(crate) fn doubts(&self, offset: usize, limit: usize) -> Result<DoubtList> {
        let snapshot = self.snapshot()?;
        let catalogue = &snapshot.catalogue;
        let decisions = Decisions::read(catalogue)?;
        let mergers = doubtful_mergers(catalogue, &decisions)?;
        let pairs = doubtful_pairs(catalogue, &decisions)?;
        let (total, skipped) = (mergers.len() + pairs.len(), offset.saturating_sub(mergers.len()));
        let summary = |version| catalogue.record(version).map(Summary::of);
        let pairs = pairs.into_iter().skip(skipped).map(|((first, second), why)| {
            Ok(Doubt { merged: false, why, records: [summary(first)?, summary(second)?] })
        });
        let listed = mergers.into_iter().skip(offset).map(Ok).chain(pairs).take(limit);
        Ok(DoubtList { total, pairs: listed.collect::<Result<_>>()? })
    }

    /// Returns the parts of the paper that `id` belongs to.
    pub(crate) fn parts(&self, id: &str) -> Result<Vec<Summary>> {
        let snapshot = self.snapshot()?;
        let paper = snapshot.catalogue.paper_at(snapshot.catalogue.typed_version(id)?)?;
        Ok(paper.parts.into_iter().map(|part| Summary::of(part.record)).collect())
    }
}

fn doubtful_mergers(catalogue: &Catalogue, decisions: &Decisions) -> Result<Vec<Doubt>> {
    let mut found = Vec::new();
    for version in catalogue.old_mergers()? {
        let members = Member::all_of(catalogue, version)?;
        for (place, second) in members.iter().enumerate() {
            for first in members[..place]
                .iter()
                .filter(|first| decisions.on(first.id(), second.id()).is_none())
            {
                found.extend(first.doubt_of_merger(second).map(|why| {
                    let records =
                        [first, second].map(|member| Summary::of(member.part.record.clone()));
                    Doubt { merged: true, why, records }
                }));
            }
        }
    }
    Ok(found)
}

fn doubtful_pairs(
    catalogue: &Catalogue,
    decisions: &Decisions,
) -> Result<BTreeMap<(Change, Change), &'static str>> {
    let mut found = BTreeMap::new();
    for key in catalogue.shared_keys()? {
        let mut papers: Vec<(Change, Vec<Member>)> = Vec::new();
        for version in catalogue.with_key(key)? {
            let ours = Member::all_of(catalogue, version)?;
            for (earlier, theirs) in &papers {
                let pairs = || ours.iter().flat_map(|a| theirs.iter().map(move |b| (a, b)));
                if !pairs().any(|(a, b)| decisions.on(a.id(), b.id()) == Some(false))
                    && let Some(why) = pairs().find_map(|(a, b)| a.doubt(b))
                {
                    found.insert((*earlier, version), why);
                }
            }
            papers.push((version, ours));
        }
    }
    Ok(found)
}
