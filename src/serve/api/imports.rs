//! Stores an uploaded export file, then imports it in the background while clients poll its
//! progress. Also lists a library's imports, and undoes one.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use http_body_util::BodyExt;
use hyper::StatusCode;
use hyper::body::{Body, Incoming};
use serde_json::{Value, json};
use tempfile::NamedTempFile;
use tokio::io::AsyncWriteExt;
use tracing_subscriber::prelude::*;

use crate::formats::{Input, OptionHints, ReadOptions};
use crate::library::Duplicates;
use crate::library::write::Imported;
use crate::serve::App;
use crate::serve::call::{Call, too_slow};
use crate::serve::http::IO_TIMEOUT;
use crate::serve::reply::{self, Answer, Problem};

const MAX_UPLOAD_BYTES: u64 = 1 << 30;
const MAX_MESSAGES: usize = 200;
const IMPORTS_KEPT: usize = 50;
/// An upload takes no options, so its messages point to the command that does.
const HINTS: OptionHints = OptionHints {
    format: "; if it is one of those that `numdex index --help` lists, name it there with --from",
    encoding: "; if accents look wrong, name the code page with `numdex index --encoding`",
    columns: ", or on the command line add --map title=COLUMN",
};

#[derive(Default)]
pub(in crate::serve) struct Imports(Mutex<VecDeque<Arc<Import>>>);

#[derive(Default)]
struct Import {
    id: u64,
    name: String,
    size: u64,
    bytes_read: Arc<AtomicU64>,
    records_read: AtomicU64,
    /// The first `MAX_MESSAGES` messages, and the total number of messages.
    messages: Mutex<(Vec<String>, usize)>,
    outcome: Mutex<Option<Result<Imported, String>>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Captures the format readers' warnings for the user. They would otherwise go to the server's log.
struct Warnings(Arc<Import>);

impl<S: tracing::Subscriber> tracing_subscriber::Layer<S> for Warnings {
    fn on_event(&self, event: &tracing::Event, _: tracing_subscriber::layer::Context<S>) {
        if event.metadata().target().starts_with("numdex::formats")
            && *event.metadata().level() <= tracing::Level::INFO
        {
            event.record(&mut |_: &tracing::field::Field, message: &dyn std::fmt::Debug| {
                self.0.add_message(format!("{message:?}"))
            });
        }
    }
}

impl Import {
    fn add_message(&self, message: String) {
        let (kept, count) = &mut *locked(&self.messages);
        kept.extend((*count < MAX_MESSAGES).then_some(message));
        *count += 1;
    }

    fn json(&self) -> Value {
        let (outcome, (messages, count)) =
            (locked(&self.outcome).clone(), locked(&self.messages).clone());
        let mut reply = json!({
            "id": self.id,
            "name": self.name,
            "state": outcome.as_ref().map_or("running", |outcome| if outcome.is_ok() { "done" } else { "failed" }),
            "bytes": self.size,
            "bytes_read": self.bytes_read.load(Ordering::Relaxed),
            "records_read": self.records_read.load(Ordering::Relaxed),
            "messages": messages,
            "message_count": count,
        });
        match outcome {
            Some(Ok(Imported { number, counts })) => {
                (reply["number"], reply["counts"]) = (number.into(), json!(counts));
            }
            Some(Err(cause)) => reply["error"] = cause.into(),
            None => {}
        }
        reply
    }

