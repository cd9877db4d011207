//! Builds record ids from databases' accession numbers, so that a record has the same id whichever
//! format it is imported from.

/// The prefixes by which some accession numbers identify their database.
const SELF_NAMING: [(&str, &str); 5] = [
    ("WOS:", "Web of Science"),
    ("ISI:", "Web of Science"),
    ("MEDLINE:", "Web of Science"),
    ("INSPEC:", "Inspec"),
    ("2-s2.0-", "Scopus"),
];

/// Returns the id and the database for an accession number. Returns `None` if the database is
/// unknown, because the number alone is not unique.
pub(super) fn from_accession(number: &str, database: Option<&str>) -> Option<(String, String)> {
    if let Some((_, owner)) = SELF_NAMING.iter().find(|(start, _)| number.starts_with(start)) {
        return Some((number.to_owned(), (*owner).to_owned()));
    }
    // A spreadsheet rounds long numbers to "1.23457E+11", which many papers would share.
    let is_whole = !["NA", "N/A", "NAN", "NULL", "NONE"].contains(&number.to_uppercase().as_str())
        && !number.contains(char::is_whitespace)
        && !number.to_uppercase().contains("E+");
    let database =
        database.filter(|_| is_whole && number.contains(|c: char| c.is_alphanumeric()))?;
    let words = database.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let prefix = match words.collect::<Vec<_>>().join("-").to_lowercase().as_str() {
        "pubmed" | "medline" => "pmid".to_owned(),
        "inspec" => "INSPEC".to_owned(),
        other => other.to_owned(),
    };
    Some((format!("{prefix}:{number}"), database.to_owned()))
}

/// Extracts the id and the database from a link to a record.
pub(super) fn from_link(url: &str) -> Option<(String, String)> {
    let after = |marker: &str| {
        url.split_once(marker)?
            .1
            .split(['&', '/', ' ', '#'])
            .next()
            .filter(|number| !number.is_empty())
    };
    if url.contains("scopus.com/") {
        return from_accession(after("eid=")?, None);
    }
    let number = after("arnumber=")
        .or(after("/document/"))
        .filter(|_| url.contains("ieeexplore.ieee.org/"))?;
    Some((format!("ieee:{number}"), "IEEE Xplore".to_owned()))
}

/// Returns the id of an arXiv paper, such as `arXiv:2401.00001`, from a bare number or a link. Any
/// version suffix is dropped.
pub(super) fn arxiv(written: &str) -> String {
    let number = written.split_once("/abs/").map_or(written, |(_, number)| number);
    let versioned = number.rsplit_once('v').filter(|(_, version)| version.parse::<u8>().is_ok());
    format!("arXiv:{}", versioned.map_or(number, |(bare, _)| bare))
}
