//! Handlers for the library's description, its thesaurus, and unit conversions.

use serde_json::{Value, json};

use super::search::MAX_HIT_RANK;
use crate::formats::CitationStyle;
use crate::library::Dialect;
use crate::serve::App;
use crate::serve::call::Call;
use crate::serve::reply::Answer;
use crate::thesaurus::{Property, Quantity};

pub(in crate::serve) fn library(app: &App, _: &Call) -> Answer<Value> {
    let mut styles: Vec<_> = CitationStyle::names().collect();
    styles.sort_unstable();
    Ok(json!({
        "version": env!("CARGO_PKG_VERSION"),
        "records": app.library.size()?,
        "sample": app.settings.is_sample,
        "writes": app.settings.writes(),
        "deepest_hit": MAX_HIT_RANK,
        "dialects": Dialect::ALL,
        "styles": styles,
    }))
}

pub(in crate::serve) fn thesaurus(app: &App, _: &Call) -> Answer<Value> {
    let entry = |quantity: &Quantity| {
        let others = quantity.shown_in.iter().chain(&quantity.listed_units).map(|(unit, _)| unit);
        let mut seen = rustc_hash::FxHashSet::default();
        let units: Vec<_> =
            others.chain([&quantity.symbol]).filter(|&unit| seen.insert(unit)).collect();
        json!({
            "name": quantity.name,
            "unit": quantity.symbol,
            "unit_name": quantity.unit_name,
            "scope": quantity.scope,
            "units": units,
            "conversions": quantity.unit_lines().collect::<Value>(),
            "use_for": quantity.use_for,
            "see_from": quantity.see_from,
            "codes": quantity.codes.as_ref().map(|codes| json!({"proquest": codes.proquest, "wos": codes.wos, "stn": codes.stn})),
        })
    };
    let thesaurus = app.library.thesaurus()?;
    let property = |property: &Property| {
        json!({
            "name": property.name,
            "units": property.units,
            "synonyms": property.synonyms,
            "symbols": property.symbols,
            "broader": property.broader.map(|id| &thesaurus.properties[id].name),
        })
    };
    Ok(json!({
        "quantities": thesaurus.quantities().iter().map(entry).collect::<Value>(),
        "properties": thesaurus.properties.all().iter().map(property).collect::<Value>(),
    }))
}

pub(in crate::serve) fn convert(app: &App, call: &Call) -> Answer<Value> {
    let (value, to) = (call.required("value")?, call.text("to")?);
    Ok(json!(app.library.toolkit()?.convert_value(&value, to.as_deref())?))
}
