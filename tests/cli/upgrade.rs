//! What a release wrote stays readable, and gains what later ones read.

use std::path::Path;

use crate::verify::{copy, sql};
use crate::{Desk, assert_has, json_lines, study};

/// Invented.
const ALLOY: &[u8] = br#"{"id":"alloy","abstract":"It stretches by 20% at a density of 2.7 g/cm3, tilted by 36 arcsec."}
{"id":"cell","abstract":"The efficiency is 20%."}"#;

fn fixture(name: &str) -> Desk {
    let desk = Desk::new();
    let libraries = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/libraries");
    copy(&libraries.join(name), &desk.path("index-data/default"));
    desk
}

pub(crate) fn format_1() -> Desk {
    fixture("format-1")
}

#[cfg(feature = "harvest")]
#[test]
fn a_library_of_format_3_opens_whole() {
    let desk = fixture("format-3");
    assert_eq!(desk.papers(), "oai:x:1 oai:x:2 openalex:W3");
    assert_has(&desk.run(&["verify"]).done(), "3 records");
    let list = || desk.run(&["harvest", "--list"]).done();
    assert_has(&list(), "up to 2024-03-12T00:00:00Z      http://127.0.0.1:");
    assert_has(&list(), "stopped after 1 of 2            OpenAlex search=tin");
    desk.run(&["imports", "undo", "2"]).done();
    assert_has(&list(), "up to 2024-03-10T08:30:00Z");
}

#[test]
fn a_library_of_format_2_opens_whole() {
    let desk = fixture("format-2");
    assert_eq!(desk.papers(), "local:0001 scopus:1+wos:1 scopus:2 scopus:3 wos:3");
    assert_has(&desk.run(&["verify"]).done(), "5 records");
    assert_has(&desk.run(&["imports"]).done(), "the history of 5 imports");
    assert_has(&desk.run(&["duplicates"]).done(), "0 doubtful pairs");
    assert_eq!(desk.ids(&["heated NOT has:voltage"]), "scopus:1");
    assert_eq!(desk.run(&["profile", "run"]).done(), "");
    let third = r#"{"id":"c:2","title":"Invented drift of a quartz clock","doi":"10.5555/clock"}"#;
    assert_has(&desk.index("third.jsonl", third, &[]), "1 merged");
    for number in ["2", "3"] {
        desk.run(&["imports", "undo", number]).done();
    }
    assert_eq!(desk.papers(), "local:0001 pmid:4 scopus:1 scopus:2+c:2 scopus:3");
    assert_eq!(desk.ids(&["frequency:3Hz"]), "scopus:2");
}

/// The fixture is never written again: see the README beside it.
#[test]
fn a_library_of_format_1_opens_whole() {
    let desk = format_1();
    assert_eq!(desk.ids(&["*"]), "scopus:1 local:0001 guide");
    assert_has(&desk.run(&["verify"]).done(), "3 records");
    for _ in ["as it was written", "after a reindex"] {
        assert_eq!(
            desk.ids(&["id:wos:1 origin:scopus temperature:100degC material:Si"]),
            "scopus:1"
        );
        assert_eq!(desk.ids(&["wavelength:1550nm NOT has:size"]), "guide");
        assert_eq!(desk.ids(&["origin:local \"second draft\" luminous_flux>1klm"]), "local:0001");
        desk.run(&["reindex"]).done();
    }
    assert_eq!(json_lines(&desk.run(&["export", "id:local:0001"]).done())[0]["shelf"], "B-12");
    assert_has(&desk.run(&["record", "show", "1", "--version", "1"]).done(), "first draft");
    desk.run(&["record", "restore", "2"]).done();
    assert_eq!(desk.ids(&["withdrawn"]), "local:0002");
    assert_has(&desk.run(&["record", "add", "--title", "Invented, at 400 K"]).done(), "local:0003");
    let new = json_lines(&desk.run(&["profile", "run", "hot", "--format", "jsonl"]).done());
    assert_eq!(new.iter().map(|record| &record["id"]).collect::<Vec<_>>(), ["local:0003"]);
}

#[test]
fn a_library_with_the_built_in_thesaurus_takes_the_new_one() {
    let desk = format_1();
    sql(
        &desk,
        "UPDATE state SET thesaurus_supplied = 0; DELETE FROM thesaurus_files WHERE name LIKE '%light.toml'",
    );
    let first = desk.run(&["search", "has:angle"]);
    assert_has(&first.err, "reads more values and materials");
    assert!(!first.err.contains("your own"), "{}", first.err);
    assert!(!desk.run(&["search", "*"]).err.contains("rebuilding"));
    desk.pipe(&["index", "-"], ALLOY).done();
    assert_eq!(desk.ids(&["density:2700kg/m3 percentage:20 angle:0.01deg"]), "alloy");
}

