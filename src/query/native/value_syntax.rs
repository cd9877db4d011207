//! Reads what follows a quantity's name, or `year`, in a native query.
//!
//! ```text
//! value = point ["±" number (unit | "%")] | [point] (".." | "-" | " to ") [point]
//! bounds = point ("<" | "<=" | ">" | ">=") point        after a comparison
//! point = amount [[" "] unit]
//! ```

use std::ops::Range;

use crate::error::QueryError;
use crate::exact::Exact;
use crate::pipeline::values::amount::{Amount, Tolerance};
use crate::pipeline::values::{Cursor, amount};
use crate::query::Context;
use crate::query::tree::Query;
use crate::query::values::{Condition, Point, Relation};
use crate::suggest::{self, did_you_mean};
use crate::text::{Plain, is_dash};
use crate::thesaurus::{Bound, Comparison, Doubt, QuantityId, Thesaurus, Unit};

const LONGEST_VALUE: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Colon,
    Exactly,
    Compare(Comparison),
}

impl Operator {
    /// The operator that `text` starts with, and its length. `:>` is taken for `>`.
    pub(super) fn starting(text: &str) -> Option<(Self, usize)> {
        let compare = |side, strict| Self::Compare(Comparison { side, strict });
        let operators = [
            ("==", Self::Exactly),
            (">=", compare(Bound::Above, false)),
            ("≥", compare(Bound::Above, false)),
            (">", compare(Bound::Above, true)),
            ("<=", compare(Bound::Below, false)),
            ("≤", compare(Bound::Below, false)),
            ("<", compare(Bound::Below, true)),
            ("=", Self::Colon),
        ];
        let body = text.strip_prefix(':').unwrap_or(text);
        let colon = text.len() - body.len();
        let found = operators.into_iter().find(|(sign, _)| body.starts_with(sign));
        found
            .map(|(sign, operator)| (operator, colon + sign.len()))
            .or((colon > 0).then_some((Self::Colon, colon)))
    }
}

pub(super) struct Clause {
    pub(super) query: Query,
    /// Where it ends in the query.
    pub(super) end: usize,
    pub(super) notes: Vec<String>,
}

/// A number as typed, with its unit if it has one.
struct Typed {
    amount: Amount,
    senses: Vec<Unit>,
    /// A tolerance given in another unit, converted to this one.
    reach: Option<Exact>,
}

struct Reader<'a> {
    query: &'a str,
    /// Where `plain` starts in the query.
    offset: usize,
    plain: &'a Plain<'a>,
    context: &'a Context<'a>,
    thesaurus: &'a Thesaurus,
    /// The quantities that the name stands for; none for `any`.
    named: &'a [QuantityId],
}

/// The clause for the name at `name`, whose value starts at `start`.
pub(super) fn clause(
    query: &str,
    name: Range<usize>,
    operator: Operator,
    start: usize,
    context: &Context,
) -> Result<Clause, QueryError> {
    let thesaurus = context.thesaurus;
    let written = query[name.clone()].to_lowercase();
    let (stem, modifier) = written.split_once('.').unwrap_or((&written, ""));
    if written == "year" {
        return super::years::clause(query, operator, start);
    }
    let Some(relation) = relation(modifier, operator) else {
        return Err(QueryError::new(
            query,
            name,
            "a quantity's name may end in `.within:`, `.covers:`, `.ends:` or `.is:`, and in nothing else",
        ));
    };
    let named = thesaurus.named(stem);
    if named.is_empty() && stem != "any" {
        return Err(QueryError::new(query, name, format!("`{stem}` is not a quantity")));
    }
    let plain = Plain::new(&query[start..query.floor_char_boundary(start + LONGEST_VALUE)]);
    let reader = Reader { query, offset: start, plain: &plain, context, thesaurus, named };
    let mut notes = Vec::new();
    let (end, condition) = reader.condition(&written, relation, operator, &mut notes)?;
    let query = match named {
        [] => super::bare_values::any_quantity(&condition, thesaurus, &mut notes),
        _ => reader.named_quantities(&condition, &mut notes),
    };
    let query = query.ok_or_else(|| {
        reader.error(0..end, "this value is out of bounds, or its units do not go together")
    })?;
    Ok(Clause { query, end: reader.place(0..end).end, notes })
}

fn relation(modifier: &str, operator: Operator) -> Option<Relation> {
    match (modifier, operator) {
        ("", _) => Some(Relation::Overlaps),
        ("within", Operator::Colon) => Some(Relation::Within),
        ("covers", Operator::Colon) => Some(Relation::Covers),
        ("ends", Operator::Colon) => Some(Relation::Ends),
        ("is", Operator::Colon) => Some(Relation::Overlaps),
        _ => None,
    }
}

/// The condition in a text that is one `any` clause.
pub(super) fn any_condition(text: &str, thesaurus: &Thesaurus) -> Option<Condition> {
    let (name, rest) = text.split_at(text.find([':', '<', '>'])?);
    let (operator, length) = Operator::starting(rest)?;
    let relation = relation(name.split_once('.').unwrap_or_default().1, operator)?;
    let plain = Plain::new(&rest[length..]);
    let context = &Context::new(thesaurus);
    let reader =
        Reader { query: plain.given(), offset: 0, plain: &plain, context, thesaurus, named: &[] };
    let (end, condition) = reader.condition(name, relation, operator, &mut Vec::new()).ok()?;
    (end == plain.text().len()).then_some(condition)
}

