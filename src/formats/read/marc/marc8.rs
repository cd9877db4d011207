//! Decodes MARC-8, which has two active character sets that escape sequences switch, and puts
//! accents before their letters.

use unicode_normalization::char::is_combining_mark;

use super::marc8_sets::{self, EXTENDED_LATIN, Set};

pub(super) const ESCAPE: u8 = 0x1b;

/// The active sets for bytes with the top bit clear and set. `None` is an unsupported set.
pub(super) struct Decoder([Option<Set>; 2]);

impl Default for Decoder {
    fn default() -> Self {
        Self([Some(&[]), Some(EXTENDED_LATIN)])
    }
}

fn look_up(set: Set, byte: u8) -> Option<char> {
    let (first, run) = set.iter().rfind(|(first, _)| *first <= byte & 0x7f)?;
    run.chars().nth(usize::from((byte & 0x7f) - first))
}

/// Whether bytes with no escape sequences are plausible as MARC-8, rather than only as
/// Windows-1252.
pub(super) fn could_be_latin(bytes: &[u8]) -> bool {
    bytes.windows(2).filter(|pair| pair[0] >= 0xa0).all(|pair| {
        match look_up(EXTENDED_LATIN, pair[0]) {
            Some(mark) if is_combining_mark(mark) => {
                pair[1].is_ascii_alphabetic() || pair[1] >= 0xa0
            }
            found => found.is_some(),
        }
    })
}

impl Decoder {
    pub(super) fn decode(&mut self, bytes: &[u8]) -> String {
        let (mut text, mut marks) = (String::new(), String::new());
        let mut bytes = bytes.iter().copied();
        while let Some(byte) = bytes.next() {
            let sign = match (byte, self.0[usize::from(byte >> 7)]) {
                (ESCAPE, _) => {
                    self.switch(&mut bytes);
                    continue;
                }
                // Skip the control codes for sorting and joining.
                (0x80..0xa0, _) => continue,
                (..=b' ', _) => char::from(byte),
                (_, Some(set)) => look_up(set, byte)
                    .or(byte.is_ascii().then_some(byte.into()))
                    .unwrap_or('\u{fffd}'),
                (_, None) => '\u{fffd}',
            };
            if is_combining_mark(sign) {
                marks.push(sign);
            } else if sign != '\u{fffd}' || !text.ends_with(sign) {
                text.push(sign);
                text.extend(marks.drain(..));
            }
        }
        text + &marks
    }

    fn switch(&mut self, bytes: &mut impl Iterator<Item = u8>) {
        let mut half = 0;
        for byte in bytes {
            match byte {
                b')' | b'-' => half = 1,
                b'(' | b',' | b'$' | b'!' => {}
                name => return self.0[half] = marc8_sets::named(name),
            }
        }
    }
}