#[test]
fn an_edited_thesaurus_is_kept_and_completed() {
    let desk = format_1();
    let edit = "\n[[unit]]\nnames = \"cubit\"\nis = \"0.5 m\"\n";
    sql(
        &desk,
        &format!(
            "UPDATE thesaurus_files SET text = text || '{edit}'  WHERE name LIKE '%units.toml'"
        ),
    );
    assert_has(&desk.run(&["search", "*"]).err, "a file that you edited (units.toml)");
    desk.pipe(&["index", "-"], ALLOY).done();
    assert_eq!(desk.ids(&["density:2700kg/m3 angle:0.01deg"]), "alloy");
    assert_eq!(desk.ids(&["luminous_flux>1klm"]), "local:0001");
    assert_has(&desk.run(&["units", "4 cubits", "--to", "m"]).done(), "2 m");
}

#[test]
fn a_profile_keeps_its_released_reading_and_its_mark() {
    let desk = format_1();
    sql(
        &desk,
        "INSERT INTO profiles VALUES ('share', '20%', 'native', 0, 0, '[]', 'relevance', NULL, 8)",
    );
    let upgraded = desk.run(&["profile", "run"]);
    assert_eq!(upgraded.out, "");
    assert_has(&upgraded.err, "profile `share` keeps its reading");
    assert!(!upgraded.err.contains("`hot`"), "{}", upgraded.err);
    desk.pipe(&["index", "-"], ALLOY).done();
    assert_eq!(desk.ids(&["20%"]), "alloy cell");
    let new = json_lines(&desk.run(&["profile", "run", "share", "--format", "jsonl"]).done());
    assert_eq!(new.iter().map(|record| &record["id"]).collect::<Vec<_>>(), ["cell"]);
}

#[test]
fn no_edit_of_a_released_file_costs_a_quantity() {
    let quantities = |file: &str| {
        let desk = format_1();
        sql(
            &desk,
            &format!("UPDATE thesaurus_files SET text = text || '# Mine.' WHERE name = '{file}'"),
        );
        let text = "At 300 K and 2 GPa, a 5 mm bar of 3 kg carries 2 mA and grows by 20%.";
        (desk.run(&["thesaurus"]).done(), desk.run(&["extract", "--text", text]).done())
    };
    let unedited = quantities("none");
    for file in ["units.toml", "language.toml", "inspec.toml", "extra.toml"] {
        assert_eq!(quantities(file), unedited, "{file}");
    }
}

#[test]
fn a_released_profile_is_not_read_as_english_and_a_vendor_s_gains_no_variants() {
    let desk = format_1();
    for (name, query, dialect) in [
        ("words", "redshift above 7", "native"),
        ("own", "spectrum", "native"),
        ("wos", "TS=spectrum", "wos"),
    ] {
        sql(
            &desk,
            &format!(
                "INSERT INTO profiles VALUES ('{name}', '{query}', '{dialect}', 0, 0, '[]', 'relevance', NULL, 8)"
            ),
        );
    }
    let invented = br#"{"id":"value","title":"Spectra of a galaxy at z = 9"}
{"id":"words","title":"A spectrum of 7 lines above the redshift"}"#;
    desk.pipe(&["index", "-"], invented).done();
    for (name, expected) in [("words", "words"), ("own", "value words"), ("wos", "words")] {
        let new = json_lines(&desk.run(&["profile", "run", name, "--format", "jsonl"]).done());
        let mut ids: Vec<_> = new.iter().filter_map(|record| record["id"].as_str()).collect();
        ids.sort_unstable();
        assert_eq!(ids.join(" "), expected, "{name}");
    }
}

