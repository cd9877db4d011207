//! The public identifiers of a paper, and the link that they give.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::Record;

/// Marks, in an export, a `url` that numdex made from an identifier. An import drops both.
pub(crate) const DERIVED_LINK: &str = "derived_link";

const IN_A_DOI_LINK: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');
/// What stands before an arXiv id in a record's id, a DOI, a link or the name of a source.
const ARXIV_LEADS: [&str; 5] =
    ["arxiv:", "oai:arxiv.org:", "10.48550/arxiv.", "arxiv.org/abs/", "arxiv.org/pdf/"];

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

impl Record {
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
            .or_else(|| own_ids.find_map(arxiv_number))
            .or_else(|| {
                let found = fields.find_map(|text| arxiv_number(text).or(arxiv_number_in(text)));
                found.filter(|_| archives.into_iter().all(is_arxiv))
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
        let numeric = numeric.chain(self.others.get("pmid")).flat_map(super::texts);
        let texts = by_id.chain(fields).chain(by_tag).map(|text| text.trim().to_owned());
        texts.chain(numeric).find(|number| is_digits(number))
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
            (json!({"id": "2101.00001"}), None),
        ] {
            let record: Record = serde_json::from_value(record).unwrap();
            assert_eq!(record.link().as_deref(), link, "{record:?}");
        }
    }
}
