//! The parts of CQL that the vendors' dialects lack: relations, and modifiers after a slash.
//!
//! ```text
//! clause   = [index relation {"/" modifier}] term
//! relation = "=" | "==" | "<>" | "<" | "<=" | ">" | ">="
//!          | "adj" | "all" | "any" | "within" | "encloses"
//! ```

use super::lexer::{self, Field, Kind, SIGNS, Token};
use super::meaning::TreeBuilder;
use super::syntax::{Meaning, OWN_SET, Target};
use super::{numbers, properties, tables, terms};
use crate::error::{QueryError, QueryErrorKind};
use crate::query::boolean::Operator;
use crate::query::proximity::Proximity;
use crate::query::values::{Condition, Point, Relation};
use crate::query::words::Scope;
use crate::query::{Context, Query, Test};
use crate::record::{FieldSet, TextField};
use crate::thesaurus::{Bound, Comparison, QuantityId, Thesaurus};

pub(super) const NAMED_RELATIONS: [&str; 7] =
    ["adj", "all", "any", "exact", "within", "encloses", "scr"];

pub(super) const UNEQUAL_COMPARISON: &str =
    "\"not equal\" takes a value or a range, and no comparison";

/// Parses the modifiers at the start of `text`. Returns the name of each in lower case with the
/// text after the name, and the total length of the modifiers.
fn modifiers(text: &str) -> (Vec<(String, &str)>, usize) {
    let (mut found, mut rest) = (Vec::new(), text);
    while let Some(after) = rest.trim_start().strip_prefix('/').map(str::trim_start) {
        let name = after.find(|c: char| !c.is_alphanumeric() && c != '.').unwrap_or(after.len());
        let signs = after[name..].trim_start();
        let value = signs.trim_start_matches(SIGNS).trim_start();
        let length = match value.strip_prefix('"') {
            _ if !signs.starts_with(SIGNS) => None,
            Some(quoted) => Some(quoted.find('"').map_or(value.len(), |end| end + 2)),
            None => Some(value.find([' ', '/', '(', ')', '"']).unwrap_or(value.len())),
        };
        let end = length.map_or(name, |length| after.len() - value.len() + length);
        let bare = after[..name].rsplit('.').next().unwrap_or_default();
        found.push((bare.to_lowercase(), after[name..end].trim()));
        rest = &after[end..];
    }
    (found, text.len() - rest.len())
}

fn name_length(text: &str) -> usize {
    let is_sign = text.starts_with(SIGNS);
    text.find(|c: char| if is_sign { !SIGNS.contains(&c) } else { !c.is_alphabetic() && c != '.' })
        .unwrap_or(text.len())
}

/// Returns the length of the relation at the start of `text`, including its modifiers. Any name but
/// an operator's counts as a relation if a term follows it.
pub(super) fn relation_length(text: &str) -> Option<usize> {
    let name = name_length(text);
    let length = name + modifiers(&text[name..]).1;
    let is_operator =
        ["and", "or", "not", "prox", "sortby"].contains(&text[..name].to_lowercase().as_str());
    let has_term = text[length..].starts_with([' ', '"', '(']) && !text[length..].trim().is_empty();
    (text.starts_with(SIGNS) || name > 0 && !is_operator && has_term).then_some(length)
}

/// Reads `prox`, or a Boolean operator with modifiers, and returns its token kind and length.
pub(super) fn modified_operator(text: &str) -> Option<(Kind, usize)> {
    let name = text[..name_length(text)].to_lowercase();
    let (found, length) = modifiers(text.get(name.len()..)?);
    let refusal = |fault, (name, value): &(String, &str)| {
        Kind::Fault(fault, format!("numdex cannot honour the modifier `{name}{value}`"))
    };
    let kind = match name.as_str() {
        "and" | "or" | "not" => refusal(QueryErrorKind::Modifier, found.first()?),
        "prox" if !text[name.len()..].starts_with(char::is_numeric) => {
            let proximity = found.iter().try_fold(
                Proximity { max_gap: 0, is_ordered: false },
                |proximity, modifier| {
                    with_modifier(proximity, &modifier.0, &modifier.1.replace(' ', ""))
                        .ok_or_else(|| refusal(QueryErrorKind::Proximity, modifier))
                },
            );
            proximity
                .map_or_else(|fault| fault, |proximity| Kind::Operator(Operator::Near(proximity)))
        }
        _ => return None,
    };
    Some((kind, name.len() + length))
}

