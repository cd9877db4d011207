//! Reads what follows the name of a quantity or a property, or `year`, in a native query.
//!
//! ```text
//! value = point ["±" number (unit | "%")] | [point] (".." | "-" | " to ") [point]
//! bounds = point ("<" | "<=" | ">" | ">=") point        after a comparison
//! point = amount [[" "] unit]
//! ```

use std::ops::Range;

use crate::error::QueryError;
use crate::pipeline::values::Cursor;
use crate::query::Context;
use crate::query::tree::Query;
use crate::query::values::{Comparator, Condition, Point, Property, Relation, TypedValue};
use crate::text::{Plain, is_dash};
use crate::thesaurus::{QuantityId, Thesaurus, Unit};

const MAX_VALUE_LENGTH: usize = 300;

pub(super) struct Clause {
    pub(super) query: Query,
    /// The offset in the query at which the clause ends.
    pub(super) end: usize,
    pub(super) notes: Vec<String>,
}

pub(super) struct ValueParser<'a> {
    query: &'a str,
    /// Where `plain` starts in the query.
    offset: usize,
    pub(super) plain: &'a Plain<'a>,
    context: &'a Context<'a>,
    pub(super) thesaurus: &'a Thesaurus,
    /// The quantities that the name stands for; none for `any` and for an unlisted property.
    pub(super) named: &'a [QuantityId],
    pub(super) subject: Subject<'a>,
}

/// What a clause's name stands for.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Quantities(&'a [QuantityId]),
    /// A name in quotation marks takes any unit, because unlisted properties may end in it.
    Property {
        property: &'a Property,
        is_quoted: bool,
    },
}

/// What stands before a value.
pub(super) struct Head {
    /// The name, with any suffix such as `.within`.
    pub(super) name: Range<usize>,
    /// Where that suffix starts, or else the end of the name.
    pub(super) stem_end: usize,
    pub(super) comparator: Comparator,
}

/// Parses the clause whose name has the span `name` and whose value starts at `start`.
pub(super) fn clause(
    query: &str,
    name: Range<usize>,
    comparator: Comparator,
    start: usize,
    context: &Context,
) -> Result<Clause, QueryError> {
    let written = query[name.clone()].to_lowercase();
    let stem = written.split('.').next().unwrap_or_default();
    if written == "year" {
        return super::years::clause(query, comparator, start);
    }
    let stem_end = query[name.clone()].find('.').map_or(name.end, |dot| name.start + dot);
    let head = Head { name, stem_end, comparator };
    let named = context.thesaurus.searchable(stem);
    if named.is_empty() && stem != "any" {
        head.relation(query)?;
        return Err(QueryError::new(query, head.name, format!("`{stem}` is not a quantity")));
    }
    clause_on(Subject::Quantities(named), query, head, start, context)
}

impl Head {
    fn relation(&self, query: &str) -> Result<Relation, QueryError> {
        let suffix = query[self.stem_end..self.name.end].to_lowercase();
        relation(suffix.strip_prefix('.').unwrap_or_default(), self.comparator).ok_or_else(|| {
            let message = "a quantity's name may end in `.within:`, `.covers:`, `.ends:` or `.is:`, and in nothing else";
            QueryError::new(query, self.name.clone(), message)
        })
    }
}

/// Parses the value that starts at `start`.
pub(super) fn clause_on(
    subject: Subject,
    query: &str,
    head: Head,
    start: usize,
    context: &Context,
) -> Result<Clause, QueryError> {
    let (thesaurus, relation) = (context.thesaurus, head.relation(query)?);
    let plain = Plain::new(&query[start..query.floor_char_boundary(start + MAX_VALUE_LENGTH)]);
    let parser = ValueParser::new(query, start, &plain, context, subject);
    let [stem, suffix] = [head.name.start..head.stem_end, head.stem_end..head.name.end]
        .map(|part| query[part].to_lowercase());
    let mut notes = Vec::new();
    let (end, condition) =
        parser.condition(&stem, suffix == ".is", relation, head.comparator, &mut notes)?;
    let query = match subject {
        Subject::Quantities([]) => {
            super::bare_values::any_quantity(&condition, thesaurus, &mut notes)
        }
        Subject::Quantities(_) => parser.named_quantities(&condition, &mut notes),
        Subject::Property { property, .. } => property.clause(&condition, thesaurus),
    };
    let query = query.ok_or_else(|| {
        parser.error(0..end, "this value is out of bounds, or its units do not go together")
    })?;
    Ok(Clause { query, end: parser.place(0..end).end, notes })
}

