//! Sends requests, within bounds on time and size, and repeats those that fail for a passing reason.

use std::io::{ErrorKind, Read};
use std::time::{Duration, Instant, SystemTime};

use ureq::Agent;
use ureq::http::{HeaderMap, StatusCode};
use ureq::tls::{RootCerts, TlsConfig};

use super::{Fault, HarvestError, proxy};

/// The limit on one reply, after it is decompressed.
const MAX_REPLY_BYTES: u64 = 64 << 20;
const MAX_REDIRECTS: u32 = 5;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);
/// If a service asks for a longer wait than this, the harvest stops and the next run goes on.
const MAX_WAIT: Duration = Duration::from_secs(600);
/// No more characters of a service's own message are shown.
const MAX_CAUSE_LENGTH: usize = 500;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Patience {
    /// The limit on one request, from its start to the end of its reply.
    pub(crate) timeout: Duration,
    pub(crate) retries: u32,
}

pub(super) struct Request<'a> {
    pub(super) base: &'a str,
    pub(super) parameters: Vec<(&'a str, String)>,
    /// The name and value of a parameter that must appear in no message.
    pub(super) key: Option<(&'static str, String)>,
    /// The time that the service wants between two requests.
    pub(super) pause: Duration,
}

pub(super) struct Reply {
    pub(super) status: StatusCode,
    pub(super) headers: HeaderMap,
    pub(super) body: Vec<u8>,
}

pub(crate) struct Client<'a> {
    agent: Agent,
    patience: Patience,
    last_request: Option<Instant>,
    /// Told of each wait before a retry, and of its cause.
    on_wait: &'a dyn Fn(Duration, &str),
}

impl Request<'_> {
    fn address(&self, key: Option<&(&str, String)>) -> String {
        let mut query = form_urlencoded::Serializer::new(String::new());
        query.extend_pairs(self.parameters.iter().chain(key));
        // A plus sign is a space only in forms, but every server reads `%20`.
        let query = query.finish().replace('+', "%20");
        format!("{}{}{query}", self.base, if self.base.contains('?') { '&' } else { '?' })
    }

    /// Takes the key out of a message, in which a service may have repeated the request.
    fn redacted(&self, mut cause: String) -> String {
        if let Some((_, key)) = &self.key {
            let encoded: String = form_urlencoded::byte_serialize(key.as_bytes()).collect();
            cause = cause.replace(key, "…").replace(&encoded, "…");
        }
        cause.chars().take(MAX_CAUSE_LENGTH).collect()
    }
}

impl Reply {
    pub(super) fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok().map(str::trim)
    }

    /// The error that the status stands for, if any. `detail` is the service's own message.
    pub(super) fn check_status(&self, detail: &str) -> Result<(), HarvestError> {
        let fault = match self.status.as_u16() {
            200 => return Ok(()),
            202 | 408 | 429 | 502..=504 | 520..=524 => Fault::Transient,
            500 => Fault::Breakdown,
            400 | 404 | 410 | 422 => Fault::Refusal,
            _ => Fault::Other,
        };
        let colon = if detail.is_empty() { "" } else { ": " };
        Err(fault.because(format!("the service answered {}{colon}{detail}", self.status)))
    }

    /// The wait that `Retry-After` asks for, in seconds or by a date.
    fn retry_after(&self) -> Option<Duration> {
        let text = self.header("retry-after")?;
        let until = |time: SystemTime| time.duration_since(SystemTime::now()).unwrap_or_default();
        text.parse().map(Duration::from_secs).or(httpdate::parse_http_date(text).map(until)).ok()
    }
}

