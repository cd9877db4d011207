//! Takes apart Ovid's Source field, which is a whole citation in a form that depends on the
//! database.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::formats::read::fields::Fields;

const MONTH: &str = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Spring|Summer|Autumn|Fall|Winter)[a-z]*\.?";
pub(super) const YEAR: &str = r"(?:1[6-9]|20)[0-9]{2}";
pub(super) const PAGES: &str = r"[A-Za-z]*[0-9][0-9A-Za-z]*(?:-[A-Za-z]*[0-9]+)?";
/// Words after which a number is not the volume.
const PART_WORDS: [&str; 7] = ["Suppl", "Supplement", "Pt", "Part", "No", "no", "Issue"];
/// Words that belong to the name of a conference, and not to that of its publisher.
const MEETING_WORDS: [&str; 8] =
    ["proc", "conf", "symp", "workshop", "meeting", "congress", "digest", "papers"];

/// The forms of what follows the name of the journal. The one that starts first is used.
static FORMS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let (volume, issue) = (r"(?<volume>[0-9]+[A-Z]?)", r"(?: ?\((?<issue>[^()]*)\))");
    let date = format!(r"(?:[0-9]{{1,2}} )?{MONTH}(?:[/-]{MONTH})?(?: [0-9]{{1,2}},?)?");
    let forms = [
        // Zoological Record, with no volume: "2007 15 June; 433-441".
        format!(r" {YEAR}(?: {date})?; ?(?:(?<pages>[0-9]+-[0-9]+)|[0-9]+ ?pp)\.*$"),
        format!(r" {YEAR} {date}; ?{volume}{issue}?: ?(?<pages>{PAGES})"),
        // Political Science Abstracts: "12(3), Winter 2007: 7-14".
        format!(r" {volume}{issue}?, (?:{date} )?{YEAR}: ?(?<pages>{PAGES})"),
        format!(r" {date} {YEAR}: ?(?<pages>{PAGES})"),
        // Journals@Ovid: "August 2011;43(8):647-653".
        format!(
            r" (?:{MONTH}(?:[/-]{MONTH})? (?:[0-9]+, )?)?{YEAR}; ?{volume}{issue}?(?:: ?(?<pages>{PAGES}))?"
        ),
        // Embase: "12 (Supplement 3) (pp 45-51), 2018".
        format!(r" (?:{volume}{issue}? )?\((?:pp (?<pages>{PAGES})|no pagination)\)"),
        // Inspec and PsycINFO: "vol.4, no.2, Feb. 2016, pp.15-19".
        format!(
            r" (?<part>Part )?[Vv]ol\.? ?{volume}{issue}?(?:, no\.? ?(?<number>[0-9-]+))?(?:.*?\bpp?\.? ?(?<pages>{PAGES}))?"
        ),
        format!(r" (?:{MONTH} )?{YEAR}, pp?\. ?(?<pages>{PAGES})"),
        // MEDLINE and most others: "8(6):1048-1064, 2015".
        format!(r" {volume}{issue}?: ?(?<pages>{PAGES})"),
        format!(
            r" {volume} (?<number>(?:Suppl|Pt|Spec No)\b[^:()]{{0,12}}){issue}?: ?(?<pages>{PAGES})"
        ),
        format!(r" {volume}{issue}"),
        format!(r"[.,] (?:{MONTH} )?{YEAR}(?: {MONTH}(?: [0-9]+)?)?\.?$"),
    ];
    forms.iter().map(|form| Regex::new(form).expect("the pattern is valid")).collect()
});

static YEARS: LazyLock<Regex> = LazyLock::new(|| {
    // A number after a colon or "pp.", or beside a hyphen, is a page.
    Regex::new(&format!(r"(?:^|[^.:] |[^p]\. |\(|Publication: )({YEAR})(?:[ ,.;:)]|$)"))
        .expect("the pattern is valid")
});

/// Splits Inspec's "Proceedings. Publisher", if only one full stop can be the one between them.
fn split_at_publisher(name: &str) -> Option<(&str, &str)> {
    let stops = name.match_indices(". ").map(|(at, _)| (&name[..at], &name[at + 2..]));
    let stops: Vec<_> = stops
        .filter(|(title, publisher)| {
            let (last, publisher) = (title.rsplit(' ').next(), publisher.to_lowercase());
            // A short word before a full stop may be an abbreviation.
            last.is_some_and(|word| word.len() > 4 || !word.ends_with(char::is_alphabetic))
                && !MEETING_WORDS.iter().any(|word| publisher.contains(word))
        })
        .collect();
    let after_bracket = stops.iter().rfind(|(title, _)| title.ends_with(')'));
    after_bracket.or(stops.first().filter(|_| stops.len() == 1)).copied()
}

/// Whether the number that was taken for the volume may be something else.
fn is_volume_doubtful(source: &str, parts: &Captures) -> bool {
    let Some(volume) = parts.name("volume") else { return false };
    let (before, after) = (&source[..volume.start()], &source[volume.end()..]);
    let word_before = before.trim_end_matches([' ', '.']).rsplit(' ').next().unwrap_or_default();
    // Some journals number their volumes by the year, but then the date is given as well.
    let is_date = YEARS.is_match(volume.as_str())
        && after.starts_with(':')
        && !YEARS.is_match(before)
        && !YEARS.is_match(after);
    is_date || PART_WORDS.contains(&word_before)
}

/// Adds the fields `journal`, `volume`, `issue`, `pages`, `year` and `publisher`, as far as `source`
/// has them.
pub(super) fn add_parts(source: &str, fields: &mut Fields) {
    let found = FORMS.iter().filter_map(|form| form.captures(source));
    let parts = found.min_by_key(|parts| parts.get_match().start());
    let start = parts.as_ref().map_or(source.len(), |parts| parts.get_match().start());
    let name = &source[..start];
    let name = name.split_once(". Conference: ").map_or(name, |(journal, _)| journal);
    let name = name.trim_end_matches(['.', ',', ';', ':', ' ']);
    // Inspec ends the name of a journal with a comma, and a conference's publisher with a full stop.
    let has_publisher = parts.as_ref().is_some_and(|parts| {
        let is_dated = parts.name("volume").is_none() && parts[0].contains(", p");
        let is_conference = fields.all("PT").any(|kind| kind.starts_with("Conference"));
        source[..start].ends_with('.')
            && (parts.name("part").is_some() || is_dated && is_conference)
    });
    let (name, publisher) =
        split_at_publisher(name).filter(|_| has_publisher).unwrap_or((name, ""));
    fields.push("journal", name);
    fields.push("publisher", publisher);
    let is_doubtful = parts.as_ref().is_some_and(|parts| is_volume_doubtful(source, parts));
    for (key, group) in
        [("volume", "volume"), ("issue", "issue"), ("issue", "number"), ("pages", "pages")]
    {
        let part = parts.as_ref().and_then(|parts| parts.name(group));
        let part = part.filter(|_| key != "volume" || !is_doubtful);
        fields.push(key, part.map_or("", |part| part.as_str()));
    }
    // The name of a conference may have another year, so the rest is searched first.
    let year = [&source[start..], source].into_iter().find_map(|text| YEARS.captures(text)?.get(1));
    fields.push("year", year.map_or("", |year| year.as_str()));
}
