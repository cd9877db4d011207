//! Parses a materials code, written in symbols or in words.
//!
//! ```text
//! list    = group {(";" | "or") group}
//! group   = code {"," code}
//! code    = operand {type [operand]}         by the ranks in WORDINGS
//! operand = simple {("+" | "and") simple}
//! simple  = substance | "*" | "?" | "---" | "(" list ")" | "[" list "]"
//! ```

use std::ops::Range;

use super::code::Code;
use super::substance::{Substance, is_prefix};
use crate::chemistry::{CodeType, formula};
use crate::text::{self, Plain};
use crate::thesaurus::Thesaurus;

const MAX_LENGTH: usize = 1000;
const MAX_DEPTH: usize = 20;
/// The most combinations that the `;` lists of one code may expand to.
const MAX_VARIANTS: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CodeError {
    pub(crate) span: Range<usize>,
    pub(crate) message: String,
}

/// Each type's spellings, and then the spellings that put the secondary material first. A spelling
/// comes before any that is a prefix of it.
const WORDINGS: [(CodeType, &[&str], &[&str]); 15] = [
    (CodeType::React, &["→", "->", "react"], &[]),
    (CodeType::Send, &["←", "<-", "send"], &["send to"]),
    (CodeType::Mimpact, &["<", "mimpact", "irradiated by"], &["irradiate"]),
    (CodeType::Pimpact, &[">", "pimpact", "radiated by"], &["radiating"]),
    (CodeType::Adon, &["↓", "adon"], &["sorbedon", "sorbed on", "adsorbed on"]),
    (CodeType::Film, &["|", "film", "with"], &["film on", "films on", "on"]),
    (CodeType::Interface, &["interface"], &[]),
    (CodeType::Laser, &["†", "laser"], &[]),
    (CodeType::Gas, &["@g", "@ g", "at gas", "gas"], &[]),
    (CodeType::Liquid, &["@l", "@ l", "at liquid", "liquid"], &[]),
    (CodeType::Plasma, &["@p", "@ p", "at plasma", "plasma"], &[]),
    (CodeType::Solid, &["@s", "@ s", "at solid", "solid"], &[]),
    (CodeType::Dopant, &[":", "dopants", "dopant", "doped with"], &["doped", "-doped"]),
    (CodeType::Alloy, &["-", "—", "–", "alloy"], &[]),
    (CodeType::Bind, &["·", "⋅", "•", "*", "bind"], &[]),
];

/// Returns a type's precedence. A higher rank binds tighter, so `YAG:Nd laser` and `Cu > CO2 laser`
/// need no brackets.
fn rank(kind: CodeType) -> u8 {
    match kind {
        CodeType::React => 0,
        CodeType::Mimpact | CodeType::Pimpact => 1,
        CodeType::Adon | CodeType::Film | CodeType::Interface | CodeType::Send => 2,
        CodeType::Gas | CodeType::Liquid | CodeType::Plasma | CodeType::Solid | CodeType::Laser => {
            3
        }
        CodeType::Dopant => 4,
        CodeType::Alloy => 5,
        CodeType::Bind => 6,
    }
}

#[derive(Clone, Copy)]
struct Wording {
    kind: CodeType,
    spelling: &'static str,
    is_reversed: bool,
}

#[derive(Clone)]
struct Parser<'a> {
    text: &'a str,
    at: usize,
    thesaurus: &'a Thesaurus,
    /// Set while parsing "with Au film", where "film" ends the secondary material and is not a
    /// type.
    awaits_film: bool,
}

pub(crate) fn parse(given: &str, thesaurus: &Thesaurus) -> Result<Code, CodeError> {
    let whole = |message: String| CodeError { span: 0..given.len(), message };
    if given.len() > MAX_LENGTH {
        return Err(whole(format!("a code has {MAX_LENGTH} bytes at most")));
    }
    let plain = text::has_markup(given).then(|| Plain::unrepaired(given));
    let code = read_canonical(plain.as_ref().map_or(given, Plain::text), thesaurus);
    let code = code.map_err(|CodeError { span, message }| CodeError {
        span: plain.as_ref().map_or(span.clone(), |plain| plain.given_span(span)),
        message,
    })?;
    if code.variant_count() > MAX_VARIANTS {
        return Err(whole(format!("the `;` lists stand for more than {MAX_VARIANTS} materials")));
    }
    // The index stores the printed form, so a code whose printed form parses differently could
    // never be found.
    match read_canonical(&code.to_string(), thesaurus).is_ok_and(|again| again == code) {
        true => Ok(code),
        false => Err(whole(format!(
            "in `{code}`, a name cannot be told from the numbers or signs beside it"
        ))),
    }
}

