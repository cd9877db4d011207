//! Days and moments in UTC, written as OAI-PMH and OpenAlex write them.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use time::{Date, Duration, Month, OffsetDateTime, Time};

/// Written as `2026-01-31`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Day(Date);

/// Written as `2026-01-31T08:00:00Z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Moment(OffsetDateTime);

/// Reads three numbers that have exactly these counts of digits.
fn numbers(text: &str, separator: char, widths: [usize; 3]) -> Option<[u16; 3]> {
    let parts: [&str; 3] = text.split(separator).collect::<Vec<_>>().try_into().ok()?;
    let fits = |(part, width): (&&str, usize)| {
        part.len() == width && part.bytes().all(|byte| byte.is_ascii_digit())
    };
    parts.iter().zip(widths).all(fits).then(|| parts.map(|part| part.parse().unwrap_or_default()))
}

impl Day {
    pub(super) fn start(self) -> Moment {
        Moment(self.0.midnight().assume_utc())
    }
}

impl FromStr for Day {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let date = numbers(text, '-', [4, 2, 2]).and_then(|[year, month, day]| {
            Date::from_calendar_date(year.into(), Month::try_from(month as u8).ok()?, day as u8)
                .ok()
        });
        date.map(Self).ok_or_else(|| format!("`{text}` is not a date such as 2026-01-31"))
    }
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Moment {
    pub(super) fn now() -> Self {
        Self(OffsetDateTime::now_utc().truncate_to_second())
    }

    pub(super) fn day(self) -> Day {
        Day(self.0.date())
    }

    pub(super) fn days_earlier(self, days: u16) -> Self {
        Self(self.0.saturating_sub(Duration::days(days.into())).max(OffsetDateTime::UNIX_EPOCH))
    }
}

impl FromStr for Moment {
    type Err = String;

    /// A fraction of a second is dropped. A time in any zone but UTC is an error.
    fn from_str(text: &str) -> Result<Self, String> {
        let moment = text.strip_suffix('Z').and_then(|text| {
            let (day, time) = text.split_once('T')?;
            let [hour, minute, second] = numbers(time.split('.').next()?, ':', [2, 2, 2])?;
            let time = Time::from_hms(hour as u8, minute as u8, second as u8).ok()?;
            Some(day.parse::<Day>().ok()?.0.with_time(time).assume_utc())
        });
        moment
            .map(Self)
            .ok_or_else(|| format!("`{text}` is not a time such as 2026-01-31T08:00:00Z"))
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (hour, minute, second) = self.0.to_hms();
        write!(f, "{}T{hour:02}:{minute:02}:{second:02}Z", self.day())
    }
}

macro_rules! stored_as_text {
    ($($name:ty),*) => {$(
        impl TryFrom<String> for $name {
            type Error = String;

            fn try_from(text: String) -> Result<Self, String> {
                text.parse()
            }
        }

        impl From<$name> for String {
            fn from(value: $name) -> Self {
                value.to_string()
            }
        }
    )*};
}

stored_as_text!(Day, Moment);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_dates_of_the_calendar_are_days() {
        assert_eq!("2024-02-29".parse::<Day>().unwrap().to_string(), "2024-02-29");
        for text in ["2025-02-29", "2026-1-1", "2026", "01/02/2026", "2026-13-01", "2026-+1-01", ""]
        {
            assert!(text.parse::<Day>().is_err(), "{text}");
        }
    }

    #[test]
    fn a_moment_goes_back_by_days() {
        let moment: Moment = "2026-03-01T07:05:09.25Z".parse().unwrap();
        assert_eq!(moment.days_earlier(1).to_string(), "2026-02-28T07:05:09Z");
        assert_eq!(moment.days_earlier(u16::MAX).to_string(), "1970-01-01T00:00:00Z");
        assert!("2026-03-01T07:05:09+02:00".parse::<Moment>().is_err());
    }
}
