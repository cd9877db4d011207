//! A record's authors and editors as a citation names them.
//!
//! [`Name::parse`] sees one name alone. The rest of the record often settles what that leaves open,
//! such as whether "Wang X" ends in an initial.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::Record;
use super::capitals::{self, Lead, has_vowel};
use super::name::{Name, is_corporate, is_initials, is_suffix};

/// The member that lists the names which the import marked as organisations'.
pub(crate) const CORPORATE_NAMES: &str = "corporate_names";
/// The member that says which lists, `authors` or `editors`, ended in "and others".
pub(crate) const ET_AL: &str = "et_al";

/// More words that show an organisation. A search does not use them, since it finds such a name
/// either way, but a citation must not turn the name round.
const ORGANISATION_WORDS: &str = "academy administration alliance associates authority bureau \
    centre centers collaborations collaborative collaborators college commission company \
    consortia corp council department directorate federation foundation gmbh hospital inc \
    industries initiative institut institutes institution instruments investigators \
    laboratories llc ltd ministry nations network observatory organisation partnership plc program \
    programme project research study survey systems technologies \
    universidad università universität université";
static TELLING_WORDS: LazyLock<FxHashSet<&str>> =
    LazyLock::new(|| ORGANISATION_WORDS.split(' ').collect());
/// Small words that join the words of an organisation's name, and are no particles.
const JOINING_WORDS: [&str; 5] = ["&", "for", "für", "on", "the"];
/// The formats that always divide a person's name, by the members that keep their other fields.
const DIVIDING_FORMATS: [&str; 5] = ["medline", "pubmed", "wos", "marc", "crossref"];
/// How PubMed writes the suffixes that others write in Roman numerals.
const ORDINALS: [&str; 4] = ["2nd", "3rd", "4th", "5th"];

#[derive(Debug, PartialEq)]
pub(crate) enum Contributor {
    Person {
        family: String,
        given: String,
        suffix: String,
        /// Whether the record has the given names first.
        is_given_first: bool,
    },
    /// An organisation's name, or any other that has no parts.
    Literal(String),
}

/// If `written` ends in "et al." or the like, returns the name before that, which may be empty.
pub(crate) fn before_et_al(written: &str) -> Option<&str> {
    let text = written.trim_end_matches([' ', '.', ']', ')']);
    if text.trim_start_matches([' ', '.', '[']).eq_ignore_ascii_case("others") {
        return Some("");
    }
    ["et al", "et. al", "et.al", "et alii", "and others"].into_iter().find_map(|mark| {
        let (name, end) = text.split_at_checked(text.len().checked_sub(mark.len())?)?;
        let is_mark = end.eq_ignore_ascii_case(mark) && !name.ends_with(char::is_alphanumeric);
        is_mark.then(|| name.trim_end_matches([' ', ',', ';', '[', '(']))
    })
}

/// Returns the whole name if its words alone show that it is an organisation's.
pub(crate) fn organisation(written: &str) -> Option<String> {
    let name = Name::parse(written);
    let is_telling = |word: &str| {
        let word = word.trim_matches([',', '.', '(', ')']).to_lowercase();
        TELLING_WORDS.contains(word.as_str())
    };
    // "Service RF" and "Council, Anne" are people, so one word before the initials is too little.
    let has_words = |text: &str| {
        let is_joined = text.split(' ').any(|word| JOINING_WORDS.contains(&word));
        text.contains(' ') && (is_corporate(text) || is_joined || text.split(' ').any(is_telling))
    };
    if !written.contains(',') {
        let lead = Name::with_initials_last(written).map_or(written, |name| name.family);
        let is_group = written.starts_with("Group ") || written.starts_with("Team ");
        return (has_words(lead) || is_group).then(|| written.to_owned());
    }
    match has_words(name.family) {
        // An earlier release stored "Study Group ABC" as "Study Group, ABC".
        true if is_initials(name.given) && name.suffix.is_empty() => {
            Some(format!("{} {}", name.family, name.given))
        }
        true => Some(written.to_owned()),
        false => name.corporate().or_else(|| {
            let ends_as_company = written.rsplit([' ', ',']).next().is_some_and(is_telling);
            (ends_as_company || written.matches(',').count() > 2).then(|| written.to_owned())
        }),
    }
}

/// Whether `word` is capitals that cannot be a name, as "JRRT" cannot.
fn is_run_of_initials(word: &str) -> bool {
    (2..=5).contains(&word.len())
        && word.bytes().all(|b| b.is_ascii_uppercase())
        && !has_vowel(word)
}

