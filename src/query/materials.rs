//! The clauses `material:` and `element:`, and the vendors' chemical fields.

use super::Query;
use crate::elements;
use crate::error::{QueryError, QueryErrorKind};
use crate::pipeline::materials::{ChemicalTerm, CodeError, Pattern};
use crate::suggest::did_you_mean;
use crate::thesaurus::Thesaurus;

/// Parses a material code or one of Inspec's chemical terms. The span of an error is relative to
/// `written`.
pub(super) fn material(
    written: &str,
    thesaurus: &Thesaurus,
    notes: &mut Vec<String>,
) -> Result<Query, QueryError> {
    let fault = |CodeError { span, message }| {
        QueryError::new(written, span, message).of_kind(QueryErrorKind::Value)
    };
    let code = match ChemicalTerm::read(written, thesaurus).map_err(fault)? {
        ChemicalTerm::Code(code) => code,
        ChemicalTerm::Component(element) => {
            notes.push(format!(
                "`{written}` finds every material with {element}, whatever its other elements"
            ));
            return Ok(Query::Element(element));
        }
    };
    for name in code.unknown_names(thesaurus).filter(|name| !name.contains(' ') && name.len() < 12)
    {
        notes.push(format!("`{name}` is no formula or known material, so only a record's own code can match it; case matters, as in GaAs"));
    }
    Ok(Query::Material(Pattern::new(code)))
}

/// Parses an element, given by its symbol or its name.
pub(super) fn element(written: &str, thesaurus: &Thesaurus) -> Result<Query, QueryError> {
    let named = || elements::symbol(&thesaurus.materials.entry(written)?.code);
    elements::symbol(written).or_else(named).map(Query::Element).ok_or_else(|| {
        let (first, rest) = written.split_at_checked(1).unwrap_or_default();
        let recased = elements::symbol(&(first.to_uppercase() + &rest.to_lowercase()));
        let message = format!("`{written}` is no element{}", did_you_mean(recased));
        QueryError::new(written, 0..written.len(), message).of_kind(QueryErrorKind::Value)
    })
}
