//! The Init service, which negotiates the version, the services, the sizes and the character set.

use super::ber::{Decoded, OID, SEQUENCE, Value};
use super::encode::{Bytes, bits, boolean, group, integer, octets, oid};
use crate::serve::MAX_ANSWER_BYTES;

const NEGOTIATION: &str = "1.2.840.10003.15.3";
const UTF_8: &str = "1.0.10646.1.0.8";
/// Search, present, delete, scan, named result sets, negotiation, and query type 104.
const OPTIONS: [usize; 7] = [0, 1, 2, 7, 14, 17, 19];
const MAX_RECORD_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
pub(super) struct Agreement {
    pub(super) is_version_3: bool,
    /// The size limit for all the records of one response.
    pub(super) message_size: usize,
    /// The size limit for a record that is requested alone.
    pub(super) record_size: usize,
}

impl Agreement {
    /// Returns the agreement and the members of the Init response. The agreement is `None` if there
    /// is no version in common.
    pub(super) fn negotiate(request: &Value) -> Decoded<(Option<Self>, Vec<Bytes>)> {
        let (versions, options) = (request.member(3)?, request.member(4)?);
        let size = |tag, most| {
            let asked = request.member(tag)?.integer::<usize>();
            Ok(asked.ok().filter(|&size| size > 0).map_or(most, |size| size.min(most)))
        };
        let message_size = size(5, MAX_ANSWER_BYTES)?;
        let record_size = size(6, MAX_RECORD_BYTES)?.max(message_size);
        let highest = (0..3).rfind(|&bit| versions.has_bit(bit));
        let members = vec![
            bits(3, 0..=highest.unwrap_or(2)),
            bits(4, OPTIONS.into_iter().filter(|&bit| options.has_bit(bit))),
            integer(5, message_size),
            integer(6, record_size),
            boolean(12, highest.is_some()),
            octets(111, "numdex"),
            octets(112, env!("CARGO_PKG_VERSION")),
            character_set(request).unwrap_or_default(),
        ];
        Ok((highest.map(|bit| Self { is_version_3: bit == 2, message_size, record_size }), members))
    }
}

/// Answers a character set proposal: it selects UTF-8 if that is proposed, and otherwise no set.
fn character_set(request: &Value) -> Option<Bytes> {
    let proposal =
        request.find(&|value| value.tagged(OID).is_some_and(|kind| kind.oid() == NEGOTIATION))?;
    let proposal = proposal.optional(0)?.optional(1)?;
    let mut sets = proposal.optional(1).into_iter().flat_map(|sets| &sets.members);
    let is_utf_8 = sets.any(|set| set.optional(2).is_some_and(|level| level.oid() == UTF_8));
    let selected = if is_utf_8 { group(2, &[oid(2, UTF_8)]) } else { octets(4, []) };
    let for_records = proposal.optional(3).map(|_| boolean(3, is_utf_8));
    let response = group(2, &[group(1, &[selected]), for_records.unwrap_or_default()]);
    let external = group(4, &[oid(OID, NEGOTIATION), group(0, &[response])]);
    Some(group(201, &[group(SEQUENCE, &[external])]))
}
