//! Reads the Basic Encoding Rules of ASN.1, with limits on size and depth.
//!
//! No existing crate fits: Z39.50 puts UTF-8 in its GeneralStrings, and only the BER lengths
//! separate its messages.

pub(crate) const MAX_MESSAGE_BYTES: usize = 256 << 10;
/// The limit is high because a query nests one level for each operator.
const MAX_DEPTH: usize = 1100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tag {
    Universal(u32),
    Context(u32),
    /// An application or private tag. Z39.50 uses neither.
    Foreign,
}

pub(crate) const INTEGER: Tag = Tag::Universal(2);
pub(crate) const OID: Tag = Tag::Universal(6);
pub(crate) const EXTERNAL: Tag = Tag::Universal(8);
pub(crate) const SEQUENCE: Tag = Tag::Universal(16);
pub(crate) const VISIBLE_STRING: Tag = Tag::Universal(26);
pub(crate) const GENERAL_STRING: Tag = Tag::Universal(27);
const END: Tag = Tag::Universal(0);

/// What is wrong with the bytes.
#[derive(Debug, PartialEq)]
pub(crate) struct Malformed(pub(crate) String);

pub(crate) type Decoded<T> = Result<T, Malformed>;

fn malformed<T>(cause: impl Into<String>) -> Decoded<T> {
    Err(Malformed(cause.into()))
}

fn too_large<T>() -> Decoded<T> {
    malformed(format!("a message has {} KiB at most", MAX_MESSAGE_BYTES >> 10))
}

fn too_deep<T>() -> Decoded<T> {
    malformed(format!("a message is nested {MAX_DEPTH} deep at most"))
}

struct Header {
    tag: Tag,
    is_constructed: bool,
    /// The size of the header itself, in bytes.
    size: usize,
    /// The length of the content. `None` is the indefinite length, where two zero bytes end the
    /// content.
    length: Option<usize>,
}

/// `None` if more bytes are needed.
fn header(bytes: &[u8]) -> Decoded<Option<Header>> {
    let mut rest = bytes.iter().copied();
    let Some(first) = rest.next() else { return Ok(None) };
    let (mut number, is_constructed) = (u32::from(first & 0x1f), first & 0x20 != 0);
    if number == 0x1f {
        number = 0;
        for count in 1.. {
            let Some(byte) = rest.next() else { return Ok(None) };
            number = number << 7 | u32::from(byte & 0x7f);
            match (byte & 0x80, count) {
                (0, _) => break,
                (_, 4) => return malformed("a tag is longer than four bytes"),
                _ => {}
            }
        }
    }
    let length = match rest.next() {
        None => return Ok(None),
        Some(0x80) if is_constructed => None,
        Some(0x80) => return malformed("a primitive value has no length"),
        Some(short @ ..0x80) => Some(short.into()),
        Some(long) => {
            let mut length = 0;
            for _ in 0..long & 0x7f {
                let Some(byte) = rest.next() else { return Ok(None) };
                length = length << 8 | usize::from(byte);
                if length > MAX_MESSAGE_BYTES {
                    return too_large();
                }
            }
            Some(length)
        }
    };
    let tag = match first >> 6 {
        0 => Tag::Universal(number),
        2 => Tag::Context(number),
        _ => Tag::Foreign,
    };
    Ok(Some(Header { tag, is_constructed, size: bytes.len() - rest.len(), length }))
}

/// Finds where a message ends. It remembers its position between calls, so bytes that arrive slowly
/// are scanned only once.
#[derive(Default)]
pub(crate) struct Frame {
    end: usize,
    /// The number of indefinite-length values that have started and not yet ended.
    open: usize,
}

impl Frame {
    /// Returns the length of the message at the start of `bytes`, or `None` if it is still
    /// incomplete.
    pub(crate) fn length(&mut self, bytes: &[u8]) -> Decoded<Option<usize>> {
        if bytes.first().is_some_and(|first| first >> 5 != 0b101) {
            return malformed("this is not Z39.50");
        }
        while self.end == 0 || self.open > 0 {
            let Some(next) = header(bytes.get(self.end..).unwrap_or_default())? else {
                return Ok(None);
            };
            self.end += next.size + next.length.unwrap_or(0);
            match next.length {
                None => self.open += 1,
                Some(_) if next.tag == END => self.open -= 1,
                Some(_) => {}
            }
            if self.end > MAX_MESSAGE_BYTES {
                return too_large();
            } else if self.open > MAX_DEPTH {
                return too_deep();
            }
        }
        Ok((self.end <= bytes.len()).then_some(self.end))
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Value<'a> {
    pub(crate) tag: Tag,
    content: &'a [u8],
    /// The members of a constructed value. Its `content` is empty.
    pub(crate) members: Vec<Value<'a>>,
}

impl<'a> Value<'a> {
    pub(crate) fn read(mut message: &'a [u8]) -> Decoded<Self> {
        Self::take(&mut message, 0)
    }

