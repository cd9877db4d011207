//! A position in plain text. It is `Copy`, so the grammar backtracks by keeping an earlier cursor.

use crate::thesaurus::Phrases;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor<'a> {
    pub(crate) text: &'a str,
    pub(crate) at: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
    }

    pub(crate) fn rest(self) -> &'a str {
        &self.text[self.at..]
    }

    pub(crate) fn before(self) -> &'a str {
        &self.text[..self.at]
    }

    pub(crate) fn advanced(self, length: usize) -> Self {
        Self::new(self.text, self.at + length)
    }

    /// Skips a space, if there is one. Plain text never has two in a row.
    pub(crate) fn spaced(self) -> Self {
        self.past(" ").unwrap_or(self)
    }

    #[inline]
    pub(crate) fn past(self, literal: &str) -> Option<Self> {
        self.rest().starts_with(literal).then(|| self.advanced(literal.len()))
    }

    #[inline]
    pub(crate) fn past_any(self, literals: &[&str]) -> Option<Self> {
        let next = self.text.as_bytes().get(self.at);
        let mut likely = literals.iter().filter(|literal| literal.as_bytes().first() == next);
        likely.find_map(|literal| self.past(literal))
    }

    pub(crate) fn past_sign(self, accept: impl Fn(char) -> bool) -> Option<Self> {
        let sign = self.rest().chars().next().filter(|&sign| accept(sign))?;
        Some(self.advanced(sign.len_utf8()))
    }

    pub(super) fn past_phrase<T: Copy>(self, phrases: &Phrases<T>) -> Option<(Self, T)> {
        let (length, &value) = phrases.starting(self.rest())?;
        Some((self.advanced(length), value))
    }

    /// Returns the run of digits that starts here, which may be empty.
    pub(super) fn digits(self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()]
    }

    pub(crate) fn is_at_digit(self) -> bool {
        self.rest().starts_with(|c: char| c.is_ascii_digit())
    }
}
