//! Runs the linking steps on the texts of a record, and writes the result into its readings.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use super::property::Slot;
use super::text::Text;
use super::tokens::{self, Part};
use super::topics::{Subject, Topics};
use super::{Condition, MaterialLink, Source};
use crate::pipeline::materials::{Code, Mention};
use crate::pipeline::values::{Reading, Reason};
use crate::text::is_dash;
use crate::thesaurus::Thesaurus;

/// Links the readings of each of `texts`, and removes the bare numbers that no property names.
/// `materials` gives the materials of the text at a place. The first text is the title if
/// `has_title`.
pub(in crate::pipeline) fn link<'a>(
    texts: &[&str],
    has_title: bool,
    readings: &mut [&mut Vec<Reading>],
    materials: impl Fn(usize) -> Vec<&'a Mention>,
    thesaurus: &Thesaurus,
) {
    let topics = Topics::new(texts, thesaurus);
    let has_values = |place: usize| !texts[place].is_empty() && !readings[place].is_empty();
    if !(0..texts.len()).any(has_values) {
        return;
    }
    // The title and the abstract say what the record is about, even if they have no values.
    let wanted =
        (0..texts.len()).filter(|&place| place <= usize::from(has_title) || has_values(place));
    let read = wanted.map(|place| {
        let (text, materials) = (texts[place], samples(texts[place], materials(place)));
        // A supplied term has a reading, but no prose for its span to point into.
        let values = if text.is_empty() { &[][..] } else { &readings[place][..] };
        let tokens = tokens::tokens(text, &known_spans(text, values, &materials), thesaurus);
        (
            place,
            Text {
                text,
                tokens,
                materials,
                topics: &topics,
                thesaurus,
                definitions: OnceCell::new(),
                constituents: OnceCell::new(),
            },
        )
    });
    let mut read: Vec<_> = read.collect();
    let subject = Subject::of(&read, has_title);
    for (place, text) in &mut read {
        if !texts[*place].is_empty() {
            text.link_readings(readings[*place], &subject);
        }
    }
}

/// Puts `mentions` in order, drops those inside another, and joins those that are written as one
/// sample: "Pt/C", "Co@NC", "P3HT:PCBM".
fn samples<'a>(text: &str, mut mentions: Vec<&'a Mention>) -> Vec<Cow<'a, Mention>> {
    const MAX_MEMBERS: usize = 4;
    mentions.sort_by_key(|mention| mention.span.start);
    let mut samples: Vec<Cow<Mention>> = Vec::with_capacity(mentions.len());
    for mention in mentions {
        let Some(last) = samples.last_mut() else {
            samples.push(Cow::Borrowed(mention));
            continue;
        };
        let Some(gap) = text.get(last.span.end..mention.span.start) else { continue };
        let is_joined = ["/", "@", ":", "||", "| |", "//", "‖", "∥"]
            .contains(&gap.trim_matches(' '))
            || gap.strip_prefix(is_dash) == Some("");
        let is_plain = !mention.code.is_ion()
            && mention.code != last.code
            && last.code.members().len() < MAX_MEMBERS;
        match is_joined && is_plain {
            true => *last = Cow::Owned(last.joined(mention)),
            false => samples.push(Cow::Borrowed(mention)),
        }
    }
    samples
}

/// The spans of the values, and of the materials that overlap no value, in order.
fn known_spans(
    text: &str,
    readings: &[Reading],
    materials: &[Cow<Mention>],
) -> Vec<(Range<usize>, Part)> {
    let is_number = |reading: &Reading| reading.reason == Reason::NoUnit;
    let values = readings.iter().enumerate().map(|(place, reading)| {
        let span = reading.qualified_start.min(reading.span.start)..reading.span.end;
        (span, Part::Value(place), is_number(reading))
    });
    let mentions = materials
        .iter()
        .enumerate()
        .map(|(place, mention)| (mention.span.clone(), Part::Material(place), false));
    let mut all: Vec<_> = values.chain(mentions).collect();
    all.sort_by_key(|(span, _, is_number)| (span.start, *is_number));
    let mut known: Vec<(Range<usize>, Part)> = Vec::with_capacity(all.len());
    for (mut span, part, _) in all {
        let end = known.last().map_or(0, |(last, _)| last.end);
        if let Part::Value(place) = part {
            span.start = span.start.max(end.min(readings[place].span.start));
        }
        // The B of "B_c" is no boron.
        let is_symbol = matches!(part, Part::Material(_)) && text[span.end..].starts_with('_');
        if span.start >= end && !is_symbol {
            known.push((span, part));
        }
    }
    known
}

