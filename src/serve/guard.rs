//! Access control: which hosts are served, who may write, and the security headers for browsers.

use std::net::{IpAddr, SocketAddr};

use hyper::StatusCode;
use hyper::header::{self, HeaderMap, HeaderValue};
use hyper::http::uri::Authority;
use sha2::{Digest, Sha256};

use super::Settings;
use super::reply::{Answer, Problem, Response};

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Writes {
    Open,
    Token,
    Off,
}

impl Settings {
    /// Returns who may write. An allowed host name means that others can reach the server through a
    /// proxy, even if it listens on loopback.
    pub(crate) fn writes(&self) -> Writes {
        match self.token {
            _ if self.read_only => Writes::Off,
            Some(_) => Writes::Token,
            None if self.listen.ip().is_loopback() && self.hosts.is_empty() => Writes::Open,
            None => Writes::Off,
        }
    }
}

pub(super) fn text(headers: &HeaderMap, name: impl header::AsHeaderName) -> Option<&str> {
    headers.get(name).map(|value| value.to_str().unwrap_or("?"))
}

/// Rejects a Host header that does not name this server. Otherwise another site could point its
/// name at this machine and let its scripts read the responses (DNS rebinding).
pub(super) fn check_host(
    headers: &HeaderMap,
    local_address: SocketAddr,
    settings: &Settings,
) -> Answer<()> {
    let authority = text(headers, header::HOST)
        .filter(|host| !host.contains('@'))
        .and_then(|host| host.parse::<Authority>().ok());
    let host = authority.as_ref().map_or("", Authority::host).trim_matches(['[', ']']);
    let is_this_server = |ip: IpAddr| {
        ip.is_loopback() || ip == local_address.ip().to_canonical() || ip == settings.listen.ip()
    };
    let mut names = settings.hosts.iter().map(String::as_str).chain(["localhost"]);
    match host.parse().is_ok_and(is_this_server)
        || names.any(|name| name.eq_ignore_ascii_case(host))
    {
        true => Ok(()),
        false => Err(Problem::new(
            StatusCode::FORBIDDEN,
            format!("this server is not known as `{host}`; --allow-host gives it a name"),
        )),
    }
}

pub(super) fn check_write(headers: &HeaderMap, settings: &Settings) -> Answer<()> {
    let refused = |message: &str| Err(Problem::new(StatusCode::FORBIDDEN, message));
    let is_same_origin = |origin: &str| {
        origin.split_once("://").map(|(_, host)| host) == text(headers, header::HOST)
    };
    // A proxy may have changed the Host header, so prefer the browser's Sec-Fetch-Site header.
    let is_foreign = match text(headers, "sec-fetch-site") {
        Some(site) => site != "same-origin",
        None => text(headers, header::ORIGIN).is_some_and(|origin| !is_same_origin(origin)),
    };
    let given =
        text(headers, header::AUTHORIZATION).and_then(|value| value.strip_prefix("Bearer "));
    match settings.writes() {
        _ if is_foreign => refused("a change that comes from another site is refused"),
        Writes::Off if settings.read_only => refused("this server is read-only"),
        Writes::Off => {
            refused("this server is read-only, since others can reach it and it has no --token")
        }
        // Compare digests, so that the time of the comparison reveals nothing about the token.
        Writes::Token
            if given.map(Sha256::digest) != settings.token.as_ref().map(Sha256::digest) =>
        {
            Err(Problem::new(StatusCode::UNAUTHORIZED, "a change needs this server's token"))
        }
        Writes::Open | Writes::Token => Ok(()),
    }
}

pub(super) fn protect(mut response: Response) -> Response {
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-cache"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn beyond_loopback_a_change_needs_a_token() {
        let writes = |listen: &str, token: Option<&str>| {
            let settings = Settings {
                listen: listen.parse().unwrap(),
                z3950: None,
                idle_time: std::time::Duration::ZERO,
                token: token.map(str::to_owned),
                read_only: false,
                hosts: Vec::new(),
                time_limit: std::time::Duration::ZERO,
                sru_all_words: false,
                is_sample: false,
            };
            settings.writes()
        };
        assert_eq!(writes("[::1]:80", None), Writes::Open);
        assert_eq!([writes("0.0.0.0:80", None), writes("192.0.2.1:80", None)], [Writes::Off; 2]);
        assert_eq!(writes("0.0.0.0:80", Some("secret")), Writes::Token);
    }
}
