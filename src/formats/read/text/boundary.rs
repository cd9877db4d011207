//! Follows a text just closely enough to know whether a line lies between two records, and whether
//! it starts another format there.

use super::heading::{self, Below};
use super::root::Root;
use super::{BYTE_ORDER_MARK, lines_of, text_of};
use crate::formats::read::format::TextFamily;
use crate::formats::read::tagged::ris;
use crate::formats::read::xml::root_of;
use crate::formats::read::{bibtex, detect, ovid, table};

pub(super) struct Boundary {
    family: TextFamily,
    /// Whether the format's first line has been passed.
    has_begun: bool,
    /// Whether a record may have ended with the last line. Where no tag ends one, it always may.
    is_between_records: bool,
    follows_blank_line: bool,
    /// The number of bytes ahead that are known to be in a field, whatever they look like.
    quoted: usize,
    root: Option<Root>,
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

/// Returns a line without a byte-order mark or the white space around it.
fn bare(line: &[u8]) -> &[u8] {
    line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line).trim_ascii()
}

/// Whether a line has a tag of the format. Ovid's tags have the form of those of RIS.
fn has_tag(family: TextFamily, line: &str) -> bool {
    match family {
        TextFamily::Tagged(format) => format.has_tag(line) && !line.starts_with("%%"),
        TextFamily::Ovid => ris::FORMAT.has_tag(line),
        _ => false,
    }
}

/// Whether nothing marks the end of a record, so that any line may continue its last field.
fn is_open_ended(family: TextFamily) -> bool {
    match family {
        TextFamily::Tagged(format) => !format.has_last_tag(),
        _ => matches!(family, TextFamily::Ovid),
    }
}

impl Boundary {
    pub(super) fn new(family: TextFamily, head: &str) -> Self {
        Self {
            family,
            has_begun: false,
            is_between_records: false,
            follows_blank_line: false,
            quoted: 0,
            root: Root::of(family, head),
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

    /// Whether another export starts with the first `length` bytes of `ahead`. They are a line, or
    /// with `is_further` a further piece of one.
    pub(super) fn is_at(&mut self, ahead: &[u8], length: usize, is_further: bool) -> bool {
        // A root that was opened twice never closes by the count, so its end tag must do too.
        let follows_end_tag = matches!(self.family, TextFamily::Xml(_))
            && self.is_between_records
            && !is_further
            && !ahead.trim_ascii_start().starts_with(b"<");
        let is_past = |root: &&mut Root| self.has_begun && (root.is_closed() || follows_end_tag);
        if let Some(root) = self.root.as_mut().filter(is_past) {
            return root.is_followed_by_other(text_of(&ahead[..length]), ahead);
        }
        let goes_on_as_json = match (self.family, ahead) {
            (TextFamily::Json(_), [b'"', ..]) => self.root.is_some(),
            (TextFamily::Json(_), [b'{' | b'[', ..]) => true,
            _ => false,
        };
        if is_further || !self.has_begun || !self.is_between_records || goes_on_as_json {
            return false;
        }
        let line = text_of(&ahead[..length]);
        if self.quoted > 0 || line.starts_with(char::is_whitespace) {
            return false;
        } else if let Some(below) = heading::at(line, ahead, self.follows_blank_line) {
            let is_comment = matches!(below, Below::Records(TextFamily::Bibtex));
            return self.ends_at_heading(&below)
                && !(is_comment && self.is_quotation(TextFamily::Bibtex, ahead));
        } else if !detect::may_start(line) && !table::starts_table(line) {
            return false;
        } else if line.starts_with("<?xml") {
            return root_of(text_of(ahead)) != self.root.as_ref().map_or("", Root::name);
        }
        let theirs = self.other_format(line, &ahead[length..]);
        theirs.is_some_and(|theirs| !self.is_quotation(theirs, ahead))
    }

    /// Whether `ahead`, which starts like an export in the format `theirs`, is part of a field. The
    /// rest of such a quotation is not examined again.
    fn is_quotation(&mut self, theirs: TextFamily, ahead: &[u8]) -> bool {
        if is_open_ended(self.family) {
            self.quoted = self.length_of_quotation(theirs, ahead).unwrap_or(0);
        }
        self.quoted > 0
    }

    /// A reader that ignores the text between its records may read on through its own heading.
    fn ends_at_heading(&self, below: &Below) -> bool {
        use TextFamily::{Bibtex, Ovid, Tagged};
        match (self.family, below) {
            (Bibtex, Below::Records(Bibtex)) | (Ovid, Below::Records(Ovid)) => false,
            (Tagged(ours), Below::Records(Tagged(theirs))) => {
                !std::ptr::eq(ours, *theirs) || !ours.has_last_tag()
            }
            _ => true,
        }
    }

    /// Returns the format that `line` starts, unless it is ours. `rest` is the text after the line.
    fn other_format(&self, line: &str, rest: &[u8]) -> Option<TextFamily> {
        use TextFamily::{Bibtex, Json, Ovid, Table, Tagged, Xml};
        let next = lines_of(rest).find(|line| !line.is_empty()).unwrap_or_default();
        let theirs = detect::started_by(line, next);
        let is_other = match (self.family, theirs) {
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
        };
        is_other.then_some(theirs.unwrap_or(Table(&table::DELIMITERS)))
    }

    /// Returns the number of bytes before our record's tags go on, if they do after the text in the
    /// format `theirs`.
    fn length_of_quotation(&self, theirs: TextFamily, ahead: &[u8]) -> Option<usize> {
        let is_table = matches!(theirs, TextFamily::Table(_));
        let mut quoted = Self { root: None, ..Self::new(theirs, "") };
        let (mut at, mut count) = (0, 0);
        for piece in ahead.split_inclusive(|&byte| byte == b'\n') {
            let line = text_of(piece);
            let starts_ours = match self.family {
                TextFamily::Tagged(format) => format.starts_record_at(line),
                _ => ovid::is_first_line(line),
            };
            let is_theirs = has_tag(theirs, line) || is_table && line.contains(table::DELIMITERS);
            let is_outside = quoted.is_between_records;
            let starts_third = || {
                detect::may_start(line)
                    && quoted.other_format(line, &ahead[at + piece.len()..]).is_some()
            };
            if (count == 1 || is_outside) && (starts_ours || starts_third()) {
                return None;
            } else if (count == 1 || is_outside) && !is_theirs && has_tag(self.family, line) {
                return Some(at);
            }
            count += usize::from(!line.is_empty());
            // Further on, a line of such a format could have one of our tags by chance.
            if count > 1 && (is_table || is_open_ended(theirs)) {
                return None;
            }
            quoted.pass(piece, false);
            at += piece.len();
        }
        None
    }

    /// Returns how much of a piece of a line to pass next: all of it, unless a root closes in it.
    pub(super) fn length_to_pass(&mut self, piece: &[u8], is_further: bool) -> usize {
        let begins = !is_further && matches!(bare(piece), [b'<' | b'{' | b'[', ..]);
        match &mut self.root {
            Some(root) if self.has_begun || begins => root.pass(piece),
            _ => piece.len(),
        }
    }

    /// Takes note of a line, or of a further piece of a long one. Returns true if the line is text
    /// outside any record, which the format's reader ignores.
    pub(super) fn pass(&mut self, piece: &[u8], is_further: bool) -> bool {
        self.quoted = self.quoted.saturating_sub(piece.len());
        let bare = bare(piece);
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
                let root = self.root.as_ref().map_or("", Root::name).as_bytes();
                let name = bare.strip_suffix(b">").and_then(|tag| tag.strip_suffix(root));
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
