//! The frame of a listing in HTML: one file with nothing to load, laid out for paper.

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

/// Text for a terminal or a file, with no control characters.
pub(super) fn plain(given: &str) -> String {
    crate::text::readable(given).replace(char::is_control, " ")
}
