//! The bytes of a saved graph: a header, a table of sections, and the sections.
//!
//! Version 1 is frozen. docs/file-format.md describes it, and tests/stores holds a sample.

use std::io::{self, Write};

use crate::error::{Error, Result};
use crate::graph::column::{Column, cast};
use crate::graph::sections::Sections;

pub(super) const MAGIC: [u8; 8] = *b"\x89DSW\r\n\x1a\n";
const VERSION: u32 = 1;

const SECTIONS: usize = size_of::<Sections<u8>>();
const ENTRY_BYTES: usize = 32;
/// Where the header's fields are. Its checksum covers all that follows it, up to the first section.
const VERSION_AT: usize = 8;
const CHECKSUM_AT: usize = 12;
const LENGTH_AT: usize = 16;
const SECTIONS_AT: usize = 24;
const TABLE_AT: usize = 32;
/// Each section is padded with zeros to a multiple of this, so that it starts on a cache line.
const ALIGNMENT: usize = 64;
const HEADER_BYTES: usize = (TABLE_AT + SECTIONS * ENTRY_BYTES).next_multiple_of(ALIGNMENT);

/// A section's line in the table.
struct Entry {
    /// The bytes of each value, or 0 for a sequence.
    width: u32,
    /// Of the values and their padding.
    checksum: u32,
    count: u64,
    /// Where the values are in the file, or a sequence's first value.
    start: u64,
    step: u64,
}

impl Entry {
    fn read(bytes: &[u8]) -> Self {
        let [count, start, step] = [8, 16, 24].map(|at| read_u64(bytes, at));
        Self { width: read_u32(bytes, 0), checksum: read_u32(bytes, 4), count, start, step }
    }

    fn write(&self, bytes: &mut [u8]) {
        put(bytes, 0, self.width.to_le_bytes());
        put(bytes, 4, self.checksum.to_le_bytes());
        for (at, value) in [(8, self.count), (16, self.start), (24, self.step)] {
            put(bytes, at, value.to_le_bytes());
        }
    }
}

fn read_u32(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(std::array::from_fn(|byte| bytes[at + byte]))
}

fn read_u64(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(std::array::from_fn(|byte| bytes[at + byte]))
}

fn put<const N: usize>(bytes: &mut [u8], at: usize, value: [u8; N]) {
    bytes[at..at + N].copy_from_slice(&value);
}

/// The width of a column's values, their bytes, and the padding after them.
fn stored<'a>(column: &Column<'a>) -> (u32, &'a [u8], &'static [u8]) {
    let (width, bytes): (_, &[u8]) = match *column {
        Column::Sequence { .. } => (0, &[]),
        Column::Bits { .. } => unreachable!("no section is a column of bits"),
        Column::U8(values) => (1, values),
        Column::U16(values) => (2, cast(values)),
        Column::U32(values) => (4, cast(values)),
        Column::U64(values) => (8, cast(values)),
    };
    (width, bytes, &[0; ALIGNMENT][..bytes.len().wrapping_neg() % ALIGNMENT])
}

pub(super) fn write(sections: &Sections<Column<'_>>, out: &mut impl Write) -> io::Result<()> {
    let (mut header, mut length, mut at) = ([0; HEADER_BYTES], HEADER_BYTES as u64, TABLE_AT);
    sections.map(|column| {
        let (width, bytes, padding) = stored(column);
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(bytes);
        hasher.update(padding);
        let (start, step) = match *column {
            Column::Sequence { start, step, .. } => (start, step),
            _ => (length, 0),
        };
        let entry = Entry { width, checksum: hasher.finalize(), count: column.len() as u64, start, step };
        entry.write(&mut header[at..]);
        at += ENTRY_BYTES;
        length += (bytes.len() + padding.len()) as u64;
    });
    put(&mut header, 0, MAGIC);
    put(&mut header, VERSION_AT, VERSION.to_le_bytes());
    put(&mut header, LENGTH_AT, length.to_le_bytes());
    put(&mut header, SECTIONS_AT, (SECTIONS as u64).to_le_bytes());
    let checksum = crc32fast::hash(&header[LENGTH_AT..]);
    put(&mut header, CHECKSUM_AT, checksum.to_le_bytes());

    out.write_all(&header)?;
    let mut write_section = |column| {
        let (_, bytes, padding) = stored(column);
        out.write_all(bytes).and_then(|()| out.write_all(padding))
    };
    sections.try_map(&mut write_section).map(drop)
}

