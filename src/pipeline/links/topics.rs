//! What a whole record is about, as far as the linker needs to know.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;

use crate::thesaurus::{PropertyId, Thesaurus};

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
