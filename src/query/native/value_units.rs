//! Reads one number of a native value, with its unit and its tolerance.

use std::ops::Range;

use super::fields::is_name;
use super::value_syntax::{Subject, ValueParser, word_at};
use crate::error::QueryError;
use crate::pipeline::values::Cursor;
use crate::pipeline::values::amount::{self, Tolerance};
use crate::query::values::{Comparator, Link, NO_UNIT, TypedNumber};
use crate::suggest::{self, did_you_mean};
use crate::thesaurus::{Doubt, Thesaurus, Unit};

/// After a space these are words, unless the name is known to take such a unit.
const LIKELIER_WORDS: [&str; 2] = ["in", "as"];

/// The offset of the space before the next clause that has a name. The name may be a unit too, as
/// in `1W year:2020`.
fn next_clause(text: &str, thesaurus: &Thesaurus) -> Option<usize> {
    text.match_indices(' ').map(|(space, _)| space).find(|&space| {
        let rest = &text[space + 1..];
        let length = rest.find(|c: char| !c.is_alphanumeric() && !"_-".contains(c)).unwrap_or(0);
        let (name, after) = rest.split_at(length);
        Comparator::native(after).is_some() && is_name(name, thesaurus)
    })
}

impl<'a> ValueParser<'a> {
    pub(super) fn fits(&self, unit: &Unit) -> bool {
        match self.named {
            [] => !self.thesaurus.measured_by(unit).is_empty(),
            named => named.iter().any(|&id| self.thesaurus.conversion(unit, id).is_some()),
        }
    }

    fn takes_any_unit(&self) -> bool {
        matches!(self.subject, Subject::Property { is_quoted: true, .. })
    }

    /// Says which unit the name takes, as in "band gap is in eV".
    fn wanted(&self) -> Option<String> {
        let (name, mut units) = match self.subject {
            Subject::Quantities(named) => {
                let quantity = &self.thesaurus[*named.first()?];
                (&quantity.name, vec![quantity.symbol.as_str()])
            }
            Subject::Property { property, .. } => {
                let entry = property.entry(self.thesaurus)?;
                (&entry.name, entry.units.iter().map(String::as_str).collect())
            }
        };
        units.retain(|unit| *unit != "1");
        Some(match units.is_empty() {
            true => format!("{name} has no unit"),
            false => format!("{name} is in {}", units.join(" or ")),
        })
    }

    pub(super) fn point(
        &self,
        start: Cursor<'a>,
    ) -> Result<Option<(Cursor<'a>, TypedNumber)>, QueryError> {
        let Some((end, mut amount)) = amount::read(start, &self.thesaurus.language) else {
            return Ok(None);
        };
        // In `373±2%` the per cent sign belongs to the tolerance.
        let percent = self.thesaurus.units.parse("%");
        if let (Some(Tolerance::Absolute { plus, .. }), Some(after)) =
            (amount.tolerance, end.past("%"))
            && !self.named.is_empty()
            && !percent.iter().any(|unit| self.fits(unit))
        {
            amount.tolerance = Some(Tolerance::Percent(plus));
            let (end, senses) = self.unit(after)?;
            return Ok(Some((end, TypedNumber { amount, senses, margin: None })));
        }
        let (mut end, senses) = self.unit(end)?;
        let mut margin = None;
        if let Some((after, tolerance)) = amount::trailing_tolerance(end) {
            (end, amount.tolerance) = (after, Some(tolerance));
            if let Tolerance::Absolute { plus, .. } = tolerance {
                let (after, tolerance_unit) = self.unit(end)?;
                if !tolerance_unit.is_empty() {
                    let ratio = self.thesaurus.units.ratio(&tolerance_unit, &senses);
                    let ratio = ratio.ok_or_else(|| {
                        self.error(
                            end.at..after.at,
                            "give the tolerance in the value's unit, or in %",
                        )
                    })?;
                    (end, margin) = (after, Some(plus.exact() * ratio));
                }
            }
        }
        Ok(Some((end, TypedNumber { amount, senses, margin })))
    }

