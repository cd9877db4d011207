//! Recognises the exports that numdex does not read, so that each is named and gives no record.

use super::{Records, values};
use crate::record::Record;

/// Each row has the starts of lines that all occur in a listing, and a description for the error.
const LISTINGS: [(&[&str], &str); 6] = [
    (&["<RECORD "], "Engineering Village's plain text; download the records as RIS or BibTeX"),
    (&["Scopus", "EXPORT DATE"], "Scopus's plain text; export the records as RIS or CSV"),
    (
        &["DOCUMENT TYPE:", "SOURCE: Scopus"],
        "Scopus's plain text; export the records as RIS or CSV",
    ),
    (&["ProQuest document ID:"], "ProQuest's plain text; export the records as RIS"),
    (&["Record #1 of"], "the Cochrane Library's plain text; export the records as RIS"),
    (
        &["{Reference Type}:"],
        "NoteExpress's tagged text; export the records as RefWorks or EndNote",
    ),
];
const PUBMED: &str = "PubMed's Summary or Abstract text; save the records in the format PubMed";
const OVID: &str = "Ovid's listing of citations; export the records as RIS or Reprint/Medlars";
const LABELLED: &str = "a listing with labelled fields; export the records as RIS or CSV";
const REFERENCES: &str =
    "a list of formatted references; export them from a reference manager as RIS or BibTeX";
const UNIMARC: &str =
    "the record is UNIMARC, not MARC 21; export it as MARC 21, Dublin Core or RIS";

/// Describes a text that lists records for people to read, if `head` is the start of one.
pub(super) fn listing(head: &str) -> Option<&'static str> {
    let lines = || head.lines().map(str::trim).filter(|line| !line.is_empty());
    let has = |start: &&str| lines().any(|line| line.starts_with(start));
    if let Some((_, what)) = LISTINGS.iter().find(|(starts, _)| starts.iter().all(has)) {
        return Some(what);
    }
    let has_label = |labels: &[&str]| {
        let is_label = |text: &str| labels.iter().any(|label| label.eq_ignore_ascii_case(text));
        lines().any(|line| is_label(line.split(':').next().unwrap_or(line).trim_end()))
    };
    let is_labelled = has_label(&["title"])
        && has_label(&["author", "authors", "author(s)"])
        && has_label(&["abstract", "source", "year", "journal"]);
    // A table of one column may hold references as its titles.
    let is_table = lines().next().is_some_and(|line| {
        ["title", "abstract"].iter().any(|heading| line.eq_ignore_ascii_case(heading))
    });
    let is_numbered = lines().take(5).any(|line| after_number(line).is_some());
    let references = lines().take(20).filter(|line| is_reference(line)).count();
    // Ovid puts each citation's number on a line of its own.
    let is_number = |line: &str| line.strip_suffix('.').is_some_and(|it| it.parse::<u32>().is_ok());
    if lines().any(is_number) && ["Search Strategy:", "UI: ", "AN: "].iter().any(has) {
        Some(OVID)
    } else if is_labelled {
        Some(LABELLED)
    } else if is_table {
        None
    } else if head.contains("PMID: ") && (is_numbered || has(&"PMID: ")) {
        Some(PUBMED)
    } else {
        (references >= 2 || references == 1 && lines().count() == 1).then_some(REFERENCES)
    }
}

/// Returns what follows the number in a line that starts with `1.`, `1:`, `1)` or `[1]`.
fn after_number(line: &str) -> Option<&str> {
    let (number, rest) = line.split_once(char::is_whitespace)?;
    let digits = number.strip_suffix(['.', ':', ')', ']'])?.trim_start_matches(['[', '(']);
    digits.parse::<u16>().ok().map(|_| rest)
}

fn is_reference(line: &str) -> bool {
    let has_year_in_brackets = line.split(" (").nth(1).is_some_and(|rest| {
        rest.get(..6).is_some_and(|year| year.ends_with(").") && values::year(year).is_some())
    });
    let is_numbered = after_number(line).is_some_and(|rest| values::year(rest).is_some());
    line.len() > 30 && !line.contains('\t') && (has_year_in_brackets || is_numbered)
}

/// Refuses a file that gives one record with nothing of a paper in it. Any JSON object is read as a
/// record, and archives often have one that describes the download.
pub(super) fn unless_other_data(mut records: Records) -> Result<Records, String> {
    let first: Vec<_> = records.by_ref().take(2).collect();
    match &first[..] {
        [(_, Ok(record))]
            if !record.is_deletion
                && record.authors.is_empty()
                && [&record.title, &record.abstract_text, &record.doi]
                    .iter()
                    .all(|it| it.is_none()) =>
        {
            Err("the file holds no record with a title or an abstract".to_owned())
        }
        _ => Ok(Box::new(first.into_iter().chain(records))),
    }
}

/// Refuses a record that was read as MARC 21 but is UNIMARC. That has the same structure, but its
/// title is in field 200, which MARC 21 does not use.
pub(super) fn unless_unimarc(record: Record) -> Result<Record, String> {
    let has_field = |tag| record.others.get("marc").is_some_and(|kept| kept.get(tag).is_some());
    match record.title.is_none() && has_field("200") {
        true => Err(UNIMARC.to_owned()),
        false => Ok(record),
    }
}
