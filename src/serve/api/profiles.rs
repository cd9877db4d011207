//! Saved searches.

use serde_json::{Value, json};

use crate::serve::App;
use crate::serve::call::Call;
use crate::serve::reply::Answer;

pub(in crate::serve) fn list(app: &App, _: &Call) -> Answer<Value> {
    Ok(json!({"profiles": app.library.profiles()?}))
}

pub(in crate::serve) fn add(app: &App, call: &Call) -> Answer<Value> {
    Ok(json!(app.library.add_profile(
        call.required("name")?.trim(),
        &call.search(&app.settings)?,
        call.flag("from_now")?
    )?))
}

pub(in crate::serve) fn remove(app: &App, call: &Call) -> Answer<Value> {
    let name = call.required("name")?;
    app.library.remove_profile(&name)?;
    Ok(json!({"deleted": name}))
}