    fn run(
        self: &Arc<Self>,
        app: &App,
        file: &NamedTempFile,
        duplicates: Duplicates,
    ) -> Answer<Imported> {
        let _warnings = tracing::subscriber::set_default(
            tracing_subscriber::registry().with(Warnings(Arc::clone(self))),
        );
        let options = ReadOptions { hints: HINTS, ..ReadOptions::default() };
        let mut records = Input::copy_of(&self.name, file.path())?
            .records(&options, Arc::clone(&self.bytes_read))
            .peekable();
        if let Some(Err(cause)) =
            records.next_if(|first| first.is_whole_file).map(|first| first.record)
        {
            return Err(Problem::bad(cause));
        }
        let mut is_cut = false;
        let records = records.take_while(|_| {
            self.records_read.fetch_add(1, Ordering::Relaxed);
            is_cut = app.is_stopping();
            !is_cut
        });
        let added = app
            .library
            .import(records, duplicates, &mut |notice| self.add_message(notice.to_string()));
        drop(_warnings);
        match added? {
            _ if is_cut => {
                tracing::warn!("the import of {} was cut short; upload it again", self.name);
                Err(Problem::busy("the server stopped before the end of the file; upload it again"))
            }
            added => Ok(added),
        }
    }
}

async fn store(app: &App, mut body: Incoming) -> Answer<(NamedTempFile, u64)> {
    let too_large = || {
        Problem::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!(
                "an upload has {} GiB at most; `numdex index` takes any size",
                MAX_UPLOAD_BYTES >> 30
            ),
        )
    };
    if body.size_hint().lower() > MAX_UPLOAD_BYTES {
        return Err(too_large());
    }
    let file = NamedTempFile::with_prefix("numdex-upload-").map_err(Problem::internal)?;
    let (mut out, mut size) =
        (tokio::fs::File::from_std(file.reopen().map_err(Problem::internal)?), 0);
    while let Some(frame) =
        tokio::time::timeout(IO_TIMEOUT, body.frame()).await.map_err(|_| too_slow())?
    {
        let bytes = frame
            .map_err(|error| Problem::bad(format!("the upload was broken off: {error}")))?
            .into_data()
            .unwrap_or_default();
        size += bytes.len() as u64;
        if size > MAX_UPLOAD_BYTES {
            return Err(too_large());
        }
        if app.is_stopping() {
            return Err(Problem::busy("the server is stopping"));
        }
        out.write_all(&bytes).await.map_err(Problem::internal)?;
    }
    out.flush().await.map_err(Problem::internal)?;
    Ok((file, size))
}

pub(in crate::serve) async fn upload(app: Arc<App>, call: &Call, body: Incoming) -> Answer {
    let name: String =
        call.required("name")?.chars().filter(|sign| !sign.is_control()).take(200).collect();
    let duplicates =
        if call.flag("keep_duplicates")? { Duplicates::Keep } else { Duplicates::Merge };
    let permit = app.lanes.changes.enter().await?;
    let (file, size) = store(&app, body).await?;
    let import = {
        let mut imports = locked(&app.imports.0);
        let import = Arc::new(Import {
            id: imports.front().map_or(1, |last| last.id + 1),
            name,
            size,
            ..Import::default()
        });
        imports.push_front(Arc::clone(&import));
        imports.truncate(IMPORTS_KEPT);
        import
    };
    let (response, running) =
        (reply::json(StatusCode::ACCEPTED, &import.json()), Arc::clone(&import));
    tokio::spawn(async move {
        let outcome =
            tokio::task::spawn_blocking(move || (running.run(&app, &file, duplicates), permit).0)
                .await;
        *locked(&import.outcome) =
            Some(outcome.map_err(Problem::internal).flatten().map_err(|problem| problem.message));
    });
    Ok(response)
}

pub(in crate::serve) fn undo(app: &App, call: &Call) -> Answer<Value> {
    Ok(json!(app.library.undo_import(required_number(call, "number")?.into())?))
}

pub(in crate::serve) fn keep(app: &App, call: &Call) -> Answer<Value> {
    let depth = required_number(call, "depth")?;
    app.library.set_undo_depth(depth)?;
    Ok(json!({"depth": depth}))
}

fn required_number(call: &Call, name: &str) -> Answer<u32> {
    call.required(name)?;
    Ok(call.number(name)?.unwrap_or_default())
}

/// With `id` it gives the progress of an upload to this server, and else the library's imports.
pub(in crate::serve) fn show(app: &App, call: &Call) -> Answer<Value> {
    if call.all("id").is_empty() {
        let mut list = app.library.imports(call.number("limit")?.unwrap_or(50))?;
        // A reader of the library has no business with the folders of its machine.
        for file in list.imports.iter_mut().flat_map(|import| &mut import.files) {
            *file = file.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        }
        return Ok(json!(list));
    }
    call.required("id")?;
    let id = call.number("id")?;
    let found = locked(&app.imports.0)
        .iter()
        .find(|import| Some(import.id) == id)
        .map(|import| import.json());
    found.ok_or_else(|| {
        Problem::new(StatusCode::NOT_FOUND, "this server has no import with that id")
    })
}
