//! A numerical condition in the units that were typed, and its conversion to each quantity.

use super::{Test, comparison_sign};
use crate::exact::{self, Exact};
use crate::pipeline::values::amount::Amount;
use crate::thesaurus::{Comparison, QuantityId, Thesaurus, Unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::query) enum Relation {
    Overlaps,
    Within,
    Covers,
    Ends,
}

impl Relation {
    /// What follows a quantity's name in a native query.
    pub(super) fn suffix(self) -> &'static str {
        match self {
            Self::Overlaps => "",
            Self::Within => ".within",
            Self::Covers => ".covers",
            Self::Ends => ".ends",
        }
    }
}

/// A number and the possible meanings of its unit.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub(crate) value: Exact,
    pub(crate) senses: Vec<Unit>,
}

#[derive(Clone, Debug)]
pub(in crate::query) enum Condition {
    Range(Relation, [Option<Point>; 2]),
    Reaches(Comparison, Point),
    /// Two conditions that the same term must satisfy: either two bounds, or a range for its low
    /// end and a range for its high end.
    Both(Box<[Condition; 2]>),
}

impl Point {
    pub(in crate::query) fn new(amount: &Amount, senses: &[Unit]) -> Self {
        Self { value: amount.number.exact(), senses: senses.to_vec() }
    }

    fn in_quantity(&self, quantity: QuantityId, thesaurus: &Thesaurus) -> Option<(f64, bool)> {
        let conversion = thesaurus.fitting(&self.senses, quantity)?;
        Some((conversion.apply(&self.value)?, conversion.reverses_order()))
    }
}

impl Condition {
    /// Widens a single value into a range, by its tolerance or else by the precision of its digits.
    pub(in crate::query) fn around(
        relation: Relation,
        amount: &Amount,
        senses: &[Unit],
        has_offset: bool,
    ) -> Self {
        let value = amount.number.exact();
        let [minus, plus] = match amount.tolerance {
            Some(tolerance) => tolerance.margins(&value),
            None => [(); 2].map(|()| amount.number.half_step(has_offset)),
        };
        Self::between(relation, [&value - minus, &value + plus], senses)
    }

    pub(in crate::query) fn between(relation: Relation, ends: [Exact; 2], senses: &[Unit]) -> Self {
        Self::Range(relation, ends.map(|value| Some(Point { value, senses: senses.to_vec() })))
    }

    /// The possible meanings of the condition's last unit.
    pub(in crate::query) fn senses(&self) -> &[Unit] {
        match self {
            Self::Reaches(_, point) => &point.senses,
            Self::Range(_, ends) => ends.iter().flatten().last().map_or(&[], |point| &point.senses),
            Self::Both(both) => both[1].senses(),
        }
    }

    /// Returns the unit that determines what the condition measures when no quantity is named.
    fn unit(&self, thesaurus: &Thesaurus) -> Option<&Unit> {
        thesaurus.likeliest(self.senses())
    }

    /// `None` if a unit does not fit `quantity`, or a value is out of bounds for it.
    pub(in crate::query) fn test(
        &self,
        quantity: QuantityId,
        thesaurus: &Thesaurus,
    ) -> Option<Test> {
        self.converted(&|point| point.in_quantity(quantity, thesaurus))
    }

    /// The test in the unit that was typed. It is `None` if its numbers have different units.
    pub(super) fn in_own_unit(&self) -> Option<Test> {
        let senses = self.senses();
        self.converted(&|point| {
            Some((exact::to_f64(&point.value).filter(|_| point.senses == senses)?, false))
        })
    }

    /// `convert` gives a point's value, and whether its conversion reverses the order of values.
    fn converted(&self, convert: &dyn Fn(&Point) -> Option<(f64, bool)>) -> Option<Test> {
        let (relation, ends) = match self {
            Self::Reaches(comparison, point) => {
                let (value, is_reversed) = convert(point)?;
                let side = if is_reversed { comparison.side.opposite() } else { comparison.side };
                return Some(Test::Reaches(Comparison { side, ..*comparison }, value));
            }
            Self::Range(relation, ends) => (relation, ends),
            Self::Both(both) => {
                return match both.each_ref().map(|one| one.converted(convert)) {
                    [Some(Test::Overlaps(a, b)), Some(Test::Overlaps(c, d))] => {
                        Some(Test::Is(if a <= c { [[a, b], [c, d]] } else { [[c, d], [a, b]] }))
                    }
                    [first, second] => first?.joined(second?),
                };
            }
        };
        let (low, high) = match ends {
            [Some(first), Some(second)] => {
                let ((first, _), (second, _)) = (convert(first)?, convert(second)?);
                (first.min(second), first.max(second))
            }
            [Some(end), None] | [None, Some(end)] => match convert(end)? {
                (value, is_reversed) if is_reversed == ends[0].is_none() => (value, f64::INFINITY),
                (value, _) => (f64::NEG_INFINITY, value),
            },
            [None, None] => return Some(Test::Exists),
        };
        Some(match relation {
            Relation::Overlaps => Test::Overlaps(low, high),
            Relation::Within => Test::Within(low, high),
            Relation::Covers => Test::Covers(low, high),
            Relation::Ends => Test::Ends(low, high),
        })
    }

    /// Returns a test for each quantity that the unit can measure. Differences, such as a
    /// temperature difference, are left out. A negative gain is also searched as a loss, because
    /// the pipeline indexes it as one.
    pub(in crate::query) fn alternatives(&self, thesaurus: &Thesaurus) -> Vec<(QuantityId, Test)> {
        let mut alternatives = Vec::new();
        let measured = self.unit(thesaurus).map(|unit| thesaurus.measured_by(unit));
        for id in measured.into_iter().flatten().filter(|&id| !thesaurus[id].difference) {
            let Some(test) = self.test(id, thesaurus) else { continue };
            alternatives.push((id, test));
            alternatives.extend(thesaurus[id].negative.zip(test.mirrored()));
        }
        alternatives
    }

    /// Writes the condition as a native `any` clause, with all the digits of its values.
    pub(in crate::query) fn written(&self, thesaurus: &Thesaurus) -> Option<String> {
        let unit = self.unit(thesaurus)?;
        let number = |point: &Point| exact::in_full(&point.value);
        let spelling = |point: &Point| {
            let sense = point.senses.iter().find(|sense| sense.dimension == unit.dimension);
            thesaurus.units.spell(sense.unwrap_or(unit))
        };
        let whole = |point: &Point| number(point) + &spelling(point);
        Some(match self {
            Self::Reaches(comparison, point) => {
                format!("any{}{}", comparison_sign(*comparison), whole(point))
            }
            Self::Both(_) => return None,
            Self::Range(relation, [first, second]) => {
                let relation = relation.suffix();
                let shares_unit = first.as_ref().map(spelling) == second.as_ref().map(spelling);
                let first = first
                    .as_ref()
                    .map(|point| if shares_unit { number(point) } else { whole(point) });
                format!(
                    "any{relation}:{}..{}",
                    first.unwrap_or_default(),
                    second.as_ref().map(whole).unwrap_or_default()
                )
            }
        })
    }
}
