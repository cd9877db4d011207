//! A trie of spellings, to find which of them a text starts or ends with.

use std::sync::OnceLock;

use crate::text::{from_superscript, is_dash};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Case {
    Exact,
    Any,
}

impl Case {
    /// Words match in any case, unless the thesaurus writes them with a capital.
    pub(super) fn of_word(word: &str) -> Self {
        match word.contains(char::is_uppercase) {
            true => Self::Exact,
            false => Self::Any,
        }
    }
}

#[derive(Debug)]
struct Node<T> {
    children: Vec<(char, u32)>,
    /// The ASCII children again, as a direct table, if there are many.
    table: Option<Box<[u32; 128]>>,
    /// The values of the phrases that end here. A case-sensitive phrase also keeps its exact
    /// spelling.
    values: Vec<(T, Option<Box<str>>)>,
}

#[derive(Debug)]
pub(crate) struct Phrases<T> {
    nodes: Vec<Node<T>>,
    /// For each pair of first letters, a bit set of the third letters that can follow. This filter
    /// rejects most words without walking the trie.
    openings: Box<[u32; 1024]>,
    /// The spellings backwards, for `ending`. Few lists need it, so it is built on first use.
    reversed: OnceLock<Box<Phrases<()>>>,
}

/// A node with more children than this gets a table of them.
const FEW_CHILDREN: usize = 3;

/// The rank of a byte that the filter cannot judge, because it may stand for another or for nothing.
const UNSURE: u8 = 32;

/// Each letter's place in the alphabet, in either case. Other ASCII signs have 0.
const RANKS: [u8; 256] = {
    let (mut ranks, mut byte) = ([UNSURE; 256], 0u8);
    while byte.is_ascii() {
        ranks[byte as usize] = if byte.is_ascii_alphabetic() { byte & 31 } else { 0 };
        byte += 1;
    }
    ranks[b'^' as usize] = UNSURE;
    ranks
};

/// Maps equivalent characters to one trie key, so that `cm⁻¹` matches `cm-1` and `light-year`
/// matches `light year`.
#[inline]
fn key(sign: char) -> char {
    match sign {
        '-' => ' ',
        _ if sign.is_ascii() => sign.to_ascii_lowercase(),
        _ => wide_key(sign),
    }
}

fn wide_key(sign: char) -> char {
    match is_dash(sign) || sign == '⁻' {
        true => ' ',
        false => from_superscript(sign).or(sign.to_lowercase().next()).unwrap_or(sign),
    }
}

/// Compares the letters of two texts that have the same keys.
fn same_case(spelling: &str, text: &str) -> bool {
    let letter = |sign: &char| sign.is_alphabetic();
    match (spelling.as_bytes(), text.as_bytes()) {
        ([one, ..], [other, ..]) if one ^ other == 0x20 && one.is_ascii_alphabetic() => false,
        _ => spelling == text || spelling.chars().filter(letter).eq(text.chars().filter(letter)),
    }
}

/// Whether `offset` falls inside a run of letters and digits.
#[inline]
pub(crate) fn splits_word(text: &str, offset: usize) -> bool {
    match text.as_bytes().get(offset.wrapping_sub(1)..=offset) {
        Some(pair) if pair.is_ascii() => pair.iter().all(u8::is_ascii_alphanumeric),
        _ => {
            text[..offset].ends_with(char::is_alphanumeric)
                && text[offset..].starts_with(char::is_alphanumeric)
        }
    }
}

impl<T> Node<T> {
    fn empty() -> Self {
        Self { children: Vec::new(), table: None, values: Vec::new() }
    }

    #[inline]
    fn child(&self, sign: char) -> Option<usize> {
        let child = match &self.table {
            Some(table) if sign.is_ascii() => {
                Some(table[sign as usize]).filter(|&child| child != 0)
            }
            _ => self.children.iter().find(|(known, _)| *known == sign).map(|&(_, child)| child),
        };
        child.map(|child| child as usize)
    }

    fn add_child(&mut self, sign: char, child: usize) {
        self.children.push((sign, child as u32));
        if self.children.len() > FEW_CHILDREN {
            let table = self.table.get_or_insert_with(|| Box::new([0; 128]));
            for &(sign, child) in self.children.iter().filter(|(sign, _)| sign.is_ascii()) {
                table[sign as usize] = child;
            }
        }
    }
}

impl<T> Default for Phrases<T> {
    fn default() -> Self {
        Self {
            nodes: vec![Node::empty()],
            openings: Box::new([0; 1024]),
            reversed: OnceLock::new(),
        }
    }
}

impl<T: Clone> Phrases<T> {
    /// Adds `spelling`, and also the same spelling without its spaces.
    pub(super) fn insert(&mut self, spelling: &str, case: Case, value: T) {
        if spelling.contains(' ') {
            self.insert_one(&spelling.replace(' ', ""), case, value.clone());
        }
        self.insert_one(spelling, case, value);
    }

