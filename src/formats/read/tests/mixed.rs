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

const OVID_HEADING: &str = "Database: Embase <1980 to 2020 Week 1>\nSearch Strategy:\n-----\n\
    1     films.ti. (2)\n\n*****\n";
const ADS_HEADING: &str = "Query Results from the ADS Database\n\n\n\
    Retrieved 2 abstracts, starting with number 1.  Total number selected: 2.\n\n";

#[test]
fn a_heading_belongs_to_the_export_below_it() {
    let ovid = "<1>\nAccession Number\n  600000009\nTitle\n  Thin films\n";
    for second in [
        format!("{OVID_HEADING}{ovid}"),
        format!("Database: Embase\n\n{ovid}"),
        format!("{ADS_HEADING}{}", sample("ads.txt")),
        format!("% Encoding: UTF-8\n\n{}", sample("library.bib")),
        format!("\u{feff}\n\n{}", sample("library.bib")),
        format!("Scopus\nEXPORT DATE: 1 May 2020\n\n{}", sample("library.bib")),
        format!("Provider: Invented Press\nContent: text/plain\n\n{}", sample("scopus.ris")),
    ] {
        for first in NAMES {
            let apart = [records(sample(first)), records(&second)].concat();
            let joined = format!("{}\n{second}", sample(first).trim_end());
            assert_eq!(records(joined), apart, "{first} and {second}");
        }
    }
}

#[test]
fn a_field_or_a_row_may_start_as_a_heading_does() {
    let entry = "@misc{b,title={B}}\n";
    for (line, below) in [("Database: Notes", "\n%0 Book\n%T B\n"), ("% of all", entry)] {
        let found = records(format!("%0 Book\n%T A\n{line}\n{below}"));
        assert_eq!((found[0].title.clone(), found.len()), (Some(format!("A {line}")), 2));
    }
    let table = "Title,Year\nDatabase: a review,2020\nTY  - JOUR\nTI  - B\nER  - \n";
    assert_eq!(outline(table), ["Database: a review", "B"]);
}

#[test]
fn whatever_follows_a_closed_root_is_read_or_reported() {
    let xml = "<xml><records><record><titles><title>A</title></titles></record></records></xml>";
    let long = xml.replace("<records>", &format!("<records>{}", "<x/>".repeat(5000)));
    let declared = format!("<!DOCTYPE xml PUBLIC \"x\"\n  \"x.dtd\">\n{xml}");
    assert_eq!(outline([xml, "\n", &declared, "\n", &declared].concat()), ["A"; 3]);
    let commented = format!("<!-- <b>Saved</b> -->\n{xml}\n<!-- The\nend -->");
    for first in
        [xml, &long, &commented, "[{\"title\":\"A\"}]", "{\n\"title\":\"A\",\"x\":\"}\"\n}"]
    {
        for gap in ["", "\n", "\n\n"] {
            for second in [
                "My notes\n\n@misc{b,title={B}}\n",
                "  TY  - JOUR\n  TI  - B\n  ER  - \n",
                "\"Title\",\"Year\"\n\"B\",\"2020\"\n",
                "<modsCollection><mods><titleInfo><title>B</title></titleInfo></mods></modsCollection>",
            ] {
                assert_eq!(
                    outline([first, gap, second].concat()),
                    ["A", "B"],
                    "{first}{gap}{second}"
                );
            }
            let found = outline([first, gap, "[1] A note\n"].concat());
            assert!(found.len() == 2 && found[1].contains("the text from here on"), "{found:?}");
            assert_eq!(outline([first, gap, first].concat()), ["A", "A"]);
        }
    }
}

#[test]
fn a_record_goes_on_after_a_field_that_looks_like_another_format() {
    for (start, end) in [
        ("%0 Book\n%T A\n%Z Cite as", "%D 2021"),
        ("%R 2021Inv....12....1M\n%T A\n%B Cite as", "%D 01/2021"),
        ("RT Journal Article\nT1 A\nNO Cite as", "YR 2021"),
    ] {
        for quoted in [
            "@misc{x, title={X}}",
            "\n@misc{x,\n title={X}\n}\n\n@misc{y, title={Y}}\nor so",
            "TY  - JOUR\nTI  - X\nER  - ",
            "{\"title\": \"X\"}",
            "%% Cite as\n@misc{x, title={X}}",
            "Title,Year",
        ] {
            let record = only(format!("{start}\n{quoted}\n{end}\n"));
            assert_eq!((record.title.unwrap(), record.year), ("A".into(), Some(2021)), "{quoted}");
        }
    }
    assert_eq!(outline("%0 Book\n%T A\n@misc{b,title={B}}\n%0 Book\n%T C\n"), ["A", "B", "C"]);
    assert_eq!(only("%0 Book\n%T A\n%X In\nPT J\n%D 2021\n").year, Some(2021));
    let wrapped = "RT Book, Whole\nT1 A\nTY  - JOUR\nTI  - B\nAB  - Of\nNO in air\nER  - \n";
    assert_eq!(outline(wrapped), ["A", "B"]);
}

#[test]
fn a_bibtex_comment_is_not_a_record() {
    let entry = "%R 2020Inv....12....1M\n@misc{a,title={A}}\n%0 Book\n\n";
    assert_eq!(outline(entry.repeat(2)), ["A", "A"]);
}
