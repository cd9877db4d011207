use calamine::{Data, Reader, Xlsx};
use serde_json::json;

use crate::{Desk, assert_has, json_lines};

const AWKWARD: &str = r#"{"id":"a","title":"=1+1, \"MoS$_2$\"","abstract":"At 77 K.\nER  - \nNext","authors":["Díaz, M.","Wu, L."],"year":2020,"shelf":{"row":3}}"#;

#[test]
fn json_lines_give_back_every_member() {
    let desk = Desk::with(AWKWARD);
    desk.run(&["export", "*", "-o", "all.jsonl"]).done();
    let mut expected = json_lines(AWKWARD);
    expected[0]["derived_terms"] = json!(["temperature 7.7E+01 K (77 K)"]);
    expected[0]["derived_materials"] = json!(["MoS2"]);
    assert_eq!(json_lines(&desk.read("all.jsonl")), expected);
}

#[test]
fn text_stays_text_in_csv_and_ris() {
    let desk = Desk::with(AWKWARD);
    let table = desk.run(&["export", "temperature<100K", "--format", "csv"]).done();
    assert!(table.starts_with("\u{feff}id,title,"));
    let row = csv::Reader::from_reader(table.as_bytes()).records().next().unwrap().unwrap();
    assert_eq!(&row[1], "'=1+1, \"MoS$_2$\"");
    assert_eq!(&row[6], "At 77 K.\nER  - \nNext");
    assert!(row.iter().any(|cell| cell == "temperature 7.7E+01 K (77 K)"));

    let ris = desk.run(&["export", "*", "--format", "ris"]).done();
    assert_has(&ris, "TI  - =1+1, \"MoS₂\"\r\nAU  - Díaz, M.\r\nAU  - Wu, L.\r\n");
    assert_eq!(ris.lines().filter(|line| line.starts_with("ER")).count(), 1);
}

