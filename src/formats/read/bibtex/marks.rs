//! What an import notes beside the text so that an export can cite it rightly: which names are
//! organisations', which lists end in "and others", and which words keep their capitals.
//!
//! BibTeX marks an organisation with braces around the whole name. Any reader may do the same.

use serde_json::Value;

use crate::formats::read::draft::Draft;
use crate::formats::read::values;
use crate::formats::tex;
use crate::formats::write::keeping_ordinals;
use crate::record::{
    CORPORATE_NAMES, DERIVED_LINK, ET_AL, PROTECTED_WORDS, Record, before_et_al, organisation,
};

/// Returns what is inside the braces, if one pair of them surrounds all of `name`.
fn inside_braces(name: &str) -> Option<&str> {
    let inside = name.trim().strip_prefix('{')?.strip_suffix('}')?;
    let depth = inside.chars().try_fold(0usize, |depth, sign| {
        (depth + usize::from(sign == '{')).checked_sub(usize::from(sign == '}'))
    });
    (depth == Some(0)).then_some(inside)
}

/// Decodes a name, but keeps any braces around the whole of it.
pub(super) fn decode_name(name: &str) -> String {
    let decoded = keeping_ordinals(name, tex::decode);
    match inside_braces(name) {
        Some(_) => format!("{{{}}}", decoded.trim()),
        None => decoded,
    }
}

/// Removes the ties that numdex put between initials, if the entry `is_own`.
pub(super) fn untied(names: &str, is_own: bool) -> String {
    let previous = std::iter::once(' ').chain(names.chars());
    let is_kept = |&(sign, previous): &(char, char)| {
        !is_own || sign != '~' || !(previous.is_uppercase() || ".}".contains(previous))
    };
    names.chars().zip(previous).filter(is_kept).map(|(sign, _)| sign).collect()
}

/// The marks of a record that is being read.
pub(in crate::formats::read) struct Marks {
    organisations: Vec<String>,
    et_al: Vec<String>,
    derived_link: Vec<String>,
}

impl Marks {
    /// Takes the marks from the draft's names, and from the notes of an export by numdex.
    pub(in crate::formats::read) fn take(draft: &mut Draft) -> Self {
        let [mut organisations, mut et_al, derived_link] = [CORPORATE_NAMES, ET_AL, DERIVED_LINK]
            .map(|member| draft.list(member).map(std::mem::take).unwrap_or_default());
        for role in ["authors", "editors"] {
            for name in draft.list(role).into_iter().flatten() {
                let inside = inside_braces(name).map(str::to_owned);
                let is_marked = inside.is_some();
                *name = inside.unwrap_or_else(|| std::mem::take(name));
                if let Some(length) = before_et_al(name).map(str::len) {
                    name.truncate(length);
                    if !et_al.iter().any(|listed| listed == role) {
                        et_al.push(role.to_owned());
                    }
                }
                if is_marked || organisation(name).is_some_and(|whole| whole == *name) {
                    organisations.push(name.clone());
                }
            }
        }
        Self { organisations, et_al, derived_link }
    }

    pub(in crate::formats::read) fn apply(mut self, record: &mut Record) {
        // The ABC of "Study Group ABC" was taken for initials when the names were tidied.
        for whole in self.organisations.iter().filter(|whole| !whole.contains(',')) {
            let tidied = values::name(whole);
            if tidied.contains(',') {
                record
                    .authors
                    .iter_mut()
                    .filter(|it| **it == tidied)
                    .for_each(|it| it.clone_from(whole));
            }
        }
        self.organisations.retain(|name| {
            name.contains([' ', ',']) && organisation(name).is_none_or(|whole| whole != *name)
        });
        note(record, CORPORATE_NAMES, self.organisations);
        note(record, ET_AL, self.et_al);
        note(record, DERIVED_LINK, self.derived_link);
        record.drop_derived_link();
    }
}

fn note(record: &mut Record, member: &str, values: Vec<String>) {
    if !values.is_empty() {
        record.others.insert(member.to_owned(), values.into());
    }
}

/// Notes the protected words of a BibTeX entry with these fields, and drops an `eprint` that numdex
/// itself wrote for the record's arXiv id.
pub(super) fn finish(mut record: Record, fields: &[(String, String)]) -> Record {
    let get = |wanted: &str| fields.iter().find(|(name, _)| name == wanted).map(|(_, it)| &**it);
    let written = [get("title"), get("subtitle")].map(Option::unwrap_or_default).join(" ");
    let words = tex::protected_words(&written, record.title.as_deref().unwrap_or_default());
    note(&mut record, PROTECTED_WORDS, words);
    if get("numdex-id").is_none() || get("eprint").is_none() {
        return record;
    }
    let mut without = record.clone();
    if let Some(Value::Object(kept)) = without.others.get_mut("bibtex") {
        kept.retain(|name, _| name != "eprint" && name != "archiveprefix");
        if kept.is_empty() {
            without.others.shift_remove("bibtex");
        }
    }
    if without.arxiv_id() == get("eprint") { without } else { record }
}
