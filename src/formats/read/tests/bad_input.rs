//! A bad record costs only itself, and a foreign file is named.

use proptest::prelude::*;

use super::*;
use crate::formats::read::MAX_RECORD_BYTES;

#[track_caller]
fn assert_costs_one(bytes: impl AsRef<[u8]>, fault: &str) {
    let found = outline(bytes);
    let is_right =
        matches!(&found[..], [a, bad, b] if a == "A" && bad.starts_with(fault) && b == "B");
    assert!(is_right, "{found:?}");
}

fn endnote(middle: &str) -> String {
    let record = |title| format!("<record><titles><title>{title}</title></titles></record>\n");
    format!("<xml><records>\n{}{}{}</records></xml>", record("A"), record(middle), record("B"))
}

#[test]
fn a_bad_record_is_reported_with_its_place_and_cause() {
    assert_costs_one(
        "@misc{a,title={A}}\n@misc{x,title={X\n@misc{b,title={B}}",
        ":2: the value of `title` is never closed",
    );
    assert_costs_one(
        "@misc{a,title={A}}\n@misc{x,title {X}}\n@misc{b,title={B}}",
        ":2: expected a field's name",
    );
    assert_costs_one(
        "Title,Year\nA,1\n\"X,2\nB,3\n",
        ":3: a quotation mark in this row is never closed",
    );
    assert_costs_one(
        "Title,Year\nA,1\n\"X,2\n\"B\",3\n",
        ":3: a quotation mark in this row is never closed",
    );
    assert_costs_one(
        "Title,Year\nA,1\nX,Y,2\nB,3\n",
        ":3: the row has 3 cells, but the header has 2",
    );
    assert_costs_one(
        "[{\"title\":\"A\"},\n{\"title\":X},\n{\"title\":\"B\"}]",
        ":2: not valid JSON",
    );
    assert_costs_one(endnote("<i>X"), ":3: <i> is closed by </title> on line 3");
    assert_costs_one(
        endnote("X").replace("X</title></titles></record>", "X"),
        ":3: <record> is never closed",
    );
    let [a, mut broken, b] =
        [b"00$aA", b"00$aX", b"00$aB"].map(|title| marc('a', &[("245", title)]));
    broken.remove(30);
    assert_costs_one([a, broken, b].concat(), ": record 2: the record's directory");
}

#[test]
fn a_file_that_is_cut_short_says_so() {
    for name in ["csl.json", "library.bib", "pubmed.xml", "marc.xml", "openalex.json"] {
        let text = sample(name);
        let found = read(&text[..text.rfind("Thin").unwrap() + 4]);
        assert!(matches!(found[..], [Ok(_), Err(_)]), "{name}: {found:?}");
    }
}

#[test]
fn size_and_nesting_are_limited() {
    let (huge, fault) = ("x".repeat(MAX_RECORD_BYTES + 1), "the record is larger than 8 MiB");
    assert_costs_one(format!("Title,Year\nA,1\n{huge},2\nB,3"), &format!(":3: {fault}"));
    assert_costs_one(endnote(&huge), &format!(":3: {fault}"));
    let ris = |title| format!("TY  - JOUR\nTI  - {title}\nER  - \n");
    assert_costs_one(["A", &huge, "B"].map(ris).concat(), &format!(":4: {fault}"));
    assert_costs_one(endnote(&"<i>".repeat(100_000)), ":3: elements are nested more than 100 deep");
    let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    assert_costs_one(
        format!("[{{\"title\":\"A\"}},{{\"x\":{deep}}},{{\"title\":\"B\"}}]"),
        ":1: not valid JSON",
    );
    let doubling: String = (0..60).map(|_| "@string{m = m # m}\n").collect();
    assert!(outline(doubling)[0].ends_with("a @string is longer than 10000 bytes"));
}

#[test]
fn declared_entities_are_never_expanded() {
    let secret = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&secret, "secret").unwrap();
    let outside = format!("<!ENTITY outside SYSTEM \"file://{}\">", secret.path().display());
    let doctype = format!("<!DOCTYPE xml [{outside}<!ENTITY inside \"x\">]>\n");
    assert_eq!(outline(doctype + &endnote("&outside; &inside; &#181;"))[1], "&outside; &inside; µ");
}

