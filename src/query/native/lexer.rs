//! Splits a native query into clauses, operators and brackets.
//!
//! ```text
//! clause = "*" | word | phrase | bare-value
//!        | "#" set | field {"," field} [".exact" | ".starts" | ".ends"] ":" (word | phrase | "(" query ")")
//!        | "year" operator years | "has:" quantity | "material:" code | "element:" symbol
//!        | (quantity | "any") [".within" | ".covers" | ".ends" | ".is"] operator value
//! operator = ":" | "==" | "<" | "<=" | ">" | ">="
//! ```

use std::ops::Range;

use super::bare_values;
use super::parser::{Kind, Token};
use super::value_syntax::{self, Operator};
use crate::error::QueryError;
use crate::query::proximity::Reach;
use crate::query::tree::Query;
use crate::query::words::Scope;
use crate::query::{Context, Test, materials};
use crate::record::{FieldSet, TextField};
use crate::suggest::did_you_mean;
use crate::thesaurus::{Thesaurus, name_key};

const QUOTES: [char; 6] = ['"', '“', '”', '„', '«', '»'];
const OTHER_NAMES: [&str; 7] = ["year", "has", "any", "text", "material", "materials", "element"];

/// What may follow a text field's name, and whether the words must then start and end a value.
pub(super) const ANCHORS: [(&str, [bool; 2]); 4] = [
    ("", [false, false]),
    (".exact", [true, true]),
    (".starts", [true, false]),
    (".ends", [false, true]),
];

struct Lexer<'a> {
    text: &'a str,
    context: &'a Context<'a>,
    thesaurus: &'a Thesaurus,
    at: usize,
    tokens: Vec<Token>,
    notes: Vec<String>,
    /// The scope inside each open bracket. Values are read only where there is none.
    scopes: Vec<Option<Scope>>,
    /// Bare words in a row, held back because together they may be a value.
    run: Vec<Range<usize>>,
}

pub(super) fn tokens(
    text: &str,
    context: &Context,
) -> Result<(Vec<Token>, Vec<String>), QueryError> {
    let mut lexer = Lexer {
        text,
        context,
        thesaurus: context.thesaurus,
        at: 0,
        tokens: Vec::new(),
        notes: Vec::new(),
        scopes: Vec::new(),
        run: Vec::new(),
    };
    while lexer.skip_spaces() {
        lexer.step()?;
    }
    lexer.end_run()?;
    Ok((lexer.tokens, lexer.notes))
}

fn operator(word: &str) -> Option<Kind> {
    let operators = [("AND", Kind::And), ("OR", Kind::Or), ("NOT", Kind::Not)];
    operators
        .into_iter()
        .find(|(name, _)| word == *name || word == name.to_lowercase())
        .map(|(_, kind)| kind)
}

pub(super) fn is_operator(word: &str) -> bool {
    operator(word).is_some() || is_proximity(word)
}

fn is_proximity(word: &str) -> bool {
    word == "NEAR" || word.to_ascii_uppercase().starts_with("NEAR/") || proximity(word).is_some()
}

