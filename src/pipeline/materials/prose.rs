//! Reads the materials of a record's texts, by running the steps in order.

use super::code::Code;
use super::mention::Mention;
use super::{candidates, links};
use crate::thesaurus::Thesaurus;

/// Returns the codes of all the texts, and the mentions of each text.
pub(super) fn read(texts: &[&str], thesaurus: &Thesaurus) -> (Vec<Code>, Vec<Vec<Mention>>) {
    let (mut acronyms, mut codes) = (Vec::new(), Vec::new());
    let found: Vec<_> =
        texts.iter().map(|text| candidates::in_text(text, thesaurus, &mut acronyms)).collect();
    let mentions = texts.iter().zip(found).map(|(text, mut found)| {
        found.retain(|candidate| !acronyms.contains(&&text[candidate.span.clone()]));
        codes.extend(links::codes(text, &mut found, thesaurus));
        let sure = found.into_iter().filter(|candidate| candidate.is_sure);
        sure.map(|candidate| Mention::new(candidate.span, candidate.code)).collect()
    });
    let mentions = mentions.collect();
    (codes, mentions)
}
