//! A place where a text names a material.

use std::ops::Range;

use serde::Serialize;

use super::code::Code;
use super::substance::Substance;

/// One occurrence of one material in a plain text. "Mn-doped ZnSe" has two, Mn and ZnSe.
///
/// The mentions of a text are in order and do not overlap, except that a formula with a listed
/// variable has one mention for each value, all with the same span.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mention {
    /// The byte range in the plain text.
    pub(crate) span: Range<usize>,
    /// A substance, or an alloy that is named by its composition, such as `Ti-6Al-4V`.
    pub(crate) code: Code,
}

impl Mention {
    pub(super) fn new(span: Range<usize>, code: Code) -> Self {
        // The 5 of "5H2O" says how much there is, and is no part of the material.
        let code = match code {
            Code::Substance(substance) => Code::Substance(Substance { count: None, ..substance }),
            other => other,
        };
        Self { span, code }
    }

    /// The materials of this mention and the `next` one as one sample.
    pub(crate) fn joined(&self, next: &Self) -> Self {
        let code = Code::Together(vec![self.code.clone(), next.code.clone()]).canonical(false);
        Self { span: self.span.start..next.span.end, code }
    }
}

/// A mention as users see it. Its position is given in the same way as a term's.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct MaterialMention {
    pub(crate) code: String,
    /// The author's wording, as given.
    pub(crate) text: String,
    pub(crate) field: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) item: Option<usize>,
    pub(crate) start: usize,
    pub(crate) end: usize,
}
