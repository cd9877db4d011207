use std::path::Path;

use super::*;
use crate::exact;
use crate::record::TextField;

fn convert(value: &str, unit: &str, quantity: &str) -> f64 {
    let thesaurus = Thesaurus::built_in();
    let senses = thesaurus.units.parse(&crate::text::readable(unit));
    let conversion = thesaurus.fitting(&senses, thesaurus.named(quantity)[0]);
    conversion.expect(unit).apply(&exact::parse(value).unwrap()).unwrap()
}

#[test]
fn all_of_inspecs_quantities_have_their_codes() {
    let thesaurus = Thesaurus::built_in();
    let coded = thesaurus.quantities().iter().filter(|quantity| quantity.codes.is_some());
    assert_eq!(coded.count(), 47);

    assert!(thesaurus.quantities().iter().all(|quantity| quantity.z3950_use.is_some()));
}

#[test]
fn every_listed_unit_converts_there_and_back() {
    for quantity in Thesaurus::built_in().quantities() {
        for (unit, conversion) in &quantity.listed_units {
            let there = conversion.exactly(&exact::parse("12.5").unwrap()).unwrap();
            assert_eq!(conversion.invert(&there), Some(12.5), "{unit} for {}", quantity.name);
        }
    }
}

#[test]
fn conversions_are_exact_to_the_eye() {
    let cases = [
        ("1550", "nm", "wavelength", 1.55e-6),
        ("1.55", "µm", "wavelength", 1.55e-6),
        ("1600", "cm-1", "wavelength", 6.25e-6),
        ("212", "°F", "temperature", 373.15),
        ("100", "degC", "temperature", 373.15),
        ("9", "°F", "temperature difference", 5.0),
        ("3", "miles", "distance", 4828.032),
        ("20", "dBm", "power", 0.1),
        ("64", "KB", "memory size", 65536.0),
        ("16", "Mbit", "storage capacity", 16777216.0),
        ("16", "Mbit/s", "bit rate", 16e6),
        ("1", "GiB/s", "byte rate", 1073741824.0),
    ];
    for (value, unit, quantity, expected) in cases {
        assert_eq!(convert(value, unit, quantity), expected, "{value} {unit}");
    }
}

#[test]
fn no_quantity_can_take_a_fields_name() {
    for field in TextField::all() {
        assert!(quantity::RESERVED_NAMES.contains(&field.name.as_str()), "{}", field.name);
    }
}

#[test]
fn a_fault_is_reported_with_its_file_and_line() {
    let quantity = |more: &str| format!("[[quantity]]\nname = \"span\"\n{more}");
    let cases = [
        (quantity("unit = \"metr\""), "3: unknown unit `metr`; did you mean `metre`?"),
        (quantity("unit = \"m\"\nunits = \"K\""), "4: `K` cannot be converted to m"),
        (quantity("unit = \"m\"\ncolour = 1"), "4: unknown field `colour`"),
        (quantity("unit = \"m\"\ndefault = true"), "2: `size` is already the default"),
        (quantity("unit = \"m\"\nnegative = \"dept\""), "4: unknown quantity `dept`; did you"),
        (quantity("unit = \"m\"\nnegative = \"time\""), "4: `time` is not in m"),
        (quantity("unit = \"dBm\""), "3: a unit with an offset or in decibels"),
        (quantity("unit = "), "3: "),
        ("[[quantity]]\nname = \"size\"\nunit = \"m\"".into(), "2: `size` is defined twice"),
        ("[[quantity]]\nname = \"year\"\nunit = \"s\"".into(), "2: `year` has another meaning"),
        ("\n[[unit]]\nsymbols = \"Hz\"".into(), "2: `Hz` is already a unit"),
        ("[[unit]]\nnames = \"rod\"\nis = \"0 m\"".into(), "3: `is` takes a positive number"),
        ("[[unit]]\nnames = \"rod\"\nis = \"1 pole\"".into(), "3: `pole` is not a unit defined"),
    ];
    for (text, expected) in cases {
        let mut files = built_in_files();
        files.push(SourceFile { path: "mine.toml".into(), text });
        let message = Thesaurus::load(&files).unwrap_err().to_string();
        assert!(message.starts_with(&format!("mine.toml:{expected}")), "{message}");
    }
}

