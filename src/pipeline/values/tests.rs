use proptest::prelude::*;

use crate::pipeline::Term;
use crate::record::Record;

fn terms(text: &str) -> Vec<Term> {
    crate::extract(&Record { abstract_text: Some(text.to_owned()), ..Record::default() })
}

/// Whether `term` is what a case file means by `size|distance 4.2e6 to 5e6`.
fn fits(wanted: &str, term: &Term) -> bool {
    let split = wanted.find(|c: char| c.is_ascii_digit() || c == '-').unwrap();
    let (names, values) = wanted.split_at(split);
    let (low, high) = values.split_once(" to ").unwrap_or((values, values));
    let is_near = |wanted: &str, found: f64| {
        (wanted.parse::<f64>().unwrap() - found).abs() <= 1e-3 * found.abs()
    };
    names.trim().split('|').any(|name| name == term.quantity)
        && is_near(low, term.low)
        && is_near(high, term.high)
}

fn check(cases: &str) {
    let mut wrong = Vec::new();
    for line in cases.lines().filter(|line| !line.starts_with('#') && !line.is_empty()) {
        let (text, answer) = line.split_once('\t').unwrap();
        let wanted: Vec<_> = answer.split("; ").filter(|&term| term != "-").collect();
        let found = terms(text);
        if wanted.len() != found.len() || !wanted.iter().zip(&found).all(|(w, term)| fits(w, term))
        {
            let found: Vec<_> = found.iter().map(|term| &term.printed).collect();
            wrong.push(format!("{line}\n    found {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_quantity_and_conversion_is_read() {
    check(include_str!("../../../tests/cases/quantities.tsv"));
}

#[test]
fn values_are_read_as_authors_write_them() {
    check(include_str!("../../../tests/cases/extraction.tsv"));
}

#[test]
fn values_are_read_in_every_field_as_databases_deliver_them() {
    check(include_str!("../../../tests/cases/fields.tsv"));
}

#[test]
fn a_value_of_no_named_quantity_has_the_coherent_si_unit() {
    let cases = [
        ("3 K/GPa", 3e-9, "K/Pa"),
        ("6 mL/m2", 6e-6, "m3/m2"),
        ("36 mol/m3/h", 0.01, "mol/m3/s"),
        ("2 erg/s/Hz", 2e-7, "W/Hz"),
        ("5 mV/V", 0.005, "V/V"),
        ("4 kPa-1", 0.004, "Pa-1"),
        ("36 ppm/h", 1e-6, "%/s"),
    ];
    for (text, value, unit) in cases {
        let [term] = &terms(text)[..] else { panic!("{text}") };
        assert_eq!((&*term.quantity, term.low, &*term.unit), ("other", value, unit), "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1969),
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_sound_terms(
        text in r"( | | |\(|\)|\[|\]|\$|\{|\}|\^|_|\.|,|/|<|=|±|%|-|−|×|·|²|⁻|é|½|\\mu|°C|K|nm|dBm|cm|eV|s|0|1|10|25|999|e|to|and|log|two|per|atoms|efficiency|h|min|mg|Pt|cat|SD|range|half|M|KOH|√Hz){1,14}"
    ) {
        for term in terms(&text) {
            prop_assert!(term.low.is_finite() && term.low <= term.high && term.high.is_finite());
            let part: String = text.chars().take(term.end).skip(term.start).collect();
            prop_assert!(!part.is_empty() && part == term.text);
        }
    }
}

#[test]
fn the_printed_form_keeps_the_authors_digits() {
    let cases = [
        ("64 KB of memory", "memory size 6.6E+04 byte"),
        ("at 25 °C", "temperature 2.98E+02 K"),
        ("from 100 to 260 °C", "temperature 3.73E+02 to 5.33E+02 K"),
        ("a 5 V rail", "voltage 5.0E+00 V"),
        ("a 1.250 V rail", "voltage 1.250E+00 V"),
    ];
    for (text, printed) in cases {
        assert_eq!(terms(text)[0].printed, printed);
    }
}

#[test]
fn bounds_and_tolerances_are_notes_on_the_value() {
    let [bound, tolerance] = &terms("Up to 92 K, it weighs 250 ± 4 g.")[..] else { panic!() };
    assert_eq!((bound.low, bound.high, bound.bound), (92.0, 92.0, Some(crate::Bound::Below)));
    assert_eq!((tolerance.low, tolerance.tolerance), (0.25, Some([0.004, 0.004])));
}

#[test]
fn offsets_count_code_points_in_the_given_text() {
    let text = r"𝛼 ﬁlms: 10³ K, $5\,\mu$m and 7&nbsp;V";
    let places = terms(text).into_iter().map(|term| {
        let part: String = text.chars().take(term.end).skip(term.start).collect();
        assert_eq!(part, term.text);
        (part, term.low)
    });
    let expected = [("10³ K", 1e3), (r"$5\,\mu$m", 5e-6), ("7&nbsp;V", 7.0)];
    assert_eq!(places.collect::<Vec<_>>(), expected.map(|(part, low)| (part.to_owned(), low)));
}

#[test]
fn supplied_terms_are_taken_at_their_word_and_not_doubled() {
    let supplied = [
        "wavelength 2.78E-07 m",
        "electron volt energy 8.0E-01 to 3.5E+00 eV",
        "frequency 860 MHz to 960 MHz",
        "size 0.18 mum",
        "temperature 24 degC",
        "35 to 40 GHz",
        "memory size 6.6E+04 byte",
    ];
    let record = Record {
        abstract_text: Some("Spots of 278 nm are logged in 64 KB.".to_owned()),
        numerical: supplied.map(str::to_owned).into(),
        ..Record::default()
    };
    let found = crate::extract(&record);
    let found: Vec<_> = found.iter().map(|t| (&*t.quantity, t.low, t.high, t.field)).collect();
    let expected = [
        ("wavelength", 2.78e-7, 2.78e-7, "abstract"),
        ("memory size", 65536.0, 65536.0, "abstract"),
        ("electron volt energy", 0.8, 3.5, "numerical"),
        ("frequency", 8.6e8, 9.6e8, "numerical"),
        ("size", 1.8e-7, 1.8e-7, "numerical"),
        ("temperature", 297.15, 297.15, "numerical"),
        ("frequency", 3.5e10, 4e10, "numerical"),
    ];
    assert_eq!(found, expected);
}
