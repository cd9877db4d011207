//! Finds the topics of a whole record, which help where a value's sentence has no good cue. In a
//! paper on infrared spectra, a bare "4.5 μm" is a wavelength.

use std::cell::OnceCell;

use crate::text::sieve::{Sieve, Window};
use crate::thesaurus::{QuantityId, Thesaurus, splits_word};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Topic<'a> {
    /// The topic word with the highest weight for the quantity.
    pub(super) word: &'a str,
    weight: f32,
    against: f32,
    against_doubtful: f32,
}

impl Topic<'_> {
    pub(super) fn score(self, is_doubtful: bool) -> f32 {
        self.weight + self.against + if is_doubtful { self.against_doubtful } else { 0.0 }
    }
}

#[derive(Default)]
pub(in crate::pipeline) struct Topics<'a> {
    texts: Vec<&'a str>,
    /// The topics, indexed by quantity. They are found on first use, because most records never
    /// need them.
    found: OnceCell<Vec<Topic<'a>>>,
}

impl<'a> Topics<'a> {
    pub(in crate::pipeline) fn new(texts: Vec<&'a str>) -> Self {
        Self { texts, found: OnceCell::new() }
    }

    pub(super) fn of(&self, quantity: QuantityId, thesaurus: &Thesaurus) -> Topic<'a> {
        match quantity {
            QuantityId::Named(place) if thesaurus[quantity].has_topics => {
                self.found.get_or_init(|| self.find(thesaurus))[place]
            }
            _ => Topic::default(),
        }
    }

    fn find(&self, thesaurus: &Thesaurus) -> Vec<Topic<'a>> {
        let mut topics = vec![Topic::default(); thesaurus.quantities().len()];
        for text in &self.texts {
            let (mut words, mut next) = (Sieve::new(text, starts_word), 0);
            while let Some(start) = words.next_from(next) {
                let rest = &text[start..];
                next = start + 1;
                thesaurus.language.topics.each_prefix(rest, |length, cue| {
                    if let QuantityId::Named(place) = cue.quantity
                        && !splits_word(rest, length)
                    {
                        let topic = &mut topics[place];
                        let against = if cue.of_doubtful {
                            &mut topic.against_doubtful
                        } else {
                            &mut topic.against
                        };
                        *against = against.min(cue.weight);
                        if cue.weight > topic.weight {
                            (topic.word, topic.weight) = (&rest[..length], cue.weight);
                        }
                    }
                });
            }
        }
        topics
    }
}

#[inline(always)]
fn starts_word([previous, ..]: Window) -> bool {
    (previous == b' ') | (previous == b'-') | (previous == b'(')
}
