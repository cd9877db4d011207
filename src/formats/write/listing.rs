//! Records for a person to read: as plain text, and as an Atom feed.

use std::io::{self, Write};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::marcxml::xml;
use super::page::plain;
use super::{Entry, Report, Source, Writer};
use crate::record::Record;

const IN_A_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

/// A reader is best served by the link that needs no subscription to a database.
fn link(record: &Record) -> Option<String> {
    let is_web = |url: &String| url.starts_with("http://") || url.starts_with("https://");
    record.permanent_link().or_else(|| record.link().filter(is_web))
}

fn title(record: &Record) -> String {
    record.title.as_deref().map_or("(no title)".to_owned(), plain)
}

pub(super) struct Listing<'a> {
    pub(super) out: &'a mut dyn Write,
    pub(super) source: &'a Source,
    pub(super) written: usize,
}

impl Writer for Listing<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        // The heading is written with the first hit, so that a search with no hits prints nothing
        // and cron sends no mail.
        if self.written == 0 {
            writeln!(self.out, "== {}\n", self.source.title.replace(char::is_control, " "))?;
        }
        self.written += 1;
        let record = entry.record;
        let authors: Vec<_> = record.authors.iter().take(6).map(|name| plain(name)).collect();
        let byline = [
            authors.join("; "),
            record.year_text().into(),
            record.source.as_deref().map(plain).unwrap_or_default(),
            record.id().to_owned(),
        ];
        let byline =
            byline.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ");
        writeln!(self.out, "{:>3}. {}", self.written, title(record))?;
        for line in [byline].into_iter().chain(link(record)).chain(entry.matched_terms()) {
            writeln!(self.out, "     {}", line.replace(char::is_control, " "))?;
        }
        writeln!(self.out)
    }
}

pub(super) struct Atom<'a> {
    out: &'a mut dyn Write,
    source: &'a Source,
    now: String,
}

impl<'a> Atom<'a> {
    pub(super) fn new(source: &'a Source, out: &'a mut dyn Write) -> io::Result<Self> {
        let time = time::OffsetDateTime::now_utc();
        let now = format!(
            "{}T{:02}:{:02}:{:02}Z",
            time.date(),
            time.hour(),
            time.minute(),
            time.second()
        );
        let name = utf8_percent_encode(&source.title, NON_ALPHANUMERIC);
        writeln!(
            out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<feed xmlns=\"http://www.w3.org/2005/Atom\">"
        )?;
        writeln!(
            out,
            "<id>urn:numdex:{}:search:{name}</id>\n<title>{}</title>",
            source.library,
            xml(&source.title)
        )?;
        writeln!(out, "<updated>{now}</updated>\n<author><name>numdex</name></author>")?;
        Ok(Self { out, source, now })
    }
}

impl Writer for Atom<'_> {
    fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let (record, out) = (entry.record, &mut *self.out);
        let id = utf8_percent_encode(record.id(), IN_A_PATH);
        writeln!(out, "<entry>\n  <id>urn:numdex:{}:record:{id}</id>", self.source.library)?;
        writeln!(
            out,
            "  <title>{}</title>\n  <updated>{}</updated>",
            xml(&title(record)),
            self.now
        )?;
        for name in &record.authors {
            writeln!(out, "  <author><name>{}</name></author>", xml(&plain(name)))?;
        }
        if let Some(link) = link(record) {
            writeln!(out, "  <link href=\"{}\"/>", xml(&link))?;
        }
        let text = record.abstract_text.as_deref().map_or_else(|| title(record), plain);
        writeln!(out, "  <content type=\"text\">{}</content>\n</entry>", xml(&text))
    }

    fn finish(&mut self, _: &Report) -> io::Result<()> {
        writeln!(self.out, "</feed>")
    }
}
