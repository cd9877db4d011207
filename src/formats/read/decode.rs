//! Bytes in any encoding become UTF-8, with `\n` for every kind of line end.
//!
//! A byte-order mark settles the encoding. Otherwise the first bytes past ASCII do, wherever they come.

use std::io::{self, Read};
use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252,
    WINDOWS_1254, WINDOWS_1257,
};

use super::ReadOptions;

const CHUNK_SIZE: usize = 1 << 16;
/// A code page is guessed from so many bytes.
const SAMPLE_SIZE: u64 = 1 << 20;

pub(super) struct Decoded {
    source: Box<dyn Read>,
    file: Arc<str>,
    /// How the user can name the encoding.
    hint: &'static str,
    /// `None` while all has been ASCII.
    decoder: Option<Decoder>,
    /// What an XML declaration says.
    declared: Option<&'static Encoding>,
    ready: io::Cursor<Vec<u8>>,
    /// Kept until what came before it has been read.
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

/// With no mark, UTF-16 shows in the zero that is half of each Latin letter.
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

/// Whether more of the bytes past ASCII make UTF-8 than do not.
pub(super) fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    let mut chunks = bytes.utf8_chunks().peekable();
    while let Some(chunk) = chunks.next() {
        valid += chunk.valid().chars().filter(|sign| !sign.is_ascii()).count();
        // The last character may just be cut short.
        invalid +=
            usize::from(!chunk.invalid().is_empty() && (chunks.peek().is_some() || valid == 0));
    }
    valid >= invalid
}

/// The detector knows prose, and takes the "µm" of an English text for a Chinese character. Where
/// the bytes past ASCII mostly stand alone, the script is Latin.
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
        self.mend_line_ends(&mut bytes);
        self.line += memchr::memchr_iter(b'\n', &bytes).count() as u64;
        self.ready = io::Cursor::new(bytes);
        Ok(())
    }

    /// A stray byte in UTF-8 was most often pasted from Windows, and is read as such.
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

    fn mend_line_ends(&mut self, bytes: &mut Vec<u8>) {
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
