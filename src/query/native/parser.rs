//! Joins clauses by precedence.
//!
//! ```text
//! query  = all {"OR" all}
//! all    = run {["AND"] run}
//! run    = unary {unary}           all of them, or any if the search asks for any
//! unary  = "NOT" unary | simple {("NEAR/n" | "PRE/n") simple}
//! simple = "(" query ")" | clause
//! ```

use std::iter::Peekable;
use std::ops::Range;

use crate::error::QueryError;
use crate::query::proximity::Reach;
use crate::query::tree::{DEEPEST, Query};

#[derive(Debug, PartialEq)]
pub(super) enum Kind {
    Clause(Query),
    And,
    Or,
    Not,
    Near(Reach),
    Open,
    Close,
}

#[derive(Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Range<usize>,
}

struct Parser<'a> {
    text: &'a str,
    tokens: Peekable<std::vec::IntoIter<Token>>,
    /// The place of the token last taken.
    last: Range<usize>,
    match_any: bool,
}

pub(super) fn parse(text: &str, tokens: Vec<Token>, match_any: bool) -> Result<Query, QueryError> {
    if tokens.is_empty() {
        let message = "the query has nothing to search for; `*` finds every record";
        return Err(QueryError::new(text, 0..text.len(), message));
    }
    let mut parser = Parser { text, tokens: tokens.into_iter().peekable(), last: 0..0, match_any };
    let query = parser.query(0)?;
    match parser.tokens.next() {
        Some(extra) => Err(QueryError::new(text, extra.span, "this `)` has no `(` before it")),
        None => Ok(query),
    }
}

impl Parser<'_> {
    fn take(&mut self, kind: &Kind) -> bool {
        let token = self.tokens.next_if(|token| token.kind == *kind);
        token.map(|token| self.last = token.span).is_some()
    }

    fn query(&mut self, depth: usize) -> Result<Query, QueryError> {
        let mut alternatives = vec![self.all(depth)?];
        while self.take(&Kind::Or) {
            alternatives.push(self.all(depth)?);
        }
        Ok(Query::any_of(alternatives))
    }

    fn all(&mut self, depth: usize) -> Result<Query, QueryError> {
        let mut runs = vec![vec![self.unary(depth)?]];
        while self.tokens.peek().is_some_and(|next| !matches!(next.kind, Kind::Or | Kind::Close)) {
            let has_operator = self.take(&Kind::And);
            let clause = self.unary(depth)?;
            let is_exclusion = |clause: &Query| matches!(clause, Query::Not(_));
            match runs.last_mut() {
                Some(run)
                    if self.match_any
                        && !has_operator
                        && !is_exclusion(&clause)
                        && !is_exclusion(&run[0]) =>
                {
                    run.push(clause);
                }
                _ => runs.push(vec![clause]),
            }
        }
        Ok(Query::all_of(runs.into_iter().map(Query::any_of).collect()))
    }

    fn unary(&mut self, depth: usize) -> Result<Query, QueryError> {
        let mut query = self.simple(depth)?;
        while let Some(&Token { kind: Kind::Near(reach), .. }) = self.tokens.peek() {
            self.take(&Kind::Near(reach));
            let operator = self.last.clone();
            let near = reach.between(query, self.simple(depth)?);
            query = near.map_err(|cause| QueryError::new(self.text, operator, cause))?;
        }
        Ok(query)
    }

    fn simple(&mut self, depth: usize) -> Result<Query, QueryError> {
        let error = |span, message: String| Err(QueryError::new(self.text, span, message));
        let Some(Token { kind, span }) = self.tokens.next() else {
            return error(
                self.last.clone(),
                format!("`{}` needs something after it", &self.text[self.last.clone()]),
            );
        };
        if depth > DEEPEST {
            return error(span, format!("the query is nested more than {DEEPEST} deep"));
        }
        self.last = span.clone();
        match kind {
            Kind::Clause(clause) => Ok(clause),
            Kind::Not => Ok(Query::Not(Box::new(self.unary(depth + 1)?))),
            Kind::Open => {
                let inner = self.query(depth + 1)?;
                match self.take(&Kind::Close) {
                    true => Ok(inner),
                    false => {
                        Err(QueryError::new(self.text, span, "this `(` is never closed; add a `)`"))
                    }
                }
            }
            Kind::Close => error(span, "a word or a value is missing before this `)`".to_owned()),
            Kind::And | Kind::Or | Kind::Near(_) => {
                let word = &self.text[span.clone()];
                error(
                    span,
                    format!(
                        "`{word}` needs something before it; to find the word, write \"{word}\""
                    ),
                )
            }
        }
    }
}
