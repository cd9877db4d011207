use crate::{Desk, assert_has, json_lines};

/// Invented ids and abstracts.
const PAPERS: [(&str, &str); 10] = [
    ("mgb2", "Annealed at 900 K, MgB2 has a Tc of 39 K, far above that of Nb (9.2 K)."),
    ("hydride", "The superconducting hydride has a Tc of 203 K at 155 GPa, and of 60 K at 90 GPa."),
    ("glue", "The glue has a pot life of 45 min and cures in 6 h."),
    ("galaxy", "We confirm a galaxy at z = 10.6."),
    ("gap", "The film has a band gap of 1 eV and a work function of 4.7 eV."),
    ("percent", "The gate has a fidelity of 99.5%."),
    ("fraction", "The gate has a fidelity of 0.995."),
    ("lower", "The readout has a fidelity of 0.97."),
    ("dye", "The dye has a quantum yield of 0.95."),
    ("antenna", "The antenna has a gain of -3 dB."),
];

fn desk(papers: &[(&str, &str)]) -> Desk {
    let line = |(id, text): &(&str, &str)| {
        format!("{}\n", serde_json::json!({"id": id, "abstract": text}))
    };
    Desk::with(&papers.iter().map(line).collect::<String>())
}

#[test]
fn each_query_finds_its_terms() {
    desk(&PAPERS).assert_hits(include_str!("../cases/property-hits.tsv"));
}

#[test]
fn a_property_sorts_takes_a_unit_and_explains_an_empty_result() {
    let desk = desk(&PAPERS);
    assert_eq!(desk.ids(&["band_gap within \"0.5 1.5\""]), "gap");
    assert_eq!(desk.ids(&["has:fidelity", "--sort", "fidelity"]), "lower percent fraction");
    assert_eq!(desk.ids(&["has:temperature", "--sort", "Tc:desc"]), "hydride mgb2");
    assert_eq!(desk.ids(&["has:temperature", "--sort", "temperature:desc"]), "mgb2 hydride");

    // The unit is the property's alone: the oven stays in kelvin.
    let args = ["search", "Tc:-235..-234 temperature:900", "--unit", "Tc=degC", "--format", "json"];
    let matched = &json_lines(&desk.run(&args).done())[0]["hits"][0]["matched"];
    assert_eq!((&matched[0]["text"], matched[0].get("shown")), (&"900 K".into(), None));
    assert_eq!(matched[1]["shown"], "temperature -234.15 degC");
    desk.run(&["search", "*", "--unit", "band_gap=K"]).fails(2, "K measures temperature");

    let note = |query: &str| {
        json_lines(&desk.run(&["search", query, "--format", "json"]).done())[0]["notes"].to_string()
    };
    assert_has(&note("Tc>30K OF element:Nb"), "finds 2, and `OF element:Nb` leaves none");
    assert_has(&note("pot_life<60"), "finds 1, whose values are in units such as s");
    assert_has(&note("\"pot lief\"<1h"), "no record has a property that ends in");
    assert_has(&note("stellar_mass>1e10Msol"), "for the property stellar mass write");
    assert_has(&note("Tc>1K"), "it also stands for `Curie_temperature`");
    desk.run(&["search", "pot_lief<1h"]).fails(2, "`\"pot life\"`?");
}

#[test]
fn a_value_with_the_words_comes_first_an_implied_one_last_and_its_sentence_is_shown() {
    let filler = "Nothing here is of any interest to the query. ".repeat(6);
    let together =
        format!("The oven was at 295 K. {filler}The maser runs at 296 K for days. {filler}");
    let desk = desk(&[
        ("implied", "The maser, a maser of masers, runs at room temperature."),
        ("apart", "A maser is a maser. It was stored at 295 K."),
        ("together", &together),
    ]);
    let query = "maser temperature:290..300K";
    assert_eq!(desk.ids(&[query]), "together apart implied");
    assert_eq!(desk.ids(&["temperature:290..300K"]), "apart together implied");
    assert_eq!(desk.ids(&["maser"]), "implied apart together");
    let shown = desk.run(&["search", query, "--limit", "1"]).done();
    assert_has(&shown, "… The «maser» runs at «296 K» for days.");
    assert!(!shown.contains("The oven"), "{shown}");
}

#[test]
fn a_translation_says_what_it_wrote_for_a_property_or_a_link() {
    let desk = Desk::new();
    let run = desk.run(&["translate", "Tc>77K AT voltage>1V redshift>7", "--to", "wos"]);
    let warnings = run.err.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_has(&warnings, "was written as `critical_temperature>77K AND voltage>1V`");
    assert_has(&warnings, "`critical_temperature>77K` was written as `temperature>77K`");
    assert_has(&warnings, "`redshift>7` was written as `\"redshift\"`");
    assert_has(&run.out, "(TE=(GT 7.7E+01) AND VO=(GT 1.0E+00)) AND ");

    let run = desk.run(&["translate", "\"pot life\"<1h", "--to", "cql"]);
    assert!(!run.err.contains("warning"), "{run:?}");
    assert_eq!(run.done(), "property.pot_life < \"1 h\"\n");
}