fn with_own(files: &[(&str, &str)]) -> Thesaurus {
    let own = files.iter().map(|&(name, text)| SourceFile { path: name.into(), text: text.into() });
    Thesaurus::load(&completed(own.collect())).unwrap()
}

fn measured(unit: &str, thesaurus: &Thesaurus) -> Vec<String> {
    let senses = thesaurus.units.parse(unit);
    let ids = thesaurus.measured_by(thesaurus.likeliest(&senses).expect(unit));
    ids.into_iter().map(|id| thesaurus[id].name.clone()).collect()
}

#[test]
fn a_users_entries_win_over_the_files_that_complete_them() {
    let own = r#"
        [[unit]]
        symbols = "HV"
        is = "1000 V"
        [[quantity]]
        name = "torque"
        unit = "J"
        z3950_use = 5120
        [[quantity]]
        name = "bulk"
        unit = "L"
        use_for = "viscosity, concentration"
    "#;
    let thesaurus = with_own(&[("mine.toml", own)]);
    assert_eq!(measured("HV", &thesaurus), ["voltage"]);
    assert_eq!(measured("N·m", &thesaurus), ["other"]);
    assert_eq!(measured("mL", &thesaurus), ["bulk"]);
    for lead_in in ["viscosity", "concentration"] {
        assert_eq!(thesaurus.named(lead_in), thesaurus.named("bulk"));
    }
    let percentage = &thesaurus[thesaurus.named("percentage")[0]];
    assert_eq!((percentage.z3950_use, percentage.is_default), (None, true));
    // A name that could get no values would silently find nothing.
    assert!(thesaurus.named("volume").is_empty());
}

#[test]
fn a_users_quantity_keeps_the_values_that_it_had() {
    let own = "[[quantity]]\nname = \"trace\"\nunit = \"ppm\"\n[[quantity]]\nname = \"density\"\nunit = \"g/L\"\n[[quantity]]\nname = \"span\"\nunit = \"m\"";
    let thesaurus = with_own(&[("mine.toml", own)]);
    assert_eq!(thesaurus.left_out, ["parts per million", "density", "mass concentration"]);
    let is_default = |name| thesaurus[thesaurus.named(name)[0]].is_default;
    assert_eq!(
        ["trace", "percentage", "density", "span", "size"].map(is_default),
        [false, true, true, false, true]
    );
    assert_eq!(thesaurus[thesaurus.named("trace")[0]].only_in.len(), 3);
}

#[test]
fn an_edited_copy_of_any_file_keeps_every_quantity_and_unit() {
    let summary = |thesaurus: &Thesaurus| {
        let each = thesaurus
            .quantities()
            .iter()
            .map(|one| (one.name.clone(), one.is_default, one.z3950_use));
        (each.collect::<Vec<_>>(), thesaurus.units.spellings_of(None))
    };
    let built_in = summary(&Thesaurus::built_in());
    for file in &built_in_files()[..6] {
        let name = file.path.to_str().unwrap();
        assert!(
            summary(&with_own(&[(name, &format!("{}# Mine.", file.text))])) == built_in,
            "{name}"
        );
    }
}

#[test]
fn the_released_placeholders_give_way_to_real_units() {
    let lumped = "\n[[unit]]\nsymbols = \"°, deg, arcsec, sr, furlong\"\n";
    let units = built_in_files()[0].text.clone() + lumped;
    let thesaurus = with_own(&[("units.toml", &units)]);
    let arcsec = thesaurus.fitting(&thesaurus.units.parse("arcsec"), thesaurus.named("angle")[0]);
    assert_eq!(arcsec.unwrap().apply(&exact::integer(36)), Some(0.01));
    assert_eq!(measured("furlong", &thesaurus), ["other"]);
}

#[test]
fn an_unedited_copy_follows_the_built_in_file() {
    let mut files = built_in_files();
    files[0].text.push_str("# Edited.\n");
    let own = completed(files).into_iter().filter(|file| !file.is_borrowed());
    assert_eq!(own.map(|file| file.path).collect::<Vec<_>>(), [Path::new("units.toml")]);
}
