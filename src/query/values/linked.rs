//! A value whose term must also have a material or some conditions: `OF` and `AT`.

use crate::query::Query;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Linked {
    /// One clause on a quantity or a property.
    pub(crate) value: Query,
    /// Materials and elements, perhaps joined by operators. The term's material must match each.
    pub(crate) materials: Vec<Query>,
    /// For each of these, some condition of the term must pass it. Each is a clause on a quantity or
    /// a property, or several joined by OR.
    pub(crate) conditions: Vec<Query>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Link {
    Of,
    At,
}

impl Link {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Of => "OF",
            Self::At => "AT",
        }
    }

    pub(in crate::query) fn named(word: &str) -> Option<Self> {
        [Self::Of, Self::At].into_iter().find(|link| link.word() == word)
    }

    /// Whether `operand` may follow the operator.
    pub(in crate::query) fn takes(self, operand: &Query) -> bool {
        let is_plain = |clause: &Query| clause.is_value() && !matches!(clause, Query::Linked(_));
        match (self, operand) {
            (Self::Of, Query::And(_) | Query::Or(_) | Query::Not(_))
            | (Self::At, Query::And(_)) => {
                operand.clauses().iter().all(|clause| self.takes(clause))
            }
            (Self::Of, _) => matches!(operand, Query::Material(_) | Query::Element(_)),
            (Self::At, Query::Or(clauses)) => clauses.iter().all(is_plain),
            (Self::At, _) => is_plain(operand),
        }
    }
}

impl Query {
    /// Whether it is one clause that a term must pass.
    pub(crate) fn is_value(&self) -> bool {
        matches!(
            self,
            Self::Value(..) | Self::AnyValue { .. } | Self::Property(_) | Self::Linked(_)
        )
    }

    /// Whether it has only clauses on values, joined by AND and OR.
    pub(in crate::query) fn has_only_values(&self) -> bool {
        match self {
            Self::And(clauses) | Self::Or(clauses) => clauses.iter().all(Self::has_only_values),
            other => other.is_value(),
        }
    }

    /// What follows each `AT` of the clause.
    pub(crate) fn conditions(&self) -> &[Self] {
        match self {
            Self::Linked(linked) => &linked.conditions,
            _ => &[],
        }
    }

    /// Adds a material or a condition to each value of the query.
    pub(crate) fn linked(self, link: Link, operand: &Self) -> Self {
        debug_assert!(self.has_only_values() && link.takes(operand));
        let each = |clauses: Vec<Self>| {
            clauses.into_iter().map(|clause| clause.linked(link, operand)).collect()
        };
        let mut linked = match self {
            Self::And(clauses) => return Self::And(each(clauses)),
            Self::Or(clauses) => return Self::Or(each(clauses)),
            Self::Linked(linked) => linked,
            value => Box::new(Linked { value, materials: Vec::new(), conditions: Vec::new() }),
        };
        match (link, operand) {
            (Link::Of, _) => linked.materials.push(operand.clone()),
            (Link::At, Self::And(conditions)) => linked.conditions.extend_from_slice(conditions),
            (Link::At, _) => linked.conditions.push(operand.clone()),
        }
        Self::Linked(linked)
    }
}

impl Linked {
    /// Each operator with its operand.
    pub(crate) fn links(&self) -> impl Iterator<Item = (Link, &Query)> {
        let materials = self.materials.iter().map(|material| (Link::Of, material));
        materials.chain(self.conditions.iter().map(|condition| (Link::At, condition)))
    }

    /// The same clauses joined by AND, so that anything in the record may satisfy each.
    pub(crate) fn untied(&self) -> Query {
        let operands = self.links().map(|(_, operand)| operand.clone());
        Query::all_of([self.value.clone()].into_iter().chain(operands).collect())
    }
}
