//! A quantity or a property, with one unit for all its values. Hits are sorted and charted by it.

use num_traits::One;

use super::{Property, PropertyUnit, Test};
use crate::pipeline::UnitChoice;
use crate::pipeline::values::{Interval, Reading};
use crate::query::Query;
use crate::thesaurus::readable::convert;
use crate::thesaurus::{Conversion, QuantityId, Thesaurus};

/// A property may have values of several dimensions. This stands for those of one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Measured {
    /// All its values and tests are in this quantity's preferred unit. It may be `other`, so use
    /// `Thesaurus::entry` for the unit.
    pub(crate) quantity: QuantityId,
    /// The property, with the conversions from that unit to each quantity of its terms.
    property: Option<Box<(Property, PropertyUnit)>>,
}

impl Measured {
    pub(crate) fn of_quantity(quantity: QuantityId) -> Self {
        Self { quantity, property: None }
    }

    /// The values of `property` that have the dimension of `example`, or else that of its default
    /// unit. It is `None` for an unlisted property with no example.
    pub(crate) fn of_property(
        property: Property,
        example: Option<QuantityId>,
        thesaurus: &Thesaurus,
    ) -> Option<Self> {
        let listed = property.quantities(thesaurus);
        let example = example.or(listed.first().copied())?;
        // A fraction is in percent, whichever way the example was written.
        let is_percent = |id| Some(id) != thesaurus.number() || !property.is_fraction(thesaurus);
        let candidates = listed.iter().copied().filter(|&id| is_percent(id)).chain([example]);
        let mut units = candidates.map(|id| (id, property.preferred_unit(id, thesaurus)));
        let (quantity, unit) = units.find(|(id, unit)| {
            *id == example || unit.conversions.iter().any(|(id, _)| *id == example)
        })?;
        Some(Self { quantity, property: Some(Box::new((property, unit))) })
    }

    pub(crate) fn property(&self) -> Option<&Property> {
        self.property.as_ref().map(|both| &both.0)
    }

    /// The name to show.
    pub(crate) fn name<'a>(&'a self, thesaurus: &'a Thesaurus) -> &'a str {
        self.property().map_or(&thesaurus[self.quantity].name, |property| &property.name.text)
    }

    /// The quantities in which its terms are stored.
    pub(crate) fn quantities(&self) -> impl Iterator<Item = QuantityId> {
        let conversions = self.property.iter().flat_map(|both| &both.1.conversions);
        conversions.map(|(id, _)| *id).chain(self.property.is_none().then_some(self.quantity))
    }

    /// Those of the user's choices of unit that apply, to be looked up by `quantity`.
    pub(crate) fn unit_choices(&self, choices: &[UnitChoice]) -> Vec<UnitChoice> {
        self.property().map_or_else(|| choices.to_vec(), |property| property.unit_choices(choices))
    }

    /// Converts a value from the preferred unit of `stored`, if that is one of its quantities.
    pub(crate) fn converted(&self, stored: QuantityId, value: Interval) -> Option<Interval> {
        let Some(both) = &self.property else { return (stored == self.quantity).then_some(value) };
        match &both.1.conversions.iter().find(|(id, _)| *id == stored)?.1 {
            Conversion::Linear { factor, .. } if factor.is_one() => Some(value),
            conversion => {
                let (first, second) =
                    (convert(value.low, conversion)?, convert(value.high, conversion)?);
                Some(Interval { low: first.min(second), high: first.max(second), ..value })
            }
        }
    }

    /// The reading's value, if it is one of this quantity or property.
    pub(crate) fn interval(&self, reading: &Reading, thesaurus: &Thesaurus) -> Option<Interval> {
        let value =
            if self.property.is_some() { reading.signed_interval() } else { reading.interval };
        let value = self.converted(reading.quantity, value)?;
        let is_named = |property: &Property| {
            reading
                .links
                .property
                .as_ref()
                .is_some_and(|link| property.name.matches(link, thesaurus))
        };
        self.property().is_none_or(is_named).then_some(value)
    }

    /// The clause for the terms that pass `test`. With `Test::Exists` it also finds a property's
    /// values of other dimensions.
    pub(crate) fn clause(&self, test: Test, thesaurus: &Thesaurus) -> Query {
        match self.property.as_deref() {
            None => Query::Value(self.quantity, test),
            Some((property, _)) if test == Test::Exists => property.exists(),
            // A test that cannot be converted is beyond every value that can be stored.
            Some((property, unit)) => property
                .tested(test, unit.clone(), thesaurus)
                .unwrap_or_else(|| Query::Not(Box::new(Query::Everything))),
        }
    }

    /// The test that `clause` makes on this quantity or property, if it is one clause on it.
    pub(crate) fn test_in(&self, clause: &Query) -> Option<Test> {
        match (clause, self.property()) {
            (Query::Linked(linked), _) => self.test_in(&linked.value),
            (Query::Value(id, test), None) => (*id == self.quantity).then_some(*test),
            (Query::Property(clause), Some(property)) if clause.property == *property => {
                let fitting = clause.alternatives.iter().find(|(id, _)| *id == self.quantity);
                fitting.map(|&(_, test)| test).or(clause.typed.is_none().then_some(Test::Exists))
            }
            _ => None,
        }
    }
}
