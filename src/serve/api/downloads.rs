//! Exports and printed indexes, which are streamed to the client as they are written.

use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use http_body_util::{BodyExt, StreamBody};
use hyper::body::{Bytes, Frame};
use hyper::header::{self, HeaderValue};
use tokio::sync::{mpsc, oneshot};

use crate::error::Error;
use crate::formats::{IndexForm, KwicForm, Layout, Notation};
use crate::library::Export;

use crate::serve::App;
use crate::serve::call::Call;
use crate::serve::reply::{Answer, Problem, Response};

/// The most records in a printed index. It is limited because an index is sorted in memory.
const MAX_LISTED: usize = 20_000;
const CHUNK: usize = 64 << 10;

/// A download handler. It returns the hits, their layout, and the file name without its extension.
pub(in crate::serve) type Work =
    for<'a> fn(&'a App, &Call) -> Answer<(Export<'a>, Layout, &'static str)>;

fn layout(call: &Call, default: &str) -> Answer<Layout> {
    Layout::named(call.text("format")?.as_deref().unwrap_or(default)).map_err(Problem::bad)
}

pub(in crate::serve) fn export<'a>(
    app: &'a App,
    call: &Call,
) -> Answer<(Export<'a>, Layout, &'static str)> {
    let has_values = call.flag("values")?;
    let layout = layout(call, if has_values { "csv" } else { "jsonl" })?;
    let export = app.library.prepare_export(&call.search(&app.settings)?)?;
    if !has_values {
        return Ok((export, layout, "hits"));
    }
    let layout = layout
        .of_values(export.units())
        .ok_or_else(|| Problem::bad("the values are a table: csv, xlsx or jsonl"))?;
    Ok((export, layout, "values"))
}

/// Exports a profile's new hits without advancing its mark. Only `profile run` advances it, since
/// only that command can know that its output was saved.
pub(in crate::serve) fn new_hits<'a>(
    app: &'a App,
    call: &Call,
) -> Answer<(Export<'a>, Layout, &'static str)> {
    let profile = app.library.profile(&call.required("name")?)?;
    let (export, _) = app.library.new_hits(&profile, Some(app.settings.time_limit))?;
    Ok((export, layout(call, "atom")?, "new-hits"))
}

fn listed<'a>(app: &'a App, call: &Call) -> Answer<Export<'a>> {
    let export = app
        .library
        .prepare_export(&call.search(&app.settings)?)?
        .first(call.number("limit")?.unwrap_or(usize::MAX));
    match export.hits() > MAX_LISTED {
        true => Err(Problem::bad(format!(
            "an index here has {MAX_LISTED} records at most; narrow the search, or use the command line"
        ))),
        false => Ok(export),
    }
}

fn is_html(call: &Call) -> Answer<bool> {
    Ok(call.choice("format", &["text", "html"])? == 1)
}

pub(in crate::serve) fn kwic<'a>(
    app: &'a App,
    call: &Call,
) -> Answer<(Export<'a>, Layout, &'static str)> {
    Ok((listed(app, call)?, Layout::Kwic(KwicForm::new(is_html(call)?, None)), "kwic"))
}

pub(in crate::serve) fn materials<'a>(
    app: &'a App,
    call: &Call,
) -> Answer<(Export<'a>, Layout, &'static str)> {
    let form = IndexForm {
        style: if is_html(call)? { Notation::Html } else { Notation::Symbols },
        is_compact: call.flag("compact")?,
    };
    Ok((listed(app, call)?, Layout::MaterialsIndex(form), "materials"))
}

/// Sends written bytes to the response body. `None` on the channel marks the successful end of the
/// file.
struct Pipe(mpsc::Sender<Option<Bytes>>);

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0
            .blocking_send(Some(Bytes::copy_from_slice(bytes)))
            .map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(in crate::serve) async fn stream(app: Arc<App>, call: Call, work: Work) -> Answer {
    let permit = app.lanes.exports.enter().await?;
    let ((start, started), (chunks, received)) = (oneshot::channel(), mpsc::channel(4));
    tokio::task::spawn_blocking(move || {
        let _permit = permit;
        let (export, layout, name) = match work(&app, &call) {
            Ok(prepared) => prepared,
            Err(problem) => return drop(start.send(Err(problem))),
        };
        let _ = start.send(Ok((name, layout.file_kind())));
        let written =
            export.write(&layout, &mut BufWriter::with_capacity(CHUNK, Pipe(chunks.clone())));
        match written {
            Ok(_) => drop(chunks.blocking_send(None)),
            Err(Error::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
            Err(error) => tracing::error!("an export failed: {error}"),
        }
    });
    let (name, (ending, media_type)) = started.await.map_err(Problem::internal)??;
    // After a failure the connection is aborted, so that no client mistakes a partial file for a
    // complete one.
    let frames = futures_util::stream::unfold(received, async |mut received| {
        let frame = received
            .recv()
            .await
            .ok_or_else(|| io::Error::other("the export failed"))
            .transpose()?;
        Some((frame.map(Frame::data), received))
    });
    let mut response = Response::new(StreamBody::new(frames).boxed_unsync());
    let disposition = HeaderValue::try_from(format!("attachment; filename=\"{name}.{ending}\""))
        .map_err(Problem::internal)?;
    response.headers_mut().extend([
        (header::CONTENT_TYPE, HeaderValue::from_static(media_type)),
        (header::CONTENT_DISPOSITION, disposition),
    ]);
    Ok(response)
}
