//! `numdex serve` on a free loopback port, and a client for it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use crate::Desk;

pub struct Server {
    child: Child,
    pub address: String,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: ureq::http::HeaderMap,
    pub body: String,
}

pub fn with_parameters(path: &str, pairs: &[(&str, &str)]) -> String {
    format!(
        "{path}?{}",
        form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
    )
}

impl Server {
    pub fn start(desk: &Desk, args: &[&str]) -> Self {
        Self::run(desk.command(&[&["serve", "--listen", "0"], args].concat()))
    }

    pub fn run(mut command: Command) -> Self {
        let mut child = command.stderr(Stdio::null()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let said: String =
            lines.take_while(|line| !line.contains("Ctrl-C")).map(|line| line + "\n").collect();
        let address = said.split_once("http://").unwrap().1.split('/').next().unwrap().to_owned();
        Self { child, address }
    }

    pub fn send(&self, method: &str, target: &str, headers: &[(&str, &str)], body: &str) -> Reply {
        let agent = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .build()
            .new_agent();
        let request = ureq::http::Request::builder()
            .method(method)
            .uri(format!("http://{}{target}", self.address));
        let request =
            headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
        let (head, mut body) = agent.run(request.body(body).unwrap()).unwrap().into_parts();
        let body = body.with_config().limit(u64::MAX).read_to_vec().unwrap();
        Reply {
            status: head.status.as_u16(),
            headers: head.headers,
            body: String::from_utf8_lossy(&body).into_owned(),
        }
    }

    pub fn ask(&self, path: &str, pairs: &[(&str, &str)]) -> Reply {
        self.send("GET", &with_parameters(path, pairs), &[], "")
    }

    #[track_caller]
    pub fn get(&self, path: &str, pairs: &[(&str, &str)]) -> Value {
        self.ask(path, pairs).json(200)
    }

    /// The first line of the answer to bytes that no client library would send.
    pub fn raw(&self, request: &str) -> String {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        BufReader::new(stream.take(200)).lines().next().unwrap().unwrap()
    }

    /// As an operator would stop it. Gives its exit status.
    pub fn stop(mut self) -> Option<i32> {
        Command::new("sh").args(["-c", &format!("kill {}", self.child.id())]).status().unwrap();
        self.child.wait().unwrap().code()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Reply {
    #[track_caller]
    pub fn json(self, status: u16) -> Value {
        assert_eq!(self.status, status, "{self:?}");
        serde_json::from_str(&self.body).unwrap()
    }

    #[track_caller]
    pub fn refuses(self, status: u16, message: &str) {
        assert!(self.status == status && self.body.contains(message), "{self:?}");
    }
}