    fn take(bytes: &mut &'a [u8], depth: usize) -> Decoded<Self> {
        let cut = || Malformed("a value is longer than what holds it".to_owned());
        let Header { tag, is_constructed, size, length } = header(bytes)?.ok_or_else(cut)?;
        if depth > MAX_DEPTH {
            return too_deep();
        }
        *bytes = &bytes[size..];
        let mut value = Self { tag, content: &[], members: Vec::new() };
        let Some(length) = length else {
            loop {
                match Self::take(bytes, depth + 1)? {
                    Self { tag: END, .. } => return Ok(value),
                    member => value.members.push(member),
                }
            }
        };
        value.content = bytes.split_off(..length).ok_or_else(cut)?;
        while is_constructed && !value.content.is_empty() {
            value.members.push(Self::take(&mut value.content, depth + 1)?);
        }
        Ok(value)
    }

    pub(crate) fn tagged(&self, tag: Tag) -> Option<&Self> {
        self.members.iter().find(|member| member.tag == tag)
    }

    pub(crate) fn optional(&self, number: u32) -> Option<&Self> {
        self.tagged(Tag::Context(number))
    }

    pub(crate) fn member(&self, number: u32) -> Decoded<&Self> {
        self.optional(number).ok_or_else(|| Malformed(format!("the member [{number}] is missing")))
    }

    /// Returns the value inside an explicit tag or a choice.
    pub(crate) fn inner(&self) -> Decoded<&Self> {
        self.members.first().ok_or_else(|| Malformed("a choice is empty".to_owned()))
    }

    /// The first value at any depth that passes `test`.
    pub(crate) fn find(&self, test: &impl Fn(&Self) -> bool) -> Option<&Self> {
        if test(self) {
            Some(self)
        } else {
            self.members.iter().find_map(|member| member.find(test))
        }
    }

    pub(crate) fn integer<T: TryFrom<i128>>(&self) -> Decoded<T> {
        let number = match self.content {
            [first, rest @ ..] if rest.len() < 16 => {
                Some(rest.iter().fold(i128::from(first.cast_signed()), |sum, &byte| {
                    sum << 8 | i128::from(byte)
                }))
            }
            _ => None,
        };
        number
            .and_then(|number| number.try_into().ok())
            .map_or_else(|| malformed("an integer is out of bounds"), Ok)
    }

    pub(crate) fn is_true(&self) -> bool {
        self.content.iter().any(|&byte| byte != 0)
    }

    pub(crate) fn has_bit(&self, bit: usize) -> bool {
        // The first byte counts the unused bits.
        self.content.get(1 + bit / 8).is_some_and(|byte| byte & 0x80 >> (bit % 8) != 0)
    }

    /// Returns the bytes of a string, joining its parts if it is constructed.
    pub(crate) fn octets(&self) -> Vec<u8> {
        self.content.iter().copied().chain(self.members.iter().flat_map(Self::octets)).collect()
    }

    /// Decodes a string as UTF-8, or else as Latin-1, which is the standard's default.
    pub(crate) fn text(&self) -> String {
        String::from_utf8(self.octets()).unwrap_or_else(|error| {
            encoding_rs::WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        })
    }

    /// Returns an object identifier in dotted form.
    pub(crate) fn oid(&self) -> String {
        let parts = self.content.split_inclusive(|byte| byte & 0x80 == 0);
        let mut numbers = parts.map(|part| {
            part.iter().fold(0u64, |sum, byte| sum.saturating_mul(128) | u64::from(byte & 0x7f))
        });
        let first = numbers.next().unwrap_or_default();
        let root = (first / 40).min(2);
        numbers
            .take(32)
            .fold(format!("{root}.{}", first - 40 * root), |oid, number| format!("{oid}.{number}"))
    }
}
