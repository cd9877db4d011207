//! Runs a record through the whole pipeline, producing its plain texts and their terms.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use super::links::{Links, Source};
use super::materials::{MaterialMention, Materials, Mention};
use super::offsets::Offsets;
use super::term::Term;
use super::values::{Reading, Reason, Topics, starts_sentence, supplied};
use crate::record::{Record, TextField};
use crate::text::Plain;
use crate::thesaurus::Thesaurus;

/// The members of a record that terms come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Member {
    Title,
    Abstract,
    Keywords,
    Numerical,
    Corrections,
}

impl Member {
    /// The text in which to look for materials and links, which a bare term does not have.
    fn prose<'p>(self, plain: &'p Plain) -> &'p str {
        if matches!(self, Self::Numerical | Self::Corrections) { "" } else { plain.text() }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Title => "title",
            Self::Abstract => "abstract",
            Self::Keywords => "keywords",
            Self::Numerical => "numerical",
            Self::Corrections => "corrections",
        }
    }
}

/// One text of a record.
#[derive(Debug)]
pub(crate) struct Passage<'a> {
    pub(crate) member: Member,
    pub(super) item: Option<usize>,
    pub(crate) plain: Plain<'a>,
    pub(crate) readings: Vec<Reading>,
}

#[derive(Debug)]
pub(crate) struct Analysis<'a> {
    pub(crate) record: &'a Record,
    pub(crate) passages: Vec<Passage<'a>>,
    /// Messages about parts of the record that cannot be searched, each with the reason.
    pub(crate) problems: Vec<String>,
    pub(crate) thesaurus: &'a Thesaurus,
    supplied_materials: Materials,
    /// All the record's materials, extracted on first use.
    materials: OnceCell<Materials>,
}

