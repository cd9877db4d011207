//! Reads the materials of a record's texts.
//!
//! 1. `candidates` finds the names, `formulas` and `alloys` in each text.
//! 2. `aliases` and `variables` apply what the record itself defines.
//! 3. `evidence` confirms doubtful candidates by the rest of the record.
//! 4. `links` joins neighbours into codes.

use super::aliases::Aliases;
use super::candidates::{Candidate, Finder};
use super::code::Code;
use super::evidence::{self, Topics};
use super::links;
use super::mention::Mention;
use crate::thesaurus::Thesaurus;

/// Returns the codes of all the texts, and for each text its mentions and its compounds.
pub(super) fn read(
    texts: &[&str],
    thesaurus: &Thesaurus,
) -> (Vec<Code>, Vec<Vec<Mention>>, Vec<Vec<Mention>>) {
    let topics = Topics::new(texts);
    let finders: Vec<_> =
        texts.iter().map(|text| Finder { text, topics: &topics, thesaurus }).collect();
    let mut found: Vec<_> = finders.iter().map(Finder::candidates).collect();
    let mut aliases = Aliases::default();
    for (finder, candidates) in finders.iter().zip(&mut found) {
        finder.define_variables(candidates, &mut aliases);
        finder.define_abbreviations(candidates, &mut aliases);
    }
    for (text, candidates) in texts.iter().zip(&mut found) {
        aliases.apply(text, candidates);
    }
    evidence::confirm(&finders, &mut found);
    let (mut codes, mut compounds) = (Vec::new(), Vec::new());
    for (text, candidates) in texts.iter().zip(&mut found) {
        let (linked, places) = links::codes(text, candidates, thesaurus);
        codes.extend(linked);
        compounds.push(places);
    }
    // A link is evidence too: after "Ga-doped", a later "Ga" is gallium.
    codes.extend(evidence::confirm(&finders, &mut found));
    codes.extend(aliases.listed_senses);
    (codes, found.into_iter().map(mentions).collect(), compounds)
}

fn mentions(candidates: Vec<Candidate>) -> Vec<Mention> {
    let sure = candidates.into_iter().filter(|candidate| candidate.is_sure);
    let each = sure.flat_map(|Candidate { span, code, .. }| {
        let codes = match code {
            Code::Alternatives(members) => members,
            one => vec![one],
        };
        codes.into_iter().map(move |code| Mention::new(span.clone(), code))
    });
    each.collect()
}
