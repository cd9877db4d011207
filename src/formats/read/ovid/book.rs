//! Takes apart the citation of a book, which a chapter has as its Source or its Book Title.

use std::sync::LazyLock;

use regex::Regex;

use super::citation::{PAGES, YEAR};
use crate::formats::read::fields::Fields;

/// One or more names and their role, as in `Oskar, T. [Editor, Reprint Author], `.
static PEOPLE: LazyLock<Regex> = LazyLock::new(|| {
    let roles = r"Eds?\.?|Editors?|Author|Reprint Author|Trans|Translator|Illus|Comp";
    Regex::new(&format!(r"^(?<names>[^\[\]]+)\[(?<role>(?:{roles})(?:[,;][^\]]*)?)\][,;. ]*"))
        .expect("the pattern is valid")
});

/// The forms of what follows the editors. The first that fits is used.
static FORMS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let dated = format!(r"^(?:[^()]*\. )?\((?<year>{YEAR})\)\.");
    let forms = [
        // PsycINFO: "(2012). Title. (pp. 11-31). xvii, 254 pp. Place: Publisher".
        format!(r"{dated}(?<title>.*?) \(pp\. (?:(?<pages>{PAGES}|[ivxlc]+-[ivxlc]+)\))?"),
        format!(r"{dated}(?<title>.*?) (?:[ivxlc]+, )?[0-9]+ pp\."),
        // BIOSIS: "Title.:371-397, 2004".
        format!(r"^(?<title>.*?)\.: ?(?<pages>{PAGES}), (?<year>{YEAR})"),
        // Zoological Record: "Title. Publisher, Place. 2002: 1-234. Chapter pagination: 214-218".
        format!(r"^(?<imprinted>.*)\. (?<year>{YEAR}): .*Chapter pagination: (?<pages>{PAGES})"),
    ];
    forms.iter().map(|form| Regex::new(form).expect("the pattern is valid")).collect()
});

/// Returns the editors at the start of `text`, and the rest of it.
fn editors(mut text: &str) -> (Vec<&str>, &str) {
    let mut found = Vec::new();
    while let Some(people) = PEOPLE.captures(text) {
        let names = people.name("names").map_or("", |names| names.as_str());
        match people["role"].trim_end_matches('.') {
            "Eds" | "Editors" => found.extend(names.split(';')),
            role if role.contains("Ed") => found.extend(names.rsplit(';').next()),
            _ => {}
        }
        text = &text[people.get_match().end()..];
    }
    (found, text)
}

/// Returns the title in "Title. Publisher, Place". A translated title is in brackets.
fn before_imprint<'a>(text: &'a str, publisher: Option<&str>) -> &'a str {
    let by_publisher = publisher.and_then(|name| text.rfind(name)).filter(|at| *at > 0);
    let by_bracket = text.find(']').filter(|_| text.starts_with('[')).map(|at| at + 1);
    // A short word before a full stop may be an abbreviation.
    let mut stops = text.match_indices(". ").map(|(at, _)| at);
    let by_stop = stops.find(|&at| text[..at].rsplit(' ').next().is_some_and(|it| it.len() > 3));
    &text[..by_bracket.or(by_publisher).or(by_stop).unwrap_or(text.len())]
}

/// Adds the book's title as `journal`, unless the record is that book itself.
pub(super) fn add_title(title: &str, fields: &mut Fields) {
    let title = title.trim().trim_end_matches('.');
    let own = fields.first("CT").or(fields.first("TI")).unwrap_or_default().trim_end_matches('.');
    if title != own {
        fields.push("journal", title);
    }
}

/// Adds the fields `editors`, `journal`, `pages` and `year`. Returns false, and adds none, if `text`
/// does not cite a book.
pub(super) fn add_parts(text: &str, fields: &mut Fields) -> bool {
    let text = text.split(" Series Information:").next().unwrap_or_default();
    let (editors, rest) = editors(text);
    editors.iter().for_each(|name| fields.push("editors", name.trim()));
    let Some(parts) = FORMS.iter().find_map(|form| form.captures(rest)) else {
        if rest.len() < text.len() {
            super::citation::add_parts(rest, fields);
        }
        return rest.len() < text.len();
    };
    let part = |name| parts.name(name).map_or("", |part| part.as_str());
    match part("imprinted") {
        "" => add_title(part("title"), fields),
        both => add_title(before_imprint(both, fields.first("PB")), fields),
    }
    fields.push("pages", part("pages"));
    fields.push("year", part("year"));
    true
}
