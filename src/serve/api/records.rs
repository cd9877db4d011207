//! Handlers that show, add, edit, delete, restore and correct a single record.

use serde_json::{Map, Value, json};

use super::display;
use crate::library::form;
use crate::library::form::Element;
use crate::record::Record;
use crate::serve::App;
use crate::serve::call::Call;
use crate::serve::reply::{Answer, Problem};

fn shown(app: &App, id: &str) -> Answer<Value> {
    let view = app.library.view(id)?;
    let elements = Element::all_of(&view.record)
        .into_iter()
        .map(|element| (element.name().to_owned(), json!(element.values(&view.record))));
    let mut reply = json!(view);
    reply["elements"] = elements.collect::<Map<_, _>>().into();
    reply["display"] =
        display::record(&view.record, view.texts.each_ref(), &view.terms, &view.captions);
    Ok(reply)
}

/// Sets the elements that the request names; an empty one is cleared.
fn filled(app: &App, call: &Call, mut record: Record) -> Answer<Record> {
    let mut answers = Vec::new();
    for (name, value) in call.json::<Map<String, Value>>()? {
        let (items, end) = match value {
            Value::Array(items) => {
                (items, Element::named(&name).map_or("", |element| element.item_end()))
            }
            single => (vec![single], ""),
        };
        answers.push((name.clone(), String::new()));
        for item in items {
            let text = match item {
                Value::String(text) => text + end,
                Value::Number(number) => number.to_string(),
                Value::Null => continue,
                _ => {
                    return Err(Problem::bad(format!(
                        "`{name}` is a text, a number or a list of them"
                    )));
                }
            };
            answers.push((name.clone(), text));
        }
    }
    form::fill(&mut record, &answers, &*app.library.thesaurus()?).map_err(Problem::bad)?;
    Ok(record)
}

pub(in crate::serve) fn show(app: &App, call: &Call) -> Answer<Value> {
    shown(app, &call.required("id")?)
}

pub(in crate::serve) fn add(app: &App, call: &Call) -> Answer<Value> {
    shown(app, &app.library.add_local(filled(app, call, Record::default())?)?)
}

pub(in crate::serve) fn edit(app: &App, call: &Call) -> Answer<Value> {
    let id = call.required("id")?;
    let base = call
        .number("version")?
        .ok_or_else(|| Problem::bad("an edit names the `version` that it started from"))?;
    app.library.edit_local(&id, base, filled(app, call, app.library.editable(&id)?.0)?)?;
    shown(app, &id)
}

pub(in crate::serve) fn delete(app: &App, call: &Call) -> Answer<Value> {
    Ok(
        json!({"deleted": app.library.delete_local(&call.required("id")?, call.number("version")?)?}),
    )
}

pub(in crate::serve) fn history(app: &App, call: &Call) -> Answer<Value> {
    Ok(json!({"versions": app.library.history(&call.required("id")?)?}))
}

pub(in crate::serve) fn restore(app: &App, call: &Call) -> Answer<Value> {
    let id = call.required("id")?;
    app.library.restore(&id, call.number("version")?)?;
    shown(app, &id)
}

pub(in crate::serve) fn correct(app: &App, call: &Call) -> Answer<Value> {
    let id = call.required("id")?;
    app.library.correct(&id, vec![call.json()?], None)?;
    shown(app, &id)
}

pub(in crate::serve) fn undo(app: &App, call: &Call) -> Answer<Value> {
    let id = call.required("id")?;
    call.required("number")?;
    app.library.correct(&id, Vec::new(), call.number("number")?)?;
    shown(app, &id)
}