fn proximity(word: &str) -> Option<Reach> {
    let (name, number) = word.split_once('/')?;
    let is_ordered = match name.to_ascii_uppercase().as_str() {
        "NEAR" => false,
        "PRE" | "ONEAR" => true,
        _ => return None,
    };
    Some(Reach { between: number.parse().ok()?, is_ordered })
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn error<T>(&self, span: Range<usize>, message: impl Into<String>) -> Result<T, QueryError> {
        Err(QueryError::new(self.text, span, message))
    }

    fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// False at the end of the query.
    fn skip_spaces(&mut self) -> bool {
        self.at = self.text.len() - self.rest().trim_start().len();
        self.at < self.text.len()
    }

    fn push(&mut self, kind: Kind, span: Range<usize>) {
        self.tokens.push(Token { kind, span });
    }

    fn step(&mut self) -> Result<(), QueryError> {
        let scope = self.scopes.last().copied().flatten();
        let start = self.at;
        if self.rest().starts_with(')') {
            self.end_run()?;
            self.at += 1;
            self.scopes.pop();
            self.push(Kind::Close, start..self.at);
        } else if self.rest().starts_with('(') || self.rest().starts_with(QUOTES) {
            self.end_run()?;
            self.operand(scope)?;
        } else if let Some((name, operator, value_start)) = self.field_start(scope) {
            let name = self.whole_name(name);
            self.end_run()?;
            self.at = value_start;
            self.field(name, operator)?;
        } else {
            let word = self.word();
            let written = &self.text[word.clone()];
            if written.starts_with('!') || written.contains("!=") || written.contains('≠') {
                return self
                    .error(word, "to leave something out write NOT, as in `NOT temperature:4K`");
            }
            let set = written.strip_prefix('#').and_then(|number| number.parse().ok());
            let set = set.filter(|_| scope.is_none()).map(|number| self.context.set(number));
            let set = set.transpose().or_else(|cause| self.error(word.clone(), cause))?;
            let operator = operator(written).filter(|_| written.starts_with(char::is_uppercase));
            match operator.or(proximity(written).map(Kind::Near)).or(set.map(Kind::Clause)) {
                Some(kind) => {
                    self.end_run()?;
                    self.push(kind, word);
                }
                _ => self.run.push(word),
            }
        }
        Ok(())
    }

    /// Takes a word. Brackets inside it are its own, as in `Ba(Fe,Co)2As2` and `W/(m K)`.
    fn word(&mut self) -> Range<usize> {
        let (start, rest) = (self.at, self.rest());
        let mut inside_until = 0;
        let mut signs = rest.char_indices();
        let end = signs.find(|&(offset, sign)| {
            let word = &rest[..offset];
            if sign == '(' && offset >= inside_until && !is_operator(word) {
                let ends = |c: char| {
                    c == ')'
                        || c == '('
                        || QUOTES.contains(&c)
                        || c.is_whitespace() && !word.ends_with('/')
                };
                let close = rest[offset + 1..].find(ends).map(|length| offset + 1 + length);
                inside_until = close
                    .filter(|&close| rest[close..].starts_with(')'))
                    .map_or(0, |close| close + 1);
            }
            let is_quote = QUOTES.contains(&sign) && !word.ends_with('\\');
            offset >= inside_until
                && (sign.is_whitespace() || is_quote || sign == '(' || sign == ')')
        });
        self.at += end.map_or(rest.len(), |(offset, _)| offset);
        start..self.at
    }

    /// A name and its operator, if they start here, and the place after them.
    fn field_start(&self, scope: Option<Scope>) -> Option<(Range<usize>, Operator, usize)> {
        let rest = self.rest();
        let length = rest.find(|c: char| !c.is_alphanumeric() && !"_-.,".contains(c))?;
        let name = Some(&rest[..length]).filter(|name| {
            !name.contains(',') || name.split(',').any(|part| text_scope(part).is_some())
        })?;
        let after = rest[length..].trim_start_matches(' ');
        let (operator, operator_length) = Operator::starting(after)?;
        let stem = name.split('.').next()?;
        let is_spaced = after.len() < rest.len() - length;
        // The K of "2 K < T < 5 K" is a unit, and no lead-in.
        let follows_number = self
            .run
            .last()
            .is_some_and(|word| self.text[word.clone()].ends_with(|c: char| c.is_ascii_digit()));
        let is_unit = is_spaced && follows_number && !self.thesaurus.units.parse(stem).is_empty();
        let is_known = is_name(stem, self.thesaurus) && !is_unit;
        // "T < 5 K" is a word and a bound; an id in `id:( )` may hold a colon.
        let may_be_text = is_spaced || scope.is_some() || rest[length..].starts_with("<su");
        (name.starts_with(char::is_alphabetic) && (is_known || !may_be_text)).then(|| {
            (self.at..self.at + length, operator, self.text.len() - after.len() + operator_length)
        })
    }

    /// Takes in the words before `name` if together they name a quantity: `stellar mass>1`.
    fn whole_name(&mut self, name: Range<usize>) -> Range<usize> {
        const MOST_WORDS: usize = 2;
        for first in self.run.len().saturating_sub(MOST_WORDS)..self.run.len() {
            let whole = self.run[first].start..name.end;
            let key = name_key(self.text[whole.clone()].split('.').next().unwrap_or_default());
            if self.thesaurus.quantities().iter().any(|quantity| quantity.name == key) {
                self.run.truncate(first);
                return whole;
            }
        }
        name
    }

    fn field(&mut self, name: Range<usize>, operator: Operator) -> Result<(), QueryError> {
        let written = &self.text[name.clone()];
        let key = name_key(written);
        let whole = name.start..self.at;
        let stem = written.split('.').next().unwrap_or(written);
        if !is_name(stem, self.thesaurus) {
            let names: Vec<_> = TextField::all()
                .iter()
                .map(|field| field.name.as_str())
                .chain(OTHER_NAMES)
                .collect();
            let nearest =
                self.thesaurus.nearest_name(stem, &names).map(|name| name.replace(' ', "_"));
            let mend = match nearest {
                Some(_) => did_you_mean(nearest),
                None => {
                    "; `numdex thesaurus` lists the quantities, and quotation marks keep it words"
                        .to_owned()
                }
            };
            return self.error(name, format!("`{stem}` is not a field or a quantity{mend}"));
        }
        if !self.skip_spaces() || self.rest().starts_with(')') {
            return self
                .error(whole.clone(), format!("`{}` needs something after it", &self.text[whole]));
        }
        let scope = text_scope(written);
        if scope.is_none() && text_scope(stem).is_some() {
            return self.error(name, "a field's name may end in `.exact`, `.starts` or `.ends`");
        }
        let is_chemical = matches!(key.as_str(), "material" | "materials" | "element");
        let takes_words = scope.is_some() || key == "has" || is_chemical;
        if takes_words && operator != Operator::Colon {
            return self.error(whole, format!("`{written}` is not a number; write `{written}:`"));
        }
        if is_chemical {
            return self.chemical(key == "element");
        }
        let clause = if key == "has" {
            self.has()?
        } else if takes_words {
            return self.operand(scope);
        } else {
            let clause =
                value_syntax::clause(self.text, name.clone(), operator, self.at, self.context)?;
            self.at = clause.end;
            clause.notes.into_iter().for_each(|note| self.note(note));
            clause.query
        };
        self.push(Kind::Clause(clause), name.start..self.at);
        Ok(())
    }

    /// A code or an element, or a bracket of them with operators between.
    fn chemical(&mut self, is_element: bool) -> Result<(), QueryError> {
        let mut depth = 0;
        while self.skip_spaces() {
            let (start, rest) = (self.at, self.rest());
            let kind = if rest.starts_with(['(', ')']) {
                self.at += 1;
                depth += if rest.starts_with('(') { 1 } else { -1 };
                if rest.starts_with('(') { Kind::Open } else { Kind::Close }
            } else {
                let is_quoted = rest.starts_with(QUOTES);
                let span = if is_quoted { self.quoted()? } else { self.word() };
                let (written, mut notes) = (&self.text[span.clone()], Vec::new());
                let clause = match operator(written).filter(|_| !is_quoted && depth > 0) {
                    Some(operator) => Ok(operator),
                    None if written.ends_with([',', ';']) => {
                        return self.error(span, "a code with spaces needs quotation marks");
                    }
                    None if is_element => {
                        materials::element(written, self.thesaurus).map(Kind::Clause)
                    }
                    None => {
                        materials::material(written, self.thesaurus, &mut notes).map(Kind::Clause)
                    }
                };
                notes.into_iter().for_each(|note| self.note(note));
                clause.map_err(|error| error.within(self.text, span.start))?
            };
            self.push(kind, start..self.at);
            if depth <= 0 {
                break;
            }
        }
        Ok(())
    }

    fn has(&mut self) -> Result<Query, QueryError> {
        let span = if self.rest().starts_with(QUOTES) { self.quoted()? } else { self.word() };
        let name = &self.text[span.clone()];
        let quantities = self.thesaurus.named(name);
        if quantities.is_empty() {
            let nearest = self.thesaurus.nearest_name(name, &[]).map(|name| name.replace(' ', "_"));
            return self.error(
                span,
                format!("`has:` takes a quantity, and `{name}` is none{}", did_you_mean(nearest)),
            );
        }
        Ok(Query::any_of(quantities.iter().map(|&id| Query::Value(id, Test::Exists)).collect()))
    }

    /// A bracket, a phrase or a word, to be searched in `scope`.
    fn operand(&mut self, scope: Option<Scope>) -> Result<(), QueryError> {
        let start = self.at;
        if self.rest().starts_with('(') {
            self.at += 1;
            self.scopes.push(scope);
            self.push(Kind::Open, start..self.at);
            return Ok(());
        }
        let is_quoted = self.rest().starts_with(QUOTES);
        let content = if is_quoted { self.quoted()? } else { self.word() };
        let Some(clause) =
            scope.unwrap_or_else(Scope::usual).clause(&self.text[content], is_quoted)
        else {
            return self.error(start..self.at, "there are no letters or digits here to search for");
        };
        self.push(Kind::Clause(clause), start..self.at);
        Ok(())
    }

    /// Takes a quotation and gives the place of what is inside it.
    fn quoted(&mut self) -> Result<Range<usize>, QueryError> {
        let (start, rest) = (self.at, self.rest());
        let opening = rest.chars().next().map_or(0, char::len_utf8);
        let mut is_escaped = false;
        let closing = rest.char_indices().skip(1).find(|&(_, sign)| {
            let closes = QUOTES.contains(&sign) && !is_escaped;
            is_escaped = sign == '\\' && !is_escaped;
            closes
        });
        let Some((end, mark)) = closing else {
            return self
                .error(start..start + opening, "this quotation is never closed; add a `\"`");
        };
        if opening > 1 || mark != '"' {
            self.note("curly quotation marks were read as straight ones".to_owned());
        }
        self.at += end + mark.len_utf8();
        Ok(start + opening..start + end)
    }

    /// Turns the held words into values, and what is left of them into words.
    fn end_run(&mut self) -> Result<(), QueryError> {
        let run = std::mem::take(&mut self.run);
        let scope = self.scopes.last().copied().flatten();
        let (Some(first), Some(last)) = (run.first(), run.last()) else {
            return Ok(());
        };
        let mut found = bare_values::Found::default();
        if scope.is_none() {
            found = bare_values::find(self.text, first.start..last.end, self.thesaurus)?;
        }
        found.notes.into_iter().for_each(|note| self.note(note));
        let mut values = found.values.into_iter().peekable();
        let mut done = 0;
        for word in run {
            done = done.max(word.start);
            while let Some((span, value)) = values.next_if(|(span, _)| span.start < word.end) {
                self.leftover(done..span.start.max(done), &word, scope)?;
                done = span.end;
                self.push(Kind::Clause(value), span);
            }
            self.leftover(done.min(word.end)..word.end, &word, scope)?;
        }
        Ok(())
    }

    /// The part of `word` that no value took.
    fn leftover(
        &mut self,
        mut part: Range<usize>,
        word: &Range<usize>,
        scope: Option<Scope>,
    ) -> Result<(), QueryError> {
        if part != *word {
            let is_mark = |c: char| !c.is_alphanumeric();
            part.start = part.end - self.text[part.clone()].trim_start_matches(is_mark).len();
            part.end = part.start + self.text[part.clone()].trim_end_matches(is_mark).len();
        }
        let written = &self.text[part.clone()];
        if written.is_empty() {
            return Ok(());
        }
        if let Some(kind) = operator(written) {
            self.note(format!(
                "`{written}` was read as {}; write \"{written}\" to find the word",
                written.to_uppercase()
            ));
            self.push(kind, part);
            return Ok(());
        }
        if let Some(message) = foreign_syntax(written, scope.is_none()) {
            return self.error(part, message);
        }
        // A value may have taken one of a pair of brackets.
        let mended = (part != *word).then(|| written.replace(['(', ')'], "-"));
        match scope.unwrap_or_else(Scope::usual).clause(mended.as_deref().unwrap_or(written), false)
        {
            Some(clause) => self.push(Kind::Clause(clause), part),
            None => self.note(format!("`{written}` has no letters or digits, and was left out")),
        }
        Ok(())
    }
}

