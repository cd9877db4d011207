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
    assert_eq!(thesaurus.quantities().len(), 47 + 19);
}

#[test]
fn every_spelling_reads_as_its_own_unit() {
    let units = &Thesaurus::built_in().units;
    for definition in &units.definitions {
        for spelling in &definition.spellings {
            let senses = units.parse(&crate::text::readable(spelling));
            let is_own = |sense: &Unit| {
                sense.dimension == definition.dimension
                    && units.factor(sense, false) == definition.factor
            };
            assert!(senses.iter().any(is_own), "{spelling}");
        }
    }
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
