//! Decodes and runs the query of a Search request.

use super::association::{Answered, Exchange};
use super::ber::{Decoded, Malformed, OID, Tag, Value};
use super::sets::Sets;
use crate::library::ResultSet;
use crate::library::bib1::{
    Attribute, Condition, IntUnit, MAX_GAP, Name, Operator, Proximity, Rpn, Term,
};

const BIB_1: &str = "1.2.840.10003.3.1";
const CQL: &str = "1.2.840.10003.16.2";
const MAX_OPERATORS: usize = 1000;

impl Exchange<'_> {
    pub(super) fn search(&self, query: &Value, sets: &Sets) -> Answered<ResultSet> {
        let kind = query.tagged(OID).map(Value::oid).unwrap_or_default();
        match query.tag {
            Tag::Context(1 | 101) => {
                check_attribute_set(query.tagged(OID))?;
                let root = query.optional(0).map_or_else(|| query.member(1), Ok)?;
                let rpn = Tree { sets, operators: 0 }.node(root)?;
                self.library.search_rpn(rpn, self.time_limit)?
            }
            Tag::Context(104) if kind == CQL => {
                let text = query.optional(1).map_or_else(|| query.member(0), Ok)?.text();
                Ok(self.library.search_cql(&text, self.time_limit)?)
            }
            _ => Err(Condition::QueryType.because("a query is of type 1 or 101, or is CQL")),
        }
    }
}

pub(super) fn check_attribute_set(set: Option<&Value>) -> Answered<()> {
    let other = set.map(Value::oid).filter(|set| set != BIB_1);
    other.map_or(Ok(()), |set| Err(Condition::AttributeSet.because(set)))
}

struct Tree<'a> {
    sets: &'a Sets,
    operators: usize,
}

impl<'a> Tree<'a> {
    fn node(&mut self, node: &Value) -> Answered<Rpn<&'a ResultSet>> {
        match (node.tag, &node.members[..]) {
            (Tag::Context(0), [operand]) => self.operand(operand),
            (Tag::Context(1), [left, right, joint]) => {
                self.count(1)?;
                Ok(Rpn::Joined(
                    operator(joint.inner()?)?,
                    Box::new([self.node(left)?, self.node(right)?]),
                ))
            }
            _ => {
                Err(Condition::MalformedQuery
                    .because("expected an operand, or two with an operator"))
            }
        }
    }

    fn count(&mut self, operators: usize) -> Answered<()> {
        self.operators += operators;
        match self.operators > MAX_OPERATORS {
            true => Err(Condition::TooManyOperators.because(format!(
                "with its sets written out, a query has {MAX_OPERATORS} at most"
            ))),
            false => Ok(()),
        }
    }

    fn operand(&mut self, operand: &Value) -> Answered<Rpn<&'a ResultSet>> {
        match operand.tag {
            Tag::Context(31) => {
                let set = self.sets.get(&operand.text())?;
                self.count(set.operators())?;
                Ok(Rpn::Set(set))
            }
            Tag::Context(214) => Err(Condition::SetWithAttributes.because("")),
            _ => attributes_and_term(operand).map(|(attributes, term)| Rpn::Term(attributes, term)),
        }
    }
}

fn operator(choice: &Value) -> Answered<Operator> {
    match choice.tag {
        Tag::Context(0) => Ok(Operator::And),
        Tag::Context(1) => Ok(Operator::Or),
        Tag::Context(2) => Ok(Operator::AndNot),
        Tag::Context(3) => proximity(choice).map(Operator::Near),
        _ => Err(Condition::Operator.because("")),
    }
}

/// Decodes a proximity operator. In Z39.50, adjacent words are at distance 1.
fn proximity(proximity: &Value) -> Answered<Proximity> {
    const WORD: i64 = 2;
    let (distance, unit) = (proximity.member(2)?.integer::<i64>()?, proximity.member(5)?.inner()?);
    if unit.tag != Tag::Context(1) || unit.integer::<i64>()? != WORD {
        return Err(Condition::ProximityUnit.because(unit.integer::<i64>()?));
    }
    if proximity.optional(1).is_some_and(Value::is_true) {
        return Err(Condition::Operator.because("a proximity with exclusion"));
    }
    let max_gap = match (proximity.member(4)?.integer::<i64>()?, distance) {
        (1, _) => distance.saturating_sub(2),
        (2, _) | (3, 1) => distance.saturating_sub(1),
        (3, _) => return Err(Condition::ProximityDistance.because(distance)),
        (relation, _) => return Err(Condition::ProximityRelation.because(relation)),
    };
    let max_gap = u32::try_from(max_gap).ok().filter(|&max_gap| max_gap <= MAX_GAP);
    Ok(Proximity {
        max_gap: max_gap.ok_or_else(|| Condition::ProximityDistance.because(distance))?,
        is_ordered: proximity.member(3)?.is_true(),
    })
}

pub(super) fn attributes_and_term(operand: &Value) -> Answered<(Vec<Attribute>, Term)> {
    let [list, term] = &operand.members[..] else {
        return Err(Condition::MalformedQuery.because("expected attributes and a term"));
    };
    let attributes = list.members.iter().map(attribute).collect::<Answered<_>>()?;
    let out_of_bounds = |fault: Malformed| Condition::MalformedTerm.because(fault.0);
    let term = match term.tag {
        Tag::Context(45 | 216) => Term::Text(term.text()),
        Tag::Context(215) => Term::Text(term.integer::<i128>().map_err(out_of_bounds)?.to_string()),
        Tag::Context(220) => Term::IntUnit(int_unit(term).map_err(out_of_bounds)?),
        _ => return Err(Condition::TermType.because("a term is a text, a number or an IntUnit")),
    };
    Ok((attributes, term))
}

fn attribute(element: &Value) -> Answered<Attribute> {
    check_attribute_set(element.optional(1))?;
    let value = match element.optional(224) {
        Some(complex) => match &complex.member(1)?.members[..] {
            [only] => name(only)?,
            _ => return Err(Condition::ComplexAttribute.because("it may have one name or number")),
        },
        None => Name::Number(element.member(121)?.integer()?),
    };
    Ok(Attribute { kind: element.member(120)?.integer()?, value })
}

fn name(choice: &Value) -> Decoded<Name> {
    Ok(if choice.tag == Tag::Context(2) {
        Name::Number(choice.integer()?)
    } else {
        Name::Text(choice.text())
    })
}

fn int_unit(term: &Value) -> Decoded<IntUnit> {
    let unit = term.member(2)?;
    let named = |tag| unit.optional(tag).map(|member| name(member.inner()?)).transpose();
    Ok(IntUnit {
        value: term.member(1)?.integer()?,
        scale: unit.optional(4).map_or(Ok(0), Value::integer)?,
        system: unit.optional(1).map(Value::text),
        unit_type: named(2)?,
        unit: named(3)?,
    })
}
