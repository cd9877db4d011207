//! Finds where the root of an XML or JSON document closes. Their readers ignore any text after it,
//! so that text must go to another reader.

use memchr::memmem;

use super::text_of;
use crate::formats::read::format::TextFamily;
use crate::formats::read::xml::{self, XmlFormat, root_of};

pub(super) struct Root {
    syntax: Syntax,
    /// The number of open brackets, or of open elements that have the root's name.
    depth: usize,
    is_closed: bool,
}

enum Syntax {
    Json { is_in_string: bool, is_escaped: bool },
    Xml { format: &'static XmlFormat, name: String, is_in_comment: bool },
}

impl Root {
    /// Returns `None` for other formats, and for JSON Lines, whose reader reports every bad line.
    pub(super) fn of(family: TextFamily, head: &str) -> Option<Self> {
        let syntax = match family {
            TextFamily::Xml(format) => {
                Syntax::Xml { format, name: name_in(head), is_in_comment: false }
            }
            TextFamily::Json(_) if !is_json_lines(head) => {
                Syntax::Json { is_in_string: false, is_escaped: false }
            }
            _ => return None,
        };
        Some(Self { syntax, depth: 0, is_closed: false })
    }

    pub(super) fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// The name of the root element, which is empty in JSON.
    pub(super) fn name(&self) -> &str {
        match &self.syntax {
            Syntax::Xml { name, .. } => name,
            Syntax::Json { .. } => "",
        }
    }

    /// Takes note of a piece of a line, but not of any text in it after the root. Returns the number
    /// of bytes taken, which is never 0.
    pub(super) fn pass(&mut self, piece: &[u8]) -> usize {
        let end = match self.syntax {
            Syntax::Json { .. } => self.pass_json(piece),
            Syntax::Xml { .. } => self.pass_xml(piece),
        };
        end.filter(|&end| !piece[end..].trim_ascii().is_empty()).unwrap_or(piece.len())
    }

    fn pass_json(&mut self, piece: &[u8]) -> Option<usize> {
        let Syntax::Json { is_in_string, is_escaped } = &mut self.syntax else { return None };
        for (at, &byte) in piece.iter().enumerate() {
            if *is_in_string {
                *is_in_string = byte != b'\n' && (byte != b'"' || *is_escaped);
                *is_escaped = byte == b'\\' && !*is_escaped;
                continue;
            }
            match byte {
                b'"' => *is_in_string = true,
                b'{' | b'[' => (self.depth, self.is_closed) = (self.depth + 1, false),
                b'}' | b']' if self.depth > 1 => self.depth -= 1,
                b'}' | b']' => {
                    (self.depth, self.is_closed) = (0, true);
                    return Some(at + 1);
                }
                _ => {}
            }
        }
        None
    }

    fn pass_xml(&mut self, piece: &[u8]) -> Option<usize> {
        let Syntax::Xml { name, is_in_comment, .. } = &mut self.syntax else { return None };
        if *is_in_comment || self.depth == 0 && piece.trim_ascii_start().starts_with(b"<!--") {
            let end = memmem::find(piece, b"-->").map(|at| at + 3);
            *is_in_comment = end.is_none();
            return end;
        }
        // A long line is cut before a tag, so that no tag is in two pieces.
        let cut = memchr::memrchr(b'<', piece).filter(|&at| at > 0 && !piece.ends_with(b"\n"));
        let piece = &piece[..cut.unwrap_or(piece.len())];
        for at in memchr::memchr_iter(b'<', piece) {
            let tag = &piece[at + 1..];
            let is_end = tag.starts_with(b"/");
            let Some(rest @ [b'>' | b'/' | b' ' | b'\t' | b'\n', ..]) =
                tag[usize::from(is_end)..].strip_prefix(name.as_bytes())
            else {
                continue;
            };
            let length = memchr::memchr2(b'>', b'<', rest).map_or(rest.len(), |end| end + 1);
            if is_end {
                self.depth = self.depth.saturating_sub(1);
            } else if !rest[..length].ends_with(b"/>") {
                self.depth += 1;
            }
            self.is_closed = self.depth == 0;
            if self.is_closed {
                return Some(piece.len() - rest.len() + length);
            }
        }
        cut
    }

    /// Whether `line`, which follows the closed root, is for another reader. `ahead` starts with it.
    pub(super) fn is_followed_by_other(&mut self, line: &str, ahead: &[u8]) -> bool {
        let line = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\0');
        match &mut self.syntax {
            _ if line.is_empty() => false,
            Syntax::Json { .. } => {
                // A note may start with a bracket too, as in "[1] Aoki".
                let inside = line.trim_start_matches(['{', '[', ',', ']', '}', ' ', '\t']);
                !(inside.is_empty()
                    || inside.len() < line.len() && inside.starts_with('"')
                    || line.starts_with("[null"))
            }
            Syntax::Xml { is_in_comment: true, .. } => false,
            Syntax::Xml { .. } if line.starts_with("<!--") || line.starts_with("</") => false,
            Syntax::Xml { format, name, .. } => {
                let is_markup = line.strip_prefix('<').is_some_and(|tag| {
                    tag.starts_with(|c: char| c.is_alphabetic() || c == '?' || c == '!')
                });
                if !is_markup {
                    return true;
                }
                // The next document begins here, and its prolog may have lines of any form.
                self.is_closed = false;
                let text = text_of(ahead);
                let next = name_in(text);
                if next == *name {
                    return false;
                }
                // Records that were saved without their wrapper may have several names.
                *name = next;
                line.starts_with("<?xml")
                    || !xml::format_of(text).is_ok_and(|theirs| std::ptr::eq(theirs, *format))
            }
        }
    }
}

/// The name of the first element that is not in a comment.
fn name_in(xml: &str) -> String {
    let mut parts = xml.split("<!--");
    let first = parts.next().into_iter();
    let outside = first.chain(parts.filter_map(|part| Some(part.split_once("-->")?.1)));
    outside.map(root_of).find(|name| !name.is_empty()).unwrap_or_default().to_owned()
}

fn is_json_lines(head: &str) -> bool {
    let mut lines = head.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.next().is_some_and(|first| first.starts_with('{') && first.ends_with('}'))
        && lines.next().is_some_and(|second| second.starts_with('{'))
}
