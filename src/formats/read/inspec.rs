//! Inspec's numerical and chemical terms, which exports mix in among the keywords.

use crate::pipeline::materials::is_chemical_term;
use crate::pipeline::values;
use crate::record::Record;

/// Gives each term its own field. In a free index a bare value, such as `35 to 40 GHz`, is one
/// too, unless the record has its numerical terms apart.
pub(super) fn sort_keywords(record: &mut Record, free_index: Vec<String>) {
    let takes_bare = record.numerical.is_empty();
    let keywords = std::mem::take(&mut record.keywords).into_iter().map(|term| (term, false));
    for (term, may_be_bare) in keywords.chain(free_index.into_iter().map(|term| (term, takes_bare)))
    {
        if is_chemical_term(&term) {
            record.materials.push(term);
        } else if values::is_supplied_term(&term, may_be_bare) {
            record.numerical.push(term);
        } else {
            record.keywords.push(term);
        }
    }
}

/// Engineering Village signs its exports so.
pub(super) fn is_village_notice(text: &str) -> bool {
    text.starts_with("Compilation and indexing terms")
}
