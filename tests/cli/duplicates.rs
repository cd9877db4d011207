use crate::{Desk, assert_has, json_lines, study};

const SCOPUS: &str = include_str!("../cases/exports/scopus.csv");
const WOS: &str = include_str!("../cases/exports/wos.txt");

fn merged() -> Desk {
    let desk = Desk::new();
    desk.index("scopus.csv", SCOPUS, &[]);
    // The second paper has no DOI and no author, so nothing shows it to be the same.
    assert_has(&desk.index("wos.txt", WOS, &[]), "1 added, 0 replaced, 1 merged");
    desk
}

#[test]
fn one_paper_from_two_databases_is_found_by_both_ids_and_origins() {
    let desk = merged();
    for query in ["laser", "id:WOS:1", "id:2-s2.0-1", "origin:scopus origin:\"web of science\""] {
        assert_eq!(desk.ids(&[query]), "2-s2.0-1", "{query}");
    }
    assert_has(&desk.index("wos.txt", WOS, &[]), "0 added, 2 replaced, 0 merged");
    desk.run(&["reindex"]).done();
    assert_eq!(desk.ids(&["id:WOS:1"]), "2-s2.0-1");
    desk.run(&["delete", "WOS:1", "2-s2.0-1"]).done();
    assert_eq!(desk.ids(&["laser"]), "");
    assert_has(&desk.index("wos.txt", WOS, &[]), "1 added, 1 replaced, 0 merged");
}

#[test]
fn a_later_export_replaces_its_own_part_alone() {
    let desk = merged();
    desk.index("wos.txt", &WOS.replace("cryogenics", "helium"), &[]);
    assert_eq!(desk.ids(&["helium cryogenics"]), "2-s2.0-1");
    desk.index("scopus.csv", &SCOPUS.replace("cryogenics", "argon"), &[]);
    assert_eq!(desk.ids(&["helium argon NOT cryogenics id:WOS:1"]), "2-s2.0-1");
}

#[test]
fn keeping_duplicates_also_parts_those_that_were_merged() {
    let desk = merged();
    desk.index("scopus.csv", SCOPUS, &["--keep-duplicates"]);
    assert_eq!(desk.ids(&["laser origin:scopus"]), "2-s2.0-1");
    assert_eq!(desk.ids(&["laser NOT origin:scopus"]), "WOS:1");
}