/// Applies one modifier of `prox`; `None` if it is unsupported. In CQL, adjacent words are at
/// distance 1.
fn with_modifier(proximity: Proximity, name: &str, value: &str) -> Option<Proximity> {
    let within = |sign, steps| value.strip_prefix(sign)?.parse::<u32>().ok()?.checked_sub(steps);
    match (name, value) {
        ("ordered" | "unordered", "") => {
            Some(Proximity { is_ordered: name == "ordered", ..proximity })
        }
        ("unit", "=word") => Some(proximity),
        ("distance", "=1") => Some(Proximity { max_gap: 0, ..proximity }),
        ("distance", _) => {
            Some(Proximity { max_gap: within("<=", 1).or(within("<", 2))?, ..proximity })
        }
        _ => None,
    }
}

impl TreeBuilder<'_> {
    pub(super) fn cql_clause(
        &mut self,
        term: &Token,
        field: Option<&Field>,
        target: Target,
    ) -> Result<Query, QueryError> {
        let place = field.map_or(term.span.clone(), |field| field.relation.clone());
        let whole = field.map_or("=", |field| &self.text[field.relation.clone()]);
        let (relation, rest) = whole.split_at(name_length(whole));
        let relation = relation.to_lowercase().replace("cql.", "");
        let (mut is_stemmed, mut unit, mut is_typed) = (None, "", false);
        for (name, value) in modifiers(rest).0 {
            match (name.as_str(), target) {
                ("stem" | "unstem", Target::Text(_)) => is_stemmed = Some(name == "stem"),
                ("unit", Target::Quantity(_) | Target::Property) => {
                    unit = value.trim_matches(['=', ' ', '"'])
                }
                ("allwords", _) if relation == "=" => is_typed = true,
                ("relevant" | "word" | "masked" | "ignorecase" | "ignoreaccents" | "number", _) => {
                }
                _ => {
                    return Err(self.error(
                        QueryErrorKind::Modifier,
                        place,
                        format!("numdex cannot honour the modifier `{name}` here"),
                    ));
                }
            }
        }
        let written = self.content(term);
        let clause = match (target, relation.as_str()) {
            _ if term.kind == Kind::Sign => {
                return Err(self.error(
                    QueryErrorKind::Syntax,
                    term.span.clone(),
                    "expected a term",
                ));
            }
            // A name or an id is one thing, however many words it has.
            (Target::Text(scope), _)
                if is_typed && !scope.is_names() && !scope.fields.iter().all(TextField::is_key) =>
            {
                self.cql_typed(written, scope)
            }
            (Target::Text(scope), _) => self.cql_text(
                written,
                &relation,
                scope,
                is_stemmed.or((term.kind == Kind::Word).then_some(true)),
            ),
            (_, "any") => Some(Ok(Query::any_of(self.cql_list(term, field, target, unit)?))),
            (_, "all") => Some(Ok(Query::all_of(self.cql_list(term, field, target, unit)?))),
            (Target::Quantity(_) | Target::Property, _) => {
                self.cql_value(&format!("{written} {unit}"), &relation, field, target)?
            }
            (Target::Other(Meaning::Year), "<" | "<=" | ">" | ">=" | "<>") => {
                Some(years(written, &relation))
            }
            (_, "=" | "==" | "exact" | "scr" | "within") => {
                return self.clause(std::slice::from_ref(term), target);
            }
            _ => None,
        };
        let unfit = format!(
            "the relation `{relation}` does not apply here; a phrase needs quotation marks"
        );
        let clause = clause.ok_or_else(|| self.error(QueryErrorKind::Relation, place, unfit))?;
        clause.map_err(|cause| self.error(QueryErrorKind::Value, term.span.clone(), cause))
    }

    /// The clause for a value of a quantity, or else of the property that `field` names. Returns
    /// `None` if the relation does not apply to values.
    pub(super) fn cql_value(
        &mut self,
        written: &str,
        relation: &str,
        field: Option<&Field>,
        target: Target,
    ) -> Result<Option<Result<Query, String>>, QueryError> {
        if let Target::Quantity(quantity) = target {
            return Ok(value(written, relation, quantity, self.context, self.notes));
        }
        let mut notes = Vec::new();
        let property = field.map(|field| self.property(field, &mut notes)).transpose()?;
        self.notes.extend(notes);
        Ok(match property.flatten() {
            Some(property) => {
                properties::value(written, relation, &property, self.context, self.notes)
            }
            None => Some(Err("the index names no property".to_owned())),
        })
    }

    /// Reads a term as a person types it into a search form: all its words, or else a name.
    fn cql_typed(&mut self, written: &str, scope: Scope) -> Option<Result<Query, String>> {
        // A title that was pasted may end in a question mark.
        let written = written.replace('?', " ");
        let words = self.cql_text(&written, "all", scope, None)?;
        Some(words.map(|words| terms::or_name(words, &written, scope)))
    }

    /// Returns `None` if the relation does not apply to words.
    fn cql_text(
        &mut self,
        written: &str,
        relation: &str,
        scope: Scope,
        is_stemmed: Option<bool>,
    ) -> Option<Result<Query, String>> {
        let syntax = self.syntax;
        let one = |written: &str, is_stemmed| {
            let is_whole = matches!(relation, "==" | "exact" | "<>");
            let anchors =
                [written.starts_with('^'), written.ends_with('^') && !written.ends_with("\\^")]
                    .map(|anchor| anchor || is_whole);
            let (native, scope) = (
                terms::with_native_wildcards(written.trim_matches('^'), syntax),
                Scope { anchors, ..scope },
            );
            if scope.is_names() {
                terms::name_clause(&native, scope)
            } else {
                terms::clause(&native, scope, is_stemmed)
                    .map(|words| terms::or_name(words, &native, scope))
            }
        };
        let each = |written: &str| {
            Some(
                written
                    .split_whitespace()
                    .filter_map(|word| one(word, is_stemmed != Some(false)))
                    .collect::<Vec<_>>(),
            )
            .filter(|all| !all.is_empty())
        };
        let clause = match relation {
            "=" | "scr" | "adj" | "==" | "exact" => one(written, is_stemmed == Some(true)),
            "<>" => one(written, false).map(|whole| Query::Not(Box::new(whole))),
            "all" if scope.is_general() => {
                let words = |part: &str| each(part).map(Query::all_of);
                match terms::words_and_values(written, self.context.thesaurus, self.notes, words) {
                    Ok(clause) => clause,
                    Err(error) => return Some(Err(error.to_string())),
                }
            }
            "all" => each(written).map(Query::all_of),
            "any" => each(written).map(Query::any_of),
            _ => return None,
        };
        Some(clause.ok_or_else(|| "there are no letters or digits here to search for".to_owned()))
    }
}

