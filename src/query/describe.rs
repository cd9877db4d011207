//! Describes a query in plain words, for users who do not know the syntax.

use super::Test;
use super::tree::Query;
use super::values::{Link, PropertyClause};
use crate::pipeline::UnitChoice;
use crate::thesaurus::{Bound, Comparison, QuantityId, Thesaurus};

const DIGITS: usize = 7;

impl Query {
    /// Describes the query, as in `laser and wavelength 1.5 to 1.6 µm`.
    pub(crate) fn in_words(&self, thesaurus: &Thesaurus, units: &[UnitChoice]) -> String {
        let operand = |clause: &Self| match clause {
            Self::And(_) | Self::Or(_) => format!("({})", clause.in_words(thesaurus, units)),
            _ => clause.in_words(thesaurus, units),
        };
        let joined = |word| self.clauses().iter().map(operand).collect::<Vec<_>>().join(word);
        match self {
            Self::Everything => "every record".to_owned(),
            Self::And(_) => joined(" and "),
            Self::Or(_) => joined(" or "),
            Self::Not(clause) => format!("not {}", operand(clause)),
            Self::Set(set) => operand(&set.query),
            Self::Value(id, Test::Exists) if id.is_other() => {
                "any value of no named quantity".to_owned()
            }
            Self::Value(id, Test::Exists) => format!("any {}", thesaurus[*id].name),
            Self::Value(id, test) if id.is_other() => {
                format!("any value {}", test.in_words(*id, thesaurus, units))
            }
            Self::Value(id, test) => {
                format!("{} {}", thesaurus[*id].name, test.in_words(*id, thesaurus, units))
            }
            Self::AnyValue { alternatives, .. } if !alternatives.is_empty() => {
                let (id, test) = alternatives[0];
                let name = if alternatives.len() == 1 { &thesaurus[id].name } else { "any value" };
                format!("{name} {}", test.in_words(id, thesaurus, units))
            }
            Self::Property(clause) => clause.in_words(thesaurus, units),
            Self::Linked(linked) => {
                linked.links().fold(operand(&linked.value), |text, (link, other)| {
                    let word = if link == Link::Of { "of" } else { "at" };
                    let other = operand(other);
                    format!("{text} {word} {}", other.strip_prefix("any value ").unwrap_or(&other))
                })
            }
            Self::Years { from, to } => match (from, to) {
                (Some(from), Some(to)) if from == to => format!("year {from}"),
                (Some(from), Some(to)) => format!("years {from} to {to}"),
                (Some(from), None) => format!("year {from} or later"),
                (None, Some(to)) => format!("year {to} or earlier"),
                (None, None) => "any year".to_owned(),
            },
            Self::Material(pattern) => format!("material {}", pattern.code),
            Self::Element(symbol) => format!("element {symbol}"),
            Self::Key { field, key, .. } => format!("{} {key}", field.name),
            Self::Words(words) if words.scope.anchors == [true; 2] => {
                format!("{} {}", words.scope.fields.names(), words.written)
            }
            _ => self.native_with_sets(thesaurus),
        }
    }
}

impl PropertyClause {
    fn in_words(&self, thesaurus: &Thesaurus, units: &[UnitChoice]) -> String {
        let (name, units) = (&self.property.name.text, self.property.unit_choices(units));
        match self.alternatives.first() {
            Some(&(id, test)) => format!("{name} {}", test.in_words(id, thesaurus, &units)),
            None => format!("any {name}"),
        }
    }
}

impl Test {
    /// Describes the test, as in `1.5 to 1.6 µm` or `above 77 K`.
    pub(crate) fn in_words(
        self,
        quantity: QuantityId,
        thesaurus: &Thesaurus,
        units: &[UnitChoice],
    ) -> String {
        let chosen = UnitChoice::in_order(units, quantity);
        let entry = thesaurus.entry(quantity);
        let values = |low, high| entry.readable([low, high], DIGITS, chosen);
        let range = |low: f64, high: f64| match (low.is_finite(), high.is_finite()) {
            (true, true) => values(low, high),
            (true, false) => format!("{} or more", values(low, low)),
            _ => format!("up to {}", values(high, high)),
        };
        match self {
            Self::Overlaps(low, high) | Self::Between([(_, low), (_, high)]) => range(low, high),
            Self::Within(low, high) => format!("wholly within {}", range(low, high)),
            Self::Covers(low, high) => format!("covering {}", range(low, high)),
            Self::Ends(low, high) => format!("with an end at {}", range(low, high)),
            Self::Is([low, high]) => {
                format!("from about {}", range(low[0].midpoint(low[1]), high[0].midpoint(high[1])))
            }
            Self::Reaches(Comparison { side, strict }, value) => match (side, strict) {
                (Bound::Above, true) => format!("above {}", values(value, value)),
                (Bound::Below, true) => format!("below {}", values(value, value)),
                (Bound::Above, false) => range(value, f64::INFINITY),
                (Bound::Below, false) => range(f64::NEG_INFINITY, value),
            },
            Self::Exists => "of any value".to_owned(),
        }
    }
}
