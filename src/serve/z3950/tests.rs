use proptest::prelude::*;

use super::ber::{Frame, MAX_MESSAGE_BYTES, SEQUENCE, Value};
use super::encode::{group, integer, octets, oid};

fn length(bytes: &[u8]) -> Result<Option<usize>, String> {
    Frame::default().length(bytes).map_err(|fault| fault.0)
}

#[test]
fn a_message_ends_where_its_lengths_say_however_its_bytes_arrive() {
    let message = b"\xb6\x80\x8d\x01\x00\xb5\x80\x9f\x2d\x81\x02\x00\x00\x00\x00\xa1\x00\x00\x00";
    let mut frame = Frame::default();
    for end in 0..message.len() {
        assert_eq!(frame.length(&message[..end]), Ok(None), "{end}");
    }
    assert_eq!(frame.length(&[message, &b"\xb4"[..]].concat()), Ok(Some(message.len())));
    let value = Value::read(message).unwrap();
    assert_eq!(value.member(21).unwrap().member(45).unwrap().octets(), [0, 0]);
}

#[test]
fn size_and_depth_are_refused_just_past_their_limits() {
    let of_size = |size: usize| group(22, &[octets(1, vec![0; size - 10])]);
    assert_eq!(length(&of_size(MAX_MESSAGE_BYTES)), Ok(Some(MAX_MESSAGE_BYTES)));
    assert!(length(&of_size(MAX_MESSAGE_BYTES + 1)[..5]).unwrap_err().contains("256 KiB"));
    assert_eq!(length(&b"\xb6\x80".repeat(1100)), Ok(None));
    assert!(length(&b"\xb6\x80".repeat(1101)).unwrap_err().contains("1100 deep"));
    let nested = (0..1101).fold(octets(1, []), |inner, _| group(1, &[inner]));
    assert!(Value::read(&nested).unwrap_err().0.contains("1100 deep"));
    assert!(length(b"GET / HTTP/1.1").is_err());
}

#[test]
fn negative_integers_and_strings_in_parts_are_read() {
    assert_eq!(Value::read(b"\x84\x01\xf8").unwrap().integer(), Ok(-8));
    assert_eq!(Value::read(b"\x84\x02\xff\x7f").unwrap().integer(), Ok(-129));
    assert_eq!(Value::read(b"\xa1\x07\x04\x01D\x04\x02\xeda").unwrap().text(), "Día");
}

proptest! {
    #[test]
    fn what_is_written_reads_back(tag in 0..1u32 << 20, number: usize, content in prop::collection::vec(any::<u8>(), 0..400)) {
        let bytes = group(tag, &[integer(1, number), group(SEQUENCE, &[]), octets(2, &content), oid(3, "1.2.840.10003.5.109.10")]);
        prop_assert_eq!(length(&bytes), Ok(Some(bytes.len())));
        let value = Value::read(&bytes).unwrap();
        prop_assert_eq!(value.tag, tag.into());
        prop_assert_eq!(value.member(1).unwrap().integer(), Ok(number));
        prop_assert_eq!(value.member(2).unwrap().octets(), content);
        prop_assert_eq!(value.member(3).unwrap().oid(), "1.2.840.10003.5.109.10");
    }
}
