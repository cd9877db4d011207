//! Web of Science's tagged text (`PT J` … `ER`), which is also used for its Inspec records.

use super::{TaggedFormat, is_tag};
use crate::formats::read::fields::Fields;
use crate::formats::read::inspec::is_class_code;
use crate::formats::read::mapping::Mapping;
use crate::formats::read::values;
use crate::pipeline::materials::is_chemical_term;
use crate::pipeline::values::is_supplied_term;
use crate::record::Record;

pub(in crate::formats::read) static FORMAT: TaggedFormat = TaggedFormat {
    tag,
    identifies_format: |tag, value| match tag {
        "FN" => ["ISI", "Web of", "Clarivate", "Thomson"].iter().any(|maker| value.contains(maker)),
        _ => tag == "PT" && matches!(value.trim().as_bytes(), [b'A'..=b'Z']),
    },
    has_dash: false,
    starts_record: |tag, _| tag == "PT",
    last_tag: Some("ER"),
    title_tags: &["TI"],
    record,
};

const MAPPING: Mapping = Mapping {
    family: "wos",
    rows: &[
        ("accession", "UT"),
        ("origin", "database"),
        ("type", "PT"),
        ("title", "TI"),
        ("abstract", "AB"),
        ("authors", "AF AU"),
        ("authors", "CA"),
        ("editors", "BE"),
        // An early-access paper has no PY yet.
        ("year", "PY EY EA PD"),
        ("source", "SO JI J9"),
        ("doi", "DI"),
        ("keywords", "DE"),
        ("keywords", "ID"),
        ("free_index", "free_index"),
        ("subjects", "subjects"),
        ("subjects", "WC"),
        ("classification", "classification"),
        ("treatment", "treatment"),
        ("numerical", "numerical"),
        ("materials", "materials"),
        ("volume", "VL"),
        ("issue", "IS"),
        ("first_page", "BP"),
        ("last_page", "EP"),
        ("article_number", "AR"),
        ("publisher", "PU"),
        ("issn", "SN"),
        ("isbn", "BN"),
    ],
    split,
};

fn tag(line: &str) -> Option<(&str, &str)> {
    let (tag, value) = line.split_at_checked(2)?;
    (is_tag(tag) && (value.is_empty() || value.starts_with(' '))).then_some((tag, value))
}

fn split(member: &str, value: &str) -> Vec<String> {
    match member {
        "authors" | "editors" => value.lines().map(str::to_owned).collect(),
        "materials" => value.split_whitespace().map(str::to_owned).collect(),
        "classification" => value
            .split([' ', '\n', ';'])
            .filter(|word| is_class_code(word))
            .map(str::to_owned)
            .collect(),
        _ => values::at_semicolons(value),
    }
}

fn record(mut fields: Fields) -> Record {
    let is_inspec = fields.first("UT").is_some_and(|id| id.starts_with("INSPEC:"));
    fields.push("database", if is_inspec { "Inspec" } else { "Web of Science" });
    if is_inspec {
        unpack_inspec(&mut fields);
    }
    MAPPING.record(fields)
}

/// Separates the fields that older Inspec exports pack together. All the indexing is under DE, in
/// sections that end in a slash, and the DOI is among other identifiers under ID.
fn unpack_inspec(fields: &mut Fields) {
    for identifiers in fields.take("ID") {
        let doi = identifiers.split(['[', ']']).find_map(values::doi);
        fields.push("DI", doi.unwrap_or_default());
        fields.push_keyed("identifiers", "ID", identifiers);
    }
    const TREATMENTS: [&str; 9] = [
        "Application",
        "Bibliograph",
        "Economic",
        "Experimental",
        "General",
        "New Development",
        "Practical",
        "Product Review",
        "Theoretical",
    ];
    let mut has_subjects = false;
    for section in fields.take("DE").iter().flat_map(|packed| sections(&values::one_line(packed))) {
        let first = section.split(';').next().unwrap_or_default();
        let first_word = first.split(' ').next().unwrap_or_default();
        let tag =
            if !has_subjects && TREATMENTS.iter().any(|treatment| first.starts_with(treatment)) {
                "treatment"
            } else if is_class_code(first_word) {
                "classification"
            } else if is_chemical_term(first_word) {
                "materials"
            } else if is_supplied_term(first, false) && first.contains('E') {
                "numerical"
            } else if std::mem::replace(&mut has_subjects, true) {
                "free_index"
            } else {
                "subjects"
            };
        fields.push(tag, section);
    }
}

/// Splits at "/ ", except where that closes a code such as `/sub 2/`.
fn sections(packed: &str) -> Vec<String> {
    let (mut sections, mut start, mut in_code) = (Vec::new(), 0, false);
    for (slash, _) in packed.match_indices('/') {
        let after = &packed[slash + 1..];
        if !std::mem::take(&mut in_code) {
            in_code = ["sub ", "sup ", "spl "].iter().any(|code| after.starts_with(code));
            if after.starts_with(' ') {
                sections.push(packed[start..slash].trim().to_owned());
                start = slash + 1;
            }
        }
    }
    sections.push(packed[start..].trim().to_owned());
    sections
}
