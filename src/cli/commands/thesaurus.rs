//! `numdex thesaurus`.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::cli::output::write_atomically;
use crate::cli::terminal::{Screen, sanitized};
use crate::cli::{Failure, Outcome, Status};
use crate::error::Error;
use crate::suggest::{self, did_you_mean};
use crate::text;
use crate::thesaurus::{Property, Quantity, QuantityId, SourceFile, Thesaurus, name_key};

pub(super) fn copy(files: &[SourceFile], folder: &Path, out: &mut dyn Write) -> Outcome {
    let target = |file: &SourceFile| folder.join(file.path.file_name().unwrap_or_default());
    if let Some(taken) = files.iter().map(target).find(|path| path.symlink_metadata().is_ok()) {
        return Err(Error::file(&taken)(io::Error::other(
            "the file is already there; nothing was written",
        ))
        .into());
    }
    fs::create_dir_all(folder).map_err(Error::file(folder))?;
    // A file that was cut short would later be read in place of the built-in one.
    for file in files {
        let write =
            |out: &mut dyn Write| out.write_all(file.text.as_bytes()).map_err(Error::Output);
        write_atomically(&target(file), write)?;
    }
    let folder = sanitized(folder.display());
    writeln!(
        out,
        "Wrote {} files to {folder}. Edit them, then run `numdex reindex --thesaurus {folder}`.",
        files.len()
    )?;
    Ok(Status::Done)
}

pub(super) fn show(thesaurus: &Thesaurus, term: &str, out: &mut dyn Write) -> Outcome {
    if term.is_empty() {
        write_list(out, thesaurus)?;
        return Ok(Status::Done);
    }
    let is_found = match look_up(thesaurus, term) {
        Some((verb, quantities)) => {
            write_quantities(out, thesaurus, term, verb, quantities)?;
            true
        }
        None => write_prefixes(out, thesaurus, Some(term))?,
    };
    let properties = thesaurus.properties.named(term);
    for (place, &id) in properties.iter().enumerate() {
        write!(out, "{}", if is_found || place > 0 { "\n" } else { "" })?;
        write_property(out, thesaurus, &thesaurus.properties[id])?;
    }
    if is_found || !properties.is_empty() {
        return Ok(Status::Done);
    }
    let names = thesaurus.properties.all().iter().map(|property| property.name.as_str());
    let property = || suggest::nearest(&name_key(term), names).map(str::to_owned);
    let hint = did_you_mean(thesaurus.nearest_name(term, &[]).or_else(property));
    Err(Failure::Usage(format!("the thesaurus has no entry for `{term}`{hint}")))
}

pub(super) fn list_properties(thesaurus: &Thesaurus, out: &mut dyn Write) -> Outcome {
    let mut properties: Vec<_> = thesaurus.properties.all().iter().collect();
    properties.sort_by_cached_key(|property| property.name.to_lowercase());
    for property in properties {
        let symbols = match &property.symbols[..] {
            [] => String::new(),
            symbols => format!(" ({})", symbols.join(", ")),
        };
        let line = format!("{}{symbols}: {}", property.name, units(property));
        writeln!(out, "{}", sanitized(line))?;
    }
    Ok(Status::Done)
}

fn units(property: &Property) -> String {
    let units = property.units.iter().map(|unit| if unit == "1" { "no unit" } else { unit });
    units.collect::<Vec<_>>().join("; ")
}

fn write_property(
    out: &mut dyn Write,
    thesaurus: &Thesaurus,
    property: &Property,
) -> io::Result<()> {
    let all = &thesaurus.properties;
    let narrower = all.all().iter().filter(|other| other.broader == Some(property.id));
    let narrower: Vec<_> = narrower.map(|other| other.name.as_str()).collect();
    let fraction = property.is_fraction.then(|| "0.5 and 50% are the same value".to_owned());
    writeln!(out, "{}: a property", sanitized(&property.name))?;
    write_rows(
        out,
        [
            ("Units", [units(property)].into_iter().chain(fraction).collect()),
            ("Used for", vec![property.synonyms.join("; ")]),
            ("Symbols", vec![property.symbols.join("; ")]),
            ("Broader", Vec::from_iter(property.broader.map(|id| all[id].name.clone()))),
            ("Narrower", vec![narrower.join("; ")]),
            ("Topics", vec![property.topics.join("; ")]),
        ],
    )
}

fn write_quantities(
    out: &mut dyn Write,
    thesaurus: &Thesaurus,
    term: &str,
    verb: Option<&str>,
    quantities: Vec<QuantityId>,
) -> io::Result<()> {
    let mut names: Vec<_> = quantities.iter().map(|&id| thesaurus[id].name.as_str()).collect();
    let last = names.pop().unwrap_or_default();
    if let Some(verb) = verb {
        let others =
            if names.is_empty() { String::new() } else { format!("{} or ", names.join(", ")) };
        writeln!(out, "{}: {verb} {others}{last}", sanitized(term))?;
    }
    for id in quantities {
        write!(out, "{}", if verb.is_some() { "\n" } else { "" })?;
        write_entry(out, &thesaurus.entry(id))?;
    }
    Ok(())
}