/// Parses a code that has no markup. Unlike `parse`, this accepts text of any length.
pub(crate) fn read_canonical(text: &str, thesaurus: &Thesaurus) -> Result<Code, CodeError> {
    let mut parser = Parser { text, at: 0, thesaurus, awaits_film: false };
    let code = parser.list(0)?.canonical(false);
    match parser.rest() {
        "" if code.depth() > MAX_DEPTH => {
            Err(CodeError { span: 0..text.len(), message: too_deep() })
        }
        "" => Ok(code),
        rest if rest.starts_with([')', ']']) => parser.error("this bracket was never opened"),
        _ => parser.error("expected a type, such as `:` or `on`"),
    }
}

fn too_deep() -> String {
    format!("the code is nested more than {MAX_DEPTH} deep")
}

/// Whether `text` starts with `spelling`. If the spelling ends in a letter, the word must end there
/// too.
fn starts_with(text: &str, spelling: &str) -> bool {
    let is_word = spelling.ends_with(|c: char| c.is_ascii_alphabetic());
    text.strip_prefix(spelling).is_some_and(|after| {
        !is_word || !after.starts_with(|c: char| c.is_alphanumeric() || c == '-')
    })
}

fn wording(text: &str) -> Option<Wording> {
    let all = WORDINGS.iter().flat_map(|&(kind, forward, reversed)| {
        let spelled = move |is_reversed| move |&spelling| Wording { kind, spelling, is_reversed };
        forward.iter().map(spelled(false)).chain(reversed.iter().map(spelled(true)))
    });
    all.filter(|wording| starts_with(text, wording.spelling))
        .max_by_key(|wording| wording.spelling.len())
}

impl<'a> Parser<'a> {
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn error<T>(&self, message: &str) -> Result<T, CodeError> {
        let length = self.text[self.at..].chars().next().map_or(0, char::len_utf8);
        Err(CodeError { span: self.at..self.at + length, message: message.to_owned() })
    }

    fn take(&mut self, spellings: &[&str]) -> bool {
        let rest = self.rest();
        let found = spellings.iter().find(|spelling| starts_with(rest, spelling));
        self.at += found.map_or(0, |spelling| spelling.len());
        found.is_some()
    }

    fn list(&mut self, depth: usize) -> Result<Code, CodeError> {
        let mut alternatives = Vec::new();
        loop {
            let mut members = vec![self.code(0, depth, None)?];
            while self.take(&[","]) {
                members.push(self.code(0, depth, None)?);
            }
            alternatives.push(Code::Together(members).canonical(true));
            if !self.take(&[";", "or", "and"]) {
                return Ok(<[Code; 1]>::try_from(alternatives)
                    .map_or_else(Code::Alternatives, |[only]| only));
            }
        }
    }

    /// Returns the type that is spelled at `at`. A state or "laser" that is followed by another
    /// word is part of a name instead.
    fn wording_at(&self, at: usize) -> Option<Wording> {
        let found = wording(&self.text[at..])?;
        let after = self.text[at + found.spelling.len()..].trim_start();
        let goes_on = after.starts_with(char::is_alphanumeric)
            && wording(after).is_none()
            && !["and", "or"].iter().any(|word| starts_with(after, word));
        (!(found.kind.is_unary() && found.spelling.starts_with(char::is_alphabetic) && goes_on))
            .then_some(found)
    }

