//! HTML, JATS and MathML tags. Only known tag names are recognised, so that `T<Tc and x>0` stays
//! text.

use super::characters::Script;
use super::markup::{Effect, Pass};

const MAX_TAG_LENGTH: usize = 400;

const BLOCKS: &[&str] = &[
    "p",
    "br",
    "div",
    "li",
    "ul",
    "ol",
    "h1",
    "h2",
    "h3",
    "h4",
    "title",
    "sec",
    "abstract",
    "list",
    "list-item",
    "img",
    "mspace",
];
const INLINE: &[&str] = &[
    "i",
    "b",
    "u",
    "a",
    "em",
    "strong",
    "span",
    "font",
    "tt",
    "code",
    "small",
    "italic",
    "bold",
    "underline",
    "roman",
    "sc",
    "scp",
    "monospace",
    "sup",
    "sub",
    "inf",
    "xref",
    "ext-link",
    "uri",
    "named-content",
    "styled-content",
    "inline-formula",
    "disp-formula",
    "formula",
    "tex",
    "tex-math",
    "alternatives",
    "inline-graphic",
    "annotation",
    "annotation-xml",
    "mi",
    "mn",
    "mo",
    "mtext",
];
/// MathML elements that hold only other elements, so white space in them is insignificant.
const MATH_CONTAINERS: &[&str] = &[
    "math",
    "semantics",
    "mrow",
    "mstyle",
    "mpadded",
    "mfenced",
    "msup",
    "msub",
    "msubsup",
    "mfrac",
    "msqrt",
    "mover",
    "munder",
    "mmultiscripts",
    "mprescripts",
    "none",
];

struct Tag<'a> {
    name: &'a str,
    length: usize,
    closes: bool,
    is_empty: bool,
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

fn parse(text: &str) -> Option<Tag<'_>> {
    let mut bytes = text.bytes().take(MAX_TAG_LENGTH).skip(1);
    let end = 1 + bytes.position(|byte| byte == b'>' || byte == b'<')?;
    let inside = text[1..=end].strip_suffix('>')?;
    let body = inside.trim_matches('/');
    let (name, attributes) = body.split_once(char::is_whitespace).unwrap_or((body, ""));
    let name = name.rsplit(':').next()?;
    let known = [BLOCKS, INLINE, MATH_CONTAINERS].iter().any(|names| is_among(name, names));
    let quoted = attributes.contains("=\"") || attributes.contains("='");
    (known && (attributes.trim().is_empty() || quoted)).then(|| Tag {
        name,
        length: end + 1,
        closes: inside.starts_with('/'),
        is_empty: inside.ends_with('/'),
    })
}

pub(super) fn is_tag(text: &str) -> bool {
    parse(text).is_some()
}

impl Pass<'_> {
    pub(super) fn between_math_elements(&self) -> bool {
        let innermost = self.groups.last();
        innermost.is_some_and(|group| !group.tag.is_empty() && is_among(group.tag, MATH_CONTAINERS))
    }

    pub(super) fn tag(&mut self) {
        let Some(tag) = parse(self.rest()).filter(|tag| tag.closes || !self.in_math) else {
            return self.keep(1);
        };
        if is_among(tag.name, BLOCKS) {
            self.replace(tag.length, " ");
        } else if tag.closes {
            self.close(tag.name, tag.length);
        } else {
            let effect = self.effect_of(tag.name);
            if tag.is_empty {
                self.at += tag.length;
            } else {
                self.open(tag.name, effect, self.at, tag.length);
            }
        }
    }

    /// Decides what to do with an element's content. In MathML that depends on the element's
    /// position in its parent: the second child of `msup` is a superscript.
    fn effect_of(&mut self, name: &str) -> Effect {
        let place = self.groups.last_mut().map(|parent| {
            parent.children += 1;
            (parent.tag, parent.children)
        });
        match (name.to_ascii_lowercase().as_str(), place) {
            ("sup", _) | (_, Some(("msup", 2) | ("msubsup", 3))) => Effect::Script(Script::Raised),
            ("sub" | "inf", _) | (_, Some(("msub" | "msubsup", 2))) => {
                Effect::Script(Script::Lowered)
            }
            ("annotation" | "annotation-xml", _) | (_, Some(("alternatives", 2..))) => Effect::Drop,
            (_, Some(("mfrac", 2))) => {
                self.write("/", self.at);
                Effect::Keep
            }
            _ => Effect::Keep,
        }
    }
}
