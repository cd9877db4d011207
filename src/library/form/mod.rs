//! A record as a person enters it: named elements, each validated and normalised.

mod validate;

use serde_json::Value;
use unicode_normalization::UnicodeNormalization;

use crate::pipeline::Analysis;
use crate::pipeline::materials::Materials;
use crate::record::Record;
use crate::thesaurus::Thesaurus;
use validate::{at_commas, author, coden, pages};

/// The elements that interactive entry prompts for, in order.
pub(crate) const USUAL: [&str; 10] = [
    "authors",
    "title",
    "keywords",
    "journal",
    "CODEN",
    "volume",
    "pages",
    "year",
    "abstract",
    "materials",
];
const COMMA_SEPARATED: [&str; 4] = ["keywords", "subjects", "classification", "treatment"];
/// Members that numdex fills in.
const RESERVED: [&str; 9] = [
    "id",
    "other_ids",
    "origin",
    "corrections",
    "derived_terms",
    "derived_materials",
    "score",
    "matched",
    "material_codes",
];
const MAX_LENGTH: usize = 1 << 20;

/// One element of a record, identified by the name of its member.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Element(String);

impl Element {
    pub(crate) fn named(name: &str) -> Result<Self, String> {
        let name = name
            .nfkc()
            .collect::<String>()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .to_lowercase();
        let member = match name.as_str() {
            "journal" => "source",
            "author" => "authors",
            "keyword" => "keywords",
            "material" => "materials",
            "subject" => "subjects",
            "page" => "pages",
            other => other,
        };
        let is_name = member.starts_with(char::is_alphabetic)
            && member.len() <= 100
            && member.chars().all(|c| c.is_alphanumeric() || " _-".contains(c));
        match member {
            _ if !is_name => {
                Err("an element's name is a few words of letters and digits".to_owned())
            }
            _ if RESERVED.contains(&member) => {
                Err(format!("numdex fills in `{member}` itself; choose another name"))
            }
            _ => Ok(Self(member.to_owned())),
        }
    }

    /// Returns the usual elements, followed by any others that `record` has.
    pub(crate) fn all_of(record: &Record) -> Vec<Self> {
        let others = ["doi", "subjects", "classification", "treatment", "numerical"]
            .into_iter()
            .chain(record.others.keys().map(String::as_str));
        let mut all: Vec<_> = USUAL.into_iter().flat_map(Self::named).collect();
        for element in others.flat_map(Self::named) {
            if !all.contains(&element) && !element.values(record).is_empty() {
                all.push(element);
            }
        }
        all
    }

    pub(crate) fn name(&self) -> &str {
        match self.0.as_str() {
            "source" => "journal",
            "coden" => "CODEN",
            member => member,
        }
    }

