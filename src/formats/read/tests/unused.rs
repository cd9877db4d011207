//! The warning about fields that were kept but not used.

use super::*;
use crate::formats::read::unused::UnusedFields;

fn warning(text: &str) -> Option<String> {
    let mut unused = UnusedFields::default();
    records(text).iter().for_each(|record| unused.observe(record));
    unused.warning(", or add --map title=COLUMN")
}

#[test]
fn a_column_is_named_with_the_flag_that_would_use_it() {
    assert_eq!(
        warning("Title,Jahr,Cited\nOne,2020,7\n").unwrap(),
        "no record has a year, but the unused column `Jahr` may hold one; \
         to use `Jahr`, head it `Year`, or add --map year=COLUMN"
    );
}

#[test]
fn a_field_is_found_by_its_name_or_its_values_in_every_family_of_formats() {
    let prose = "the films are thin and they lie on glass ".repeat(6);
    for (text, member, field) in [
        ("Title,Who\nOne,\"Oskar, T.; Lind, M.\"\n".to_owned(), "authors", "`Who`"),
        ("Abstract,Paper Name\nThey are thin.,Films\n".to_owned(), "a title", "`Paper Name`"),
        (format!("TY  - JOUR\nTI  - One\nU5  - {prose}\nER  - \n"), "an abstract", "`U5`"),
        ("@misc{a, title = {One}, authors = {Tova Oskar}}".to_owned(), "authors", "`authors`"),
        (r#"{"id": "a", "title": "One", "pubYear": 2020}"#.to_owned(), "a year", "`pubYear`"),
        (
            r#"{"id": "a", "title": "One", "meta": {"creators": [{"name": "Oskar"}]}}"#.to_owned(),
            "authors",
            "`creators.name`",
        ),
        (
            format!(
                "<xml><records><record><titles><title>One</title></titles><custom1>{prose}</custom1></record></records></xml>"
            ),
            "an abstract",
            "custom1`",
        ),
    ] {
        let found = warning(&text).unwrap_or_default();
        assert!(
            found.contains(&format!("no record has {member},")) && found.contains(field),
            "{text}: {found}"
        );
    }
}

#[test]
fn there_is_no_warning_without_cause() {
    for (name, _) in SAMPLES {
        assert_eq!(warning(&sample(name)), None, "{name}");
    }
    assert_eq!(
        warning("Title,Author Affiliations,Date Added\nOne,Invented University,2020-03-01\n"),
        None
    );
    let late_year = format!("Title,Year,Jahr\n{}Two,1999,\n", "One,,2020\n".repeat(500));
    assert_eq!(warning(&late_year), None);
}

#[test]
fn every_column_that_is_named_has_its_remedy() {
    let found = warning("Title,Jahr,Verfasser\nOne,2020,Oskar\n").unwrap();
    assert!(found.contains("`Jahr`, head it `Year`, or add --map year=COLUMN"), "{found}");
    assert!(found.contains("`Verfasser`, head it `Authors`, or add --map authors="), "{found}");
}
