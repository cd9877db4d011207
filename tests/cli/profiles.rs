use crate::{Desk, RECORDS, assert_has, json_lines};

fn new_hits(desk: &Desk) -> Vec<String> {
    let lines = json_lines(&desk.run(&["profile", "run", "lasers", "--format", "jsonl"]).done());
    lines.iter().map(|record| record["id"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_profile_gives_each_new_hit_once_through_reindexing_and_importing_again() {
    let desk = Desk::with(RECORDS);
    desk.run(&[
        "profile",
        "add",
        "lasers",
        "TI=(laser) AND WA=(1.5E-06 1.6E-06)",
        "--sort",
        "year",
    ])
    .done();
    assert_eq!(new_hits(&desk), ["q09", "q07"]);
    desk.run(&["reindex"]).done();
    desk.pipe(&["index", "-"], RECORDS.replace("An erbium", "Another erbium").as_bytes()).done();
    let quiet = desk.run(&["profile", "run"]);
    assert_eq!([&quiet.out, &quiet.err], ["", ""]);

    desk.run(&[
        "record",
        "add",
        "--title",
        "A <new> laser emitting at 1550 nm",
        "--doi",
        "10.5555/a b",
    ])
    .fails(2, "not a DOI");
    desk.run(&["record", "add", "--title", "A <new> laser emitting at 1550 nm"]).done();
    desk.run(&["profile", "run", "-o", "missing/hits.ris"]).fails(1, "keeps its mark");
    assert_has(&desk.run(&["profile", "run", "--peek"]).done(), "== lasers\n\n  1. A <new> laser");
    desk.run(&["profile", "run", "--peek", "-o", "{name}.atom"]).done();
    assert_has(&desk.read("lasers.atom"), "<title>A &lt;new&gt; laser");
    assert_eq!(new_hits(&desk), ["local:0001"]);
    assert!(new_hits(&desk).is_empty());

    desk.run(&["profile", "add", "lasers", "maser"]).fails(1, "already");
    assert_has(&desk.run(&["profile", "list"]).done(), "wos");
    desk.run(&["profile", "remove", "lasers"]).done();
    desk.run(&["profile", "run", "lasers"]).fails(1, "there is no profile");
}

#[test]
fn a_subfile_goes_whole_into_another_library_beside_its_own_records() {
    let [ours, theirs] = ["Our laser", "Their laser"].map(|title| {
        let desk = Desk::new();
        desk.run(&["record", "add", "--title", title, "--set", "shelf=B-12"]).done();
        desk
    });
    ours.run(&["record", "correct", "1", "--add", "power 3 W"]).done();
    ours.run(&["profile", "add", "all", "laser"]).done();
    let subfile = ours.run(&["profile", "run", "--format", "subfile"]).done();
    theirs.pipe(&["index", "-"], subfile.as_bytes()).done();
    assert_eq!(theirs.ids(&["origin:local"]), "local:0001");
    let id = theirs.ids(&["our power:3W"]);
    assert!(id.starts_with("local:") && id.ends_with(":0001") && id.len() == 27, "{id}");
    assert_has(&theirs.run(&["record", "show", &id]).done(), "B-12");
    ours.pipe(&["index", "-"], subfile.as_bytes()).fails(3, "this library's own local:0001");
}
