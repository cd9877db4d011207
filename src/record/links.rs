//! The public identifiers of a paper, and the link that they give.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

use super::Record;

/// Marks, in an export, a `url` that numdex made from an identifier. An import drops both.
pub(crate) const DERIVED_LINK: &str = "derived_link";

const IN_A_DOI_LINK: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');
/// What stands before an arXiv id in a record's id, a DOI, a link or the name of a source.
const ARXIV_LEADS: [&str; 5] =
    ["arxiv:", "oai:arxiv.org:", "10.48550/arxiv.", "arxiv.org/abs/", "arxiv.org/pdf/"];
/// Where the kept fields of Semantic Scholar, INSPIRE, OpenAlex, ADS and MODS have the paper's own
/// arXiv id. They are named one by one, because other fields have the ids of papers that it cites.
const ARXIV_PATHS: [&[&str]; 6] = [
    &["semantic_scholar", "externalIds", "ArXiv"],
    &["inspire", "arxiv_eprints", "value"],
    &["openalex", "primary_location", "landing_page_url"],
    &["openalex", "locations", "landing_page_url"],
    &["ads", "identifier"],
    &["mods", "identifier arxiv"],
];
const PMID_PATHS: [&[&str]; 3] =
    [&["semantic_scholar", "externalIds", "PubMed"], &["openalex", "ids", "pmid"], &["pmid"]];
/// What may stand before a PMID in a field that is meant for one.
const PMID_LEADS: [&str; 3] = ["pubmed.ncbi.nlm.nih.gov/", "ncbi.nlm.nih.gov/pubmed/", "pmid:"];

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Reads `2101.00001` or `hep-th/9901001` at the start of `text`, without any version.
fn arxiv_number(text: &str) -> Option<&str> {
    let word = text.trim_start().split([' ', ',', ';', '?', '#', ')']).next()?;
    let word = word.trim_end_matches(".pdf").trim_end_matches(['.', '/']);
    let word = word.rsplit_once('v').filter(|(_, it)| is_digits(it)).map_or(word, |(bare, _)| bare);
    let is_id = match word.split_once('/') {
        Some((archive, number)) => {
            archive.starts_with(|c: char| c.is_ascii_lowercase())
                && archive.chars().all(|c| c.is_ascii_alphabetic() || "-.".contains(c))
                && number.len() == 7
                && is_digits(number)
        }
        None => word.split_once('.').is_some_and(|(month, number)| {
            month.len() == 4
                && (4..=5).contains(&number.len())
                && [month, number].into_iter().all(is_digits)
        }),
    };
    is_id.then_some(word)
}

fn arxiv_number_in(text: &str) -> Option<&str> {
    let lower = text.to_ascii_lowercase();
    ARXIV_LEADS.iter().find_map(|lead| arxiv_number(&text[lower.find(lead)? + lead.len()..]))
}

/// Reads an item of the field `%Y` in ADS's tagged format, such as `eprintid: arXiv:2101.00001`.
fn ads_eprint(item: &str) -> Option<&str> {
    arxiv_number_in(item.trim_start().strip_prefix("eprintid:")?)
}

/// Reads a PMID that is bare, is in a link, or has a link in brackets after it, as on Ovid.
fn pmid_in(text: &str) -> Option<String> {
    let lower = text.split('[').next()?.to_ascii_lowercase();
    let after_lead = PMID_LEADS.iter().find_map(|lead| Some(lower.split_once(lead)?.1));
    let number = after_lead.unwrap_or(&lower).trim().trim_end_matches(['/', '.']);
    (is_digits(number) && number != "0").then(|| number.to_owned())
}

/// The values at the end of `path`, through every item of any list on the way.
fn values_at<'a>(value: &'a Value, path: &[&str]) -> Vec<&'a Value> {
    match (value, path) {
        (Value::Array(items), _) => items.iter().flat_map(|item| values_at(item, path)).collect(),
        (_, [name, rest @ ..]) => value.get(name).map_or(Vec::new(), |it| values_at(it, rest)),
        (_, []) => vec![value],
    }
}

impl Record {
    fn kept_at<'a>(&'a self, paths: &'a [&[&str]]) -> impl Iterator<Item = &'a Value> {
        let each = paths.iter().filter_map(|path| {
            let (member, rest) = path.split_first()?;
            Some(values_at(self.others.get(*member)?, rest))
        });
        each.flatten()
    }

    fn ids(&self) -> impl Iterator<Item = &str> {
        self.id.iter().chain(&self.other_ids).map(String::as_str)
    }

    /// The texts of the members and kept fields with one of these names.
    fn identifiers<'a>(&'a self, names: &'a [&str]) -> impl Iterator<Item = &'a str> {
        names.iter().filter_map(|name| self.others.get(*name)?.as_str()).chain(self.kept(names))
    }

    pub(crate) fn arxiv_id(&self) -> Option<&str> {
        let texts = self.ids().chain(self.doi.as_deref()).chain(self.source.as_deref());
        let archives = self.kept(&["archiveprefix", "eprinttype"]);
        let is_arxiv = |name: &str| name.eq_ignore_ascii_case("arxiv");
        let mut fields = self.identifiers(&["arxiv", "arxivid", "eprint"]);
        let mut own_ids = self.ids().filter(|_| self.origin.iter().any(|name| is_arxiv(name)));
        texts
            .chain(self.others.get("url").and_then(|url| url.as_str()))
            .find_map(arxiv_number_in)
            .or_else(|| self.kept(&["%y"]).into_iter().find_map(ads_eprint))
            .or_else(|| own_ids.find_map(arxiv_number))
            .or_else(|| {
                let found = fields.find_map(|text| arxiv_number(text).or(arxiv_number_in(text)));
                found.filter(|_| archives.into_iter().all(is_arxiv))
            })
            .or_else(|| {
                let mut texts = self.kept_at(&ARXIV_PATHS).filter_map(Value::as_str);
                texts.find_map(|text| arxiv_number(text).or(arxiv_number_in(text)))
            })
    }

