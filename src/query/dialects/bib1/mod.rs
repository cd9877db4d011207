//! Converts a Z39.50 type-1 query with Bib-1 attributes into a query tree. The wire encoding is
//! handled elsewhere.

mod attributes;
mod diagnostic;
mod int_unit;
mod text;

use std::sync::Arc;

pub(crate) use attributes::{Attribute, Name, scanned_fields};
pub(crate) use diagnostic::{Condition, Diagnostic};
pub(crate) use int_unit::IntUnit;

use super::syntax::{Meaning, Target};
use super::{cql, properties};
use crate::query::tree::Set;
use crate::query::{Context, Proximity, Query, Test, limits, materials};
use crate::thesaurus::QuantityId;
use attributes::{Attributes, Relation};

/// A type-1 query. `S` stands for one of the client's result sets.
#[derive(Debug)]
pub(crate) enum Rpn<S> {
    Term(Vec<Attribute>, Term),
    Set(S),
    Joined(Operator, Box<[Rpn<S>; 2]>),
}

impl<S> Rpn<S> {
    /// Replaces each result set by its query.
    pub(crate) fn resolve(self, query_of: &impl Fn(S) -> Read) -> Read<Rpn<Query>> {
        Ok(match self {
            Self::Term(attributes, term) => Rpn::Term(attributes, term),
            Self::Set(set) => Rpn::Set(query_of(set)?),
            Self::Joined(operator, sides) => {
                let [left, right] = *sides;
                Rpn::Joined(operator, Box::new([left.resolve(query_of)?, right.resolve(query_of)?]))
            }
        })
    }
}

#[derive(Debug)]
pub(crate) enum Term {
    Text(String),
    IntUnit(IntUnit),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    And,
    Or,
    AndNot,
    Near(Proximity),
}

type Read<T = Query> = Result<T, Diagnostic>;

struct RpnConverter<'a> {
    context: &'a Context<'a>,
    notes: &'a mut Vec<String>,
}

pub(crate) fn read(rpn: Rpn<Query>, context: &Context, notes: &mut Vec<String>) -> Read {
    let query = RpnConverter { context, notes }.query(rpn, false)?;
    limits::check_size(&query, "", 0..0)?;
    Ok(query)
}

impl RpnConverter<'_> {
    /// `is_near` is true inside a proximity, where a term of several words is read as a phrase.
    fn query(&mut self, rpn: Rpn<Query>, is_near: bool) -> Read {
        let (operator, sides) = match rpn {
            Rpn::Set(query) => return Ok(Query::Set(Arc::new(Set { number: 0, query }))),
            Rpn::Term(given, term) => {
                let mut attributes = Attributes::read(&given, self.context, self.notes)?;
                attributes.is_phrase |=
                    is_near && matches!(&term, Term::Text(text) if text.trim().contains(' '));
                return match term {
                    Term::Text(text) => self.term(text.trim(), &attributes),
                    Term::IntUnit(value) => self.int_unit(&value, &attributes),
                };
            }
            Rpn::Joined(operator, sides) => (operator, *sides),
        };
        let [left, right] =
            sides.map(|side| self.query(side, is_near || matches!(operator, Operator::Near(_))));
        let (left, right) = (left?, right?);
        Ok(match operator {
            Operator::And => Query::all_of(vec![left, right])
                .with_bounds_joined(self.context.thesaurus, self.notes),
            Operator::Or => Query::any_of(vec![left, right]),
            Operator::AndNot => Query::all_of(vec![left, Query::Not(Box::new(right))]),
            Operator::Near(proximity) => proximity
                .query(left, right)
                .map_err(|cause| Condition::ProximityAttributes.because(cause))?,
        })
    }

    fn term(&mut self, term: &str, attributes: &Attributes) -> Read {
        limits::check_length(term)?;
        let (thesaurus, relation) = (self.context.thesaurus, attributes.relation);
        let illegal = |cause: String| Condition::IllegalTerm.because(cause);
        let meaning = match &attributes.targets[..] {
            [Target::Text(scope)] => return self.text(term, *scope, attributes),
            [Target::Other(meaning)] => *meaning,
            _ => return self.values(term, attributes),
        };
        attributes.refuse_truncation()?;
        match (meaning, relation) {
            (Meaning::Everything, _) => Ok(Query::Everything),
            (Meaning::Year, Relation::Always) => Ok(Query::Years { from: None, to: None }),
            (Meaning::Year, Relation::Equal) => cql::years(term, "").map_err(illegal),
            (Meaning::Year, Relation::Other(sign)) => cql::years(term, sign).map_err(illegal),
            (Meaning::Chemical, Relation::Equal) => {
                Ok(materials::material(term, thesaurus, self.notes)?)
            }
            (Meaning::Element, Relation::Equal) => Ok(materials::element(term, thesaurus)?),
            (_, Relation::Equal) => {
                properties::has(term, self.context, self.notes).map_err(illegal)
            }
            _ => Err(Condition::Relation.because("this Use attribute takes only the relation 3")),
        }
    }

    /// Converts a term for the property or the quantities that the Use attribute names.
    fn values(&mut self, term: &str, attributes: &Attributes) -> Read {
        attributes.refuse_truncation()?;
        let quantities: Vec<QuantityId> = attributes.quantities().collect();
        let sign = match attributes.relation {
            Relation::Always if let Some(property) = &attributes.property => {
                return Ok(property.exists());
            }
            Relation::Always => {
                return Ok(Query::any_of(
                    quantities.iter().map(|&id| Query::Value(id, Test::Exists)).collect(),
                ));
            }
            Relation::Equal => "=",
            Relation::Other(sign) => sign,
        };
        let condition = if term.contains(|c: char| c.is_ascii_digit()) {
            Condition::IllegalTerm
        } else {
            Condition::MalformedTerm
        };
        if let Some(property) = &attributes.property
            && let Some(clause) = properties::value(term, sign, property, self.context, self.notes)
        {
            return clause.map_err(|cause| condition.because(cause));
        }
        let each = quantities
            .iter()
            .filter_map(|&id| cql::value(term, sign, id, self.context, self.notes));
        let (clauses, faults): (Vec<_>, Vec<_>) = each.partition(Result::is_ok);
        // A lead-in may point to quantities of which only some take the unit.
        match faults.into_iter().find_map(Result::err).filter(|_| clauses.is_empty()) {
            Some(cause) => Err(condition.because(cause)),
            None => Ok(self.one_clause(Query::any_of(clauses.into_iter().flatten().collect()))),
        }
    }

    /// Merges alternative values into one clause, so that a lower bound can be joined to an upper
    /// one.
    fn one_clause(&self, values: Query) -> Query {
        match values {
            Query::Or(_) => Query::any_value(values.tests(), self.context.thesaurus),
            other => other,
        }
    }
}
