//! Tells a ZIP archive from the workbooks and documents that are built on one, and unpacks its
//! members one at a time.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};

use zip::CompressionMethod as Method;
use zip::result::ZipError;

use super::{Allowance, Member, Members};
use crate::formats::read::open::{Opening, Refusal};
use crate::formats::read::table::Workbook;

pub(in crate::formats::read) type Archive = zip::ZipArchive<BufReader<File>>;

pub(in crate::formats::read) enum Package {
    Workbook(Workbook),
    Archive(Archive),
}

/// A workbook's shared strings are held in memory, so its uncompressed size is limited.
const MAX_WORKBOOK_BYTES: u64 = 1 << 30;

const DAMAGED_MEMBER: &str = "the member is damaged; download or copy the archive again";

/// The members that show a document, each with a description for the error.
const DOCUMENTS: [(&str, &str); 3] = [
    ("word/document.xml", "a Word document (.docx); export the records as RIS or BibTeX"),
    ("ppt/presentation.xml", "a PowerPoint presentation"),
    ("xl/workbook.bin", "a binary Excel workbook (.xlsb); save it as .xlsx or CSV"),
];

pub(in crate::formats::read) fn is_zip(head: &[u8]) -> bool {
    matches!(head, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

/// Copies a stream to a temporary file that has no name, so that it can be read in any order.
fn spool(mut bytes: impl Read) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    io::copy(&mut bytes, &mut file)?;
    file.rewind()?;
    Ok(file)
}

pub(in crate::formats::read) fn open(
    bytes: Box<dyn Read>,
    file: &Opening,
) -> Result<Package, Refusal> {
    let foreign = |what: &str| Refusal::Foreign(format!("the file is {what}"));
    let mut archive = Archive::new(BufReader::new(spool(bytes)?)).map_err(|error| match error {
        ZipError::UnsupportedArchive(_) => {
            foreign("a kind of ZIP archive that numdex cannot open; unpack it first")
        }
        _ => foreign(
            "a damaged workbook or ZIP archive, and may be cut short; download or copy it again",
        ),
    })?;
    if let Some((_, what)) =
        DOCUMENTS.iter().find(|(name, _)| archive.index_for_name(name).is_some())
    {
        return Err(foreign(what));
    }
    if archive.index_for_name("xl/workbook.xml").is_some() {
        check_workbook_size(&mut archive, file)?;
        return Ok(Package::Workbook(Workbook::Xlsx(archive)));
    }
    let mut kind = String::new();
    if let Ok(member) = archive.by_name("mimetype") {
        member.take(100).read_to_string(&mut kind)?;
    }
    if kind.contains("opendocument.spreadsheet") {
        check_workbook_size(&mut archive, file)?;
        Ok(Package::Workbook(Workbook::Ods(archive)))
    } else if kind.contains("opendocument") || kind.contains("epub") {
        Err(foreign("a document (.odt or the like); export the records as RIS or BibTeX"))
    } else {
        Ok(Package::Archive(archive))
    }
}

fn check_workbook_size(archive: &mut Archive, file: &Opening) -> io::Result<()> {
    let damaged = |error| io::Error::other(format!("the workbook is damaged: {error}"));
    let mut room = MAX_WORKBOOK_BYTES;
    for place in 0..archive.len() {
        let part = archive.by_index(place).map_err(damaged)?;
        // An entry's declared size may be false, so it is decompressed to measure it.
        let size = match (part.size(), Box::new(part.take(room + 1))) {
            (stated, _) if stated > room => stated,
            (_, part) if file.depth > 0 => {
                io::copy(&mut file.allowance.spending(part), &mut io::sink())?
            }
            (_, mut part) => io::copy(&mut part, &mut io::sink())?,
        };
        room = room.checked_sub(size).ok_or_else(|| {
            io::Error::other("the workbook unpacks to more than 1 GiB; save it as CSV")
        })?;
    }
    Ok(())
}

pub(super) fn members(mut archive: Archive, allowance: Allowance) -> Members {
    let mut places = 0..archive.len();
    let losses = [
        (
            archive.has_duplicate_names(),
            "several members have the same name, and only the last of them was read; unpack the archive first, and keep each under a name of its own",
        ),
        (
            archive.offset() > 0,
            "several ZIP archives were joined, and only the last of them was read; import them one by one",
        ),
    ];
    let losses = losses.into_iter().filter(|(is_so, _)| *is_so).map(|(_, cause)| {
        Ok(Member { path: String::new(), bytes: Err(io::Error::other(cause).into()) })
    });
    let members = std::iter::from_fn(move || {
        loop {
            // The member that exceeded the allowance has said so.
            let place = places.next().filter(|_| !allowance.is_exceeded())?;
            let path = match archive.name_for_index(place)? {
                Ok(name) => name.into_owned(),
                Err(_) => format!("member {}", place + 1),
            };
            if !path.ends_with(['/', '\\']) {
                let bytes = unpack(&mut archive, place, &allowance).map_err(Refusal::Unreadable);
                return Some(Ok(Member { path, bytes }));
            }
        }
    });
    Box::new(members.chain(losses))
}

/// The whole member is unpacked first, so that no record comes from one with a wrong checksum.
fn unpack(archive: &mut Archive, place: usize, allowance: &Allowance) -> io::Result<Box<dyn Read>> {
    let refusal = |what| io::Error::other(format!("the member {what}; unpack the archive first"));
    let damaged = |_| io::Error::other(DAMAGED_MEMBER);
    let packed = archive.by_index_raw(place).map_err(damaged)?;
    if packed.encrypted() {
        return Err(refusal("needs a password"));
    } else if ![Method::Stored, Method::Deflated].contains(&packed.compression()) {
        return Err(refusal("is compressed in a way that numdex cannot read"));
    }
    drop(packed);
    let member = archive.by_index(place).map_err(damaged)?;
    let unpacked = spool(allowance.spending(Box::new(member))).map_err(|error| {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        match error.kind() {
            InvalidData | InvalidInput | UnexpectedEof => io::Error::other(DAMAGED_MEMBER),
            _ => error,
        }
    })?;
    Ok(Box::new(unpacked))
}