/// A number and a unit and nothing else, as `numdex units` takes them.
pub(crate) fn parse_measurement(text: &str, thesaurus: &Thesaurus) -> Result<Point, QueryError> {
    let plain = Plain::new(text);
    let context = &Context::new(thesaurus);
    let reader = Reader { query: text, offset: 0, plain: &plain, context, thesaurus, named: &[] };
    let start = Cursor::new(plain.text(), 0).spaced();
    let (end, typed) = reader
        .point(start)?
        .ok_or_else(|| reader.expected(start, "a number and a unit, like `3 miles`"))?;
    if typed.senses.is_empty() {
        return Err(reader.unknown_unit(end.spaced()));
    }
    if !end.rest().trim().is_empty() {
        return Err(reader.expected(end.spaced(), "nothing after the unit"));
    }
    Ok(Point::new(&typed.amount, &typed.senses))
}

fn word_at(cursor: Cursor) -> Range<usize> {
    let rest = cursor.rest();
    let length = rest.find([' ', ')', '"']).unwrap_or(rest.len());
    cursor.at..cursor.at + rest[..length].find("..").filter(|&dots| dots > 0).unwrap_or(length)
}

impl<'a> Reader<'a> {
    fn place(&self, span: Range<usize>) -> Range<usize> {
        let given = self.plain.given_span(span);
        self.offset + given.start..self.offset + given.end
    }

    fn error(&self, span: Range<usize>, message: impl Into<String>) -> QueryError {
        QueryError::new(self.query, self.place(span), message)
    }

    fn expected(&self, at: Cursor, what: &str) -> QueryError {
        self.error(word_at(at), format!("expected {what}"))
    }

    fn condition(
        &self,
        name: &str,
        relation: Relation,
        operator: Operator,
        notes: &mut Vec<String>,
    ) -> Result<(usize, Condition), QueryError> {
        let (name, modifier) = name.split_once('.').unwrap_or((name, ""));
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
        if let (Operator::Compare(_), Some((Operator::Compare(comparison), length))) =
            (operator, Operator::starting(end.rest()))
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
        let is_range = open_link.is_some() || second.is_some();
        let given = other_bound
            .iter()
            .map(|(_, typed)| typed)
            .chain(&second)
            .chain(&first)
            .find(|typed| !typed.senses.is_empty());
        let shared = match given {
            Some(typed) => typed.senses.clone(),
            None => self
                .default_unit(name)
                .ok_or_else(|| self.error(0..end.at, "`any` needs a unit"))?,
        };
        let point = |typed: &Typed| {
            Point::new(&typed.amount, if typed.senses.is_empty() { &shared } else { &typed.senses })
        };
        let around = |typed: &Typed| match (&typed.reach, point(typed)) {
            (Some(reach), Point { value, senses }) => {
                Condition::between(relation, [&value - reach, &value + reach], &senses)
            }
            (None, Point { senses, .. }) => {
                self.context.around(relation, &typed.amount, &senses, self.measured(&senses))
            }
        };
        if modifier == "is" {
            let ends = first.as_ref().zip(if is_range { second.as_ref() } else { first.as_ref() });
            let (low, high) =
                ends.ok_or_else(|| self.error(0..end.at, "`.is:` needs both ends"))?;
            return Ok((end.at, Condition::Both(Box::new([low, high].map(around)))));
        }
        let has_tolerance =
            [&first, &second].into_iter().flatten().any(|typed| typed.amount.tolerance.is_some());
        if has_tolerance && (is_range || operator != Operator::Colon)
            || is_range && operator != Operator::Colon
        {
            return Err(self.error(
                0..end.at,
                "`:` takes a range or a tolerance; the other operators take one plain value",
            ));
        }
        let condition = match (operator, first.as_ref().filter(|_| !is_range)) {
            (Operator::Compare(comparison), Some(only)) => {
                let bound = Condition::Reaches(comparison, point(only));
                match &other_bound {
                    Some((other, typed)) => {
                        Condition::Both(Box::new([bound, Condition::Reaches(*other, point(typed))]))
                    }
                    None => bound,
                }
            }
            (Operator::Exactly, Some(only)) => {
                Condition::Range(relation, [Some(point(only)), Some(point(only))])
            }
            (_, Some(only)) => around(only),
            (_, None) => {
                let ends = [first.as_ref().map(point), second.as_ref().map(point)];
                match &ends {
                    [Some(a), Some(b)] if a.senses == b.senses && a.value > b.value => {
                        notes.push(format!(
                            "the range `{}` was put in order",
                            &end.before()[body.at..]
                        ));
                    }
                    [None, _] | [_, None] if relation == Relation::Covers => {
                        return Err(
                            self.error(0..end.at, "no term covers an open range; give both ends")
                        );
                    }
                    _ => {}
                }
                Condition::Range(relation, ends)
            }
        };
        Ok((end.at, condition))
    }