#[test]
fn every_hit_is_written_and_a_closed_pipe_is_quiet() {
    let lines: String = (0..12_000).map(|n| format!("{{\"title\":\"Paper {n}\"}}\n")).collect();
    let desk = Desk::with(&lines);
    assert_eq!(desk.run(&["export", "paper"]).done().lines().count(), 12_000);
    for args in [&["export", "paper"][..], &["search", "paper", "--limit", "9000"]] {
        let mut child = desk.command(args).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}

#[test]
fn a_failed_export_leaves_the_old_file() {
    let desk = Desk::with(AWKWARD);
    desk.write("out/hits.csv", "old");
    desk.run(&["export", "(", "-o", "out/hits.csv"]).fails(2, "`(`");
    desk.run(&["export", "*", "-o", "out/hits.doc"]).fails(2, "shows no format");
    assert_eq!(desk.read("out/hits.csv"), "old");
    assert_eq!(std::fs::read_dir(desk.path("out")).unwrap().count(), 1);
}

const FULL: &str = r#"{"id":"x_1:{a}","other_ids":["WOS:7"],"title":"=A 50% gain & {more} for $5 in LiDAR #1","abstract":"Ein Öl at 77 K, <5 W; a \"quote\" and a } brace.","authors":["Díaz, María","van der Berg, A., Jr.","Orlu, É.K.","Research and Testing Group"],"year":2020,"keywords":["1,3-butadiene","-ve ions"],"subjects":["lasers; solid","1,3-butadiene"],"classification":["A4255N"],"treatment":["experimental"],"source":"Invented Letters","doi":"10.5555/a_b<1>","origin":["Inspec","Scopus"],"numerical":["power 2.0E+00 W"],"materials":["CdS:Ag","Si(Al;Ga)"],"type":"article-journal","volume":"12, Part A","issue":"3","pages":"45-51","publisher":"Invented Press","url":"https://example.org/?a=1&b=%20"}
{"id":"b","abstract":"No title","type":"document"}"#;

#[test]
fn every_format_comes_back_as_it_went_and_adds_no_term() {
    let desk = Desk::with(FULL);
    let original = json_lines(&desk.run(&["export", "*"]).done());
    for ending in ["jsonl", "csv", "xlsx", "ris", "bib", "json", "xml"] {
        let file = format!("hits.{ending}");
        desk.run(&["export", "*", "-o", &file]).done();
        let mut back = json_lines(&desk.run(&["convert", &file]).done());
        for record in &mut back {
            record.as_object_mut().unwrap().remove("key");
        }
        assert_eq!(back, original, "{ending}");
        assert_has(&desk.run(&["index", &file]).done(), "0 added, 2 replaced, 0 merged");
    }
}

#[test]
fn a_derived_term_is_read_afresh() {
    let desk = Desk::with(r#"{"id":"a","title":"At 77 K"}"#);
    for format in ["jsonl", "csv", "ris", "bibtex", "csl-json", "marcxml"] {
        let text = desk.run(&["export", "*", "--format", format]).done();
        assert_has(&text, "temperature 7.7E+01 K");
        let again = Desk::with(&text.replace("7.7E+01", "9.0E+00"));
        assert_eq!([again.ids(&["77K"]), again.ids(&["9K"])], ["a", ""], "{format}");
    }
}

#[test]
fn citation_keys_are_unique_and_bibtex_runs_no_command() {
    let desk = Desk::new();
    let record = |key| json!({"title": "\\input{x} $\\write18{y}$ $T_c$", "authors": ["Öz, A."], "year": 2020, "key": key});
    desk.write(
        "in",
        ["", "OZ2020", "a b", "oz2020-2"].map(|key| record(key).to_string()).join("\n"),
    );
    let text = desk.run(&["convert", "in", "--format", "bibtex"]).done();
    let keys: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("@misc{")).collect();
    assert_eq!(keys, ["oz2020,", "OZ2020-2,", "oz2020-3,", "oz2020-2-2,"]);
    assert!(!text.contains("\\input") && !text.contains("\\write"), "{text}");
}

#[test]
fn values_are_a_row_for_each_matching_term_in_the_asked_unit() {
    let desk = Desk::with(
        r#"{"id":"a","abstract":"It is 5 mm long. It boils at 212 ± 9 °F. It fails at 900 K."}"#,
    );
    let export =
        |flags: &[&str]| desk.run(&[&["export", "temperature<500K", "--values"], flags].concat());
    assert_eq!(
        export(&["--unit", "degC"]).done().lines().skip(1).collect::<Vec<_>>(),
        [
            "a,,,,temperature,100.0,100.0,degC,5.0,5.0,,,212 ± 9 °F,It boils at 212 ± 9 °F.,boiling point,,,,"
        ]
    );
    export(&["--unit", "nm"]).fails(2, "temperature is in K");
    export(&["-o", "v.ris"]).fails(2, "--values gives a table");

    export(&["-o", "v.xlsx"]).done();
    let mut book: Xlsx<_> = calamine::open_workbook(desk.path("v.xlsx")).unwrap();
    assert_eq!(book.worksheet_range("Values").unwrap()[(1, 5)], Data::Float(373.15));
    let report = book.worksheet_range("Search").unwrap();
    let fact = |name: &str| report.rows().find(|row| row[0] == *name).unwrap()[1].to_string();
    assert_eq!([fact("Records"), fact("Query")], ["1", "temperature<500K"]);
    assert_eq!(fact("Date (UTC)").len(), "2020-01-01".len());
}

#[test]
fn a_bibliography_keeps_the_order_of_the_hits() {
    let desk = Desk::with(include_str!("../cases/exports/scopus.ris"));
    let list = |style| desk.run(&["export", "*", "--sort", "year:asc", "--format", style]);
    assert_has(
        list("apa").done().lines().nth(1).unwrap(),
        "Müller, Z., & Aoki, K. (2020). A fibre laser cooled to 77 K. Invented Letters, 12(3), 45–51.",
    );
    assert_has(
        &list("ieee").done(),
        "\n[2] Z. Müller and K. Aoki, “A fibre laser cooled to 77 K,”",
    );
    list("bibtx").fails(2, "did you mean `bibtex`?");
}

#[test]
fn names_are_exported_by_their_parts() {
    let desk = Desk::with(
        r#"{"id":"a","title":"Invented","authors":["Collaboration, Invented","Orlu Jr., M. L.","Kestrel A. B."],"year":2020}
{"id":"b","title":"Imagined","authors":["Anne\u00a0Kestrel"],"year":2021}
{"id":"c","title":"Made up","authors":["Maeve U"]}"#,
    );
    for (format, names) in [
        ("apa", "Invented Collaboration, Orlu, M. L., Jr., & Kestrel, A. B. (2020)"),
        ("apa", "Kestrel, A. (2021)"),
        ("bibtex", "{{Invented Collaboration} and Orlu, Jr., M. L. and Kestrel, A. B.}"),
        ("bibtex", "{U, Maeve}"),
        ("marcxml", r#"tag="110" ind1="2" ind2=" "><subfield code="a">Invented Collaboration<"#),
        ("marcxml", r#"tag="700" ind1="1" ind2=" "><subfield code="a">Orlu, M. L., Jr.<"#),
    ] {
        assert_has(&desk.run(&["export", "*", "--format", format]).done(), names);
    }
}

#[test]
fn no_command_replaces_a_good_file_with_nothing() {
    let bare = r#"{"id":"bare","title":"On the of"}"#;
    let desk = Desk::with(bare);
    desk.write("bare.jsonl", bare);
    desk.write("bad.jsonl", "{\"id\":\"a\",\"title\":[]}\n{\"id\":\n");
    desk.write("empty.jsonl", "");
    for (command, ending) in [
        (&["export", "laser"][..], "ris"),
        (&["export", "laser"], "xlsx"),
        (&["export", "*", "--values"], "csv"),
        (&["export", "*", "--values"], "xlsx"),
        (&["kwic", "laser"], "txt"),
        (&["kwic"], "html"),
        (&["materials", "index"], "txt"),
        (&["materials", "index"], "html"),
        (&["convert", "bad.jsonl"], "csv"),
        (&["convert", "empty.jsonl"], "csv"),
        (&["convert", "bare.jsonl", "--values"], "csv"),
    ] {
        let name = format!("good.{ending}");
        let args = [command, &["-o", &name]].concat();
        desk.write(&name, "earlier");
        desk.run(&args).fails(3, &format!("so {name} is left as it was"));
        assert_eq!(desk.read(&name), "earlier");
        std::fs::remove_file(desk.path(&name)).unwrap();
        let run = desk.run(&args);
        assert!(desk.path(&name).exists() && !run.err.contains("left as"), "{run:?}");
    }
}

#[test]
fn a_file_is_replaced_if_even_the_last_hit_gives_a_row() {
    let bare = (0..150)
        .map(|id| format!("{}\n", json!({"id": id.to_string(), "year": 2020, "title": "Of"})));
    let records = bare.collect::<String>() + r#"{"id":"last","year":1990,"title":"GaN at 4 K"}"#;
    let desk = Desk::with(&records);
    desk.write("all.jsonl", records);
    for (command, name) in [
        (&["export", "*", "--sort", "year", "--values"][..], "out.csv"),
        (&["kwic", "--sort", "year"], "out.html"),
        (&["materials", "index", "--sort", "year"], "out.html"),
        (&["convert", "all.jsonl", "--values"], "out.csv"),
    ] {
        desk.write(name, "earlier");
        desk.run(&[command, &["-o", name]].concat()).done();
        assert_has(&desk.read(name), "last");
    }
}

fn converted(given: &str, format: &str) -> String {
    let desk = Desk::new();
    desk.write("in", given);
    desk.run(&["convert", "in", "--format", format]).done()
}

#[test]
fn corporate_names_and_others_outlast_every_format() {
    let bibtex = "@article{k, author={{Blue Coil} and {Oats and Rye, Inc.} and Wang, X. and others}, title={Coils}}";
    let names = "{{Blue Coil} and {Oats and Rye, Inc.} and Wang, X. and others}";
    for format in ["jsonl", "csv", "ris", "bibtex", "csl-json", "marcxml"] {
        assert_has(&converted(&converted(bibtex, format), "bibtex"), names);
    }
    assert_has(&converted(bibtex, "apa"), "Blue Coil, Oats and Rye, Inc., Wang, X., et al.");
}

#[test]
fn braces_in_bibtex_do_not_change_a_derived_id() {
    let [marked, bare] =
        ["{Blue Coil} and others}, title={On {B}ayes", "Blue Coil}, title={On Bayes"].map(
            |fields| json_lines(&converted(&format!("@misc{{k, author={{{fields}}}}}"), "jsonl")),
        );
    assert_eq!(marked[0]["protected_words"], json!(["Bayes"]));
    assert_eq!(marked[0]["id"], bare[0]["id"]);
}

#[test]
fn a_reference_has_every_part_of_a_name() {
    let record = r#"{"title":"Coils","authors":["Griffin DK","Jan van der Sloot","Osei, Tomas Jr","Kim, Jin-ho","Study Group ABC"],"source":"J","volume":"3","pages":"041102"}"#;
    for (format, expected) in [
        ("apa", "Griffin, D. K., van der Sloot, J., Osei, T., Jr, Kim, J.-H., & Study Group ABC"),
        ("apa", "3, Article 041102."),
        ("ieee", "D. K. Griffin, J. van der Sloot, T. Osei Jr, J.-H. Kim, and Study Group ABC"),
        ("bibtex", "{Griffin, D~K and Jan van der Sloot and Osei, Jr, Tomas and Kim, Jin-ho and"),
        ("csl-json", r#"{"family":"Griffin","given":"D. K."}"#),
        ("vancouver", "Griffin DK, van der Sloot J, "),
        ("chicago-author-date", "Jin-ho Kim"),
        ("ris", "AU  - van der Sloot, Jan\r\nAU  - Osei, Tomas, Jr\r\n"),
    ] {
        assert_has(&converted(record, format), expected);
    }
    assert_has(&converted(&converted(record, "bibtex"), "jsonl"), r#"["Griffin, DK","#);
    assert_has(&converted(&converted(record, "ris"), "apa"), "Study Group ABC");
    assert_has(
        &converted("TY  - JOUR\nTI  - A\nAU  - Study Group ABC\nER  - ", "jsonl"),
        "Group ABC",
    );
}

#[test]
fn an_identifier_gives_a_link_that_an_import_drops_again() {
    for (members, link) in [
        (r#""id":"arXiv:2101.00001""#, "https://arxiv.org/abs/2101.00001"),
        (r#""id":"pmid:7""#, "https://pubmed.ncbi.nlm.nih.gov/7/"),
        (r#""id":"a","doi":"10.5555/a""#, "https://doi.org/10.5555/a"),
    ] {
        let record =
            format!(r#"{{{members},"title":"A µ -- β of MoS₂","year":2020,"type":"document"}}"#);
        for format in ["csv", "ris", "bibtex", "csl-json", "marcxml"] {
            let text = converted(&record, format);
            assert_has(&text, link);
            let mut back = json_lines(&converted(&text, "jsonl"));
            back[0].as_object_mut().unwrap().remove("key");
            assert_eq!(back, json_lines(&converted(&record, "jsonl")), "{format}");
        }
        for format in ["apa", "nature", "text", "atom"] {
            assert_has(&converted(&record, format), link.trim_start_matches("https://doi.org/"));
        }
    }
}

#[test]
fn chapters_and_conference_papers_keep_their_kind() {
    let wos = |kinds| format!("FN Web of Science\nPT {kinds}\nTI Coils\nSO Foams\nER\n");
    let table = |column, kind| format!("Title,Source title,{column}\nCoils,Foams,{kind}\n");
    for (given, kind) in [
        (wos("S\nDT Article; Book Chapter"), "CHAP"),
        (wos("B\nDT Proceedings Paper"), "CPAPER"),
        (wos("J\nDT Article; Proceedings Paper"), "JOUR"),
        ("TY  - JOUR\nTI  - Coils\nM3  - Conference Paper\nER  - \n".to_owned(), "CPAPER"),
        (
            "PMID- 7\nTI  - Coils\nBTI - Foams\nPT  - Review\nAID - NBK1 [bookaccession]\n"
                .to_owned(),
            "CHAP",
        ),
        (table("Document type", "Conference article (CA)"), "CPAPER"),
        (table("Document type", "Conference review"), "JOUR"),
        (table("Content Type", "Chapter"), "CHAP"),
    ] {
        for format in ["jsonl", "csv", "ris", "bibtex", "csl-json", "marcxml"] {
            assert_has(&converted(&converted(&given, format), "ris"), &format!("TY  - {kind}\r"));
        }
    }
}

#[test]
fn csl_json_has_only_the_members_and_shapes_of_its_schema() {
    let given = json!([{
        "id": "a", "type": "software", "title": "Coils", "publisher": {"name": "A &amp; B"},
        "issued": {"date-parts": [[2020, 5, null]], "timestamp": 1}, "accessed": "2021-01-02",
        "translator": [{"family": "Orlu", "sequence": "first"}], "version": 2, "score": 1.5,
    }]);
    let mut items: serde_json::Value =
        serde_json::from_str(&converted(&given.to_string(), "csl-json")).unwrap();
    items[0]["custom"].as_object_mut().unwrap().remove("numdex");
    let expected = json!([{
        "id": "a", "type": "software", "title": "Coils", "publisher": "A & B",
        "issued": {"date-parts": [[2020, 5]]}, "accessed": {"raw": "2021-01-02"},
        "translator": [{"family": "Orlu"}], "version": "2", "custom": {"score": 1.5},
    }]);
    assert_eq!(items, expected);
}

#[test]
fn only_a_shortened_range_of_pages_is_written_out() {
    let paper = |pages: &str| json!({"title": "Coils", "source": "J", "pages": pages}).to_string();
    for (pages, ieee, bibtex) in [
        ("S113-9", "pp. S113–S119", "{S113--S119}"),
        ("ABC2019-654", "p. ABC2019-654", "{ABC2019-654}"),
        ("12,336-12,346", "pp. 12,336–12,346", "{12,336--12,346}"),
        ("051203-4", "p. 051203-4", "{051203-4}"),
        ("051203-1-051203-4", "pp. 051203-1–051203-4", "{051203-1--051203-4}"),
        ("1-3, 7-9", "pp. 1–3, 7–9", "{1-3, 7-9}"),
    ] {
        assert_has(&converted(&paper(pages), "ieee"), ieee);
        assert_has(&converted(&paper(pages), "bibtex"), bibtex);
    }
    assert_has(&converted(&paper("113-119"), "chicago-author-date"), "113–19");
}

#[test]
fn a_style_keeps_the_capitals_of_sources_formulas_and_units() {
    let record = r#"{"title":"The pH of β-GaAs at 5 nm","source":"eCoil Trans on VLSI","authors":["Orlu, N."],"year":2020}"#;
    for style in ["apa", "ieee", "mla", "chicago-author-date", "vancouver"] {
        let reference = converted(record, style);
        assert_has(&reference, "The pH of β-GaAs at 5 nm");
        assert_has(&reference, "eCoil Trans on VLSI");
    }
}

#[test]
fn et_al_after_a_name_is_no_part_of_it() {
    for name in ["N. Orlu et al.", "Orlu, N. et al.", "Orlu N., et al", "Orlu, N. [et al.]"] {
        let ris = format!("TY  - JOUR\nTI  - Coils\nAU  - {name}\nER  - ");
        assert_eq!(json_lines(&converted(&ris, "jsonl"))[0]["et_al"], json!(["authors"]));
        for given in [ris, json!({"title": "Coils", "authors": [name]}).to_string()] {
            assert_has(&converted(&given, "ieee"), "] N. Orlu et al., ");
            assert_has(&converted(&given, "ris"), "AU  - Orlu, N.\r\n");
        }
    }
}

#[test]
fn ordinal_signs_outlast_bibtex() {
    let record = json!({"title": "The 1º film of MoS$_2$", "abstract": "Nº 2 of $x_1$", "authors": ["Orlu, Émile Mª", "Ébano, Antº"]});
    let back = json_lines(&converted(&converted(&record.to_string(), "bibtex"), "jsonl"));
    for member in ["title", "abstract", "authors"] {
        assert_eq!(back[0][member], record[member]);
    }
}

#[test]
fn a_reference_with_no_date_ends_in_its_bare_link() {
    let reference = converted("TY  - JOUR\nTI  - Coils\nAN  - 7\nDB  - PubMed\nER  - ", "apa");
    assert_eq!(reference, "Coils. (n.d.). https://pubmed.ncbi.nlm.nih.gov/7/\n");
}
