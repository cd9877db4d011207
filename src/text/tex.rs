//! Converts TeX to plain text: mathematics, commands, accents, superscripts, subscripts and ties
//! (`~`).

use unicode_normalization::char::compose;

use super::characters::{Script, is_dash, plainer};
use super::markup::{Effect, Pass};
use super::tex_commands::{self, Argument, Command};

/// Commands that print their own name, even before a brace.
const FUNCTIONS: [&str; 6] = ["log", "ln", "exp", "sin", "cos", "tan"];

fn leading(text: &str, accept: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !accept(c)).unwrap_or(text.len())]
}

impl Pass<'_> {
    pub(super) fn dollar(&mut self) {
        if !self.in_math && self.is_price() {
            return self.keep(1);
        }
        self.in_math = !self.in_math;
        self.at += 1;
    }

    /// Whether the current dollar sign is a currency symbol: a digit follows it, and the next
    /// dollar sign, if any, does not close a formula.
    fn is_price(&self) -> bool {
        let starts_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        let after = &self.rest()[1..];
        starts_number(after)
            && after.split_once('$').is_none_or(|(inside, beyond)| {
                let opens = inside.ends_with([' ', '(']) || inside.ends_with("US");
                opens && starts_number(beyond) && !inside.contains(['\\', '^'])
            })
    }

    /// Handles `~`, which is a space in TeX but means "about" or marks a range in plain text.
    pub(super) fn tilde(&mut self) {
        let before = self.out.text();
        let after = self.rest()[1..].trim_start_matches(' ');
        let before_number = after.starts_with(|c: char| c.is_ascii_digit() || is_dash(c));
        let tail = before.bytes().rev().take(6);
        let mut past_unit = tail.skip_while(u8::is_ascii_alphabetic).skip_while(|&b| b == b' ');
        let after_value = past_unit.next().is_some_and(|byte| byte.is_ascii_digit());
        let after_gap = before.is_empty() || before.ends_with([' ', '(', '[']);
        if before_number && (after_gap || after_value) && !self.in_math {
            self.keep(1);
        } else {
            self.replace(1, " ");
        }
    }

    pub(super) fn script(&mut self, script: Script) {
        let start = self.at;
        let after = &self.rest()[1..];
        let body = after.trim_start_matches(|c| c == ' ' && self.in_math);
        let body_start = self.source.len() - body.len();
        if self.in_math && self.out.text().ends_with(' ') && self.source[..start].ends_with(' ') {
            self.out.take_from(self.out.text().len() - 1);
        }
        if body.starts_with('{') {
            self.at = body_start;
            return self.open("", Effect::Script(script), start, 1);
        }
        let (content, length) = if let Some(name) = body.strip_prefix('\\') {
            let name = leading(name, |c| c.is_ascii_alphabetic());
            if body[1 + name.len()..].starts_with('{') && tex_commands::symbol(name).is_none() {
                self.at = body_start + 1 + name.len();
                return self.open("", Effect::Script(script), start, 1);
            }
            match tex_commands::command(name) {
                Some(Command::Symbol(symbol)) => (symbol, 1 + name.len()),
                _ => ("", 0),
            }
        } else {
            let content = self.unbraced_script(body, script);
            (content, content.len())
        };
        if length == 0 {
            return self.keep(1);
        }
        self.at = body_start + length;
        self.write(&script.render(content), start);
    }

    /// Returns the content of a superscript or subscript that has no braces. TeX would take one
    /// character, but an author who writes `10^-13` means the whole number.
    fn unbraced_script<'t>(&self, body: &'t str, script: Script) -> &'t str {
        let raised = script == Script::Raised;
        let unsigned = body.strip_prefix(|c| raised && (is_dash(c) || c == '+'));
        let digits = unsigned.unwrap_or(body);
        let whole = leading(digits, |c| c.is_ascii_digit());
        let mut end = body.len() - digits.len() + whole.len();
        if !whole.is_empty() {
            if self.out.text().ends_with("10")
                && let Some(fraction) = body[end..].strip_prefix('.')
                && fraction.starts_with(|c: char| c.is_ascii_digit())
            {
                end += 1 + leading(fraction, |c| c.is_ascii_digit()).len();
            }
            return &body[..end];
        }
        let single = body.chars().next().filter(|&c| {
            let is_degree = raised && c == 'o';
            is_degree || self.in_math && (c.is_alphabetic() || "+-*⊙⊕".contains(c))
        });
        &body[..single.map_or(0, char::len_utf8)]
    }

    pub(super) fn command(&mut self) {
        let start = self.at;
        let after = &self.rest()[1..];
        let name = leading(after, |c| c.is_ascii_alphabetic());
        if name.is_empty() {
            return self.control_symbol(after);
        }
        self.at += 1 + name.len();
        if self.accent(name, start) || name == "unicode" && self.code_point(start) {
            return;
        }
        if self.conditional(name) {
            return;
        }
        match tex_commands::command(name) {
            Some(Command::Symbol(symbol)) => {
                self.write(symbol, start);
                // TeX drops the space after every command, but authors rely on that only after a
                // letter in a formula, or after one of these letters.
                let joins = self.in_math && symbol.chars().all(char::is_alphabetic);
                if joins || matches!(symbol, "μ" | "ß" | "ø" | "ł" | "ı") {
                    self.skip_spaces();
                }
            }
            // `\bar` with no argument is siunitx's unit of pressure, not the accent.
            Some(Command::Silent) if name == "bar" && self.rest().starts_with('}') => {
                self.write(name, start)
            }
            Some(Command::Silent) => self.skip_spaces(),
            Some(Command::Script(script)) if self.rest().starts_with('{') => {
                self.open("", Effect::Script(script), start, 1);
            }
            Some(Command::Script(_)) => {}
            Some(Command::Takes(arguments)) => self.arguments(name, arguments, start),
            None if self.rest().starts_with('{')
                && !self.rest().starts_with("{}")
                && !FUNCTIONS.contains(&name) => {}
            // An author-defined macro usually stands for its own name: \GeV, \Gaia.
            None => {
                let after_letter = self.out.text().ends_with(char::is_alphabetic);
                self.write(if after_letter { " " } else { "" }, start);
                self.write(name, start);
            }
        }
    }

    /// Keeps one branch of `\ifmmode … \else … \fi`, which APS writes for accents and signs.
    /// Returns false if `name` is not part of such a conditional.
    fn conditional(&mut self, name: &str) -> bool {
        const MAX_BRANCH_LENGTH: usize = 100;
        let skipped_to = match name {
            "ifmmode" if !self.in_math => "\\else",
            "else" => "\\fi",
            "ifmmode" | "fi" => "",
            _ => return false,
        };
        let near = &self.rest()[..self.rest().floor_char_boundary(MAX_BRANCH_LENGTH)];
        self.at += near.find(skipped_to).map_or(0, |at| at + skipped_to.len());
        self.skip_spaces();
        true
    }

    fn arguments(&mut self, name: &str, arguments: &'static [Argument], start: usize) {
        let rest = self.rest();
        if name.ends_with("frac")
            && let [above @ b'0'..=b'9', below @ b'0'..=b'9', ..] = *rest.as_bytes()
        {
            self.at += 2;
            return self.write(&format!("{}/{}", char::from(above), char::from(below)), start);
        }
        if rest.starts_with('[')
            && let Some(end) = rest.bytes().take(100).position(|byte| byte == b']')
        {
            self.at += end + 1;
        }
        self.open_argument(arguments);
    }

    pub(super) fn open_argument(&mut self, arguments: &'static [Argument]) {
        if !arguments.is_empty() && self.rest().trim_start_matches(' ').starts_with('{') {
            self.skip_spaces();
            self.open("", Effect::Arguments(arguments), self.at, 1);
        }
    }

    fn skip_spaces(&mut self) {
        self.at += leading(self.rest(), |c| c == ' ').len();
    }

    fn control_symbol(&mut self, after: &str) {
        let start = self.at;
        let Some(sign) = after.chars().next().filter(char::is_ascii) else {
            return self.replace(1, "");
        };
        self.at += 2;
        if self.accent(&after[..1], start) {
            return;
        }
        let text = match sign {
            '(' | '[' | ')' | ']' => {
                self.in_math = matches!(sign, '(' | '[');
                ""
            }
            '!' | '-' | '/' | '@' | '\'' | '"' | '`' | '^' => "",
            '!'..='~' if !",;:>\\~".contains(sign) => &after[..1],
            _ => " ",
        };
        self.write(text, start);
    }

    /// Converts an accented letter such as `\"o`, `\'{e}`, `\v s` or `\'{\i}`. Returns false if
    /// `name` is not an accent or no suitable letter follows.
    fn accent(&mut self, name: &str, start: usize) -> bool {
        let Some(mark) = tex_commands::accent(name) else {
            return false;
        };
        let rest = self.rest();
        let braced = rest.strip_prefix('{');
        let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic());
        let unbraced = rest.strip_prefix(' ').filter(|_| is_word).unwrap_or(rest);
        let body = braced.unwrap_or(unbraced);
        let body = body.strip_prefix('\\').filter(|b| b.starts_with('i')).unwrap_or(body);
        let Some(composed) = body.chars().next().and_then(|letter| compose(letter, mark)) else {
            return false;
        };
        let mut after = body.chars();
        after.next();
        if braced.is_some() && after.next() != Some('}') {
            return false;
        }
        self.at = self.source.len() - after.as_str().len();
        self.write(&composed.to_string(), start);
        true
    }

    /// Converts MathJax's `\unicode{x2013}`. Returns false if no valid code point follows.
    fn code_point(&mut self, start: usize) -> bool {
        let Some(body) = self.rest().strip_prefix('{') else {
            return false;
        };
        let code = leading(body, |c| c.is_ascii_alphanumeric());
        let number = match code.trim_start_matches('0').strip_prefix(['x', 'X']) {
            Some(hex) => u32::from_str_radix(hex, 16),
            None => code.parse(),
        };
        let sign = number.ok().and_then(char::from_u32);
        let Some(sign) = sign.filter(|c| !c.is_control() && body[code.len()..].starts_with('}'))
        else {
            return false;
        };
        self.at += code.len() + 2;
        self.write(&plainer(sign).unwrap_or_else(|| sign.to_string()), start);
        true
    }
}
