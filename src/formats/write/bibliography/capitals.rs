//! Keeps the capitals that a style's title case would spoil, as in eLife, GaAs and 5 nm.

use hayagriva::citationberg::taxonomy::{StandardVariable, Variable};
use hayagriva::citationberg::{LayoutRenderingElement, TextCase, TextTarget};
use rustc_hash::{FxHashMap, FxHashSet};

/// A longer word after a number is not the symbol of a unit.
const MAX_UNIT_LENGTH: usize = 3;

/// Makes `element` print the name of a source or a publisher as it is given.
pub(super) fn keep_case_of_names(element: &mut LayoutRenderingElement) {
    use StandardVariable::{ContainerTitle, ContainerTitleShort, Publisher};
    if let LayoutRenderingElement::Text(text) = element
        && let TextTarget::Variable { var: Variable::Standard(variable), .. } = text.target
        && matches!(variable, ContainerTitle | ContainerTitleShort | Publisher)
    {
        text.text_case = text.text_case.filter(|case| *case == TextCase::Uppercase);
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|sign: char| !sign.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// Gives the formulas, acronyms, Greek letters and units of `title` their own case again in `line`.
/// A word that the reference's `other` texts spell as `line` does is left alone.
pub(super) fn restore(line: &str, title: &str, other: &str) -> String {
    let previous = std::iter::once("").chain(words(title));
    let fixed = words(title).zip(previous).filter(|(word, previous)| {
        let is_unit = word.len() <= MAX_UNIT_LENGTH && previous.ends_with(char::is_numeric);
        is_unit
            || word.chars().skip(1).any(char::is_uppercase)
            || word.starts_with(|sign: char| sign.is_numeric() || matches!(sign, 'α'..='ω' | 'µ'))
    });
    let fixed: FxHashMap<_, _> = fixed.map(|(word, _)| (word.to_uppercase(), word)).collect();
    let given: FxHashSet<_> = words(title).chain(words(other)).collect();
    let each = line.split_inclusive(|sign: char| !sign.is_alphanumeric()).flat_map(|piece| {
        let word = piece.trim_end_matches(|sign: char| !sign.is_alphanumeric());
        let own = fixed.get(&word.to_uppercase()).filter(|_| !given.contains(word));
        [own.copied().unwrap_or(word), &piece[word.len()..]]
    });
    each.collect()
}
