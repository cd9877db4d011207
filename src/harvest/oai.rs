//! The harvester's side of OAI-PMH 2.0.

use std::sync::Arc;
use std::time::Duration;

use super::client::{Client, Reply, Request, address_of};
use super::dates::{Day, Moment};
use super::{Fault, HarvestError, Page, Place, Source};
use crate::formats::OaiReply;
use crate::record::Record;

const ARXIV_URL: &str = "https://oaipmh.arxiv.org/oai";
/// arXiv's terms of use allow one request in three seconds.
const ARXIV_PAUSE: Duration = Duration::from_secs(3);

/// The earliest datestamp in arXiv, which refuses a request for any day before it.
const ARXIV_FIRST_DAY: &str = "2005-09-16";
/// What the identifiers of OJS, OMP, OPS, EPrints, DSpace and Koha hold until an administrator names
/// the repository. Many never do, so their records have the same identifiers.
const DEFAULT_NAMES: [&str; 7] = [
    ".pkp.sfu.ca:",
    "generic.eprints.org",
    "localhost",
    "127.0.0.1",
    ".myu.edu:",
    "koha-oai-test",
    "oai::",
];

pub(super) struct Repository<'a> {
    url: String,
    set: Option<&'a str>,
    prefix: &'a str,
    is_arxiv: bool,
}

impl<'a> Repository<'a> {
    pub(super) fn arxiv(set: &'a Option<String>) -> Self {
        Self {
            is_arxiv: true,
            ..Self::at(&address_of("NUMDEX_ARXIV_URL", ARXIV_URL), set, "arXiv")
        }
    }

    pub(super) fn at(url: &str, set: &'a Option<String>, prefix: &'a str) -> Self {
        let host = url.split('/').nth(2).unwrap_or_default();
        let is_arxiv = host == "arxiv.org" || host.ends_with(".arxiv.org");
        Self { url: url.to_owned(), set: set.as_deref(), prefix, is_arxiv }
    }

    pub(super) fn page(
        &self,
        client: &mut Client,
        source: &Source,
        place: &Place,
        token: Option<&str>,
    ) -> Result<Page, HarvestError> {
        let arguments = match token {
            // The protocol allows no other argument beside a token.
            Some(token) => vec![("resumptionToken", token.to_owned())],
            None => self.first_arguments(client, source, place)?,
        };
        let mut reply = self.ask(client, "ListRecords", arguments)?;
        reply.records.iter_mut().flatten().for_each(|record| self.claim(record));
        let day = reply.last_change.parse().map(Day::start);
        Ok(Page {
            records: reply.records,
            token: reply.token,
            expires: reply.expires.parse().ok(),
            total: reply.total,
            last_change: reply.last_change.parse().or(day).ok(),
            time: reply.date.parse().ok(),
        })
    }

    /// Names this repository as the record's origin, and in its id if others may use that id too.
    fn claim(&self, record: &mut Record) {
        let location =
            self.url.split_once("://").map_or("", |(_, rest)| rest.trim_end_matches('/'));
        if record.origin.is_empty() && !record.is_deletion {
            record.origin.extend(location.split(['/', '?']).next().map(str::to_owned));
        }
        let is_shared = |id: &&mut String| {
            let id = id.to_lowercase();
            !id.contains(':') || DEFAULT_NAMES.iter().any(|name| id.contains(name))
        };
        if let Some(id) = record.id.as_mut().filter(is_shared) {
            *id = format!("oai:{}:{id}", location.replace(':', "%3A"));
        }
    }

    fn first_arguments(
        &self,
        client: &mut Client,
        source: &Source,
        place: &Place,
    ) -> Result<Vec<(&'static str, String)>, HarvestError> {
        let mut arguments = vec![("metadataPrefix", self.prefix.to_owned())];
        arguments.extend(self.set.map(|set| ("set", set.to_owned())));
        // A limit that excludes nothing is left out, because arXiv takes it for an error.
        let first_day = ARXIV_FIRST_DAY.parse().ok().filter(|_| self.is_arxiv);
        let until = source.until.filter(|&day| day < Moment::now().day());
        if let Some(since) = place.since(source).filter(|since| Some(since.day()) > first_day) {
            // Every repository takes days. `from` and `until` must have the same granularity.
            let is_day =
                since == since.day().start() || until.is_some() || !self.has_seconds(client)?;
            arguments.push(("from", if is_day { since.day().into() } else { since.into() }));
        }
        arguments.extend(until.map(|day| ("until", day.into())));
        Ok(arguments)
    }

    fn has_seconds(&self, client: &mut Client) -> Result<bool, HarvestError> {
        match self.ask(client, "Identify", Vec::new()) {
            Err(error) if error.kind.may_pass() => Err(error),
            identity => Ok(identity.is_ok_and(|identity| identity.has_seconds)),
        }
    }

    fn ask(
        &self,
        client: &mut Client,
        verb: &str,
        arguments: Vec<(&str, String)>,
    ) -> Result<OaiReply, HarvestError> {
        let parameters = [("verb", verb.to_owned())].into_iter().chain(arguments).collect();
        let pause = if self.is_arxiv { ARXIV_PAUSE } else { Duration::ZERO };
        let request = Request { base: &self.url, parameters, key: None, pause };
        client.get(&request, |reply| read(reply, &self.url.as_str().into(), verb))
    }
}

fn read(mut reply: Reply, url: &Arc<str>, verb: &str) -> Result<OaiReply, HarvestError> {
    let status = reply.check_status("");
    if status.as_ref().is_err_and(|error| ![Fault::Refusal, Fault::Breakdown].contains(&error.kind))
    {
        return status.map(|()| OaiReply::default());
    }
    // Some repositories send the protocol's errors with a status such as 400, 422 or 500.
    let body = OaiReply::read(std::mem::take(&mut reply.body), url);
    match &body.error {
        Some(error) => Err(Fault::Refusal.because(error.to_string() + hint(&error.code))),
        None if body.is_empty_list => Ok(body),
        None if status.is_err() => status.map(|()| body),
        None if !body.is_oai => Err(Fault::Other.because(
            "the reply is not OAI-PMH; check that the address is the repository's base URL for that protocol",
        )),
        None if !body.is_whole => Err(Fault::Transient.because("the reply is cut short, or is not well-formed XML")),
        None if body.verb != verb => Err(Fault::Other.because(format!("the reply is no answer to {verb}"))),
        None => Ok(body),
    }
}

fn hint(code: &str) -> &'static str {
    match code {
        "cannotDisseminateFormat" => {
            "; its address with ?verb=ListMetadataFormats lists the prefixes"
        }
        "noSetHierarchy" => "; it has no sets",
        _ => "",
    }
}
