//! Concurrency limits for blocking work. Each kind of work has a separate lane, so that one kind
//! cannot hold up another.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::reply::{Answer, Problem};

const MAX_WAIT: Duration = Duration::from_secs(10);

pub(super) struct Lanes {
    pub(super) searches: Lane,
    pub(super) exports: Lane,
    pub(super) changes: Lane,
}

pub(super) struct Lane {
    permits: Arc<Semaphore>,
    work: &'static str,
}

impl Lanes {
    pub(super) fn new() -> Self {
        let lane = |permits, work| Lane { permits: Arc::new(Semaphore::new(permits)), work };
        Self {
            searches: lane(32, "searches"),
            exports: lane(8, "exports"),
            changes: lane(4, "changes"),
        }
    }
}

impl Lane {
    pub(super) async fn enter(&self) -> Answer<OwnedSemaphorePermit> {
        let permit =
            tokio::time::timeout(MAX_WAIT, Arc::clone(&self.permits).acquire_owned()).await;
        permit.ok().and_then(Result::ok).ok_or_else(|| {
            Problem::busy(format!("the server is busy with other {}; try again", self.work))
        })
    }

    /// Runs `work` on a blocking thread. The permit is held until the work ends, even if the client
    /// has disconnected.
    pub(super) async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Answer<T> {
        let permit = self.enter().await?;
        let done = tokio::task::spawn_blocking(move || (work(), permit).0);
        done.await.map_err(Problem::internal)
    }
}
