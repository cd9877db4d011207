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
    /// The values of the phrases that end here. A case-sensitive phrase also keeps its exact
    /// spelling.
    values: Vec<(T, Option<Box<str>>)>,
}

#[derive(Debug)]
pub(crate) struct Phrases<T> {
    nodes: Vec<Node<T>>,
    /// A direct table of the root's ASCII children, because most look-ups end at the first letter.
    first: [u32; 128],
    /// For each pair of first letters, a bit set of the third letters that can follow. This filter
    /// rejects most words without walking the trie.
    openings: Box<[u32; 1024]>,
    /// The spellings backwards, for `ending`. Few lists need it, so it is built on first use.
    reversed: OnceLock<Box<Phrases<()>>>,
}

/// A letter's place in the alphabet, in either case.
fn rank(letter: u8) -> usize {
    usize::from(letter & 31)
}

/// Maps equivalent characters to one trie key, so that `cm⁻¹` matches `cm-1` and `light-year`
/// matches `light year`.
fn key(sign: char) -> char {
    match sign {
        '-' => ' ',
        _ if sign.is_ascii() => sign.to_ascii_lowercase(),
        _ if is_dash(sign) || sign == '⁻' => ' ',
        _ => from_superscript(sign).or(sign.to_lowercase().next()).unwrap_or(sign),
    }
}

fn same_case(spelling: &str, text: &str) -> bool {
    let letter = |sign: &char| sign.is_alphabetic();
    spelling.chars().filter(letter).eq(text.chars().filter(letter))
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
        Self { children: Vec::new(), values: Vec::new() }
    }
}

impl<T> Default for Phrases<T> {
    fn default() -> Self {
        Self {
            nodes: vec![Node::empty()],
            first: [0; 128],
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
        match *spelling.as_bytes() {
            [a, b, c, ..] => self.openings[rank(a) << 5 | rank(b)] |= 1 << rank(c),
            [a, b] => self.openings[rank(a) << 5 | rank(b)] = u32::MAX,
            [a] => self.openings[rank(a) << 5..][..32].fill(u32::MAX),
            [] => {}
        }
        let mut node = 0;
        for sign in spelling.chars().map(key) {
            node = self.child(node, sign).unwrap_or_else(|| {
                let child = self.nodes.len();
                self.nodes.push(Node::empty());
                self.nodes[node].children.push((sign, child as u32));
                if node == 0 && sign.is_ascii() {
                    self.first[sign as usize] = child as u32;
                }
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

    fn child(&self, node: usize, sign: char) -> Option<usize> {
        if node == 0 && sign.is_ascii() {
            return Some(self.first[sign as usize] as usize).filter(|&child| child != 0);
        }
        let mut children = self.nodes[node].children.iter();
        children.find(|(known, _)| *known == sign).map(|&(_, child)| child as usize)
    }

    /// A quick filter that returns false only if `text` cannot start with any spelling.
    #[inline]
    pub(crate) fn may_start(&self, text: &[u8]) -> bool {
        match *text {
            [a, b, c, ..] if [a, b, c].iter().all(u8::is_ascii_alphabetic) => {
                self.openings[rank(a) << 5 | rank(b)] >> rank(c) & 1 == 1
            }
            _ => true,
        }
    }

    /// Calls `found` with the length and value of each spelling that `text` starts with,
    /// shortest first. A spelling may end inside a word.
    pub(crate) fn each_prefix<'s>(&'s self, text: &str, mut found: impl FnMut(usize, &'s T)) {
        if !self.may_start(text.as_bytes()) {
            return;
        }
        let mut node = 0;
        for (offset, sign) in text.char_indices() {
            if sign == '^' && offset > 0 && !text[..offset].ends_with('^') {
                continue;
            }
            let Some(child) = self.child(node, key(sign)) else {
                return;
            };
            node = child;
            let end = offset + sign.len_utf8();
            for (value, exact) in &self.nodes[node].values {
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
            let Some(child) = reversed.child(node, key(sign)) else { break };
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
