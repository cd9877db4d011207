//! Compares the numbers that reports and patents are known by.

use serde_json::Value;

use super::is_in;
use crate::record::{Record, listed_type, texts};

const MAX_BYTES: usize = 200;
/// The names of the fields that hold such a number in any record, without case or punctuation.
/// `088` and `027` are MARC's.
const NAMED_FIELDS: &str = "reportnumber reportno patentnumber patentno 088 027";
/// The fields that hold it in a report or a patent. RIS and EndNote put it where a book has its
/// ISBN, and BibTeX where an article has its issue.
const BORROWED_FIELDS: &str = "number publicationnumber issue isbn issn pn m1 %@ 013";

/// A report may have a number from each sponsor, and a patent that of its application too.
pub(super) struct Serials {
    pub(super) is_report_or_patent: bool,
    /// The groups of digits in each number. Databases write the letters before them differently.
    numbers: Vec<Vec<String>>,
}

impl Serials {
    pub(super) fn of(record: &Record) -> Self {
        let kind = record.detail("type").and_then(|kind| listed_type(&kind));
        let is_report_or_patent = matches!(kind, Some("report" | "patent"));
        // What a format has beyond the record model is kept in an object named after the format.
        let kept = record.others.values().filter_map(Value::as_object).flatten();
        let fields = record.others.iter().chain(kept).filter(|(name, _)| {
            let mut name = name.to_ascii_lowercase();
            name.retain(|sign| !" -_.".contains(sign));
            is_in(NAMED_FIELDS, &name) || is_report_or_patent && is_in(BORROWED_FIELDS, &name)
        });
        let mut numbers = Vec::new();
        for text in fields.flat_map(|(_, value)| texts(value)) {
            let items = text[..text.floor_char_boundary(MAX_BYTES)].split(';').map(str::trim);
            let items = items.filter(|item| !is_issn(item));
            numbers.extend(items.filter_map(|item| groups(item, kind == Some("patent"))));
        }
        Self { is_report_or_patent, numbers }
    }

    /// Whether the two have a number in common, or `None` if either has none.
    pub(super) fn agree(&self, other: &Self) -> Option<bool> {
        let are_one = |a: &[String], b: &[String]| {
            a.ends_with(b) || b.ends_with(a) || a.concat() == b.concat()
        };
        (!self.numbers.is_empty() && !other.numbers.is_empty())
            .then(|| self.numbers.iter().any(|a| other.numbers.iter().any(|b| are_one(a, b))))
    }
}

/// All the reports of a series have its ISSN.
fn is_issn(text: &str) -> bool {
    let first = text.split(' ').next().unwrap_or_default();
    first.split_once('-').is_some_and(|(start, end)| {
        let (values, count) = (start.chars().chain(end.chars()), [start.len(), end.len()]);
        let values = values.map(|sign| sign.to_digit(10).or("xX".contains(sign).then_some(10)));
        let sum = (1..=8).rev().zip(values).map(|(weight, value)| Some(weight * value?));
        count == [4, 4] && sum.sum::<Option<u32>>().is_some_and(|sum| sum % 11 == 0)
    })
}

/// Reads "ORNL/TM-2020/101a" as `2020` and `101a`, and "US 10,000,001 B2" as `10000001`.
fn groups(written: &str, is_patent: bool) -> Option<Vec<String>> {
    let plain = written.to_ascii_lowercase().replace(',', "");
    let mut number = &plain[plain.find(|sign: char| sign.is_ascii_digit())?..];
    // In MARC the next subfield begins at a dollar sign.
    number = number.split('$').next().unwrap_or(number);
    if is_patent {
        // The code at the end says only at which stage the patent was printed.
        number = number.split(char::is_alphabetic).next().unwrap_or(number);
    }
    let groups = number.split(|sign: char| !sign.is_alphanumeric()).filter(|it| !it.is_empty());
    let groups = groups.map(|group| if is_patent { group } else { group.trim_start_matches('0') });
    Some(groups.map(str::to_owned).collect())
}
