//! A test on the values of a property.
//!
//! The terms of one property may lie in several quantities, so the clause keeps its test in the unit
//! that was typed, and converts it for each of them.

use super::{Condition, Property, PropertyUnit, Test};
use crate::exact;
use crate::pipeline::values::{Interval, Reading, Reason};
use crate::query::Query;
use crate::thesaurus::{Bound, Conversion, QuantityId, Thesaurus, Unit};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PropertyClause {
    pub(crate) property: Property,
    /// The test in the unit that was typed. It is `None` if any value will do.
    pub(in crate::query) typed: Option<(Test, PropertyUnit)>,
    /// The same test for each quantity, in its preferred unit.
    pub(in crate::query) alternatives: Vec<(QuantityId, Test)>,
}

impl Property {
    /// The clause for any value of the property.
    pub(crate) fn exists(&self) -> Query {
        let clause =
            PropertyClause { property: self.clone(), typed: None, alternatives: Vec::new() };
        Query::Property(Box::new(clause))
    }

    /// `None` if the units do not go together, or a value is out of bounds.
    pub(in crate::query) fn clause(
        &self,
        condition: &Condition,
        thesaurus: &Thesaurus,
    ) -> Option<Query> {
        let senses = condition.senses();
        let (test, unit) = match condition.in_own_unit() {
            Some(test) if self.is_fraction(thesaurus) && senses == [Unit::one()] => {
                let hundred =
                    Conversion::Linear { factor: exact::integer(100), offset: exact::integer(0) };
                (test.converted(&hundred)?, self.percent_unit(thesaurus))
            }
            Some(Test::Exists) => return Some(self.exists()),
            Some(test) => (test, self.unit(senses, thesaurus)),
            None => {
                let mut quantities = self.conversions(senses, thesaurus).into_iter();
                let (id, test) =
                    quantities.find_map(|(id, _)| Some((id, condition.test(id, thesaurus)?)))?;
                (test, self.preferred_unit(id, thesaurus))
            }
        };
        self.tested(test, unit, thesaurus)
    }

    pub(super) fn preferred_unit(
        &self,
        quantity: QuantityId,
        thesaurus: &Thesaurus,
    ) -> PropertyUnit {
        self.unit(std::slice::from_ref(&thesaurus.entry(quantity).unit), thesaurus)
    }

    /// `None` if the test is out of bounds for every quantity.
    pub(in crate::query) fn tested(
        &self,
        test: Test,
        unit: PropertyUnit,
        thesaurus: &Thesaurus,
    ) -> Option<Query> {
        let mut alternatives = Vec::new();
        for (id, conversion) in &unit.conversions {
            let Some(converted) = test.converted(conversion) else { continue };
            alternatives.push((*id, converted));
            // "A return loss of −20 dB" is stored without its sign.
            let unsigned = converted.mirrored().filter(|_| thesaurus[*id].has_either_sign);
            alternatives
                .extend(unsigned.filter(|test| test.bounds().0 > 0.0).map(|test| (*id, test)));
        }
        alternatives.first()?;
        let clause =
            PropertyClause { property: self.clone(), typed: Some((test, unit)), alternatives };
        Some(Query::Property(Box::new(clause)))
    }
}

impl PropertyClause {
    /// Combines a lower and an upper bound on one property into one range.
    pub(in crate::query) fn joined(&self, other: &Self, thesaurus: &Thesaurus) -> Option<Query> {
        let ((first, unit), (second, other_unit)) =
            self.typed.as_ref().zip(other.typed.as_ref())?;
        let property = Some(&self.property).filter(|property| **property == other.property)?;
        if unit == other_unit {
            return property.tested(first.joined(*second)?, unit.clone(), thesaurus);
        }
        let (id, first) = self.alternatives[0];
        let &(_, second) = other.alternatives.iter().find(|(other_id, _)| *other_id == id)?;
        property.tested(first.joined(second)?, property.preferred_unit(id, thesaurus), thesaurus)
    }
}

impl Interval {
    pub(crate) fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, bound: self.bound.map(Bound::opposite), ..self }
    }
}

impl Reading {
    /// Whether the author's value was negative, and is stored under the opposite quantity.
    pub(crate) fn is_negated(&self) -> bool {
        matches!(self.reason, Reason::Negative(_))
    }

    /// The value of its property. A gain of −3 dB is stored as a loss of 3 dB, but its property is
    /// still the gain.
    pub(crate) fn signed_interval(&self) -> Interval {
        if self.is_negated() { self.interval.negated() } else { self.interval }
    }
}
