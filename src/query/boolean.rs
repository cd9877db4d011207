//! The shared parser of operators and brackets. The native language and the vendors' dialects each
//! supply their precedence, their operands and the nodes to build.
//!
//! ```text
//! expression = operand {[operator] operand}
//! operand    = "NOT" operand | primary
//! group      = "(" expression ")"
//! ```

use std::collections::VecDeque;
use std::ops::Range;

use super::proximity::Proximity;
use super::tree::MAX_DEPTH;
use crate::error::{QueryError, QueryErrorKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    And,
    Or,
    Not,
    Near(Proximity),
}

/// An operator between two operands.
pub(super) struct Infix {
    pub(super) operator: Operator,
    /// The number of tokens in the operator: 0 if it is implied, and 2 for AND NOT.
    pub(super) length: usize,
}

/// The part that a token plays in the grammar.
pub(super) enum Role {
    Operator(Operator),
    Close,
    /// A token that can only follow an operand, such as Ovid's `.ti.`
    Suffix,
    /// The first token of a primary, which may be an opening bracket.
    Start,
}

#[derive(Clone, Debug)]
pub(super) struct Token<K> {
    pub(super) kind: K,
    pub(super) span: Range<usize>,
}

/// The tokens that are still to be parsed.
pub(super) struct Tokens<'a, K> {
    pub(super) text: &'a str,
    queue: VecDeque<Token<K>>,
    /// The span of the last token that was consumed.
    last: Range<usize>,
}

impl<'a, K> Tokens<'a, K> {
    pub(super) fn new(text: &'a str, tokens: Vec<Token<K>>) -> Self {
        Self { text, queue: tokens.into(), last: 0..0 }
    }

    pub(super) fn take(&mut self) -> Option<Token<K>> {
        self.queue.pop_front().inspect(|token| self.last = token.span.clone())
    }

    pub(super) fn peek(&self, ahead: usize) -> Option<&K> {
        self.queue.get(ahead).map(|token| &token.kind)
    }

    /// Returns an error that points at the last token that was consumed.
    pub(super) fn error(&self, message: impl Into<String>) -> QueryError {
        QueryError::new(self.text, self.last.clone(), message)
    }

    fn last_text(&self) -> &'a str {
        &self.text[self.last.clone()]
    }
}

/// What each language supplies to the parser. The provided methods parse by precedence climbing.
pub(super) trait Grammar<'a> {
    type Kind;
    type Node;

    fn tokens(&mut self) -> &mut Tokens<'a, Self::Kind>;

    fn role(kind: &Self::Kind) -> Role;

    /// A higher number binds tighter. Operators with the same number group from the left.
    fn precedence(&self, operator: Operator) -> usize;

    /// Returns the operator before the next operand. It is called only if the next token exists and
    /// is not `)`.
    fn infix(&mut self) -> Result<Infix, QueryError>;

    /// Parses the operand that starts with `first`. `previous` is the text of the token before it.
    fn primary(
        &mut self,
        first: Token<Self::Kind>,
        previous: &str,
        depth: usize,
    ) -> Result<Self::Node, QueryError>;

    /// Combines two operands. `place` is the span of the operator. An implementation adds to
    /// `depth` if it nests the left operand in a new node.
    fn join(
        &self,
        operands: [Self::Node; 2],
        infix: Infix,
        place: Range<usize>,
        depth: &mut usize,
    ) -> Result<Self::Node, QueryError>;

    fn negate(operand: Self::Node) -> Self::Node;

    /// Returns a hint to append to the error for an operator that has no left operand.
    fn stray_operator_hint(_operator: &str) -> String {
        String::new()
    }

    /// Parses all the tokens.
    fn parse(&mut self) -> Result<Self::Node, QueryError> {
        let node = self.expression(0, 0)?;
        match self.tokens().take() {
            Some(_) => Err(self.tokens().error("this `)` has no `(` before it")),
            None => Ok(node),
        }
    }

    /// Parses an expression whose operators all have a precedence of at least `min_precedence`.
    fn expression(
        &mut self,
        min_precedence: usize,
        mut depth: usize,
    ) -> Result<Self::Node, QueryError> {
        let mut left = self.operand(depth)?;
        while !matches!(self.tokens().peek(0).map(Self::role), None | Some(Role::Close)) {
            let infix = self.infix()?;
            let precedence = self.precedence(infix.operator);
            if precedence < min_precedence {
                break;
            }
            (0..infix.length).for_each(|_| drop(self.tokens().take()));
            let place = self.tokens().last.clone();
            let right = self.expression(precedence + 1, depth)?;
            left = self.join([left, right], infix, place, &mut depth)?;
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Result<Self::Node, QueryError> {
        let tokens = self.tokens();
        if depth > MAX_DEPTH {
            let message = format!("the query is nested more than {MAX_DEPTH} deep");
            return Err(tokens.error(message).of_kind(QueryErrorKind::Size));
        }
        let previous = tokens.last_text();
        let Some(token) = tokens.take() else {
            return Err(match previous {
                "" => tokens.error("the query has nothing to search for"),
                _ => tokens.error(format!("`{previous}` needs something after it")),
            });
        };
        match Self::role(&token.kind) {
            Role::Start => self.primary(token, previous, depth),
            // Only a proximity binds tighter than a leading NOT.
            Role::Operator(Operator::Not) => {
                let near = Operator::Near(Proximity { max_gap: 0, is_ordered: false });
                self.expression(self.precedence(near), depth + 1).map(Self::negate)
            }
            Role::Close => Err(tokens.error("a word or a value is missing before this `)`")),
            Role::Operator(_) | Role::Suffix => {
                let written = tokens.last_text();
                let hint = Self::stray_operator_hint(written);
                Err(tokens.error(format!("`{written}` needs something before it{hint}")))
            }
        }
    }

    /// Parses the rest of a group whose `(` has just been consumed.
    fn group(&mut self, depth: usize) -> Result<Self::Node, QueryError> {
        let unclosed = self.tokens().last.clone();
        let inner = self.expression(0, depth + 1)?;
        let tokens = self.tokens();
        match tokens.take() {
            Some(_) => Ok(inner),
            None => {
                Err(QueryError::new(tokens.text, unclosed, "this `(` is never closed; add a `)`"))
            }
        }
    }
}
