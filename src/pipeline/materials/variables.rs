//! Formulas with a variable whose values are listed. "RNi2Ge2 (R = Dy, Ho)" stands for DyNi2Ge2 and
//! HoNi2Ge2, and not for the metals Dy and Ho.

use std::ops::Range;

use super::aliases::Aliases;
use super::candidates::{Candidate, Finder};
use super::code::Code;
use super::formulas::formula_length;
use crate::chemistry::formula;
use crate::elements;
use crate::text::is_dash;
use crate::thesaurus::Standing;

/// The most compounds that one formula may stand for.
const MAX_COMPOUNDS: usize = 64;
/// How many words before the list a formula is looked for.
const MAX_WORDS_BEFORE: usize = 6;
const MAX_VARIABLES: usize = 4;

struct Binding<'t> {
    variable: &'t str,
    values: Vec<&'t str>,
    span: Range<usize>,
}

fn letters_length(text: &str) -> usize {
    text.bytes().take(8).take_while(u8::is_ascii_alphabetic).count()
}

impl<'t> Finder<'t> {
    /// Defines each formula that has listed variables, and removes the candidates of its lists.
    pub(super) fn define_variables(
        &self,
        candidates: &mut Vec<Candidate>,
        aliases: &mut Aliases<'t>,
    ) {
        let signs = self.text.match_indices('=');
        let bindings: Vec<_> = signs.filter_map(|(at, _)| self.binding(at)).collect();
        let groups = bindings.chunk_by(|left, right| {
            let gap = self.text.get(left.span.end..right.span.start);
            gap.is_some_and(|gap| matches!(gap.trim_matches([' ', ',', ';']), "" | "and"))
        });
        let mut used = Vec::new();
        for group in groups.filter(|group| group.len() <= MAX_VARIABLES) {
            let span = group[0].span.start..group[group.len() - 1].span.end;
            let reach = self.text.ceil_char_boundary(span.start.saturating_sub(200));
            let words = self.text[reach..span.start].rsplit([' ', '/', '@']).take(MAX_WORDS_BEFORE);
            let mut is_used = false;
            let mut next = "";
            for word in words {
                // In "ABO 3", the word is only part of the formula.
                if std::mem::replace(&mut next, word).parse::<u8>().is_ok() {
                    continue;
                }
                let is_open = word.matches('(').count() > word.matches(')').count();
                let word = word.strip_prefix('(').filter(|_| is_open).unwrap_or(word);
                let template = &word[..formula_length(word).unwrap_or(0)];
                // A prime makes another variable, as in "M2M'C2".
                let is_whole = !word[template.len()..].starts_with(['\'', '′']);
                if let Some(code) = self.expanded(template, group).filter(|_| is_whole) {
                    aliases.define(template, code);
                    is_used = true;
                }
            }
            used.extend(is_used.then_some(span));
        }
        candidates.retain(|one| {
            let place = used.partition_point(|span| span.end <= one.span.start);
            used.get(place).is_none_or(|span| one.span.start < span.start)
        });
    }

    /// Reads the variable before the equals sign at `at`, and the elements after it.
    fn binding(&self, at: usize) -> Option<Binding<'t>> {
        let text = self.text;
        let before = text[..at].strip_suffix(' ').unwrap_or(&text[..at]);
        let start = before.trim_end_matches(char::is_alphanumeric).len();
        let variable = Some(&before[start..])
            .filter(|name| name.len() <= 3 && name.starts_with(|c: char| c.is_ascii_uppercase()))?;
        let (mut values, mut end) = (Vec::<&str>::new(), at + 1);
        while values.len() < MAX_COMPOUNDS {
            let rest = &text[end..];
            let separators: &[&str] = match values.is_empty() {
                true => &[" ", ""],
                false => &[", and ", ", or ", ", ", " and ", " or ", ",", "/", "-", "–", "−"],
            };
            let Some(next) = separators.iter().find_map(|sign| rest.strip_prefix(sign)) else {
                break;
            };
            let (value, after) = next.split_at(letters_length(next));
            let is_value =
                elements::symbol(value).is_some() || self.thesaurus.materials.is_group(value);
            if !is_value
                || after.starts_with(char::is_alphanumeric)
                || after.starts_with('=')
                || after.starts_with(" =")
            {
                break;
            }
            // "La-Lu" is the whole series.
            let first = values
                .last()
                .filter(|first| rest.starts_with(is_dash) && elements::is_rare_earth(first));
            match first
                .and_then(|first| elements::series(first, value))
                .filter(|_| elements::is_rare_earth(value))
            {
                Some(series) => values.extend(series.iter().skip(1)),
                None => values.push(value),
            }
            end = text.len() - after.len();
        }
        (!values.is_empty()).then_some(Binding { variable, values, span: start..end })
    }

    /// Returns the compounds that `template` stands for, if it is a formula with these variables.
    fn expanded(&self, template: &str, bindings: &[Binding]) -> Option<Code> {
        let flat = formula::flattened(template);
        // "MOF" and "TMDs" are acronyms, although one of their letters is the variable.
        let singular = flat.strip_suffix('s').unwrap_or(&flat);
        let is_acronym = singular.bytes().all(|b| b.is_ascii_uppercase()) && singular.len() > 2;
        let (mut compounds, mut rest, mut is_changed) = (vec![String::new()], flat.as_str(), false);
        while let Some(sign) = rest.chars().next() {
            let bound = bindings.iter().find(|binding| {
                let after = rest.strip_prefix(binding.variable);
                after.is_some_and(|after| !after.starts_with(|c| matches!(c, 'a'..='w')))
            });
            let length = bound.map_or(sign.len_utf8(), |binding| binding.variable.len());
            match bound {
                Some(Binding { values, .. }) if compounds.len() * values.len() <= MAX_COMPOUNDS => {
                    let with_each = |start: &String| {
                        values.iter().map(|value| format!("{start}{value}")).collect::<Vec<_>>()
                    };
                    compounds = compounds.iter().flat_map(with_each).collect();
                    is_changed = true;
                }
                Some(_) => return None,
                None => compounds.iter_mut().for_each(|compound| compound.push(sign)),
            }
            rest = &rest[length..];
        }
        let codes = compounds.iter().filter(|_| is_changed && !is_acronym).map(|compound| {
            let candidate = self.named(0..0, compound, true)?;
            let symbols = formula::symbols(&candidate.substance()?.pieces).count();
            let standing = self.thesaurus.materials.standing_of(compound);
            (symbols > 1 && standing != Some(Standing::Never)).then_some(candidate.code)
        });
        let mut codes: Vec<_> = codes.collect::<Option<_>>()?;
        if codes.len() > 1 { Some(Code::Alternatives(codes)) } else { codes.pop() }
    }
}