/// `sign` is a comparison, `<>` or nothing.
pub(super) fn years(written: &str, sign: &str) -> Result<Query, String> {
    let compared = |sign| numbers::years(&format!("{sign}{written}"));
    match sign {
        "<>" => Ok(Query::any_of(vec![compared("<")?, compared(">")?])),
        _ => compared(sign),
    }
}

/// Returns `None` if the relation does not apply to values.
pub(super) fn value(
    written: &str,
    relation: &str,
    quantity: QuantityId,
    context: &Context,
    notes: &mut Vec<String>,
) -> Option<Result<Query, String>> {
    if relation == "=" && written.trim() == "*" {
        return Some(Ok(Query::Value(quantity, Test::Exists)));
    }
    let condition = condition(written, relation, context.thesaurus, |written, how| {
        numbers::condition(written, how, quantity, context, notes)
    })?;
    Some(condition.and_then(|condition| {
        let test = condition.test(quantity, context.thesaurus).ok_or(numbers::OUT_OF_BOUNDS)?;
        if relation == "<>" {
            unequal(&[(quantity, test)])
        } else {
            Ok(Query::Value(quantity, test))
        }
    }))
}

/// What a relation and its term ask of a value, with `<>` taken as `=`. `read` parses a value in the
/// vendors' syntax. Returns `None` if the relation does not apply to values.
pub(super) fn condition(
    written: &str,
    relation: &str,
    thesaurus: &Thesaurus,
    read: impl FnOnce(&str, Relation) -> Result<Condition, String>,
) -> Option<Result<Condition, String>> {
    let (sign, how) = match relation {
        "=" | "scr" | "<>" => ("", Relation::Overlaps),
        "==" | "exact" => (">=", Relation::Overlaps),
        "<" | "<=" | ">" | ">=" => (relation, Relation::Overlaps),
        "within" => ("", Relation::Within),
        // `encloses` with a single value means overlap with that value, widened by the precision of
        // its digits.
        "encloses" if numbers::is_range(written, thesaurus) => ("", Relation::Covers),
        "encloses" => ("", Relation::Overlaps),
        _ => return None,
    };
    Some(read(&format!("{sign}{written}"), how).map(|condition| match (relation, condition) {
        ("==" | "exact", Condition::Reaches(_, Point { value, senses })) => {
            Condition::between(how, [value.clone(), value], &senses)
        }
        (_, condition) => condition,
    }))
}

