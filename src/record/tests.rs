use serde_json::json;

use super::*;

fn record(value: Value) -> Record {
    serde_json::from_value(value).unwrap()
}

#[test]
fn the_schema_describes_every_member() {
    let schema: Value =
        serde_json::from_str(include_str!("../../schema/record.schema.json")).unwrap();
    let sample = |property: &Value| match property["type"].as_str() {
        Some("string") => json!("text"),
        Some("array") => json!(["text"]),
        _ => json!(2020),
    };
    let properties = schema["properties"].as_object().unwrap();
    let full: Map<_, _> =
        properties.iter().map(|(name, property)| (name.clone(), sample(property))).collect();
    let read = record(full.clone().into());
    assert_eq!(read.others, Map::new());
    assert_eq!(serde_json::to_value(&read).unwrap(), Value::from(full));
    let shown = format!("{read:?}");
    assert!(!shown.contains("None") && !shown.contains("[]"), "not in the schema: {shown}");
    for field in TextField::all() {
        assert_eq!(read.texts(&field.member), ["text"], "{}", field.name);
    }
}

#[test]
fn a_derived_id_never_changes() {
    let mut one = record(json!({"title": "Ice", "year": 2020, "volume": 3, "pages": "1-9"}));
    let mut reordered =
        record(json!({"pages": "1-9", "id": " ", "volume": 3, "year": "2020", "title": "Ice"}));
    let mut other = record(json!({"title": "Ice", "year": 2020, "volume": 4, "pages": "1-9"}));
    assert_eq!(one.ensure_id(), "nx:f859ffb1b299a707ecb3");
    assert_eq!(one.ensure_id(), reordered.ensure_id());
    assert_ne!(one.ensure_id(), other.ensure_id());
}

#[test]
fn loose_forms_are_read_and_an_odd_year_is_kept() {
    for year in [json!(2020.0), json!("2020"), json!("2020-05-01"), json!("1 May 2020")] {
        assert_eq!(record(json!({"year": year})).year, Some(2020));
    }
    let loose =
        record(json!({"id": 7, "authors": "Aoki, K.", "keywords": null, "year": "in press"}));
    let written = serde_json::to_value(&loose).unwrap();
    assert_eq!(written, json!({"id": "7", "authors": ["Aoki, K."], "year": "in press"}));
}
