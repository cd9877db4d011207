//! Joins a vendor's tokens by its precedence.
//!
//! ```text
//! query   = operand {[operator] operand}
//! operand = "NOT" operand | [field] ("(" query ")" | run) [field]
//! run     = (word | phrase | sign) {word | phrase | sign}
//! ```

use std::collections::VecDeque;
use std::ops::Range;

use super::lexer::{Field, Kind, Operator, Token};
use super::syntax::{Form, Rank, SideBySide, Syntax};
use crate::error::{QueryError, QueryErrorKind};
use crate::query::proximity::Reach;
use crate::query::tree::DEEPEST;

#[derive(Debug)]
pub(super) enum Node {
    Run(Vec<Token>),
    Scoped(Field, Box<Node>),
    And(Vec<Node>),
    Or(Vec<Node>),
    Not(Box<Node>),
    /// With the place of its operator.
    Near(Box<[Node; 2]>, Reach, Range<usize>),
}

struct Parser<'a> {
    text: &'a str,
    syntax: &'a Syntax,
    tokens: VecDeque<Token>,
    /// The place of the token last taken.
    last: Range<usize>,
    /// In `TS=a OR b` the field holds until the next one.
    lasting: Option<Field>,
}

pub(super) fn parse(text: &str, tokens: Vec<Token>, syntax: &Syntax) -> Result<Node, QueryError> {
    for Token { kind, span } in &tokens {
        if let Kind::Fault(fault, message) = kind {
            return Err(QueryError::new(text, span.clone(), message).of_kind(*fault));
        }
    }
    let mut parser = Parser { text, syntax, tokens: tokens.into(), last: 0..0, lasting: None };
    let node = parser.query(0, 0)?;
    match parser.take() {
        Some(_) => parser.error("this `)` has no `(` before it"),
        None => Ok(node),
    }
}

impl Node {
    fn field(&self) -> Option<&Field> {
        match self {
            Self::Scoped(field, _) => Some(field),
            _ => None,
        }
    }

    fn scoped(self, field: Option<Field>) -> Self {
        match field {
            Some(field) => Self::Scoped(field, Box::new(self)),
            None => self,
        }
    }
}