/// Returns the quantities for `term`. Unless `term` is their name, it also returns the verb of the
/// cross-reference: "use" or "see".
fn look_up(thesaurus: &Thesaurus, term: &str) -> Option<(Option<&'static str>, Vec<QuantityId>)> {
    let key = name_key(term);
    let named = thesaurus.searchable(term);
    if let Some(first) = named.first().map(|&id| &thesaurus[id]) {
        let is_synonym = first.use_for.iter().any(|synonym| name_key(synonym) == key);
        let verb = (first.name != key).then_some(if is_synonym { "use" } else { "see" });
        return Some((verb, named.to_vec()));
    }
    let senses = thesaurus.units.parse(&text::readable(term));
    let mut found: Vec<_> = senses.iter().flat_map(|unit| thesaurus.measured_by(unit)).collect();
    let code = term.trim_matches(['/', '=']);
    let has_code = |quantity: &&Quantity| {
        quantity.codes.as_ref().is_some_and(|codes| {
            [&codes.proquest, &codes.wos, &codes.stn].iter().any(|vendor_code| *vendor_code == code)
        })
    };
    found.extend(thesaurus.quantities().iter().filter(has_code).map(|quantity| quantity.id));
    (!found.is_empty()).then_some((Some("see"), found))
}

fn heading(quantity: &Quantity) -> String {
    let unit_name = quantity.unit_name.as_ref().map(|name| format!(" ({name})"));
    sanitized(format_args!(
        "{}: {}{}",
        quantity.name,
        if quantity.is_number() { "no unit" } else { &quantity.symbol },
        unit_name.unwrap_or_default()
    ))
}

fn write_entry(out: &mut dyn Write, quantity: &Quantity) -> io::Result<()> {
    writeln!(out, "{}", heading(quantity))?;
    let codes = quantity.codes.as_ref().map(|codes| {
        let doubt = if codes.unconfirmed { " (unconfirmed)" } else { "" };
        format!(
            "ProQuest {}, Web of Science {}=, STN /{}{doubt}",
            codes.proquest, codes.wos, codes.stn
        )
    });
    let rows = [
        ("Scope", Vec::from_iter(quantity.scope.clone())),
        ("In Inspec", Vec::from_iter(quantity.since.map(|year| format!("from {year}")))),
        ("Units", quantity.unit_lines().collect()),
        ("Used for", vec![quantity.use_for.join("; ")]),
        ("See from", vec![quantity.see_from.join("; ")]),
        ("Codes", Vec::from_iter(codes)),
        ("Z39.50", Vec::from_iter(quantity.z3950_use.map(|number| format!("Use {number}")))),
    ];
    write_rows(out, rows)
}

fn write_rows<const N: usize>(
    out: &mut dyn Write,
    rows: [(&str, Vec<String>); N],
) -> io::Result<()> {
    let screen = Screen::detect();
    for (label, lines) in rows {
        for (place, line) in lines.iter().filter(|line| !line.is_empty()).enumerate() {
            screen.paragraph(
                out,
                &format!("  {:<11}", if place == 0 { label } else { "" }),
                &sanitized(line),
            )?;
        }
    }
    Ok(())
}

fn write_list(out: &mut dyn Write, thesaurus: &Thesaurus) -> io::Result<()> {
    for (title, in_inspec) in [("Inspec's quantities", true), ("Further quantities", false)] {
        writeln!(out, "{title}")?;
        for quantity in
            thesaurus.quantities().iter().filter(|quantity| quantity.codes.is_some() == in_inspec)
        {
            writeln!(out, "  {}", heading(quantity))?;
        }
        writeln!(out)?;
    }
    writeln!(out, "Prefixes")?;
    write_prefixes(out, thesaurus, None)?;
    let count = thesaurus.properties.all().len();
    writeln!(out, "\nProperties\n  `numdex thesaurus --properties` lists all {count}")
}

/// Writes all prefixes, or only the one that `wanted` names. Returns false if it wrote none.
fn write_prefixes(
    out: &mut dyn Write,
    thesaurus: &Thesaurus,
    wanted: Option<&str>,
) -> io::Result<bool> {
    let binary = thesaurus.quantities().iter().filter(|quantity| quantity.binary_prefixes);
    let binary = binary.map(|quantity| quantity.name.as_str()).collect::<Vec<_>>().join(" and ");
    let mut is_found = false;
    for (name, symbol, ten, two) in thesaurus.prefixes() {
        if wanted.is_some_and(|wanted| !wanted.eq_ignore_ascii_case(name) && wanted != symbol) {
            continue;
        }
        let factor = match (ten, two) {
            (Some(ten), Some(two)) => format!("10^{ten}, but 2^{two} in {binary}"),
            (Some(ten), None) => format!("10^{ten}"),
            (None, two) => format!("2^{}", two.unwrap_or(0)),
        };
        let indent = if wanted.is_some() { "" } else { "  " };
        writeln!(out, "{indent}{}", sanitized(format_args!("{name} ({symbol}): {factor}")))?;
        is_found = true;
    }
    Ok(is_found)
}
