//! Invented papers, of which the test knows what they say without the pipeline.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::pipeline::Analysis;
use crate::pipeline::links::{Condition, Links, MaterialLink, PropertyLink, Source};
use crate::pipeline::materials::read_canonical;
use crate::pipeline::values::Interval;
use crate::record::Record;
use crate::thesaurus::Thesaurus;

pub(super) const STEMS: [&str; 5] = ["red", "reed", "green", "blue", "bleak"];
/// Each stem has one word, two or three, so that every kind of entry in the stem table is read.
pub(super) const WORDS: [&str; 9] =
    ["red", "reed", "green", "blue", "bleak", "reeds", "greens", "greening", "blues"];
/// Each code, with the clauses that find it.
pub(super) const MATERIALS: [(&str, &[&str]); 5] = [
    ("Si", &["material:Si", "element:Si"]),
    ("Si:B", &["material:Si", "material:Si:B", "material:\"*:B\"", "element:Si", "element:B"]),
    ("GaAs", &["material:GaAs", "element:Ga"]),
    ("GaAs:Si", &["material:GaAs", "material:Si", "element:Ga", "element:Si"]),
    ("GaN:B", &["material:\"*:B\"", "element:Ga", "element:B"]),
];
/// Each property, with the names that find it: its own, its endings, its synonyms and broader ones.
pub(super) const PROPERTIES: [(&str, &[&str]); 4] = [
    ("pot life", &["pot life", "life"]),
    ("glue life", &["glue life", "life"]),
    ("proton conductivity", &["proton conductivities", "ionic conductivity"]),
    ("band gap", &["band gap", "bandgap", "Eg"]),
];
const ROOM_TEMPERATURE: Value = Value {
    quantity: 0,
    low: 293,
    high: 298,
    bound: "",
    is_implied: true,
    property: None,
    material: None,
    conditions: Vec::new(),
};
/// The last is rare, so that some segments have no column for it.
pub(super) const QUANTITIES: [(&str, &str); 3] =
    [("temperature", "K"), ("voltage", "V"), ("power", "W")];

#[derive(Clone, Debug)]
pub(super) struct Value {
    pub(super) quantity: usize,
    pub(super) low: i32,
    pub(super) high: i32,
    /// "below" or "above", on a single value.
    pub(super) bound: &'static str,
    pub(super) is_implied: bool,
    /// A place in `PROPERTIES`.
    pub(super) property: Option<usize>,
    /// A place in `MATERIALS`.
    pub(super) material: Option<usize>,
    pub(super) conditions: Vec<Value>,
}

#[derive(Clone, Debug)]
pub(super) struct Paper {
    pub(super) words: Vec<&'static str>,
    pub(super) keywords: Vec<Vec<&'static str>>,
    pub(super) values: Vec<Value>,
    /// Places in `MATERIALS`.
    pub(super) materials: Vec<usize>,
    pub(super) year: Option<i32>,
}

impl Paper {
    pub(super) fn record(&self) -> Record {
        let sentence = |&Value { quantity, low, high, bound, is_implied, .. }: &Value| {
            let unit = QUANTITIES[quantity].1;
            match low == high {
                _ if is_implied => "It is at room temperature. ".to_owned(),
                true => format!("It was {bound} {low} {unit}. "),
                false => format!("It spans {low} to {high} {unit}. "),
            }
        };
        Record {
            title: Some(self.words.join(" ")),
            abstract_text: Some(self.values.iter().map(sentence).collect()),
            keywords: self.keywords.iter().map(|words| words.join(" ")).collect(),
            materials: self.materials.iter().map(|&code| MATERIALS[code].0.to_owned()).collect(),
            year: self.year,
            ..Record::default()
        }
    }

    /// The analysis of its record, with the paper's own links in place of the linker's.
    pub(super) fn analysis<'a>(
        &self,
        record: &'a Record,
        thesaurus: &'a Thesaurus,
    ) -> Analysis<'a> {
        let mut analysis = Analysis::new(record, thesaurus);
        assert_eq!(analysis.readings().count(), self.values.len());
        let readings = analysis.passages.iter_mut().flat_map(|passage| &mut passage.readings);
        for (reading, value) in readings.zip(&self.values) {
            reading.links = value.links(thesaurus);
        }
        analysis
    }

    pub(super) fn without_implied(&self) -> Self {
        let mut paper = self.clone();
        paper.values.retain(|value| !value.is_implied);
        for value in &mut paper.values {
            value.conditions.retain(|condition| !condition.is_implied);
        }
        paper
    }
}

impl Value {
    fn links(&self, thesaurus: &Thesaurus) -> Links {
        let property = |value: &Self| {
            let name = PROPERTIES[value.property?].0;
            Some(PropertyLink::typed(name, Source::CORRECTED, thesaurus))
        };
        let material = self.material.map(|code| MaterialLink {
            code: read_canonical(MATERIALS[code].0, thesaurus).unwrap(),
            source: Source::CORRECTED,
        });
        let condition = |value: &Self| Condition {
            quantity: thesaurus.named(QUANTITIES[value.quantity].0)[0],
            interval: Interval {
                low: value.low.into(),
                high: value.high.into(),
                bound: None,
                implied: value.is_implied,
            },
            printed: String::new(),
            property: property(value),
            source: Source::CORRECTED,
        };
        let conditions = self.conditions.iter().map(condition).collect();
        Links { property: property(self), material, conditions }
    }
}

/// A value with no material and no conditions.
fn value() -> impl Strategy<Value = Value> {
    let quantity = prop_oneof![20 => Just(0), 6 => Just(1), 1 => Just(2)];
    let (width, bound) = (prop_oneof![Just(0), 1..12], select(&["", "", "below", "above"][..]));
    let stated = (quantity, -5..30, width, bound).prop_map(|(quantity, low, width, bound)| Value {
        quantity,
        low,
        high: low + width,
        bound: if width == 0 { bound } else { "" },
        is_implied: false,
        ..ROOM_TEMPERATURE
    });
    let property = proptest::option::weighted(0.7, 0..PROPERTIES.len());
    (prop_oneof![6 => stated, 1 => Just(ROOM_TEMPERATURE)], property)
        .prop_map(|(value, property)| Value { property, ..value })
}

pub(super) fn paper() -> impl Strategy<Value = Paper> {
    let condition = value().prop_map(|value| Value { bound: "", ..value });
    let value = (value(), proptest::option::of(0..MATERIALS.len()), vec(condition, 0..3))
        .prop_map(|(value, material, conditions)| Value { material, conditions, ..value });
    let words = |most| vec(select(&WORDS[..]), 1..most);
    let (materials, year) = (vec(0..MATERIALS.len(), 0..3), proptest::option::of(2000..2006));
    (words(8), vec(words(4), 0..3), vec(value, 0..4), materials, year).prop_map(
        |(words, keywords, values, materials, year)| Paper {
            words,
            keywords,
            values,
            materials,
            year,
        },
    )
}
