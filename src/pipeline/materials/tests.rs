use std::collections::BTreeMap;
use std::sync::LazyLock;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::parse::parse;
use super::*;
use crate::pipeline::Analysis;
use crate::record::Record;
use crate::text;

fn code(text: &str) -> Code {
    parse(text, &Thesaurus::built_in()).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

#[test]
fn every_wording_of_a_type_has_one_canonical_form() {
    for wordings in [
        &["Si ↓ He", "Si adon He", "He sorbedon Si"][..],
        &["Al-Cu", "Al alloy Cu", "Al - Cu", "aluminium-copper"],
        &["I2 @g", "I₂ @ g", "I2 at gas"],
        &["3He @l", "³He at liquid", "$^3$He @l", "^3He liquid"],
        &["Ar @p", "Ar at plasma", "Ar plasma"],
        &["H2 @s", "H<sub>2</sub> at solid"],
        &["CuSO4 · 5H2O", "CuSO4 bind 5H2O", "CuSO4*5H2O"],
        &["CdS:Ag", "CdS : Ag", "CdS dopant Ag", "Ag doped CdS", "Ag-doped CdS"],
        &["Cu | Au", "Cu with Au film", "Au on Cu", "Cu film Au"],
        &["GaAs interface LiNbO3"],
        &["CO2 †", "CO2 laser"],
        &["Eu < Ar+", "Eu mimpact Ar⁺", "Ar+ irradiate Eu", "Eu irradiated by Ar+"],
        &[
            "Cu > [CO2 †]",
            "Cu radiated by CO2 laser",
            "CO2 laser radiating Cu",
            "Cu pimpact CO2 laser",
        ],
        &["(CS2, O2) → (CO2, SO2)", "(O2, CS2) -> (SO2, CO2)", "CS2 + O2 react CO2 + SO2"],
        &["(2CS2, 5O2) → (2CO, 4SO2)", "2CS2 + 5O2 → 2CO + 4SO2"],
        &["γp → π⁰p"],
        &["Au ← Cr", "Au send Cr", "Cr send to Au", "Au <- Cr"],
        &["CdS:(Ag, Cu)", "CdS dopants Ag and Cu", "CdS:(Cu, Ag)"],
        &["CdS:(Ag; Cu)", "CdS dopant Ag and CdS dopant Cu"],
        &["CdS:(---; Ag; Cu)", "CdS:(Cu; —; Ag)"],
        &["[Si:P] ← 40Ar", "[Si:P] send ⁴⁰Ar"],
        &["[n-Si:P] < B+", "n-Si:P<B+"],
        &["Kovar | (Sc, Er, V)"],
        &["[YAG:Nd] †", "Nd doped Y3Al5O12 laser"],
        &["Fe3+", "Fe+3", "Fe+++", "Fe^3+", "Fe³⁺"],
        &["YBa2Cu3O7-δ", "YBa2Cu3O7-d", "YBa_2Cu_3O_{7-delta}"],
        &["4,4'-di-n-heptyloxyazobenzene:vanadyl acetylacetonate"],
        &["[Fe(CN)6]^3-"],
        &["β-(AlxGa1-x)2O3"],
    ] {
        for wording in wordings {
            assert_eq!(code(wording).to_string(), wordings[0], "{wording}");
        }
    }
}

#[test]
fn a_malformed_code_has_its_place() {
    let (deep, wide) = ("[".repeat(50) + "Si" + &"]".repeat(50), ["(Ag; Cu; Au; Al)"; 5].join(":"));
    for (text, place, message) in [
        ("CdS:(Ag, Cu", 4, "never closed"),
        ("CdS:(Ag,, Cu)", 8, "missing"),
        ("CdS:Ag]", 6, "never opened"),
        ("Ar @x", 3, "@g, @l"),
        ("Cu with Au", 10, "expected `film`"),
        ("Ga*", 2, "cannot be truncated"),
        ("", 0, "missing"),
        ("8x8,8", 0, "cannot be told"),
        (&deep, 41, "nested more than 20 deep"),
        (&wide, 0, "more than 1000 materials"),
    ] {
        let error = parse(text, &Thesaurus::built_in()).unwrap_err();
        assert!(error.span.start == place && error.message.contains(message), "{text}: {error:?}");
    }
}

#[test]
fn primary_type_and_secondary_match_within_one_code() {
    for (stored, matching, others) in [
        (
            "TiO2 ↓ (Ar; 3He)",
            &["He", "TiO2 ↓ 3He", "* ↓ Ar"][..],
            &["4He", "Ar ↓ TiO2", "TiO2 ↓ (Ar, He)", "TiO2 | Ar"][..],
        ),
        (
            "CdS:(Ag, (Cu; Mn))",
            &["CdS:(Ag, Mn)", "CdS:(Fe; Cu)", "*:(Ag, *)"],
            &["CdS:(Cu, Mn)", "CdS:(Ag, Cu, *)", "CdS:---"],
        ),
        ("CdS:---", &["CdS", "CdS:---"], &["CdS:*"]),
        (
            "Kovar | (Sc, Er, V)",
            &["kovar | (Sc, V)", "Er on Kovar"],
            &["Kovar | (V, Sc)", "V on Er"],
        ),
        ("[n-Si:P] < B+", &["Si:P", "Si < B", "n-Si"], &["p-Si", "Si:B", "P < B", "B-"]),
        ("Al-Cu-Mg", &["Mg-Al", "Cu-Mg", "Cu-*"], &["Al-Zn", "Cu-Cu"]),
        (
            "[sapphire:Ti3+] †",
            &["Al2O3:Ti", "sapphire laser", "* laser"],
            &["Ti laser", "sapphire:Ti4+"],
        ),
        ("Al2O3 interface Co", &["Co interface alumina"], &["sapphire", "CO"]),
    ] {
        let stored = code(stored);
        for (query, expected) in matching
            .iter()
            .map(|query| (query, true))
            .chain(others.iter().map(|query| (query, false)))
        {
            let pattern = Pattern::new(code(query));
            assert_eq!(pattern.matches(&stored), expected, "{query} in {stored}");
            assert!(
                !expected || !pattern.keys().is_disjoint(&stored.keys()),
                "{query} in {stored}"
            );
        }
    }
}

#[test]
fn inspec_s_chemical_terms_are_taken_at_their_word() {
    let terms = ["GaAs/bin", "Ga/bin", "O4/ss", "B/dop", "Si-SiO2/int", "Si/el", "O/ads"]
        .map(str::to_owned);
    let materials = Materials::supplied(&terms, &Thesaurus::built_in(), &mut Vec::new());
    let codes: Vec<_> = materials.codes().map(ToString::to_string).collect();
    assert_eq!(codes, ["GaAs", "?:B", "Si interface SiO2", "Si", "? ↓ O"]);
    assert_eq!(Vec::from_iter(materials.elements()), ["As", "B", "Ga", "O", "Si"]);
}

#[test]
fn each_text_has_its_codes() {
    let mut wrong = Vec::new();
    for line in include_str!("../../../tests/cases/materials-in-text.tsv").lines().skip(1) {
        let (given, expected) = line.split_once('\t').unwrap_or((line, ""));
        let found =
            Materials::default().with_those_in(&[&text::readable(given)], &Thesaurus::built_in());
        let found = found.derived.iter().map(ToString::to_string).collect::<Vec<_>>().join("\t");
        if found != expected {
            wrong.push(format!("{given}\t{found}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_query_finds_a_material_by_any_name_and_by_its_classes() {
    let thesaurus = Thesaurus::built_in();
    for (text, matching, others) in [
        (
            "Pipes of 316L",
            &["steel", "stainless steel", "316L stainless steel", "SS316l"][..],
            &["304", "Fe"][..],
        ),
        ("An X70 pipe", &["steels", "API 5L X70"], &["stainless steel", "X80"]),
        (
            "Sheets of 7075-T6",
            &["7075 aluminium alloy", "aluminium alloy", "Al"],
            &["Mg alloy", "Al-Cu"],
        ),
        ("Rods of Ti6Al4V", &["Ti-6Al-4V alloy", "TC4", "Ti-V", "titanium alloy"], &["Ti-5Al"]),
        ("A magnesium alloy", &["magnesium alloy", "Mg"], &["Al alloy"]),
        ("Cells of CH3NH3PbI3", &["MAPbI3", "CH3NH3PbI3", "perovskite"], &["Pb", "FAPbI3"]),
        ("Cells of Cs0.1FA0.9Pb(I0.8Br0.2)3", &["perovskite"], &["MAPbI3"]),
        ("Films of La0.7Sr0.3MnO3 (LSMO)", &["LSMO", "La0.7Sr0.3MnO3", "perovskite"], &[]),
        ("Powders of CaCO3 and Na2TiO3", &["calcium carbonate"], &["perovskite", "calcium"]),
        ("Grains of hematite", &["iron oxide", "iron(III) oxide"], &["iron(II) oxide"]),
        ("Flakes of Ti3C2Tx", &["MXene", "Ti3C2"], &["TiC"]),
        (
            "Salt in polyethylene oxide",
            &["PEO", "poly(ethylene oxide)", "polymer"],
            &["polyethylene"],
        ),
        ("Films of poly(butylene succinate)", &["polybutylene succinate", "polymer"], &["PEO"]),
        ("A layer of PEDOT:PSS", &["PEDOT:PSS", "PEDOT", "polymer"], &[]),
        ("Salt in ionic liquids", &["ionic liquid", "ionic @l"], &[]),
        ("0.70BiFeO3-0.30BaTiO3", &["BaTiO3", "BaTiO3-BiFeO3", "0.7BiFeO3"], &["0.6BiFeO3"]),
    ] {
        let materials = Materials::default().with_those_in(&[text], &thesaurus);
        let stored: Vec<_> = materials.written_codes().iter().map(|text| code(text)).collect();
        let finds = |query: &str| {
            let pattern = Pattern::new(code(query));
            stored
                .iter()
                .any(|one| pattern.matches(one) && !pattern.keys().is_disjoint(&one.keys()))
        };
        matching.iter().for_each(|query| assert!(finds(query), "{query} in {text}"));
        others.iter().for_each(|query| assert!(!finds(query), "{query} in {text}"));
    }
}

#[test]
fn a_name_has_the_elements_that_the_thesaurus_knows() {
    for (text, expected) in
        [("MAPbI3", "C H I N Pb"), ("316L", "Cr Fe"), ("AZ31", "Mg"), ("cobalt sulfide", "Co S")]
    {
        let materials = Materials::default().with_those_in(&[text], &Thesaurus::built_in());
        assert_eq!(Vec::from_iter(materials.elements()).join(" "), expected);
    }
}

#[test]
fn a_definition_holds_throughout_its_record() {
    let texts = ["Strain in BFO and RB6", "We grew BiFeO3 (BFO) on RB6 (R = La, Ce)."];
    let materials = Materials::default().with_those_in(&texts, &Thesaurus::built_in());
    let mentions = materials.mentions(0).iter();
    let found: Vec<_> = mentions.map(|one| format!("{:?} {}", one.span, one.code)).collect();
    assert_eq!(found, ["10..13 BiFeO3", "18..21 LaB6", "18..21 CeB6"]);
}

fn mentions(record: &Record) -> Vec<String> {
    let thesaurus = Thesaurus::built_in();
    let mentions = Analysis::new(record, &thesaurus).material_mentions().into_iter();
    let line = |MaterialMention { code, text, field, item, start, end }| {
        format!("{field} {item:?} {start}..{end} {text} = {code}")
    };
    mentions.map(line).collect()
}

#[test]
fn every_occurrence_is_a_mention_with_its_place_in_the_given_text() {
    let record = Record {
        title: Some("Mn-doped ZnSe".to_owned()),
        abstract_text: Some("Über TiO<sub>2</sub> and titania. In it, CuSO4·5H2O.".to_owned()),
        keywords: vec!["optics".to_owned(), "gold".to_owned()],
        ..Record::default()
    };
    let expected = [
        "title None 0..2 Mn = Mn",
        "title None 9..13 ZnSe = ZnSe",
        "abstract None 5..20 TiO<sub>2</sub> = TiO2",
        "abstract None 25..32 titania = TiO2",
        "abstract None 41..46 CuSO4 = CuSO4",
        "abstract None 47..51 5H2O = H2O",
        "keywords Some(1) 0..4 gold = Au",
    ];
    assert_eq!(mentions(&record), expected);
}

#[test]
fn a_removed_material_loses_the_mentions_that_no_other_code_has() {
    let thesaurus = Thesaurus::built_in();
    let removal = Correction {
        of: Subject::Material,
        remove: Some("ZnSe:Mn".to_owned()),
        ..Correction::default()
    };
    let materials = Materials::default()
        .with_those_in(&["Mn-doped ZnSe and Mn-doped GaN"], &thesaurus)
        .corrected(&[removal], &thesaurus);
    let codes: Vec<_> = materials.mentions(0).iter().map(|one| one.code.to_string()).collect();
    assert_eq!(codes, ["Mn", "Mn", "GaN"]);
}

/// The codes of the first page of Rosen's index. The four with a comment are where her rules put
/// them, and not where the page has them.
const FIRST_PAGE: [&str; 24] = [
    "[(Ag; Al)-Cu]>[(glass:Nd) laser]",
    "(AgCl, H2O)>[(He, Ne) laser]",
    "[Agfa-Gevaert 10E56]",
    "[Agfa Gevaert 10E73]",
    "(air; Ar; CH4; CO; CO2; He; Ne; O2)>[CO2 TEA laser]",
    "[air interface plasma dielectric]>laser",
    "[air<e-] laser",
    "Al",
    "Al interface Teflon FEP Al",
    "Al>[(CO2<e-) laser]",
    "[Al | (Duco cement; RTV602; silicone)] > [(glass:Nd) laser]",
    "[(Al0.2Ga0.8As, GaAs, AlxGa1-xAs)] laser",
    "Al2O3",
    "Al2O3 | Al",
    "Al2Pt",
    "APAPA (p-methoxybenzylidene-p'-aminophenylacetate) NLC", // First on the page.
    "Ar laser",
    "Ar>[CO2 TEA laser]",
    "(Ar, CO, N2, O2) laser",
    "(Ar, Cu, He) laser",
    "(Ar; He) plasma",
    "[AgBr on NaCl]",                                         // Under its film.
    "(Ag; Al; Bi; Cr; Cu; Ni; Sn) on SiO2",                   // Likewise.
    "[(Al, Corning 7059 glass) on Vycor] > [(He, Ne) laser]", // Likewise.
];
const BY_THE_RULES: [&str; 27] = [
    "Al",
    "alcohol",
    "α-particles",
    "α-quartz",
    "Ar",
    "(Ar, He)",
    "(Ar; He)",
    "(Ar; (He, Ne))",
    "Ar @g",
    "Ar †",
    "Ar ↓ He",
    "Ar:He",
    "Ar:[He @p]",
    "As",
    "Be",
    "β-particles",
    "Bi",
    "CH4",
    "C2H8",
    "C6H6",
    "4,4'-di-n-heptyl",
    "Fe+2",
    "Fe+3",
    "Ge",
    "n-Ge",
    "H-",
    "H+",
];

/// The codes of both lists, which are parsed once because they are sorted a thousand times.
static SORTED_CODES: LazyLock<BTreeMap<&str, Code>> = LazyLock::new(|| {
    FIRST_PAGE.into_iter().chain(BY_THE_RULES).map(|text| (text, code(text))).collect()
});

fn any_code() -> impl Strategy<Value = String> {
    let substances = [
        "Si",
        "n-Si",
        "3He",
        "Fe3+",
        "H-",
        "H2+",
        "N^2+",
        "^2H2O",
        "5H2O",
        "Cl2^-",
        "e-",
        "AlxGa1-xAs",
        "Fe0.5Ni0.5",
        "(NH4)2SO4",
        "Pb(Zr,Ti)O3",
        "Si(111)",
        "α-quartz",
        "4H-SiC",
        "YAG",
        "hBN",
        "Corning 7059 glass",
        "Agfa-Gevaert",
        "*",
        "?",
        "---",
    ];
    select(substances.to_vec()).prop_map(str::to_owned).prop_recursive(4, 12, 3, |inner| {
        prop_oneof![
            1 => (vec(inner.clone(), 2..4), select(&[", ", "; "][..])).prop_map(|(members, sign)| format!("({})", members.join(sign))),
            3 => (inner.clone(), select(&crate::chemistry::TYPES[..]), inner).prop_map(|(a, (kind, sign, ..), b)| match kind.is_unary() {
                true => format!("[{a} {sign}]"),
                false => format!("[{a} {sign} {b}]"),
            }),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: prop::test_runner::RngSeed::Fixed(1973), ..Default::default() })]

    #[test]
    fn shuffled_codes_sort_back(page in Just(FIRST_PAGE.to_vec()).prop_shuffle(), rules in Just(BY_THE_RULES.to_vec()).prop_shuffle()) {
        for (shuffled, expected) in [(page, &FIRST_PAGE[..]), (rules, &BY_THE_RULES)] {
            let mut codes: Vec<_> = shuffled.into_iter().map(|text| (&SORTED_CODES[text], text)).collect();
            codes.sort_by(|a, b| a.0.compare(b.0));
            prop_assert_eq!(codes.iter().map(|(_, text)| *text).collect::<Vec<_>>(), expected);
        }
    }

    #[test]
    fn a_printed_code_reads_back_and_finds_itself(text in any_code()) {
        let original = code(&text);
        for style in [Notation::Symbols, Notation::Words] {
            prop_assert_eq!(&code(&original.written(style)), &original, "{}", original.written(style));
        }
        prop_assert!(Pattern::new(original.clone()).matches(&original), "{original}");
    }

    #[test]
    fn any_text_gives_a_placed_error_or_codes_that_read_back(
        text in r"( | |\(|\)|\[|\]|,|;|:|-|\+|\^|_|\*|/|<|>|@g|·|²|₂|2|0|\.|x|δ|é|n|Si|H|O|Ga|gold|YAG|on|with|film|laser|doped|and|alloy|poly|methyl|amine|oxide|iron|di|MA|Pb|Ti|316L|=|R|PEO|–){1,12}"
    ) {
        let thesaurus = Thesaurus::built_in();
        let materials = Materials::default().with_those_in(&[&text], &thesaurus);
        prop_assert!(materials.mentions(0).iter().all(|one| text.get(one.span.clone()).is_some()));
        let mut codes = materials.derived;
        match parse(&text, &thesaurus) {
            Ok(code) => codes.push(code),
            Err(error) => prop_assert!(text.get(error.span).is_some()),
        }
        for code in codes {
            prop_assert_eq!(read_canonical(&code.to_string(), &thesaurus).map(|back| back.to_string()), Ok(code.to_string()));
        }
    }
}
