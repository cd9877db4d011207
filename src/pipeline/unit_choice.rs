//! The unit in which a user wants to type and see some quantities, or one property.

use super::Term;
use super::links::PropertyName;
use crate::exact;
use crate::suggest::{self, did_you_mean};
use crate::text;
use crate::thesaurus::{Conversion, QuantityId, Thesaurus, Unit};

#[derive(Clone, Debug)]
pub(crate) struct UnitChoice {
    written: String,
    pub(crate) senses: Vec<Unit>,
    conversions: Vec<(QuantityId, Conversion)>,
    /// If set, the choice applies only to the terms that have this property.
    property: Option<PropertyName>,
    /// Whether the values at hand are known to have that property.
    is_in_force: bool,
}

impl UnitChoice {
    /// Parses a choice such as `temperature=degC`. A unit alone, such as `nm`, applies to every
    /// quantity that it measures.
    pub(crate) fn parse(choice: &str, thesaurus: &Thesaurus) -> Result<Self, String> {
        let (name, written) = choice.split_once('=').unwrap_or(("", choice));
        let senses = thesaurus.units.parse(&text::readable(written));
        if senses.is_empty() {
            let nearest = suggest::nearest(written, thesaurus.units.spellings_of(None));
            return Err(format!("unknown unit `{written}`{}", did_you_mean(nearest)));
        }
        let quantities: Vec<_> = match thesaurus.named(name) {
            _ if name.is_empty() => {
                senses.iter().flat_map(|unit| thesaurus.measured_by(unit)).collect()
            }
            [] => {
                return Err(format!(
                    "`{name}` is not a quantity{}",
                    did_you_mean(thesaurus.nearest_name(name, &[]))
                ));
            }
            named => named.to_vec(),
        };
        let choice = Self::new(written, senses, &quantities, thesaurus);
        match choice.conversions.is_empty() {
            true => {
                Err(format!("{written} measures {}", thesaurus.what_is_measured(&choice.senses)))
            }
            false => Ok(choice),
        }
    }

    /// Creates a choice that applies to those of `quantities` that the unit can measure.
    pub(crate) fn new(
        written: &str,
        senses: Vec<Unit>,
        quantities: &[QuantityId],
        thesaurus: &Thesaurus,
    ) -> Self {
        let conversions =
            quantities.iter().filter_map(|&id| Some((id, thesaurus.fitting(&senses, id)?)));
        let (written, conversions) = (written.to_owned(), conversions.collect());
        Self { written, senses, conversions, property: None, is_in_force: true }
    }

    /// Creates a choice for one property. `among` passes over it until `of_property` has picked it.
    pub(crate) fn for_property(
        property: PropertyName,
        written: &str,
        senses: Vec<Unit>,
        conversions: Vec<(QuantityId, Conversion)>,
    ) -> Self {
        let (written, property) = (written.to_owned(), Some(property));
        Self { written, senses, conversions, property, is_in_force: false }
    }

    /// The choices for the values of a property: those for quantities, and then those whose property
    /// `is_same` accepts, so that these win.
    pub(crate) fn of_property(
        choices: &[Self],
        is_same: impl Fn(&PropertyName) -> bool,
    ) -> Vec<Self> {
        let general = choices.iter().filter(|choice| choice.property.is_none());
        let own = choices.iter().filter(|choice| choice.property.as_ref().is_some_and(&is_same));
        general.chain(own).map(|choice| Self { is_in_force: true, ..choice.clone() }).collect()
    }

    pub(crate) fn is_for_property(&self) -> bool {
        self.property.is_some()
    }

    pub(crate) fn quantities(&self) -> impl Iterator<Item = QuantityId> {
        self.conversions.iter().map(|(id, _)| *id)
    }

    /// Returns the last choice for the term's property, or else the last for its quantity.
    pub(crate) fn for_term<'a>(
        choices: &'a [Self],
        term: &Term,
        thesaurus: &Thesaurus,
    ) -> Option<&'a Self> {
        let is_for_term = |choice: &&Self| {
            let names = choice.property.as_ref().zip(term.links.property.as_ref());
            choice.conversion(term.id).is_some()
                && names.is_some_and(|(name, link)| name.matches(link, thesaurus))
        };
        choices.iter().rfind(is_for_term).or_else(|| Self::among(choices, term.id))
    }

    /// Returns the last of `choices` that applies to `quantity`.
    pub(crate) fn among(choices: &[Self], quantity: QuantityId) -> Option<&Self> {
        choices.iter().rfind(|choice| choice.is_in_force && choice.conversion(quantity).is_some())
    }

    /// Returns the unit chosen for an axis or a range, unless it would reverse the order of values,
    /// as a wave number does.
    pub(crate) fn in_order(choices: &[Self], quantity: QuantityId) -> Option<(&str, &Conversion)> {
        let choice = Self::among(choices, quantity)?;
        Some((
            choice.written(),
            choice.conversion(quantity).filter(|conversion| !conversion.reverses_order())?,
        ))
    }

    /// Formats a term in the unit chosen for it, if there is one.
    pub(crate) fn shown(choices: &[Self], term: &Term, thesaurus: &Thesaurus) -> Option<String> {
        let choice = Self::for_term(choices, term, thesaurus)?;
        let Term { low, high, unit, .. } = choice.apply(term, term.id)?;
        let [from, to] = [low, high]
            .map(|value| exact::shortest(format!("{value:.5e}").parse().unwrap_or(value)));
        Some(match from == to {
            true => format!("{} {from} {unit}", term.quantity),
            false => format!("{} {from} to {to} {unit}", term.quantity),
        })
    }

    pub(crate) fn written(&self) -> &str {
        &self.written
    }

    pub(crate) fn conversion(&self, quantity: QuantityId) -> Option<&Conversion> {
        self.conversions.iter().find(|(id, _)| *id == quantity).map(|(_, conversion)| conversion)
    }

    /// Converts a term to this unit. Returns `None` if it has no value in the unit, as 0 W has none
    /// in dBm.
    pub(crate) fn apply(&self, term: &Term, quantity: QuantityId) -> Option<Term> {
        let conversion = self.conversion(quantity)?;
        let exactly = |value: f64| exact::parse(&exact::shortest(value));
        // Round to fifteen digits, so that 212 °F, stored as the nearest f64 in K, converts back to
        // exactly 212.
        let tidy = |value: f64| format!("{value:.14e}").parse::<f64>().ok();
        let convert = |value| tidy(conversion.invert(&value)?);
        let (first, second) = (convert(exactly(term.low)?)?, convert(exactly(term.high)?)?);
        let tolerance = term.tolerance.and_then(|[minus, plus]| {
            let ends = [
                convert(exactly(term.low)? - exactly(minus)?)?,
                convert(exactly(term.low)? + exactly(plus)?)?,
            ];
            let reach = |end: f64| exact::to_f64(&(exactly(end)? - exactly(first)?)).map(f64::abs);
            Some([reach(ends[0].min(ends[1]))?, reach(ends[0].max(ends[1]))?])
        });
        Some(Term {
            low: first.min(second),
            high: first.max(second),
            unit: self.written.clone(),
            bound: term
                .bound
                .map(|bound| if conversion.reverses_order() { bound.opposite() } else { bound }),
            tolerance,
            ..term.clone()
        })
    }
}