    /// Parses a code by precedence climbing, taking the types of rank `loosest` and above. `outer`
    /// is the type whose operand is being parsed.
    fn code(
        &mut self,
        loosest: u8,
        depth: usize,
        outer: Option<CodeType>,
    ) -> Result<Code, CodeError> {
        let mut left = self.operand(depth, outer)?;
        loop {
            self.rest();
            let next = self.wording_at(self.at).filter(|next| {
                rank(next.kind) >= loosest && !(self.awaits_film && next.spelling == "film")
            });
            let Some(Wording { kind, spelling, is_reversed }) = next else { return Ok(left) };
            if left.depth() > MAX_DEPTH {
                return self.error(&too_deep());
            }
            self.at += spelling.len();
            if kind.is_unary() {
                left = self.listed_as_one(Code::Typed(kind, vec![left]));
                continue;
            }
            let is_last = self.is_at_end();
            if is_last && !spelling.ends_with(char::is_alphabetic) && kind == CodeType::Bind {
                self.at -= self.text[..self.at].len() - self.text[..self.at].trim_end().len()
                    + spelling.len();
                return self
                    .error("a formula cannot be truncated; `element:` finds all with an element");
            }
            // The last word of "Ni-Ti alloy" or "AZ31 alloy" adds no member.
            if is_last && spelling == "alloy" && left.is_alloy() {
                continue;
            }
            let awaited = std::mem::replace(&mut self.awaits_film, spelling == "with");
            let right = if is_last {
                Code::Unstated
            } else {
                self.code(rank(kind) + 1, depth + 1, Some(kind))?
            };
            if std::mem::replace(&mut self.awaits_film, awaited) && !self.take(&["films", "film"]) {
                return self.error("expected `film`, as in `Cu with Au film`");
            }
            // A final "film" follows its material: "Au film" is a film of gold.
            let is_reversed = is_reversed || is_last && spelling == "film";
            left = if is_reversed {
                Code::binary(kind, right, left)
            } else {
                self.listed_as_one(Code::binary(kind, left, right))
            };
        }
    }

    /// Reads `ionic @l` as the material "ionic liquid". A library may have stored the first form
    /// before its thesaurus listed the name.
    fn listed_as_one(&self, code: Code) -> Code {
        let name = match (&code, code.members()) {
            (
                Code::Typed(kind, _),
                [Code::Substance(one)] | [Code::Substance(one), Code::Unstated],
            ) if one.is_name => {
                format!("{one} {}", kind.name().trim_start_matches("at "))
            }
            _ => return code,
        };
        match self.thesaurus.materials.entry(&name) {
            Some(_) => Code::Substance(Substance::read(&name, self.thesaurus)),
            None => code,
        }
    }

    fn is_at_end(&mut self) -> bool {
        let rest = self.rest();
        rest.is_empty() || rest.starts_with([')', ']', ',', ';'])
    }

    fn operand(&mut self, depth: usize, outer: Option<CodeType>) -> Result<Code, CodeError> {
        let mut members = vec![self.simple(depth)?];
        loop {
            let mut ahead = self.clone();
            if !ahead.take(&["+", "and"]) {
                break;
            }
            let member = ahead.simple(depth)?;
            ahead.rest();
            // In "CdS dopant Ag and CdS dopant Cu", "and" joins two codes and not two dopants.
            if outer.is_some()
                && ahead.wording_at(ahead.at).map(|next| next.kind) == outer
                && self.rest().starts_with("and")
            {
                break;
            }
            members.push(member);
            *self = ahead;
        }
        Ok(<[Code; 1]>::try_from(members).map_or_else(Code::Together, |[only]| only))
    }

    fn simple(&mut self, depth: usize) -> Result<Code, CodeError> {
        // A type and its bracket each add one to `depth`, so the limit is doubled.
        if depth > 2 * MAX_DEPTH {
            return self.error(&too_deep());
        }
        for (spellings, code) in
            [(&["---", "—"][..], Code::Nothing), (&["*"], Code::Any), (&["?"], Code::Unstated)]
        {
            if self.take(spellings) {
                return Ok(code);
            }
        }
        if self.is_at_end() {
            return self.error("a material is missing here");
        }
        let (start, rest) = (self.at, self.rest());
        if self.wording_at(start).is_some() {
            return Ok(Code::Unstated);
        }
        let end = self.substance_end()?;
        let written = self.text[start..end].trim_end();
        let is_bracket = rest.starts_with(['(', '[']) && {
            // The brackets of `(NH4)2SO4` belong to the formula, and do not group codes.
            let close = closing(rest).unwrap_or(rest.len());
            !rest[close..].starts_with(|c: char| c.is_alphanumeric() || "(_^".contains(c))
                || self.wording_at(start + close).is_some()
        };
        if !is_bracket {
            self.at = end;
            return Ok(substance_or_alloy(written, self.thesaurus));
        }
        self.at += 1;
        let awaited = std::mem::take(&mut self.awaits_film);
        let inner = self.list(depth + 1)?;
        self.awaits_film = awaited;
        match self.take(&[if rest.starts_with('(') { ")" } else { "]" }]) {
            true => Ok(inner),
            false => self.error("expected a type, or the closing bracket"),
        }
    }

