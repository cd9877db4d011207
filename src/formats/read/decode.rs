//! Converts bytes in any encoding to UTF-8, and every kind of line ending to `\n`.
//!
//! A byte-order mark decides the encoding. Without one, the encoding is detected at the first
//! non-ASCII bytes, wherever in the file they are.

use std::io::{self, Read};
use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252,
    WINDOWS_1254, WINDOWS_1257,
};

use super::ReadOptions;

const CHUNK_SIZE: usize = 1 << 16;
/// How many bytes are sampled to guess a code page.
const SAMPLE_SIZE: u64 = 1 << 20;

pub(super) struct Decoded {
    source: Box<dyn Read>,
    file: Arc<str>,
    /// Text for a warning, which tells the user how to specify the encoding.
    hint: &'static str,
    /// `None` while the encoding is unknown and all the input so far has been ASCII.
    decoder: Option<Decoder>,
    /// The encoding named in an XML declaration, if any.
    declared: Option<&'static Encoding>,
    ready: io::Cursor<Vec<u8>>,
    /// A read error, held back until the bytes before it have been consumed.
    fault: Option<io::Error>,
    line: u64,
    after_return: bool,
    has_warned: bool,
    is_done: bool,
}

pub(super) fn text(
    source: Box<dyn Read>,
    head: &[u8],
    file: &Arc<str>,
    options: &ReadOptions,
) -> Decoded {
    let known =
        Encoding::for_bom(head).map(|(marked, _)| marked).or(options.encoding).or(utf16(head));
    Decoded {
        source,
        file: Arc::clone(file),
        hint: options.hints.encoding,
        decoder: known.map(Encoding::new_decoder_with_bom_removal),
        declared: declared(head),
        ready: io::Cursor::default(),
        fault: None,
        line: 1,
        after_return: false,
        has_warned: false,
        is_done: false,
    }
}

/// Detects UTF-16 that has no byte-order mark, from the zero byte in each Latin letter.
pub(super) fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = || head.chunks_exact(2).take(200);
    let is_half_zero = |half: usize| {
        2 * pairs().filter(|pair| pair[half] == 0 && pair[1 - half] != 0).count() > pairs().count()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(half, _)| is_half_zero(half))
        .map(|(_, found)| found)
}

fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    Some(encoding).filter(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8)
}

/// Whether the bytes have at least as many valid non-ASCII UTF-8 characters as invalid sequences.
pub(super) fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    let mut chunks = bytes.utf8_chunks().peekable();
    while let Some(chunk) = chunks.next() {
        valid += chunk.valid().chars().filter(|sign| !sign.is_ascii()).count();
        // An invalid sequence at the very end may be a character that the buffer cut short.
        invalid +=
            usize::from(!chunk.invalid().is_empty() && (chunks.peek().is_some() || valid == 0));
    }
    valid >= invalid
}

/// Guesses a legacy encoding. The detector is tuned for prose, and takes the "µm" of an English
/// text for a Chinese character. So if the non-ASCII bytes are mostly isolated, a Latin code page
/// is used.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let runs = bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    let (alone, joined): (Vec<_>, Vec<_>) = runs.partition(|run| run.len() == 1);
    let is_latin = [WINDOWS_1250, WINDOWS_1254, WINDOWS_1257].contains(&guess);
    if is_latin || alone.len() <= 2 * joined.len() { guess } else { WINDOWS_1252 }
}

impl Decoded {
    fn choose(&mut self, bytes: &mut Vec<u8>) -> &'static Encoding {
        if !is_mostly_utf8(bytes) {
            self.fault = self.source.by_ref().take(SAMPLE_SIZE).read_to_end(bytes).err();
        }
        if is_mostly_utf8(bytes) {
            return UTF_8;
        }
        self.declared.unwrap_or_else(|| {
            let guess = code_page(bytes);
            tracing::warn!("{}: not UTF-8, so read as {}{}", self.file, guess.name(), self.hint);
            guess
        })
    }

    fn refill(&mut self) -> io::Result<()> {
        let mut bytes = vec![0; CHUNK_SIZE];
        let length = self.source.read(&mut bytes)?;
        bytes.truncate(length);
        self.is_done = length == 0;
        if self.decoder.is_none() && !bytes.is_ascii() {
            self.decoder = Some(self.choose(&mut bytes).new_decoder_without_bom_handling());
        }
        if let Some(mut decoder) = self.decoder.take() {
            bytes = self.decode(&mut decoder, &bytes).into_bytes();
            self.decoder = Some(decoder);
        }
        self.normalise_line_ends(&mut bytes);
        self.line += memchr::memchr_iter(b'\n', &bytes).count() as u64;
        self.ready = io::Cursor::new(bytes);
        Ok(())
    }

    /// Decodes a chunk. An invalid byte in UTF-8 was most likely pasted from Windows, so it is read
    /// as Windows-1252.
    fn decode(&mut self, decoder: &mut Decoder, bytes: &[u8]) -> String {
        let (mut text, mut done) = (String::new(), 0);
        loop {
            text.reserve(bytes.len() - done + 16);
            let (result, read) = decoder.decode_to_string_without_replacement(
                &bytes[done..],
                &mut text,
                self.is_done,
            );
            done += read;
            match result {
                DecoderResult::InputEmpty => return text,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(length, after) => {
                    let end = done.saturating_sub(after.into());
                    let stray = &bytes[end.saturating_sub(length.into())..end];
                    let reading = match decoder.encoding() == UTF_8 && !stray.is_empty() {
                        true => WINDOWS_1252.decode_without_bom_handling(stray).0,
                        false => "\u{fffd}".into(),
                    };
                    if !std::mem::replace(&mut self.has_warned, true) {
                        let line = self.line + text.matches('\n').count() as u64;
                        tracing::warn!(
                            "{}:{line}: bytes that are not {} were read as `{reading}`, and any later ones likewise",
                            self.file,
                            decoder.encoding().name()
                        );
                    }
                    text += &reading;
                }
            }
        }
    }

    fn normalise_line_ends(&mut self, bytes: &mut Vec<u8>) {
        if !self.after_return && memchr::memchr(b'\r', bytes).is_none() {
            return;
        }
        bytes.retain_mut(|byte| {
            let follows_return = std::mem::replace(&mut self.after_return, *byte == b'\r');
            let is_kept = !(follows_return && *byte == b'\n');
            if *byte == b'\r' {
                *byte = b'\n';
            }
            is_kept
        });
    }
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.ready.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            if let Some(fault) = self.fault.take() {
                return Err(fault);
            }
            if self.is_done {
                return Ok(0);
            }
            self.refill()?;
        }
    }
}