    /// Returns the terminator to put after a list item, so that a comma inside the item is not read
    /// as a separator.
    pub(crate) fn item_end(&self) -> &'static str {
        if COMMA_SEPARATED.contains(&self.0.as_str()) { ";" } else { "" }
    }

    pub(crate) fn values(&self, record: &Record) -> Vec<String> {
        match (self.0.as_str(), record.texts(&self.0)) {
            ("year", _) => Vec::from_iter(record.year.map(|year| year.to_string())),
            (member, []) => Vec::from_iter(record.detail(member).map(String::from)),
            (_, texts) => texts.to_vec(),
        }
    }

    /// Validates one answer and returns its normalised values, or a message that says what is
    /// wrong. An empty answer has no values.
    pub(crate) fn tidy(&self, answer: &str, thesaurus: &Thesaurus) -> Result<Vec<String>, String> {
        let text = answer
            .nfc()
            .collect::<String>()
            .replace(char::is_control, " ")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        // A Japanese keyboard produces full-width digits and letters.
        let narrow = || text.nfkc().collect::<String>();
        let items = |gaps: &[char]| {
            text.split(gaps)
                .map(str::trim)
                .filter(|item| !item.is_empty())
                .map(str::to_owned)
                .collect::<Vec<_>>()
        };
        let checked = |value: Option<String>, expected: &str| {
            value.map(|value| vec![value]).ok_or_else(|| format!("`{text}` is not {expected}"))
        };
        match self.0.as_str() {
            _ if text.is_empty() => Ok(Vec::new()),
            _ if text.len() > MAX_LENGTH => Err("an element has 1 MiB at most".to_owned()),
            "authors" => items(&[';', '；', '、']).iter().map(|name| author(name)).collect(),
            _ if !self.item_end().is_empty() && text.contains([';', '；']) => {
                Ok(items(&[';', '；']))
            }
            _ if !self.item_end().is_empty() => Ok(at_commas(&text)),
            "year" => {
                let next_year = time::OffsetDateTime::now_utc().year() + 1;
                let year = narrow()
                    .trim_end_matches('年')
                    .parse()
                    .ok()
                    .filter(|year| (1450..=next_year + 1).contains(year));
                checked(
                    year.map(|year: i32| year.to_string()),
                    &format!("a year of four digits, such as {}", next_year - 1),
                )
            }
            "coden" => {
                checked(coden(&narrow()), "a CODEN, which has five or six letters and digits")
            }
            "doi" => checked(
                narrow()
                    .find("10.")
                    .map(|start| narrow()[start..].to_owned())
                    .filter(|doi| doi.contains('/') && !doi.contains(' ')),
                "a DOI, such as 10.5555/12345",
            ),
            "volume" => Ok(vec![narrow()]),
            "pages" => checked(pages(&narrow()), "a page or a range of pages, such as 561-565"),
            "materials" => {
                let mut problems = Vec::new();
                let given = [text.clone()];
                Materials::supplied(&given, thesaurus, &mut problems);
                reject_problems(given.into(), problems)
            }
            "numerical" => {
                let record = Record { numerical: items(&[';']), ..Record::default() };
                reject_problems(
                    record.numerical.clone(),
                    Analysis::new(&record, thesaurus).problems,
                )
            }
            _ => Ok(vec![text]),
        }
    }

    /// Returns a warning about a value that was accepted but looks wrong.
    pub(crate) fn doubt(&self, value: &str) -> Option<String> {
        let right = coden(value.get(..5)?).filter(|right| self.0 == "coden" && right != value)?;
        Some(format!("the check character of {value} does not fit; {right} would"))
    }

    /// Stores `values` in `record`. They must already have been through `tidy`.
    pub(crate) fn set(&self, record: &mut Record, mut values: Vec<String>) {
        if self.0 != "authors" {
            let mut seen = rustc_hash::FxHashSet::default();
            values.retain(|value| seen.insert(value.clone()));
        }
        let single = Some(values.join(" ")).filter(|_| !values.is_empty());
        match self.0.as_str() {
            "title" => record.title = single,
            "abstract" => record.abstract_text = single,
            "source" => record.source = single,
            "doi" => record.doi = single,
            "year" => record.year = values.last().and_then(|year| year.parse().ok()),
            "authors" => record.authors = values,
            "keywords" => record.keywords = values,
            "materials" => record.materials = values,
            "subjects" => record.subjects = values,
            "classification" => record.classification = values,
            "treatment" => record.treatment = values,
            "numerical" => record.numerical = values,
            member => match single {
                Some(text) => drop(record.others.insert(member.to_owned(), Value::from(text))),
                None => drop(record.others.shift_remove(member)),
            },
        }
    }
}

/// Sets each element that is named in `answers` to the values of all its answers.
pub(crate) fn fill(
    record: &mut Record,
    answers: &[(String, String)],
    thesaurus: &Thesaurus,
) -> Result<(), String> {
    let mut given: Vec<(Element, Vec<String>)> = Vec::new();
    for (name, answer) in answers {
        let element = Element::named(name).map_err(|cause| format!("`{name}`: {cause}"))?;
        let values = element
            .tidy(answer, thesaurus)
            .map_err(|cause| format!("{}: {cause}", element.name()))?;
        values
            .iter()
            .filter_map(|value| element.doubt(value))
            .for_each(|doubt| tracing::warn!("{doubt}"));
        match given.iter_mut().find(|(known, _)| *known == element) {
            Some((_, earlier)) => earlier.extend(values),
            None => given.push((element, values)),
        }
    }
    given.into_iter().for_each(|(element, values)| element.set(record, values));
    Ok(())
}

fn reject_problems(values: Vec<String>, problems: Vec<String>) -> Result<Vec<String>, String> {
    problems.first().map_or(Ok(values), |problem| {
        Err(problem.replace(" is kept but not searchable", " cannot be read"))
    })
}
