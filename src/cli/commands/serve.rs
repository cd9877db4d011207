//! `numdex serve`.

use std::io::Write;
use std::net::{SocketAddr, ToSocketAddrs};
use std::time::Duration;

use clap::Args;

use crate::cli::terminal::{counted, sanitized};
use crate::cli::{Failure, Folder, Outcome, Status, signals};
use crate::disk::{self, Scratch};
use crate::error::Error;
use crate::library::Library;
use crate::serve::{self, Settings, Writes};

#[derive(Debug, Args)]
pub(in crate::cli) struct ServeArgs {
    /// Where the page, the API and SRU listen; a bare port is on loopback
    #[arg(long, default_value = "127.0.0.1:8080", value_parser = address, value_name = "ADDRESS")]
    listen: SocketAddr,
    /// Also be a Z39.50 target here, such as 127.0.0.1:2100
    #[arg(long, value_parser = address, value_name = "ADDRESS")]
    z3950: Option<SocketAddr>,
    /// How long a Z39.50 connection may be silent
    #[arg(long, default_value_t = 600, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    idle_time: u32,
    /// Over SRU, read index="two words" as all the words and not as a phrase; Koha needs this
    #[arg(long)]
    sru_all_words: bool,
    /// Serve 60 invented records, and forget any changes at the end
    #[arg(long)]
    sample: bool,
    /// The secret that changes need; without one, a server that others can reach is read-only
    #[arg(long, env = "NUMDEX_TOKEN", hide_env_values = true, value_parser = token)]
    token: Option<String>,
    /// Refuse all changes
    #[arg(long)]
    read_only: bool,
    /// A host name under which this server may be reached; may be repeated
    #[arg(long, value_name = "NAME", value_parser = host)]
    allow_host: Vec<String>,
    /// The longest that one search may take
    #[arg(long, default_value_t = 20, value_name = "SECONDS")]
    time_limit: u32,
}

fn address(text: &str) -> Result<SocketAddr, String> {
    let whole =
        if text.parse::<u16>().is_ok() { format!("127.0.0.1:{text}") } else { text.to_owned() };
    let found =
        whole.to_socket_addrs().ok().and_then(|found| found.min_by_key(SocketAddr::is_ipv6));
    found.ok_or_else(|| "expected an address and a port, such as 127.0.0.1:8080".to_owned())
}

fn token(text: &str) -> Result<String, &'static str> {
    let is_fit = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic());
    is_fit
        .then(|| text.to_owned())
        .ok_or("a token is ASCII letters, digits and signs, with no spaces")
}

fn host(text: &str) -> Result<String, &'static str> {
    let authority = text
        .parse::<hyper::http::uri::Authority>()
        .map_err(|_| "expected a name such as search.example.org")?;
    Ok(authority.host().trim_matches(['[', ']']).to_owned())
}

pub(super) fn run(folder: &Folder, args: ServeArgs, out: &mut dyn Write) -> Outcome {
    let temporary = std::env::temp_dir();
    let scratch = args.sample.then(|| Scratch::create(&temporary, disk::create_folder));
    let scratch = scratch.transpose().map_err(Error::file(&temporary))?;
    let (library, place) = match &scratch {
        Some((scratch, ())) => (Library::open_or_create(scratch.path())?, "the sample".to_owned()),
        None => (folder.open_or_create()?, sanitized(folder.path.display())),
    };
    if args.sample {
        library.add_sample()?;
    }
    let size = counted(library.size()?, "record");
    let settings = Settings {
        listen: args.listen,
        z3950: args.z3950,
        idle_time: Duration::from_secs(args.idle_time.into()),
        token: args.token,
        read_only: args.read_only || library.is_read_only(),
        hosts: args.allow_host,
        time_limit: Duration::from_secs(args.time_limit.into()),
        sru_all_words: args.sru_all_words,
        is_sample: args.sample,
    };
    let ready = |settings: &Settings| {
        signals::leave_to_server();
        writeln!(out, "Serving {size} from {place} at http://{}/", settings.listen)?;
        writeln!(out, "SRU is at http://{}/sru", settings.listen)?;
        if let Some(address) = settings.z3950 {
            writeln!(out, "Z39.50 is at tcp:{address}/numdex")?;
        }
        let writes = match settings.writes() {
            Writes::Open => "Anyone on this machine may make changes.",
            Writes::Token => "Changes need the token.",
            Writes::Off => "It is read-only.",
        };
        writeln!(out, "{writes} Ctrl-C stops it.")?;
        out.flush()
    };
    serve::run(library, settings, ready).map_err(|error| Failure::Stopped(error.to_string()))?;
    Ok(Status::Done)
}
