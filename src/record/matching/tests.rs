use proptest::prelude::*;
use serde_json::{Map, Value, json};

use super::*;

const PAIRS: &str = include_str!("../../../tests/cases/duplicates.tsv");

/// An invented article, with the changes that a cell of the table lists.
fn record(id: &str, changes: &[&str]) -> Record {
    let Value::Object(mut members) = json!({
        "id": id,
        "title": "Creep of nickel foams under cyclic load",
        "authors": ["Orlu, Nadia", "Quill, B."],
        "year": 2020,
        "source": "Invented Letters",
        "volume": "4",
        "pages": "113-119",
    }) else {
        unreachable!()
    };
    for change in changes.iter().flat_map(|cell| cell.split(" | ")).filter(|it| !it.is_empty()) {
        apply(change, &mut members);
    }
    Record::try_from(members).unwrap()
}

fn apply(change: &str, members: &mut Map<String, Value>) {
    match change.split_once('=') {
        Some(("authors", names)) => members["authors"] = names.split("; ").collect(),
        Some(("title", title)) => {
            members["title"] = title.replace('~', members["title"].as_str().unwrap()).into();
        }
        Some((name, value)) => drop(members.insert(name.to_owned(), value.into())),
        None => {
            for name in change.strip_prefix("no ").expect(change).split(' ') {
                members.remove(name).expect(change);
            }
        }
    }
}

/// Each row of the table, with its verdict, its doubt and its two records.
fn pairs() -> impl Iterator<Item = (&'static str, [&'static str; 2], [Fingerprint; 2])> {
    PAIRS.lines().filter(|row| !row.is_empty() && !row.starts_with('#')).map(|row| {
        let cell = |number| row.split('\t').nth(number).filter(|it| *it != "-").unwrap_or_default();
        let records = [record("a:1", &[cell(1), cell(2)]), record("b:1", &[cell(1), cell(3)])];
        (row, [cell(0), cell(4)], records.each_ref().map(Fingerprint::of))
    })
}

fn share_key(a: &Fingerprint, b: &Fingerprint) -> bool {
    a.keys().iter().any(|key| b.keys().contains(key))
}

