//! Checks that TeX would set a formula without an error. Authors' formulas often have a second
//! subscript or a `\left` with no `\right`, which a web page forgives and LaTeX does not.
//!
//! ```text
//! list     = {atom | ("_" | "^") argument | "'" | "\left" delimiter list "\right" delimiter}
//! atom     = character | symbol | "{" list "}" | command argument {argument}
//! argument = character | symbol | "{" list "}"
//! ```

use super::symbols::math_command;
use crate::text;

/// TeX allows 255 levels of groups, and a command may use several.
const MAX_DEPTH: usize = 16;
const TAKING_FORMULA: &str =
    "mathrm mathit mathbf mathsf mathcal sqrt bar hat tilde vec dot overline";
const TAKING_TEXT: &str = "textrm textit textbf mbox";
/// These are no single symbols, so they cannot be a script without braces.
const COMPOUND: &str = "rm it bf cal log ln exp sin cos neq hbar int sum left right frac , ; !";

/// Whether a formula only typesets, needs no package, and is well formed.
pub(super) fn compiles(formula: &str) -> bool {
    let is_known = |sign: char| sign.is_ascii() || math_command(sign).is_some();
    let mut parser = Parser { rest: formula, depth: 0 };
    !formula.trim().is_empty()
        && text::is_plain_formula(formula)
        && formula.chars().all(is_known)
        && parser.list("").is_some()
}

fn is_among(names: &str, token: &str) -> bool {
    token.strip_prefix('\\').is_some_and(|name| names.split(' ').any(|known| known == name))
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// The next command or character, which is empty at the end.
    fn token(&mut self) -> &'a str {
        let rest = self.rest.trim_start();
        let start = usize::from(rest.starts_with('\\'));
        let letters = rest[start..].bytes().take_while(u8::is_ascii_alphabetic).count();
        let one = rest[start..].chars().next().map_or(0, char::len_utf8);
        let token;
        (token, self.rest) = rest.split_at(start + if start == 1 { letters.max(one) } else { one });
        token
    }

    /// Reads up to and including the token `end`.
    fn list(&mut self, end: &str) -> Option<()> {
        self.depth += 1;
        require(self.depth <= MAX_DEPTH)?;
        let (mut has_subscript, mut has_superscript, mut previous) = (false, false, "");
        loop {
            let is_adjacent = !self.rest.starts_with(char::is_whitespace);
            let token = self.token();
            // Primes and a superscript that directly follows them are one superscript.
            let follows_prime = previous == "'" && is_adjacent;
            match token {
                _ if token == end => break,
                "" | "}" | "\\right" => return None,
                "_" => {
                    require(!std::mem::replace(&mut has_subscript, true))?;
                    self.script()?;
                }
                "^" | "'" => {
                    require(!std::mem::replace(&mut has_superscript, true) || follows_prime)?;
                    if token == "^" {
                        self.script()?;
                    }
                }
                // A change of font is no atom, so a script after it still belongs to the last one.
                _ if is_among("rm it bf cal", token) => {}
                _ => {
                    (has_subscript, has_superscript) = (false, false);
                    self.atom(token)?;
                }
            }
            previous = token;
        }
        self.depth -= 1;
        Some(())
    }

    fn atom(&mut self, token: &str) -> Option<()> {
        match token {
            "{" => self.list("}"),
            "\\frac" => self.argument().and_then(|()| self.argument()),
            "\\left" => {
                self.delimiter()?;
                self.list("\\right")?;
                self.delimiter()
            }
            "\\sqrt" if self.rest.trim_start().starts_with('[') => None,
            _ if is_among(TAKING_FORMULA, token) => self.argument(),
            _ if is_among(TAKING_TEXT, token) => {
                let (text, rest) = self.rest.trim_start().strip_prefix('{')?.split_once('}')?;
                self.rest = rest;
                require(!text.contains(['\\', '{', '_', '^']))
            }
            _ => Some(()),
        }
    }

    /// A script may also be a command for a font with its argument, as in `T_\mathrm{c}`.
    fn script(&mut self) -> Option<()> {
        let start = self.rest;
        if !is_among("mathrm mathit mathbf mathsf mathcal", self.token()) {
            self.rest = start;
        }
        self.argument()
    }

    fn argument(&mut self) -> Option<()> {
        match self.token() {
            "{" => self.list("}"),
            "" | "}" | "_" | "^" | "'" | "~" | "\\ " => None,
            token => require(
                ![TAKING_FORMULA, TAKING_TEXT, COMPOUND].iter().any(|names| is_among(names, token)),
            ),
        }
    }

    fn delimiter(&mut self) -> Option<()> {
        let token = self.token();
        require(
            token.len() == 1 && "()[]|./<>".contains(token) || is_among("langle rangle |", token),
        )
    }
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_well_formed_formula_compiles() {
        let good = r"_2 x_1^2y_3 T_\mathrm{c} f''^2 \frac12 \left(\bar\nu\right)^2 β \mbox{a}";
        good.split(' ').for_each(|formula| assert!(compiles(formula), "{formula}"));
        let bad = r"x_1_2 x^2' x_ \frac{1} \left(x x\right) \mbox{a_b} x^\sqrt2 é \input{x} {x";
        bad.split(' ').for_each(|formula| assert!(!compiles(formula), "{formula}"));
        assert!(!compiles(&("{".repeat(5000) + &"}".repeat(5000))));
    }
}
