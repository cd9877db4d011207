//! The start of an HTML listing: a self-contained page that is styled for printing.

use std::io::{self, Write};

use html_escape::encode_text;

use super::Report;

const STYLE: &str = include_str!("listing.css");

pub(super) fn start(out: &mut dyn Write, title: &str, report: &Report) -> io::Result<()> {
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
    writeln!(out, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
    writeln!(out, "<title>{title}</title>\n<style>\n{STYLE}</style>\n<h1>{title}</h1>")?;
    writeln!(out, r#"<p class="report">{}</p>"#, encode_text(&report.summary()))
}

/// Converts marked-up text to plain text with no control characters, for a terminal or a file.
pub(super) fn plain(given: &str) -> String {
    crate::text::readable(given).replace(char::is_control, " ")
}
