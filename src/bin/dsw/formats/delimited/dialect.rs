//! How a file separates, quotes and comments its fields.

use std::fmt;
use std::io::Read;

use super::tidy;
use crate::edge_list::limits;

pub const COMMENT_MARKS: [char; 2] = ['#', '%'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// One ASCII character, other than a quote or a line end.
    Byte(u8),
    /// Any run of spaces and tabs.
    Blanks,
}

/// How a quote is written inside a quoted field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quotes {
    #[default]
    Doubled,
    Backslash,
    /// No field is quoted: a quote is plain text.
    None,
}

#[derive(Clone, Copy)]
pub struct Dialect {
    pub delimiter: Delimiter,
    pub quotes: Quotes,
    pub has_comments: bool,
    /// The fields in a row of a list, where a mark always starts a comment. In a table, which has
    /// `None`, it takes a mark and a blank: `#rust` is a name.
    pub list_width: Option<usize>,
}

impl Delimiter {
    /// The delimiter of the rewritten text.
    pub(super) fn byte(self) -> u8 {
        match self {
            Self::Byte(byte) => byte,
            Self::Blanks => b' ',
        }
    }

    pub(super) fn matches(self, byte: u8) -> bool {
        byte == self.byte() || (self == Self::Blanks && byte == b'\t')
    }

    pub(super) fn is_padding(self, c: char) -> bool {
        let delimits = u8::try_from(c).is_ok_and(|byte| self == Self::Byte(byte));
        // A byte-order mark is left inside a file that was joined from several.
        (c.is_whitespace() || c == '\u{feff}') && !matches!(c, '\n' | '\r') && !delimits
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Blanks => out.write_str("blanks"),
            Self::Byte(b'\t') => out.write_str("tabs"),
            Self::Byte(b',') => out.write_str("commas"),
            Self::Byte(byte) => write!(out, "{:?}", char::from(*byte)),
        }
    }
}

/// Whether `text` starts as a percent-encoded name does: `%C3%81lvaro`, or `%22Heroes%22`.
fn starts_encoded(text: &str) -> bool {
    let is_hex = |byte: &u8| matches!(byte, b'0'..=b'9' | b'A'..=b'F');
    match text.as_bytes() {
        [b'%', b'C'..=b'F', low, b'%', b'8' | b'9' | b'A' | b'B', ..] => is_hex(low),
        [b'%', b'2' | b'3', low, next, ..] => is_hex(low) && (next.is_ascii_alphabetic() || *next == b'%'),
        _ => false,
    }
}

impl Dialect {
    /// What follows the mark, if `text` starts as a comment does.
    pub fn after_mark(self, text: &str) -> Option<&str> {
        text.strip_prefix(COMMENT_MARKS).filter(|_| self.has_comments && !starts_encoded(text))
    }

    /// A reader for rewritten text.
    pub fn csv_reader<R: Read>(self, strict: R) -> csv::Reader<R> {
        csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .quoting(self.quotes != Quotes::None)
            .delimiter(self.delimiter.byte())
            .terminator(csv::Terminator::Any(b'\n'))
            .from_reader(strict)
    }

    /// The fields of a single row, or none if its quotes are unsound. It stops one past the limit.
    pub fn split(self, line: &str) -> Vec<String> {
        let (strict, true) = tidy::sound_start(Self { list_width: None, ..self }, &format!("{line}\n"))
        else {
            return Vec::new();
        };
        // Making a CSV reader takes far longer than splitting a line.
        if !strict.contains(&b'"') {
            let text = String::from_utf8_lossy(&strict);
            let row = text.strip_suffix('\n').filter(|row| !row.is_empty());
            let fields = row.into_iter().flat_map(|row| row.split(char::from(self.delimiter.byte())));
            return fields.take(limits::COLUMNS + 1).map(str::to_owned).collect();
        }
        let record = self.csv_reader(&strict[..]).into_records().flatten().next();
        record.iter().flatten().take(limits::COLUMNS + 1).map(str::to_owned).collect()
    }
}
