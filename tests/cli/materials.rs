use crate::{Desk, RECORDS, assert_has, json_lines};

const PAPERS: &str = r#"{"id":"a","title":"A <script> Nd:YAG laser of 20 W","authors":["Aoki, K."],"year":2020,"treatment":["Experimental"],"classification":["A4255R"]}
{"id":"b","title":"A Nd:YAG laser of 2 W","treatment":["Theoretical or Mathematical","Experimental"],"materials":["Al2O3 | Fe3+","CdS:(Ag"]}
"#;

#[test]
fn each_query_finds_its_materials() {
    Desk::with(RECORDS).assert_hits(include_str!("../cases/material-hits.tsv"));
}

#[test]
fn materials_combine_with_words_values_and_classes_and_go_along() {
    let desk = Desk::new();
    desk.pipe(&["index", "-"], PAPERS.as_bytes()).fails(
        0,
        "`CdS:(Ag` is kept but not searchable: this bracket is never closed (at character 5)",
    );
    for query in [
        "material:YAG:Nd laser power>10W class:A42",
        "element:(Y NOT Fe)",
        "CH=(Nd/dop) NOT CH=(Al2O3/bin)",
    ] {
        assert_eq!(desk.ids(&[query]), "a", "{query}");
    }
    desk.run(&["search", "element:CO"]).fails(2, "did you mean `Co`?");
    assert_has(&desk.run(&["search", "id:b"]).done(), "Materials: Al2O3 | Fe3+; [YAG:Nd] †");
    assert_has(
        &desk.run(&["export", "id:a", "--format", "ris"]).done(),
        "Material derived by numdex: [YAG:Nd] †",
    );
    let exported = desk.run(&["export", "id:b"]).done();
    assert_eq!(json_lines(&exported)[0]["materials"][1], "CdS:(Ag");
    assert_eq!(Desk::with(&exported.replace("[YAG:Nd] †", "Au")).ids(&["material:Au"]), "");
}

#[test]
fn the_index_is_printed_in_order_as_text_and_as_html() {
    let desk = Desk::with(PAPERS);
    let expected = "\
Al2O3 | Fe3+
    A Nd:YAG laser of 2 W (T/E). b
[YAG:Nd] †
    A <script> Nd:YAG laser of 20 W (E)—Aoki, K. 2020. a
    A Nd:YAG laser of 2 W (T/E). b
";
    assert_eq!(desk.run(&["materials", "index"]).done(), expected);
    assert_eq!(
        desk.run(&["materials", "index", "laser", "--compact", "--words", "--sort", "year"]).done(),
        "Al2O3 film Fe3+\tb\n[YAG dopant Nd] laser\ta, b\n"
    );
    desk.run(&["materials", "index", "-o", "index.html"]).done();
    assert_has(&desk.read("index.html"), "<dt>Al<sub>2</sub>O<sub>3</sub> | Fe<sup>3+</sup></dt>");
    assert!(!desk.read("index.html").contains("<script>"));
}

#[test]
fn a_code_is_explained() {
    let desk = Desk::new();
    let shown = desk.run(&["materials", "parse", "B+ irradiate n-Si:P"]).done();
    assert_has(
        &shown,
        "Symbols  [n-Si:P] < B+\nWords    [n-Si dopant P] mimpact B+\nEnglish  (n-Si doped with P) bombarded with B+\n",
    );
    assert_has(&shown, "\n  secondary: B+ (an element; charge +1)\n");
    desk.run(&["materials", "parse", "CdS:(Ag"]).fails(2, "  CdS:(Ag\n      ^");
}

#[test]
fn extract_gives_each_mention_of_a_material() {
    let record = r#"{"id": "a", "title": "Mn-doped ZnSe"}"#;
    let run = Desk::new().pipe(&["extract", "-", "--format", "jsonl"], record.as_bytes()).done();
    let expected = serde_json::json!([
        {"code": "Mn", "text": "Mn", "field": "title", "start": 0, "end": 2},
        {"code": "ZnSe", "text": "ZnSe", "field": "title", "start": 9, "end": 13},
    ]);
    assert_eq!(json_lines(&run)[0]["material_mentions"], expected);
}

#[test]
fn the_index_finds_a_material_by_its_class_and_its_elements() {
    let desk = Desk::with(concat!(
        r#"{"id": "a", "title": "Welds of 316L"}"#,
        "\n",
        r#"{"id": "b", "title": "Cells of MAPbI3 sealed with poly(ethylene oxide)"}"#,
    ));
    for (query, id) in [
        ("material:steel", "a"),
        ("element:Fe", "a"),
        ("material:perovskite material:polymer material:PEO element:Pb", "b"),
    ] {
        assert_eq!(desk.ids(&[query]), id, "{query}");
    }
}
