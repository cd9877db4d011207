//! A value's property, material and conditions in results: hits, tables, corrections and charts.

use serde_json::{Value, json};

use crate::server::Server;
use crate::{Desk, assert_has, json_lines};

/// Invented.
const RECORDS: &str = r#"{"id":"hydride","abstract":"The hydride H₃S has a Tc of 203 K at 155 GPa.","authors":["=Aoki, K.","Wu, L."],"source":"Invented Letters"}
{"id":"boride","abstract":"MgB2 has a Tc of 39 K. The pellets were annealed at 900 K. The lid was at 39 K."}
{"id":"film","abstract":"The mobility is 62 and 410 cm2/Vs at 300 and 77 K, respectively."}
{"id":"oven","abstract":"The wafer was annealed at 700 K. It has a mobility of 5 cm2/Vs."}
{"id":"model","abstract":"The model has an accuracy of 95.2. The mixer has a gain of -3 dB."}"#;

#[test]
fn supplied_terms_may_stand_in_a_record_that_lacks_its_title_or_its_abstract() {
    let desk = Desk::with(
        r#"{"id":"a","title":"An invented laser at 5 K","numerical":["wavelength 1.55E-06 m"]}
{"id":"b","keywords":["wavelength 1.55E-06 m"],"title":"An invented lamp at 5 K"}
{"id":"c","abstract":"An invented diode at 5 K","numerical":["wavelength 1.55E-06 m"]}"#,
    );
    assert_eq!(
        desk.run(&["search", "temperature:5K wavelength:1550nm", "--format", "ids"])
            .done()
            .lines()
            .count(),
        3
    );
}

#[test]
fn hits_records_and_extractions_say_what_a_value_measures() {
    let desk = Desk::with(RECORDS);
    let line = " critical temperature 203 K · H3S · at 155 GPa\n";
    assert_has(&desk.run(&["search", "Tc>77K"]).done(), line);
    assert_has(&desk.run(&["record", "show", "hydride"]).done(), line);
    assert_has(
        &desk.run(&["search", "Tc>77K", "--unit", "Tc=degC", "--unit", "kbar"]).done(),
        "203 K → critical temperature -70.15 degC · H3S · at 1550 kbar",
    );
    let shown = desk.run(&["record", "show", "model"]).done();
    assert_has(&shown, " accuracy 0.952\n");
    assert!(!shown.contains("gain 3 dB"), "{shown}");
    let listing = desk.run(&["export", "accuracy>90%", "--format", "text"]).done();
    assert_has(&listing, " accuracy 9.52E-01 (95.2)\n");

    let why = desk.run(&["extract", "--text", "H₃S has a Tc of 203 K at 155 GPa."]).done();
    for link in
        ["property critical temperature: \"Tc\", ", "material H3S: ", "condition at 155 GPa: "]
    {
        assert_has(&why, &format!("\n  {link}"));
    }
    assert_has(&desk.run(&["thesaurus", "proton conductivity"]).done(), "ionic conductivity");
    assert_has(&desk.run(&["thesaurus", "--properties"]).done(), "\nredshift");
}

#[test]
fn the_table_of_values_has_the_links_and_search_prints_it() {
    let desk = Desk::with(RECORDS);
    let table = desk.run(&["export", "has:Tc", "--values", "--sort", "Tc:desc"]).done();
    let rows: Vec<_> = table.lines().collect();
    assert!(rows[0].ends_with(",words,sentence,property,material,conditions,authors,source"));
    let end =
        r#",critical temperature,H3S,pressure 1.55E+11 Pa,"'=Aoki, K.; Wu, L.",Invented Letters"#;
    assert!(rows.len() == 3 && rows[1].ends_with(end), "{table}");

    let search = ["search", "has:Tc", "--format", "values", "--sort", "Tc:desc"];
    assert_eq!(desk.run(&search).done(), table);
    let second = desk.run(&[&search[..], &["--offset", "1"]].concat());
    assert_eq!(second.out.lines().collect::<Vec<_>>(), [rows[0], rows[2]]);
    second.fails(0, "1 of 2 hits");

    let export = ["export", "has:Tc pressure>1GPa", "--values", "--format=jsonl", "--unit=Tc=mK"];
    let rows = json_lines(&desk.run(&export).done());
    assert_eq!([&rows[0]["low"], &rows[0]["unit"]], [&json!(203e3), &json!("mK")]);
}