impl<'a> Analysis<'a> {
    pub(crate) fn new(record: &'a Record, thesaurus: &'a Thesaurus) -> Self {
        let single =
            |member, text: &'a Option<String>| text.as_ref().map(|text| (member, None, text));
        let listed = |member, texts: &'a [String]| {
            texts.iter().enumerate().map(move |(item, text)| (member, Some(item), text))
        };
        let texts = single(Member::Title, &record.title)
            .into_iter()
            .chain(single(Member::Abstract, &record.abstract_text))
            .chain(listed(Member::Keywords, &record.keywords))
            .chain(listed(Member::Numerical, &record.numerical));
        let odd_year = record
            .unreadable_year()
            .map(|year| format!("the year {year} is kept but not searchable"));
        let mut problems = Vec::from_iter(odd_year);
        let passage = |(member, item, given): (_, _, &'a String)| Passage {
            member,
            item,
            plain: Plain::new(given),
            readings: Vec::new(),
        };
        let mut passages: Vec<_> = texts.map(passage).collect();
        let topics = Topics::new(passages.iter().map(|passage| passage.plain.text()).collect());
        let readings = passages.iter().map(|passage| {
            let text = passage.plain.text();
            match passage.member {
                Member::Title | Member::Abstract => super::values::read(text, &topics, thesaurus),
                Member::Keywords => supplied::read_keyword(text, thesaurus)
                    .unwrap_or_else(|| super::values::read(text, &topics, thesaurus)),
                Member::Numerical | Member::Corrections => supplied::read(text, thesaurus)
                    .unwrap_or_else(|cause| {
                        problems.push(format!(
                            "the numerical term `{text}` is kept but not searchable: {cause}"
                        ));
                        Vec::new()
                    }),
            }
        });
        for (readings, passage) in readings.collect::<Vec<_>>().into_iter().zip(&mut passages) {
            passage.readings = readings;
        }
        merge_supplied(&mut passages, thesaurus);
        super::corrections::apply(record, &mut passages, thesaurus);
        let supplied_materials = Materials::supplied(&record.materials, thesaurus, &mut problems);
        let materials = OnceCell::new();
        let has_title = record.title.is_some();
        let (texts, mut readings): (Vec<_>, Vec<_>) =
            passages.iter_mut().map(Passage::prose_and_readings).unzip();
        let read = || read_materials(record, &texts, &supplied_materials, thesaurus);
        let samples = |place| materials.get_or_init(read).samples(place);
        super::links::link(&texts, has_title, &mut readings, samples, thesaurus);
        super::corrections::apply_links(record, &mut passages, thesaurus);
        Self { record, passages, problems, thesaurus, supplied_materials, materials }
    }

    pub(crate) fn materials(&self) -> &Materials {
        self.materials.get_or_init(|| {
            let texts = self.passages.iter().map(|passage| passage.member.prose(&passage.plain));
            let texts: Vec<_> = texts.collect();
            read_materials(self.record, &texts, &self.supplied_materials, self.thesaurus)
        })
    }

    /// Returns each passage with the materials that it mentions, in the order of its plain text.
    pub(crate) fn mentions(&self) -> impl Iterator<Item = (&Passage<'a>, &[Mention])> {
        let passages = self.passages.iter().enumerate();
        passages.map(|(place, passage)| (passage, self.materials().mentions(place)))
    }

    /// Returns every mention of a material, with its position in the text as given.
    pub(crate) fn material_mentions(&self) -> Vec<MaterialMention> {
        let mut all = Vec::new();
        for (passage, mentions) in self.mentions() {
            let mut offsets = Offsets::new(&passage.plain);
            for mention in mentions {
                let ([start, end], text) = offsets.locate(mention.span.clone());
                all.push(MaterialMention {
                    code: mention.code.to_string(),
                    text: text.to_owned(),
                    field: passage.member.name(),
                    item: passage.item,
                    start,
                    end,
                });
            }
        }
        all
    }

    /// Returns the record's values for `field`, reusing the plain texts that were already computed.
    pub(crate) fn field_values(&self, field: &TextField) -> Vec<Cow<'_, str>> {
        let passages = self.passages.iter().filter(|passage| passage.member.name() == field.member);
        let texts: Vec<_> = passages.map(|passage| passage.plain.text().into()).collect();
        if texts.is_empty() {
            field.values(self.record).into_iter().map(Cow::Owned).collect()
        } else {
            texts
        }
    }

    pub(crate) fn readings(&self) -> impl Iterator<Item = &Reading> {
        self.passages.iter().flat_map(|passage| &passage.readings)
    }

    pub(crate) fn drop_implied(&mut self) {
        self.passages
            .iter_mut()
            .for_each(|passage| passage.readings.retain(|reading| !reading.interval.implied));
    }

    /// Returns each reading with the sentence that contains it, in the same order as `terms`.
    pub(crate) fn sentences(&self) -> impl Iterator<Item = (&Reading, &str)> {
        self.passages.iter().flat_map(|passage| {
            passage
                .readings
                .iter()
                .map(|reading| (reading, sentence_around(passage.plain.text(), &reading.span)))
        })
    }

    /// The terms whose readings `wanted` accepts, in the order of the record.
    pub(crate) fn terms(
        &self,
        thesaurus: &Thesaurus,
        wanted: impl Fn(&Reading) -> bool,
    ) -> Vec<Term> {
        let mut terms = Vec::new();
        for passage in &self.passages {
            let mut offsets = Offsets::new(&passage.plain);
            for reading in passage.readings.iter().filter(|reading| wanted(reading)) {
                terms.push(passage.term(reading, &mut offsets, thesaurus));
            }
        }
        terms
    }
}

/// `texts` has a text for every passage, so that its mentions have the passage's own index.
fn read_materials(
    record: &Record,
    texts: &[&str],
    supplied: &Materials,
    thesaurus: &Thesaurus,
) -> Materials {
    supplied.clone().with_those_in(texts, thesaurus).corrected(&record.corrections(), thesaurus)
}

