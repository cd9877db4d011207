//! Exports in different formats that were joined into one file.

use super::*;

const NAMES: [&str; 16] = [
    "ads.txt",
    "csl.json",
    "endnote.enw",
    "endnote.xml",
    "eric.nbib",
    "library.bib",
    "ovid.txt",
    "pubmed.nbib",
    "pubmed.xml",
    "refworks.tsv",
    "refworks.txt",
    "covidence.csv",
    "scopus.csv",
    "scopus.ris",
    "wos.txt",
    "arxiv.jsonl",
];

#[test]
fn any_two_formats_in_one_file_are_both_read() {
    let ending = |name: &'static str| name.rsplit('.').next().unwrap();
    for (first, second) in NAMES.into_iter().flat_map(|first| NAMES.map(|second| (first, second))) {
        // JSON Lines and a JSON document are told apart only at the start of a file.
        if first != second
            && ending(first).starts_with("json")
            && ending(second).starts_with("json")
        {
            continue;
        }
        let apart = [records(sample(first)), records(sample(second))].concat();
        let is_one_family =
            [first, second].iter().all(|it| ["ads.txt", "endnote.enw"].contains(it));
        for gap in ["\n\n", "\n"].into_iter().take(if is_one_family { 1 } else { 2 }) {
            let joined = format!("{}{gap}{}", sample(first).trim_end(), sample(second));
            assert_eq!(records(joined), apart, "{first} and {second}, {gap:?}");
        }
    }
}

#[test]
fn a_short_table_is_not_taken_for_notes_above_the_next_header() {
    assert_eq!(outline("Title,Note\nA,x\nTitle,Year,Authors\nB,2020,\n"), ["A", "B"]);
}

#[test]
fn lines_are_counted_from_the_start_of_the_file() {
    let text =
        "TY  - JOUR\nTI  - A\nER  - \n\n@misc{x,title {X}}\n{\"title\":X}\n{\"title\":\"B\"}\n";
    let found = outline(text);
    assert!(found[1].starts_with(":5: ") && found[2].starts_with(":6: "), "{found:?}");
    assert_eq!([&found[0], &found[3]], ["A", "B"]);
}

#[test]
fn a_field_may_quote_another_format() {
    for text in [
        "TY  - JOUR\nTI  - A\nN1  - Cite as\n\n@misc{x,title={X}}\nER  - \n",
        "Title,Note\nA,\"Cite as\n@misc{x,title={X}}\n```\nTY  - JOUR\"\n",
        "@misc{a,title={A},note={\nTY  - JOUR\n}}\n",
        "<xml><records><record><titles><title>A</title></titles><notes>\n@misc{x,title={X}}\n</notes></record></records></xml>",
        "%0 Book\n%T A\n%X We read the\n\nyear, title, abstract, keywords\n",
    ] {
        assert_eq!(outline(text), ["A"], "{text}");
    }
}

#[test]
fn a_part_that_cannot_be_read_is_reported_with_its_line() {
    let found =
        outline("@misc{a,title={A}}\n<?xml version=\"1.0\"?>\n<svg></svg>\n@misc{b,title={B}}\n");
    assert!(found[1].starts_with(":2: the text from here on is XML (<svg>)"), "{found:?}");
    assert_eq!([&found[0], &found[2]], ["A", "B"]);
    let found = outline("```\nTitle,Year\nA,2020\n```\nI hope that this helps.\n");
    assert!(found[0] == "A" && found[1].starts_with(":5: the text from here on is of no format"));
}
