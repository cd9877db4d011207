//! The words that the grammar knows, and the cue words of the quantities.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::phrases::{Case, Phrases};
use super::quantity::QuantityId;
use super::source::{List, QuantityTable, Tables};
use super::units::Unit;
use crate::chemistry::formula;

/// The side of a stated value on which the true one lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Bound {
    /// "Above 77 K", "at least 77 K".
    Above,
    /// "Below 1 K", "up to 92 K".
    Below,
}

impl Bound {
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Above => Self::Below,
            Self::Below => Self::Above,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Comparison {
    pub(crate) side: Bound,
    pub(crate) strict: bool,
}

/// Where a cue word must be, relative to a value, in order to count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    Near,
    Before,
    After,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cue {
    pub(crate) quantity: QuantityId,
    pub(crate) place: Place,
    pub(crate) weight: f32,
    /// After this cue, a minus sign does not change the quantity to its opposite.
    pub(crate) either_sign: bool,
    /// The cue counts only for a value in the quantity's reciprocal unit.
    pub(crate) of_reciprocal: bool,
    /// For a topic with a negative weight: it counts against the quantity only if the unit's
    /// spelling is doubtful.
    pub(crate) of_doubtful: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Implied {
    pub(crate) quantity: QuantityId,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

/// A word at which a value can start.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Opener {
    Number(u8),
    /// A word such as "half" or "quarters", with its denominator.
    Fraction(u8),
    Implied(Implied),
}

#[derive(Debug, Default)]
pub(crate) struct Exception {
    pub(crate) not_before: Phrases<()>,
    pub(crate) only_before: Option<Phrases<()>>,
    /// The spelling can also mean a thousand or a million, as in "35K images".
    pub(crate) may_count: bool,
    /// With a number at least this large, the spelling needs no cue if a space precedes it.
    pub(crate) sure_from: Option<f64>,
    /// With a number below this, the spelling's likeliest sense needs no cue if a space precedes
    /// it.
    pub(crate) sure_below: Option<f64>,
    /// With a number below this, any cue that the spelling needs must be a strong one.
    pub(crate) wary_below: Option<f64>,
    /// What the spelling means before a dissolved substance: the "m" of "1 m KOH" is molar.
    pub(crate) before_solute: Vec<Unit>,
}

#[derive(Debug, Default)]
pub(crate) struct Language {
    pub(crate) openers: Phrases<Opener>,
    /// The words that stand for a value, as the thesaurus spells them.
    pub(crate) implied: Vec<(String, Implied)>,
    pub(crate) scales: Phrases<u8>,
    pub(crate) range_words: Phrases<()>,
    pub(crate) list_words: Phrases<()>,
    pub(crate) approximately: Phrases<()>,
    pub(crate) labels: Phrases<()>,
    pub(crate) dates: Phrases<()>,
    pub(crate) maybe_dates: Phrases<()>,
    pub(crate) designations: Phrases<()>,
    /// Words for an average, after which a number in brackets is its spread.
    pub(crate) averages: Phrases<()>,
    /// Words for a spread, which is a tolerance: the SD of "63 (SD 9) years".
    pub(crate) spreads: Phrases<()>,
    /// Words for a second value or a range: the IQR of "18 (IQR 9-30) months".
    pub(crate) intervals: Phrases<()>,
    solutes: Phrases<()>,
    solute_endings: Vec<String>,
    pub(crate) bounds_before: Phrases<Comparison>,
    pub(crate) bounds_after: Phrases<Comparison>,
    pub(crate) names: Phrases<()>,
    pub(crate) fillers: Phrases<()>,
    pub(crate) function_words: Phrases<()>,
    pub(crate) cues: Phrases<Cue>,
    /// Cues that count anywhere in a record.
    pub(crate) topics: Phrases<Cue>,
    /// Special rules for ambiguous units, keyed by the unit's spelling.
    pub(crate) exceptions: FxHashMap<String, Exception>,
}

fn add<T: Clone>(phrases: &mut Phrases<T>, words: &List, value: T) {
    for word in &words.0 {
        phrases.insert(word, Case::of_word(word), value.clone());
    }
}

fn add_nouns(phrases: &mut Phrases<()>, words: &List) {
    for word in &words.0 {
        phrases.insert_with_plural(word, Case::of_word(word), ());
    }
}

impl Language {
    pub(super) fn add_words(&mut self, tables: &Tables) {
        add(&mut self.range_words, &tables.words.range, ());
        add(&mut self.list_words, &tables.words.list, ());
        add(&mut self.approximately, &tables.words.approximately, ());
        add(&mut self.labels, &tables.words.labels, ());
        add(&mut self.names, &tables.words.names, ());
        add(&mut self.fillers, &tables.words.fillers, ());
        add(&mut self.function_words, &tables.words.function, ());
        add(&mut self.dates, &tables.words.dates, ());
        add(&mut self.maybe_dates, &tables.words.maybe_dates, ());
        add(&mut self.designations, &tables.words.designations, ());
        add(&mut self.averages, &tables.words.averages, ());
        add(&mut self.spreads, &tables.words.spreads, ());
        add(&mut self.intervals, &tables.words.intervals, ());
        add_nouns(&mut self.solutes, &tables.words.solutes);
        self.solute_endings.extend(tables.words.solute_endings.0.iter().cloned());
        for (word, &denominator) in
            tables.fractions.iter().filter(|&(_, &denominator)| denominator > 0)
        {
            self.openers.insert_with_plural(word, Case::Any, Opener::Fraction(denominator));
        }
        for (word, &value) in &tables.numbers {
            self.openers.insert(word, Case::Any, Opener::Number(value));
        }
        for (word, &power) in &tables.scales {
            self.scales.insert(word, Case::Any, power);
        }
        for bound in &tables.bound {
            let comparison = Comparison { side: bound.side, strict: bound.strict };
            add(&mut self.bounds_before, &bound.before, comparison);
            add(&mut self.bounds_after, &bound.after, comparison);
        }
        for table in &tables.exception {
            for spelling in &table.spellings.0 {
                let exception = self.exceptions.entry(spelling.clone()).or_default();
                exception.may_count |= table.may_count;
                exception.sure_below = table.sure_below.or(exception.sure_below);
                exception.wary_below = table.wary_below.or(exception.wary_below);
                exception.sure_from = table.sure_from.or(exception.sure_from);
                add_nouns(&mut exception.not_before, &table.not_before);
                if let Some(words) = &table.only_before {
                    add_nouns(exception.only_before.get_or_insert_default(), words);
                }
            }
        }
    }

    /// Whether `text` starts with the name or the formula of something that is used in solution.
    pub(crate) fn starts_solute(&self, text: &str) -> bool {
        const MAX_LENGTH: usize = 24;
        let near = &text[..text.floor_char_boundary(MAX_LENGTH)];
        let word = near.split([' ', ',', ';', '/', '+', '-', '–']).next().unwrap_or_default();
        let formula = formula::flattened(word);
        let formula = formula.trim_end_matches('.');
        // The bracket and the count of "Zn(NO3)2" are not part of its ending.
        let formula = formula.rsplit_once(')').map_or(formula, |(start, _)| start);
        self.solutes.starting(text).is_some()
            || word.starts_with(|c: char| c.is_uppercase() || c == '(')
                && self.solute_endings.iter().any(|ending| formula.ends_with(ending.as_str()))
    }

    pub(super) fn add_solute_senses(&mut self, spellings: &List, mut senses: Vec<Unit>) {
        senses.iter_mut().for_each(|sense| sense.doubt = super::Doubt::None);
        for spelling in &spellings.0 {
            self.exceptions.entry(spelling.clone()).or_default().before_solute = senses.clone();
        }
    }

    pub(super) fn add_implied(&mut self, words: &List, implied: Implied) {
        for word in &words.0 {
            self.openers.insert_with_plural(word, Case::of_word(word), Opener::Implied(implied));
            self.implied.push((word.clone(), implied));
        }
    }

    /// Adds a quantity's cues. Its name is a cue too, with a default weight unless its entry lists
    /// the name with another.
    pub(super) fn add_cues(&mut self, quantity: QuantityId, table: &QuantityTable) {
        const NAME_WEIGHT: f32 = 10.0;
        let plain = Cue {
            quantity,
            place: Place::Near,
            weight: NAME_WEIGHT,
            either_sign: false,
            of_reciprocal: false,
            of_doubtful: false,
        };
        let add = |phrases: &mut Phrases<Cue>, word: &String, cue| {
            let cue = Cue { either_sign: table.either_sign.0.contains(word), ..cue };
            phrases.insert_with_plural(word, Case::of_word(word), cue);
        };
        if !table.cues.iter().any(|cues| cues.near.0.contains(table.name.get_ref())) {
            add(&mut self.cues, table.name.get_ref(), plain);
        }
        for cues in &table.cues {
            let cue = Cue {
                weight: cues.weight,
                of_reciprocal: cues.of_reciprocal,
                of_doubtful: cues.of_doubtful,
                ..plain
            };
            for (place, words) in [
                (Place::Near, &cues.near),
                (Place::Before, &cues.before),
                (Place::After, &cues.after),
            ] {
                words.0.iter().for_each(|word| add(&mut self.cues, word, Cue { place, ..cue }));
            }
            cues.topic.0.iter().for_each(|word| add(&mut self.topics, word, cue));
        }
    }
}
