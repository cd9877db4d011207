//! Detects the dialect of a query from a token that only one vendor's syntax has.
//!
//! An ambiguous query is taken to be native: "N2 plasma", "AU distance" and "power (W)" are words.

use std::ops::Range;

use super::lexer::{self, Kind, SIGNS, Token, is_capitals};
use super::syntax::{Form, Meaning, Syntax, Target};
use super::{Dialect, cql, tables};
use crate::query::boolean::Operator;
use crate::query::native;
use crate::thesaurus::Thesaurus;

/// Field codes that are also recognised in lower case, since they are neither words nor units.
const LOWER_CASE_CODES: [&str; 6] = ["ts", "ti", "ab", "py", "noft", "su"];

/// Returns the dialect of `text`, or `None` if nothing in it identifies one.
pub(in crate::query) fn shown_by(text: &str, thesaurus: &Thesaurus) -> Option<Dialect> {
    if native::has_field(text, thesaurus) {
        return Some(Dialect::Native);
    }
    let shown = find_clue(text, thesaurus, |clues| clues.are_conclusive())
        .map(|(syntax, _)| syntax.dialect);
    let by_truncation = tables::ALL.into_iter().find(|syntax| syntax.wildcards.many.contains('$'));
    shown.or(by_truncation.filter(|_| has_dollar_truncation(text)).map(|syntax| syntax.dialect))
}

/// Detects `magnet$` or `magnet$3`. Only the first `$` is examined: in TeX it would open a formula,
/// and so would not end a word.
fn has_dollar_truncation(text: &str) -> bool {
    text.split_once('$').is_some_and(|(before, after)| {
        let stem = before.rsplit([' ', '(', '-']).next().unwrap_or_default();
        let rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
        stem.len() > 2
            && stem.chars().all(char::is_alphabetic)
            && (rest.is_empty() || rest.starts_with([' ', ')']))
    })
}

/// Returns a note if a native query has a token that a vendor would read as syntax.
pub(in crate::query) fn missed_sign(text: &str, thesaurus: &Thesaurus) -> Option<String> {
    // Most queries have no word that could be such a token, so skip lexing them in eight more
    // dialects.
    let may_be_sign = |word: &str| {
        word == "wn"
            || word.contains(|c: char| c.is_uppercase() || "{#/.".contains(c))
                && !word.contains(':')
    };
    text.split_whitespace().find(|word| may_be_sign(word))?;
    let (syntax, span) = find_clue(text, thesaurus, |clues| clues.are_suggestive())?;
    let (sign, Syntax { vendor, name, .. }) = (&text[span], syntax);
    Some(format!("`{sign}` was not read as on {vendor}; for that, name the dialect {name}"))
}

fn find_clue(
    text: &str,
    thesaurus: &Thesaurus,
    is_clue: fn(&Clues) -> bool,
) -> Option<(&'static Syntax, Range<usize>)> {
    // STN separates its commands with semicolons.
    let text = &text.replace(';', " ");
    tables::ALL.into_iter().find_map(|syntax| {
        let tokens = lexer::tokens(text, syntax, thesaurus);
        let place = (0..tokens.len())
            .find(|&place| is_clue(&Clues { text, syntax, thesaurus, tokens: &tokens, place }))?;
        Some((syntax, tokens[place].span.clone()))
    })
}

struct Clues<'a> {
    text: &'a str,
    syntax: &'a Syntax,
    thesaurus: &'a Thesaurus,
    tokens: &'a [Token],
    place: usize,
}

