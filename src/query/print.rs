//! Writes a tree as a native query that gives the same hits.

use super::lexer::is_operator;
use super::tree::{Query, Test, Words};
use crate::exact::shortest;
use crate::quantities;
use crate::text;
use crate::thesaurus::{Bound, Comparison, Quantity, Thesaurus};

impl Query {
    pub(crate) fn native(&self, thesaurus: &Thesaurus) -> String {
        let operand = |clause: &Self| match clause {
            Self::And(_) | Self::Or(_) => format!("({})", clause.native(thesaurus)),
            _ => clause.native(thesaurus),
        };
        let joined = |clauses: &[Self], operator| {
            clauses.iter().map(operand).collect::<Vec<_>>().join(operator)
        };
        match self {
            Self::Everything => "*".to_owned(),
            Self::Words(words) => words.native(thesaurus),
            Self::Key { field, key, is_pattern: true } => in_field(&field.name, key),
            Self::Key { field, key, .. }
                if key.contains(|c: char| !c.is_alphanumeric() && !"-./:_".contains(c)) =>
            {
                format!("{}:\"{}\"", field.name, key.replace('\\', "\\\\").replace('"', "\\\""))
            }
            Self::Key { field, key, .. } => in_field(&field.name, key),
            Self::Years { from: Some(from), to: Some(to) } if from == to => format!("year:{from}"),
            Self::Years { from, to } => {
                let [from, to] =
                    [from, to].map(|end| end.map(|year| year.to_string()).unwrap_or_default());
                format!("year:{from}..{to}")
            }
            Self::Value(quantity, test) => test.native(&thesaurus[*quantity]),
            Self::AnyValue { written, .. } => written.clone(),
            Self::And(clauses) => joined(clauses, " AND "),
            Self::Or(clauses) => joined(clauses, " OR "),
            Self::Not(clause) => format!("NOT {}", operand(clause)),
        }
    }
}

/// The space keeps a sign at the start of `operand` from joining the colon.
fn in_field(name: &str, operand: &str) -> String {
    let gap = if operand.starts_with(['=', '<', '>', '≤', '≥']) { " " } else { "" };
    format!("{name}:{gap}{operand}")
}

impl Words {
    fn native(&self, thesaurus: &Thesaurus) -> String {
        let written = &self.written;
        // Away from its neighbours a word may read as something else: the "4K" of "4K video".
        let needs_field = || {
            !written.starts_with('"')
                && (is_operator(written)
                    || !written.starts_with(|c: char| c.is_alphanumeric() || c == '*')
                    || written.contains([':', '<', '>', '=', '≤', '≥'])
                    || written.contains("..")
                    || !quantities::statements(&text::readable(written), thesaurus).is_empty())
        };
        match self.field {
            Some(field) => in_field(&field.name, written),
            None if needs_field() => in_field("text", written),
            None => written.clone(),
        }
    }
}

pub(super) fn operator(comparison: Comparison) -> &'static str {
    match (comparison.side, comparison.strict) {
        (Bound::Above, true) => ">",
        (Bound::Above, false) => ">=",
        (Bound::Below, true) => "<",
        (Bound::Below, false) => "<=",
    }
}

impl Test {
    fn native(self, quantity: &Quantity) -> String {
        let (name, unit) = (quantity.query_name(), &quantity.symbol);
        let range = |relation: &str, low: f64, high: f64| match (low.is_finite(), high.is_finite())
        {
            (true, true) => format!("{name}{relation}:{}..{}{unit}", shortest(low), shortest(high)),
            (true, false) => format!("{name}{relation}:{}{unit}..", shortest(low)),
            _ => format!("{name}{relation}:..{}{unit}", shortest(high)),
        };
        match self {
            Self::Overlaps(low, high) if low == high => format!("{name}=={}{unit}", shortest(low)),
            Self::Overlaps(low, high) => range("", low, high),
            Self::Within(low, high) => range(".within", low, high),
            Self::Covers(low, high) => range(".covers", low, high),
            Self::Reaches(comparison, value) => {
                format!("{name}{}{}{unit}", operator(comparison), shortest(value))
            }
            Self::Exists => format!("has:{name}"),
        }
    }
}