impl Text<'_> {
    fn link_readings(&self, readings: &mut Vec<Reading>, subject: &Subject) {
        let main = subject.main.as_ref();
        let groups = self.groups(readings);
        let slots = self.properties(&groups, readings);
        for (reading, slot) in readings.iter_mut().zip(&slots) {
            self.set_property(reading, slot);
        }
        let starts = self.setting_starts(&groups, &slots);
        let mut is_attached = vec![false; readings.len()];
        for (value, at, reason) in self.conditions(&groups, &starts, &slots) {
            is_attached[at] = true;
            let condition = Condition::new(&readings[at], reason, self.thesaurus);
            readings[value].links.conditions.push(condition);
        }
        let has_materials = main.is_some() || !self.materials.is_empty();
        for (group, start) in groups.iter().zip(&starts).filter(|_| has_materials) {
            let first = group.values[0].1;
            let is_condition =
                is_attached[first] || start.is_some() && slots[first].property.is_some();
            let owners = self.owners(group, &slots, is_condition, subject);
            for (&(at, reading), owner) in group.values.iter().zip(owners) {
                readings[reading].links.material = owner.and_then(|owner| {
                    let token = owner.token.or_else(|| self.nearest_mention(at, main?));
                    let span = token.map(|at| self[at].span.clone());
                    Some(MaterialLink {
                        code: owner.token.map_or(main, |at| self.code_at(at))?.clone(),
                        source: Source { span, reason: owner.reason, score: Some(owner.score) },
                    })
                });
            }
        }
        readings
            .retain(|reading| reading.reason != Reason::NoUnit || reading.links.property.is_some());
    }

    fn set_property(&self, reading: &mut Reading, slot: &Slot) {
        let Some(best) = &slot.property else { return };
        let tokens = Some(best.name.tokens.clone()).filter(|tokens| !tokens.is_empty());
        let span = best.span.clone().or(tokens.map(|tokens| self.span(tokens)));
        let source = Source { span, reason: best.reason, score: Some(best.score) };
        reading.links.property = Some(self.link(&best.name, source));
        let entry = best.name.entry.map(|id| &self.thesaurus.properties[id]);
        let range = entry.filter(|entry| entry.is_fraction).and_then(|entry| entry.range);
        if reading.reason == Reason::NoUnit
            && range.is_some_and(|[_, most]| reading.interval.high > most)
        {
            reading.take_as_percent();
        }
    }

    /// The last mention of `code` before `at`, or else the first after it.
    fn nearest_mention(&self, at: usize, code: &Code) -> Option<usize> {
        const FAR: usize = 400;
        let mut places =
            (at.saturating_sub(FAR)..at).rev().chain(at..self.tokens.len().min(at + FAR));
        places.find(|&at| self.code_at(at) == Some(code))
    }
}

impl Condition {
    fn new(reading: &Reading, reason: &'static str, thesaurus: &Thesaurus) -> Self {
        let (quantity, values) = (thesaurus.entry(reading.quantity), reading.printed_values());
        let property = reading.links.property.clone();
        let printed = match property.as_ref().filter(|_| quantity.is_number()) {
            Some(property) => format!("{} {values}", property.name),
            None => format!("{} {values} {}", quantity.name, quantity.symbol),
        };
        let source = Source { span: Some(reading.span.clone()), reason, score: None };
        Self { quantity: reading.quantity, interval: reading.interval, printed, property, source }
    }
}
