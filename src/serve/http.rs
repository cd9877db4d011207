//! HTTP connections, with limits on their number and on how slow they may be.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use tokio::io::AsyncWriteExt;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_io_timeout::TimeoutStream;

use super::{App, accept, guard, routes};

const MAX_CONNECTIONS: usize = 512;
/// How long to wait for a request's headers or body, or for a client to read more of a response.
pub(super) const IO_TIMEOUT: Duration = Duration::from_secs(30);
pub(super) const SHUTDOWN_GRACE: Duration = Duration::from_secs(10);
const FULL: &[u8] = b"HTTP/1.1 503 Service Unavailable\r\nRetry-After: 5\r\nConnection: close\r\n\
    Content-Type: application/json\r\n\r\n{\"error\":\"the server has too many connections; try again\"}";

pub(super) async fn serve(listener: TcpListener, app: &Arc<App>) {
    let (permits, graceful) = (Arc::new(Semaphore::new(MAX_CONNECTIONS)), GracefulShutdown::new());
    while let Some(mut stream) = accept(&listener, app).await {
        let (Ok(permit), Ok(local_address)) =
            (Arc::clone(&permits).try_acquire_owned(), stream.local_addr())
        else {
            tokio::spawn(async move { stream.write_all(FULL).await });
            continue;
        };
        let app = Arc::clone(app);
        let service = service_fn(move |request| {
            let app = Arc::clone(&app);
            async move {
                let answer = routes::answer(app, request, local_address).await;
                Ok::<_, Infallible>(guard::protect(
                    answer.unwrap_or_else(|problem| problem.response()),
                ))
            }
        });
        let mut stream = TimeoutStream::new(stream);
        stream.set_write_timeout(Some(IO_TIMEOUT));
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(IO_TIMEOUT)
            .serve_connection(TokioIo::new(Box::pin(stream)), service);
        let connection = graceful.watch(connection);
        tokio::spawn(async move {
            if let Err(error) = connection.await {
                tracing::debug!("a connection ended: {error}");
            }
            drop(permit);
        });
    }
    drop(listener);
    let _ = tokio::time::timeout(SHUTDOWN_GRACE, graceful.shutdown()).await;
}
