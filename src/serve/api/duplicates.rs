//! Doubtful pairs of records, and a librarian's decisions on them.

use serde_json::{Value, json};

use crate::serve::App;
use crate::serve::call::Call;
use crate::serve::reply::{Answer, Problem};

const MAX_PAIRS: usize = 1000;

pub(in crate::serve) fn list(app: &App, call: &Call) -> Answer<Value> {
    let limit = call.number("limit")?.unwrap_or(50);
    if limit > MAX_PAIRS {
        return Err(Problem::bad(format!("a page has {MAX_PAIRS} pairs at most")));
    }
    Ok(json!(app.library.doubts(call.number("offset")?.unwrap_or(0), limit)?))
}

pub(in crate::serve) fn parts(app: &App, call: &Call) -> Answer<Value> {
    Ok(json!({"parts": app.library.parts(&call.required("id")?)?}))
}

pub(in crate::serve) fn report(app: &App, _: &Call) -> Answer<Value> {
    Ok(json!(app.library.source_report()?))
}

pub(in crate::serve) fn merge(app: &App, call: &Call) -> Answer<Value> {
    Ok(json!({"id": app.library.merge(&call.required("first")?, &call.required("second")?)?}))
}

pub(in crate::serve) fn separate(app: &App, call: &Call) -> Answer<Value> {
    Ok(json!({"ids": app.library.separate(&call.required("first")?, &call.required("second")?)?}))
}
