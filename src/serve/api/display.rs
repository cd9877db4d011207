//! Records and terms as a page shows them: without markup, and in readable units.

use serde_json::{Value, json};

use crate::library::{Caption, Marked, Term};
use crate::record::Record;
use crate::text;

fn pieces(marked: &Marked) -> Value {
    let (mut pieces, mut done) = (Vec::new(), 0);
    for mark in &marked.marks {
        pieces.push(json!({"text": marked.text[done..mark.span.start]}));
        pieces.push(json!({"text": marked.text[mark.span.clone()], "mark": if mark.is_value { "value" } else { "word" }}));
        done = mark.span.end;
    }
    pieces.push(json!({"text": marked.text[done..]}));
    pieces.into_iter().filter(|piece| piece["text"] != "").collect()
}

fn term((term, caption): (&Term, &Caption)) -> Value {
    json!({
        "wording": term.wording,
        "quantity": term.quantity,
        "name": caption.name,
        "value": caption.value,
        "term": term.printed,
        "remarks": caption.remarks,
        "reason": term.reason,
        "property": term.property,
        "material": caption.material,
        "conditions": caption.conditions,
        "link_reasons": caption.reasons,
    })
}

/// `texts` are the record's title, and its abstract or an excerpt of it.
pub(super) fn record(
    record: &Record,
    texts: [&Marked; 2],
    terms: &[Term],
    captions: &[Caption],
) -> Value {
    let readable =
        |texts: &[String]| texts.iter().map(|raw| text::readable(raw)).collect::<Vec<_>>();
    let is_web = |url: &String| ["http://", "https://"].iter().any(|start| url.starts_with(start));
    // A link that only the DOI gives would repeat `doi_link`.
    let link =
        record.link().filter(|_| record.detail("url").is_some() || record.doi_link().is_none());
    json!({
        "title": pieces(texts[0]),
        "abstract": pieces(texts[1]),
        "authors": readable(&record.authors),
        "source": record.source.as_deref().map(text::readable),
        "keywords": readable(&record.keywords),
        "subjects": readable(&record.subjects),
        "doi_link": record.doi_link(),
        "link": link.filter(is_web),
        "terms": terms.iter().zip(captions).map(term).collect::<Value>(),
        "corrections": record.corrections().iter().map(ToString::to_string).collect::<Value>(),
    })
}
