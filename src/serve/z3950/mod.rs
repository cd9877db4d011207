//! A Z39.50 target. This file handles the connections; `association` answers their messages.
//!
//! Numbers in square brackets, and those given to `member`, are the tags of the standard's ASN.1.

mod association;
pub(crate) mod ber;
mod encode;
mod init;
mod present;
mod rpn;
mod scan;
mod sets;

use std::sync::Arc;
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{Instant, timeout, timeout_at};

pub(crate) use association::{Association, Reply};

use super::http::{IO_TIMEOUT, SHUTDOWN_GRACE};
use super::{App, accept};
use association::{Reason, close};
use ber::Frame;

const MAX_CONNECTIONS: u32 = 256;

pub(super) async fn serve(listener: Option<TcpListener>, app: &Arc<App>) {
    let Some(listener) = listener else { return };
    let permits = Arc::new(Semaphore::new(MAX_CONNECTIONS as usize));
    while let Some(mut stream) = accept(&listener, app).await {
        let (permit, app) = (Arc::clone(&permits).try_acquire_owned(), Arc::clone(app));
        tokio::spawn(async move {
            let last = match &permit {
                Ok(_) => answer_requests(&mut stream, &app).await,
                Err(_) => Some(close(Reason::Resources, "the server has too many connections")),
            };
            let _ = timeout(Duration::from_secs(1), close_gracefully(stream, last)).await;
        });
    }
    drop(listener);
    let _ = timeout(SHUTDOWN_GRACE, permits.acquire_many(MAX_CONNECTIONS)).await;
}

/// Sends the last message, and then drains the input. Closing with unread bytes would reset the
/// connection, and the client might lose that message.
async fn close_gracefully(mut stream: TcpStream, last: Option<Vec<u8>>) -> std::io::Result<u64> {
    stream.write_all(&last.unwrap_or_default()).await?;
    stream.shutdown().await?;
    tokio::io::copy(&mut stream, &mut tokio::io::sink()).await
}

/// Answers requests until the association ends. Returns the last message to send, or `None` if the
/// client has gone.
async fn answer_requests(stream: &mut TcpStream, app: &Arc<App>) -> Option<Vec<u8>> {
    let (mut association, mut unread) = (Association::new(app.settings.time_limit), Vec::new());
    loop {
        let message = tokio::select! {
            () = app.stopped() => return Some(close(Reason::Shutdown, "the server is stopping")),
            message = next_message(stream, &mut unread, app.settings.idle_time) => message,
        };
        let (message, shared) = match message {
            Ok(message) => (message, Arc::clone(app)),
            Err(last) => return last,
        };
        let work = move || (association.answer(&shared.library, &message), association);
        let reply;
        (reply, association) = match app.lanes.searches.run(work).await {
            Ok(done) => done,
            Err(problem) => return Some(close(Reason::Resources, &problem.message)),
        };
        match reply {
            Reply::Next(answer) => {
                timeout(IO_TIMEOUT, stream.write_all(&answer)).await.ok()?.ok()?
            }
            Reply::Last(answer) => return Some(answer),
        }
    }
}

async fn next_message(
    stream: &mut TcpStream,
    unread: &mut Vec<u8>,
    idle_time: Duration,
) -> Result<Vec<u8>, Option<Vec<u8>>> {
    let (mut frame, mut deadline) = (Frame::default(), Instant::now() + idle_time);
    loop {
        let length =
            frame.length(unread).map_err(|fault| Some(close(Reason::ProtocolError, &fault.0)))?;
        if let Some(length) = length {
            return Ok(unread.drain(..length).collect());
        }
        // A message must be complete within `IO_TIMEOUT` of its first byte, however slowly the rest
        // arrives.
        if !unread.is_empty() {
            deadline = deadline.min(Instant::now() + IO_TIMEOUT);
        }
        unread.reserve(4096);
        match timeout_at(deadline, stream.read_buf(unread)).await {
            Ok(Ok(1..)) => {}
            Ok(_) => return Err(None),
            Err(_) => return Err(Some(close(Reason::Inactivity, "no whole message came in time"))),
        }
    }
}

#[cfg(test)]
mod tests;
