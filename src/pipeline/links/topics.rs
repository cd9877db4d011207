//! What a whole record is about, as far as the linker needs to know.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;

use super::text::Text;
use crate::pipeline::materials::Code;
use crate::thesaurus::{PropertyId, Thesaurus};

/// How many mentions in the abstract one in the title counts for.
const TITLE_MENTIONS: usize = 3;
/// A record with more different materials than this has no main one.
const MAX_MATERIALS: usize = 30;
/// The fewest bytes of a record that is long enough to name its topic.
const WHOLE_ABSTRACT: usize = 400;

pub(super) struct Topics<'a> {
    texts: &'a [&'a str],
    thesaurus: &'a Thesaurus,
    lower_case: OnceCell<String>,
    known: RefCell<FxHashMap<PropertyId, bool>>,
    lacks_sample: OnceCell<bool>,
}

impl<'a> Topics<'a> {
    pub(super) fn new(texts: &'a [&'a str], thesaurus: &'a Thesaurus) -> Self {
        let (lower_case, lacks_sample) = Default::default();
        Self { texts, thesaurus, lower_case, known: RefCell::default(), lacks_sample }
    }

    /// Whether the record has one of the property's topic words.
    pub(super) fn point_to(&self, id: PropertyId) -> bool {
        let topics = &self.thesaurus.properties[id].topics;
        *self.known.borrow_mut().entry(id).or_insert_with(|| self.has_any(topics))
    }

    /// The property that the record means by a name of `id`. A whole abstract on a superconductor would
    /// say so, but a title or a short note may not.
    pub(super) fn sense_of(&self, id: PropertyId) -> PropertyId {
        let property = &self.thesaurus.properties[id];
        let is_whole = || self.texts.iter().map(|text| text.len()).sum::<usize>() >= WHOLE_ABSTRACT;
        let is_off_topic = property.is_topic_only && is_whole() && !self.point_to(id);
        property.broader.filter(|_| is_off_topic).unwrap_or(id)
    }

    /// Whether the record is about something that is no sample, such as a galaxy.
    pub(super) fn lack_sample(&self) -> bool {
        *self.lacks_sample.get_or_init(|| self.has_any(&self.thesaurus.properties.words.no_sample))
    }

    fn has_any(&self, topics: &[String]) -> bool {
        topics.iter().any(|topic| {
            let text = self.lower_case.get_or_init(|| self.texts.join(" ").to_ascii_lowercase());
            let start = topic.trim_end_matches('*');
            let ends_word = |at: usize| !text[at + start.len()..].starts_with(char::is_alphabetic);
            memchr::memmem::find_iter(text.as_bytes(), start).any(|at| {
                !text[..at].ends_with(char::is_alphabetic)
                    && (start.len() < topic.len() || ends_word(at))
            })
        })
    }
}

/// What the title and the abstract say a record is about.
pub(super) struct Subject {
    /// The material that they are plainly about.
    pub(super) main: Option<Code>,
    in_title: Vec<Code>,
}

impl Subject {
    /// Each of `texts` has its place in the record. The first is the title if `has_title`.
    pub(super) fn of(texts: &[(usize, Text)], has_title: bool) -> Self {
        let title = texts.first().filter(|_| has_title).map(|(_, title)| &title.materials);
        let mentions = title.into_iter().flatten().take(MAX_MATERIALS);
        let in_title: Vec<_> = mentions.map(|mention| mention.code.clone()).collect();
        Self { main: main_material(texts, has_title, &in_title), in_title }
    }

    /// Whether `code` has a substance of the title, if that has any.
    pub(super) fn fits_title(&self, code: &Code) -> bool {
        self.in_title.is_empty()
            || self.in_title.iter().any(|titled| titled.shares_element_or_name(code))
    }
}

/// The material that the title and the abstract are plainly about. It has twice the mentions of any
/// other, or three times if the title does not name it.
fn main_material(texts: &[(usize, Text)], has_title: bool, in_title: &[Code]) -> Option<Code> {
    let mut counts: Vec<(&Code, usize)> = Vec::new();
    for (place, text) in texts.iter().filter(|(_, text)| !text.materials.is_empty()) {
        let weight = if has_title && *place == 0 { TITLE_MENTIONS } else { 1 };
        let samples = (0..text.tokens.len()).filter(|&at| text.is_sample(at));
        for code in samples.filter_map(|at| text.code_at(at)) {
            match counts.iter().position(|(known, _)| *known == code) {
                Some(known) => counts[known].1 += weight,
                None if counts.len() == MAX_MATERIALS => return None,
                None => counts.push((code, weight)),
            }
        }
    }
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let (&(main, count), runner_up) =
        (counts.first()?, counts.get(1).map_or(0, |&(_, count)| count));
    let is_titled = in_title.contains(main);
    // In "Co atoms and Ni clusters on ZrO2", no element is the sample by itself.
    let is_ingredient = main.parts().any(|part| part.element().is_some())
        && !matches!(main, Code::Typed(..))
        && in_title.iter().any(|code| code != main);
    // One mention may be in passing, unless it is of a compound in the title, or of the only material.
    let is_once = count <= if is_titled { TITLE_MENTIONS } else { 1 };
    let is_alone = texts.iter().map(|(_, text)| text.materials.len()).sum::<usize>() == 1;
    let is_compound = main.formula_elements().nth(1).is_some();
    let is_passing = has_title && is_once && !(is_compound && (is_titled || is_alone));
    let is_ahead = count >= runner_up * if is_titled { 2 } else { 3 };
    (is_ahead && !is_ingredient && !is_passing).then(|| main.clone())
}
