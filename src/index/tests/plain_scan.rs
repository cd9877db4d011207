//! The index against a plain scan, over several segments, deletions and merges.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::{add, empty_index, query};
use crate::catalogue::Change;
use crate::index::searcher::TopHits;
use crate::index::{Order, Searcher, Selection, SortKey, Writer};
use crate::pipeline::Analysis;
use crate::query::{Matcher, Measured};
use crate::record::Record;
use crate::thesaurus::Thesaurus;

const STEMS: [&str; 5] = ["red", "reed", "green", "blue", "bleak"];
/// Each stem has one word, two or three, so that every kind of entry in the stem table is read.
const WORDS: [&str; 9] =
    ["red", "reed", "green", "blue", "bleak", "reeds", "greens", "greening", "blues"];
/// Each code, with the clauses that find it.
const MATERIALS: [(&str, &[&str]); 5] = [
    ("Si", &["material:Si", "element:Si"]),
    ("Si:B", &["material:Si", "material:Si:B", "material:\"*:B\"", "element:Si", "element:B"]),
    ("GaAs", &["material:GaAs", "element:Ga"]),
    ("GaAs:Si", &["material:GaAs", "material:Si", "element:Ga", "element:Si"]),
    ("GaN:B", &["material:\"*:B\"", "element:Ga", "element:B"]),
];
const ROOM_TEMPERATURE: Value =
    Value { quantity: 0, low: 293, high: 298, bound: "", is_implied: true };
/// The last is rare, so that some segments have no column for it.
const QUANTITIES: [(&str, &str); 3] = [("temperature", "K"), ("voltage", "V"), ("power", "W")];

#[derive(Clone, Debug)]
struct Value {
    quantity: usize,
    low: i32,
    high: i32,
    /// "below" or "above", on a single value.
    bound: &'static str,
    is_implied: bool,
}

/// What a record says, known without the pipeline.
#[derive(Clone, Debug)]
struct Paper {
    words: Vec<&'static str>,
    keywords: Vec<Vec<&'static str>>,
    values: Vec<Value>,
    /// Places in `MATERIALS`.
    materials: Vec<usize>,
    year: Option<i32>,
}

#[derive(Clone, Debug)]
enum Step {
    Add(Vec<Paper>),
    Delete(Vec<prop::sample::Index>),
    Merge,
}

