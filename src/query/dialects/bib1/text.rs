//! Converts a term for a text or key field, including any values that are written in it.

use super::attributes::{Attributes, Relation, Truncation};
use super::{Condition, Read, RpnConverter};
use crate::query::dialects::{cql, terms};
use crate::query::{Query, Scope, native};
use crate::record::TextField;
use crate::text::words::OPTIONAL;

impl RpnConverter<'_> {
    pub(super) fn text(&mut self, term: &str, scope: Scope, attributes: &Attributes) -> Read {
        let scope = Scope { anchors: attributes.anchors, ..scope };
        let is_everything = attributes.relation == Relation::Always
            || term == "*" && attributes.truncation == Truncation::Typed;
        let clause = match attributes.relation {
            _ if is_everything && attributes.is_general() => Some(Query::Everything),
            Relation::Always => terms::clause("*", Scope::of(scope.fields), false),
            Relation::Other(sign) => return self.compared(term, sign, attributes),
            Relation::Equal if attributes.is_general() && !attributes.is_phrase => {
                let words = |part: &str| words(part, scope, attributes);
                terms::words_and_values(term, self.context.thesaurus, self.notes, words)?
            }
            Relation::Equal => words(term, scope, attributes),
        };
        let name = truncated(term, attributes.truncation);
        clause.map(|clause| terms::or_name(clause, &name, scope)).ok_or_else(|| {
            Condition::MalformedTerm.because("there are no letters or digits here to search for")
        })
    }

    /// Converts a comparison with a value and its unit. It applies to every quantity of that
    /// dimension.
    fn compared(&mut self, term: &str, sign: &str, attributes: &Attributes) -> Read {
        attributes.refuse_truncation()?;
        let written = if sign == "<>" { term.to_owned() } else { format!("{sign} {term}") };
        let found = native::bare_values(&written, 0..written.len(), self.context.thesaurus)?;
        match <[_; 1]>::try_from(found.values) {
            Ok([(span, value)]) if attributes.is_general() && span.len() == written.len() => {
                match sign {
                    "<>" => cql::unequal(&value.tests())
                        .map_err(|cause| Condition::IllegalTerm.because(cause)),
                    _ => Ok(self.one_clause(value)),
                }
            }
            _ if attributes.is_general() && term.contains(|c: char| c.is_ascii_digit()) => {
                Err(Condition::UseRequired.because(
                    "to compare this, name a quantity or the year, or give a value with its unit",
                ))
            }
            _ => Err(Condition::Relation.because("only a quantity or a year can be compared")),
        }
    }
}

/// Returns `None` if the term has nothing to search for.
fn words(term: &str, scope: Scope, attributes: &Attributes) -> Option<Query> {
    let truncation = attributes.truncation;
    if scope.fields.iter().all(TextField::is_key) {
        let is_whole =
            !attributes.is_truncated() && (truncation == Truncation::None || !term.contains('*'));
        let keys = scope.fields.iter().map(|field| Query::Key {
            field,
            key: field.key(term),
            is_pattern: false,
        });
        return match is_whole {
            true => (!term.is_empty()).then(|| Query::any_of(keys.collect())),
            false => terms::clause(&truncated(term, truncation), scope, false),
        };
    }
    let each: Vec<_> = match attributes.is_word_list && !attributes.is_phrase {
        true => term.split_whitespace().map(|word| truncated(word, truncation)).collect(),
        false => vec![truncated(term, truncation)],
    };
    let clauses: Vec<_> = if scope.is_names() {
        each.iter().filter_map(|name| terms::name_clause(name, scope)).collect()
    } else if attributes.is_phrase {
        Vec::from_iter(terms::clause(&each.concat(), scope, false))
    } else {
        let words = each.iter().flat_map(|part| part.split_whitespace());
        words.filter_map(|word| terms::clause(word, scope, true)).collect()
    };
    (!clauses.is_empty()).then(|| Query::all_of(clauses))
}

/// Rewrites `term` with the native wildcards that `truncation` asks for. Any other `*` or `?`
/// becomes a space.
fn truncated(term: &str, truncation: Truncation) -> String {
    let plain = term.replace(['*', '?'], " ");
    match truncation {
        Truncation::Typed => term.replace('?', " "),
        Truncation::None => plain,
        Truncation::Hash => plain.replace('#', "*"),
        Truncation::Ends(ends) => {
            let [start, end] = ends.map(|is_open| if is_open { "*" } else { "" });
            let inside = plain.trim_matches(|c: char| !c.is_alphanumeric());
            if inside.is_empty() { String::new() } else { format!("{start}{inside}{end}") }
        }
        Truncation::Masks => {
            let mut parts = term.split('?').map(|part| part.replace('*', " ").replace('#', "?"));
            let first = parts.next().unwrap_or_default();
            parts.fold(first, |pattern, part| {
                let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
                let count = part[..part.len() - rest.len()].parse::<u8>();
                pattern
                    + &count
                        .map_or("*".to_owned(), |count| OPTIONAL.to_string().repeat(count.into()))
                    + rest
            })
        }
    }
}
