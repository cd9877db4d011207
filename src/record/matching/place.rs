//! Compares where and when two papers appeared.

use super::source::{Naming, Source};
use super::{agree, folded_words, is_in, roman};
use crate::record::{Record, listed_type};

const MAX_BYTES: usize = 100;
/// A range of so many pages holds one paper. Abstracts and letters share their page or two, and a
/// longer range may be a whole session of them.
const PAPER_LENGTHS: std::ops::RangeInclusive<u64> = 3..=60;
const FRONT_PAGES: u64 = 100;
/// The types that are different publications, even of the same text.
const KINDS: [&str; 8] = [
    "article",
    "conference paper",
    "conference abstract",
    "chapter",
    "book",
    "thesis",
    "report",
    "patent",
];

/// The members of a record that say where it appeared.
pub(super) struct WrittenPlace {
    pub(super) year: Option<i32>,
    source: Option<String>,
    kind: String,
    volume: String,
    issue: String,
    pages: String,
}

pub(super) struct Place {
    year: Option<i32>,
    source: Option<Source>,
    kind: Option<&'static str>,
    volume: Option<u64>,
    /// A double issue has two numbers, and a supplement may have its own too.
    issues: Vec<u64>,
    is_supplement: bool,
    /// Whether the type says so, whatever the title is.
    pub(super) is_erratum: bool,
    pages: Option<Pages>,
}

struct Pages {
    /// The letters before the number, as in "S12".
    prefix: String,
    first: u64,
    last: Option<u64>,
}

/// What two places have in common. `None` means that one of them does not say.
pub(super) struct Overlap {
    pub(super) years_apart: Option<u32>,
    pub(super) source: Option<Naming>,
    pub(super) kind: Option<bool>,
    pub(super) volume: Option<bool>,
    pub(super) issue: Option<bool>,
    pub(super) page: Option<bool>,
    /// Whether the volume and the pages show the place, whatever the issues are. They do not near the
    /// front, where a column may have the same page in every issue.
    pub(super) needs_no_issue: bool,
    /// Whether both have the same range of two pages or more.
    pub(super) is_same_range: bool,
    /// Whether both have the same range of pages, and it can hold only one paper.
    pub(super) is_one_range: bool,
    pub(super) has_supplement: bool,
    /// Whether either is a book or a chapter.
    pub(super) has_book: bool,
    /// Whether another item may start on the same page, as abstracts and letters do.
    pub(super) may_share_page: bool,
    /// Whether one is an article in a journal, and the other is of another type or in a supplement.
    pub(super) is_article_and_other: bool,
    /// Whether one is in a supplement, and the other is a full paper outside it.
    pub(super) is_abstract_and_paper: bool,
    /// Whether one has no volume or pages yet, and the other has them and is not older.
    pub(super) is_ahead_of_print: bool,
}

impl WrittenPlace {
    pub(super) fn of(record: &Record) -> Self {
        let [kind, volume, issue, pages] = ["type", "volume", "issue", "pages"].map(|name| {
            let text = record.detail(name).unwrap_or_default();
            text[..text.floor_char_boundary(MAX_BYTES)].to_ascii_lowercase()
        });
        Self { year: record.year, source: record.source.clone(), kind, volume, issue, pages }
    }

    pub(super) fn first_page(&self) -> Option<u64> {
        Pages::new(&self.pages).map(|pages| pages.first)
    }
}

impl Place {
    pub(super) fn new(written: &WrittenPlace) -> Self {
        let WrittenPlace { year, volume, issue, .. } = written;
        let source = written.source.as_deref().and_then(Source::new);
        let kind = listed_type(&written.kind).map(|it| if it == "review" { "article" } else { it });
        let is_erratum = kind == Some("erratum");
        let kind = kind.filter(|kind| KINDS.contains(kind));
        let pages = Pages::new(&written.pages);
        let is_supplement = volume.contains("sup")
            || issue.contains("sup")
            || folded_words(issue).any(|word| word.trim_matches(char::is_numeric) == "s")
            || pages.as_ref().is_some_and(|pages| is_in("s a", &pages.prefix))
            || source.as_ref().is_some_and(|source| source.is_meeting_in_journal)
            || kind == Some("conference abstract");
        // Scopus gives proceedings a volume such as "2015-April".
        let is_dated = volume.split_once('-').is_some_and(|(year, _)| year.len() == 4)
            && volume.ends_with(char::is_alphabetic);
        let volume = numbers(volume).next().or(roman(volume.trim())).filter(|_| !is_dated);
        let issues = numbers(issue).chain(roman(issue.trim())).collect();
        Self { year: *year, source, kind, volume, issues, is_supplement, is_erratum, pages }
    }