/// Parses one name of `list`, which has no organisation's name.
fn person<'a>(written: &'a str, list: &[&str]) -> Name<'a> {
    let (rest, last) = written.rsplit_once(' ').unwrap_or(("", written));
    let rest = rest.trim_end_matches(',');
    // "Tomas Osei, Jr." and "Osei, Tomas Jr" end in a suffix, but "Osei, III" may end in initials.
    if (is_suffix(last) || ORDINALS.contains(&last)) && rest.contains(' ') {
        let name = undivided(rest, list);
        if name.suffix.is_empty() {
            return Name { suffix: last, ..name };
        }
    }
    undivided(written, list)
}

fn undivided<'a>(written: &'a str, list: &[&str]) -> Name<'a> {
    if let Some(Lead::Family(name)) = capitals::lead(written) {
        return name;
    }
    let Some((family, last)) = written.rsplit_once(' ').filter(|_| !written.contains(',')) else {
        return Name::parse(written);
    };
    if is_run_of_initials(last) && family.contains(char::is_lowercase) && !family.contains('.') {
        let name = Name { family, given: last, suffix: "" };
        return Name::with_initials_last(written).unwrap_or(name);
    }
    let name = Name::parse(written);
    // U, O and E are family names too. A list in which others have their initials last shows that
    // they are not meant so, and a lone "Smith E" is far commoner than a lone "Weinan E".
    let others = || list.iter().filter(|other| **other != written);
    let is_family = (matches!(last, "U" | "O") || last == "E" && list.len() > 1)
        && !others().any(|other| Name::with_initials_last(other).is_some());
    match Name::with_initials_last(written) {
        Some(turned) if name.family == last && !is_family => turned,
        _ => name,
    }
}

impl Contributor {
    /// Whether this is kept whole only because its family name could be either word.
    pub(crate) fn is_unclear(&self) -> bool {
        matches!(self, Self::Literal(whole) if capitals::is_unclear(whole, &[]))
    }

    /// The name as "Family, Given, Suffix".
    pub(crate) fn inverted(&self) -> String {
        match self {
            Self::Person { family, given, suffix, .. } => Name { family, given, suffix }.inverted(),
            Self::Literal(whole) => whole.clone(),
        }
    }

    /// Sets initials apart, as in "D. K." for "DK" or "D.K.", because citation processors take one
    /// initial from each word.
    pub(crate) fn with_initials_apart(self) -> Self {
        self.with_given_words(|word, is_run| match is_run {
            true => dotted(word),
            false => word.replace('.', ". ").replace(". -", ".-").trim_end().to_owned(),
        })
    }

    /// Puts `gap` between initials that stand together, and changes nothing else.
    pub(crate) fn with_gap_between_initials(self, gap: char) -> Self {
        self.with_given_words(|word, is_run| {
            let previous = std::iter::once('-').chain(word.chars());
            let each = word.chars().zip(previous).flat_map(|(sign, previous)| {
                let is_next = sign.is_uppercase() && (previous == '.' || is_run && previous != '-');
                is_next.then_some(gap).into_iter().chain([sign])
            });
            each.collect()
        })
    }

    /// Rewrites each word of the given names. `rewrite` is told whether the word is all initials.
    fn with_given_words(mut self, rewrite: impl Fn(&str, bool) -> String) -> Self {
        if let Self::Person { family, given, .. } = &mut self {
            // In "WANG, WEI" the capitals show nothing.
            let has_case = family.contains(char::is_lowercase);
            let words = given.split(' ').map(|word| {
                let letters = word.trim_end_matches('.');
                let length = letters.chars().count();
                let is_short =
                    length == 2 && word == given && !capitals::is_short_given_name(family, word);
                let is_run = is_run_of_initials(letters)
                    || is_initials(letters) && length > 1 && (has_case || is_short);
                rewrite(word, is_run)
            });
            *given = words.collect::<Vec<_>>().join(" ");
        }
        self
    }
}

/// Writes "CH" as "C. H.", and "C-H" as "C.-H.".
fn dotted(initials: &str) -> String {
    let part = |part: &str| {
        let letters = part.chars().filter(|sign| sign.is_alphabetic());
        letters.map(|letter| format!("{letter}.")).collect::<Vec<_>>().join(" ")
    };
    initials.split('-').map(part).collect::<Vec<_>>().join("-")
}

