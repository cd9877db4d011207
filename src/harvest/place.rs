//! How far the harvest of a source has come, and the settings that decide where it goes on.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::dates::{Day, Moment};
use super::source::{Service, Source};

/// A repository may show a record some hours after the time that it stamps on it.
const OAI_LOOK_BACK: u16 = 1;
/// OpenAlex learns of many works only weeks after their date of publication.
const PUBLICATION_LOOK_BACK: u16 = 90;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Place {
    /// The first day that the user wants.
    pub(super) from: Option<Day>,
    /// How many days before the last harvest the next one begins, if the user has chosen.
    look_back: Option<u16>,
    /// Whether to ask OpenAlex for works by the date of their last change.
    pub(super) by_update: bool,
    /// When the last list that was read to its end began.
    pub(super) complete_to: Option<Moment>,
    pub(super) list: Option<OpenList>,
    /// Whether the list is being read for the second time, because records may have been missed.
    #[serde(default)]
    pub(super) is_rereading: bool,
}

/// A list that has more pages.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct OpenList {
    pub(super) started: Moment,
    pub(super) token: String,
    pub(super) received: u64,
    pub(super) total: Option<u64>,
    pub(super) expires: Option<Moment>,
    #[serde(default)]
    pub(super) may_have_shifted: bool,
}

impl OpenList {
    pub(super) fn new(started: Moment) -> Self {
        Self {
            started,
            token: String::new(),
            received: 0,
            total: None,
            expires: None,
            may_have_shifted: false,
        }
    }
}

/// The settings that the user gives for a run. Those that are left out stay as they were.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Changes {
    pub(crate) from: Option<Day>,
    pub(crate) look_back: Option<u16>,
    pub(crate) by_update: Option<bool>,
    /// Whether to fetch everything since `from` once more.
    pub(crate) again: bool,
}

impl Place {
    /// The same settings again change nothing, so repeating a command continues its harvest.
    pub(crate) fn changed(&self, changes: Changes) -> Self {
        let mut new = Self {
            from: changes.from.or(self.from),
            look_back: changes.look_back.or(self.look_back),
            by_update: changes.by_update.unwrap_or(self.by_update),
            ..self.clone()
        };
        // A later first day asks for nothing that has not been fetched.
        let reaches_back = new.from.zip(self.from).is_some_and(|(new, old)| new < old);
        // A token belongs to the request that began its list.
        if changes.again || new != *self {
            new.list = None;
        }
        if changes.again || reaches_back {
            new.complete_to = None;
        }
        new
    }

    /// The time from which the next list must be asked for, or `None` for all time.
    pub(super) fn since(&self, source: &Source) -> Option<Moment> {
        let is_by_publication =
            matches!(source.service, Service::OpenAlex { .. }) && !self.by_update;
        let usual = if is_by_publication { PUBLICATION_LOOK_BACK } else { OAI_LOOK_BACK };
        let resumed =
            self.complete_to.map(|time| time.days_earlier(self.look_back.unwrap_or(usual)));
        resumed.max(self.from.map(Day::start))
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.list.is_some()
    }

    /// This place, but with the next list starting where it would have started after `earlier`.
    pub(crate) fn held_at(&self, earlier: &Self) -> Self {
        Self { complete_to: earlier.complete_to.or(self.complete_to), ..self.clone() }
    }

    pub(crate) fn first_day(&self) -> Option<Day> {
        self.from
    }

    pub(crate) fn complete_to(&self) -> Option<String> {
        self.complete_to.map(String::from)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&self.list, self.complete_to) {
            (Some(OpenList { received, total: Some(total), .. }), _) => {
                write!(f, "stopped after {received} of {total}")
            }
            (Some(list), _) => write!(f, "stopped after {}", list.received),
            (None, Some(time)) => write!(f, "up to {time}"),
            (None, None) => f.write_str("not begun"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from(day: &str) -> Changes {
        Changes { from: day.parse().ok(), ..Changes::default() }
    }

    #[test]
    fn only_an_earlier_day_or_a_request_for_all_starts_a_source_anew() {
        let complete_to = "2026-03-01T07:00:00Z".parse().ok();
        let list = complete_to.map(OpenList::new);
        let place = Place { complete_to, list, ..Place::default().changed(from("2026-01-01")) };
        let outline = |changes| {
            let new = place.changed(changes);
            (new.complete_to.is_some(), new.is_interrupted())
        };
        assert_eq!(outline(Changes::default()), (true, true));
        assert_eq!(outline(from("2026-01-01")), (true, true));
        assert_eq!(outline(from("2026-02-01")), (true, false));
        assert_eq!(outline(from("2025-12-31")), (false, false));
        assert_eq!(outline(Changes { again: true, ..Changes::default() }), (false, false));
    }
}
