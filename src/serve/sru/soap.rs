//! Reads a request in a SOAP envelope. No DTD is read, and only XML's predefined entities are
//! expanded.

use quick_xml::events::Event;

#[derive(Clone, Copy)]
pub(crate) struct Envelope {
    namespace: &'static str,
    pub(super) media_type: &'static str,
    /// Whether the request uses the namespace of SRU 2.0.
    pub(super) is_version_2: bool,
}

impl Envelope {
    /// Returns an envelope for the response, in the same SOAP version as `body`.
    pub(crate) fn of(body: &[u8]) -> Self {
        const NEWER: &str = "http://www.w3.org/2003/05/soap-envelope";
        let has = |namespace: &str| memchr::memmem::find(body, namespace.as_bytes()).is_some();
        let (namespace, media_type) = match has(NEWER) {
            true => (NEWER, "application/soap+xml; charset=utf-8"),
            false => ("http://schemas.xmlsoap.org/soap/envelope/", "text/xml; charset=utf-8"),
        };
        Self {
            namespace,
            media_type,
            is_version_2: has("http://docs.oasis-open.org/ns/search-ws/"),
        }
    }

    pub(super) fn around(&self, response: &str) -> String {
        format!(
            "<soap:Envelope xmlns:soap=\"{}\"><soap:Body>\n{response}</soap:Body></soap:Envelope>\n",
            self.namespace
        )
    }
}

/// Adds the request's operation to `pairs`, and each of its child elements as a parameter.
pub(crate) fn read(body: &[u8], pairs: &mut Vec<(String, String)>) -> Result<(), String> {
    const MAX_DEPTH: usize = 32;
    let text = str::from_utf8(body).map_err(|_| "the request is not in UTF-8")?;
    let (mut reader, mut path) = (quick_xml::Reader::from_str(text), Vec::<String>::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        let event = reader.read_event().map_err(|error| {
            format!("the request's XML is broken at byte {}: {error}", reader.error_position())
        })?;
        let content = match event {
            Event::Start(_) if path.len() == MAX_DEPTH => {
                return Err(format!("the request is nested more than {MAX_DEPTH} deep"));
            }
            Event::Start(tag) => {
                path.push(tag.name().0.rsplit(':').next().unwrap_or_default().to_owned());
                match &path[1..] {
                    [body, request] if body == "Body" => pairs.push((
                        "operation".to_owned(),
                        request.trim_end_matches("Request").to_owned(),
                    )),
                    [body, _, name] if body == "Body" && name != "extraRequestData" => {
                        pairs.push((name.clone(), String::new()))
                    }
                    _ => {}
                }
                continue;
            }
            Event::End(_) => {
                path.pop();
                continue;
            }
            Event::Text(text) => text.into_inner(),
            Event::CData(text) => text.into_inner(),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                quick_xml::escape::unescape(&reference)
                    .map_err(|_| format!("`{reference}` is not known"))?
                    .into_owned()
                    .into()
            }
            Event::Eof if path.is_empty() && pairs.iter().any(|(name, _)| name == "operation") => {
                return Ok(());
            }
            Event::Eof => {
                return Err("expected a whole SOAP envelope with a request in its body".to_owned());
            }
            _ => continue,
        };
        if let ([_, _, _, name], Some((last, value))) = (&path[..], pairs.last_mut())
            && name == last
        {
            value.push_str(&content);
        }
    }
}
