//! The proxy that the environment names.
//!
//! ureq can read the same variables, but it connects directly if it cannot make sense of one.

use ureq::Proxy;

const VARIABLES: [&str; 3] = ["ALL_PROXY", "HTTPS_PROXY", "HTTP_PROXY"];

/// The value of a variable whose name is in upper or in lower case.
fn setting(name: &str) -> Option<String> {
    let values = [name.to_owned(), name.to_lowercase()].into_iter().flat_map(std::env::var);
    values.map(|value| value.trim().to_owned()).find(|value| !value.is_empty())
}

/// The error does not repeat the setting, since that may hold a password.
pub(super) fn from_environment() -> Result<Option<Proxy>, String> {
    let Some((name, address)) = VARIABLES.iter().find_map(|name| Some((name, setting(name)?)))
    else {
        return Ok(None);
    };
    with_exceptions(&address, &setting("NO_PROXY").unwrap_or_default()).map(Some).map_err(|_| {
        format!("{name} is not the address of a proxy, such as http://proxy.example.org:3128; write any special character in its password as %20 or the like")
    })
}

fn with_exceptions(address: &str, exceptions: &str) -> Result<Proxy, ureq::Error> {
    let given = Proxy::new(address)?;
    let mut proxy = Proxy::builder(given.protocol()).host(given.host()).port(given.port());
    if let Some(name) = given.username() {
        proxy = proxy.username(name);
    }
    if let Some(password) = given.password() {
        proxy = proxy.password(password);
    }
    // As in other programs, a domain stands for its hosts too.
    for host in exceptions.split([',', ' ']).filter(|host| !host.is_empty()) {
        proxy = proxy.no_proxy(host).no_proxy(&format!(".{}", host.trim_start_matches('.')));
    }
    proxy.build()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_proxy_keeps_its_password_and_its_exceptions() {
        let proxy = with_exceptions("me:a%20b%40@proxy.example.org:3128", "localhost, example.net")
            .unwrap();
        assert_eq!(
            (proxy.host(), proxy.port(), proxy.password()),
            ("proxy.example.org", 3128, Some("a b@"))
        );
        let is_direct = |address: &str| proxy.is_no_proxy(&address.parse().unwrap());
        assert!(is_direct("http://example.net") && is_direct("http://oai.example.net"));
        assert!(!is_direct("http://example.org"));
    }
}
