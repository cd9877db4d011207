//! Writes the Basic Encoding Rules, always with definite lengths.

use super::ber::{EXTERNAL, OID, Tag};

pub(super) type Bytes = Vec<u8>;

/// Appends `number` in base 128. Every byte but the last has its top bit set.
fn push_base_128(number: u32, out: &mut Bytes) {
    let count = number.checked_ilog2().unwrap_or(0) / 7;
    out.extend(
        (0..=count)
            .rev()
            .map(|place| (number >> (7 * place)) as u8 & 0x7f | u8::from(place > 0) << 7),
    );
}

fn value(tag: Tag, form: u8, content: &[u8]) -> Bytes {
    let (class, number) = match tag {
        Tag::Context(number) => (0x80, number),
        Tag::Universal(number) => (0, number),
        Tag::Foreign => (0xc0, 0),
    };
    let mut out = vec![class | form | number.min(0x1f) as u8];
    if number >= 0x1f {
        push_base_128(number, &mut out);
    }
    let length = content.len().to_be_bytes();
    let length = &length[(content.len().max(1).leading_zeros() / 8) as usize..];
    out.extend((content.len() >= 0x80).then_some(0x80 | length.len() as u8));
    out.extend_from_slice(length);
    out.extend_from_slice(content);
    out
}

impl From<u32> for Tag {
    fn from(number: u32) -> Self {
        Self::Context(number)
    }
}

pub(super) fn octets(tag: impl Into<Tag>, content: impl AsRef<[u8]>) -> Bytes {
    value(tag.into(), 0, content.as_ref())
}

/// Encodes a constructed value. To omit an optional member, pass it as empty bytes.
pub(super) fn group(tag: impl Into<Tag>, members: &[Bytes]) -> Bytes {
    value(tag.into(), 0x20, &members.concat())
}

pub(super) fn integer(tag: impl Into<Tag>, number: usize) -> Bytes {
    let wide = number as u128;
    // The top bit is the sign, and must be clear.
    let spare = (wide.leading_zeros() - 1) / 8;
    octets(tag, &wide.to_be_bytes()[spare as usize..])
}

pub(super) fn boolean(tag: u32, is_true: bool) -> Bytes {
    octets(tag, [u8::from(is_true)])
}

/// Encodes a string of 24 bits. Each bit number in `set` must be less than 24.
pub(super) fn bits(tag: u32, set: impl Iterator<Item = usize>) -> Bytes {
    octets(tag, set.fold(0u32, |all, bit| all | 1 << (23 - bit)).to_be_bytes())
}

pub(super) fn oid(tag: impl Into<Tag>, dotted: &str) -> Bytes {
    let mut numbers = dotted.split('.').map(|number| number.parse::<u32>().unwrap_or_default());
    let first = numbers.by_ref().take(2).fold(0, |sum, number| sum * 40 + number);
    let mut content = Vec::new();
    [first].into_iter().chain(numbers).for_each(|number| push_base_128(number, &mut content));
    octets(tag, content)
}

pub(super) fn external(kind: &str, content: Bytes) -> Bytes {
    group(EXTERNAL, &[oid(OID, kind), content])
}
