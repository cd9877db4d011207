//! `numdex serve`: the page, its JSON API and the library protocols, as thin front ends on
//! `Library`.

mod api;
mod call;
mod guard;
mod http;
mod lanes;
mod pages;
mod reply;
mod routes;
pub(crate) mod sru;
pub(crate) mod z3950;

use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::sync::watch;

pub(crate) use guard::Writes;

use crate::library::Library;

/// The stack of each worker thread must be large enough for the deepest query that is allowed.
const STACK_SIZE: usize = 16 << 20;

// Z39.50 and SRU share these limits.
const MAX_RECORDS: usize = 1000;
/// The limit on the total size of the records in one response. A larger record is sent alone.
const MAX_ANSWER_BYTES: usize = 4 << 20;
const MAX_RECORD_POSITION: usize = 100_000;
const MAX_WORDS: usize = 1000;

pub(crate) struct Settings {
    pub(crate) listen: SocketAddr,
    pub(crate) z3950: Option<SocketAddr>,
    /// How long a Z39.50 connection may go without a request before it is closed.
    pub(crate) idle_time: Duration,
    pub(crate) token: Option<String>,
    pub(crate) read_only: bool,
    /// The host names that this server accepts in addition to its own address.
    pub(crate) hosts: Vec<String>,
    pub(crate) time_limit: Duration,
    /// Whether `index = "two words"` asks over SRU for all the words, and not for the phrase.
    pub(crate) sru_all_words: bool,
    pub(crate) is_sample: bool,
}

/// What all requests share.
struct App {
    library: Library,
    settings: Settings,
    lanes: lanes::Lanes,
    imports: api::imports::Imports,
    stopping: watch::Sender<bool>,
}

impl App {
    fn is_stopping(&self) -> bool {
        *self.stopping.borrow()
    }

    async fn stopped(&self) {
        let _ = self.stopping.subscribe().wait_for(|&is_stopping| is_stopping).await;
    }
}

/// Serves until Ctrl-C or SIGTERM. Once the listeners are bound, `ready` is called with the
/// settings, which then hold the actual ports.
pub(crate) fn run(
    library: Library,
    mut settings: Settings,
    ready: impl FnOnce(&Settings) -> io::Result<()>,
) -> io::Result<()> {
    // Dropping the runtime waits for the writes that are under way.
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .enable_all()
        .thread_stack_size(STACK_SIZE)
        .build()?;
    runtime.block_on(async {
        let signal = signal()?;
        let web = bind(&mut settings.listen, "--listen").await?;
        let target = match &mut settings.z3950 {
            Some(address) => Some(bind(address, "--z3950").await?),
            None => None,
        };
        ready(&settings)?;
        let app = Arc::new(App {
            library,
            settings,
            lanes: lanes::Lanes::new(),
            imports: Default::default(),
            stopping: watch::Sender::new(false),
        });
        let stop = async {
            signal.await;
            tracing::info!("stopping");
            app.stopping.send_replace(true);
        };
        tokio::join!(stop, http::serve(web, &app), z3950::serve(target, &app));
        Ok(())
    })
}

async fn bind(address: &mut SocketAddr, flag: &str) -> io::Result<TcpListener> {
    let listener = TcpListener::bind(*address).await;
    let listener = listener.map_err(|error| {
        io::Error::other(format!(
            "cannot listen on {address}: {error}; name another address with {flag}"
        ))
    })?;
    *address = listener.local_addr()?;
    Ok(listener)
}

/// The next connection, or `None` once the server is stopping.
async fn accept(listener: &TcpListener, app: &App) -> Option<tokio::net::TcpStream> {
    loop {
        tokio::select! {
            () = app.stopped() => return None,
            accepted = listener.accept() => match accepted {
                Ok((stream, _)) => {
                    let _ = stream.set_nodelay(true);
                    return Some(stream);
                }
                Err(error) => {
                    // Most likely the process has temporarily run out of file handles.
                    tracing::warn!("cannot accept a connection: {error}");
                    tokio::time::sleep(Duration::from_millis(200)).await;
                }
            },
        }
    }
}

#[cfg(unix)]
fn signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
