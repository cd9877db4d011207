//! Keeps hayagriva from rewriting pages that it misreads. It takes every comma for the end of a
//! range and every short number for a shortened one, so `12,336-12,346` would gain a page 312.

use crate::record::Record;

/// Stand-ins that hayagriva takes for pages and prints unchanged. No text has these characters.
const FIRST: &str = "\u{fdd0}1";
const LAST: &str = "\u{fdd1}2";

pub(super) struct Pages {
    first: String,
    last: String,
}

impl Pages {
    pub(super) fn of(record: &Record) -> Self {
        let (first, last) = record.page_range();
        // A list of ranges needs the label "pp." and dashes, as one range does.
        match first.split_once('-').filter(|_| last.is_empty() && first.contains([',', ';'])) {
            Some((first, rest)) => Self { first: first.to_owned(), last: rest.replace('-', "–") },
            None => Self { first, last },
        }
    }

    /// Whether this is a range such as 113 to 119 or S13 to S19, which a style may shorten.
    fn is_plain_range(&self) -> bool {
        fn parts(page: &str) -> Option<(&str, u32)> {
            let digits = page.trim_start_matches(|sign: char| sign.is_ascii_alphabetic());
            let is_plain = digits.len() < 9 && !digits.starts_with(['0', '+']);
            Some((page.strip_suffix(digits)?, digits.parse().ok().filter(|_| is_plain)?))
        }
        let both = parts(&self.first).zip(parts(&self.last));
        both.is_some_and(|(first, last)| first.0 == last.0 && first.1 < last.1)
    }

    /// The text to give hayagriva.
    pub(super) fn stand_in(&self) -> String {
        match self.last.is_empty() {
            true => FIRST.to_owned(),
            false if self.is_plain_range() => format!("{}-{}", self.first, self.last),
            false => format!("{FIRST}-{LAST}"),
        }
    }

    /// Puts the pages into a reference that was set with their stand-ins.
    pub(super) fn restore(&self, line: &str) -> String {
        let line = line.replace(FIRST, self.first.trim_end_matches('.'));
        line.replace(LAST, self.last.trim_end_matches('.'))
    }
}
