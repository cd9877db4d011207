//! The texts that stand for a term's property and material, and a table that finds one by number.

use std::collections::BTreeSet;
use std::io::{self, Write};

use tantivy::directory::OwnedBytes;

use crate::pipeline::links::PropertyLink;
use crate::pipeline::materials::Code;
use crate::thesaurus::{QuantityId, Thesaurus};

const SEPARATOR: char = '\0';

/// Three parts with a NUL after each of the first two: a name, a detail, and the keys that find it.
/// It is empty for a term that has no such link.
#[derive(Clone, Copy)]
pub(in crate::index) struct Label<'a>(&'a str);

fn label(name: &str, detail: &str, keys: impl IntoIterator<Item = String>) -> String {
    let mut label = format!("{}{SEPARATOR}{detail}", name.replace(SEPARATOR, " "));
    for key in keys {
        label.push(SEPARATOR);
        label.push_str(&key);
    }
    label
}

/// The detail is the unit of an `other` term, because the hash of a dimension cannot give it back.
pub(super) fn of_property(
    link: &PropertyLink,
    quantity: QuantityId,
    thesaurus: &Thesaurus,
) -> String {
    let unit = quantity.is_other().then(|| thesaurus.entry(quantity).symbol.clone());
    label(&link.name, &unit.unwrap_or_default(), link.keys(thesaurus))
}

/// The name is the code, and the detail lists its elements with spaces between them.
pub(super) fn of_material(code: &Code) -> String {
    let elements = BTreeSet::from_iter(code.substances().flat_map(|one| one.elements()));
    label(&code.to_string(), &Vec::from_iter(elements).join(" "), code.keys())
}

impl<'a> Label<'a> {
    pub(in crate::index) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub(in crate::index) fn name(self) -> &'a str {
        self.0.split(SEPARATOR).next().unwrap_or_default()
    }

    pub(in crate::index) fn detail(self) -> &'a str {
        self.0.split(SEPARATOR).nth(1).unwrap_or_default()
    }

    pub(in crate::index) fn keys(self) -> impl Iterator<Item = &'a str> {
        self.0.split(SEPARATOR).skip(2)
    }
}

/// Texts by their numbers. Tantivy's dictionaries decode a whole block to give one text.
///
/// ```text
/// table = u32 count {u32 end} {text}
/// ```
pub(super) struct TextTable {
    ends: OwnedBytes,
    texts: OwnedBytes,
}

impl TextTable {
    pub(super) fn write(file: &mut impl Write, texts: &[impl AsRef<str>]) -> io::Result<()> {
        let number = |number| u32::try_from(number).map(u32::to_le_bytes).map_err(io::Error::other);
        file.write_all(&number(texts.len())?)?;
        let mut end = 0;
        for text in texts {
            end += text.as_ref().len();
            file.write_all(&number(end)?)?;
        }
        texts.iter().try_for_each(|text| file.write_all(text.as_ref().as_bytes()))
    }

    /// Takes a table from the start of `file`, unless that is too short.
    pub(super) fn take(file: &mut OwnedBytes) -> Option<Self> {
        let count = u32::from_le_bytes(*take(file, 4)?.first_chunk()?) as usize;
        let ends = take(file, 4 * count)?;
        let length = ends.last_chunk().map_or(0, |&end| u32::from_le_bytes(end));
        Some(Self { texts: take(file, length as usize)?, ends })
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len() / 4
    }

    fn bytes(&self, number: usize) -> &[u8] {
        let end = |number: usize| u32::from_le_bytes(self.ends.as_chunks().0[number]) as usize;
        &self.texts[number.checked_sub(1).map_or(0, end)..end(number)]
    }

    pub(super) fn label(&self, number: usize) -> Label<'_> {
        Label(str::from_utf8(self.bytes(number)).expect("only text is written to the table"))
    }

    /// The number of `text` in a table whose texts are in ascending order.
    pub(super) fn find(&self, text: &str) -> Option<usize> {
        let (mut from, mut to) = (0, self.len());
        while from < to {
            let middle = from.midpoint(to);
            match self.bytes(middle).cmp(text.as_bytes()) {
                std::cmp::Ordering::Less => from = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => to = middle,
            }
        }
        None
    }
}

impl<'a> From<&'a str> for Label<'a> {
    fn from(text: &'a str) -> Self {
        Self(text)
    }
}

/// Takes `length` bytes from the start of `file`, if it has so many.
pub(super) fn take(file: &mut OwnedBytes, length: usize) -> Option<OwnedBytes> {
    let taken = (length <= file.len()).then(|| file.slice(0..length))?;
    *file = file.slice(length..file.len());
    Some(taken)
}