    /// Reads the unit after a number, if there is one. Text after a space may be a search word
    /// instead.
    fn unit(&self, end: Cursor<'a>) -> Result<(Cursor<'a>, Vec<Unit>), QueryError> {
        let start = end.spaced();
        let is_attached = start.at == end.at;
        let word = &start.text[word_at(start)];
        let is_property = matches!(self.subject, Subject::Property { .. });
        let is_unlisted = is_property && self.named.is_empty();
        if !is_attached
            && (Link::named(word).is_some() || is_unlisted && LIKELIER_WORDS.contains(&word))
        {
            return Ok((end, Vec::new()));
        }
        let may_be_number = self.takes_any_unit() || self.fits(&Unit::one());
        if is_attached && is_property && may_be_number && NO_UNIT.contains(&word) {
            return Ok((start.advanced(word.len()), vec![Unit::one()]));
        }
        // `..` starts a range and an operator starts a clause, so neither continues a compound
        // unit.
        let stops = ["..", " AND ", " OR ", " NOT ", " OF ", " AT "];
        let stops = stops.into_iter().filter_map(|stop| start.rest().find(stop));
        let stop = stops
            .chain(next_clause(start.rest(), self.thesaurus))
            .min()
            .unwrap_or(start.rest().len());
        let written = self.thesaurus.units.read(&start.rest()[..stop]);
        let is_field =
            |length: usize| !is_attached && Comparator::native(&start.rest()[length..]).is_some();
        let Some(written) =
            written.filter(|unit| !unit.senses.is_empty() && !is_field(unit.length))
        else {
            let name = start.rest().find(|c: char| !c.is_alphabetic() && !"_-.".contains(c));
            let starts_field = name.is_some_and(is_field);
            let is_unit = word.starts_with(|c: char| c.is_alphabetic() || c == '°')
                && (is_attached || !starts_field && self.is_mistyped_unit(word));
            return match is_unit {
                true => Err(self.unknown_unit(start)),
                false => Ok((end, Vec::new())),
            };
        };
        let after = start.advanced(written.length);
        let could_be_word = |unit: &Unit| unit.doubt == Doubt::Always && word.len() > 1;
        if written.senses.iter().any(|unit| self.fits(unit)) {
            Ok((after, written.senses))
        } else if !is_attached && written.senses.iter().all(could_be_word) {
            Ok((end, Vec::new()))
        } else if self.takes_any_unit() {
            Ok((after, written.senses))
        } else {
            Err(self.wrong_unit(start.at..after.at, &written.senses))
        }
    }

    /// Whether a word after a number is a misspelt unit, such as "NM" or "nanometrs", and not a
    /// search word.
    fn is_mistyped_unit(&self, word: &str) -> bool {
        self.nearest_unit(word).is_some_and(|unit| {
            match strsim::osa_distance(&unit.to_lowercase(), &word.to_lowercase()) {
                0 => word.contains(char::is_uppercase) && !super::lexer::is_operator(word),
                1 => word.len() > 5 || word.len() > 3 && word.contains(char::is_uppercase),
                _ => false,
            }
        })
    }

    fn nearest_unit(&self, typed: &str) -> Option<String> {
        let dimension = self
            .named
            .first()
            .filter(|id| !id.is_other())
            .map(|&id| self.thesaurus[id].unit.dimension);
        suggest::nearest(typed, self.thesaurus.units.spellings_of(dimension))
    }

    pub(super) fn unknown_unit(&self, start: Cursor) -> QueryError {
        let typed = &start.text[word_at(start)];
        if typed.is_empty() {
            return self.error(0..start.at, "the number needs a unit, like `3 miles`");
        }
        let hint = match (self.nearest_unit(typed), self.wanted()) {
            (None, Some(wanted)) => format!("; {wanted}"),
            (nearest, _) => did_you_mean(nearest),
        };
        self.error(word_at(start), format!("unknown unit `{typed}`{hint}"))
    }

    fn wrong_unit(&self, span: Range<usize>, senses: &[Unit]) -> QueryError {
        let typed = &self.plain.text()[span.clone()];
        let measures = self.thesaurus.what_is_measured(senses);
        let wanted = self.wanted().map(|wanted| format!("{wanted}; "));
        let recased = self
            .nearest_unit(typed)
            .filter(|unit| unit.eq_ignore_ascii_case(typed) && unit != typed);
        self.error(
            span,
            format!(
                "{}{typed} measures {measures}{}",
                wanted.unwrap_or_default(),
                did_you_mean(recased)
            ),
        )
    }
}
