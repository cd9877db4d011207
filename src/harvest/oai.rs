//! The harvester's side of OAI-PMH 2.0.

use std::sync::Arc;
use std::time::Duration;

use super::client::{Client, Reply, Request, address_of};
use super::{Fault, HarvestError, Page, Place, Source};
use crate::formats::OaiReply;

const ARXIV_URL: &str = "https://oaipmh.arxiv.org/oai";
/// arXiv's terms of use allow one request in three seconds.
const ARXIV_PAUSE: Duration = Duration::from_secs(3);

pub(super) struct Repository<'a> {
    url: String,
    set: Option<&'a str>,
    prefix: &'a str,
    pause: Duration,
}

impl<'a> Repository<'a> {
    pub(super) fn arxiv(set: &'a Option<String>) -> Self {
        Self {
            pause: ARXIV_PAUSE,
            ..Self::at(&address_of("NUMDEX_ARXIV_URL", ARXIV_URL), set, "arXiv")
        }
    }

    pub(super) fn at(url: &str, set: &'a Option<String>, prefix: &'a str) -> Self {
        let host = url.split('/').nth(2).unwrap_or_default();
        let is_arxiv = host == "arxiv.org" || host.ends_with(".arxiv.org");
        let pause = if is_arxiv { ARXIV_PAUSE } else { Duration::ZERO };
        Self { url: url.to_owned(), set: set.as_deref(), prefix, pause }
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
        Ok(Page {
            records: reply.take_records(),
            time: reply.date.parse().ok(),
            token: reply.token,
            total: reply.total,
        })
    }

    fn first_arguments(
        &self,
        client: &mut Client,
        source: &Source,
        place: &Place,
    ) -> Result<Vec<(&'static str, String)>, HarvestError> {
        let mut arguments = vec![("metadataPrefix", self.prefix.to_owned())];
        arguments.extend(self.set.map(|set| ("set", set.to_owned())));
        if let Some(since) = place.since(source) {
            // Every repository takes days. `from` and `until` must have the same granularity.
            let is_day = since == since.day().start()
                || source.until.is_some()
                || !self.has_seconds(client)?;
            arguments.push(("from", if is_day { since.day().into() } else { since.into() }));
        }
        arguments.extend(source.until.map(|day| ("until", day.into())));
        Ok(arguments)
    }

    fn has_seconds(&self, client: &mut Client) -> Result<bool, HarvestError> {
        match self.ask(client, "Identify", Vec::new()) {
            Err(error) if error.kind == Fault::Transient => Err(error),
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
        let request = Request { base: &self.url, parameters, key: None, pause: self.pause };
        client.get(&request, |reply| read(reply, &self.url.as_str().into(), verb))
    }
}

fn read(mut reply: Reply, url: &Arc<str>, verb: &str) -> Result<OaiReply, HarvestError> {
    let status = reply.check_status("");
    if status.as_ref().is_err_and(|error| error.kind != Fault::Refusal) {
        return status.map(|()| OaiReply::default());
    }
    // Some repositories send the protocol's errors with a status such as 400 or 422.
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