impl Passage<'_> {
    fn prose_and_readings(&mut self) -> (&str, &mut Vec<Reading>) {
        (self.member.prose(&self.plain), &mut self.readings)
    }

    fn term(&self, reading: &Reading, offsets: &mut Offsets, thesaurus: &Thesaurus) -> Term {
        let quantity = thesaurus.entry(reading.quantity);
        let plain = self.plain.text();
        let reason = match &reading.reason {
            Reason::OnlyOne => "the only quantity in this unit".to_owned(),
            Reason::Unnamed => "no named quantity has this unit".to_owned(),
            Reason::NoUnit => "it has no unit, and the text names its property".to_owned(),
            Reason::Default => "the default for this unit".to_owned(),
            Reason::Cue(word) => format!("cued by \"{}\"", &plain[word.clone()]),
            Reason::Topic(word) => format!("likely in a record that mentions \"{word}\""),
            Reason::Unit => "the usual quantity for this unit".to_owned(),
            Reason::Size => "the usual quantity at this size".to_owned(),
            Reason::Negative(other) => format!("a negative {}", thesaurus[*other].name),
            Reason::Range(other) => format!("a {} given by its ends", thesaurus[*other].name),
            Reason::Implied => "implied by these words".to_owned(),
            Reason::Corrected => "a correction".to_owned(),
            Reason::Supplied => "named by the record's own term".to_owned(),
        };
        let ([start, end], text) = offsets.locate(reading.span.clone());
        let mut place = |source: &Source| Some(offsets.locate(source.span.clone()?).0);
        let Links { property, material, conditions } = &reading.links;
        Term {
            quantity: quantity.name.clone(),
            low: reading.interval.low,
            high: reading.interval.high,
            unit: quantity.symbol.clone(),
            printed: format!("{} {} {}", quantity.name, reading.printed_values(), quantity.symbol),
            field: self.member.name(),
            item: self.item,
            start,
            end,
            text: text.to_owned(),
            bound: reading.interval.bound,
            tolerance: reading.tolerance,
            implied: reading.interval.implied,
            corrected: reading.reason == Reason::Corrected,
            property: property.as_ref().map(|link| link.name.clone()),
            property_span: property.as_ref().and_then(|link| place(&link.source)),
            material: material.as_ref().map(|link| link.code.to_string()),
            material_span: material.as_ref().and_then(|link| place(&link.source)),
            conditions: conditions.iter().map(|condition| condition.printed.clone()).collect(),
            links: reading.links.clone(),
            shown: None,
            id: reading.quantity,
            wording: plain[reading.span.clone()].to_owned(),
            reason,
        }
    }
}

fn sentence_around<'t>(text: &'t str, span: &Range<usize>) -> &'t str {
    const REACH: usize = 600;
    let (first, last) = (
        text.floor_char_boundary(span.start.saturating_sub(REACH)),
        text.ceil_char_boundary(span.end + REACH),
    );
    let is_start = |&at: &usize| {
        text.is_char_boundary(at) && !text[..at].ends_with("; ") && starts_sentence(text, at)
    };
    let start = (first..=span.start).rev().find(is_start).unwrap_or(first);
    text[start..(span.end..last).find(is_start).unwrap_or(last)].trim()
}

/// Removes each supplied term that also occurs in the title or abstract. The reading in the text is
/// kept, because it has the full value, and it takes the supplied quantity.
fn merge_supplied(passages: &mut [Passage], thesaurus: &Thesaurus) {
    /// Only this many supplied terms are compared, to keep the work linear. The rest are left as
    /// they are.
    const MAX_COMPARED: usize = 200;
    let prose = passages
        .partition_point(|passage| matches!(passage.member, Member::Title | Member::Abstract));
    let (prose, lists) = passages.split_at_mut(prose);
    debug_assert!(
        lists.iter().all(|list| !matches!(list.member, Member::Title | Member::Abstract))
    );
    let mut budget = MAX_COMPARED;
    for list in lists {
        let is_numerical = list.member == Member::Numerical;
        let length = list.plain.text().trim_end().len();
        list.readings.retain(|given| {
            let is_named = given.reason == Reason::Supplied;
            if budget == 0 || !(is_numerical || is_named || given.span == (0..length)) {
                return true;
            }
            budget -= 1;
            let is_same = |read: &Reading| supplied::is_same_value(given, read, thesaurus);
            for passage in prose.iter_mut() {
                passage.readings.retain(|read| {
                    !(read.interval.implied && !given.interval.implied && is_same(read))
                });
            }
            let readings = prose.iter_mut().flat_map(|passage| &mut passage.readings);
            let mut same: Vec<_> = readings.filter(|read| is_same(read)).collect();
            if is_named && !same.iter().any(|read| read.quantity == given.quantity) {
                same.retain(|read| read.reason != Reason::Supplied);
                same.iter_mut().for_each(|read| read.quantity = given.quantity);
            }
            for read in same.iter_mut().filter(|read| is_named && read.quantity == given.quantity) {
                read.reason = Reason::Supplied;
            }
            same.is_empty()
        });
    }
}