    pub(super) fn insert_with_plural(&mut self, spelling: &str, case: Case, value: T) {
        if spelling.chars().nth(1).is_some() && !spelling.ends_with('s') {
            self.insert(&format!("{spelling}s"), case, value.clone());
        }
        self.insert(spelling, case, value);
    }

    pub(super) fn insert_one(&mut self, spelling: &str, case: Case, value: T) {
        let rank = |sign| if let 'a'..='z' = sign { sign as usize & 31 } else { 0 };
        let mut ranks = spelling.chars().map(key).map(rank);
        match (ranks.next(), ranks.next(), ranks.next()) {
            (Some(a), Some(b), Some(c)) => self.openings[a << 5 | b] |= 1 << c,
            (Some(a), Some(b), None) => self.openings[a << 5 | b] = u32::MAX,
            (Some(a), None, _) => self.openings[a << 5..][..32].fill(u32::MAX),
            (None, ..) => {}
        }
        let mut node = 0;
        for sign in spelling.chars().map(key) {
            node = self.nodes[node].child(sign).unwrap_or_else(|| {
                let child = self.nodes.len();
                self.nodes.push(Node::empty());
                self.nodes[node].add_child(sign, child);
                child
            });
        }
        let exact = (case == Case::Exact).then(|| spelling.into());
        self.nodes[node].values.push((value, exact));
    }
}

impl<T> Phrases<T> {
    pub(crate) fn is_empty(&self) -> bool {
        self.nodes.len() == 1
    }

    /// A quick filter that returns false only if `text` cannot start with any spelling.
    #[inline]
    pub(crate) fn may_start(&self, text: &[u8]) -> bool {
        let [a, b, c, ..] = *text else { return true };
        let (a, b, c) = (RANKS[usize::from(a)], RANKS[usize::from(b)], RANKS[usize::from(c)]);
        (a | b | c) >= UNSURE || self.openings[usize::from(a) << 5 | usize::from(b)] >> c & 1 == 1
    }

    /// Calls `found` with the length and value of each spelling that `text` starts with,
    /// shortest first. A spelling may end inside a word.
    #[inline]
    pub(crate) fn each_prefix<'s>(&'s self, text: &str, found: impl FnMut(usize, &'s T)) {
        if self.may_start(text.as_bytes()) {
            self.walk(text, found);
        }
    }

    fn walk<'s>(&'s self, text: &str, mut found: impl FnMut(usize, &'s T)) {
        let (mut node, mut end) = (&self.nodes[0], 0);
        while let Some(&byte) = text.as_bytes().get(end) {
            let (sign, length) = match byte {
                b'^' if end > 0 && !text[..end].ends_with('^') => {
                    end += 1;
                    continue;
                }
                ..0x80 => (key(byte.into()), 1),
                _ => text[end..].chars().next().map_or(('\0', 1), |c| (wide_key(c), c.len_utf8())),
            };
            let Some(child) = node.child(sign) else { return };
            (node, end) = (&self.nodes[child], end + length);
            for (value, exact) in &node.values {
                if exact.as_ref().is_none_or(|exact| same_case(exact, &text[..end])) {
                    found(end, value);
                }
            }
        }
    }

    /// The longest spelling that `text` starts with, as whole words.
    pub(crate) fn starting(&self, text: &str) -> Option<(usize, &T)> {
        let mut longest = None;
        self.each_prefix(text, |end, value| {
            if !splits_word(text, end) {
                longest = Some((end, value));
            }
        });
        longest
    }

    /// The longest spelling that `text` ends with, as whole words, and where it starts.
    pub(crate) fn ending(&self, text: &str) -> Option<(usize, &T)> {
        let reversed = self.reversed.get_or_init(|| Box::new(self.reversed()));
        let (mut node, mut longest) = (0, None);
        for (start, sign) in text.char_indices().rev() {
            let Some(child) = reversed.nodes[node].child(key(sign)) else { break };
            node = child;
            if !reversed.nodes[node].values.is_empty() && !splits_word(text, start) {
                // Only the forward look-up knows the case of a spelling.
                let found = self
                    .starting(&text[start..])
                    .filter(|(length, _)| start + length == text.len());
                longest = found.map(|(_, value)| (start, value)).or(longest);
            }
        }
        longest
    }

    fn reversed(&self) -> Phrases<()> {
        let (mut reversed, mut waiting) = (Phrases::default(), vec![(0, String::new())]);
        while let Some((node, backwards)) = waiting.pop() {
            if !self.nodes[node].values.is_empty() {
                reversed.insert_one(&backwards, Case::Any, ());
            }
            let children = self.nodes[node].children.iter();
            waiting.extend(
                children.map(|&(sign, child)| (child as usize, format!("{sign}{backwards}"))),
            );
        }
        reversed
    }
}