#[test]
fn the_records_of_format_1_merge_split_and_come_back() {
    let desk = format_1();
    let before = desk.run(&["export", "id:scopus:1"]).done();
    let mut third = json_lines(&before).remove(0);
    let members = third.as_object_mut().unwrap();
    members.retain(|name, _| ["title", "doi", "authors", "year"].contains(&name.as_str()));
    members.insert("id".to_owned(), "pmid:1".into());
    assert_has(&desk.index("third.jsonl", &third.to_string(), &[]), "1 merged");
    assert_eq!(desk.papers(), "guide local:0001 scopus:1+wos:1+pmid:1");
    desk.run(&["imports", "undo", "1"]).done();
    assert_eq!(desk.run(&["export", "id:scopus:1"]).done(), before);
    desk.run(&["duplicates", "separate", "scopus:1", "wos:1"]).done();
    assert_eq!(desk.papers(), "guide local:0001 scopus:1 wos:1");
}

#[test]
fn hits_up_to_a_released_profile_s_mark_count_as_reported() {
    let desk = format_1();
    let changed = [
        r#"{"id":"wos:1","title":"Another invented paper, at 500 K"}"#,
        r#"{"id":"guide","title":"An invented guide that now works at 600 K"}"#,
    ];
    desk.index("changed.jsonl", &changed.join("\n"), &[]);
    let new = json_lines(&desk.run(&["profile", "run", "hot", "--format", "jsonl"]).done());
    assert_eq!(new.iter().map(|record| &record["id"]).collect::<Vec<_>>(), ["guide"]);
}

#[test]
fn a_released_correction_of_a_merged_record_goes_with_the_text_that_it_corrects() {
    let desk = format_1();
    sql(
        &desk,
        r#"UPDATE parts SET record = json_set(record, '$.abstract', 'It was misread as 9 V.')
            WHERE id = 'wos:1';
        INSERT INTO corrections VALUES
            ('scopus:1', '[{"of":"term","remove":"voltage 9E+00 V","add":"power 9E+00 W"}]')"#,
    );
    desk.run(&["duplicates", "separate", "scopus:1", "wos:1"]).done();
    assert_eq!([desk.ids(&["power:9W"]), desk.ids(&["voltage:9V"])], ["wos:1", ""]);
}

/// Adds unmerged records to the catalogue, as `--keep-duplicates` did.
fn add_to_format_1(desk: &Desk, records: &[String]) {
    for (change, record) in (100..).zip(records) {
        let insert = format!(
            "INSERT INTO versions VALUES ({change}, '{record}' ->> 'id', {change}, NULL, NULL, NULL, '', 0, trim('{record}', char(10)));
            UPDATE state SET last_change = {change}"
        );
        sql(desk, &insert);
    }
}

#[test]
fn what_a_release_kept_apart_merges_only_by_an_import_that_can_be_undone() {
    let (desk, records) = (format_1(), ["a:1", "b:1", "c:1"].map(|id| study(id, "gels", "Old.")));
    add_to_format_1(&desk, &records);
    let gels = || desk.ids(&["gels"]);
    desk.run(&["delete", "c:1"]).done();
    assert_eq!(gels(), "a:1 b:1");
    assert_has(
        &desk.run(&["duplicates"]).done(),
        "since an earlier version of numdex imported them",
    );
    for (number, record) in [("1", &records[1]), ("2", &records[2])] {
        assert_has(&desk.index("again.jsonl", record, &[]), "0 replaced, 1 merged");
        assert_eq!(gels(), "a:1");
        desk.run(&["imports", "undo", number]).done();
        assert_eq!(gels(), "a:1 b:1");
    }
}

#[test]
fn a_merger_within_a_file_that_a_release_imported_is_counted() {
    let record =
        |id| study(id, "gels", "Old.").replace("\"origin\":\"NX\"", "\"origin\":[\"Invented\"]");
    let (desk, records) = (format_1(), ["nx:1", "nx:2"].map(record));
    add_to_format_1(&desk, &records);
    assert_has(&desk.index("again.jsonl", &records.concat(), &[]), "1 replaced, 1 merged");
}

#[test]
fn a_merger_of_a_release_that_the_rules_now_doubt_is_kept_and_listed() {
    let desk = format_1();
    sql(&desk, "UPDATE parts SET record = json_set(record, '$.doi', '10.5555/' || id)");
    assert_has(
        &desk.run(&["duplicates"]).done(),
        "Merged by an earlier version, although the DOIs differ",
    );
    desk.index("wos.jsonl", &study("wos:1", "gels", ""), &[]);
    desk.run(&["imports", "undo", "1"]).done();
    assert_eq!(desk.papers(), "guide local:0001 scopus:1+wos:1");
    desk.run(&["duplicates", "merge", "scopus:1", "wos:1"]).done();
    assert_has(&desk.run(&["duplicates"]).done(), "0 doubtful pairs");
}
