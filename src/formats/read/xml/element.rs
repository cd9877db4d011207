//! One record's elements, and their text.

use quick_xml::events::BytesStart;

use super::oai::Header;
use crate::formats::read::fields::Fields;
use crate::formats::read::values;

pub(super) struct Element {
    /// The element's name, without any namespace prefix.
    pub(super) name: String,
    /// Its namespace prefix, or nothing.
    pub(super) prefix: String,
    attributes: Vec<(String, String)>,
    pub(super) children: Vec<Node>,
    /// The header of the OAI-PMH record around this one, if both have the same name.
    pub(super) outer_header: Option<Header>,
}

pub(super) enum Node {
    Text(String),
    Element(Element),
}

pub(super) fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name).trim()
}

impl Element {
    pub(super) fn new(tag: &BytesStart) -> Self {
        let mut attributes = tag.attributes();
        let attributes = attributes.with_checks(false).map_while(Result::ok).map(|attribute| {
            (
                local(attribute.key.0).to_owned(),
                html_escape::decode_html_entities(&attribute.value).into_owned(),
            )
        });
        Self {
            name: local(tag.name().0).to_owned(),
            prefix: tag.name().0.split_once(':').map_or("", |(prefix, _)| prefix).to_owned(),
            attributes: attributes.collect(),
            children: Vec::new(),
            outer_header: None,
        }
    }

    pub(super) fn push_text(&mut self, text: &str) {
        match self.children.last_mut() {
            Some(Node::Text(last)) => last.push_str(text),
            _ => self.children.push(Node::Text(text.to_owned())),
        }
    }

    /// Returns an attribute's value, or an empty string if the element has no such attribute.
    pub(super) fn attribute(&self, name: &str) -> &str {
        self.attributes.iter().find(|(key, _)| key == name).map_or("", |(_, value)| value)
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(|child| match child {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        })
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.elements().find(|child| child.name == name)
    }

    pub(super) fn children_named(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.elements().filter(move |child| child.name == name)
    }

    /// The first element with this name, at any depth.
    pub(super) fn descendant(&self, name: &str) -> Option<&Self> {
        self.child(name).or_else(|| self.elements().find_map(|child| child.descendant(name)))
    }

    /// The OAI-PMH header of this record, if it has one.
    pub(super) fn header(&self) -> Option<Header> {
        self.outer_header.clone().or_else(|| Header::of(self))
    }

    /// Returns a child's text, or an empty string if the element has no such child.
    pub(super) fn child_text(&self, name: &str) -> String {
        self.child(name).map(|child| child.text().trim().to_owned()).unwrap_or_default()
    }

    /// Joins the texts of those of the named children that the element has.
    pub(super) fn joined(&self, names: &[&str], separator: &str) -> String {
        let texts = names.iter().map(|name| self.child_text(name)).filter(|text| !text.is_empty());
        texts.collect::<Vec<_>>().join(separator)
    }

    /// Returns the element's text on one line.
    pub(super) fn words(&self) -> String {
        values::one_line(&self.text())
    }

    /// Returns the element's text without styling. Superscripts and subscripts, including MathML's,
    /// are kept as `<sup>` and `<sub>`.
    pub(super) fn text(&self) -> String {
        self.text_with(&|_| None)
    }

    /// Like `text`, but `special` may supply the text of any element inside this one.
    pub(super) fn text_with(&self, special: &dyn Fn(&Self) -> Option<String>) -> String {
        let inner_text = |inner: &Self| special(inner).unwrap_or_else(|| inner.text_with(special));
        let mut parts = self.elements().map(inner_text);
        let mut part = || parts.next().unwrap_or_default();
        let name = match self.attribute("face") {
            face if face.contains("superscript") => "sup",
            face if face.contains("subscript") => "sub",
            _ => &self.name,
        };
        let inside = || {
            let is_layout =
                matches!(name, "math" | "mrow" | "mstyle" | "semantics" | "mfenced" | "msqrt");
            let text = |child: &Node| match child {
                Node::Text(text) => if is_layout { text.trim() } else { text }.to_owned(),
                Node::Element(element) => inner_text(element),
            };
            self.children.iter().map(text).collect::<String>()
        };
        match name {
            "sub" | "sup" => format!("<{name}>{}</{name}>", inside()),
            "msub" => format!("{}<sub>{}</sub>", part(), part()),
            "msup" => format!("{}<sup>{}</sup>", part(), part()),
            "msubsup" => format!("{}<sub>{}</sub><sup>{}</sup>", part(), part(), part()),
            "mfrac" => format!("{}/{}", part(), part()),
            "mspace" | "br" | "break" => " ".to_owned(),
            "annotation" | "annotation-xml" => String::new(),
            _ => inside(),
        }
    }

    /// Returns a field named `parent/element` for each element that holds text. `special` may
    /// override an element's name and value.
    pub(super) fn fields(
        &self,
        special: fn(&Self, parent: &Self) -> Option<(String, String)>,
    ) -> Fields {
        let mut fields = Fields::default();
        self.add_fields(&mut fields, special);
        fields
    }

    fn add_fields(
        &self,
        fields: &mut Fields,
        special: fn(&Self, &Self) -> Option<(String, String)>,
    ) {
        for child in self.elements() {
            let has_text = child.children.iter().any(|node| match node {
                Node::Text(text) => !text.trim().is_empty(),
                Node::Element(inner) => {
                    matches!(inner.name.as_str(), "style" | "i" | "b" | "sub" | "sup" | "math")
                }
            });
            match special(child, self) {
                Some((name, value)) => fields.push(&name, value),
                None if has_text => {
                    fields.push(&format!("{}/{}", self.name, child.name), child.text())
                }
                None => child.add_fields(fields, special),
            }
        }
    }
}