    /// The named quantity that a unit fits.
    fn measured(&self, senses: &[Unit]) -> Option<QuantityId> {
        self.named.iter().copied().find(|&id| self.thesaurus.fitting(senses, id).is_some())
    }

    /// The user's unit or the preferred one, unless the name is itself a unit's: `celsius:100`.
    fn default_unit(&self, name: &str) -> Option<Vec<Unit>> {
        let mut own = self.thesaurus.units.parse(&name.replace('_', " "));
        own.retain(|unit| self.fits(unit));
        let first = *self.named.first()?;
        Some(if own.is_empty() { self.context.unit_of(first) } else { own })
    }

    fn fits(&self, unit: &Unit) -> bool {
        match self.named {
            [] => !self.thesaurus.measured_by(unit).is_empty(),
            named => named.iter().any(|&id| self.thesaurus.conversion(unit, id).is_some()),
        }
    }

    fn point(&self, start: Cursor<'a>) -> Result<Option<(Cursor<'a>, Typed)>, QueryError> {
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
            return Ok(Some((end, Typed { amount, senses, reach: None })));
        }
        let (mut end, senses) = self.unit(end)?;
        let mut reach = None;
        if let Some((after, tolerance)) = amount::trailing_tolerance(end) {
            (end, amount.tolerance) = (after, Some(tolerance));
            if let Tolerance::Absolute { plus, .. } = tolerance {
                let (after, own) = self.unit(end)?;
                if !own.is_empty() {
                    let ratio = self.thesaurus.units.ratio(&own, &senses);
                    let ratio = ratio.ok_or_else(|| {
                        self.error(
                            end.at..after.at,
                            "give the tolerance in the value's unit, or in %",
                        )
                    })?;
                    (end, reach) = (after, Some(plus.exact() * ratio));
                }
            }
        }
        Ok(Some((end, Typed { amount, senses, reach })))
    }

    /// The unit after a number, if there is one. After a space it may be a word of the query instead.
    fn unit(&self, end: Cursor<'a>) -> Result<(Cursor<'a>, Vec<Unit>), QueryError> {
        let start = end.spaced();
        let is_attached = start.at == end.at;
        let word = &start.text[word_at(start)];
        // A dot or dash after the unit starts a range, and an operator a clause; neither is a compound.
        let stops =
            ["..", " AND ", " OR ", " NOT "].into_iter().filter_map(|stop| start.rest().find(stop));
        let stop = stops.min().unwrap_or(start.rest().len());
        let written = self.thesaurus.units.read(&start.rest()[..stop]);
        let is_field =
            |length: usize| !is_attached && Operator::starting(&start.rest()[length..]).is_some();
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
        } else {
            Err(self.wrong_unit(start.at..after.at, &written.senses))
        }
    }

    /// "NM" and "nanometrs" after a number are no words to search for.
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
        let dimension = self.named.first().map(|&id| self.thesaurus[id].unit.dimension);
        suggest::nearest(typed, self.thesaurus.units.spellings_of(dimension))
    }

    fn unknown_unit(&self, start: Cursor) -> QueryError {
        let typed = &start.text[word_at(start)];
        if typed.is_empty() {
            return self.error(0..start.at, "the number needs a unit, like `3 miles`");
        }
        let mend =
            match (self.nearest_unit(typed), self.named.first().map(|&id| &self.thesaurus[id])) {
                (None, Some(quantity)) => format!("; {} is in {}", quantity.name, quantity.symbol),
                (nearest, _) => did_you_mean(nearest),
            };
        self.error(word_at(start), format!("unknown unit `{typed}`{mend}"))
    }

    fn wrong_unit(&self, span: Range<usize>, senses: &[Unit]) -> QueryError {
        let typed = &self.plain.text()[span.clone()];
        let measures = self.thesaurus.what_is_measured(senses);
        let wanted = self.named.first().map(|&id| &self.thesaurus[id]);
        let wanted =
            wanted.map(|quantity| format!("{} is in {}; ", quantity.name, quantity.symbol));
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

    fn named_quantities(&self, condition: &Condition, notes: &mut Vec<String>) -> Option<Query> {
        let mut clauses = Vec::new();
        for quantity in self.named.iter().map(|&id| &self.thesaurus[id]) {
            let Some(test) = condition.test(quantity.id, self.thesaurus) else { continue };
            if let Some((opposite, mirrored)) = quantity.negative.zip(test.mirrored()) {
                let ids = [Some(opposite), quantity.has_either_sign.then_some(quantity.id)];
                let clauses = ids.into_iter().flatten().map(|id| Query::Value(id, mirrored));
                let instead = Query::any_of(clauses.collect()).native(self.thesaurus);
                notes.push(format!(
                    "a negative {} is indexed without its sign; try `{instead}`",
                    quantity.name
                ));
            }
            clauses.push(Query::Value(quantity.id, test));
        }
        (!clauses.is_empty()).then(|| Query::any_of(clauses))
    }
}
