//! Filters that tell from the first word of a text that no material starts there. They let prose be
//! read without trying each rule on each word, and they may only err by letting a word through.

use super::MaterialWords;
use super::organic::starts_with_acid;
use crate::text::words::ascii_length;

/// How the names of materials begin.
#[derive(Debug)]
pub(super) struct Openings {
    /// The first word of each listed spelling, and its plural.
    words: Heads,
    /// The beginnings of the names that are read by rule, which may end inside a word.
    stems: Heads,
    /// For each `Head::pair`, a bit for each length that a stem with these first letters has.
    stem_lengths: Box<[u16; 1024]>,
}

/// Up to eight first bytes of an ASCII text, as a number that is the same in any case.
#[derive(Clone, Copy)]
struct Head(u64);

impl Head {
    const LENGTH: usize = 8;

    #[inline]
    fn of(text: &[u8]) -> Self {
        let padded = || std::array::from_fn(|place| text.get(place).copied().unwrap_or(0));
        let bytes = text.first_chunk().copied().unwrap_or_else(padded);
        Self(u64::from_le_bytes(bytes) | u64::from_le_bytes([0x20; Self::LENGTH]))
    }

    fn cut(self, length: usize) -> Self {
        if length < Self::LENGTH { Self(self.0 & ((1 << (8 * length)) - 1)) } else { self }
    }

    /// Numbers the first two letters by their places in the alphabet.
    fn pair(self) -> usize {
        ((self.0 & 31) << 5 | self.0 >> 8 & 31) as usize
    }
}

/// A set with one bit for each hash of a head. It is much faster than an exact set, and with a few
/// thousand members it is wrong about one word in a hundred.
#[derive(Debug)]
struct Heads(Box<[u64; 4096]>);

impl Heads {
    fn new() -> Self {
        Self(Box::new([0; 4096]))
    }

    /// Returns the place of a head's bit, as an index and a mask.
    fn place(head: Head) -> (usize, u64) {
        let hash = head.0.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((hash >> 52) as usize, 1 << (hash >> 46 & 63))
    }

    fn insert(&mut self, head: Head) {
        let (index, mask) = Self::place(head);
        self.0[index] |= mask;
    }

    fn may_have(&self, head: Head) -> bool {
        let (index, mask) = Self::place(head);
        self.0[index] & mask != 0
    }
}

impl Default for Openings {
    fn default() -> Self {
        Self { words: Heads::new(), stems: Heads::new(), stem_lengths: Box::new([0; 1024]) }
    }
}

impl Openings {
    pub(super) fn add_spelling(&mut self, spelling: &str) {
        let length = ascii_length(spelling.as_bytes());
        let (word, rest) = spelling.as_bytes().split_at(length);
        // The word may go on in a text, where a 2 can stand for a ².
        if rest.first().is_some_and(|next| !next.is_ascii()) {
            return self.add_stem(spelling);
        }
        self.words.insert(Head::of(word).cut(length));
        self.words.insert(Head::of(&[word, b"s"].concat()).cut(length + 1));
    }

    pub(super) fn add_stem(&mut self, stem: &str) {
        // The rules also read a stem without its spaces.
        if stem.contains(' ') {
            self.add_stem(&stem.replace(' ', ""));
        }
        let length = ascii_length(stem.as_bytes()).min(Head::LENGTH);
        let head = Head::of(stem.as_bytes()).cut(length);
        // Any letter may follow a stem of one letter.
        let pairs = match length {
            0 => return,
            1 => 32,
            _ => 1,
        };
        for lengths in &mut self.stem_lengths[head.pair()..][..pairs] {
            *lengths |= 1 << length;
        }
        self.stems.insert(head);
    }

    /// Whether the word of `length` bytes at the start of `text` may be listed or have a stem.
    #[inline]
    fn may_open(&self, text: &[u8], length: usize) -> bool {
        // A stem as short as "di" starts many words, so what follows it must start a name too.
        self.may_open_if(text, length, |stem| {
            let rest = &text[stem.min(length)..];
            stem > 4
                || !rest
                    .first_chunk()
                    .is_some_and(|x: &[u8; 2]| x.iter().all(u8::is_ascii_alphabetic))
                || self.may_open_if(rest, length.saturating_sub(stem), |_| true)
        })
    }

    /// Does the same for only those stems whose length `accepts` is true for.
    #[inline]
    fn may_open_if(&self, text: &[u8], length: usize, accepts: impl Fn(usize) -> bool) -> bool {
        let head = Head::of(text);
        if self.words.may_have(head.cut(length)) {
            return true;
        }
        let mut lengths = self.stem_lengths[head.pair()];
        while lengths != 0 {
            let stem = lengths.trailing_zeros() as usize;
            if self.stems.may_have(head.cut(stem)) && accepts(stem) {
                return true;
            }
            lengths &= lengths - 1;
        }
        false
    }
}

/// A set of pairs of bytes. It does not tell apart the bytes that are not ASCII.
#[derive(Debug)]
pub(super) struct Pairs(Box<[u128; 128]>);

impl Default for Pairs {
    fn default() -> Self {
        Self(Box::new([0; 128]))
    }
}

impl Pairs {
    pub(super) fn insert(&mut self, first: u8, second: u8) {
        self.0[usize::from(first.min(127))] |= 1 << second.min(127);
    }

    /// Adds every pair that a text with this start may begin with, where `#` is any digit.
    pub(super) fn insert_start(&mut self, start: &str) {
        let choices = |place| match start.as_bytes().get(place) {
            Some(b'#') => b'0'..=b'9',
            Some(&byte) => byte..=byte,
            None => 0..=127,
        };
        for first in choices(0) {
            choices(1).for_each(|second| self.insert(first, second));
        }
    }

    pub(super) fn contains(&self, first: u8, second: u8) -> bool {
        self.0[usize::from(first.min(127))] >> second.min(127) & 1 == 1
    }
}

impl MaterialWords {
    /// Whether a name with no locants may start `text`, which starts with `length` ASCII letters and
    /// digits.
    #[inline]
    pub(crate) fn may_start_name(&self, text: &[u8], length: usize) -> bool {
        // A look-up passes over a `^`, and takes some other characters for ASCII ones.
        length == 0
            || matches!(text.get(length), Some(b'^' | 128..))
            || self.openings.may_open(text, length)
            || text[..length].ends_with(b"ic") && starts_with_acid(&text[length..])
    }

    /// Whether a designation may start `text`.
    pub(crate) fn may_start_designation(&self, text: &[u8]) -> bool {
        match *text {
            [first, second, ..] if second.is_ascii() => {
                self.designation_starts.contains(first, second)
            }
            _ => true,
        }
    }

    /// Whether `text` may hold the first two letters of an abbreviated group.
    pub(crate) fn may_have_group(&self, text: &[u8]) -> bool {
        text.windows(2).any(|pair| self.group_starts.contains(pair[0], pair[1]))
    }
}
