//! Chooses the quantity that a statement measures, from its unit, its size and the cues.

use std::ops::Range;

use super::cues::{Evidence, Surroundings};
use super::statement::Statement;
use super::topics::{Topic, Topics};
use crate::thesaurus::{Quantity, QuantityId, Thesaurus, Unit};

/// The default's head start, and so the score that any other quantity must reach.
const DEFAULT_WEIGHT: f32 = 2.0;
/// The cue weight that makes a doubtful spelling a unit.
const CONVINCING: f32 = 3.0;

/// Why a term has its quantity.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reason {
    OnlyOne,
    Default,
    /// The word at this place in the plain text.
    Cue(Range<usize>),
    /// This word, somewhere in the record.
    Topic(Box<str>),
    Unit,
    Size,
    Negative(QuantityId),
    Range(QuantityId),
    Implied,
    Supplied,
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
    needs_cue: bool,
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
        && !only.needs_cue
    {
        return Some(Choice {
            quantity: only.quantity.id,
            reason: Reason::OnlyOne,
            either_sign: false,
        });
    }
    candidates.first()?;
    let ids: Vec<_> = candidates.iter().map(|candidate| candidate.quantity.id).collect();
    let evidence = around.weigh(thesaurus, &ids);
    let scored = candidates.iter().zip(&evidence).filter_map(|(candidate, evidence)| {
        let (score, reason) =
            candidate.score(evidence, topics.of(candidate.quantity.id, thesaurus))?;
        let choice =
            Choice { quantity: candidate.quantity.id, reason, either_sign: evidence.either_sign };
        Some((score, choice))
    });
    // The first of equals wins: the likelier sense, then the order of the thesaurus.
    let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.map(|(_, choice)| choice)
}

fn candidates<'a>(statement: &'a Statement, thesaurus: &'a Thesaurus) -> Vec<Candidate<'a>> {
    let mut candidates: Vec<Candidate> = Vec::new();
    let Some(last) = statement.measures.last() else {
        return candidates;
    };
    let value = last.second.as_ref().unwrap_or(&last.first).amount.number.roughly();
    for (sense, needs_cue) in &statement.senses {
        for quantity in thesaurus.of_dimension(sense).iter().map(|&id| &thesaurus[id]) {
            let is_allowed = quantity.only_in.is_empty()
                || quantity.only_in.iter().any(|unit| sense.is_written_in(unit));
            let is_new = candidates.iter().all(|other| other.quantity.id != quantity.id);
            if let Some(size) =
                thesaurus.rough_value(value, sense, quantity).filter(|_| is_allowed && is_new)
            {
                candidates.push(Candidate {
                    quantity,
                    sense,
                    needs_cue: *needs_cue,
                    size: size.abs(),
                });
            }
        }
    }
    candidates
}

impl Candidate<'_> {
    /// `None` if too little speaks for it.
    fn score(&self, evidence: &Evidence, topic: Topic) -> Option<(f32, Reason)> {
        let quantity = self.quantity;
        let favours = quantity.favours.iter().filter(|(unit, _)| self.sense.is_written_in(unit));
        let by_unit: f32 = favours.map(|(_, weight)| weight).sum();
        let ranges = quantity.ranges.iter().filter(|range| {
            range.from.is_none_or(|from| self.size >= from)
                && range.to.is_none_or(|to| self.size <= to)
        });
        let by_size: f32 = ranges.map(|range| range.weight).sum();
        let by_cues = evidence.score();
        let takes_all = quantity.is_default || self.sense.dimension != quantity.unit.dimension;
        let by_default = if takes_all { DEFAULT_WEIGHT } else { 0.0 };
        let score = by_default + by_unit + by_size + by_cues + topic.score();
        if score < DEFAULT_WEIGHT || self.needs_cue && by_cues < CONVINCING {
            return None;
        }
        let reason = match &evidence.word {
            Some(word) if by_cues >= by_unit.max(by_size).max(by_default) => {
                Reason::Cue(word.clone())
            }
            _ if takes_all => Reason::Default,
            _ if topic.score() > by_unit.max(by_size).max(0.0) => Reason::Topic(topic.word.into()),
            _ if by_size > by_unit => Reason::Size,
            _ => Reason::Unit,
        };
        Some((score, reason))
    }
}
