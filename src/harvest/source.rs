//! What to harvest: a service, and the part of its records that the user wants.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};
use ureq::http::Uri;

use super::dates::Day;
use super::openalex;

/// Two sources are the same if their JSON is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Source {
    #[serde(flatten)]
    pub(super) service: Service,
    /// The last day that is wanted. A source with such a day is apart from the same one without it,
    /// so that filling in a past year does not disturb a running harvest.
    pub(super) until: Option<Day>,
}

/// The addresses of arXiv and OpenAlex are not stored, so that a later release can follow a move.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "service", rename_all = "lowercase")]
pub(super) enum Service {
    Arxiv { set: Option<String> },
    Oai { url: String, set: Option<String>, prefix: String },
    OpenAlex { parameters: BTreeMap<String, String> },
}

/// A source as the user describes it.
#[derive(Debug, Default)]
pub(crate) struct Choice {
    /// `arxiv`, `openalex`, or an address.
    pub(crate) name: String,
    pub(crate) search: Option<String>,
    pub(crate) filter: Option<String>,
    pub(crate) set: Option<String>,
    pub(crate) prefix: Option<String>,
    pub(crate) from: Option<Day>,
    pub(crate) until: Option<Day>,
}

const DEFAULT_PREFIX: &str = "oai_dc";
/// A parameter whose name has one of these in it is taken for a secret.
const SECRET_WORDS: [&str; 8] =
    ["key", "token", "secret", "pass", "pwd", "auth", "code", "signature"];

impl Choice {
    /// Returns the source, and the first day that is wanted. No error repeats an address, since it
    /// may hold a key.
    pub(crate) fn source(mut self) -> Result<(Source, Option<Day>), String> {
        let service = match self.name.to_lowercase().as_str() {
            "arxiv" if self.prefix.is_some() => {
                return Err("arXiv is harvested in its own format, so it takes no metadata prefix"
                    .to_owned());
            }
            "arxiv" => Service::Arxiv { set: self.set.as_deref().map(arxiv_set) },
            "openalex" => self.openalex(None)?,
            _ if is_openalex_link(&self.name) => self.openalex(Some(&self.name))?,
            _ => self.repository()?,
        };
        let source = Source { service, until: self.until };
        if !source.is_openalex() && (self.search.is_some() || self.filter.is_some()) {
            return Err("OAI-PMH cannot search or filter; choose a set and dates, and search the library afterwards".to_owned());
        }
        source.check_first_day(self.from).map(|()| (source, self.from))
    }

    fn openalex(&self, link: Option<&str>) -> Result<Service, String> {
        if self.set.is_some() || self.prefix.is_some() {
            return Err(
                "OpenAlex has no sets and no metadata prefixes; give it a filter".to_owned()
            );
        }
        let pasted = self.search.as_deref().filter(|text| is_openalex_link(text));
        let mut parameters =
            link.or(pasted).map(openalex::parameters_of).transpose()?.unwrap_or_default();
        if let Some(words) =
            self.search.as_deref().filter(|words| pasted.is_none() && !words.trim().is_empty())
        {
            parameters.insert("search".to_owned(), words.trim().to_owned());
        }
        if let Some(filter) = self.filter.as_deref().filter(|filter| !filter.trim().is_empty()) {
            openalex::add_filter(&mut parameters, filter.trim());
        }
        if parameters
            .values()
            .any(|value| value.to_lowercase().replace('-', "_").contains("api_key"))
        {
            return Err("the search holds a key, which would be stored in the library; put the key in OPENALEX_API_KEY".to_owned());
        }
        match parameters.keys().any(|name| name == "filter" || name.starts_with("search")) {
            true => Ok(Service::OpenAlex { parameters }),
            false => Err("OpenAlex is too large to fetch whole; give it words to search for, a filter, or a link to a search".to_owned()),
        }
    }

    /// Takes a repository's base URL, or the address of any request to it.
    fn repository(&mut self) -> Result<Service, String> {
        let address = self.name.trim().split('#').next().unwrap_or_default();
        let (base, query) = address.split_once('?').unwrap_or((address, ""));
        let uri = base
            .parse::<Uri>()
            .ok()
            .filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
        let host = uri.as_ref().and_then(Uri::authority).ok_or(
            "a source is `arxiv`, `openalex`, or the address of an OAI-PMH repository, which starts with https:// or http://",
        )?;
        let mut own = form_urlencoded::Serializer::new(String::new());
        let mut has_secret = host.as_str().contains('@');
        let day = |text: &str| text.split('T').next().unwrap_or_default().parse::<Day>();
        for (name, value) in form_urlencoded::parse(query.as_bytes()) {
            match &*name {
                "verb" | "identifier" | "resumptionToken" => {}
                "set" => _ = self.set.get_or_insert(value.into()),
                "metadataPrefix" => _ = self.prefix.get_or_insert(value.into()),
                "from" => _ = self.from.get_or_insert(day(&value)?),
                "until" => _ = self.until.get_or_insert(day(&value)?),
                _ => {
                    has_secret |= SECRET_WORDS
                        .iter()
                        .any(|word| name.to_lowercase().replace("author", "").contains(word));
                    own.append_pair(&name, &value);
                }
            }
        }
        if has_secret {
            return Err("the address seems to hold a password or a key, which would be stored in the library; such a repository cannot be harvested".to_owned());
        }
        let own = own.finish();
        Ok(Service::Oai {
            url: if own.is_empty() { base.to_owned() } else { format!("{base}?{own}") },
            set: self.set.clone(),
            prefix: self.prefix.clone().unwrap_or_else(|| DEFAULT_PREFIX.to_owned()),
        })
    }
}

