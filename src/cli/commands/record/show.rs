//! A record, its readings and its history, laid out for a person.

use std::io::{self, Write};

use crate::cli::args::TableOrJson;
use crate::cli::terminal::{self, Screen, sanitized};
use crate::cli::{Failure, hits};
use crate::formats::write_line;
use crate::library::form::Element;
use crate::library::{Library, RecordView, Revision};
use crate::text;

/// The numbered terms, the materials and the numbered corrections.
pub(super) fn readings(view: &RecordView) -> Vec<String> {
    let screen = Screen::plain();
    let terms = (1..).zip(&view.terms).zip(&view.captions).flat_map(|((number, term), caption)| {
        let lead = format!("term {number}: ");
        let linked = caption
            .is_linked
            .then(|| " ".repeat(lead.len()) + &hits::caption_line(&screen, caption));
        [lead + &hits::term_line(&screen, term)].into_iter().chain(linked)
    });
    let materials = view.materials.iter().map(|code| format!("material: {code}"));
    let corrections = (1..)
        .zip(view.record.corrections())
        .map(|(number, correction)| format!("correction {number}: {correction}"));
    let lines: Vec<_> = terms.chain(materials).chain(corrections).collect();
    if lines.is_empty() { vec!["no terms or materials".to_owned()] } else { lines }
}

pub(super) fn eprint_readings(view: &RecordView) {
    readings(view).iter().for_each(|line| terminal::eprint_line(format_args!("  {line}")));
}

pub(super) fn record(
    library: &Library,
    id: &str,
    version: Option<u32>,
    has_tags: bool,
    format: TableOrJson,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let view = match version {
        None => library.view(id)?,
        Some(version) => {
            let old = library.history(id)?.into_iter().find(|old| old.version == version);
            let old =
                old.ok_or_else(|| Failure::Usage(format!("`{id}` has no version {version}")))?;
            RecordView::new(old.record, Some(version), &*library.thesaurus()?)
        }
    };
    if format == TableOrJson::Json {
        return Ok(write_line(out, &view)?);
    }
    let (record, screen) = (&view.record, Screen::detect());
    let identity_rows = [
        ("id", vec![record.id().to_owned()]),
        ("other ids", record.other_ids.clone()),
        ("origin", record.origin.clone()),
    ];
    let elements = Element::all_of(record);
    let rows = identity_rows
        .into_iter()
        .chain(elements.iter().map(|element| (element.name(), element.values(record))));
    for (name, values) in rows.filter(|(_, values)| !values.is_empty()) {
        if !has_tags {
            let shown: Vec<_> = values.iter().map(|value| text::readable(value)).collect();
            screen.paragraph(out, &format!("{name:<14} "), &sanitized(shown.join("; ")))?;
            continue;
        }
        for (number, value) in (1..).zip(&values) {
            let lead = format!("{name:<14} {number:02} {:05} ", value.chars().count());
            screen.paragraph(out, &lead, &sanitized(value))?;
        }
    }
    if !has_tags {
        view.version.iter().try_for_each(|version| writeln!(out, "{:<14} {version}", "version"))?;
        writeln!(out)?;
        readings(&view).iter().try_for_each(|line| writeln!(out, "{}", sanitized(line)))?;
    }
    Ok(())
}

pub(super) fn history(
    history: &[Revision],
    format: TableOrJson,
    out: &mut dyn Write,
) -> io::Result<()> {
    if format == TableOrJson::Json {
        return history.iter().try_for_each(|revision| write_line(out, revision));
    }
    writeln!(out, "Version  Time (UTC)            Change")?;
    for (place, Revision { version, time, action, record }) in history.iter().enumerate() {
        let earlier = &history[place.saturating_sub(1)].record;
        let mut elements = Element::all_of(record);
        elements.extend(Element::all_of(earlier).into_iter().filter(|element| {
            element.values(record).is_empty() && !Element::all_of(record).contains(element)
        }));
        elements.retain(|element| element.values(record) != element.values(earlier));
        let names: Vec<_> = elements.iter().map(Element::name).collect();
        let names =
            if names.is_empty() { String::new() } else { format!(": {}", names.join(", ")) };
        writeln!(out, "{version:>7}  {time}  {action}{names}")?;
    }
    Ok(())
}
