//! A client's named result sets.

use std::collections::VecDeque;

use super::association::Answered;
use super::ber::{Decoded, SEQUENCE, Value};
use super::encode::{Bytes, group, integer, octets};
use crate::library::ResultSet;
use crate::library::bib1::Condition;

/// Common clients name a new set for every search and never delete one, so at this limit the oldest
/// set is dropped.
const MAX_SETS: usize = 100;
const REMEMBERED_NAMES: usize = 1000;
const MAX_NAME_LENGTH: usize = 200;

/// The sets that are kept and the names of those that were dropped, both oldest first.
#[derive(Default)]
pub(super) struct Sets {
    kept: VecDeque<(String, ResultSet)>,
    dropped: VecDeque<String>,
}

impl Sets {
    pub(super) fn get(&self, name: &str) -> Answered<&ResultSet> {
        let found = self.kept.iter().find(|(set_name, _)| set_name == name).map(|(_, set)| set);
        found.ok_or_else(|| match self.dropped.iter().any(|set_name| set_name == name) {
            true => Condition::SetDropped.because(name),
            false => Condition::NoSuchSet.because(name),
        })
    }

    pub(super) fn check_name(&self, name: &str, may_replace: bool) -> Answered<()> {
        if name.len() > MAX_NAME_LENGTH {
            Err(Condition::SetName.because(format!("a name has {MAX_NAME_LENGTH} bytes at most")))
        } else if !may_replace && self.get(name).is_ok() {
            Err(Condition::SetExists.because(name))
        } else {
            Ok(())
        }
    }

    pub(super) fn insert(&mut self, name: String, set: ResultSet) -> &ResultSet {
        if self.kept.len() == MAX_SETS {
            self.dropped.extend(self.kept.pop_front().map(|(name, _)| name));
            self.dropped.drain(..self.dropped.len().saturating_sub(REMEMBERED_NAMES));
        }
        &self.kept.push_back_mut((name, set)).1
    }

    /// Returns false if there was no set with this name.
    pub(super) fn remove(&mut self, name: &str) -> bool {
        let place = self.kept.iter().position(|(set_name, _)| set_name == name);
        self.dropped.retain(|set_name| set_name != name);
        place.and_then(|place| self.kept.remove(place)).is_some()
    }

    /// Handles a Delete request, and returns the members of the response.
    pub(super) fn delete(&mut self, request: &Value) -> Decoded<Vec<Bytes>> {
        const NOT_ALL_DELETED: usize = 9;
        if request.member(32)?.integer::<i64>()? == 1 {
            *self = Self::default();
            return Ok(vec![integer(0, 0)]);
        }
        let mut status = 0;
        let names = request.tagged(SEQUENCE).into_iter().flat_map(|list| &list.members);
        let each = names.map(|name| {
            let is_unknown = !self.remove(&name.text());
            status = if is_unknown { NOT_ALL_DELETED } else { status };
            group(SEQUENCE, &[octets(31, name.octets()), integer(33, is_unknown.into())])
        });
        let statuses = group(1, &each.collect::<Vec<_>>());
        Ok(vec![integer(0, status), statuses])
    }
}