#[test]
fn a_foreign_file_is_named() {
    let files: [(&[u8], &str); 6] = [
        (b"%PDF-1.7\n", "a PDF"),
        (b"<!DOCTYPE html><html><body>Results</body></html>", "a web page"),
        (b"<?xml version=\"1.0\"?><svg/>", "XML (<svg>)"),
        (b"PK\x03\x04cut", "damaged workbook"),
        (b"\x7fELF\0\0\0\0\0\0\0\0", "not text"),
        (b"Dear reader.\nThis is a letter.", "no format that numdex knows"),
    ];
    for (bytes, what) in files {
        assert!(matches!(&outline(bytes)[..], [fault] if fault.contains(what)), "{what}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: prop::test_runner::RngSeed::Fixed(4), ..Default::default() })]

    #[test]
    fn no_damage_causes_a_panic(
        choice in 0..=SAMPLES.len(),
        edits in prop::collection::vec(any::<(prop::sample::Index, prop::sample::Index, u8)>(), 1..12),
    ) {
        let binary = || marc(' ', &[("008", b"240101s2020"), ("245", b"00$aCaf\xe2e \x1b(NmIR"), ("773", b"0 $gVol. 1")]);
        let mut bytes = SAMPLES.get(choice).map_or_else(binary, |(name, _)| sample(name).into());
        for (place, other, byte) in edits {
            let (place, copied) = (place.index(bytes.len()), *other.get(&bytes));
            match byte % 4 {
                0 => bytes[place] = byte,
                1 => bytes[place] = copied,
                2 => bytes.insert(place, copied),
                _ => drop(bytes.splice(place..place, "é".bytes())),
            }
        }
        for fault in read(bytes).into_iter().filter_map(Result::err) {
            prop_assert!(fault.starts_with(':') && fault.len() > 10, "{fault}");
        }
    }
}

#[test]
fn a_listing_is_named_with_the_export_to_choose() {
    let reference = "Aoki K, Lind M. Thin films on glass. Invented Notes. 1999;4:2-9.";
    for (text, what) in [
        (format!("1: {reference}\nPMID: 2.\n"), "format PubMed"),
        (
            "1. Inv Lett. 2020.\n\nThin films.\n\nAbstract\n\nThey are thin.\n\nPMID: 2\n".into(),
            "format PubMed",
        ),
        ("Scopus\nEXPORT DATE: 1 May 2020\n\nAoki, K.\nThin films\n".into(), "Scopus's plain text"),
        ("<RECORD 1>\nAccession number:2020\nTitle:Thin films\n".into(), "Engineering Village's"),
        ("Title\n  Thin films\nAuthors\n  Aoki, K.\nSource\n  Notes\n".into(), "labelled fields"),
        (format!("References\n[1] {reference}\n[2] {reference}\n"), "formatted references"),
        ("Aoki, K. (1999). Thin films on glass. Invented Notes.\n".into(), "formatted references"),
        ("Thin films\nKen Aoki\nAbstract\nThey are thin.\n".into(), "no format"),
    ] {
        let found = read(&text);
        assert!(matches!(&found[..], [Err(fault)] if fault.contains(what)), "{text}: {found:?}");
    }
    assert_eq!(outline(format!("Title\n1. {reference}\n2. {reference}\n")).len(), 2);
}

#[test]
fn unimarc_is_named_and_gives_no_record() {
    let binary =
        marc('a', &[("001", b"1"), ("200", b"1 $aCouches minces"), ("520", b"1 $aOld title")]);
    let xml = r#"<record><datafield tag="200"><subfield code="a">Couches</subfield></datafield></record>"#;
    for found in [read(binary), read(xml)] {
        assert!(matches!(&found[..], [Err(fault)] if fault.contains("UNIMARC")), "{found:?}");
    }
}

#[test]
fn prose_does_not_pass_for_a_header() {
    let above = "Two invented readers sorted all of the papers by";
    for line in [
        "title, abstract, and full text, and noted",
        "author, year, title, journal,",
        "Title, abstract, keywords were read",
        "title.",
    ] {
        let prose = format!("{above}\n{line}\nthe sizes, twice.\n");
        assert!(matches!(read(&prose)[..], [Err(_)]), "{line}");
        let found = read(format!("1. Inv Lett. 2020.\n\nThin films.\n\n{prose}\nPMID: 2\n"));
        assert!(matches!(&found[..], [Err(fault)] if fault.contains("format PubMed")), "{line}");
    }
    assert_eq!(outline("My search\ntitle, year, number of pages\nA, 2020, 4\n"), ["A"]);
}

#[test]
fn ovid_s_listing_of_citations_is_named() {
    let citation = "1. \nThin films.\nAoki K\nInvented Notes. 4(2):2-9, 1999.\nUI: 2\n";
    for heading in ["", "Database: Invented\nSearch Strategy:\n-----\n1  films (1)\n\n"] {
        let found = read([heading, citation].concat());
        assert!(
            matches!(&found[..], [Err(fault)] if fault.contains("Ovid's listing")),
            "{found:?}"
        );
    }
}
