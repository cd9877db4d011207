//! Where a paper stands in its source: its pages, or its article number.

use super::Record;
use crate::text::is_dash;

/// Few journals reach a page with this many digits, so such a "page" is an article number.
const ARTICLE_NUMBER_DIGITS: usize = 5;

/// Writes out a last page that MEDLINE has shortened: after 113, `9` is 119.
fn in_full(first: &str, last: &str) -> String {
    let is_digit = |sign: char| sign.is_ascii_digit();
    let digits = &last[..last.find(|sign| !is_digit(sign)).unwrap_or(last.len())];
    let first_digits = first.len() - first.trim_end_matches(is_digit).len();
    if digits.is_empty() || digits.len() >= first_digits || first.starts_with('0') {
        return last.to_owned();
    }
    let (shared, replaced) = first.split_at(first.len() - digits.len());
    if digits > replaced { format!("{shared}{last}") } else { last.to_owned() }
}

impl Record {
    /// Splits `pages` into the first and the last page. Each may itself contain hyphens, as in
    /// `041103-1-041103-3`. A paper with no pages has its article number as its first page.
    pub(crate) fn page_range(&self) -> (String, String) {
        let pages = self.detail("pages").map(String::from).or_else(|| self.given_article_number());
        let pages = pages.unwrap_or_default().replace(is_dash, "-").replace("--", "-");
        let parts: Vec<_> = pages.split('-').map(str::trim).collect();
        match parts[..] {
            [_, ""] => (pages, String::new()),
            [first, last] => (first.to_owned(), in_full(first, last)),
            _ if parts.len() % 2 == 1 || pages.contains([',', ';']) => (pages, String::new()),
            _ => (parts[..parts.len() / 2].join("-"), parts[parts.len() / 2..].join("-")),
        }
    }

    /// The first and the last page, with `dash` between them.
    pub(crate) fn pages(&self, dash: &str) -> String {
        match self.page_range() {
            (first, last) if last.is_empty() => first,
            (first, last) => format!("{first}{dash}{last}"),
        }
    }

    /// The article number that the import gave apart from the pages.
    pub(crate) fn given_article_number(&self) -> Option<String> {
        let kept = || self.kept(&["articlenumber"]).first().map(|number| number.trim().to_owned());
        self.detail("article_number").map(String::from).or_else(kept)
    }

    /// The article number, if it stands in the place of pages.
    pub(crate) fn article_number(&self) -> Option<String> {
        let (first, last) = self.page_range();
        let digits = first.strip_prefix('e').unwrap_or(&first);
        let looks_like_one =
            digits.len() >= ARTICLE_NUMBER_DIGITS && digits.bytes().all(|b| b.is_ascii_digit());
        let is_one = looks_like_one || self.given_article_number().is_some_and(|it| it == first);
        (last.is_empty() && is_one).then_some(first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shortened_last_page_is_written_out() {
        for (written, pages) in [
            ("113-9", "113 to 119"),
            ("1098 – 104", "1098 to 1104"),
            ("S113-21", "S113 to S121"),
            ("113-9; discussion 120", "113 to 119; discussion 120"),
            ("98-104", "98 to 104"),
            ("1-3, 7-9", "1-3, 7-9"),
            ("041103-5", "041103 to 5"),
            ("041103-1-041103-3", "041103-1 to 041103-3"),
            ("xi-xv", "xi to xv"),
        ] {
            let mut record = Record::default();
            record.set_detail("pages", written.to_owned());
            assert_eq!(record.pages(" to "), pages);
        }
    }
}
