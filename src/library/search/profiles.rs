//! Current awareness: saved searches that report each record once.
//!
//! A hit is new if an import has changed it since the profile's mark, and none of its parts has
//! been reported. A hit that no import brought, such as one that a correction or a new thesaurus
//! made, is taken as reported, so that a later import of the same record does not make it new.

use std::time::Duration;

use super::{Export, PreparedSearch};
use crate::catalogue::{Catalogue, Change, Profile};
use crate::error::{Error, Refusal, Result};
use crate::library::{Library, Search};
use crate::query::Dialect;

/// What to store once a run's hits are safely written.
pub(crate) struct Receipt {
    name: String,
    mark: Change,
    /// The ids of the parts that are reported from then on.
    ids: Vec<String>,
}

impl Profile {
    /// Returns the search for all of the profile's hits, new or not.
    pub(crate) fn search(&self) -> Search {
        let search = Search::new(&self.query)
            .sort(&self.sort)
            .match_any(self.match_any)
            .stated_only(self.stated_only);
        let search = Dialect::named(&self.dialect).into_iter().fold(search, Search::dialect);
        search.units(&self.units)
    }
}

impl Library {
    /// Saves a search as a profile. With `from_now`, the records that already match are never
    /// reported.
    pub(crate) fn add_profile(
        &self,
        name: &str,
        search: &Search,
        from_now: bool,
    ) -> Result<Profile> {
        // The name may become part of a file name.
        let is_name = name.starts_with(char::is_alphanumeric)
            && name.len() <= 100
            && name.chars().all(|c| c.is_alphanumeric() || " _-.".contains(c));
        if !is_name {
            return Err(Refusal::Invalid.because("a profile's name has letters, digits, spaces, `_`, `-` and `.`, and 100 bytes at most"));
        }
        let prepared = self.prepare(search)?;
        // A plain query is read with the help of the records, so its reading would drift.
        let is_whole = prepared.parsed.dialect != Dialect::Plain
            && search.earlier.is_empty()
            && !search.is_lenient
            && search.filters.is_empty()
            && search.sets.is_empty()
            && !search.line.text.contains('\n');
        let (query, dialect) = match is_whole {
            true => (search.line.text.clone(), prepared.parsed.dialect),
            // Earlier sets and filters are not stored, so save the expanded native query.
            false => (prepared.parsed.query.native(prepared.snapshot.thesaurus()), Dialect::Native),
        };
        let profile = Profile {
            name: name.to_owned(),
            query,
            dialect: dialect.name().to_owned(),
            match_any: search.match_any,
            stated_only: search.stated_only,
            units: search.units.clone(),
            sort: search.sort.clone(),
            last_run: None,
            mark: if from_now { prepared.snapshot.searcher.change() } else { 0 },
        };
        let catalogue = Catalogue::open(&self.folder)?;
        catalogue.begin_writing()?;
        if !catalogue.add_profile(&profile)? {
            return Err(Refusal::Conflict
                .because(format!("there is a profile `{name}` already; remove it first")));
        }
        settle(&catalogue, &profile, &prepared)?;
        catalogue.commit().map(|()| profile)
    }

    pub(crate) fn profiles(&self) -> Result<Vec<Profile>> {
        self.snapshot()?.catalogue.profiles()
    }

    pub(crate) fn profile(&self, name: &str) -> Result<Profile> {
        self.profiles()?
            .into_iter()
            .find(|profile| profile.name == name)
            .ok_or_else(|| no_profile(name))
    }

    pub(crate) fn remove_profile(&self, name: &str) -> Result<()> {
        let catalogue = Catalogue::open(&self.folder)?;
        catalogue.begin_writing()?;
        match catalogue.remove_profile(name)? {
            true => catalogue.commit(),
            false => Err(no_profile(name)),
        }
    }

    /// Returns a profile's new hits, and the receipt for them.
    pub(crate) fn new_hits(
        &self,
        profile: &Profile,
        time_limit: Option<Duration>,
    ) -> Result<(Export<'_>, Receipt)> {
        let search = time_limit.into_iter().fold(profile.search(), Search::time_limit);
        let mut export = self.prepare_export(&search)?.titled(&profile.name);
        let snapshot = &export.prepared.snapshot;
        let (mut new, mut ids) = (Vec::new(), Vec::new());
        for hit in export.ranked.drain(..).filter(|hit| hit.version > profile.mark) {
            let (arrived, is_reported) = snapshot.catalogue.news_of(hit.version, &profile.name)?;
            if !is_reported {
                ids.extend(snapshot.catalogue.part_ids(hit.version)?);
                new.extend((arrived > profile.mark).then_some(hit));
            }
        }
        let receipt = Receipt { name: profile.name.clone(), mark: snapshot.searcher.change(), ids };
        export.ranked = new;
        export.explains_none &= profile.mark == 0;
        Ok((export, receipt))
    }

    /// Records that a run's hits have been reported. Call it only after they are safely written.
    pub(crate) fn mark_profile(&self, Receipt { name, mark, ids }: &Receipt) -> Result<()> {
        let catalogue = Catalogue::open(&self.folder)?;
        catalogue.begin_writing()?;
        catalogue.add_reports(name, ids)?;
        catalogue.move_mark(name, *mark)?;
        catalogue.commit()
    }

    /// A writer calls this before it changes any record. After an upgrade or a reindex, only the
    /// records as they still are can show which were hits at the mark.
    pub(in crate::library) fn settle_profiles(&self, catalogue: &Catalogue) -> Result<()> {
        let unsettled = catalogue.unsettled_profiles()?;
        for profile in
            catalogue.profiles()?.iter().filter(|profile| unsettled.contains(&profile.name))
        {
            match self
                .prepare(&profile.search())
                .and_then(|found| settle(catalogue, profile, &found))
            {
                // Its next run shows the fault, which must not stop an import.
                Err(Error::Query(_)) => {}
                other => other?,
            }
        }
        Ok(())
    }
}

/// Takes the hits that arrived by the profile's mark as reported.
fn settle(catalogue: &Catalogue, profile: &Profile, search: &PreparedSearch) -> Result<()> {
    let snapshot = &search.snapshot;
    if profile.mark > 0 {
        for hit in snapshot.searcher.all_hits(search.selection(), &search.order)? {
            let (arrived, is_reported) = snapshot.catalogue.news_of(hit.version, &profile.name)?;
            if arrived <= profile.mark && !is_reported {
                catalogue.add_reports(&profile.name, &snapshot.catalogue.part_ids(hit.version)?)?;
            }
        }
    }
    catalogue.set_settled(&profile.name, snapshot.state.generation)
}

fn no_profile(name: &str) -> Error {
    Refusal::Unknown
        .because(format!("there is no profile `{name}`; `numdex profile list` names them"))
}