#[test]
fn a_corrected_link_is_searched_and_outlasts_a_reindex_and_an_import() {
    let desk = Desk::with(RECORDS);
    let correct = |flags: &[&str]| desk.run(&[&["record", "correct", "boride"], flags].concat());
    correct(&["--set-property", "39 K", "dew point"]).fails(2, "give the number of one: 1, 3");
    correct(&["--set-property", "1", "band gap"]).fails(2, "whose values are in eV");
    correct(&["--set-property", "1", "77"]).fails(2, "not the name of a property");
    correct(&["--remove", "Tc 39 K"]).fails(2, "would go too");
    let listed = correct(&["--set-property", "3", "lid chill", "--set-material", "3", "copper"]);
    assert_has(
        &listed.done(),
        "correction 1: the material of temperature 39 K (occurrence 2) is Cu",
    );
    correct(&["--clear-material", "1", "--clear-property", "900 K"]).done();
    correct(&["--add", "redshift 7.5"]).done();

    desk.run(&["reindex"]).done();
    desk.pipe(&["index", "-"], RECORDS.replace("The pellets", "New pellets").as_bytes()).done();
    for (query, ids) in [
        ("new lid_chill:39K OF material:Cu", "boride"),
        ("Tc:39K redshift>7 material:Cu", "boride"),
        ("Tc:39K OF material:Cu", ""),
        ("Tc:39K OF material:MgB2", ""),
        ("has:annealing_temperature", "oven"),
    ] {
        assert_eq!(desk.ids(&[query]), ids, "{query}");
    }
    correct(&["--undo", "3", "--rename", "1", "Curie temperature"]).done();
    assert_eq!(desk.ids(&["Curie_temperature:39K OF material:MgB2 NOT has:Tc"]), "boride");

    correct(&["--clear-property", "7.5"]).done();
    assert_eq!(desk.ids(&["has:redshift"]), "");

    // The text has this number as 95.2.
    desk.run(&["record", "correct", "model", "--remove", "accuracy 0.952"]).done();
    assert_eq!(desk.ids(&["has:accuracy"]), "");
}

#[test]
fn properties_are_listed_with_their_counts_and_ranges() {
    let desk = Desk::with(RECORDS);
    let table = desk.run(&["properties", "MgB2 OR H3S", "--limit", "1"]).done();
    assert_has(&table, "        2  critical temperature  39 to 203 K\n\nThere are more");
    let list = json_lines(&desk.run(&["properties", "--format", "json"]).done()).remove(0);
    let mut all = list["properties"].as_array().unwrap().iter();
    assert_eq!(
        all.find(|listed| listed["property"] == "annealing temperature").unwrap(),
        &json!({"property": "annealing temperature", "records": 2, "low": 700.0, "high": 900.0,
            "unit": "K", "label": "700 to 900 K", "clause": "has:annealing_temperature"})
    );
    assert_eq!(Server::start(&desk, &[]).get("/api/properties", &[]), list);
}

#[test]
fn the_api_charts_properties_and_pairs_each_value_with_its_condition() {
    let desk = Desk::with(RECORDS);
    let server = Server::start(&desk, &[]);
    let points = |query, x, y| {
        let plot = server.get("/api/scatter", &[("q", query), ("x", x), ("y", y)]);
        let point = |point: &Value| {
            let [x, y] = [0, 1].map(|side| point["values"][side]["label"].as_str().unwrap());
            format!("{x}, {y}, {}", point["paired"])
        };
        plot["points"].as_array().unwrap().iter().map(point).collect::<Vec<_>>()
    };
    let cold = "77 K, 410 cm²/Vs, true";
    assert_eq!(points("*", "temperature", "carrier mobility"), ["300 K, 62 cm²/Vs, true", cold]);
    assert_eq!(points("mobility>100cm2/Vs", "temperature", "mobility"), [cold]);
    assert_eq!(points("*", "Tc", "pressure"), ["203 K, 155 GPa, true"]);
    assert_eq!(points("*", "annealing temperature", "Tc"), ["900 K, 39 K, false"]);

    let histogram = &server.get("/api/histograms", &[("q", "has:Tc")])["histograms"][0];
    assert_eq!(histogram["property"], "critical temperature");
    let bars = histogram["bars"].as_array().unwrap().iter();
    assert_eq!(bars.map(|bar| bar["count"].as_u64().unwrap()).sum::<u64>(), 2);
    server.ask("/api/histograms", &[("quantity", "bandgab")]).refuses(400, "did you mean");

    let correct = |body| server.send("POST", "/api/record/corrections?id=hydride", &[], body);
    correct(r#"{"of":"property","add":"Tc"}"#).refuses(400, "names its `term`");
    correct(r#"{"of":"property","term":"2","add":"onset pressure"}"#).json(200);
    let view = correct(r#"{"of":"material","term":"Tc 203 K"}"#).json(200);
    assert_eq!(view["terms"][0].get("material"), None);
    assert_eq!(desk.ids(&["Tc>77K AT onset_pressure>100GPa"]), "hydride");
}