/// Builds the query for `<>`: some indexed term must extend outside one of these values or ranges.
pub(super) fn unequal(tests: &[(QuantityId, Test)]) -> Result<Query, String> {
    let each = tests.iter().map(|&(quantity, test)| {
        let past = |side, end| {
            Query::Value(quantity, Test::Reaches(Comparison { side, strict: true }, end))
        };
        match test {
            Test::Overlaps(low, high) => {
                Ok(Query::Or(vec![past(Bound::Below, low), past(Bound::Above, high)]))
            }
            _ => Err(UNEQUAL_COMPARISON.to_owned()),
        }
    });
    each.collect::<Result<_, _>>().map(Query::any_of)
}

/// Returns what the index `name` searches. The lead-in of a quantity is accepted as an index name
/// too.
pub(super) fn index(name: &str, thesaurus: &Thesaurus) -> Option<Target> {
    tables::CQL.target(name, thesaurus).or_else(|| {
        match thesaurus.named(name.strip_prefix(OWN_SET).unwrap_or(name)) {
            [only] => Some(Target::Quantity(*only)),
            _ => None,
        }
    })
}

/// Returns the indexes other than the quantities, each with whether it can be scanned.
pub(crate) fn cql_indexes() -> impl Iterator<Item = (&'static str, bool)> {
    tables::CQL.codes().map(|(name, meaning)| (name, matches!(meaning, Meaning::Text(_))))
}

/// Parses a scan clause into the fields whose words are to be listed, and the word to start at.
pub(crate) fn scan_clause(
    text: &str,
    thesaurus: &Thesaurus,
) -> Result<(FieldSet, String), QueryError> {
    let fault = |fault, message: &str| QueryError::new(text, 0..text.len(), message).of_kind(fault);
    let tokens = lexer::tokens(text, &tables::CQL, thesaurus);
    let (name, relation, term) = match &tokens[..] {
        [term] => ("text", "=", term),
        [Token { kind: Kind::FieldBefore(field), .. }, term] => {
            (text[field.codes.clone()].trim(), text[field.relation.clone()].trim(), term)
        }
        _ => {
            return Err(fault(
                QueryErrorKind::Syntax,
                "expected one clause, such as `title = laser`",
            ));
        }
    };
    let start = match &term.kind {
        Kind::Quoted(inside) => &text[inside.clone()],
        Kind::Word => &text[term.span.clone()],
        _ => return Err(fault(QueryErrorKind::Syntax, "expected a term")),
    };
    match index(name, thesaurus) {
        _ if !["=", "any", "all", "adj", "scr"].contains(&relation) => {
            Err(fault(QueryErrorKind::Relation, "single words are listed, under the relation `=`"))
        }
        Some(Target::Text(scope)) => Ok((scope.fields, start.to_owned())),
        _ => Err(fault(QueryErrorKind::Field, &format!("`{name}` has no list of words"))),
    }
}
