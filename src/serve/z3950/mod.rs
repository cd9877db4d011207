//! A Z39.50 target. This file has its connections; `association` answers their messages.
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

use super::http::{LAST_ANSWERS, PATIENCE};
use super::{App, accept};
use association::{Reason, close};
use ber::Frame;

const MAX_CONNECTIONS: u32 = 256;

pub(super) async fn serve(listener: Option<TcpListener>, app: &Arc<App>) {
    let Some(listener) = listener else { return };
    let places = Arc::new(Semaphore::new(MAX_CONNECTIONS as usize));
    while let Some(mut stream) = accept(&listener, app).await {
        let (place, app) = (Arc::clone(&places).try_acquire_owned(), Arc::clone(app));
        tokio::spawn(async move {
            let last = match &place {
                Ok(_) => converse(&mut stream, &app).await,
                Err(_) => Some(close(Reason::Resources, "the server has too many connections")),
            };
            let _ = timeout(Duration::from_secs(1), take_leave(stream, last)).await;
        });
    }
    drop(listener);
    let _ = timeout(LAST_ANSWERS, places.acquire_many(MAX_CONNECTIONS)).await;
}

/// Bytes that are left unread would reset the connection, and the client might lose the last message.
async fn take_leave(mut stream: TcpStream, last: Option<Vec<u8>>) -> std::io::Result<u64> {
    stream.write_all(&last.unwrap_or_default()).await?;
    stream.shutdown().await?;
    tokio::io::copy(&mut stream, &mut tokio::io::sink()).await
}

/// Gives the message that ends the connection, unless the client has gone.
async fn converse(stream: &mut TcpStream, app: &Arc<App>) -> Option<Vec<u8>> {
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
            Reply::Next(answer) => timeout(PATIENCE, stream.write_all(&answer)).await.ok()?.ok()?,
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
        // From its first byte, however the others trickle.
        if !unread.is_empty() {
            deadline = deadline.min(Instant::now() + PATIENCE);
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
