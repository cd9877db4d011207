use crate::{Desk, RECORDS, assert_has, json_lines, study};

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

fn with_profile(records: &str) -> Desk {
    let desk = Desk::with(records);
    desk.run(&["profile", "add", "lasers", "temperature>77K OR size>1m"]).done();
    desk
}

#[test]
fn a_record_is_reported_once_when_an_import_first_makes_it_match() {
    let desk = with_profile(&(study("a:1", "foams", "") + &study("a:2", "clocks", "")));
    assert!(new_hits(&desk).is_empty());
    let late = study("b:1", "foams", "At 92 K.") + &study("a:2", "clocks", "At 93 K.");
    desk.index("late.jsonl", &late, &[]);
    assert_eq!(new_hits(&desk), ["a:1", "a:2"]);
    // A merger, a split and a deletion all come between two runs.
    desk.index("c.jsonl", &study("c:1", "foams", "Also at 92 K."), &[]);
    desk.run(&["duplicates", "separate", "a:1", "c:1"]).done();
    desk.run(&["delete", "--part", "a:1"]).done();
    desk.index("late.jsonl", &late.replace("At", "Still at"), &[]);
    assert_eq!(desk.ids(&["temperature>77K"]).split(' ').count(), 3);
    assert!(new_hits(&desk).is_empty());
}

#[test]
fn the_hits_before_a_profile_are_not_made_new_by_a_later_export() {
    let desk = Desk::with(&study("a:1", "foams", "At 92 K."));
    desk.run(&["profile", "add", "lasers", "temperature>77K", "--from-now"]).done();
    desk.index(
        "a.jsonl",
        &(study("a:1", "foams", "At 93 K.") + &study("a:2", "gels", "At 94 K.")),
        &[],
    );
    assert_eq!(new_hits(&desk), ["a:2"]);
}

#[test]
fn neither_a_new_thesaurus_nor_a_correction_makes_a_record_new() {
    let records = study("a:1", "foams", "It is 4 cubits long.") + &study("a:2", "gels", "");
    let desk = with_profile(&records);
    assert!(new_hits(&desk).is_empty());
    desk.write("mine/cubit.toml", "[[unit]]\nnames = \"cubit\"\nis = \"0.5 m\"\n");
    desk.run(&["reindex", "--thesaurus", "mine"]).done();
    desk.run(&["record", "correct", "a:2", "--add", "temperature 90 K"]).done();
    assert_eq!([desk.ids(&["size>1m"]), desk.ids(&["temperature>77K"])], ["a:1", "a:2"]);
    desk.index("again.jsonl", &study("a:1", "foams", "It is still 4 cubits long."), &[]);
    assert!(new_hits(&desk).is_empty());
}

#[test]
fn a_second_run_in_a_day_keeps_the_first_file() {
    let desk = with_profile(&study("a:1", "foams", "At 92 K."));
    let run = |file| desk.run(&["profile", "run", "-o", file]).done();
    desk.write("out/feed.ris", "Precious.");
    run("out/{name}-{date}.ris");
    run("out/{name}-{date}.ris");
    run("out/feed.ris");
    desk.index("a.jsonl", &study("a:2", "gels", "At 94 K."), &[]);
    run("out/{name}-{date}.ris");
    let files = std::fs::read_dir(desk.path("out")).unwrap().map(|file| file.unwrap().path());
    let texts = Vec::from_iter(files.map(|file| std::fs::read_to_string(file).unwrap()));
    let holding = |word| texts.iter().filter(|text| text.contains(word)).count();
    assert_eq!(["Precious", "foams", "gels"].map(holding), [1; 3]);
}

#[test]
fn another_paper_under_the_id_of_a_deleted_one_is_new() {
    let desk =
        with_profile(&(study("a:1", "foams", "At 92 K.") + &study("a:2", "gels", "At 93 K.")));
    assert_eq!(new_hits(&desk).len(), 2);
    desk.run(&["imports", "undo", "1"]).done();
    let other = r#"{"id":"a:2","title":"Something quite different at 94 K"}"#;
    desk.index("right.jsonl", &(study("a:1", "foams", "At 92 K.") + other), &[]);
    assert_eq!(new_hits(&desk), ["a:2"]);
}
