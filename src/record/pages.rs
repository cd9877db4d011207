//! Where a paper stands in its source: its pages, or its article number.

use super::Record;
use crate::text::is_dash;

/// Few journals reach a page with this many digits, so such a "page" is an article number.
const ARTICLE_NUMBER_DIGITS: usize = 5;

/// A shortened range is not believed if it would make a paper longer than this.
const MAX_SHORTENED_SPAN: u32 = 300;

/// Whether `letters` may stand before a page, as the S of a supplement does. A longer word starts
/// the code of an abstract, such as `ABC2017-784`.
fn is_page_prefix(letters: &str) -> bool {
    letters.len() <= 2 || letters == "Suppl" || letters.chars().all(|sign| "ivx".contains(sign))
}

/// Returns the last page of `first-last`, written out if MEDLINE has shortened it: after 113, `9`
/// is 119. Returns `None` if the two may be one code and no range, as `041102-3` may.
fn last_page(first: &str, last: &str) -> Option<String> {
    let start = first.trim_start_matches(|sign: char| sign.is_ascii_alphabetic());
    let prefix = &first[..first.len() - start.len()];
    let end = &last[..last.bytes().take_while(u8::is_ascii_digit).count()];
    if end.is_empty() || start.is_empty() || !start.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(last.to_owned());
    } else if !is_page_prefix(prefix) {
        return None;
    } else if end.len() >= start.len() {
        return Some(last.to_owned());
    } else if start.starts_with('0') || start.len() > ARTICLE_NUMBER_DIGITS {
        return None;
    }
    let (shared, replaced) = start.split_at(start.len() - end.len());
    let span = end.parse::<u32>().ok()?.checked_sub(replaced.parse().ok()?)?;
    (1..=MAX_SHORTENED_SPAN).contains(&span).then(|| format!("{prefix}{shared}{last}"))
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
            [first, last] => match last_page(first, last) {
                Some(last) => (first.to_owned(), last),
                None => (pages, String::new()),
            },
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
            ("e113-9", "e113 to e119"),
            ("12345-51", "12345 to 12351"),
            ("041103-5", "041103-5"),
            ("127401-4", "127401-4"),
            ("ABC2019-654", "ABC2019-654"),
            ("ABC2019-12654", "ABC2019-12654"),
            ("2019-654", "2019-654"),
            ("113-2", "113-2"),
            ("12,336-12,346", "12,336 to 12,346"),
            ("041103-1-041103-3", "041103-1 to 041103-3"),
            ("xi-xv", "xi to xv"),
        ] {
            let mut record = Record::default();
            record.set_detail("pages", written.to_owned());
            assert_eq!(record.pages(" to "), pages);
        }
    }
}
