//! Chooses the quantity that a statement measures, from its unit, its size and the cues.

use std::ops::Range;

use super::Topics;
use super::cues::{Evidence, Sought, Surroundings};
use super::statement::Statement;
use super::topics::Topic;
use crate::thesaurus::{Cue, Doubt, Quantity, QuantityId, Thesaurus, Unit, Units};

/// The score that a default quantity starts with, which is also the minimum that any quantity must
/// reach.
const DEFAULT_WEIGHT: f32 = 2.0;

/// Why a term has its quantity.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reason {
    OnlyOne,
    /// The thesaurus has no name for the dimension.
    Unnamed,
    /// It is a bare number, which is a term only if the text names its property.
    NoUnit,
    Default,
    /// A cue word at this span of the plain text.
    Cue(Range<usize>),
    /// This topic word, which occurs somewhere in the record.
    Topic(Box<str>),
    Unit,
    Size,
    Negative(QuantityId),
    Range(QuantityId),
    Implied,
    Supplied,
    Corrected,
}

#[derive(Clone, Debug)]
pub(super) struct Choice {
    pub(super) quantity: QuantityId,
    pub(super) reason: Reason,
    pub(super) either_sign: bool,
}

struct Candidate<'a> {
    quantity: &'a Quantity,
    sense: &'a Unit,
    weight_needed: f32,
    /// The size of the last value, in the preferred unit.
    size: f64,
}

pub(super) fn choose(
    statement: &Statement,
    around: &Surroundings,
    topics: &Topics,
    thesaurus: &Thesaurus,
) -> Option<Choice> {
    let candidates = candidates(statement, thesaurus);
    if let [only] = &candidates[..]
        && only.quantity.is_default
        && !only.quantity.may_refuse
        && only.weight_needed == 0.0
    {
        return Some(Choice {
            quantity: only.quantity.id,
            reason: Reason::OnlyOne,
            either_sign: false,
        });
    }
    if candidates.is_empty() {
        return unnamed(statement, thesaurus);
    }
    let evidence = around.weigh(thesaurus, &sought(&candidates));
    let scored = candidates.iter().zip(&evidence).filter_map(|(candidate, evidence)| {
        let (score, reason) = candidate.score(
            evidence,
            topics.of(candidate.quantity.id, thesaurus),
            &thesaurus.units,
        )?;
        let choice =
            Choice { quantity: candidate.quantity.id, reason, either_sign: evidence.either_sign };
        Some((score, choice))
    });
    // On a tie the first candidate wins. Candidates are ordered by likelier sense, then by their
    // order in the thesaurus.
    let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.map(|(_, choice)| choice).or_else(|| unnamed(statement, thesaurus))
}

/// Gives a statement the quantity `other`. No cue can confirm that, so its unit must be beyond
/// doubt.
fn unnamed(statement: &Statement, thesaurus: &Thesaurus) -> Option<Choice> {
    let (sense, _) = statement.senses.first()?;
    let is_sure =
        statement.senses.iter().all(|(_, needed)| *needed == 0.0) && !statement.may_be_algebra;
    let quantity = thesaurus.other_for(sense).filter(|_| is_sure)?;
    Some(Choice { quantity, reason: Reason::Unnamed, either_sign: false })
}

/// Pairs a list of values with a list of cues, in order, as in
/// "the gain and noise figure are 22 and 3 dB". Returns a quantity for each value.
pub(super) fn choose_in_turn(
    run: &[Statement],
    around: &Surroundings,
    thesaurus: &Thesaurus,
) -> Option<Vec<Choice>> {
    let count = Some(run.iter().map(|statement| statement.measures.len()).sum())
        .filter(|&count| count > 1)?;
    let mut candidates = candidates(run.first()?, thesaurus);
    candidates.retain(|candidate| candidate.weight_needed == 0.0);
    (candidates.len() > 1).then_some(())?;
    let listed = around.listed_cues(thesaurus, &sought(&candidates), count)?;
    let choice = |(word, cue): (_, Cue)| Choice {
        quantity: cue.quantity,
        reason: Reason::Cue(word),
        either_sign: cue.either_sign,
    };
    Some(listed.into_iter().map(choice).collect())
}

fn sought(candidates: &[Candidate]) -> Vec<Sought> {
    let sought = |Candidate { quantity, sense, .. }: &Candidate| Sought {
        quantity: quantity.id,
        is_reciprocal: sense.dimension != quantity.unit.dimension,
    };
    candidates.iter().map(sought).collect()
}

fn candidates<'a>(statement: &'a Statement, thesaurus: &'a Thesaurus) -> Vec<Candidate<'a>> {
    let mut candidates: Vec<Candidate> = Vec::new();
    let Some(last) = statement.measures.last() else {
        return candidates;
    };
    let value = last.second.as_ref().unwrap_or(&last.first).amount.number.roughly();
    let is_negative = || {
        let mut ends = statement
            .measures
            .iter()
            .flat_map(|measure| std::iter::once(&measure.first).chain(&measure.second));
        ends.any(|end| end.amount.number.roughly() < 0.0)
    };
    for (sense, weight_needed) in &statement.senses {
        for quantity in thesaurus.of_kind(sense).iter().map(|&id| &thesaurus[id]) {
            let is_allowed = (quantity.only_in.is_empty()
                || quantity.only_in.iter().any(|unit| sense.is_written_in(unit)))
                && !(quantity.never_negative && is_negative())
                && (quantity.has_sides || !statement.gives_sides);
            let is_new = candidates.iter().all(|other| other.quantity.id != quantity.id);
            if let Some(size) =
                thesaurus.rough_value(value, sense, quantity).filter(|_| is_allowed && is_new)
            {
                candidates.push(Candidate {
                    quantity,
                    sense,
                    weight_needed: *weight_needed,
                    size: size.abs(),
                });
            }
        }
    }
    candidates
}

impl Candidate<'_> {
    /// Returns the candidate's score and the main reason for it, or `None` if the evidence is too
    /// weak.
    fn score(&self, evidence: &Evidence, topic: Topic, units: &Units) -> Option<(f32, Reason)> {
        let quantity = self.quantity;
        let favours = quantity.favours.iter().filter(|(unit, _)| self.sense.is_written_in(unit));
        let divisors = quantity.per.iter().filter(|(unit, _)| units.is_per(self.sense, unit));
        let by_unit: f32 = favours.chain(divisors).map(|(_, weight)| weight).sum();
        let ranges = quantity.ranges.iter().filter(|range| {
            range.from.is_none_or(|from| self.size >= from)
                && range.to.is_none_or(|to| self.size <= to)
        });
        let by_size: f32 = ranges.map(|range| range.weight).sum();
        let by_cues = evidence.score();
        let by_topic = topic.score(self.sense.doubt == Doubt::Always);
        let takes_all = quantity.is_default || self.sense.dimension != quantity.unit.dimension;
        let by_default = if takes_all { DEFAULT_WEIGHT } else { 0.0 };
        let score = by_default + by_unit + by_size + by_cues + by_topic;
        if score < DEFAULT_WEIGHT || self.weight_needed > by_cues.max(0.0) {
            return None;
        }
        let reason = match &evidence.word {
            Some(word) if by_cues >= by_unit.max(by_size).max(by_default) => {
                Reason::Cue(word.clone())
            }
            _ if takes_all => Reason::Default,
            _ if by_topic > by_unit.max(by_size).max(0.0) => Reason::Topic(topic.word.into()),
            _ if by_size > by_unit => Reason::Size,
            _ => Reason::Unit,
        };
        Some((score, reason))
    }
}
