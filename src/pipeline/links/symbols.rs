//! Reads a symbol or an abbreviation as the name of a property: by the text's own definition, or else
//! by the thesaurus.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::names::{Measured, Name};
use super::text::{SHORT, Text, before};
use super::tokens::Part;
use crate::text::from_subscript;
use crate::thesaurus::{Class, PropertyId, Weight, push_symbol_key};

/// The longest symbol, in bytes.
const MAX_LENGTH: usize = 24;

/// Whether a word is written like a symbol or an abbreviation: `z`, `T_c`, `Voc`, `PCEs`.
fn is_symbolic(word: &str) -> bool {
    let is_word = word.bytes().skip(1).all(|byte| byte.is_ascii_lowercase());
    word.len() <= MAX_LENGTH
        && !word.starts_with(|c: char| c.is_ascii_digit())
        && (!is_word || word.len() < 3 || word.len() < 6 && word.starts_with(char::is_uppercase))
}

fn is_abbreviation(word: &str) -> bool {
    word.len() > 1
        && word.bytes().filter(u8::is_ascii_uppercase).count() * 2 > word.len()
        && word.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// The key of a symbol, without the `s` of its plural.
fn key(written: &str) -> String {
    let singular = written.strip_suffix("'s").or(written.strip_suffix("’s"));
    let singular = singular.or(written.strip_suffix('s').filter(|rest| is_abbreviation(rest)));
    let mut key = String::new();
    push_symbol_key(singular.unwrap_or(written), &mut key);
    key
}

impl Text<'_> {
    /// The tokens of the symbol that ends at `last`. Text from a PDF has spaces before scripts, as in
    /// "V oc" and "T onset c", and a ratio such as `Ion/Ioff` is one symbol.
    pub(super) fn symbol_tokens(&self, last: usize) -> Option<Range<usize>> {
        let (word, previous) = (self.word(last), before(last));
        let is_letter = |at: usize| {
            let mut signs = self.word(at).chars();
            signs.next().is_some_and(char::is_alphabetic)
                && signs.next().is_none()
                && self[at].is_nominal()
        };
        let is_listed = |first: usize| {
            !self.thesaurus.properties.symbols.of(&key(&self.written(first..last + 1))).is_empty()
        };
        let is_script = word.len() <= 5 && !self[last].is_joined;
        let first = if is_script
            && is_letter(previous)
            && (word.len() < 4 && !self[last].is(Class::Transparent) || is_listed(previous))
        {
            previous
        } else if is_script
            && self[previous].is_nominal()
            && is_letter(before(previous))
            && is_listed(before(previous))
            || self[previous].part == Part::Slash
                && self[before(previous)].is_nominal()
                && is_listed(before(previous))
        {
            before(previous)
        } else if is_symbolic(word)
            || word.len() < 8 && word.starts_with(char::is_uppercase) && is_listed(last)
        {
            last
        } else {
            return None;
        };
        self[last].is_nominal().then_some(first..last + 1)
    }

    /// The symbol at `tokens`. Of three scripts with spaces between them, the middle one is a note.
    fn written(&self, tokens: Range<usize>) -> Cow<'_, str> {
        match tokens.len() == 3 && self[tokens.start + 1].part != Part::Slash {
            true => format!("{} {}", self.word(tokens.start), self.word(tokens.end - 1)).into(),
            false => self.text[self.span(tokens)].into(),
        }
    }

    /// Reads the symbol that ends at `last`.
    pub(super) fn symbol(&self, last: usize, measured: Measured) -> Option<Name> {
        let tokens = self.symbol_tokens(last)?;
        let written = &*self.written(tokens.clone());
        let long_form = self.long_form(&tokens);
        let defined = long_form.or_else(|| self.definitions().get(&key(written)).copied());
        let mut name = self.symbol_name(written, defined, measured)?;
        name.tokens = match long_form.filter(|_| !name.head.is_empty()) {
            Some(_) => name.tokens.start..tokens.end,
            None => tokens,
        };
        Some(name)
    }

    /// Reads a symbol that is no token, because it stands inside a value: the z of "6<z<13".
    pub(super) fn inner_symbol(&self, written: &str, measured: Measured) -> Option<Name> {
        self.symbol_name(written, self.definitions().get(&key(written)).copied(), measured)
    }

    /// `defined` is the last token of the symbol's long form, if the text has one.
    fn symbol_name(
        &self,
        written: &str,
        defined: Option<usize>,
        measured: Measured,
    ) -> Option<Name> {
        let properties = &self.thesaurus.properties;
        let listed = self.listed_symbol(written, measured);
        let long = defined
            .and_then(|last| self.listed(last, measured).or_else(|| self.unlisted(last, measured)));
        // "Transition temperature Tc" is a critical temperature, but "crystallization temperature
        // Tc" is not.
        let says_more = |id: PropertyId, long: &Name| {
            let is_vague = long.entry.is_none_or(|entry| properties[entry].is_general);
            let is_narrower =
                properties.with_broader(id).skip(1).any(|wider| Some(wider.id) == long.entry);
            !properties[id].is_general
                && (is_narrower && long.modifiers.is_empty()
                    || is_vague && long.modifiers.is_empty()
                    || is_vague
                        && written.len() > 1
                        && (properties[id].topics.is_empty() && long.kind != Weight::Phrase
                            || self.topics.point_to(id)))
        };
        match (listed, long) {
            (Some((id, _)), Some(long)) if says_more(id, &long) => {
                Some(Name { entry: Some(id), kind: Weight::Listed, modifiers: 0..0, ..long })
            }
            (Some((id, kind)), Some(long)) if long.is_misfit => {
                Some(Name::of_entry(0..0, id, kind))
            }
            // The text itself uses "freedom from relapse (FFR)" as a name.
            (_, Some(long)) if long.kind == Weight::Phrase && is_abbreviation(written) => None,
            (_, Some(long)) => Some(long),
            (Some((id, kind)), None) => Some(Name::of_entry(0..0, id, kind)),
            (None, None) => None,
        }
    }

    /// Looks up the symbol, then the symbol without its further scripts, as `Tc` for `T_c^(on)`, and
    /// then its letter, which says that any `T_x` in kelvin is some temperature.
    fn listed_symbol(&self, written: &str, measured: Measured) -> Option<(PropertyId, Weight)> {
        let properties = &self.thesaurus.properties;
        let look_up = |written: &str| {
            self.choose(properties.symbols.of(&key(written)), |sense| self.fits(sense.id, measured))
        };
        let letter = written.chars().next()?.len_utf8();
        let scripts = written[letter..].find(['^', ',']).map(|end| &written[..letter + end]);
        let unnumbered =
            written.strip_suffix(['0', '₀', '*', '⋆', '∗']).or(written.strip_suffix("max"));
        let shorter = scripts.or(unnumbered).filter(|symbol| symbol.len() > letter);
        if let Some(id) = look_up(written).or_else(|| look_up(shorter?)) {
            let is_letter = written.len() == letter;
            return Some((id, if is_letter { Weight::Letter } else { self.kind_of(id) }));
        }
        let subscript = &written[letter..];
        let has_subscript = subscript
            .starts_with(|c| "_ ".contains(c) || from_subscript(c).is_some())
            || subscript.len() == 1 && !subscript.starts_with(char::is_uppercase);
        let id = look_up(&written[..letter]).filter(|_| has_subscript)?;
        let is_family = measured.number.is_none() && properties[id].topics.is_empty()
            || subscript.starts_with('_') && written.starts_with('z');
        is_family.then_some((id, Weight::Letter))
    }

    /// A symbol that nothing explains is its own name: "a PSRR of 60 dB", "R1 = 70 Ω". One letter
    /// says too little, and so does any symbol for a bare number, but for a ratio such as `Ca/P`.
    pub(super) fn unexplained_symbol(&self, last: usize, measured: Measured) -> Option<Name> {
        let is_element = |at: usize| {
            crate::elements::symbol(self.word(at).trim_end_matches(['2', '₂'])).is_some()
        };
        let is_ratio = self[before(last)].part == Part::Slash
            && is_element(last)
            && is_element(last.saturating_sub(2));
        let head = if is_ratio { last - 2..last + 1 } else { self.symbol_tokens(last)? };
        let written = &self.text[self.span(head.clone())];
        let is_name = measured.number.is_none()
            && self[last].part == Part::Noun
            && !self[head.start].is_joined
            && self[before(head.start)].part != Part::Slash
            && written.chars().nth(1).is_some()
            && self[last].classes == Default::default();
        (is_name || is_ratio).then(|| Name {
            tokens: head.clone(),
            modifiers: head.start..head.start,
            head,
            entry: None,
            kind: Weight::Symbol,
            is_misfit: false,
        })
    }

    /// If the symbol at `tokens` is defined there, returns the last token of its long form: "fill
    /// factor (FF)", "band gap, Eg," or "redshift z".
    fn long_form(&self, tokens: &Range<usize>) -> Option<usize> {
        let previous = before(tokens.start);
        let is_set_off = matches!(self[previous].part, Part::Open | Part::Comma);
        let is_closed = matches!(
            self[tokens.end].part,
            Part::Close | Part::Comma | Part::Relation | Part::Opener
        ) || self[tokens.end].is_value();
        let mut last = if is_set_off { before(previous) } else { previous };
        if self[last].is(Class::Transparent)
            && (!self[last].is(Class::Measure)
                || self.is_word(last, &["range", "interval", "window"]))
        {
            last = before(last);
        }
        if self[last].part != Part::Noun
            || is_set_off && !is_closed
            || self[tokens.start].is_joined
            || self.is_praise(last)
        {
            return None;
        }
        let word = self.word(tokens.start);
        let properties = &self.thesaurus.properties;
        let is_measure = || {
            self[last].is(Class::Measure)
                || self.ends_like_measure(last)
                || !properties.phrases.of(&properties.phrase_key(self.word(last))).is_empty()
        };
        let has_initials = || {
            let initial =
                |at: usize| self.word(at).bytes().next().map(|byte| byte.to_ascii_uppercase());
            let long = (0..word.len().min(SHORT)).map(|back| initial(last.saturating_sub(back)));
            long.clone().any(|letter| letter == word.bytes().next())
                && word.bytes().any(|letter| Some(letter) == initial(last))
        };
        let is_defined = match self[previous].part {
            Part::Open => is_measure() || is_abbreviation(word) && has_initials(),
            // "The mobility, PCE and FF" is a list.
            Part::Comma => {
                !is_abbreviation(word) && self[tokens.end].part != Part::Comma && is_measure()
            }
            _ => !is_abbreviation(word) && is_measure(),
        };
        (is_defined && !is_symbolic(self.word(last))).then_some(last)
    }

    pub(super) fn is_defined(&self, at: usize) -> bool {
        self.definitions().contains_key(&key(self.word(at)))
    }

    fn definitions(&self) -> &FxHashMap<String, usize> {
        self.definitions.get_or_init(|| {
            let mut definitions = FxHashMap::default();
            let nouns = (0..self.tokens.len()).filter(|&at| self[at].is_nominal());
            for tokens in nouns.filter_map(|at| self.symbol_tokens(at)) {
                if let Some(last) = self.long_form(&tokens) {
                    definitions.entry(key(&self.written(tokens))).or_insert(last);
                }
            }
            definitions
        })
    }
}