#[derive(Clone, Debug)]
enum Question {
    Range(usize, &'static str, i32, i32),
    Compare(usize, &'static str, i32),
    Has(usize),
    Words(Stretch),
    Keyword(Vec<&'static str>),
    Since(i32),
    Material(&'static str),
    And(Box<Question>, Box<Question>),
    Or(Box<Question>, Box<Question>),
    Not(Box<Question>),
}

/// What a run of words can be asked to be.
#[derive(Clone, Debug)]
enum Stretch {
    /// Several stems are joined by hyphens, and must then stand in a row.
    Stems(Vec<&'static str>),
    Phrase(Vec<&'static str>),
    Either(Box<Stretch>, Box<Stretch>),
    Near(Box<Stretch>, &'static str, usize, Box<Stretch>),
}

impl Stretch {
    fn text(&self) -> String {
        match self {
            Self::Stems(stems) => format!("{}s", stems.join("-")),
            Self::Phrase(words) => format!("\"{}\"", words.join(" ")),
            Self::Either(a, b) => format!("({} OR {})", a.text(), b.text()),
            Self::Near(a, how, reach, b) => format!("({} {how}/{reach} {})", a.text(), b.text()),
        }
    }

    /// Whether it is just these words, from the first to the last.
    fn is(&self, row: &[&str]) -> bool {
        let fits = |(word, wanted): (&&str, &&str)| match wanted.strip_suffix('*') {
            Some(start) => word.starts_with(start),
            None => word == wanted || *wanted == "re[*1]d" && ["red", "reed"].contains(word),
        };
        match self {
            Self::Stems(stems) => {
                row.len() == stems.len()
                    && row.iter().zip(stems).all(|(word, stem)| word.starts_with(stem))
            }
            Self::Phrase(wanted) => row.len() == wanted.len() && row.iter().zip(wanted).all(fits),
            Self::Either(a, b) => a.is(row) || b.is(row),
            Self::Near(a, how, reach, b) => (1..row.len()).any(|end| {
                (end..row.len().min(end + reach + 1)).any(|start| {
                    let (first, last) = (&row[..end], &row[start..]);
                    a.is(first) && b.is(last) || *how == "NEAR" && b.is(first) && a.is(last)
                })
            }),
        }
    }
}

impl Paper {
    fn record(&self) -> Record {
        let sentence = |&Value { quantity, low, high, bound, is_implied }: &Value| {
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
}

impl Paper {
    fn without_implied(&self) -> Self {
        let values = self.values.iter().filter(|value| !value.is_implied).cloned().collect();
        Self { values, ..self.clone() }
    }

    /// Smaller comes first. Values that meet one of the question's conditions count before others.
    fn sort_key(&self, quantity: usize, descending: bool, question: &Question) -> i32 {
        let values = self.values.iter().filter(|value| value.quantity == quantity);
        let keys = values.map(|value| {
            (!question.asks_for(value), if descending { -value.high } else { value.low })
        });
        keys.min().map_or(i32::MAX, |(_, key)| key)
    }
}

impl Question {
    fn text(&self) -> String {
        let name = |quantity: &usize| QUANTITIES[*quantity].0;
        match self {
            Self::Range(quantity, how, low, high) => {
                format!("{}{how}:{low}..{high}", name(quantity))
            }
            Self::Compare(quantity, sign, value) => format!("{}{sign}{value}", name(quantity)),
            Self::Has(quantity) => format!("has:{}", name(quantity)),
            Self::Words(stretch) => stretch.text(),
            Self::Keyword(words) => format!("keyword.exact:\"{}\"", words.join(" ")),
            Self::Since(year) => format!("year:{year}.."),
            Self::Material(clause) => (*clause).to_owned(),
            Self::And(a, b) => format!("({} {})", a.text(), b.text()),
            Self::Or(a, b) => format!("({} OR {})", a.text(), b.text()),
            Self::Not(a) => format!("(NOT {})", a.text()),
        }
    }

    /// Whether the value meets a condition that is not under a NOT.
    fn asks_for(&self, v: &Value) -> bool {
        match *self {
            Self::Range(quantity, ..) | Self::Compare(quantity, ..) | Self::Has(quantity)
                if quantity != v.quantity =>
            {
                false
            }
            Self::Range(_, how, low, high) => match how {
                ".within" => (v.low..=v.high).all(|x| (low..=high).contains(&x)),
                ".covers" => (low..=high).all(|x| (v.low..=v.high).contains(&x)),
                _ => (v.low..=v.high).any(|x| (low..=high).contains(&x)),
            },
            Self::Compare(_, sign, value) => (v.low..=v.high).any(|x| match sign {
                "<" => x < value || x == value && v.bound == "below",
                ">" => x > value || x == value && v.bound == "above",
                "<=" => x <= value,
                ">=" => x >= value,
                _ => x == value,
            }),
            Self::Has(_) => true,
            Self::And(ref a, ref b) | Self::Or(ref a, ref b) => a.asks_for(v) || b.asks_for(v),
            _ => false,
        }
    }

    fn holds(&self, paper: &Paper) -> bool {
        match *self {
            Self::Range(..) | Self::Compare(..) | Self::Has(_) => {
                paper.values.iter().any(|value| self.asks_for(value))
            }
            Self::Material(clause) => {
                paper.materials.iter().any(|&code| MATERIALS[code].1.contains(&clause))
            }
            Self::Words(ref stretch) => paper.keywords.iter().chain([&paper.words]).any(|words| {
                (1..=words.len()).any(|length| words.windows(length).any(|row| stretch.is(row)))
            }),
            Self::Keyword(ref words) => paper.keywords.contains(words),
            Self::Since(year) => paper.year >= Some(year),
            Self::And(ref a, ref b) => a.holds(paper) && b.holds(paper),
            Self::Or(ref a, ref b) => a.holds(paper) || b.holds(paper),
            Self::Not(ref a) => !a.holds(paper),
        }
    }
}

fn paper() -> impl Strategy<Value = Paper> {
    let quantity = prop_oneof![20 => Just(0), 6 => Just(1), 1 => Just(2)];
    let width = prop_oneof![Just(0), 1..12];
    let value = (quantity, -5..30, width, select(&["", "", "below", "above"][..])).prop_map(
        |(quantity, low, width, bound)| Value {
            quantity,
            low,
            high: low + width,
            bound: if width == 0 { bound } else { "" },
            is_implied: false,
        },
    );
    let value = prop_oneof![6 => value, 1 => Just(ROOM_TEMPERATURE)];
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

fn stretch() -> impl Strategy<Value = Stretch> {
    let pattern = select([&WORDS[..], &["re*", "bl*", "g*", "re[*1]d"]].concat());
    let words = prop_oneof![
        3 => vec(pattern, 1..3).prop_map(Stretch::Phrase),
        2 => vec(select(&STEMS[..]), 1..3).prop_map(Stretch::Stems),
    ];
    words.prop_recursive(3, 6, 2, |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            1 => (inner.clone(), inner.clone()).prop_map(|(a, b)| Stretch::Either(a, b)),
            2 => (inner.clone(), select(&["NEAR", "PRE"][..]), select(&[0, 1, 2, 999][..]), inner)
                .prop_map(|(a, how, reach, b)| Stretch::Near(a, how, reach, b)),
        ]
    })
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        3 => vec(paper(), 1..6).prop_map(Step::Add),
        1 => vec(paper(), 150..400).prop_map(Step::Add),
        2 => vec(any::<prop::sample::Index>(), 1..20).prop_map(Step::Delete),
        1 => Just(Step::Merge),
    ]
}

fn question() -> impl Strategy<Value = Question> {
    let number = || prop_oneof![5 => -6..32, 1 => 288..300];
    let materials: Vec<_> = MATERIALS.iter().flat_map(|(_, clauses)| *clauses).copied().collect();
    let clause = prop_oneof![
        4 => (0..3usize, select(&["", ".within", ".covers"][..]), number(), 0..8)
            .prop_map(|(quantity, how, low, width)| Question::Range(quantity, how, low, low + width)),
        2 => (0..3usize, select(&["<", ">", "<=", ">=", "=="][..]), number())
            .prop_map(|(quantity, sign, value)| Question::Compare(quantity, sign, value)),
        1 => (0..3usize).prop_map(Question::Has),
        5 => stretch().prop_map(Question::Words),
        1 => vec(select(&WORDS[..]), 1..3).prop_map(Question::Keyword),
        1 => (2000..2006).prop_map(Question::Since),
        2 => select(materials).prop_map(Question::Material),
    ];
    clause.prop_recursive(3, 8, 2, |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Question::And(a, b)),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Question::Or(a, b)),
            inner.prop_map(Question::Not),
        ]
    })
}

/// Takes each step in a commit of its own, and gives the papers that are left, by version.
fn build(writer: &mut Writer, steps: Vec<Step>) -> BTreeMap<Change, Paper> {
    let (mut papers, mut change) = (BTreeMap::new(), 0);
    for step in steps {
        match step {
            Step::Add(added) => {
                for paper in added {
                    change += 1;
                    add(writer, change, &paper.record());
                    papers.insert(change, paper);
                }
            }
            Step::Delete(places) => {
                for version in places.iter().map(|place| 1 + place.index(change.max(1) as usize)) {
                    writer.remove(version as Change);
                    papers.remove(&(version as Change));
                }
            }
            Step::Merge => {
                let segments = writer.index.index.searchable_segment_ids().unwrap();
                if !segments.is_empty() {
                    writer.inner.merge(&segments).wait().unwrap();
                }
            }
        }
        writer.commit(change, || Ok(())).unwrap();
    }
    papers
}

proptest! {
    #![proptest_config(Config {
        cases: 32,
        rng_seed: RngSeed::Fixed(1969),
        max_shrink_iters: 100,
        ..Config::default()
    })]