#[test]
fn in_doubt_both_are_kept() {
    let known = r#"{"id":"a:1","title":"MoS$_2$ Films.","authors":["Müller, Zoë"],"year":2020,"doi":"10.5555/A","volume":"3","source":"Invented"}"#;
    for (members, is_same) in [
        (r#""id":"b:1","title":"MoS2 films","doi":"https://doi.org/10.5555/a","year":2021"#, true),
        (r#""id":"b:1","title":"MoS2 films","authors":["Z. Muller"],"year":2020"#, true),
        (r#""id":"b:1","title":"MoS2 films; [Films de MoS2]","doi":"10.5555/a.""#, true),
        (
            r#""id":"b:1","title":"MoS2 films","authors":["Mueller Z."],"year":2020,"volume":"03""#,
            true,
        ),
        (r#""id":"b:1","title":"MoS2+ films","authors":["Z. Muller"],"year":2020"#, false),
        (r#""id":"b:1","title":"MoS2 films","authors":["Zara Muller"],"year":2020"#, false),
        (
            r#""id":"b:1","title":"MoS2 films","authors":["Z. Muller"],"year":2020,"source":"Other""#,
            false,
        ),
        (r#""id":"b:1","title":"Erratum: MoS2 films","doi":"10.5555/a""#, false),
        (r#""id":"b:1","abstract":"No title","doi":"10.5555/a""#, false),
        (
            r#""id":"b:1","title":"MoS2 films","authors":["Z. Muller"],"year":2020,"doi":"10.5555/b""#,
            false,
        ),
        (
            r#""id":"b:1","title":"MoS2 films","authors":["Z. Muller"],"year":2020,"volume":"4""#,
            false,
        ),
        (r#""id":"b:1","title":"MoS2 films","authors":["K. Muller"],"year":2020"#, false),
        (r#""id":"b:1","title":"MoS2 films","authors":["Z. Muller"]"#, false),
        (r#""id":"b:1","title":"MoS2 films","year":2020"#, false),
        (r#""id":"a:2","title":"MoS2 films","doi":"10.5555/a""#, false),
    ] {
        let desk = Desk::with(&format!("{known}\n{{{members}}}"));
        let all = json_lines(&desk.run(&["export", "*"]).done());
        assert_eq!(all.len(), if is_same { 1 } else { 2 }, "{members}");
    }
}

#[test]
fn first_authors_are_compared_by_the_parts_of_their_names() {
    for (first, second, is_same) in [
        ("Ana de la Vega", "Vega, Ana de la", true),
        ("Maeve L. Orlu Jr.", "Orlu Jr., M. L.", true),
        ("Kestrel A. B.", "Anne B. Kestrel", true),
        ("Kestrel A. B.", "Kestler A. B.", false),
        ("The Invented Collaboration", "Collaboration, Invented", true),
        ("Invented Collaboration", "Imagined Collaboration", false),
    ] {
        let record = |id, author| serde_json::json!({"id": id, "title": "Invented foams", "authors": [author], "year": 2020});
        let desk = Desk::with(&format!("{}\n{}", record("a:1", first), record("b:1", second)));
        let all = json_lines(&desk.run(&["export", "*"]).done());
        assert_eq!(all.len(), if is_same { 1 } else { 2 }, "{first} and {second}");
    }
}

#[test]
fn a_shared_key_or_row_number_overwrites_nothing() {
    let desk = Desk::new();
    for (name, text) in [
        ("a.bib", "@misc{k, title={One}}\n@misc{k, title={Two}}"),
        ("a.csv", "ID,Title\n1,Three"),
        ("b.csv", "ID,Title\n1,Four"),
        ("c.csv", "shortDBName,an,title\ninh,1.2E+11,Nine\ninh,1.2E+11,Ten"),
        (
            "a.ris",
            "TY  - JOUR\nID  - 1\nAN  - 1\nTI  - Five\nER  - \nTY  - JOUR\nID  - 1\nAN  - 1\nTI  - Six\nER  - ",
        ),
        (
            "a.json",
            r#"[{"id":"ITEM-1","type":"book","title":"Seven"},{"id":"ITEM-1","type":"book","title":"Eight"}]"#,
        ),
    ] {
        assert_has(&desk.index(name, text, &[]), "0 replaced, 0 merged");
    }
    assert_eq!(desk.run(&["search", "*", "--format", "count"]).done(), "10\n");
}

#[test]
fn an_inferred_id_costs_neither_another_paper_nor_an_abstract() {
    let desk = Desk::new();
    desk.index(
        "full.nbib",
        "PMID- 1\nTI  - Growth at 300 °C of 2 µm films\nAB  - With argon.\nAID - 10.5555/a [doi]\n",
        &[],
    );
    desk.index(
        "thin.csv",
        "PMID,Title,Journal/Book,DOI\n1,Growth at 300 °C of 2 µm films,Invented,10.5555/a\n",
        &[],
    );
    let spelled = "PT J\nTI Growth at 300 degrees C of 2 mu m films\nDI 10.5555/a\nUT WOS:1\nER\n";
    assert_has(&desk.index("wos.txt", spelled, &[]), "1 merged");
    desk.write("other.csv", "PMID,Title,Journal/Book\n1,Something else,Invented\n");
    desk.run(&["index", "other.csv"]).fails(0, "other.csv:2: another paper has the id pmid:1");
    assert_eq!(desk.ids(&["argon source:invented"]), "pmid:1");
    assert_has(&desk.ids(&["else"]), "nx:");
}

fn without_id(summary: &str, cited: u32) -> String {
    format!(
        "TY  - JOUR\nTI  - Drift of an invented clock\nAU  - Oskar, Tova\nPY  - 2024\n\
        DO  - 10.5555/drift\nAB  - {summary}\nN1  - Times cited: {cited}\nER  - \n"
    )
}

#[test]
fn a_fresh_export_of_a_record_with_no_id_takes_its_place() {
    let (desk, first) = (Desk::new(), without_id("It drifts at 40 K, as we show.", 1));
    desk.index("export.ris", &first, &[]);
    let id = desk.ids(&["*"]);
    for (name, cited) in [("export.ris", 2), ("later/export.ris", 3)] {
        assert_has(
            &desk.index(name, &without_id("It drifts at 4 K.", cited), &[]),
            "0 added, 1 replaced",
        );
        assert_eq!([desk.ids(&["temperature:4K"]), desk.ids(&["temperature:40K"])], [&id, ""]);
    }
    assert_has(&desk.run(&["duplicates", "report"]).done(), "0  Duplicates removed");
    desk.index("export.ris", &first, &[]);
    assert_eq!(desk.ids(&["temperature:40K"]), id);
    desk.run(&["imports", "undo", "4"]).done();
    assert_eq!(desk.ids(&["temperature:4K"]), id);
}

#[test]
fn records_with_no_id_merge_within_a_file_and_from_a_pipe() {
    let [short, long] =
        [without_id("Short.", 1), without_id("It is longer.", 1).replace("Tova", "T.")];
    assert_has(
        &Desk::new().index("one.ris", &(short.clone() + &long), &[]),
        "1 added, 0 replaced, 1 merged",
    );
    let desk = Desk::with(&long);
    assert_has(&desk.pipe(&["index", "-"], short.as_bytes()).done(), "1 merged");
    assert_eq!(desk.ids(&["longer"]), desk.ids(&["*"]));
}

#[test]
fn a_record_stored_under_a_derived_id_is_replaced_by_its_database_s_id() {
    // The first release stored a row of Dimensions so.
    let desk = Desk::with(
        r#"{"title":"Invented foams under load","columns":{"Publication ID":"pub.1000000001"}}"#,
    );
    let id = desk.ids(&["*"]);
    for summary in ["First", "Second"] {
        let table = format!(
            "Publication ID,Title,Abstract\npub.1000000001,Invented foams under load,{summary}"
        );
        assert_has(&desk.index("dimensions.csv", &table, &[]), "0 added, 1 replaced");
        assert_eq!(desk.ids(&[&format!("{summary} id:\"dimensions:pub.1000000001\"")]), id);
    }
    desk.run(&["delete", "dimensions:pub.1000000001"]).done();
    assert_eq!(desk.papers(), "");
}

#[test]
fn embase_s_two_ways_to_write_an_id_are_not_two_records() {
    let desk = Desk::with(&study("embase:L600000001", "foams", ""));
    assert_has(&desk.index("b.jsonl", &study("embase:600000001", "foams", ""), &[]), "1 merged");
}

#[test]
fn records_merge_when_a_later_export_makes_them_match() {
    let desk = Desk::with(r#"{"id":"a:1","title":"An invented study of foams"}"#);
    desk.index("b.jsonl", &study("b:1", "foams", ""), &[]);
    assert_eq!(desk.papers(), "a:1 b:1");
    desk.index("a.jsonl", &study("a:1", "foams", ""), &[]);
    assert_eq!(desk.papers(), "a:1+b:1");
    desk.index("a.jsonl", &study("a:1", "clocks", ""), &[]);
    assert_eq!(desk.papers(), "a:1 b:1");
    desk.index("b.jsonl", &study("b:1", "clocks", ""), &[]);
    assert_eq!(desk.papers(), "a:1+b:1");
}

#[test]
fn a_merged_record_keeps_a_subtitle() {
    let desk = Desk::with(&study("a:1", "foams", ""));
    desk.index(
        "b.jsonl",
        &study("b:1", "foams", "").replace("of foams", "of foams: creep at 300 K"),
        &[],
    );
    assert_eq!(desk.ids(&["creep temperature:300K id:b:1"]), "a:1");
}

#[test]
fn a_librarian_settles_a_doubtful_pair_for_good() {
    let file = study("a:1", "foams", "") + &study("a:2", "foams", "");
    let desk = Desk::with(&file);
    let listed = desk.run(&["duplicates"]).done();
    assert_has(&listed, "1 doubtful pair\n\n1. Not merged, since one database lists them as two");
    assert_has(&listed, "a:2  An invented study of foams");
    desk.index("b.jsonl", &study("b:1", "foams", ""), &[]);
    let doubts = || json_lines(&desk.run(&["duplicates", "--format", "json"]).done()).remove(0);
    assert_eq!((desk.papers().as_str(), &doubts()["total"]), ("a:1 a:2 b:1", &3.into()));

    assert_has(&desk.run(&["duplicates", "merge", "a:2", "a:1"]).done(), "Merged into a:1");
    desk.index("a.jsonl", &file, &["--keep-duplicates"]);
    assert_eq!(desk.papers(), "a:1+a:2 b:1");
    desk.index("a.jsonl", &file.replace("\"\"", "\"Changed.\""), &[]);
    assert_eq!((desk.papers().as_str(), &doubts()["total"]), ("a:1+a:2+b:1", &0.into()));
    assert_has(&desk.run(&["duplicates", "parts", "b:1"]).done(), "a:2  An invented");

    desk.run(&["duplicates", "separate", "a:2", "a:1"]).done();
    desk.run(&["delete", "a:1"]).done();
    desk.index("a.jsonl", &file, &[]);
    assert_eq!((desk.papers().as_str(), &doubts()["total"]), ("a:1 a:2+b:1", &0.into()));

    desk.run(&["duplicates", "merge", "a:1", "a:1"]).fails(2, "two different records");
    desk.run(&["duplicates", "separate", "a:1", "c:1"]).fails(1, "no record has the id `c:1`");
    desk.run(&["record", "add", "--title", "Invented"]).done();
    desk.run(&["duplicates", "merge", "a:1", "1"]).fails(1, "`local:0001` is a local record");
}

#[test]
fn a_decision_holds_for_a_fresh_export_of_a_record_with_no_id() {
    let desk =
        Desk::with(r#"{"id":"a:1","title":"Drift of an invented clock","doi":"10.5555/drift"}"#);
    desk.index("export.ris", &without_id("One.", 1), &[]);
    let derived = desk.papers().split_once('+').unwrap().1.to_owned();
    desk.run(&["duplicates", "separate", "a:1", &derived]).done();
    desk.index("export.ris", &without_id("Two.", 2), &[]);
    assert_eq!([desk.ids(&["two"]), desk.ids(&["NOT two"])], [&derived, "a:1"]);
}

#[test]
fn a_correction_stays_with_the_text_that_it_corrects() {
    let desk = Desk::with(&study("a:1", "foams", "At 5 K."));
    desk.index("b.jsonl", &study("b:1", "foams", "At 5 K and, later, at 9 V."), &[]);
    for change in [["--remove", "9 V"], ["--remove", "5 K"], ["--add", "power 3 W"]] {
        desk.run(&[&["record", "correct", "a:1"], &change[..]].concat()).done();
    }
    desk.index("b.jsonl", &study("b:1", "foams", "Now at 5 K and, later, at 9 V."), &[]);
    assert_eq!(desk.ids(&["power:3W NOT has:voltage NOT has:temperature"]), "a:1");
    desk.run(&["record", "correct", "a:1", "--add", "current 2 A"]).done();
    desk.run(&["duplicates", "separate", "a:1", "b:1"]).done();
    assert_eq!(
        [desk.ids(&["has:voltage OR has:temperature"]), desk.ids(&["current:2A"])],
        ["", "b:1"]
    );
}

#[test]
fn the_report_counts_records_by_source() {
    let desk = Desk::with(&(study("a:1", "foams", "") + &study("a:2", "clocks", "")));
    let file = study("=b:1", "foams", "") + r#"{"title":"Invented, and from no database"}"#;
    desk.index("mine.jsonl", &file, &["--report", "prisma.csv"]);
    assert_eq!(
        desk.read("prisma.csv"),
        "\u{feff}stage,source,records\nIdentified,A,2\nIdentified,'=B,1\nIdentified,mine.jsonl,1\n\
        Identified in all,,4\nDuplicates removed,,1\nRecords left,,3\n"
    );
    let report = json_lines(&desk.run(&["duplicates", "report", "--format", "json"]).done());
    assert_eq!(report[0]["duplicates_removed"], 1);
}

#[test]
fn a_named_database_s_fresh_export_needs_neither_the_same_file_nor_a_year() {
    let export = |authors: &str, cited: u32| {
        format!(
            "TY  - RPRT\nDB  - Invented\nTI  - An invented report on the drift of clocks\n{authors}AB  - It drifts.\nN1  - {cited}\nER  - \n"
        )
    };
    let desk = Desk::new();
    desk.index("one.ris", &export("", 1), &[]);
    assert_has(&desk.index("two.ris", &export("", 2), &[]), "0 added, 1 replaced");

    let desk = Desk::new();
    desk.index("one.ris", &export("PY  - 2020\nAU  - Oskar, T.\nAU  - Wrong, X.\n", 1), &[]);
    desk.index("two.ris", &export("PY  - 2020\nAU  - Oskar, T.\n", 1), &[]);
    let id = desk.ids(&["author:oskar NOT author:wrong"]);
    assert_has(&desk.run(&["delete", "--part", &id]).done(), "Deleted 1 record\n");
    assert_eq!(desk.papers(), "");
}

#[test]
fn an_export_that_may_be_of_another_database_costs_no_abstract() {
    let desk = Desk::new();
    desk.index("one.ris", &without_id("It drifts by much at 40 K.", 1), &[]);
    assert_has(&desk.index("two.ris", &without_id("Short.", 2), &[]), "1 merged");
    let other = without_id("Brief.", 1).replace("/drift", "/other");
    assert_has(&desk.index("one.ris", &other, &[]), "1 added");
    desk.run(&["duplicates", "merge", &desk.ids(&["much"]), &desk.ids(&["brief"])]).done();
    assert_eq!(desk.ids(&["temperature:40K"]), desk.ids(&["*"]));
    assert_has(&desk.run(&["duplicates", "report"]).done(), "2  Duplicates removed");
}

#[test]
fn corrections_and_decisions_outlast_the_part_that_they_were_made_on() {
    let desk = Desk::with(&study("a:1", "foams", "At 5 K."));
    desk.run(&["record", "correct", "a:1", "--remove", "5 K"]).done();
    desk.index("b.jsonl", &study("b:1", "foams", "Also at 5 K."), &[]);
    desk.run(&["delete", "--part", "a:1"]).done();
    assert_eq!(desk.ids(&["also NOT has:temperature"]), "b:1");

    let known = r#"{"id":"a:1","title":"Drift of an invented clock","doi":"10.5555/drift"}"#;
    let desk = Desk::with(known);
    desk.index("export.ris", &without_id("One.", 1), &[]);
    let derived = desk.papers().split_once('+').unwrap().1.to_owned();
    desk.run(&["duplicates", "separate", "a:1", &derived]).done();
    desk.run(&["record", "correct", &derived, "--add", "power 3 W"]).done();
    desk.index("export.ris", &without_id("Two.", 2), &[]);
    desk.run(&["imports", "undo", "2"]).done();
    assert_has(&desk.ids(&["two power:3W NOT id:a:1"]), "nx:");
}