    pub(super) fn overlap(&self, other: &Self) -> Overlap {
        let either = |test: fn(&Self, &Self) -> bool| test(self, other) || test(other, self);
        let pages = self.pages.as_ref().zip(other.pages.as_ref());
        let has_supplement = self.is_supplement || other.is_supplement;
        let has_issues = !self.issues.is_empty() && !other.issues.is_empty();
        let page = pages.and_then(|(a, b)| a.starts_like(b, has_supplement));
        let last_page = pages.and_then(|(a, b)| agree(a.last, b.last));
        let is_same_range = [page, last_page] == [Some(true); 2]
            && self.pages.as_ref().is_some_and(|pages| pages.last > Some(pages.first));
        Overlap {
            years_apart: self.year.zip(other.year).map(|(a, b)| a.abs_diff(b)),
            source: self.source.as_ref().zip(other.source.as_ref()).map(|(a, b)| a.compare(b)),
            kind: agree(self.kind, other.kind),
            volume: agree(self.volume, other.volume)
                .filter(|&is_same| is_same || self.is_volume_a_year() == other.is_volume_a_year()),
            issue: has_issues.then(|| self.issues.iter().any(|it| other.issues.contains(it))),
            page,
            needs_no_issue: agree(self.volume, other.volume) == Some(true)
                && last_page != Some(false)
                && pages.is_some_and(|(a, b)| a.first.min(b.first) > FRONT_PAGES),
            is_same_range,
            is_one_range: is_same_range && self.pages.as_ref().is_some_and(Pages::holds_paper),
            has_supplement,
            has_book: either(|a, _| matches!(a.kind, Some("book" | "chapter"))),
            may_share_page: !is_same_range
                && (has_supplement
                    || !either(|a, _| {
                        a.pages
                            .as_ref()
                            .is_some_and(|it| it.holds_paper() || it.is_article_number())
                    })),
            is_article_and_other: either(|a, b| {
                a.is_article() && (b.is_supplement || b.kind.is_some_and(|kind| kind != "article"))
            }),
            is_abstract_and_paper: either(|a, b| {
                a.is_supplement
                    && !b.is_supplement
                    && b.pages.as_ref().is_some_and(Pages::holds_paper)
            }),
            is_ahead_of_print: !has_supplement
                && either(|a, b| {
                    a.volume.is_none()
                        && a.pages.is_none()
                        && b.volume.is_some()
                        && a.year <= b.year
                }),
        }
    }

    /// Some databases call everything an article, even in proceedings or a supplement. An item
    /// that ends on its first page may be the abstract of a talk.
    fn is_article(&self) -> bool {
        let is_in_journal = self.source.is_some() && self.volume.is_some();
        self.kind.map_or(is_in_journal, |kind| kind == "article")
            && !self.is_supplement
            && self.pages.as_ref().is_none_or(|pages| pages.last != Some(pages.first))
            && !self.source.as_ref().is_some_and(Source::is_meeting)
    }

    /// Some databases give the year as the volume of a journal that has none.
    fn is_volume_a_year(&self) -> bool {
        agree(self.volume, self.year.and_then(|year| year.try_into().ok())) == Some(true)
    }
}

impl Pages {
    /// Reads "113-119", "113-9", "S12", "e1001" or "iii-iv".
    fn new(written: &str) -> Option<Self> {
        let Some(start) = written.find(|sign: char| sign.is_ascii_digit()) else {
            let first = roman(written.split(['-', '–', ' ', ',']).next()?)?;
            return Some(Self { prefix: "roman".to_owned(), first, last: None });
        };
        let (before, rest) = written.split_at(start);
        let prefix = before.rsplit(|sign: char| !sign.is_alphabetic()).next().unwrap_or_default();
        let first = numbers(rest).next()?;
        let range = rest.split([',', ';']).next().and_then(|it| it.split_once(['-', '–', '/']));
        let last = range.and_then(|(_, end)| digit_runs(end).next()).and_then(|end| {
            // MEDLINE leaves out the digits that the last page shares with the first.
            let unit = 10u64.checked_pow(end.len().try_into().ok()?)?;
            let last = (first - first % unit).checked_add(end.parse().ok()?)?;
            // "041103-1" is one page of an article with that number.
            (last >= first || unit > first).then_some(last)
        });
        Some(Self { prefix: prefix.to_owned(), first, last })
    }

    fn holds_paper(&self) -> bool {
        let length = self.last.and_then(|last| last.checked_sub(self.first)?.checked_add(1));
        length.is_some_and(|length| PAPER_LENGTHS.contains(&length))
    }

    fn is_article_number(&self) -> bool {
        (self.prefix == "e" || self.first >= 10_000) && self.last.is_none()
    }

    /// Whether the two start on the same page, or `None` if their numbers cannot be compared.
    fn starts_like(&self, other: &Self, has_supplement: bool) -> Option<bool> {
        let prefixes = [self, other].map(|pages| pages.prefix.as_str());
        let is_one_series =
            prefixes[0] == prefixes[1] || prefixes.contains(&"") && !prefixes.contains(&"roman");
        // A paper that has an article number has its own pages, which count from 1.
        let is_numbered =
            |a: &Self, b: &Self| a.is_article_number() && b.first == 1 && b.last.is_some();
        let is_comparable =
            has_supplement || !is_numbered(self, other) && !is_numbered(other, self);
        // Two ranges that end together are one with a mistake, or a letter and its reply.
        let ends_together = is_one_series
            && self.first != other.first
            && self.last.is_some()
            && self.last == other.last;
        (is_comparable && !ends_together).then_some(is_one_series && self.first == other.first)
    }
}

fn digit_runs(text: &str) -> impl Iterator<Item = &str> {
    text.split(|sign: char| !sign.is_ascii_digit()).filter(|run| !run.is_empty())
}

fn numbers(text: &str) -> impl Iterator<Item = u64> {
    digit_runs(text).filter_map(|run| run.parse().ok())
}