impl<'a> Client<'a> {
    /// Proxies come from the environment, and trusted certificates from the operating system.
    pub(crate) fn new(
        patience: Patience,
        on_wait: &'a dyn Fn(Duration, &str),
    ) -> Result<Self, String> {
        let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier);
        let config = Agent::config_builder()
            .user_agent(concat!("numdex/", env!("CARGO_PKG_VERSION")))
            .tls_config(tls.build())
            .proxy(proxy::from_environment()?)
            .http_status_as_error(false)
            .max_redirects(MAX_REDIRECTS)
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .timeout_global(Some(patience.timeout));
        Ok(Self { agent: config.build().into(), patience, last_request: None, on_wait })
    }

    /// Sends a request until `read` accepts its reply, or fails for good.
    pub(super) fn get<T>(
        &mut self,
        request: &Request,
        read: impl Fn(Reply) -> Result<T, HarvestError>,
    ) -> Result<T, HarvestError> {
        let mut failures = 0;
        loop {
            let reply = self.send(request);
            let asked = reply.as_ref().ok().and_then(Reply::retry_after);
            let (kind, cause) = match reply.and_then(&read) {
                Ok(value) => return Ok(value),
                Err(error) => (error.kind, request.redacted(error.cause)),
            };
            let wait = asked.unwrap_or_default().max(Duration::from_secs(1 << failures.min(6)));
            failures += 1;
            if !kind.may_pass() {
                return Err(kind.because(cause));
            } else if wait > MAX_WAIT {
                let minutes = wait.as_secs().div_ceil(60);
                return Err(
                    kind.because(format!("{cause}, and asks for a wait of {minutes} minutes"))
                );
            } else if failures > self.patience.retries {
                let attempts =
                    if failures > 1 { format!(" (tried {failures} times)") } else { String::new() };
                return Err(kind.because(cause + &attempts));
            }
            tracing::debug!("{cause}; trying again in {} s", wait.as_secs());
            (self.on_wait)(wait, &cause);
            std::thread::sleep(wait);
        }
    }

    fn send(&mut self, request: &Request) -> Result<Reply, HarvestError> {
        let rested = self.last_request.map_or(request.pause, |last| last.elapsed());
        std::thread::sleep(request.pause.saturating_sub(rested));
        tracing::debug!("GET {}", request.address(None));
        let reply = self.exchange(&request.address(request.key.as_ref()));
        self.last_request = Some(Instant::now());
        reply.map_err(|error| self.explained(error))
    }

    fn exchange(&self, address: &str) -> Result<Reply, ureq::Error> {
        // A redirect must not lead from HTTPS to plain HTTP.
        let call = self.agent.get(address).config().https_only(address.starts_with("https:"));
        let (head, body) = call.build().call()?.into_parts();
        let mut bytes = Vec::new();
        body.into_reader().take(MAX_REPLY_BYTES + 1).read_to_end(&mut bytes)?;
        match bytes.len() as u64 > MAX_REPLY_BYTES {
            true => Err(ureq::Error::BodyExceedsLimit(MAX_REPLY_BYTES)),
            false => Ok(Reply { status: head.status, headers: head.headers, body: bytes }),
        }
    }

    fn explained(&self, error: ureq::Error) -> HarvestError {
        use ureq::Error::*;
        let (fault, cause) = match &error {
            BodyExceedsLimit(limit) => {
                return Fault::Other.because(format!("a reply is larger than {} MiB", limit >> 20));
            }
            Timeout(_) => (Fault::Transient, "no whole reply came in time".to_owned()),
            HostNotFound => (Fault::Transient, "the host is not known".to_owned()),
            // TLS reports a certificate that is not trusted in this way.
            Io(error) if error.kind() == ErrorKind::InvalidData => {
                (Fault::Other, format!("no secure connection could be made: {error}"))
            }
            Rustls(error) => (Fault::Other, format!("no secure connection could be made: {error}")),
            Io(error) => (Fault::Transient, format!("the connection failed: {error}")),
            ConnectionFailed | Protocol(_) | Decompress(..) => {
                (Fault::Transient, format!("the connection failed: {error}"))
            }
            RequireHttpsOnly(_) => {
                (Fault::Other, "the service redirects from HTTPS to plain HTTP".to_owned())
            }
            _ => (Fault::Other, format!("the request failed: {error}")),
        };
        let proxy = self
            .agent
            .config()
            .proxy()
            .map(|proxy| format!("; the proxy is set to {}:{}", proxy.host(), proxy.port()));
        fault.because(cause + &proxy.unwrap_or_default())
    }
}

/// The address of a well-known service, unless the environment variable names another.
pub(super) fn address_of(variable: &str, usual: &str) -> String {
    std::env::var(variable)
        .ok()
        .filter(|address| !address.is_empty())
        .unwrap_or_else(|| usual.to_owned())
}
