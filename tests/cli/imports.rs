//! The list of imports, and undoing one.

use serde_json::json;

use crate::server::Server;
use crate::{Desk, assert_has, json_lines, study};

/// Import 2 adds one record, merges one and replaces one.
fn after_a_mistake() -> (Desk, String) {
    let desk = Desk::with(&(study("a:1", "foams", "Old.") + &study("a:2", "clocks", "At 4 K.")));
    let before = desk.run(&["export", "*"]).done();
    let mistake = [
        study("b:1", "foams", "Much longer."),
        study("b:2", "boats", ""),
        study("a:2", "clocks", "Withdrawn."),
    ];
    assert_has(
        &desk.index("mistake.jsonl", &mistake.concat(), &[]),
        "1 added, 1 replaced, 1 merged",
    );
    (desk, before)
}

fn sorted(lines: &str) -> Vec<&str> {
    let mut lines = Vec::from_iter(lines.lines());
    lines.sort_unstable();
    lines
}

#[test]
fn undoing_an_import_gives_back_just_what_was_there() {
    let (desk, before) = after_a_mistake();
    assert_has(&desk.run(&["imports"]).done(), "done        1 added, 1 replaced, 1 merged");
    assert_has(&desk.run(&["imports", "undo", "2"]).done(), "2 records taken out, 1 brought back");
    assert_eq!(sorted(&desk.run(&["export", "*"]).done()), sorted(&before));
    desk.run(&["verify"]).done();

    desk.run(&["imports", "undo", "2"]).fails(1, "undone already");
    desk.run(&["imports", "undo", "3"]).fails(1, "there is no import 3");
    desk.index("next.jsonl", &study("c:1", "pipes", ""), &[]);
    let list = json_lines(&desk.run(&["imports", "--format", "json"]).done()).remove(0);
    let rows = list["imports"].as_array().unwrap().iter();
    assert_eq!(
        json!(Vec::from_iter(rows.map(|row| [&row["number"], &row["state"], &row["files"][0]]))),
        json!([
            [3, "done", "next.jsonl"],
            [2, "undone", "mistake.jsonl"],
            [1, "done", "standard input"]
        ])
    );
}

#[test]
fn later_imports_deletions_local_records_and_corrections_stay_whole() {
    let (desk, _) = after_a_mistake();
    desk.index("again.jsonl", &study("b:2", "boats", ""), &[]);
    desk.run(&["record", "add", "--title", "Invented"]).done();
    desk.run(&["record", "correct", "a:2", "--add", "power 3 W"]).done();
    desk.run(&["delete", "--part", "a:1"]).done();
    assert_has(&desk.run(&["imports", "undo", "2"]).done(), "Left as they are: 1 record");
    assert_eq!(desk.papers(), "a:2 b:2 local:0001");
    assert_eq!(desk.ids(&["temperature:4K power:3W"]), "a:2");
    desk.run(&["imports", "undo", "3"]).done();
    assert_eq!(desk.papers(), "a:2 local:0001");
}

#[test]
fn only_the_latest_imports_can_be_undone() {
    let (desk, _) = after_a_mistake();
    assert_has(&desk.run(&["imports"]).done(), "the history of 20 imports");
    desk.run(&["imports", "keep", "1"]).done();
    desk.run(&["imports", "keep", "2"]).done();
    desk.run(&["imports", "undo", "1"]).fails(1, "too old to undo");
    for subject in ["pipes", "gels"] {
        desk.index("next.jsonl", &study(&format!("c:{subject}"), subject, ""), &[]);
    }
    desk.run(&["imports", "undo", "2"]).fails(1, "too old to undo");
    desk.run(&["imports", "undo", "3"]).done();
    assert_eq!(desk.papers(), "a:1+b:1 a:2 b:2 c:gels");
    assert_eq!(desk.run(&["imports"]).done().matches("too old").count(), 2);
}

#[test]
fn a_deletion_at_the_source_takes_that_database_s_part_and_can_be_undone() {
    let records = [
        study("pmid:1", "foams", "Old."),
        study("pmid:2", "clocks", ""),
        study("b:1", "foams", ""),
    ];
    let desk = Desk::with(&records.concat());
    let update = "<PubmedArticleSet><DeleteCitation><PMID>1</PMID><PMID>2</PMID><PMID>3</PMID>\
        </DeleteCitation></PubmedArticleSet>";
    assert_has(&desk.index("update.xml", update, &[]), "0 skipped, 2 deleted in");
    assert_eq!((desk.papers().as_str(), desk.ids(&["old"]).as_str()), ("b:1", ""));
    desk.run(&["imports", "undo", "2"]).done();
    assert_eq!(desk.papers(), "pmid:1+b:1 pmid:2");
}

#[test]
fn the_api_lists_and_undoes_imports_and_settles_duplicates() {
    let (desk, _) = after_a_mistake();
    let server = Server::start(&desk, &[]);
    let post = |target: &str| server.send("POST", target, &[], "");
    let upload = server.send("POST", "/api/imports?name=up.jsonl", &[], &study("b:3", "boats", ""));
    assert_eq!(upload.json(202)["id"], 1);
    let done = std::iter::repeat_with(|| server.get("/api/imports", &[("id", "1")]))
        .find(|import| import["state"] != "running");
    assert_eq!(done.unwrap()["number"], 3);
    assert_eq!(
        server.get("/api/imports", &[("limit", "1")])["imports"][0]["files"],
        json!(["up.jsonl"])
    );

    assert_eq!(server.get("/api/duplicates", &[])["pairs"][0]["records"][1]["id"], "b:3");
    assert_eq!(post("/api/duplicates/merge?first=b:3&second=b:2").json(200), json!({"id": "b:2"}));
    assert_eq!(server.get("/api/duplicates/parts", &[("id", "b:2")])["parts"][1]["id"], "b:3");
    assert_eq!(server.get("/api/duplicates/report", &[])["duplicates_removed"], 2);
    assert_eq!(
        post("/api/duplicates/separate?first=a:1&second=b:1").json(200)["ids"],
        json!(["a:1", "b:1"])
    );

    assert_eq!(post("/api/imports/undo?number=2").json(200)["restored"], 1);
    assert_eq!(server.get("/api/search", &[("q", "temperature:4K")])["total"], 1);
    post("/api/imports/undo?number=2").refuses(409, "undone already");
    post("/api/imports/undo?number=9").refuses(404, "no import 9");
    post("/api/imports/undo").refuses(400, "number");
    assert_eq!(post("/api/imports/keep?depth=5").json(200)["depth"], 5);
    assert_eq!(server.get("/api/imports", &[])["depth"], 5);
}

#[test]
fn an_undo_counts_no_record_that_was_not_there() {
    let desk = Desk::with(&study("pmid:1", "foams", ""));
    let update =
        "<PubmedArticleSet><DeleteCitation><PMID>1</PMID></DeleteCitation></PubmedArticleSet>";
    desk.index("update.xml", update, &[]);
    desk.run(&["imports", "undo", "1"]).done();
    assert_has(&desk.run(&["imports", "undo", "2"]).done(), "0 records taken out, 0 brought back");
}
