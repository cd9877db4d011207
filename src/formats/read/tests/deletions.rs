//! A database's notices that it has deleted records. All records are invented.

use super::*;

/// Each record's id, after a minus if it is a deletion, or its fault.
fn changes(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let change =
        |record: Record| format!("{}{}", if record.is_deletion { "-" } else { "" }, record.id());
    read(bytes).into_iter().map(|found| found.map_or_else(|fault| fault, change)).collect()
}

fn article(pmid: u32) -> String {
    format!("<PubmedArticle><MedlineCitation><PMID>{pmid}</PMID></MedlineCitation></PubmedArticle>")
}

fn marcxml(leader: &str, fields: &str) -> String {
    let number = r#"<controlfield tag="001">1</controlfield>"#;
    format!("<record><leader>{leader}</leader>{number}{fields}</record>")
}

const AGENCY: &str = r#"<controlfield tag="003">XX</controlfield>"#;
const DELETED_HEADER: &str =
    r#"<header status="deleted"><identifier>oai:x:1</identifier></header>"#;

#[test]
fn pubmed_lists_its_deletions_among_the_articles() {
    let list = "<DeleteCitation>\n<PMID Version=\"1\"> 2 </PMID>\n<PMID>x</PMID><PMID>3</PMID></DeleteCitation>";
    let file =
        format!("<PubmedArticleSet>{}{list}<Other/>{}</PubmedArticleSet>", article(1), article(4));
    let fault = ":3: this item in the list of deleted records is not a PMID";
    assert_eq!(changes(file), ["pmid:1", "-pmid:2", fault, "-pmid:3", "pmid:4"]);
}

#[test]
fn a_list_of_deletions_may_stand_alone_and_be_larger_than_a_record() {
    let item = |pmid| format!("<PMID>{pmid}</PMID>{:9000}", "");
    let items: String = (1..=1000).map(item).collect();
    let found = changes(format!("<DeleteCitation>{items}</DeleteCitation>"));
    assert_eq!(found, Vec::from_iter((1..=1000).map(|pmid| format!("-pmid:{pmid}"))));
}

#[test]
fn a_broken_list_deletes_no_other_record() {
    let cut = changes("<DeleteCitation><PMID>12</PMID><PMID>3");
    assert_eq!(cut, ["-pmid:12", ":1: the file ends inside this record"]);
    let unclosed = changes(format!("<DeleteCitation><PMID>1</PMID>{}", article(2)));
    assert_eq!(unclosed, ["-pmid:1", "pmid:2"]);
    let after = changes("<PubmedArticle><DeleteCitation><PMID>1</PMID></DeleteCitation>");
    assert_eq!(after, [":1: <PubmedArticle> is never closed", "-pmid:1"]);
}

#[test]
fn an_oai_header_deletes_the_record_with_its_identifier() {
    let found = changes(sample("oai.xml"));
    assert_eq!(found, ["oai:example.org:1", "-oai:example.org:9", "oai:example.org:2"]);
    let nameless = changes(r#"<OAI-PMH><record><header status="deleted"/></record></OAI-PMH>"#);
    assert!(nameless[0].starts_with(":1: the record is marked as deleted, but has no identifier"));
}

#[test]
fn a_marc_leader_deletes_the_record_with_its_number() {
    let mut binary = marc('a', &[("001", b"1"), ("003", b"XX"), ("245", b"00$aInvented")]);
    assert_eq!(changes(&binary), ["xx:1"]);
    binary[5] = b'd';
    assert_eq!(changes(&binary), ["-xx:1"]);
    for (leader, change) in [
        ("00000dam a2200000 a 4500", "-xx:1"),
        ("     dam a22      a 4500", "-xx:1"),
        ("\n       dam a22      a 4500\n", "-xx:1"),
        ("00000cdm a2200000 a 4500", "xx:1"),
        ("      dm a22      a 4500", "xx:1"),
        ("", "xx:1"),
    ] {
        assert_eq!(changes(marcxml(leader, AGENCY)), [change], "{leader}");
    }
    let no_agency = changes(marcxml("00000dam a2200000 a 4500", ""));
    assert!(no_agency[0].contains("both fields 001 and 003"), "{no_agency:?}");
}

#[test]
fn a_marc_record_in_oai_is_deleted_only_if_its_number_is_given() {
    let reply = |records: &str| {
        format!("<OAI-PMH><request metadataPrefix=\"marc21\"/>\n{records}</OAI-PMH>")
    };
    let metadata = format!("<metadata>{}</metadata>", marcxml("00000nam a2200000 a 4500", AGENCY));
    let both =
        format!("<record>{DELETED_HEADER}{metadata}</record><record><header/>{metadata}</record>");
    assert_eq!(changes(reply(&both)), ["-xx:1", "xx:1"]);
    let bare = changes(reply(&format!("<record>{DELETED_HEADER}</record>")));
    assert!(bare[0].starts_with(":2: oai:x:1 is marked as deleted, but a MARC record"), "{bare:?}");
}