/// A name without markup. A no-break space would make one word of its parts.
fn plain_name(written: &str) -> String {
    crate::text::for_export(written).split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Record {
    fn written_names(&self, role: &str) -> impl Iterator<Item = &str> {
        self.texts(role).iter().map(String::as_str).chain(self.listed(role))
    }

    /// Whether the list of `authors` or `editors` leaves some out.
    pub(crate) fn has_et_al(&self, role: &str) -> bool {
        self.listed(ET_AL).any(|listed| listed == role)
            || self.written_names(role).any(|name| before_et_al(&plain_name(name)).is_some())
    }

    /// The `authors` or the `editors`, without any "et al.".
    pub(crate) fn contributors(&self, role: &str) -> Vec<Contributor> {
        let names: Vec<_> = self.written_names(role).map(plain_name).collect();
        let names =
            names.iter().map(|name| before_et_al(name).unwrap_or(name).trim_matches([',', ' ']));
        let names: Vec<_> = names.filter(|name| !name.is_empty()).collect();
        let marked: Vec<_> = self.listed(CORPORATE_NAMES).map(plain_name).collect();
        // A merged record may have its names from another database than its kept fields.
        let are_people_divided = DIVIDING_FORMATS.iter().any(|it| self.others.contains_key(*it))
            && (self.other_ids.is_empty()
                || 2 * names.iter().filter(|name| name.contains(',')).count() > names.len());
        let contributor = |&written: &&str| {
            if marked.iter().any(|name| name == written) {
                return Contributor::Literal(written.to_owned());
            } else if let Some(whole) = organisation(written) {
                return Contributor::Literal(whole);
            }
            let Name { family, given, suffix } = person(written, &names);
            let is_given_first = written.starts_with(given) && !written.starts_with(family);
            if given.is_empty()
                || is_given_first && are_people_divided && !given.contains('.')
                || capitals::is_unclear(written, &names)
            {
                return Contributor::Literal(written.to_owned());
            }
            let [family, given, suffix] = [family, given, suffix].map(str::to_owned);
            Contributor::Person { family, given, suffix, is_given_first }
        };
        names.iter().map(contributor).collect()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn cited(record: Value) -> String {
        let record: Record = serde_json::from_value(record).unwrap();
        let names = record.contributors("authors").into_iter().map(|name| match name {
            Contributor::Literal(whole) => format!("<{whole}>"),
            person => person.with_initials_apart().inverted(),
        });
        names.collect::<Vec<_>>().join("; ")
    }

    #[test]
    fn every_initial_particle_and_suffix_is_found() {
        for (written, expected) in [
            (
                "Griffin DK; Griffin, D.K.; Griffin, DK.",
                "Griffin, D. K.; Griffin, D. K.; Griffin, D. K.",
            ),
            ("Orlu, C-H; Orlu, Yu.P.; J.-P. Orlu", "Orlu, C.-H.; Orlu, Yu. P.; Orlu, J.-P."),
            ("Orlu JRRT; ORLU, JA; ORLU, WEI", "Orlu, J. R. R. T.; ORLU, J. A.; ORLU, WEI"),
            ("Wang X", "Wang, X"),
            ("Maeve U; Ida Marlow", "U, Maeve; Marlow, Ida"),
            ("Orlu U; Wang X", "Orlu, U; Wang, X"),
            ("Osei, Tomas Jr; Tomas Osei, Jr.", "Osei, Tomas, Jr; Osei, Tomas, Jr."),
            ("Osei T Jr; Osei TK 3rd", "Osei, T, Jr; Osei, T. K., 3rd"),
            ("Tomas van Osei; Service RF; et al.", "van Osei, Tomas; Service, R. F."),
            ("Study Group ABC; Study Group, ABC", "<Study Group ABC>; <Study Group ABC>"),
            ("Centre for Coils; Oats, Inc.; Plato", "<Centre for Coils>; <Oats, Inc.>; <Plato>"),
        ] {
            assert_eq!(cited(json!({"authors": Vec::from_iter(written.split("; "))})), expected);
        }
    }

    #[test]
    fn capitals_before_a_name_are_its_family_name_or_its_initials() {
        for (written, expected) in [
            (
                "LI Na; WU Yi; WANG Xiaolan; KIM Chul-ho",
                "LI, Na; WU, Yi; WANG, Xiaolan; KIM, Chul-ho",
            ),
            ("LE ORLU Jean Paul; O'OSEI Ida", "LE ORLU, Jean Paul; O'OSEI, Ida"),
            ("LI X; WU YF; LI NA; WU, YI", "LI, X; WU, Y. F.; LI, NA; WU, YI"),
            ("JA Orlu; DK Osei; AJM Orlu", "Orlu, J. A.; Osei, D. K.; Orlu, A. J. M."),
            ("MA Marlow; ROY Tomas", "<MA Marlow>; <ROY Tomas>"),
            ("MA Marlow; DK Osei", "Marlow, M. A.; Osei, D. K."),
        ] {
            assert_eq!(cited(json!({"authors": Vec::from_iter(written.split("; "))})), expected);
        }
    }

    #[test]
    fn the_import_may_show_that_a_name_is_an_organisation_s() {
        let authors = ["Orlu, N.", "Blue Coil"];
        assert_eq!(cited(json!({"authors": authors})), "Orlu, N.; Coil, Blue");
        for (member, value) in [("medline", json!({})), (CORPORATE_NAMES, json!(["Blue Coil"]))] {
            assert_eq!(cited(json!({"authors": authors, member: value})), "Orlu, N.; <Blue Coil>");
        }
    }
}
