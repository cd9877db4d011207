//! The explain record (ZeeRex 2.0), which describes to a client what can be searched.

use hyper::http::uri::Authority;

use super::diagnostic::Answered;
use super::operations::{SCHEMAS, USUAL_RECORDS};
use super::record;
use super::request::Request;
use crate::formats::xml;
use crate::library::{cql_indexes, cql_property_index};
use crate::serve::{App, MAX_RECORDS};

const NAMESPACE: &str = "http://explain.z3950.org/dtd/2.0/";
const CONTEXT_SETS: [(&str, &str); 5] = [
    ("cql", "info:srw/cql-context-set/1/cql-v1.2"),
    ("dc", "info:srw/cql-context-set/1/dc-v1.1"),
    ("rec", "info:srw/cql-context-set/2/rec-1.1"),
    ("numdex", "urn:numdex:cql"),
    ("property", "urn:numdex:cql:property"),
];
const VALUE_RELATIONS: [&str; 11] =
    ["=", "==", "<>", "<", "<=", ">", ">=", "within", "encloses", "any", "all"];

pub(super) fn explain(app: &App, request: &Request, host: &str) -> Answered {
    let sets = CONTEXT_SETS
        .map(|(name, identifier)| format!("<set name=\"{name}\" identifier=\"{identifier}\"/>\n"));
    let mut indexes: String =
        cql_indexes().map(|(name, has_words)| index(name, name, has_words, "")).collect();
    let relations =
        VALUE_RELATIONS.map(|sign| format!("<supports type=\"relation\">{}</supports>", xml(sign)));
    let abilities = format!(
        "<configInfo>{}<supports type=\"relationModifier\">unit</supports></configInfo>",
        relations.concat()
    );
    let thesaurus = app.library.thesaurus()?;
    let title = |name: &str, unit: &str| match unit {
        "1" => name.to_owned(),
        _ => format!("{name} ({unit})"),
    };
    for quantity in thesaurus.quantities() {
        let title = title(&quantity.name, &quantity.symbol);
        indexes += &index(&quantity.query_name(), &title, false, &abilities);
    }
    for property in thesaurus.properties.all() {
        let title = title(&property.name, &property.units[0]);
        indexes += &index(&cql_property_index(&property.name), &title, false, &abilities);
    }
    let schemas = SCHEMAS.map(|(_, names)| {
        let (identifier, name) = (names[0], names[1]);
        format!("<schema name=\"{name}\" identifier=\"{identifier}\" retrieve=\"true\" sort=\"false\"><title>{name}</title></schema>\n")
    });
    let details = format!(
        r#"<databaseInfo><title>numdex</title></databaseInfo>
<indexInfo>
{}{indexes}</indexInfo>
<schemaInfo>
{}</schemaInfo>
<configInfo>
<default type="contextSet">numdex</default>
<default type="retrieveSchema">marcxml</default>
<default type="numberOfRecords">{USUAL_RECORDS}</default>
<setting type="maximumRecords">{MAX_RECORDS}</setting>
</configInfo>
"#,
        sets.concat(),
        schemas.concat(),
    );
    Ok(with_details(request, host, &details))
}

/// An explain record that only names the server, to go with a diagnostic.
pub(super) fn brief(request: &Request, host: &str) -> String {
    with_details(request, host, "")
}

fn with_details(request: &Request, host: &str, details: &str) -> String {
    let authority = host.parse::<Authority>().ok();
    let (host, port) = authority
        .as_ref()
        .map_or(("", 80), |parsed| (parsed.host(), parsed.port_u16().unwrap_or(80)));
    let document = format!(
        r#"<explain xmlns="{NAMESPACE}">
<serverInfo protocol="SRU" version="{}" transport="http" method="GET POST SOAP">
<host>{}</host><port>{port}</port><database>sru</database>
</serverInfo>
{details}</explain>"#,
        request.version,
        xml(host),
    );
    record(request, NAMESPACE, &document, None)
}

fn index(name: &str, title: &str, has_words: bool, abilities: &str) -> String {
    let (set, name) = name.split_once('.').unwrap_or(("numdex", name));
    format!(
        "<index search=\"true\" scan=\"{has_words}\" sort=\"false\"><title>{}</title>\
        <map><name set=\"{set}\">{name}</name></map>{abilities}</index>\n",
        xml(title)
    )
}
