use crate::error::Error;
use crate::thesaurus::files::completed;
use crate::thesaurus::{SourceFile, Thesaurus, built_in_files};

fn with_file(text: &str) -> Result<Thesaurus, Error> {
    let mut files = built_in_files();
    files.push(SourceFile { path: "mine.toml".into(), text: text.to_owned() });
    Thesaurus::load(&files)
}

#[test]
fn every_built_in_pattern_compiles() {
    for pattern in Thesaurus::built_in().materials.patterns() {
        assert_eq!(regex::Regex::new(pattern).err(), None, "{pattern}");
    }
}

#[test]
fn a_fault_in_a_user_s_file_has_its_line() {
    for (text, cause) in [
        ("[[materials.designation]]\npattern = 'X(7'", "regular expression: unclosed group"),
        ("[[materials.class]]\nformulas = '[z-a]'\nname = 'odd'", "not a regular expression"),
        ("[materials.forms]\ngrit = { elements = 'Si, Q' }", "`Q` is not an element"),
        ("[materials.anions]\ngrittide = { formula = 'Q2' }", "`Q2` is not a formula"),
        ("[materials.groups]\nQ = 'CH3'", "at least two letters"),
    ] {
        let Err(Error::Thesaurus { file, line, message }) = with_file(text) else {
            panic!("{text} was accepted");
        };
        assert_eq!((file.to_str(), line), (Some("mine.toml"), 2), "{message}");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_later_file_wins() {
    let text = "[materials.names]\nCaO = 'calcium carbonate, concrete, 316L'\n\
                [[materials.designation]]\npattern = 'AZ31'\ncode = 'AZ31'\nis = 'scrap'";
    let materials = with_file(text).unwrap().materials;
    for name in ["calcium carbonate", "concrete", "316L"] {
        assert_eq!(materials.identify(name).unwrap().code, "CaO");
    }
    assert_eq!(materials.standing_of("concrete"), None);
    assert_eq!(materials.identify("AZ31").unwrap().classes, ["scrap"]);
}

#[test]
fn a_user_s_file_wins_over_the_built_in_ones_that_complete_it() {
    let text = "[materials.names]\nCaO = 'cement'".to_owned();
    let files = completed(vec![SourceFile { path: "materials.toml".into(), text }]);
    let materials = Thesaurus::load(&files).unwrap().materials;
    assert_eq!(materials.identify("cement").unwrap().code, "CaO");
    assert_eq!(materials.identify("316L").unwrap().code, "AISI 316L");
}

#[test]
fn the_filters_let_a_user_s_names_and_parts_through() {
    let text = "[materials.forms]\nq = {}\nzorb = {}\n'zk² glue' = {}\n'ωmite' = {}\n\
                [materials.organic]\nprefixes = 'j, qu ux'\nparents = 'wub'";
    let materials = with_file(text).unwrap().materials;
    for name in [
        "q",
        "Zorbs",
        "zk2 glue",
        "zk^2 glue",
        "ωmite",
        "jwub",
        "quuxwub",
        "wubs",
        "diwub",
        "di-wub",
        "2-jwub",
        "polywub",
        "dinitrogen tetroxide",
        "zorbanic acid",
    ] {
        assert_eq!(materials.starting(name).map(|(length, _)| length), Some(name.len()), "{name}");
    }
}

#[test]
fn classes_may_form_a_circle() {
    let text = "[materials.forms]\nfoo = { is = 'bar' }\nbar = { is = 'foo, baz' }";
    let materials = with_file(text).unwrap().materials;
    assert_eq!(materials.identify("foo").unwrap().classes, ["bar", "baz"]);
}

#[test]
fn an_inorganic_name_has_a_formula_only_where_it_allows_just_one() {
    let materials = &Thesaurus::built_in().materials;
    for (name, code) in [
        ("calcium carbonate", "CaCO3"),
        ("Potassium Hydroxide", "KOH"),
        ("aluminum sulphate", "Al2(SO4)3"),
        ("ammonium sulfate", "(NH4)2SO4"),
        ("sodium hydrogen carbonate", "NaHCO3"),
        ("iron(III) oxide", "Fe2O3"),
        ("copper (I) oxide", "Cu2O"),
        ("ferrous chloride", "FeCl2"),
        ("manganese dioxide", "MnO2"),
        ("tungsten trioxide", "WO3"),
        ("vanadium pentoxide", "V2O5"),
        ("dinitrogen tetroxide", "N2O4"),
        ("iron oxides", "iron oxide"),
        ("nickel sulphide", "nickel sulfide"),
        ("sodium disulfide", "sodium disulfide"),
        ("calcium phosphate", "calcium phosphate"),
        ("zinc tin oxide", "zinc tin oxide"),
    ] {
        assert_eq!(
            materials.identify(name).map(|entry| entry.code).as_deref(),
            Some(code),
            "{name}"
        );
    }
    assert_eq!(materials.identify("zinc tin oxide").unwrap().elements, ["Zn", "Sn", "O"]);
}