    fn pmid(&self) -> Option<String> {
        let by_id = self.ids().filter_map(|id| {
            let (database, number) = id.split_once(':')?;
            ["pmid", "medline"].contains(&database.to_lowercase().as_str()).then_some(number)
        });
        let fields = self.identifiers(&["pmid", "pubmedid", "pubmed", "pm", "medlinepmid"]);
        // Scopus writes it under a tag of RIS that is free for any use.
        let is_scopus = self.origin.iter().any(|name| name == "Scopus");
        let by_tag = self.kept(&["c2"]).into_iter().filter(|_| is_scopus);
        let numeric = self.others.values().filter_map(|kept| kept.get("PMID"));
        let mut nested = numeric.chain(self.kept_at(&PMID_PATHS)).flat_map(super::texts);
        let found = by_id.chain(fields).chain(by_tag).find_map(pmid_in);
        found.or_else(|| nested.find_map(|text| pmid_in(&text)))
    }

    pub(crate) fn doi_link(&self) -> Option<String> {
        Some(format!("https://doi.org/{}", utf8_percent_encode(self.bare_doi()?, IN_A_DOI_LINK)))
    }

    /// The link that the DOI, the arXiv id or the PMID gives.
    pub(crate) fn permanent_link(&self) -> Option<String> {
        self.doi_link()
            .or_else(|| Some(format!("https://arxiv.org/abs/{}", self.arxiv_id()?)))
            .or_else(|| Some(format!("https://pubmed.ncbi.nlm.nih.gov/{}/", self.pmid()?)))
    }

    /// The permanent link, if the record has no `url` of its own.
    pub(crate) fn derived_link(&self) -> Option<String> {
        self.detail("url").is_none().then(|| self.permanent_link())?
    }

    /// The record's own `url`, or else its permanent link.
    pub(crate) fn link(&self) -> Option<String> {
        self.detail("url").map(|url| url.replace("&amp;", "&")).or_else(|| self.permanent_link())
    }

    /// Removes a `url` that an export marked as derived, unless someone has since replaced it.
    pub(crate) fn drop_derived_link(&mut self) {
        let marked = self.others.shift_remove(DERIVED_LINK).map(|links| super::texts(&links));
        if self.detail("url").is_some_and(|url| marked.iter().flatten().any(|it| *it == url)) {
            self.others.shift_remove("url");
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn each_identifier_gives_a_link() {
        let arxiv = Some("https://arxiv.org/abs/2101.00001");
        let pubmed = Some("https://pubmed.ncbi.nlm.nih.gov/99000004/");
        for (record, link) in [
            (
                json!({"id": "pmid:1", "doi": "10.5555/a<1>"}),
                Some("https://doi.org/10.5555/a%3C1%3E"),
            ),
            (json!({"id": "arXiv:2101.00001v2"}), arxiv),
            (json!({"other_ids": ["oai:arXiv.org:2101.00001"]}), arxiv),
            (json!({"source": "arXiv preprint arXiv:2101.00001"}), arxiv),
            (json!({"bibtex": {"eprint": "2101.00001", "eprinttype": "arxiv"}}), arxiv),
            (json!({"bibtex": {"eprint": "2101.00001", "eprinttype": "hdl"}}), None),
            (
                json!({"id": "arXiv:solv-int/9901001"}),
                Some("https://arxiv.org/abs/solv-int/9901001"),
            ),
            (json!({"id": "MEDLINE:99000004"}), pubmed),
            (json!({"columns": {"PubMed ID": "99000004"}}), pubmed),
            (json!({"pmid": 99000004}), pubmed),
            (json!({"semantic_scholar": {"externalIds": {"ArXiv": "2101.00001"}}}), arxiv),
            (json!({"semantic_scholar": {"externalIds": {"PubMed": "99000004"}}}), pubmed),
            (json!({"inspire": {"arxiv_eprints": [{"value": "2101.00001"}]}}), arxiv),
            (json!({"inspire": {"references": [{"arxiv_eprint": "2101.00001"}]}}), None),
            (json!({"ads": {"identifier": ["2021Inv....1....1O", "arXiv:2101.00001"]}}), arxiv),
            (json!({"openalex": {"ids": {"pmid": pubmed}}}), pubmed),
            (json!({"ovid": {"PM": "99000004 [https://example.org/?term=99000004]"}}), pubmed),
            (json!({"endnote": {"%Y": "DOI: none; eprintid: arXiv:2101.00001"}}), arxiv),
            (json!({"jats": {"pmid": "99000004"}}), pubmed),
            (json!({"mods": {"pmid": "99000004"}}), pubmed),
            (json!({"mods": {"identifier arxiv": "2101.00001"}}), arxiv),
            (json!({"id": "2101.00001"}), None),
        ] {
            let record: Record = serde_json::from_value(record).unwrap();
            assert_eq!(record.link().as_deref(), link, "{record:?}");
        }
    }
}
