//! Lists a library's imports, and undoes one.
//!
//! Undoing gives each part the state that it would have had without that import. Papers follow
//! from their parts, so mergers and splits are undone with them.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::session::{Prepared, WriteSession};
use crate::catalogue::{Catalogue, Import, Step};
use crate::error::{Refusal, Result};
use crate::library::Library;

#[derive(Debug, Serialize)]
pub(crate) struct ImportList {
    /// How many of the latest imports can be undone.
    pub(crate) depth: u32,
    /// The newest first.
    pub(crate) imports: Vec<Import>,
}

/// What undoing an import did, counted in the records of its files.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Undone {
    pub(crate) number: i64,
    /// Those that it had added or merged.
    pub(crate) removed: u64,
    /// Those that it had replaced or deleted.
    pub(crate) restored: u64,
    /// Those that stay as they are, since a later import gave them too or a user deleted them.
    pub(crate) left: u64,
}

/// The first step in which an import changed a part, and the next step after that import.
struct Trail {
    step: i64,
    next: Option<Step>,
}

impl Library {
    pub(crate) fn imports(&self, limit: usize) -> Result<ImportList> {
        let snapshot = self.snapshot()?;
        Ok(ImportList {
            depth: snapshot.catalogue.undo_depth()?,
            imports: snapshot.catalogue.imports(i64::MAX, limit)?,
        })
    }

    /// Sets how many of the latest imports can be undone. Older ones never can be again.
    pub(crate) fn set_undo_depth(&self, depth: u32) -> Result<()> {
        let session = self.write_session("setting the depth of history")?;
        session.catalogue.set_undo_depth(depth)?;
        session.finish()
    }

    /// It is one transaction, however large the import was.
    pub(crate) fn undo_import(&self, number: i64) -> Result<Undone> {
        let mut session = self.write_session("undoing an import")?;
        check_undoable(&session.catalogue, number)?;
        let mut undone = Undone { number, ..Undone::default() };
        for (id, Trail { step, next }) in trails(&session.catalogue, number)? {
            match next {
                None => session.revert(&id, step, &mut undone)?,
                Some(next) => {
                    undone.left += 1;
                    if !next.is_withdrawal {
                        session.catalogue.hand_on_step(step, next.number)?;
                    }
                }
            }
        }
        session.catalogue.mark_undone(number)?;
        session.finish().map(|()| undone)
    }
}

fn check_undoable(catalogue: &Catalogue, number: i64) -> Result<()> {
    match catalogue.imports(number, 1)?.pop().filter(|import| import.number == number) {
        None => Err(Refusal::Unknown
            .because(format!("there is no import {number}; `numdex imports` lists them"))),
        Some(import) if import.can_undo => Ok(()),
        Some(import) if import.state == "undone" => {
            Err(Refusal::Conflict.because(format!("import {number} has been undone already")))
        }
        Some(_) => Err(Refusal::Conflict.because(format!(
            "import {number} is too old to undo, since the library no longer has what it replaced; \
            `numdex imports keep` sets how many imports are kept from now on (now {})",
            catalogue.undo_depth()?
        ))),
    }
}

/// Returns the trail of each part that an import changed, the last change first.
fn trails(catalogue: &Catalogue, import: i64) -> Result<Vec<(String, Trail)>> {
    let mut trails = FxHashMap::<String, Trail>::default();
    catalogue.each_step_from(import, |step| {
        if step.import > import || step.is_withdrawal {
            if let Some(trail) = trails.get_mut(&step.id) {
                trail.next.get_or_insert(step);
            }
        } else if step.is_change {
            trails.entry(step.id).or_insert(Trail { step: step.number, next: None });
        }
    })?;
    let mut trails = Vec::from_iter(trails);
    trails.sort_unstable_by_key(|(_, trail)| std::cmp::Reverse(trail.step));
    Ok(trails)
}

impl WriteSession {
    /// Gives a part its state before a step.
    fn revert(&mut self, id: &str, step: i64, undone: &mut Undone) -> Result<()> {
        let Some(before) = self.catalogue.before_step(step)? else {
            undone.removed += u64::from(self.catalogue.version_of(id)?.is_some());
            return self.remove_parts(&[id]);
        };
        undone.restored += 1;
        let mut near = self.papers_of([id])?;
        near.put(Prepared::new(before, self.index()));
        self.regroup(near).map(drop)
    }
}
