use proptest::prelude::*;

use super::*;
use crate::error::QueryError;
use crate::thesaurus::Thesaurus;

pub(super) fn parse(text: &str, dialect: Option<Dialect>) -> Result<Parsed, QueryError> {
    let line = Line { text: text.to_owned(), dialect, is_numbered: false };
    Session::new(Context::new(&Thesaurus::built_in())).search(&line)
}

fn read(text: &str) -> Result<Query, QueryError> {
    parse(text, None).map(|parsed| parsed.query)
}

pub(super) fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    let lines = table.lines().filter(|line| !line.starts_with('#') && !line.is_empty());
    lines.map(|line| line.split('\t').collect())
}

#[test]
fn each_query_has_its_reading_and_the_reading_is_the_same_query() {
    let thesaurus = Thesaurus::built_in();
    let mut wrong = Vec::new();
    let tables = [
        include_str!("../../tests/cases/readings.tsv"),
        include_str!("../../tests/cases/property-readings.tsv"),
    ];
    for row in tables.into_iter().flat_map(rows) {
        let reading = read(row[0]).map(|query| query.native(&thesaurus));
        if reading.as_deref() != Ok(row[1]) || read(row[1]) != read(row[0]) {
            wrong.push(format!("{}\t{reading:?}", row[0]));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn each_listed_property_is_searched_in_each_of_its_units_and_reads_back() {
    let thesaurus = Thesaurus::built_in();
    let context = Context::new(&thesaurus);
    let read = |dialect: Dialect, text: &str| dialect.read(text, &context, &mut Vec::new());
    let mut wrong = Vec::new();
    for entry in thesaurus.properties.all() {
        let name = Property::listed(entry.id, &thesaurus).native(&thesaurus);
        for unit in &entry.units {
            let text = format!("{name}:2..3{}", if unit == "1" { "x" } else { unit });
            let query =
                read(Dialect::Native, &text).unwrap_or_else(|error| panic!("{text}: {error}"));
            let native = query.native(&thesaurus);
            let cql = translate(&query, Dialect::Cql, &thesaurus).text.unwrap();
            let key = &query.property().unwrap().keys()[0];
            let is_right = query.tests().iter().any(|(id, _)| entry.quantities.contains(id))
                && read(Dialect::Native, &native).as_ref() == Ok(&query)
                && read(Dialect::Cql, &cql).is_ok_and(|back| {
                    back.tests() == query.tests() && back.property().unwrap().keys().contains(key)
                });
            wrong.extend((!is_right).then(|| format!("{text}\t{native}\t{cql}")));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_property_and_its_links_are_described_in_words() {
    let words = |text| read(text).unwrap().in_words(&Thesaurus::built_in(), &[]);
    assert_eq!(
        words("Tc>200K OF element:H AT pressure<100GPa"),
        "critical temperature above 200 K of element H at pressure below 100 GPa"
    );
    assert_eq!(words("redshift:6..7 has:\"pot life\""), "redshift 6 to 7 and any pot life");
}

#[test]
fn a_pinned_query_names_every_quantity_and_reads_back() {
    let thesaurus = Thesaurus::built_in();
    let pinned = read("5 GPa OF element:Fe AT 4 K").unwrap().pinned(&thesaurus);
    let links = "OF element:Fe AT temperature:3.95..4.05K";
    let range = "4.95e9..5.05e9Pa";
    assert_eq!(pinned, format!("pressure:{range} {links} OR partial_pressure:{range} {links}"));
    assert_eq!(read(&pinned).unwrap().pinned(&thesaurus), pinned);
}

#[test]
fn a_release_without_properties_read_their_syntax_as_words() {
    let thesaurus = Thesaurus::built_in();
    let context = Context { reads_links: false, ..Context::new(&thesaurus) };
    let query = Dialect::Native.parse(r#""oven"<900K AT voltage>5V"#, &context, &mut Vec::new());
    let pinned = query.unwrap().pinned(&thesaurus);
    assert_eq!(pinned, r#"text:"oven" AND temperature<900K AND text:AT AND voltage>5V"#);
    assert_eq!(read(&pinned).unwrap().pinned(&thesaurus), pinned);
}

#[test]
fn each_bad_query_has_its_place_and_message() {
    let mut wrong = Vec::new();
    for row in rows(include_str!("../../tests/cases/bad-queries.tsv")) {
        let error = read(row[0]).expect_err(row[0]);
        let fault = &row[0][error.span()];
        if fault != row[1] || !error.to_string().contains(row[2]) {
            wrong.push(format!("{}\t{fault}\t{error}", row[0]));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn with_match_any_only_written_operators_require() {
    let thesaurus = Thesaurus::built_in();
    let context = Context { match_any: true, ..Context::new(&thesaurus) };
    let query =
        Dialect::Native.parse("red green AND blue NOT grey", &context, &mut Vec::new()).unwrap();
    assert_eq!(query.native(&thesaurus), "(red OR green) AND blue AND NOT grey");
}

#[test]
fn length_and_nesting_have_limits() {
    let message = |text: String| read(&text).unwrap_err().to_string();
    assert!(message("(".repeat(50_000)).contains("nested more than 100 deep"));
    assert!(message("NOT ".repeat(20_000) + "a").contains("nested more than 100 deep"));
    assert!(message("a NEAR/1 ".repeat(9_000) + "a").contains("nested more than 100 deep"));
    assert!(message("a or b and ".repeat(9_000) + "a.ti.").contains("nested more than 100 deep"));
    assert!(message("TS=".repeat(30_000)).contains("nested more than 100 deep"));
    assert!(message("a* ".repeat(5_001)).contains("more than 5000 words with wildcards"));
    let doubling: String = (1..20).map(|set| format!("\n{}. #{set} OR #{set}", set + 1)).collect();
    assert!(message(format!("1. a{doubling}")).contains("more than 100000 clauses"));
    assert!(
        message("4 K".to_owned() + &" AT 4 K".repeat(17)).contains("16 materials and conditions")
    );
    let many = format!("({}voltage>1)", "voltage>1 OR ".repeat(100));
    assert!(message(format!("{many} AT {many}")).contains("add more than 10000 clauses"));
    assert!(message("a ".repeat(50_001)).contains("longer than 100000 bytes"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1969),
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_a_placed_error_or_a_reading_that_reads_back(
        text in r#"( | | |\(|\)|"|“|:|\.\.|<|>=|==|±|%|-|\*|\?|\$|\\mu|é|°C|K|nm|dB|cm-1|0|1|25|\.5|e9|laser|below|to|OR|NOT|and|title:|id:|year:|has:|any:|size:|gain|temperature|\.within|\.is:|\.ends:|NEAR/2|\[\*2\]|title,id:|\.exact:|Tc|fidelity|"life"| AT | OF |element:Si|x){1,9}"#
    ) {
        let thesaurus = Thesaurus::built_in();
        match read(&text) {
            Err(error) => prop_assert!(text.get(error.span()).is_some()),
            Ok(query) => {
                let reading = query.native(&thesaurus);
                let again = read(&reading).map(|query| query.native(&thesaurus));
                prop_assert_eq!(again, Ok(reading));
            }
        }
    }
}