impl Parser<'_> {
    fn error<T>(&self, message: impl Into<String>) -> Result<T, QueryError> {
        Err(QueryError::new(self.text, self.last.clone(), message))
    }

    fn take(&mut self) -> Option<Token> {
        self.tokens.pop_front().inspect(|token| self.last = token.span.clone())
    }

    fn peek(&self, ahead: usize) -> Option<&Kind> {
        self.tokens.get(ahead).map(|token| &token.kind)
    }

    /// The next operator, and how many tokens spell it.
    fn operator(&self) -> Option<(Operator, usize)> {
        Some(match (self.peek(0)?, self.peek(1)) {
            (Kind::Close, _) => return None,
            (Kind::Operator(Operator::And), Some(Kind::Operator(Operator::Not))) => {
                (Operator::Not, 2)
            }
            (Kind::Operator(operator), _) => (*operator, 1),
            _ if self.syntax.side_by_side == SideBySide::Phrase => {
                (Operator::Near(Reach { between: 0, is_ordered: true }), 0)
            }
            _ => (Operator::And, 0),
        })
    }

    /// Takes the operators of rank `loosest` and tighter.
    fn query(&mut self, loosest: usize, mut depth: usize) -> Result<Node, QueryError> {
        let mut left = self.operand(depth)?;
        while let Some((operator, length)) = self.operator() {
            let rank = self.syntax.rank(match operator {
                Operator::And => Rank::And,
                Operator::Or => Rank::Or,
                Operator::Not => Rank::Not,
                Operator::Near(Reach { is_ordered: true, .. }) => Rank::Ordered,
                Operator::Near(_) => Rank::Near,
            });
            if rank < loosest {
                break;
            }
            if length == 0 && self.syntax.side_by_side == SideBySide::Fault {
                self.take();
                return self
                    .error("expected and, or, not or prox; several words need quotation marks");
            }
            (0..length).for_each(|_| drop(self.take()));
            let place = self.last.clone();
            let mut right = self.query(rank + 1, depth)?;
            if operator == Operator::Not {
                right = Node::Not(Box::new(right));
            }
            match (operator, &mut left) {
                (Operator::And | Operator::Not, Node::And(nodes))
                | (Operator::Or, Node::Or(nodes)) => nodes.push(right),
                _ => {
                    depth += 1;
                    left = self.joined(left, operator, right, place);
                }
            }
        }
        Ok(left)
    }

    fn joined(&self, left: Node, operator: Operator, right: Node, place: Range<usize>) -> Node {
        match operator {
            Operator::And | Operator::Not => Node::And(vec![left, right]),
            Operator::Or => Node::Or(vec![left, right]),
            Operator::Near(reach) => {
                // The field of one side is that of the other too: `a adj b.ti.`
                let field = left.field().or(right.field()).cloned();
                Node::Near(Box::new([left, right]), reach, place).scoped(field)
            }
        }
    }

    fn operand(&mut self, depth: usize) -> Result<Node, QueryError> {
        if depth > DEEPEST {
            let message = format!("the query is nested more than {DEEPEST} deep");
            return self.error(message).map_err(|error| error.of_kind(QueryErrorKind::Size));
        }
        let follows_proximity = self.follows_proximity();
        let Some(token) = self.take() else {
            return match &self.text[self.last.clone()] {
                "" => self.error("the query has nothing to search for"),
                last => self.error(format!("`{last}` needs something after it")),
            };
        };
        let written = &self.text[token.span.clone()];
        let node = match token.kind {
            Kind::Operator(Operator::Not) => {
                return Ok(Node::Not(Box::new(
                    self.query(self.syntax.rank(Rank::Near), depth + 1)?,
                )));
            }
            Kind::FieldBefore(field) => {
                let lasts = self.syntax.form == Form::Equals && self.peek(0) != Some(&Kind::Open);
                self.lasting = None;
                let node = self.operand(depth + 1)?.scoped(Some(field.clone()));
                self.lasting = lasts.then_some(field);
                return Ok(node);
            }
            Kind::Open => self.bracket(depth)?,
            Kind::Word | Kind::Quoted(_) | Kind::Sign => self.run(token, follows_proximity),
            Kind::Close => return self.error("a word or a value is missing before this `)`"),
            _ => return self.error(format!("`{written}` needs something before it")),
        };
        let mut after = self.lasting.clone().filter(|_| !written.starts_with('#'));
        if let Some(Kind::FieldAfter(field)) = self.peek(0) {
            after = Some(field.clone());
            self.take();
        }
        Ok(node.scoped(after))
    }

    fn follows_proximity(&self) -> bool {
        let last = super::lexer::operator(&self.text[self.last.clone()], self.syntax);
        matches!(last, Some((Kind::Operator(Operator::Near(_)), _)))
    }

    fn bracket(&mut self, depth: usize) -> Result<Node, QueryError> {
        let (opening, lasting) = (self.last.clone(), self.lasting.take());
        let inner = self.query(0, depth + 1)?;
        self.lasting = lasting;
        match self.take() {
            Some(_) => Ok(inner),
            None => Err(QueryError::new(self.text, opening, "this `(` is never closed; add a `)`")),
        }
    }

    /// Where words side by side are joined by AND, a proximity takes only the nearest of them.
    fn run(&mut self, first: Token, follows_proximity: bool) -> Node {
        let mut run = vec![first];
        while matches!(self.peek(0), Some(Kind::Word | Kind::Quoted(_) | Kind::Sign)) {
            let leads_proximity = matches!(self.peek(1), Some(Kind::Operator(Operator::Near(_))));
            match self.syntax.side_by_side {
                SideBySide::And if follows_proximity || leads_proximity => break,
                SideBySide::Fault => break,
                _ => run.extend(self.take()),
            }
        }
        Node::Run(run)
    }
}
