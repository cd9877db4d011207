//! The id that a database has for a record.
//!
//! Engineering Village, Dimensions, ADS and Embase put their ids in links, citation keys and fields
//! that have other uses elsewhere. They are found in what a record keeps, and not while its file is
//! read, because a library may hold such a record under an id derived from its content.

use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::Record;

/// The kept fields that may link to the record itself. Notes and references are not among them,
/// since they link to other papers.
const LINK_FIELDS: [&str; 8] =
    ["ur", "l2", "url", "u", "dimensionsurl", "embaselink", "relatedurlsurl", "weburlsurl"];
/// The databases on Engineering Village, each with the prefix that an export which names it gets.
const VILLAGE_DATABASES: [(&str, &str); 4] = [
    ("compendex", "Compendex"),
    ("INSPEC", "Inspec"),
    ("geobase", "GEOBASE"),
    ("georef", "GeoRef"),
];
/// How the codes of Embase's segments on Ovid begin.
const OVID_SEGMENTS: [&str; 3] = ["emed", "emex", "empp"];
const BIBCODE_LENGTH: usize = 19;
/// A shorter number may be a year or a row's number.
const MIN_DIGITS: usize = 6;

/// An id, and the name of the database that gave it.
type Accession = (String, &'static str);

impl Record {
    /// Returns the database's own id for this record, such as `pmid:1`, if it has one.
    pub(crate) fn database_id(&self) -> Option<String> {
        let given = self.id.as_deref().filter(|_| !self.has_derived_id());
        // An export with the PUI as its accession number keeps the `L` in its id.
        let given = given.map(|id| match id.strip_prefix("embase:L").and_then(embase) {
            Some((bare, _)) => bare,
            None => id.to_owned(),
        });
        given.or_else(|| Some(self.kept_accession()?.0))
    }

    /// Gives a record that has no id the one that its links or kept fields show, if any.
    pub(crate) fn adopt_kept_id(&mut self) {
        if self.id.is_none()
            && let Some((id, database)) = self.kept_accession()
        {
            (self.id, self.has_inferred_id) = (Some(id), true);
            if self.origin.is_empty() {
                self.origin.push(database.to_owned());
            }
        }
    }

    fn kept_accession(&self) -> Option<Accession> {
        self.village_accession()
            .or_else(|| self.embase_accession())
            .or_else(|| self.numbers(&["publicationid"]).find_map(dimensions))
            .or_else(|| self.kept_texts(&["bibcode"]).find_map(ads))
            .or_else(|| self.links().find_map(from_link))
            .or_else(|| self.ads_accession())
    }

    /// Lens and others list ADS among the many places that have a paper. A record from ADS itself
    /// has no other link, or has a field for this one.
    fn ads_accession(&self) -> Option<Accession> {
        let links = || self.links().filter(|link| !link.contains("doi.org/"));
        self.kept_texts(&["adsurl"]).find_map(from_ads_link).or_else(|| {
            from_ads_link(links().next()?).filter(|_| links().all(|it| from_ads_link(it).is_some()))
        })
    }

    fn links(&self) -> impl Iterator<Item = &str> {
        let fields = self.text("url").into_iter().chain(self.kept_texts(&LINK_FIELDS));
        fields.flat_map(str::split_whitespace)
    }

    /// Engineering Village uses the accession number as the BibTeX key. A key alone could be
    /// anything, so the record must also have the copyright notice or the name of the database.
    fn village_accession(&self) -> Option<Accession> {
        let number = self.numbers(&["u1", "accessionnumber"]).find(|text| is_number(text))?;
        let notices = || self.kept_texts(&["copyright", "n1"]).flat_map(str::lines);
        let named = self.origin.iter().map(String::as_str).chain(notices()).find_map(|text| {
            VILLAGE_DATABASES.into_iter().find(|(_, name)| name.eq_ignore_ascii_case(text.trim()))
        });
        let by_notice = |notice: &str| {
            let [compendex, inspec, ..] = VILLAGE_DATABASES;
            let is_inspec = notice.starts_with("Copyright ")
                && notice.ends_with(", The Institution of Engineering and Technology");
            let is_compendex = notice.starts_with("Compilation and indexing terms");
            is_compendex.then_some(compendex).or(is_inspec.then_some(inspec))
        };
        let (prefix, database) = named.or_else(|| notices().find_map(by_notice))?;
        Some((format!("{prefix}:{number}"), database))
    }

    /// Embase.com calls its id the PUI, and writes it in RIS under a tag that is free for any use.
    /// It names Medline as the database of a record that it has from there.
    fn embase_accession(&self) -> Option<Accession> {
        let is_embase = |name: &String| name.starts_with("Embase") || name == "Medline";
        let names: &[_] = if self.origin.iter().any(is_embase) { &["pui", "u2"] } else { &["pui"] };
        self.kept_texts(names).find_map(|pui| embase(pui.strip_prefix('L')?))
    }

    /// The texts that may be an accession number: that member, these kept fields and the citation key.
    fn numbers<'a>(&'a self, fields: &'a [&str]) -> impl Iterator<Item = &'a str> {
        self.text("accession").into_iter().chain(self.kept_texts(fields)).chain(self.text("key"))
    }

    fn text(&self, member: &str) -> Option<&str> {
        self.others.get(member)?.as_str()
    }

    /// The texts of the kept fields whose names have these letters and digits.
    fn kept_texts<'a>(&'a self, names: &'a [&str]) -> impl Iterator<Item = &'a str> {
        let is_named = move |name: &str| {
            let letters = name.bytes().filter(u8::is_ascii_alphanumeric);
            let letters = letters.map(|letter| letter.to_ascii_lowercase());
            names.iter().any(|known| letters.clone().eq(known.bytes()))
        };
        let fields = self.others.values().filter_map(Value::as_object).flatten();
        let values = fields.filter(move |(name, _)| is_named(name)).flat_map(|(_, value)| {
            value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
        });
        values.filter_map(Value::as_str)
    }
}

fn is_number(text: &str) -> bool {
    text.len() >= MIN_DIGITS && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Takes the number without the `L` that Embase.com puts before it, so that Ovid's exports agree.
fn embase(number: &str) -> Option<Accession> {
    // A clinical trial has its registry's number, such as NCT00000001.
    let digits = number.trim_start_matches(|sign: char| sign.is_ascii_uppercase());
    is_number(digits).then(|| (format!("embase:{number}"), "Embase"))
}

fn dimensions(id: &str) -> Option<Accession> {
    is_number(id.strip_prefix("pub.")?).then(|| (format!("dimensions:{id}"), "Dimensions"))
}

fn ads(written: &str) -> Option<Accession> {
    // BibTeX has the ampersand of "A&A" as `%26` or `\%26`.
    let code = percent_decode_str(written).decode_utf8().ok()?.replace('\\', "");
    let is_bibcode = code.len() == BIBCODE_LENGTH
        && code.bytes().take(4).all(|byte| byte.is_ascii_digit())
        && code.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".&".contains(&byte));
    is_bibcode.then(|| (format!("ads:{code}"), "ADS"))
}

/// The host of a link, and what follows it.
fn host_and_path(link: &str) -> Option<(String, &str)> {
    let (host, path) = link.split_once("://")?.1.split_once('/')?;
    // A library's proxy server turns the dots of a host's name into hyphens, and appends its own.
    Some((host.replace('-', "."), path))
}

fn segment_after<'a>(marker: &str, path: &'a str) -> Option<&'a str> {
    path.split_once(marker)?.1.split(['/', '?', '#']).next()
}

fn from_ads_link(link: &str) -> Option<Accession> {
    let (host, path) = host_and_path(link)?;
    let is_ads = host.contains("adsabs.harvard.edu") || host.contains("scixplorer.org");
    segment_after("abs/", path).filter(|_| is_ads).and_then(ads)
}

fn from_link(link: &str) -> Option<Accession> {
    let (host, path) = host_and_path(link)?;
    let parameter = |name: &str| path.split(['?', '&', ';']).find_map(|it| it.strip_prefix(name));
    if host.contains("dimensions.ai") {
        dimensions(segment_after("details/publication/", path)?)
    } else if host.contains("embase.com") {
        embase(parameter("id=L")?)
    } else if host.contains("ovid.com") {
        let segment = parameter("D=")?;
        embase(parameter("AN=")?).filter(|_| OVID_SEGMENTS.iter().any(|it| segment.starts_with(it)))
    } else {
        None
    }
}
