//! Validates and normalises typed keywords, names, pages and CODENs.

use crate::record::Name;

/// Splits a list at its commas, but not at one such as that of "1,3-butadiene".
pub(super) fn at_commas(text: &str) -> Vec<String> {
    let items = text.split(", ").flat_map(|part| match part.contains(char::is_numeric) {
        true => part.split(['、', '，']).collect::<Vec<_>>(),
        false => part.split([',', '、', '，']).collect(),
    });
    items
        .map(|item| item.trim().trim_end_matches(','))
        .filter(|item| !item.is_empty())
        .map(str::to_owned)
        .collect()
}

pub(super) fn author(name: &str) -> Result<String, String> {
    if !name.contains(char::is_alphabetic) {
        return Err(format!("`{name}` is not a name; write it as Family, Given"));
    }
    if name.contains(',')
        && name.split(',').all(|part| Name::with_initials_last(part.trim()).is_some())
    {
        return Err(format!("`{name}` is several names; put semicolons between them"));
    }
    Ok(Name::with_initials_last(name).map_or_else(|| name.to_owned(), |name| name.inverted()))
}

pub(super) fn pages(text: &str) -> Option<String> {
    let bare =
        ["pp.", "p."].iter().fold(text, |text, label| text.strip_prefix(label).unwrap_or(text));
    let pages = bare
        .replace(crate::text::is_dash, "-")
        .replace("--", "-")
        .replace(" -", "-")
        .replace("- ", "-");
    let is_roman = pages.trim().chars().all(|c| "ivxlcIVXLC-".contains(c));
    (pages.contains(char::is_numeric) || is_roman).then(|| pages.trim().to_owned())
}

/// Normalises a CODEN to capitals. If it has five characters, the check character is appended.
pub(super) fn coden(text: &str) -> Option<String> {
    const VALUES: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890";
    const CHECKS: &[u8] = b"9ABCDEFGHIJKLMNOPQRSTUVWXYZ2345678";
    let coden = text.replace([' ', '-'], "").to_uppercase();
    let values: Vec<_> =
        coden.chars().map(|sign| Some(VALUES.find(sign)? + 1)).collect::<Option<_>>()?;
    let sum: usize =
        values.iter().zip([11, 7, 5, 3, 1]).map(|(value, weight)| value * weight).sum();
    match values.len() {
        5 => Some(format!("{coden}{}", char::from(CHECKS[sum % CHECKS.len()]))),
        6 => Some(coden),
        _ => None,
    }
}
