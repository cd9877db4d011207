//! Takes apart Ovid's Source field, which is a whole citation in a form that depends on the
//! database.

use std::sync::LazyLock;

use regex::Regex;

use crate::formats::read::fields::Fields;

const MONTH: &str = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Spring|Summer|Autumn|Fall|Winter)[a-z]*\.?";
pub(super) const YEAR: &str = r"(?:1[6-9]|20)[0-9]{2}";
pub(super) const PAGES: &str = r"[A-Za-z]*[0-9][0-9A-Za-z]*(?:-[A-Za-z]*[0-9]+)?";

/// The forms of what follows the name of the journal. The one that starts first is used.
static FORMS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let (volume, issue) = (r"(?<volume>[0-9]+[A-Z]?)", r"(?: ?\((?<issue>[^()]*)\))");
    let forms = [
        // Journals@Ovid: "August 2011;43(8):647-653".
        format!(
            r" (?:{MONTH}(?:[/-]{MONTH})? (?:[0-9]+, )?)?{YEAR}; ?{volume}{issue}?(?:: ?(?<pages>{PAGES}))?"
        ),
        // Embase: "12 (Supplement 3) (pp 45-51), 2018".
        format!(r" (?:{volume}{issue}? )?\((?:pp (?<pages>{PAGES})|no pagination)\)"),
        // Inspec and PsycINFO: "vol.4, no.2, Feb. 2016, pp.15-19".
        format!(
            r" [Vv]ol\.? ?{volume}{issue}?(?:, no\.? ?(?<number>[0-9-]+))?(?:.*?\bpp?\.? ?(?<pages>{PAGES}))?"
        ),
        format!(r" (?:{MONTH} )?{YEAR}, pp?\. ?(?<pages>{PAGES})"),
        // MEDLINE and most others: "8(6):1048-1064, 2015".
        format!(r" {volume}{issue}?: ?(?<pages>{PAGES})"),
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

/// Adds the fields `journal`, `volume`, `issue`, `pages` and `year`, as far as `source` has them.
pub(super) fn add_parts(source: &str, fields: &mut Fields) {
    let found = FORMS.iter().filter_map(|form| form.captures(source));
    let parts = found.min_by_key(|parts| parts.get_match().start());
    let start = parts.as_ref().map_or(source.len(), |parts| parts.get_match().start());
    let name = &source[..start];
    let name = name.split_once(". Conference: ").map_or(name, |(journal, _)| journal);
    fields.push("journal", name.trim_end_matches(['.', ',', ';', ':', ' ']));
    for (key, group) in
        [("volume", "volume"), ("issue", "issue"), ("issue", "number"), ("pages", "pages")]
    {
        let part = parts.as_ref().and_then(|parts| parts.name(group));
        fields.push(key, part.map_or("", |part| part.as_str()));
    }
    // The name of a conference may have another year, so the rest is searched first.
    let year = [&source[start..], source].into_iter().find_map(|text| YEARS.captures(text)?.get(1));
    fields.push("year", year.map_or("", |year| year.as_str()));
}