    #[test]
    fn the_index_agrees_with_a_plain_scan(
        steps in vec(step(), 4..9),
        questions in vec((question(), any::<bool>(), 0..3usize, any::<bool>()), 60),
    ) {
        let ((_folder, mut writer), thesaurus) = (empty_index(), Thesaurus::built_in());
        let papers = build(&mut writer, steps);
        let stated: BTreeMap<_, _> =
            papers.iter().map(|(&version, paper)| (version, paper.without_implied())).collect();
        let reader = writer.index.clone().searcher().unwrap();
        let records: Vec<_> = papers.values().map(Paper::record).collect();
        let analyses: Vec<_> = records.iter().map(|r| Analysis::new(r, &thesaurus)).collect();
        for (question, stated_only, sorted_by, descending) in questions {
            let (text, papers) = (question.text(), if stated_only { &stated } else { &papers });
            let query = &query(&text);
            let expected = papers.iter().filter(|(_, paper)| question.holds(paper));
            let expected: Vec<_> = expected.map(|(&version, _)| version).collect();

            let selection = Selection { stated_only, ..Selection::of(query) };
            let order = &Order { key: SortKey::Relevance, descending: true };
            let TopHits { total, hits: ranked } = reader.top_hits(selection, order, usize::MAX).unwrap();
            let mut found: Vec<_> = ranked.iter().map(|hit| hit.version).collect();
            let first = reader.top_hits(selection, order, 5).unwrap().hits;
            let first: Vec<_> = first.iter().map(|hit| hit.version).collect();
            prop_assert_eq!(&first[..], &found[..total.min(5)], "{}", text);
            found.sort_unstable();
            prop_assert_eq!(&found, &expected, "{}", text);
            prop_assert_eq!(reader.count(selection).unwrap(), expected.len(), "{}", text);

            // The sort is stable, so equal values stay in order of relevance.
            let mut by_value: Vec<_> = ranked.iter().map(|hit| hit.version).collect();
            by_value.sort_by_cached_key(|hit| papers[hit].sort_key(sorted_by, descending, &question));
            let quantity = thesaurus.named(QUANTITIES[sorted_by].0)[0];
            let order = &Order { key: SortKey::Value(Measured::of_quantity(quantity)), descending };
            for limit in [5, usize::MAX] {
                let top = reader.top_hits(selection, order, limit).unwrap();
                let sorted: Vec<_> = top.hits.iter().map(|hit| hit.version).collect();
                prop_assert_eq!(&sorted[..], &by_value[..total.min(limit)], "{}", text);
            }

            // What a hit shows as matched is worked out apart from the index.
            let shown = papers.keys().zip(&analyses);
            let shown =
                shown.filter(|(_, analysis)| Matcher::new(query, analysis, stated_only).is_some());
            prop_assert_eq!(shown.map(|(&version, _)| version).collect::<Vec<_>>(), expected);
        }
    }
}
