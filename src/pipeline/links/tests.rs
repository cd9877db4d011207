use proptest::prelude::*;

use super::PropertyName;
use crate::pipeline::{Analysis, Term};
use crate::record::Record;
use crate::thesaurus::{SourceFile, Thesaurus, completed};

fn record(text: &str) -> Record {
    let (title, text) =
        text.split_once(" // ").map_or((None, text), |(title, rest)| (Some(title), rest));
    Record {
        title: title.map(str::to_owned),
        abstract_text: Some(text.to_owned()),
        ..Record::default()
    }
}

fn terms(text: &str) -> Vec<Term> {
    crate::extract(&record(text))
}

/// A term as the case file writes it.
fn written(term: &Term, all: &[Term]) -> String {
    let wording = |printed: &String| {
        let is_it = |other: &&Term| match other.property.as_ref().filter(|_| other.unit == "1") {
            Some(name) => *printed == other.printed.replace("number", name).trim_end_matches(" 1"),
            None => *printed == other.printed,
        };
        all.iter().find(is_it).unwrap().text.as_str()
    };
    let conditions: Vec<_> = term.conditions.iter().map(wording).collect();
    let [property, material] =
        [&term.property, &term.material].map(|link| link.clone().unwrap_or_default());
    let line = format!("{}: {property} | {material} | {}", term.text, conditions.join(", "));
    line.trim_end_matches([' ', '|']).replace("  ", " ")
}

#[test]
fn values_are_linked_as_authors_name_them() {
    let mut wrong = Vec::new();
    for line in
        include_str!("../../../tests/cases/links.tsv").lines().filter(|line| !line.starts_with('#'))
    {
        let (text, wanted) = line.split_once('\t').unwrap();
        let terms = terms(text);
        let found = terms.iter().map(|term| written(term, &terms)).collect::<Vec<_>>().join("; ");
        if found != wanted && !(found.is_empty() && wanted == "-") {
            wrong.push(format!("{line}\n    found {found}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn spans_count_code_points_of_the_text_as_given() {
    let term = &terms("Ångström: H$_3$S has a $T_c$ of 203 K.")[0];
    assert_eq!((term.material_span, term.property_span), (Some([10, 16]), Some([24, 27])));
    let term = &terms("MgB2 wires // Their Tc is 39 K.")[0];
    assert_eq!((term.material.as_deref(), term.material_span), (Some("MgB2"), None));
}

#[test]
fn a_fraction_without_its_percent_sign_is_still_a_fraction() {
    let values =
        |text| terms(text).iter().map(|term| (term.low, term.unit.clone())).collect::<Vec<_>>();
    assert_eq!(values("The accuracy is 95.2."), [(0.952, "1".to_owned())]);
    assert_eq!(values("The accuracy is 0.952."), [(0.952, "1".to_owned())]);
}

#[test]
fn a_property_is_found_by_its_endings_its_synonyms_and_its_broader_names() {
    let [on_liquids, on_superconductors] = ["liquids", "superconductors"].map(|topic| {
        format!("We study {topic}. ").repeat(25) + "The critical temperature is 90 K."
    });
    let thesaurus = Thesaurus::built_in();
    let cases = [
        (
            "A direct bandgap of 1 eV.",
            "band gaps, gap, direct band gap, Eg",
            "indirect band gap, band",
        ),
        (
            "A proton conductivity of 1 S/cm.",
            "ionic conductivity, conductivity",
            "thermal conductivity",
        ),
        (
            "A Curie temperature of 300 K.",
            "temperature, transition temperature",
            "critical temperature",
        ),
        (
            "The ferromagnet has a critical temperature of 300 K.",
            "Curie temperature",
            "critical temperature",
        ),
        (&on_liquids, "transition temperature", "critical temperature"),
        (&on_superconductors, "critical temperature", "Curie temperature"),
        ("An ionic conductance of 1 nS.", "conductance", "ionic conductivity"),
        ("Pot lives of 2 h.", "pot life, life", "pot, shelf life"),
    ];
    for (text, finding, others) in cases {
        let link = terms(text).swap_remove(0).links.property.unwrap();
        let finds = |name: &str| PropertyName::words(name, &thesaurus).matches(&link, &thesaurus);
        finding.split(", ").for_each(|name| assert!(finds(name), "{name} in {text}"));
        others.split(", ").for_each(|name| assert!(!finds(name), "{name} in {text}"));
    }
}

fn with_file(text: &str) -> crate::error::Result<Thesaurus> {
    Thesaurus::load(&completed(vec![SourceFile {
        path: "ours.toml".into(),
        text: text.to_owned(),
    }]))
}

#[test]
fn a_user_s_properties_words_and_weights_come_before_the_built_in_ones() {
    let ours = "[[property]]\nname = \"cloud point\"\nunits = \"K\"\nsymbols = \"Tc\"\nverbs = \"cloud\"\n\
        [links.weights]\nafter = 1\n[links.words]\npraise = \"splendid\"";
    let thesaurus = with_file(ours).unwrap();
    let record = record(
        "Tc is 300 K. It clouds at 310 K. It has a splendid pot life of 1 h and 30 fs pulses.",
    );
    let terms = Analysis::new(&record, &thesaurus).terms(&thesaurus, |_| true);
    let names: Vec<_> = terms.iter().map(|term| term.property.as_deref()).collect();
    assert_eq!(names, [Some("cloud point"), Some("cloud point"), Some("pot life"), None]);
}

#[test]
fn a_faulty_property_is_refused_with_its_line() {
    let cases = [
        ("units = \"furlongz\"", "ours.toml:3", "unknown unit `furlongz`"),
        ("units = \"\"", "ours.toml:3", "needs a unit"),
        ("units = \"K\"\nbroader = \"temprature\"", "ours.toml:4", "did you mean `temperature`"),
        ("units = \"K\"\nbroader = \"dew\"", "ours.toml:4", "broader than itself"),
        ("units = \"1\"\nrange = [2, 1]", "ours.toml:2", "a low and a high"),
        ("units = \"K\"\n[links.weights]\nleast = -1", "ours.toml:5", "from 0 to 100"),
    ];
    for (keys, place, cause) in cases {
        let error =
            with_file(&format!("[[property]]\nname = \"dew\"\n{keys}")).unwrap_err().to_string();
        assert!(error.contains(place) && error.contains(cause), "{error}");
    }
}

const PIECES: &str = "Tc|T c|band gap|pH|z|of|is|at|for|by|and|,|.|;|(|)|[|]|/|-|=|<|:|the|a|its|GaN|Fe|\
    Ni-doped|on|than|rose|to|respectively|5|0.5|5 K|1 eV|6<z<9|9%|over|thick|pulses|log|high|value|\
    room temperature|(FF)|λ_é|'s|order|initial capacity|ratio|film|drawing";

proptest! {
    #[test]
    fn any_run_of_words_links_without_a_panic(
        pieces in prop::collection::vec((prop::sample::select(Vec::from_iter(PIECES.split('|'))), any::<bool>()), 0..30),
    ) {
        let spaced = |&(piece, is_spaced): &(&str, bool)| format!("{piece}{}", if is_spaced || piece.len() > 1 { " " } else { "" });
        let text: String = pieces.iter().map(spaced).collect();
        for term in terms(&text) {
            for [start, end] in [term.property_span, term.material_span].into_iter().flatten() {
                prop_assert!(start < end && end <= text.chars().count(), "{term:?}");
            }
            prop_assert!(term.unit != "1" || term.property.is_some(), "{term:?}");
            prop_assert!(term.property.is_none_or(|name| !name.trim().is_empty()));
        }
    }
}
