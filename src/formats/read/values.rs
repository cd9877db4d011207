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

/// Splits a list of DOIs after the first. A DOI may itself hold semicolons and commas, so a
/// separator counts only if another DOI follows it.
fn first_of_dois(text: &str) -> (&str, &str) {
    let start = text.find("10.").unwrap_or(text.len());
    let starts_doi = |next: &str| {
        let next = next.trim_start_matches([';', ',', '|', ' ', '\n']);
        let next = &next[..next.floor_char_boundary(40)];
        let lead = next.split_once("10.").filter(|(_, rest)| {
            rest.split_once('/')
                .is_some_and(|(code, _)| code.len() > 3 && code.parse::<u32>().is_ok())
        });
        lead.is_some_and(|(lead, _)| lead.is_empty() || lead.to_lowercase().contains("doi"))
    };
    let mut gaps =
        text[start..].match_indices([';', ',', '|', ' ', '\n']).map(|(at, _)| start + at);
    text.split_at(gaps.by_ref().take(20).find(|&at| starts_doi(&text[at..])).unwrap_or(text.len()))
}

pub(super) fn has_several_dois(text: &str) -> bool {
    !first_of_dois(text).1.is_empty()
}

/// Extracts the first DOI, without any resolver URL or label around it.
pub(super) fn doi(text: &str) -> Option<String> {
    let text = first_of_dois(text).0;
    let (lead, rest) = text.split_at(text.find("10.")?);
    let (lead, written) = (
        lead.to_lowercase(),
        rest.split_whitespace().next()?.trim_end_matches([';', ',']).replace("\\_", "_"),
    );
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

/// Marks a name as an organisation's, in the way that BibTeX does. `Marks` takes the mark off again.
pub(super) fn as_organisation(name: &str) -> String {
    match name.trim().is_empty() || name.contains(['{', '}']) {
        true => name.to_owned(),
        false => format!("{{{}}}", one_line(name)),
    }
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

/// Splits what a file gives as one author but is plainly several: a collaboration before its first
/// member, as in "BESIII Collaboration:M. Ablikim", or a list such as "Wang Y., Li X.".
pub(super) fn authors_in(written: &str) -> Vec<&str> {
    let is_group = |name: &str| name.trim_end().to_lowercase().ends_with("collaboration");
    match written.split_once(':') {
        Some((group, member)) if is_group(group) => vec![group.trim(), member.trim()],
        _ if written.contains(',')
            && written
                .split(',')
                .all(|part| part.ends_with('.') && is_family_and_initials(part)) =>
        {
            written.split(',').map(str::trim).collect()
        }
        _ => vec![written],
    }
}

fn ends_in_initials(name: &str) -> bool {
    name.rsplit_once(' ').is_some_and(|(_, last)| is_initials(last))
}

/// Whether `name` has the form "Li X.", in which the first word is not an initial.
fn is_family_and_initials(name: &str) -> bool {
    let first = name.split_whitespace().next().unwrap_or_default();
    ends_in_initials(name.trim()) && first.chars().count() > 1 && !first.contains('.')
}

/// Splits a list of keywords at its commas, but not at those in brackets or in a chemical name such
/// as "1,2-diol" or "N,N-dimethylamine".
pub(super) fn at_commas(text: &str) -> Vec<String> {
    let (mut items, mut start, mut depth) = (Vec::new(), 0, 0usize);
    let is_locant = |word: Option<&str>| {
        let word = word.unwrap_or_default();
        word.len() == 1 || !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
    };
    let is_gap = |c: char| !c.is_alphanumeric();
    for (at, sign) in text.match_indices(['(', ')', ',']) {
        match sign {
            "(" => depth += 1,
            ")" => depth = depth.saturating_sub(1),
            _ if depth > 0 => {}
            _ if is_locant(text[..at].rsplit(is_gap).next())
                && is_locant(text[at + 1..].split(is_gap).next()) => {}
            _ => items.push(text[std::mem::replace(&mut start, at + 1)..at].to_owned()),
        }
    }
    items.push(text[start..].to_owned());
    items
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
        // "Li X." could be initials, like "Yu P.", so it depends on whether the last name has any.
        let is_whole = |last: &str| last.contains(',') || ends_in_initials(last);
        let is_short_name = |last: &str| is_whole(last) && is_family_and_initials(part);
        let is_tail = |last: &str| is_suffix(part) || is_initials(part) && !is_short_name(last);
        match names.last_mut().filter(|last| is_tail(last)) {
            Some(last) => *last += &format!(", {part}"),
            None => names.push(part.to_owned()),
        }
    }
    if let Some(last) = names.last_mut().filter(|last| closes_list && !last.contains(',')) {
        last.pop();
    }
    names
}
