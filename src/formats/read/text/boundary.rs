//! Follows a text just closely enough to know whether a line lies between two records, and whether
//! it starts another format there.

use crate::formats::read::format::TextFamily;
use crate::formats::read::xml::root_of;
use crate::formats::read::{bibtex, detect, ovid, table};

pub(super) struct Boundary {
    family: TextFamily,
    /// Whether the format's first line has been passed.
    has_begun: bool,
    /// Whether a record may have ended with the last line. Where no tag ends one, it always may.
    is_between_records: bool,
    follows_blank_line: bool,
    /// The name of the root element, in XML.
    root: String,
    /// The number of open braces in BibTeX.
    depth: usize,
    cell: Cell,
    /// A table's header, once it has been passed, and the number of lines searched for it.
    header: Option<String>,
    lines_searched: usize,
}

/// Where the text so far leaves off in a table.
#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Start,
    Bare,
    Quoted,
    AfterQuote,
}

impl Cell {
    fn after(self, byte: u8) -> Self {
        let is_delimiter = byte == b'\n' || table::DELIMITERS.contains(&char::from(byte));
        match self {
            Self::Quoted if byte == b'"' => Self::AfterQuote,
            Self::Quoted => Self::Quoted,
            _ if is_delimiter => Self::Start,
            Self::Start | Self::AfterQuote if byte == b' ' => self,
            Self::Start if byte == b'"' => Self::Quoted,
            Self::AfterQuote => Self::Quoted,
            Self::Start | Self::Bare => Self::Bare,
        }
    }
}

/// Returns a line as text, without the byte-order mark that a joined file has before it.
fn text_of(line: &[u8]) -> &str {
    let valid = line.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    valid.trim_start_matches(['\u{feff}', '\u{1a}']).trim_end()
}

impl Boundary {
    pub(super) fn new(family: TextFamily, head: &str) -> Self {
        let root = if matches!(family, TextFamily::Xml(_)) { root_of(head) } else { "" };
        Self {
            family,
            has_begun: false,
            is_between_records: false,
            follows_blank_line: false,
            root: root.to_owned(),
            depth: 0,
            cell: Cell::Start,
            header: None,
            lines_searched: 0,
        }
    }

    pub(super) fn has_begun(&self) -> bool {
        self.has_begun
    }

    /// Whether a line of backticks here is a Markdown fence, and not part of a field.
    pub(super) fn allows_fence(&self, would_close: bool) -> bool {
        !self.has_begun || self.is_between_records || would_close && self.cell != Cell::Quoted
    }

    /// Whether another format starts with the first `length` bytes of `ahead`, which are a line.
    pub(super) fn is_at(&self, ahead: &[u8], length: usize) -> bool {
        use TextFamily::{Bibtex, Json, Ovid, Table, Tagged, Xml};
        let goes_on_as_json = matches!((self.family, ahead), (Json(_), [b'{' | b'[' | b'"', ..]));
        if !self.has_begun || !self.is_between_records || goes_on_as_json {
            return false;
        }
        let line = text_of(&ahead[..length]);
        if line.starts_with(char::is_whitespace)
            || !detect::may_start(line) && !table::starts_table(line)
        {
            return false;
        }
        if line.starts_with("<?xml") {
            return root_of(text_of(ahead)) != self.root;
        }
        // Only the number that starts one of Ovid's records needs the line after it.
        let rest = if line.starts_with('<') { text_of(&ahead[length..]) } else { "" };
        let next = rest.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
        match (self.family, detect::started_by(line, next)) {
            (Json(_), Some(Json(_))) | (Bibtex, Some(Bibtex)) | (Ovid, Some(Ovid)) => false,
            // EndNote and ADS share their tags, so only a blank line can part them.
            (Tagged(ours), Some(Tagged(theirs))) => {
                !std::ptr::eq(ours, theirs)
                    && (self.follows_blank_line || !line.starts_with('%') || !ours.has_tag(line))
            }
            // A title may start as JSON or a tag does: `[{Ru}2] complexes`, `STAT - 3 in mice`.
            (_, Some(Json(_))) => {
                (line.len() == 1 || line.starts_with("{\"") || line.starts_with("[{\""))
                    && !line.contains('\t')
            }
            (Table(_), Some(Tagged(_))) => !line.contains(table::DELIMITERS),
            (_, Some(_)) => true,
            // Another table may have another delimiter too.
            (Table(_), None) => {
                self.header.as_ref().is_some_and(|ours| ours != line) && table::starts_table(line)
            }
            (Bibtex | Json(_) | Xml(_) | Tagged(_) | Ovid, None) => {
                !line.starts_with('%') && table::starts_table(line)
            }
        }
    }

    /// Takes note of a line, or of a further piece of a long one. Returns true if the line is text
    /// outside any record, which the format's reader ignores.
    pub(super) fn pass(&mut self, piece: &[u8], is_further: bool) -> bool {
        let bare = piece.trim_ascii();
        self.follows_blank_line = bare.is_empty() && !is_further;
        match self.family {
            TextFamily::Table(_) => {
                if self.header.is_none() && self.lines_searched < table::MAX_ROWS_ABOVE {
                    let line = Some(text_of(piece)).filter(|line| table::is_header(line, 1));
                    self.header = line.map(str::to_owned);
                    self.lines_searched += 1;
                }
                self.cell = piece.iter().fold(self.cell, |cell, &byte| cell.after(byte));
                self.has_begun |= !bare.is_empty();
                self.is_between_records = self.cell == Cell::Start;
                false
            }
            TextFamily::Json(_) | TextFamily::Xml(_) if bare.is_empty() => false,
            TextFamily::Json(_) => {
                self.has_begun |= matches!(bare[0], b'{' | b'[');
                self.is_between_records = matches!(bare, [.., b'}' | b']']);
                !self.has_begun
            }
            TextFamily::Xml(_) => {
                let name =
                    bare.strip_suffix(b">").and_then(|tag| tag.strip_suffix(self.root.as_bytes()));
                self.has_begun |= bare[0] == b'<';
                self.is_between_records = name.is_some_and(|before| before.ends_with(b"</"));
                !self.has_begun
            }
            TextFamily::Bibtex => self.pass_bibtex(piece, is_further),
            _ if is_further => false,
            TextFamily::Ovid => {
                self.has_begun = self.has_begun || ovid::is_first_line(text_of(piece));
                self.is_between_records = true;
                false
            }
            TextFamily::Tagged(format) if self.has_begun && !format.has_last_tag() => false,
            TextFamily::Tagged(format) => {
                let line = text_of(piece);
                let was_outside = !self.has_begun || self.is_between_records;
                let is_tagged = was_outside && format.has_tag(line);
                self.has_begun |= is_tagged;
                self.is_between_records = !format.has_last_tag()
                    || format.ends_record(line)
                    || was_outside && !format.shows_in(line);
                was_outside && !is_tagged
            }
        }
    }

    fn pass_bibtex(&mut self, piece: &[u8], is_further: bool) -> bool {
        let line = if is_further { "" } else { text_of(piece).trim_start() };
        let starts = bibtex::starts_entry(line);
        let is_outside = self.depth == 0 && !starts && !is_further;
        self.has_begun |= starts;
        if starts {
            self.depth = 0;
        }
        if !is_outside {
            for at in memchr::memchr2_iter(b'{', b'}', piece) {
                self.depth =
                    if piece[at] == b'{' { self.depth + 1 } else { self.depth.saturating_sub(1) };
            }
        }
        self.is_between_records = self.depth == 0;
        // The fields of an entry in round brackets are outside any brace.
        is_outside && !line.starts_with('%') && !line.contains('=')
    }
}