impl Clues<'_> {
    fn are_suggestive(&self) -> bool {
        let Token { kind, span } = &self.tokens[self.place];
        let (before, written) = (&self.text[..span.start], &self.text[span.clone()]);
        let is_inner = self.place > 0 && self.place + 1 < self.tokens.len();
        match (kind, self.syntax.form) {
            _ if before.ends_with(':') || written.contains(':') => false,
            (Kind::Operator(Operator::Near(_)), Form::Before | Form::Slash) => {
                is_inner && is_capitals(written)
            }
            (Kind::Operator(_), Form::Equals) => self.syntax.and_synonym == Some(written),
            (Kind::FieldBefore(_), Form::Before) => {
                self.starts_clause() && !self.text[span.end..].trim_start().starts_with(SIGNS)
            }
            (Kind::Quoted(_), Form::After("WN")) => {
                written.starts_with('{')
                    && written.contains(' ')
                    && !self.text.contains(['$', '\\'])
            }
            (Kind::Word, Form::Before) => written.trim_matches('#').contains('#'),
            (Kind::Fault(..), Form::Dots) => {
                written.starts_with('/') && !self.text.contains(char::is_numeric)
            }
            (Kind::FieldAfter(_), _) => self.are_conclusive(),
            _ => false,
        }
    }

    fn starts_clause(&self) -> bool {
        self.place == 0
            || matches!(self.tokens[self.place - 1].kind, Kind::Open | Kind::Operator(_))
    }

    /// Whether the query has further vendor syntax. Without it, "AB stacking" and "TI surface
    /// states" are plain words.
    fn has_more_syntax(&self) -> bool {
        let is_syntax = |token: &Token| {
            matches!(
                token.kind,
                Kind::Open | Kind::Quoted(_) | Kind::Operator(_) | Kind::FieldBefore(_)
            )
        };
        self.text.contains('*')
            || self.tokens.iter().filter(|token| is_syntax(token)).nth(1).is_some()
    }

    fn are_conclusive(&self) -> bool {
        let Token { kind, span } = &self.tokens[self.place];
        let (before, written, after) =
            (&self.text[..span.start], &self.text[span.clone()], &self.text[span.end..]);
        match (kind, self.syntax.form) {
            (Kind::FieldAfter(field), _) => {
                self.is_conclusive_after(&self.text[field.codes.clone()], written)
            }
            (Kind::FieldBefore(field), _) => self.is_conclusive_before(
                &self.text[field.codes.clone()],
                &self.text[field.codes.end..],
            ),
            (Kind::Operator(Operator::Near(_)), Form::Dots) => !after.trim().is_empty(),
            (Kind::Operator(Operator::Near(_)) | Kind::Fault(..), Form::Relation) => {
                written.starts_with("prox/")
            }
            (Kind::Operator(Operator::Near(_)), Form::Call) => {
                written.starts_with("N/") || written.starts_with("P/")
            }
            (Kind::Operator(Operator::Near(_)), Form::Slash) => {
                (written.len() > 3 && is_capitals(self.text) || self.text.contains("? "))
                    || !before.ends_with(' ')
                        && after.starts_with(char::is_alphabetic)
                        && before.ends_with(|c: char| c.is_alphabetic() || c == '?')
                        && after.len() > 3
            }
            (Kind::Operator(Operator::Near(_)), Form::Before) => {
                let has_syntax = before.trim_end().ends_with([')', '"', '*'])
                    || after.trim_start().starts_with(['(', '"'])
                    || after
                        .split_whitespace()
                        .next()
                        .is_some_and(|next| next.trim_end_matches(')').ends_with('*'));
                has_syntax && written != "N2" && is_capitals(written)
            }
            (Kind::Word, Form::Dots) => {
                let list = written.to_lowercase();
                let list = list.strip_prefix("or/").or(list.strip_prefix("and/"));
                list.is_some_and(|list| list.starts_with(|c: char| c.is_ascii_digit()))
            }
            _ => false,
        }
    }

    fn targets(&self, codes: &str) -> Option<Target> {
        let mut targets =
            codes.split(',').map(|code| self.syntax.target(code.trim(), self.thesaurus));
        targets.try_fold(None, |_, target| target.map(Some))?
    }

    fn is_conclusive_after(&self, codes: &str, written: &str) -> bool {
        let is_known = self.targets(codes).is_some();
        match self.syntax.form {
            Form::After("WN") => is_known || is_capitals(written),
            // ".in" and ".au" are also the endings of internet addresses.
            Form::Dots => {
                written.len() > 1 && written.ends_with('.')
                    || is_known && !["in", "au", "id", "ch", "do", "so", "sh"].contains(&codes)
            }
            Form::Slash => is_known && is_capitals(codes) && codes.len() > 1,
            _ => is_known && is_capitals(written),
        }
    }

    fn is_conclusive_before(&self, codes: &str, after: &str) -> bool {
        let Some(target) = self.targets(codes) else { return false };
        let is_code =
            is_capitals(codes) || codes.split(',').all(|code| LOWER_CASE_CODES.contains(&code));
        let is_quantity = matches!(target, Target::Quantity(_));
        let next = after.trim_start();
        let starts_clause = self.starts_clause();
        // SU(2) is a symmetry group, and not a search in the field SU.
        let is_group = !is_quantity
            && target != Target::Other(Meaning::Year)
            && after
                .find(')')
                .is_some_and(|end| end < 5 && !after[..end].contains(char::is_lowercase));
        match self.syntax.form {
            Form::Call => is_code && (after.starts_with('(') && !is_group || is_quantity),
            Form::Before => {
                starts_clause
                    && !next.starts_with(SIGNS)
                    && !is_group
                    && (matches!(target, Target::Other(Meaning::Printed | Meaning::Year))
                        || self.has_more_syntax())
            }
            Form::Equals => is_code && next.starts_with('='),
            Form::Slash => is_code && codes.len() > 1 && self.thesaurus.named(codes).is_empty(),
            Form::After("WN") => is_quantity,
            Form::After(_) => {
                let words: Vec<_> = next.split(' ').collect();
                let is_range = matches!(words[..], ["between", _, last, ..] if last.starts_with(|c: char| c.is_ascii_digit()));
                is_quantity && (is_capitals(codes) || is_range) && after.starts_with(' ')
            }
            Form::Dots => false,
            Form::Relation => {
                let (relation, term) = next.split_once([' ', '/']).unwrap_or_default();
                let is_named = cql::NAMED_RELATIONS.contains(&relation)
                    && (term.trim_start().starts_with('"') || relation == "encloses");
                let has_modifier = next[relation.len()..].starts_with('/')
                    && relation.chars().all(|c| SIGNS.contains(&c));
                codes.contains('.') || starts_clause && (is_named || has_modifier)
            }
        }
    }
}
