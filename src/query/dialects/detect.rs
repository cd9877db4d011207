//! Tells a query's dialect by a token that only its vendor would write.
//!
//! In doubt a query is native: "N2 plasma", "AU distance" and "power (W)" are words.

use super::lexer::{self, Kind, Operator, SIGNS, Token, is_capitals};
use super::syntax::{Form, Syntax, Target};
use super::{Dialect, cql, tables};
use crate::query::native;
use crate::thesaurus::Thesaurus;

/// Codes that are typed in small letters too, and are no words or units.
const SMALL_CODES: [&str; 6] = ["ts", "ti", "ab", "py", "noft", "su"];

/// `None` if nothing in `text` shows its dialect.
pub(in crate::query) fn shown_by(text: &str, thesaurus: &Thesaurus) -> Option<Dialect> {
    if native::has_field(text, thesaurus) {
        return Some(Dialect::Native);
    }
    // STN parts its commands so.
    let text = &text.replace(';', " ");
    let shown = tables::ALL.into_iter().find(|syntax| {
        let tokens = lexer::tokens(text, syntax, thesaurus);
        (0..tokens.len())
            .any(|place| Clues { text, syntax, thesaurus, tokens: &tokens, place }.are_telling())
    });
    shown.map(|syntax| syntax.dialect)
}

/// A note for a native query with a word that may have been meant as EBSCOhost's operator.
pub(in crate::query) fn missed_sign(text: &str) -> Option<String> {
    let words: Vec<_> = text.split('"').step_by(2).flat_map(str::split_whitespace).collect();
    let is_operator = |word: &&&str| {
        word.strip_prefix(['N', 'W']).is_some_and(|number| number.parse::<u8>().is_ok())
    };
    let word = words.get(1..words.len().saturating_sub(1))?.iter().find(is_operator)?;
    Some(format!("`{word}` was read as a word; for EBSCOhost's proximity, name the dialect ebsco"))
}

struct Clues<'a> {
    text: &'a str,
    syntax: &'a Syntax,
    thesaurus: &'a Thesaurus,
    tokens: &'a [Token],
    place: usize,
}

impl Clues<'_> {
    fn are_telling(&self) -> bool {
        let Token { kind, span } = &self.tokens[self.place];
        let (before, written, after) =
            (&self.text[..span.start], &self.text[span.clone()], &self.text[span.end..]);
        match (kind, self.syntax.form) {
            (Kind::FieldAfter(field), _) => {
                self.is_telling_after(&self.text[field.codes.clone()], written)
            }
            (Kind::FieldBefore(field), _) => self
                .is_telling_before(&self.text[field.codes.clone()], &self.text[field.codes.end..]),
            (Kind::Operator(Operator::Near(_)), Form::Dots) => !after.trim().is_empty(),
            (Kind::Operator(Operator::Near(_)), Form::Relation) => written.contains('/'),
            (Kind::Operator(Operator::Near(_)), Form::Call) => {
                written.starts_with("N/") || written.starts_with("P/")
            }
            (Kind::Operator(Operator::Near(_)), Form::Slash) => {
                written.len() > 3 && is_capitals(self.text)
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

    fn is_telling_after(&self, codes: &str, written: &str) -> bool {
        let is_known = self.targets(codes).is_some();
        match self.syntax.form {
            Form::After("WN") => is_known || is_capitals(written),
            // ".in" and ".au" end addresses too.
            Form::Dots => {
                written.len() > 1 && written.ends_with('.')
                    || is_known && !["in", "au", "id", "ch", "do", "so", "sh"].contains(&codes)
            }
            Form::Slash => is_known && is_capitals(codes) && codes.len() > 1,
            _ => is_known && is_capitals(written),
        }
    }

    fn is_telling_before(&self, codes: &str, after: &str) -> bool {
        let Some(target) = self.targets(codes) else { return false };
        let is_code =
            is_capitals(codes) || codes.split(',').all(|code| SMALL_CODES.contains(&code));
        let is_quantity = matches!(target, Target::Quantity(_));
        let next = after.trim_start();
        let starts_clause = self.place == 0
            || matches!(self.tokens[self.place - 1].kind, Kind::Open | Kind::Operator(_));
        match self.syntax.form {
            Form::Call => is_code && (after.starts_with('(') || is_quantity),
            Form::Before => starts_clause && !next.starts_with(SIGNS),
            Form::Equals => is_code && next.starts_with('='),
            Form::Slash => is_code && codes.len() > 1 && self.thesaurus.named(codes).is_empty(),
            Form::After("WN") => is_quantity,
            Form::After(_) => is_quantity && is_capitals(codes) && after.starts_with(' '),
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
