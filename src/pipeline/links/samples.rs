//! Tells the materials that are samples from those that only stand by, and finds lists of them.

use std::ops::Range;

use super::text::{SHORT, Text, before};
use super::tokens::Part;
use crate::pipeline::materials::Code;
use crate::thesaurus::Class;

impl Text<'_> {
    pub(super) fn code_at(&self, at: usize) -> Option<&Code> {
        match self[at].part {
            Part::Material(place) => Some(&self.materials[place].code),
            _ => None,
        }
    }

    /// The word before the noun phrase with the token at `at`, and before its determiner.
    pub(super) fn phrase_lead(&self, at: usize) -> usize {
        let lead = before(self.phrase_start(at));
        if self[lead].part == Part::Determiner { before(lead) } else { lead }
    }

    /// Whether the material at `at` is mostly a solvent, a gas or a reactant.
    pub(super) fn is_medium(&self, at: usize) -> bool {
        let is_medium = |code: &Code| {
            code.core().is_some_and(|core| self.thesaurus.properties.words.is_medium(core))
        };
        self.code_at(at).is_some_and(|code| match code {
            Code::Together(members) => members.iter().all(is_medium),
            single => is_medium(single),
        })
    }

    /// Whether the material at `at` is something other than the sample: its substrate, its medium,
    /// its dopant, one of its elements, or what it acts on.
    pub(super) fn is_bystander(&self, at: usize) -> bool {
        let (next, lead, end) = (&self[at + 1], self.phrase_lead(at), self.phrase_end(at));
        let Some(code) = self.code_at(at) else { return false };
        let is_simple = code.element().is_some()
            || self.is_medium(at)
            || matches!(code, Code::Together(members) if members.iter().all(|one| one.element().is_some()))
                && self[end - 1].is(Class::Measure);
        // "Fe films" and "GaN bands" are about a sample, but "Fe sites" are only a part of one.
        let has_form = (at + 1..end).any(|at| self[at].is(Class::Form));
        let is_acted_on = next.is(Class::Surroundings) || next.is(Class::Process);
        let is_followed = (next.is_nominal()
            || next.part == Part::Verb && next.is(Class::Surroundings))
            && !next.is(Class::Form)
            && (is_acted_on && (is_simple || !has_form)
                || is_simple && (!has_form || next.is_joined || next.part != Part::Noun));
        let layers = self.text[self.span(self.phrase_start(at)..end)].matches('/').count() + 1;
        let is_in_stack = layers > 3;
        let is_carrier = self.is_word(lead, &["on", "onto", "under", "vs", "versus", "against"])
            && !self[before(lead)].is(Class::Study);
        let is_solute = self[before(at)].is_value()
            && self[before(before(at))].is(Class::Condition)
            && at + 1 == end;
        let is_dopant =
            self.is_word(lead, &["with", "by"]) && self[before(lead)].is(Class::Surroundings);
        let is_part = code.element().is_some_and(|element| {
            !next.is(Class::Form) && self.constituents().contains(&element)
                || self[at].is_joined && self.word(at - 1).len() > 3
                || self[before(at)].part == Part::Slash && self.is_label(before(at - 1))
        });
        // "The reduction of nitrate to ammonia".
        let is_acted_on = |lead: usize| {
            self.is_word(lead, &["of"]) && self[before(lead)].is(Class::Process) && !has_form
        };
        let is_product = self.is_word(lead, &["to", "into"])
            && self.code_at(before(lead)).is_some()
            && is_acted_on(self.phrase_lead(before(lead)));
        // "It crystallizes in the NaCl structure".
        let is_prototype = self.is_word(lead, &["in"]) && self.is_word(end - 1, &["structure"]);
        is_followed
            || is_prototype
            || is_acted_on(lead)
            || self.leads_to_reactant(lead) && !has_form
            || is_product
            || is_in_stack
            || is_carrier
            || is_solute
            || is_dopant
            || is_part
            || code.is_ion()
            || next.part == Part::Relation && self.is_word(at + 1, &["="])
    }

    /// Whether the word at `lead` is the "for" of "the adsorption capacity for CCl4".
    pub(super) fn leads_to_reactant(&self, lead: usize) -> bool {
        let last = before(lead);
        self.is_word(lead, &["for"])
            && self.is_word(last, &["capacity", "selectivity"])
            && (self.phrase_start(last)..lead).any(|at| self[at].is(Class::Process))
    }

    /// The elements of the text's compounds.
    fn constituents(&self) -> &[&'static str] {
        self.constituents.get_or_init(|| {
            let compounds = self.materials.iter().filter(|one| one.code.element().is_none());
            let mut elements: Vec<_> =
                compounds.flat_map(|one| one.code.formula_elements()).collect();
            elements.sort_unstable();
            elements.dedup();
            elements
        })
    }

    /// Whether the material at `at` is named for comparison: "higher than that of Nb".
    pub(super) fn is_compared(&self, at: usize) -> bool {
        let is_passed = |at: &usize| match self[*at].part {
            Part::Stop | Part::Comma | Part::Opener | Part::Value(_) => false,
            Part::Verb => self[*at].is(Class::Comparison),
            _ => true,
        };
        let earlier = (1..8).map(|back| at.saturating_sub(back));
        earlier.take_while(is_passed).any(|at| self[at].is(Class::Comparison))
    }

    /// Whether the token at `at` is a material that the text may be about.
    pub(super) fn is_sample(&self, at: usize) -> bool {
        self.code_at(at).is_some()
            && (!self.is_medium(at) || self[at + 1].is(Class::Form))
            && !self.is_bystander(at)
            && !self.is_compared(at)
    }

    /// Whether the word at `at` names a sample that is no known material, such as "PBDT" in "the gap
    /// of PBDT" or "the PBDT film".
    pub(super) fn is_unknown_sample(&self, at: usize) -> bool {
        let symbols = &self.thesaurus.properties.symbols;
        let is_used_so = self[before(self.phrase_end(at))].is(Class::Form)
            || self[at + 1].is(Class::Having)
            || self.is_word(self.phrase_lead(at), &["of", "for"]) && !self[at + 1].is_nominal();
        self[at].part == Part::Noun
            && self.is_label(at)
            && is_used_so
            && symbols.of(self.word(at).trim_end_matches('s')).is_empty()
            && (self.phrase_start(at)..self.phrase_end(at)).all(|at| self.code_at(at).is_none())
    }

    /// The material that a noun phrase is about: its last, other than a bystander. A class such as
    /// "perovskite" gives way to a formula beside it.
    pub(super) fn material_of(&self, phrase: Range<usize>) -> Option<usize> {
        let mut samples =
            phrase.rev().filter(|&at| self.code_at(at).is_some() && !self.is_bystander(at));
        let is_exact =
            |&at: &usize| self.word(at).contains(|c: char| !c.is_lowercase() && c != ' ');
        samples.clone().find(is_exact).or_else(|| samples.next())
    }

    /// The material in the phrase after the preposition at `lead`, if that is one of `words`. It
    /// looks past one phrase such as "thin films of" or "cells based on".
    pub(super) fn material_after(&self, lead: usize, words: &[&str]) -> Option<usize> {
        let phrase_after = |lead: usize| {
            let is_before = |at: &usize| match self[*at].part {
                Part::Determiner | Part::Adverb | Part::Value(_) => true,
                part => part == Part::Verb && self.word(*at).ends_with("ed"),
            };
            let first = (lead + 1..lead + 5).find(|at| !is_before(at))?;
            Some(first..self.phrase_end(first)).filter(|phrase| !phrase.is_empty())
        };
        let phrase = self.is_word(lead, words).then(|| phrase_after(lead))??;
        let inner = || {
            let next = phrase.end + usize::from(self.is_word(phrase.end, &["based"]));
            let is_tied = self.is_word(next, &[if next > phrase.end { "on" } else { "of" }]);
            (is_tied && self[phrase.end - 1].is(Class::Form)).then_some(())?;
            self.material_of(phrase_after(next)?)
        };

        self.material_of(phrase.clone())
            .or_else(|| self.material_in_bracket(phrase.end))
            .or_else(inner)
            .or_else(|| self.whole_name(phrase.clone()))
    }

    /// The material of a phrase that is only a name, such as "Co" or "the Ni-MOF film". Where a value is
    /// said to be its own, it is no bystander.
    fn whole_name(&self, phrase: Range<usize>) -> Option<usize> {
        let is_in_name = |at: usize| {
            self[at].is_joined || self[at].part == Part::Slash || self[at - 1].part == Part::Slash
        };
        let is_lower_case = |at: usize| {
            self[at].part == Part::Noun && self.word(at).len() > 3 && !self.is_label(at)
        };
        let is_name = phrase
            .clone()
            .skip(1)
            .all(|at| is_in_name(at) && !is_lower_case(at) || self[at].is(Class::Form));
        let mut materials =
            phrase.clone().filter(|&at| self.code_at(at).is_some_and(|code| !code.is_ion()));
        let first = materials.clone().next().filter(|_| is_name)?;
        materials.rfind(|&at| !self.is_medium(at)).or(Some(first).filter(|_| phrase.len() == 1))
    }

    /// The material that the bracket at `open` starts or ends with: "(GaN)", "(2% strain, GaN)".
    pub(super) fn material_in_bracket(&self, open: usize) -> Option<usize> {
        (self[open].part == Part::Open).then_some(())?;
        let close = self.closing(open).filter(|close| close - open < SHORT / 2).unwrap_or(open + 1);
        let last = self
            .material_of(self.phrase_start(before(close)).max(open + 1)..close)
            .filter(|&at| self[self.phrase_lead(at)].part == Part::Comma);
        self.material_of(open + 1..self.phrase_end(open + 1))
            .or(last)
            .filter(|&at| !self.is_medium(at))
    }

    /// The next material of a list after the one at `at`.
    fn next_material(&self, at: usize) -> Option<usize> {
        let (_, phrase) = self.next_item(self.phrase_end(at))?;
        self.material_of(phrase.clone()).or_else(|| self.whole_name(phrase))
    }

    /// The materials of the list that the one at `at` is in.
    pub(super) fn material_list(&self, at: usize) -> Vec<usize> {
        let previous = |at: usize| {
            let earlier = (1..2 * SHORT).map(|back| at.saturating_sub(back));
            let earlier = earlier.take_while(|&at| self[at].part != Part::Stop);
            let mut materials = earlier.filter(|&at| self.code_at(at).is_some()).take(3);
            materials.find(|&other| self.next_material(other) == Some(at))
        };
        let first = std::iter::successors(Some(at), |&at| previous(at)).take(SHORT).last();
        let mut list: Vec<_> =
            std::iter::successors(first, |&at| self.next_material(at)).take(SHORT).collect();
        // Commas alone make no list: "unlike GaN, ZnO has".
        let has_and = |pair: &[usize]| (pair[0]..pair[1]).any(|at| self[at].part == Part::And);
        list.truncate(list.windows(2).position(has_and).map_or(0, |place| place + 2));
        if list.contains(&at) { list } else { vec![at] }
    }
}