/// The complaint about a word that was surely not meant as one.
fn foreign_syntax(word: &str, takes_values: bool) -> Option<String> {
    let is_range = word.contains("..") && word.contains(|c: char| c.is_ascii_digit());
    match word.as_bytes() {
        _ if is_proximity(word) => {
            Some("NEAR needs the most words that may stand between, as in NEAR/3".to_owned())
        }
        b"|" | b"||" => Some(format!("write OR in place of `{word}`")),
        b"-" | [b'-', b'A'..=b'z', ..] => {
            Some(format!("to leave something out write `NOT {}`", &word[1..]))
        }
        _ if takes_values && (is_range || word.starts_with(['<', '>', '≤', '≥'])) => Some(
            "a range or a bound needs a unit that numdex knows, or a name as in `year:2020..2025`"
                .to_owned(),
        ),
        _ => None,
    }
}

/// The scope that `title`, `title,abstract` or `subject.exact` names.
fn text_scope(name: &str) -> Option<Scope> {
    let name = name.to_lowercase();
    let (names, suffix) = name.split_at(name.find('.').unwrap_or(name.len()));
    let (_, anchors) = ANCHORS.into_iter().find(|(own, _)| *own == suffix)?;
    let fields = if names == "text" { FieldSet::usual() } else { FieldSet::named(names)? };
    Some(Scope { fields, anchors })
}

/// Whether a text has a field or a quantity as no vendor writes one: `title:`, `temperature>`.
pub(in crate::query) fn has_field(text: &str, thesaurus: &Thesaurus) -> bool {
    let mut words = text.split(QUOTES).step_by(2).flat_map(|outside| outside.split([' ', '(']));
    words.any(|word| {
        let (name, rest) = word.split_at(word.find([':', '<', '>']).unwrap_or(0));
        let name = name.split('.').next().unwrap_or(name);
        match rest.strip_prefix(':') {
            // In Ovid, `time:.ti.` is a truncated word.
            Some(value)
                if value.starts_with('.') && value[1..].starts_with(char::is_alphabetic) =>
            {
                text_scope(name).is_some()
            }
            Some(_) => is_name(name, thesaurus),
            None => {
                thesaurus.quantities().iter().any(|own| own.name.split(' ').eq(name.split('_')))
            }
        }
    })
}

fn is_name(name: &str, thesaurus: &Thesaurus) -> bool {
    OTHER_NAMES.contains(&name_key(name).as_str())
        || text_scope(name).is_some()
        || !thesaurus.named(name).is_empty()
}