    /// Returns the end offset of the formula or name at the current position.
    fn substance_end(&mut self) -> Result<usize, CodeError> {
        // A listed name may have a type's word or sign in it, as "PEDOT:PSS" does.
        let (materials, rest) = (&self.thesaurus.materials, &self.text[self.at..]);
        let listed = materials
            .listed_length(rest)
            .filter(|&length| materials.identify(&rest[..length]).is_some());
        let mut at = self.at + listed.unwrap_or(0);
        while let Some(sign) = self.text[at..].chars().next() {
            let (before, rest) = (&self.text[self.at..at], &self.text[at..]);
            let after = &rest[sign.len_utf8()..];
            let follows_space = before.ends_with(char::is_whitespace);
            let is_end = match sign {
                '(' | '[' => {
                    let unclosed = CodeError {
                        span: at..at + 1,
                        message: "this bracket is never closed".to_owned(),
                    };
                    at += closing(rest).ok_or(unclosed)?;
                    continue;
                }
                ')' | ']' | ';' => true,
                // The comma of "4,4'-bipyridine" is not a list separator.
                ',' => {
                    !(before.bytes().all(|b| b.is_ascii_digit() || b == b',')
                        && after.trim_start().starts_with(|c: char| c.is_ascii_digit()))
                }
                '+' => follows_space,
                '-' | '–' => {
                    follows_space
                        || after.starts_with(['(', '[']) && !is_prefix(before)
                        || after.starts_with(['*', '?', '>'])
                        || starts_with(rest, "-doped")
                }
                _ if sign.is_alphabetic() => {
                    follows_space
                        && (self.wording_at(at).is_some()
                            || ["and", "or"].iter().any(|word| starts_with(rest, word)))
                }
                _ if sign.is_control() || "@\"?".contains(sign) && wording(rest).is_none() => {
                    self.at = at;
                    return self.error(if sign == '@' {
                        "the states are @g, @l, @p and @s"
                    } else {
                        "this sign has no meaning in a code"
                    });
                }
                _ => wording(rest).is_some(),
            };
            if is_end && at > self.at {
                break;
            }
            at += sign.len_utf8();
        }
        Ok(at)
    }
}

/// Returns the offset after the bracket that closes the one at the start of `text`.
fn closing(text: &str) -> Option<usize> {
    let mut depth = 0;
    let end = text.find(|sign| {
        depth += i32::from("([".contains(sign)) - i32::from(")]".contains(sign));
        depth == 0
    });
    end.map(|end| end + 1)
}

/// Parses a substance or a hyphenated alloy. A hyphen makes an alloy only between formulas: `Pd-Ni`
/// is one, but `n-Si` and `Agfa-Gevaert` are not.
pub(super) fn substance_or_alloy(written: &str, thesaurus: &Thesaurus) -> Code {
    let whole = Substance::read(written, thesaurus);
    // A designation may stand for a composition, as TC4 does for Ti-6Al-4V.
    let is_renamed = thesaurus.materials.identify(written).is_some();
    let flat = formula::flattened(if is_renamed { &whole.core } else { written });
    let parts = flat.split('-').map(|part| {
        let substance = Substance::read(part, thesaurus);
        (!substance.is_name).then_some(Code::Substance(substance))
    });
    let is_known = !whole.is_name || thesaurus.materials.identify(&whole.core).is_some();
    let alloy = parts
        .take_while(|_| !is_known)
        .collect::<Option<Vec<_>>>()
        .filter(|parts| parts.len() < MAX_DEPTH / 2);
    let alloy = alloy.and_then(|parts| {
        parts.into_iter().reduce(|left, right| Code::binary(CodeType::Alloy, left, right))
    });
    alloy.unwrap_or(Code::Substance(whole))
}