/// Finds the sections of `file`, which starts on a page. Only `verify` makes it read them.
pub(super) fn read(file: &[u8], verify: bool) -> Result<Sections<Column<'_>>> {
    check_header(file)?;
    let (mut number, mut end) = (0, HEADER_BYTES);
    let blank = Sections::<()>::default();
    let sections = blank.try_map(&mut |()| {
        let entry = Entry::read(&file[TABLE_AT + number * ENTRY_BYTES..]);
        let values = [number as u64];
        let (column, padded) = section(&entry, file, end)
            .ok_or(Error::bad_file("the file is damaged: section {} does not fit in it", values))?;
        if verify && crc32fast::hash(padded) != entry.checksum {
            return Err(Error::bad_file("the file is damaged: section {} fails its checksum", values));
        }
        (number, end) = (number + 1, end + padded.len());
        Ok(column)
    })?;
    if end != file.len() {
        return Err(Error::bad_file("the file is damaged: its sections end at byte {}", [end as u64]));
    }
    Ok(sections)
}

fn check_header(file: &[u8]) -> Result<()> {
    let size = file.len() as u64;
    if file.is_empty() {
        return Err(Error::bad_file("the file is not a saved graph: it is empty", []));
    }
    if file.iter().zip(MAGIC).any(|(&found, expected)| found != expected) {
        return Err(Error::bad_file("the file is not a saved graph: it does not start as one", []));
    }
    // Only the first two fields are the same in every version.
    match (file.len() >= CHECKSUM_AT).then(|| read_u32(file, VERSION_AT)) {
        None | Some(VERSION) => {}
        Some(0) => return Err(Error::bad_file("the file is damaged: there is no format version 0", [])),
        Some(version) => {
            return Err(Error::bad_file(
                "the file is of format version {}, which is newer than this library's version {}",
                [version.into(), VERSION.into()],
            ));
        }
    }
    let Some(header) = file.get(..HEADER_BYTES) else {
        return Err(Error::bad_file("the file is truncated: it has {} bytes, less than its header", [size]));
    };
    if crc32fast::hash(&header[LENGTH_AT..]) != read_u32(header, CHECKSUM_AT)
        || read_u64(header, SECTIONS_AT) != SECTIONS as u64
    {
        return Err(Error::bad_file("the file is damaged: its header fails its checksum", []));
    }
    let length = read_u64(header, LENGTH_AT);
    match size.cmp(&length) {
        std::cmp::Ordering::Less => {
            Err(Error::bad_file("the file is truncated: it has {} bytes of {}", [size, length]))
        }
        std::cmp::Ordering::Greater => {
            Err(Error::bad_file("the file is damaged: it has {} bytes, and should have {}", [size, length]))
        }
        std::cmp::Ordering::Equal => Ok(()),
    }
}

/// The column of the section that must start at byte `at`, and its bytes with their padding.
fn section<'a>(entry: &Entry, file: &'a [u8], at: usize) -> Option<(Column<'a>, &'a [u8])> {
    let len = usize::try_from(entry.count).ok()?;
    if entry.width == 0 {
        return Some((Column::Sequence { start: entry.start, step: entry.step, len }, &[]));
    }
    let size = len.checked_mul(entry.width as usize).filter(|_| entry.start == at as u64)?;
    let padded = file[at..].get(..size.checked_next_multiple_of(ALIGNMENT)?)?;
    let bytes = &padded[..size];
    let column = match entry.width {
        1 => Column::U8(bytes),
        2 => Column::U16(cast(bytes)),
        4 => Column::U32(cast(bytes)),
        8 => Column::U64(cast(bytes)),
        _ => return None,
    };
    Some((column, padded))
}