fn is_openalex_link(text: &str) -> bool {
    let rest = text.trim().split_once("://").map_or(text.trim(), |(_, rest)| rest);
    let host = rest.split(['/', '?']).next().unwrap_or_default().to_lowercase();
    host == "openalex.org" || host.ends_with(".openalex.org")
}

/// Turns a category as arXiv's pages write it, such as `cond-mat.supr-con`, into the name of its set.
fn arxiv_set(written: &str) -> String {
    /// Every other archive is in the group `physics`.
    const OWN_GROUPS: [&str; 7] = ["cs", "econ", "eess", "math", "q-bio", "q-fin", "stat"];
    let archive = written.split('.').next().unwrap_or_default();
    if written.contains(':') || written == "physics" || OWN_GROUPS.contains(&written) {
        return written.replace('.', ":");
    }
    let group = if OWN_GROUPS.contains(&archive) { archive } else { "physics" };
    format!("{group}:{}", written.replace('.', ":"))
}

impl Source {
    pub(crate) fn check_first_day(&self, from: Option<Day>) -> Result<(), String> {
        match from.zip(self.until) {
            Some((from, until)) if from > until => {
                Err(format!("{from} is later than the last day, {until}"))
            }
            _ => Ok(()),
        }
    }

    /// Whether the source has no last day, and so is harvested for ever.
    pub(crate) fn is_open_ended(&self) -> bool {
        self.until.is_none()
    }

    pub(crate) fn is_openalex(&self) -> bool {
        matches!(self.service, Service::OpenAlex { .. })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut words = Vec::new();
        match &self.service {
            Service::Arxiv { set } => {
                words.extend(["arXiv".to_owned()].into_iter().chain(set.clone()))
            }
            Service::Oai { url, set, prefix } => {
                words.extend([url.clone()].into_iter().chain(set.clone()));
                words.extend((prefix != DEFAULT_PREFIX).then(|| format!("as {prefix}")));
            }
            Service::OpenAlex { parameters } => {
                words.push("OpenAlex".to_owned());
                words.extend(parameters.iter().map(|(name, value)| format!("{name}={value}")));
            }
        }
        words.extend(self.until.map(|day| format!("until {day}")));
        f.write_str(&words.join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(name: &str) -> Result<String, String> {
        Choice { name: name.into(), ..Choice::default() }
            .source()
            .map(|(source, _)| source.to_string())
    }

    #[test]
    fn a_category_of_arxiv_becomes_its_set() {
        for (written, set) in [
            ("physics:cond-mat", "physics:cond-mat"),
            ("cond-mat", "physics:cond-mat"),
            ("cond-mat.supr-con", "physics:cond-mat:supr-con"),
            ("physics.optics", "physics:physics:optics"),
            ("cs.AI", "cs:cs:AI"),
            ("cs", "cs"),
            ("physics", "physics"),
        ] {
            assert_eq!(arxiv_set(written), set);
        }
    }

    #[test]
    fn the_address_of_a_request_gives_its_settings() {
        assert_eq!(
            named(
                "https://example.org/?page=oai&verb=ListRecords&set=a%3Ab&metadataPrefix=mods&until=2020-01-31"
            ),
            Ok("https://example.org/?page=oai a:b as mods until 2020-01-31".to_owned())
        );
    }

    #[test]
    fn no_secret_reaches_a_source_or_an_error() {
        let link =
            "https://api.openalex.org/works?search=tin&page=2&api_key=hush&filter=type:article";
        assert_eq!(named(link), Ok("OpenAlex filter=type:article search=tin".to_owned()));
        for address in [
            "https://me:hush@example.org/oai",
            "https://example.org/oai?apiKey=hush",
            "https://example.org/oai?pass=hush",
            "https://openalex.org/works?filter=type:article%26api_key=hush",
            "ftp://me:hush@example.org",
            "https://api.openalex.org/authors?search=tin&api_key=hush",
        ] {
            assert!(!named(address).unwrap_err().contains("hush"), "{address}");
        }
    }
}
