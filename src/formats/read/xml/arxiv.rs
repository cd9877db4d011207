//! arXiv's own metadata formats for OAI-PMH: `arXiv`, `arXivRaw` and `arXivOld`.

use super::Element;
use crate::formats::read::json::arxiv::MAPPING;
use crate::formats::read::{ids, values};
use crate::record::Record;

pub(super) const ROOTS: [&str; 3] = ["arXiv", "arXivRaw", "arXivOld"];

pub(super) fn record(paper: &Element) -> Record {
    let mut fields = paper.fields(|element, _| match element.name.as_str() {
        "id" | "authors" => Some((String::new(), String::new())),
        "version" => Some(("version".to_owned(), element.child_text("date"))),
        name => Some((name.to_owned(), element.text())),
    });
    let number = paper.child_text("id");
    if !number.is_empty() {
        fields.push("@id", ids::arxiv(&number));
    }
    fields.push("@database", "arXiv");
    paper
        .child("authors")
        .into_iter()
        .flat_map(names)
        .for_each(|name| fields.push("@author", name));
    // `created` may be the date of the latest version. The number has the month of the first.
    let dates = fields.all("created").chain(fields.all("version")).filter_map(values::year);
    let year = dates.chain(year_in(&number)).min();
    fields.push("@created", year.map(|year| year.to_string()).unwrap_or_default());
    MAPPING.record(fields)
}

/// The year in a number such as `2401.00001` or `hep-th/9901001`. arXiv began in 1991.
fn year_in(number: &str) -> Option<i32> {
    let year: i32 = number.rsplit('/').next()?.get(..2)?.parse().ok()?;
    Some(year + if year >= 91 { 1900 } else { 2000 })
}

fn names(authors: &Element) -> Vec<String> {
    match authors.child("author") {
        Some(_) => {
            let name = |author: &Element| author.joined(&["keyname", "forenames", "suffix"], ", ");
            authors.children_named("author").map(name).collect()
        }
        None => listed_names(&authors.text()),
    }
}

/// Splits a list as its submitter typed it: `A. Aoki (1), B. Lind and C. Osei ((1) Somewhere)`.
fn listed_names(list: &str) -> Vec<String> {
    let (mut outside, mut depth) = (String::new(), 0u32);
    for sign in list.chars() {
        match sign {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ if depth == 0 => outside.push(sign),
            _ => {}
        }
    }
    let outside = values::one_line(&outside).replace(" and ", ",").replace(" & ", ",");
    let mut names: Vec<String> = Vec::new();
    for part in outside.split([',', ';', ':']).map(str::trim).filter(|part| !part.is_empty()) {
        match names.last_mut().filter(|_| crate::record::is_suffix(part)) {
            Some(last) => *last += &format!(" {part}"),
            None => names.push(part.to_owned()),
        }
    }
    names
}
