//! Random queries, each of which can say whether it holds for a paper.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::paper::{MATERIALS, PROPERTIES, Paper, QUANTITIES, STEMS, Value, WORDS};

/// A test on one value.
#[derive(Clone, Debug)]
pub(super) struct Asked {
    quantity: usize,
    /// If there is one, its name stands in place of the quantity's.
    property: Option<&'static str>,
    test: Test,
}

#[derive(Clone, Debug)]
enum Test {
    Range(&'static str, i32, i32),
    Compare(&'static str, i32),
    Has,
}

#[derive(Clone, Debug)]
pub(super) enum Question {
    /// A value, what follows its OF, and what follows each AT.
    Term(Asked, Option<&'static str>, Vec<Asked>),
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
pub(super) enum Stretch {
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

pub(super) fn has_property(value: &Value, name: &str) -> bool {
    value.property.is_some_and(|place| PROPERTIES[place].1.contains(&name))
}

impl Asked {
    fn text(&self) -> String {
        let (quantity, unit) = QUANTITIES[self.quantity];
        let name = self.property.map_or(quantity.to_owned(), |name| format!("\"{name}\""));
        match self.test {
            Test::Range(how, low, high) => format!("{name}{how}:{low}..{high}{unit}"),
            Test::Compare(sign, value) => format!("{name}{sign}{value}{unit}"),
            Test::Has => format!("has:{name}"),
        }
    }

    fn accepts(&self, v: &Value) -> bool {
        let passes = match self.test {
            Test::Has if self.property.is_some() => true,
            _ if self.quantity != v.quantity => false,
            Test::Range(how, low, high) => match how {
                ".within" => (v.low..=v.high).all(|x| (low..=high).contains(&x)),
                ".covers" => (low..=high).all(|x| (v.low..=v.high).contains(&x)),
                _ => (v.low..=v.high).any(|x| (low..=high).contains(&x)),
            },
            Test::Compare(sign, value) => (v.low..=v.high).any(|x| match sign {
                "<" => x < value || x == value && v.bound == "below",
                ">" => x > value || x == value && v.bound == "above",
                "<=" => x <= value,
                ">=" => x >= value,
                _ => x == value,
            }),
            Test::Has => true,
        };
        passes && self.property.is_none_or(|name| has_property(v, name))
    }
}

impl Question {
    pub(super) fn text(&self) -> String {
        match self {
            Self::Term(value, material, conditions) => {
                let of = material.iter().map(|clause| format!(" OF {clause}"));
                let at = conditions.iter().map(|condition| format!(" AT {}", condition.text()));
                value.text() + &of.chain(at).collect::<String>()
            }
            Self::Words(stretch) => stretch.text(),
            Self::Keyword(words) => format!("keyword.exact:\"{}\"", words.join(" ")),
            Self::Since(year) => format!("year:{year}.."),
            Self::Material(clause) => (*clause).to_owned(),
            Self::And(a, b) => format!("({} {})", a.text(), b.text()),
            Self::Or(a, b) => format!("({} OR {})", a.text(), b.text()),
            Self::Not(a) => format!("(NOT {})", a.text()),
        }
    }

    /// Whether the value passes a clause that is not under a NOT. With `or_condition`, it may also
    /// pass what follows an AT.
    pub(super) fn asks_for(&self, value: &Value, or_condition: bool) -> bool {
        match self {
            Self::Term(asked, material, conditions) => {
                let has_material =
                    |clause| value.material.is_some_and(|code| MATERIALS[code].1.contains(&clause));
                let has_condition = |asked: &Asked| {
                    value.conditions.iter().any(|condition| asked.accepts(condition))
                };
                asked.accepts(value)
                    && material.is_none_or(has_material)
                    && conditions.iter().all(has_condition)
                    || or_condition && conditions.iter().any(|asked| asked.accepts(value))
            }
            Self::And(a, b) | Self::Or(a, b) => {
                a.asks_for(value, or_condition) || b.asks_for(value, or_condition)
            }
            _ => false,
        }
    }

    pub(super) fn holds(&self, paper: &Paper) -> bool {
        match *self {
            Self::Term(..) => paper.values.iter().any(|value| self.asks_for(value, false)),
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

pub(super) fn property() -> impl Strategy<Value = &'static str> {
    select(PROPERTIES.iter().flat_map(|(_, names)| *names).copied().collect::<Vec<_>>())
}

fn asked() -> impl Strategy<Value = Asked> {
    let number = || prop_oneof![5 => -6..32, 1 => 288..300];
    let test = prop_oneof![
        4 => (select(&["", ".within", ".covers"][..]), number(), 0..8)
            .prop_map(|(how, low, width)| Test::Range(how, low, low + width)),
        3 => (select(&["<", ">", "<=", ">=", "=="][..]), number())
            .prop_map(|(sign, value)| Test::Compare(sign, value)),
        1 => Just(Test::Has),
    ];
    (select(&[0, 0, 1, 2][..]), proptest::option::of(property()), test)
        .prop_map(|(quantity, property, test)| Asked { quantity, property, test })
}

pub(super) fn question() -> impl Strategy<Value = Question> {
    let materials: Vec<_> = MATERIALS.iter().flat_map(|(_, clauses)| *clauses).copied().collect();
    let clause = prop_oneof![
        6 => asked().prop_map(|asked| Question::Term(asked, None, Vec::new())),
        4 => (asked(), proptest::option::of(select(materials.clone())), vec(asked(), 0..3))
            .prop_map(|(asked, material, conditions)| Question::Term(asked, material, conditions)),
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