fn relation(modifier: &str, comparator: Comparator) -> Option<Relation> {
    match (modifier, comparator) {
        ("", _) => Some(Relation::Overlaps),
        ("within", Comparator::Equals) => Some(Relation::Within),
        ("covers", Comparator::Equals) => Some(Relation::Covers),
        ("ends", Comparator::Equals) => Some(Relation::Ends),
        ("is", Comparator::Equals) => Some(Relation::Overlaps),
        _ => None,
    }
}

/// Parses a text that consists of a single `any` clause.
pub(super) fn any_condition(text: &str, thesaurus: &Thesaurus) -> Option<Condition> {
    let (name, rest) = text.split_at(text.find([':', '<', '>'])?);
    let (comparator, length) = Comparator::native(rest)?;
    let relation = relation(name.split_once('.').unwrap_or_default().1, comparator)?;
    let plain = Plain::new(&rest[length..]);
    let context = &Context::new(thesaurus);
    let parser = ValueParser::new(plain.given(), 0, &plain, context, Subject::Quantities(&[]));
    let (end, condition) = parser
        .condition("any", name.ends_with(".is"), relation, comparator, &mut Vec::new())
        .ok()?;
    (end == plain.text().len()).then_some(condition)
}

/// Parses a number and a unit with nothing after them, as `numdex units` takes them.
pub(crate) fn parse_measurement(text: &str, thesaurus: &Thesaurus) -> Result<Point, QueryError> {
    let plain = Plain::new(text);
    let context = &Context::new(thesaurus);
    let parser = ValueParser::new(text, 0, &plain, context, Subject::Quantities(&[]));
    let start = Cursor::new(plain.text(), 0).spaced();
    let (end, typed) = parser
        .point(start)?
        .ok_or_else(|| parser.expected(start, "a number and a unit, like `3 miles`"))?;
    if typed.senses.is_empty() {
        return Err(parser.unknown_unit(end.spaced()));
    }
    if !end.rest().trim().is_empty() {
        return Err(parser.expected(end.spaced(), "nothing after the unit"));
    }
    Ok(typed.point())
}

pub(super) fn word_at(cursor: Cursor) -> Range<usize> {
    let rest = cursor.rest();
    let length = rest.find([' ', ')', '"']).unwrap_or(rest.len());
    cursor.at..cursor.at + rest[..length].find("..").filter(|&dots| dots > 0).unwrap_or(length)
}

impl<'a> ValueParser<'a> {
    fn new(
        query: &'a str,
        offset: usize,
        plain: &'a Plain<'a>,
        context: &'a Context<'a>,
        subject: Subject<'a>,
    ) -> Self {
        let thesaurus = context.thesaurus;
        let named = match subject {
            Subject::Quantities(named) => named,
            Subject::Property { property, .. } => property.quantities(thesaurus),
        };
        Self { query, offset, plain, context, thesaurus, named, subject }
    }

    fn place(&self, span: Range<usize>) -> Range<usize> {
        let given = self.plain.given_span(span);
        self.offset + given.start..self.offset + given.end
    }

    pub(super) fn error(&self, span: Range<usize>, message: impl Into<String>) -> QueryError {
        QueryError::new(self.query, self.place(span), message)
    }

    fn expected(&self, at: Cursor, what: &str) -> QueryError {
        self.error(word_at(at), format!("expected {what}"))
    }

    /// Reads the value, and returns it with its span, which includes any closing quotation mark.
    fn value(&self, comparator: Comparator) -> Result<(TypedValue, Range<usize>), QueryError> {
        let start = Cursor::new(self.plain.text(), 0);
        let quoted = start.past_any(&["\"", "“"]);
        let body = quoted.unwrap_or(start);
        let (mut end, mut first, mut second) = (body, None, None);
        if let Some((after, typed)) = self.point(body)? {
            (end, first) = (after, Some(typed));
        }
        let open_link = end.spaced().past_any(&["...", ".."]);
        let closed_link =
            end.past(" to ").or(end.past_sign(is_dash)).or(end.past_any(&[" - ", " – "]));
        if let Some(after) = open_link.or(closed_link) {
            // "400.. laser" is open; "400 .. 450" is not.
            let far = self.point(if end.past(" ").is_some() || after.spaced().is_at_digit() {
                after.spaced()
            } else {
                after
            })?;
            end = open_link.unwrap_or(end);
            if let Some((after, typed)) = far {
                (end, second) = (after, Some(typed));
            }
        }
        let mut other_bound = None;
        if let (Comparator::Compare(_), Some((Comparator::Compare(comparison), length))) =
            (comparator, Comparator::native(end.rest()))
            && let Some((after, typed)) = self.point(end.advanced(length))?
        {
            (end, other_bound) = (after, Some((comparison, typed)));
        }
        if first.is_none() && second.is_none() {
            return Err(self.expected(body, "a number or a range, like `1.5..1.6`, and a unit"));
        }
        if quoted.is_some() {
            end = end
                .past_any(&["\"", "”"])
                .ok_or_else(|| self.expected(end.spaced(), "the closing quotation mark"))?;
        }
        if !end.rest().is_empty() && end.past_any(&[" ", ")", ", "]).is_none() {
            return Err(self.expected(end, "a space after the value; a range is written `1..2`"));
        }
        let value = match (first, second, other_bound) {
            (Some(only), None, None) if open_link.is_none() => TypedValue::Single(only),
            (Some(first), None, Some((comparison, second))) if open_link.is_none() => {
                TypedValue::Bounds(first, comparison, second)
            }
            (first, second, _) => TypedValue::Range([first, second]),
        };
        Ok((value, body.at..end.at))
    }

