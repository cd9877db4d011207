//! Decodes HTML and XML character references. This runs before the markup pass, because tags may
//! themselves be written with references.

use super::rewriter::{OffsetMap, Rewriter};

const MAX_NAME_LENGTH: usize = 32;

/// Returns `text` with its references decoded, or `None` if it has none.
pub(super) fn decode(text: &str) -> Option<(String, OffsetMap)> {
    let mut rewriter = None;
    let mut done = 0;
    for start in memchr::memchr_iter(b'&', text.as_bytes()) {
        let rest = &text[start + 1..];
        if let Some((decoded, length)) = reference(rest).or_else(|| spaced_reference(rest)) {
            let rewriter = rewriter.get_or_insert_with(|| Rewriter::new(text));
            rewriter.copy(done..start);
            done = start + 1 + length;
            rewriter.put(&decoded, start..done);
        }
    }
    let mut rewriter = rewriter?;
    rewriter.copy(done..text.len());
    Some(rewriter.finish())
}

/// Decodes the reference after an ampersand, even if it was escaped repeatedly (`&amp;#956;`).
/// Returns the decoded text and the number of bytes consumed.
fn reference(text: &str) -> Option<(String, usize)> {
    let rest = text.trim_start_matches("amp;");
    let escapes = text.len() - rest.len();
    let name_length = rest
        .bytes()
        .take(MAX_NAME_LENGTH)
        .position(|byte| !byte.is_ascii_alphanumeric() && byte != b'#')
        .filter(|&length| rest[length..].starts_with(';'));
    if let Some(length) = name_length {
        let written = format!("&{}", &rest[..=length]);
        let decoded = html_escape::decode_html_entities(&written);
        if decoded != written {
            return Some((decoded.into_owned(), escapes + length + 1));
        }
    }
    (escapes > 0).then(|| ("&".to_owned(), escapes))
}

/// Decodes a reference that Web of Science has split after its ampersand, and has often put in
/// capitals: `& DEG;`, `& mu;`.
fn spaced_reference(text: &str) -> Option<(String, usize)> {
    let rest = text.strip_prefix(' ')?;
    let name = &rest[..=rest.bytes().take(8).position(|byte| byte == b';')?];
    let is_in_capitals = !name.contains(char::is_lowercase);
    let (decoded, length) = match is_in_capitals {
        true => reference(&name.to_ascii_lowercase()),
        false => reference(name),
    }?;
    // "Smith & Lang; 2020" names two people, not a bracket.
    let is_name = !is_in_capitals && name.starts_with(char::is_uppercase);
    (!is_name || decoded.starts_with(char::is_alphabetic) && name.len() > 4)
        .then_some((decoded, length + 1))
}