#[test]
fn each_pair_gets_its_verdict_in_either_order() {
    let mut wrong = Vec::new();
    for (row, expected, [a, b]) in pairs() {
        let likeness = a.compare(&b);
        assert_eq!(likeness, b.compare(&a), "{row}");
        let verdict = match likeness.verdict {
            Verdict::Same(Evidence::Identifier) => "identifier",
            Verdict::Same(Evidence::Citation) => "citation",
            Verdict::Unknown => "unknown",
            Verdict::Different => "different",
        };
        if [verdict, likeness.doubt.unwrap_or_default()] != expected {
            wrong.push(format!("{row}\n    gave {likeness:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn records_of_one_paper_share_a_key() {
    for (row, [verdict, _], [a, b]) in pairs() {
        assert!(share_key(&a, &b) || !["identifier", "citation"].contains(&verdict), "{row}");
    }
}

/// If this fails because the keys have changed, raise `KEY_RULES` and put the new digest here.
#[test]
fn the_keys_change_only_with_their_rules() {
    let keys = [
        "",
        "doi=https://doi.org/10.5555/A%28b%29",
        "title=Editorial | no pages",
        "title=RETRACTED: The α-Foamex(R) & MoS$_2$ at 3 degrees. [German] | authors=Z. Müller Jr.",
        "title=Erratum: ~ (vol 3, pg 45, 2019) | pages=xii | authors=Invented Collaboration",
        "title=~⁎⁎Paid for by nobody. [Kriechen von Schaum] | pages=S12-4 | authors=Vega, Ana de la",
    ]
    .map(|changes| Fingerprint::of(&record("a:1", &[changes])).keys());
    assert_eq!((KEY_RULES, key(&[&format!("{keys:?}")])), (2, -2_237_394_132_545_546_536));
}

#[test]
fn a_local_record_has_no_keys() {
    assert!(Fingerprint::of(&record("local:0001", &["doi=10.5555/a"])).keys().is_empty());
}

#[test]
fn a_databases_id_joins_two_versions_but_not_two_papers() {
    let link = "url=https://ui.adsabs.harvard.edu/abs/2020Inv.....4..113O";
    let stored = record("nx:1", &[link, "year=2017 | volume=1"]);
    for (title, is_same) in [
        ("~", true),
        ("RETRACTED: ~: a study with a long and wordy subtitle", true),
        ("Creep of nickel foams under cyclic stress", true),
        ("A slate resonator", false),
    ] {
        let fresh = record("ads:2020Inv.....4..113O", &[&format!("title={title}")]);
        let verdict = Fingerprint::of(&stored).compare(&Fingerprint::of(&fresh)).verdict;
        assert_eq!(verdict == Verdict::Same(Evidence::Identifier), is_same, "{title}");
        assert_eq!(stored.is_another_paper(&fresh), !is_same, "{title}");
    }
}

#[test]
fn full_abstracts_tell_apart_what_only_the_title_would_join() {
    let print = |id, topic: &str, place| {
        let words = Vec::from_iter((0..40).map(|number| format!("{topic}{number}")));
        Fingerprint::of(&record(id, &[&format!("abstract={}", words.join(" ")), place]))
    };
    let article = print("a:1", "final", "");
    let doubt = |topic, place| article.compare(&print("b:1", topic, place)).doubt;
    assert_eq!(doubt("early", "no source volume pages"), Some("the abstracts differ"));
    assert_eq!(doubt("final", "no source volume pages"), None);
    assert_eq!(doubt("early", ""), None);
}

#[test]
fn a_reports_number_is_found_among_the_fields_kept_from_its_format() {
    for (format, field) in
        [("csl", "number"), ("ris", "M1"), ("endnote", "%@"), ("bibtex", "reportnumber")]
    {
        let [a, b] = [("a:1", "INV-101"), ("b:1", "INV-102")].map(|(id, number)| {
            let mut report = record(id, &["type=report | no source volume pages"]);
            report.others.insert(format.to_owned(), json!({ field: number }));
            Fingerprint::of(&report)
        });
        assert_eq!(a.compare(&b).doubt, Some(reasons::NUMBERS_DIFFER), "{format}");
    }
}

#[test]
fn huge_titles_are_compared_without_being_aligned() {
    let words: String = (0..50_000).map(|number| format!("w{number} ")).collect();
    let [a, b, c] = ["", ".", "more"].map(|end| {
        Fingerprint::of(&record(&format!("db{end}:1"), &[&format!("title={words}{end}")]))
    });
    assert_eq!(a.compare(&b).verdict, Verdict::Same(Evidence::Citation));
    assert_eq!(a.compare(&c).verdict, Verdict::Different);
}

#[test]
fn fingerprints_can_be_shared_between_threads() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<Fingerprint>();
}

fn any_record(id: &'static str) -> impl Strategy<Value = Record> {
    let title =
        r"(creep|foam|of|II|2|1\.5|GaN|Erratum|Reply|part|R|η|字|German|[\[\]():*+.'⁎<>-]| ){0,14}";
    let name = "(Orlu|N|de|Group|null|ü|[, .-]){0,5}";
    let number = "(1|9|S|e|ix|Suppl|99999999999999999999|18446744073709551615|[-–,/ ]){0,4}";
    let source = r"(Inv|Letters|of|Conf|\. Conference: |é|1|[():\[\] ]){0,5}";
    let people = prop::collection::vec(name, 0..3);
    (title, people, [number; 3], source, 2019..2022, prop::option::of("10.1/[ab]")).prop_map(
        move |(title, authors, [volume, issue, pages], source, year, doi)| {
            let members = json!({
                "id": id, "title": title, "authors": authors, "year": year, "doi": doi,
                "source": source, "volume": volume, "issue": issue, "pages": pages,
            });
            serde_json::from_value(members).unwrap()
        },
    )
}

proptest! {
    #[test]
    fn any_two_records_compare_alike_in_either_order(a in any_record("a:1"), b in any_record("b:1")) {
        let retitled = Record { id: b.id.clone(), title: b.title.clone(), ..a.clone() };
        let moved = Record { title: a.title.clone(), ..b.clone() };
        let ours = Fingerprint::of(&a);
        prop_assert!(ours.keys().len() <= MAX_KEYS);
        for theirs in [&b, &retitled, &moved].map(Fingerprint::of) {
            prop_assert_eq!(ours.compare(&theirs), theirs.compare(&ours));
        }
    }
}