    /// Returns the offset at which the value ends, and the condition that a term must meet.
    fn condition(
        &self,
        name: &str,
        asks_for_ends: bool,
        relation: Relation,
        comparator: Comparator,
        notes: &mut Vec<String>,
    ) -> Result<(usize, Condition), QueryError> {
        let (value, place) = self.value(comparator)?;
        let refusal = |message| self.error(0..place.end, message);
        let value = match self.subject {
            Subject::Quantities(_) => value.with_units(|| self.default_unit(name)),
            Subject::Property { property, .. } => {
                let default = property.default_unit(&value, self.context);
                value.with_units(|| Some(default))
            }
        };
        let value =
            value.ok_or_else(|| self.error(0..place.end, format!("`{name}` needs a unit")))?;
        if asks_for_ends {
            let ends = match &value {
                TypedValue::Single(only) => [only, only],
                TypedValue::Range([Some(low), Some(high)]) => [low, high],
                _ => return Err(refusal("`.is:` needs both ends")),
            };
            let ends = ends.map(|end| end.around(relation, self.named, self.context));
            return Ok((place.end, Condition::Both(Box::new(ends))));
        }
        let condition = value.condition(comparator, relation, self.named, self.context);
        let condition = condition.ok_or_else(|| {
            refusal("`:` takes a range or a tolerance; the other operators take one plain value")
        })?;
        match (&value, &condition) {
            (TypedValue::Range(_), Condition::Range(_, [Some(a), Some(b)]))
                if a.senses == b.senses && a.value > b.value =>
            {
                let range = &self.plain.text()[place.clone()];
                notes.push(format!("the range `{range}` was put in order"));
            }
            (_, Condition::Range(Relation::Covers, [None, _] | [_, None])) => {
                return Err(refusal("no term covers an open range; give both ends"));
            }
            _ => {}
        }
        Ok((place.end, condition))
    }

    /// Returns the unit for a number that has none: the user's choice or the preferred unit, unless
    /// the name is itself a unit, as in `celsius:100`.
    fn default_unit(&self, name: &str) -> Option<Vec<Unit>> {
        let mut name_as_unit = self.thesaurus.units.parse(&name.replace('_', " "));
        name_as_unit.retain(|unit| self.fits(unit));
        let first = *self.named.first().filter(|id| !id.is_other())?;
        Some(if name_as_unit.is_empty() { self.context.unit_of(first) } else { name_as_unit })
    }

    fn named_quantities(&self, condition: &Condition, notes: &mut Vec<String>) -> Option<Query> {
        let mut clauses = Vec::new();
        for id in
            self.named.iter().filter_map(|&id| self.thesaurus.narrowed(id, condition.senses()))
        {
            let Some(test) = condition.test(id, self.thesaurus) else { continue };
            let quantity = &self.thesaurus[id];
            if let Some((opposite, mirrored)) = quantity.negative.zip(test.mirrored()) {
                let ids = [Some(opposite), quantity.has_either_sign.then_some(quantity.id)];
                let clauses = ids.into_iter().flatten().map(|id| Query::Value(id, mirrored));
                let instead = Query::any_of(clauses.collect()).native(self.thesaurus);
                notes.push(format!(
                    "a negative {} is indexed without its sign; try `{instead}`",
                    quantity.name
                ));
            }
            clauses.push(Query::Value(id, test));
        }
        (!clauses.is_empty()).then(|| Query::any_of(clauses))
    }
}
