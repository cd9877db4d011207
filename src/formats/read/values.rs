//! Single values as exports spell them: years, DOIs, and lists in one cell.

use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;

use crate::record::{Name, is_initials, is_suffix};

/// Returns the first year in a date of any form: `2020.0`, `31/12/2020`, `1998 Dec-1999 Jan`,
/// `20200426`.
pub(super) fn year(date: &str) -> Option<i32> {
    let mut date: String = date.nfkc().collect();
    // A spreadsheet may format it as a number: 2,020 or 2.020E+03.
    let groups: Vec<_> = date.trim_end_matches("E+03").split([',', '.', ' ']).collect();
    if groups.len() > 1
        && groups[1..].iter().all(|group| group.len() == 3 && group.parse::<u16>().is_ok())
    {
        date = groups.concat();
    }
    let runs = date.split(|c: char| !c.is_ascii_digit());
    let years = runs.filter(|run| matches!(run.len(), 4 | 6 | 8 | 14)).filter_map(|run| {
        // 15012020 must be day-first, because as YYYYMMDD its month would be 20.
        let is_day_first = run.len() == 8 && &run[4..6] > "12";
        (if is_day_first { &run[4..] } else { &run[..4] }).parse().ok()
    });
    years.into_iter().find(|year| (1000..2200).contains(year))
}

/// Extracts a DOI, without any resolver URL or label around it.
pub(super) fn doi(text: &str) -> Option<String> {
    let (lead, rest) = text.split_at(text.find("10.")?);
    let (lead, written) =
        (lead.to_lowercase(), rest.split_whitespace().next()?.replace("\\_", "_"));
    // A library's proxy server rewrites the resolver's host name to "doi-org".
    let bare = if lead.contains("doi.org") || lead.contains("doi-org") {
        percent_decode_str(&written).decode_utf8_lossy().into_owned()
    } else if lead.is_empty() || lead.contains("doi") && !lead.contains("://") {
        written
    } else {
        return None;
    };
    let (prefix, suffix) = bare.split_once('/')?;
    let is_registrant = prefix.len() > 5 && prefix.bytes().all(|b| b.is_ascii_digit() || b == b'.');
    (is_registrant && !suffix.is_empty()).then_some(bare)
}

/// Collapses white space, so that the text is one line with single spaces.
pub(super) fn one_line(text: &str) -> String {
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ").trim().to_owned()
}

/// Splits at semicolons, but not at those that end an entity, as in `0.18 &#956;m`.
pub(super) fn at_semicolons(text: &str) -> Vec<String> {
    let (mut items, mut start) = (Vec::new(), 0);
    let mut entity_end = None;
    for (end, _) in text.match_indices(';') {
        let name_start =
            text[..end].trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '#').len();
        let name = &text[name_start..end];
        let is_escaped = text[..name_start].ends_with('&') || entity_end == Some(name_start);
        let is_entity = is_escaped
            && name.len() < 32
            && html_escape::decode_html_entities(&format!("&{name};")).len() != name.len() + 2;
        entity_end = (is_entity && name == "amp").then_some(end + 1);
        if !is_entity {
            items.push(text[start..end].to_owned());
            start = end + 1;
        }
    }
    items.push(text[start..].to_owned());
    items
}

/// Splits at semicolons if there are any, and otherwise at commas.
pub(super) fn at_semicolons_or_commas(text: &str) -> Vec<String> {
    match text.contains(';') {
        true => at_semicolons(text),
        false => text.split(", ").flat_map(split_unless_in_number).collect(),
    }
}

fn split_unless_in_number(text: &str) -> Vec<String> {
    match text.contains(|c: char| c.is_ascii_digit()) {
        true => vec![text.to_owned()],
        false => text.split(',').map(str::to_owned).collect(),
    }
}

/// Whether an item in a list of authors is a real name, and not a placeholder such as "et al".
pub(super) fn is_name(written: &str) -> bool {
    written.contains(char::is_alphabetic)
        && !["et al", "others"].contains(&written.trim_end_matches('.'))
}

/// Cleans up a name by removing any number that a database appended for the person or the
/// affiliation. "Griffin DK" becomes "Griffin, DK", so that "DK" is not taken for the family name.
pub(super) fn name(written: &str) -> String {
    let is_number = |text: &str| text.chars().all(|c| c.is_ascii_digit() || ", )".contains(c));
    let marked = written.rsplit_once(" (").or(written.rsplit_once(" 0"));
    let bare = marked.filter(|(_, mark)| is_number(mark)).map_or(written, |(name, _)| name);
    Name::with_initials_last(bare).map_or_else(|| bare.to_owned(), |name| name.inverted())
}

/// Splits a cell into names. It accepts forms such as `A; B`, `A and B`, `Pan, Y., Yu, C.` and
/// `Griffin DK, Larkin DM.`
pub(super) fn names(text: &str) -> Vec<String> {
    if text.contains(';') {
        return at_semicolons(text);
    }
    // Engineering Village appends affiliation numbers to a name: `Guarino, A. (1, 2)`.
    if text.ends_with(')') && name(text).matches(',').count() < 2 {
        return vec![text.to_owned()];
    }
    text.split(" and ").flat_map(names_at_commas).collect()
}

fn names_at_commas(text: &str) -> Vec<String> {
    // PubMed closes its list with a full stop.
    let closes_list =
        text.matches('.').count() == 1 && text.contains(", ") && !text.ends_with(|c| c != '.');
    let parts: Vec<_> = text.split(',').map(str::trim).filter(|part| !part.is_empty()).collect();
    let has_initials = |part: &str| part.split(' ').any(is_initials) && part.contains(' ');
    if let [family, given] = parts[..]
        && !has_initials(family)
        && (!family.contains(' ') || !given.contains(' ') || family.starts_with(char::is_lowercase))
    {
        return vec![text.to_owned()];
    }
    let mut names: Vec<String> = Vec::new();
    for part in parts {
        let is_tail = is_initials(part) || is_suffix(part);
        match names.last_mut().filter(|_| is_tail) {
            Some(last) => *last += &format!(", {part}"),
            None => names.push(part.to_owned()),
        }
    }
    if let Some(last) = names.last_mut().filter(|last| closes_list && !last.contains(',')) {
        last.pop();
    }
    names
}
