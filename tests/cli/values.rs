//! Values in any unit, and text as databases deliver it.

use crate::{Desk, assert_has, json_lines};

/// Invented.
const RECORDS: &str = r#"{"id":"foam","abstract":"The foam has a density of 1.2 g/cm3."}
{"id":"slope","abstract":"Its melting point rises by 3 K/GPa, and its length by 0.2%/kbar."}
{"id":"steep","abstract":"The line rises by up to 0.9 K/kbar."}
{"id":"heart","abstract":"The cardiac index was 2.8 L/min/m2."}
{"id":"bolt","abstract":"The bolt takes 35 N·m."}
{"id":"spring","abstract":"The spring stores 35 J, and the doping density is 2e18 cm-3."}
{"id":"spaced","title":"CO 2 reduction on Cu 2 O","abstract":"It ran at 200 mA cm − 2 ."}
{"id":"brackets","title":"Films of TiO(2)","abstract":"The cell gave 21 mA/cm(2)."}"#;

#[test]
fn a_bare_value_finds_its_dimension_in_any_unit() {
    let desk = Desk::with(RECORDS);
    for (query, ids) in [
        ("1190..1210 kg/m3", "foam"),
        ("2..4 mK/MPa", "slope"),
        ("above 1 K/GPa", "slope steep"),
        ("other.within:8e-9..1e-8K/Pa", "steep"),
        ("any:1..3%/GPa", "slope"),
        // The same number in another dimension.
        ("other:2e-9..4e-9V/Pa", ""),
        ("has:other", "slope steep"),
        ("4..5 mL/s/dm2", ""),
        ("0.4..0.5 mL/s/dm2", "heart"),
        ("has:velocity", ""),
        ("30..40 J", "spring"),
        ("30..40 Nm", "bolt"),
        ("energy:30..40N·m", "spring"),
        ("density > 1e18 cm-3", "spring"),
        ("density > 1 g/cm3", "foam"),
    ] {
        assert_eq!(desk.ids(&[query, "--sort", "year"]), ids, "{query}");
    }
    assert_has(&desk.run(&["search", "1C"]).done(), "`c_rate:1C`");
    assert_has(&desk.run(&["search", "any:4C"]).done(), "276.65..277.65");
    desk.run(&["search", "other>5"]).fails(2, "`other` needs a unit");
    desk.run(&["search", "other>5K"]).fails(2, "K measures temperature");
    desk.run(&["search", "*", "--sort", "other"]).fails(2, "sorted by");
}

#[test]
fn an_other_term_is_shown_exported_and_corrected_like_any_term() {
    let desk = Desk::with(RECORDS);
    let shown = desk.run(&["search", "3 K/GPa", "--unit", "K/GPa"]).done();
    assert_has(&shown, "3 K/GPa → other 3 K/GPa");
    let args = ["export", "2..4 K/GPa", "--values", "--format", "jsonl"];
    let [row] = &json_lines(&desk.run(&args).done())[..] else { panic!("one value matches") };
    assert_eq!((&row["quantity"], &row["low"]), (&"other".into(), &3e-9.into()));
    assert_eq!(row["unit"], "K/Pa");
    assert_has(&desk.run(&["thesaurus", "other"]).done(), "coherent SI unit");
    assert_has(&desk.run(&["units", "3 K/GPa", "--to", "K/kbar"]).done(), "0.3 K/kbar");

    desk.run(&["record", "correct", "slope", "--remove", "3 K/GPa", "--add", "other 30 K/GPa"])
        .done();
    desk.run(&["reindex"]).done();
    assert_eq!([desk.ids(&["3 K/GPa"]), desk.ids(&["30 K/GPa"])], ["", "slope"]);
}

#[test]
fn flattened_scripts_are_found_and_shown_but_exported_as_they_came() {
    let desk = Desk::with(RECORDS);
    for query in ["CO2 Cu2O", "CO 2 reduction on Cu 2 O", "\"CO 2 reduction\"", "material:Cu2O"] {
        assert_eq!(desk.ids(&[query]), "spaced", "{query}");
    }
    assert_eq!(desk.ids(&["material:CO"]), "");
    assert_eq!(desk.ids(&["TiO2 current_density>1mA/cm2"]), "brackets");
    assert_has(&desk.run(&["search", "id:spaced"]).done(), "CO₂ reduction on Cu₂O");
    assert_has(&desk.run(&["export", "id:spaced", "--format", "ris"]).done(), "CO 2 reduction");
}
