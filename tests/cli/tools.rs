use crate::{Desk, assert_has, json_lines};

#[test]
fn the_demo_runs_in_an_empty_folder_and_its_sample_spans_the_quantities() {
    let desk = Desk::new();
    let out = desk.run(&["demo"]).done();
    assert_has(&out, "Indexed 60 invented sample records");
    assert_has(&out, "212 °F → temperature 3.73E+02 K");
    assert_has(&out, "critical temperature 203 K · H3S · at 155 GPa");
    assert!(!out.contains("0 hits"), "{out}");

    let stats = desk.run(&["stats", "--index", "index-data/demo", "--format", "json"]).done();
    let stats = json_lines(&stats).remove(0);
    assert_eq!(stats["records_with_terms"], 60);
    // These are the 66 of `inspec.toml` and `extra.toml`, and two of the others.
    assert_eq!(stats["quantities"].as_array().unwrap().len(), 68);
}

#[test]
fn the_demo_uses_the_folder_that_is_named_unless_it_holds_real_records() {
    let desk = Desk::new();
    for _ in ["new", "again"] {
        let out = desk.run(&["demo", "--index", "my demo"]).done();
        assert_has(&out, "sample records into my demo.");
        assert_has(&out, "properties --index 'my demo' laser");
    }
    desk.run(&["record", "add", "--index", "my demo", "--title", "Mine"]).done();
    desk.run(&["demo", "--index", "my demo"]).fails(2, "holds a library of your own");
    desk.run(&["record", "add", "--index", "real", "--title", "Mine"]).done();
    let demo = desk.command(&["demo"]).env("NUMDEX_INDEX", "real").output().unwrap();
    assert_eq!(demo.status.code(), Some(2));
    assert_eq!(desk.ids(&["*", "--index", "real"]), "local:0001");
    assert!(!desk.path("index-data").exists());
}

#[test]
fn a_thesaurus_file_that_is_passed_over_is_named() {
    let desk = Desk::new();
    desk.run(&["thesaurus", "--copy-to", "mine"]).done();
    let units = || desk.run(&["units", "3 miles", "--thesaurus", "mine"]);
    desk.write("mine/.#units.toml", "[not a thesaurus");
    assert_eq!(units().err, "");
    for name in ["units.TOML", "mine.toml.txt", "old.toml/units.toml"] {
        desk.write(&format!("mine/{name}"), "[not a thesaurus");
        let named = name.split('/').next().unwrap();
        units().fails(0, &format!("warning: mine/{named} is passed over"));
    }
    assert_eq!(units().err.lines().count(), 3);
}

#[test]
fn the_thesaurus_follows_lead_ins() {
    let desk = Desk::new();
    let entry = |term| desk.run(&["thesaurus", term]).done();
    assert!(entry("hour").starts_with("hour: see time\n"));
    assert!(entry("thickness").starts_with("thickness: use size\n"));
    assert_has(&entry("temperature"), "degF use K [K = (degF + 459.67) × 5/9]");
    assert_has(&entry("NITE"), "STN /TEMP");
    assert_has(&entry("kilo"), "2^10 in memory size and storage capacity");
    desk.run(&["thesaurus", "presure"]).fails(2, "did you mean `pressure`?");
}

#[test]
fn units_convert() {
    let desk = Desk::new();
    let convert = |value, to| desk.run(&["units", value, "--to", to]);
    assert_eq!(convert("3 miles", "km").done(), "3 miles = 4.828032 km\n");
    assert_eq!(convert("-40 F", "°C").done(), "-40 F = -40 °C\n");
    assert_eq!(convert("0.1 W", "dBm").done(), "0.1 W = 20 dBm\n");
    assert_has(&desk.run(&["units", "64", "KB"]).done(), "65536 byte");
    convert("3 miles", "K").fails(2, "K measures temperature");
}

#[test]
fn extract_needs_no_index_and_gives_its_reasons() {
    let desk = Desk::new();
    let shown = desk.run(&["extract", "--text", "A film 40 nm thick."]).done();
    let lines = "40 nm → size 4.0E-08 m: cued by \"thick\"\n  property thickness: \"thick\", ";
    assert!(shown.starts_with(lines) && shown.lines().count() == 2, "{shown}");
    let record = br#"{"id":"a","keywords":["cold","below 4 K"],"numerical":["size 5 K"]}"#;
    let run = desk.pipe(&["extract", "-", "--format", "jsonl"], record);
    assert_has(&run.err, "`size 5 K` is kept but not searchable");
    let term = &json_lines(&run.out)[0]["quantities"][0];
    assert_eq!([&term["field"], &term["bound"], &term["text"]], ["keywords", "below", "4 K"]);
    assert!(!desk.path("index-data").exists());
}

#[test]
fn completions_know_the_commands() {
    assert_has(&Desk::new().run(&["completions", "bash"]).done(), "reindex");
}
