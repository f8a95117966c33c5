//! Rewrites loose text as strict CSV, line for line.
//!
//! The csv crate accepts anything: an unclosed quote swallows the rest of the file, and a space
//! before a quote changes its meaning. So padding and comments go here, and quotes are checked.

use std::io::{self, Cursor, Read};

use super::dialect::{Delimiter, Dialect, Quotes};
use crate::edge_list::input::Input;
use crate::edge_list::lines::{count_line_ends, split_line};
use crate::edge_list::{Remark, limits};

const PLAIN_QUOTES_ADVICE: &str = "if quotes are plain text in this file, pass `--quotes none`";

/// As much of `text` as is sound, rewritten, and whether that is all of it.
pub fn sound_start(dialect: Dialect, text: &str) -> (Vec<u8>, bool) {
    let (mut tidier, mut strict) = (Tidier::new(dialect, 1), Vec::new());
    let is_whole = tidier.rewrite(text, &mut strict).is_ok() && tidier.open_quote.is_none();
    if !is_whole {
        strict.truncate(memchr::memrchr(b'\n', &strict).map_or(0, |end| end + 1));
    }
    (strict, is_whole)
}

struct Tidier {
    dialect: Dialect,
    line: u64,
    /// The line of the quote that opened the field which the last block ended in.
    open_quote: Option<u64>,
    /// How long the row is so far, if a quoted field has carried it past the end of a line.
    row_bytes: usize,
    /// The first comment that could be an edge, and how many there are.
    doubtful_comments: Option<(u64, u64)>,
}

impl Tidier {
    fn new(dialect: Dialect, line: u64) -> Self {
        Self { dialect, line, open_quote: None, row_bytes: 0, doubtful_comments: None }
    }

    /// `block` is whole lines.
    fn rewrite(&mut self, block: &str, out: &mut Vec<u8>) -> Result<(), Remark> {
        if self.open_quote.is_none() && self.is_strict(block.as_bytes()) {
            self.line += count_line_ends(block.as_bytes());
            out.extend_from_slice(block.as_bytes());
            return Ok(());
        }
        let mut rest = block;
        while !rest.is_empty() {
            if self.open_quote.is_none() {
                rest = self.skip_padding(rest);
                if self.take_comment(rest) {
                    rest = self.end_line(rest, out);
                    continue;
                }
            }
            let (before, line) = (out.len(), self.open_quote.unwrap_or(self.line));
            rest = self.rewrite_row(rest, out)?;
            self.row_bytes = if self.open_quote.is_some() { self.row_bytes + out.len() - before } else { 0 };
            if self.row_bytes > limits::TOKEN_BYTES {
                let mut remark = limits::too_long(line, "the row with the quote that opens here");
                remark.cause += &format!("; {PLAIN_QUOTES_ADVICE}");
                return Err(remark);
            }
        }
        Ok(())
    }

    /// A quick test that errs towards "no". It has no branches, so that it is vectorised.
    fn is_strict(&self, block: &[u8]) -> bool {
        let delimiter = self.dialect.delimiter.byte();
        let blanks = self.dialect.delimiter == Delimiter::Blanks;
        let bounds = |byte: u8| (byte == delimiter) | (byte == b'\n');
        let may_pad = |byte: u8| {
            (byte.wrapping_sub(b'!') > b'~' - b'!') & (blanks | (byte != delimiter)) & (byte != b'\n')
        };
        let is_loose = |before: u8, byte: u8| {
            (byte == b'"')
                | (byte == b'\r')
                | (blanks & (byte == b'\t'))
                | ((before == b'\n') & ((byte == b'#') | (byte == b'%')))
                | (bounds(before) & may_pad(byte))
                | (may_pad(before) & bounds(byte))
        };
        let Some((&first, after)) = block.split_first() else { return true };
        let pairs = block.iter().zip(after);
        !pairs.fold(is_loose(b'\n', first), |loose, (&before, &byte)| loose | is_loose(before, byte))
    }

    fn take_comment(&mut self, rest: &str) -> bool {
        let Some(after_mark) = self.dialect.after_mark(rest) else { return false };
        let text = split_line(after_mark).0;
        let delimits = |byte: &u8| self.dialect.delimiter.matches(*byte);
        let could_be_edge = match self.dialect.list_width {
            Some(width) => {
                let fields = text.as_bytes().split(delimits).filter(|field| !field.is_empty());
                text.starts_with(char::is_alphanumeric) && fields.count() == width
            }
            None => {
                // In `# ,b` the mark is a padded name.
                let is_name = self.skip_padding(text).as_bytes().first().is_some_and(delimits);
                if is_name || !(text.is_empty() || text.starts_with(' ')) {
                    return false;
                }
                true
            }
        };
        if could_be_edge {
            self.doubtful_comments.get_or_insert((self.line, 0)).1 += 1;
        }
        true
    }

    /// Returns what follows the row.
    fn rewrite_row<'a>(&mut self, mut rest: &'a str, out: &mut Vec<u8>) -> Result<&'a str, Remark> {
        let delimiter = self.dialect.delimiter;
        let ends_field = |byte: u8| delimiter.matches(byte) || matches!(byte, b'\n' | b'\r');
        loop {
            if self.open_quote.is_none() && rest.starts_with('"') && self.dialect.quotes != Quotes::None {
                self.open_quote = Some(self.line);
                out.push(b'"');
                rest = &rest[1..];
            }
            let mut is_delimited = false;
            if let Some(opened) = self.open_quote {
                let Some(after) = self.copy_quoted(rest, out) else { return Ok("") };
                is_delimited = delimiter == Delimiter::Blanks && after.starts_with([' ', '\t']);
                rest = self.skip_padding(after);
                if !is_delimited && !rest.bytes().next().is_none_or(ends_field) {
                    let advice = match out.ends_with(b"\\\"") && self.dialect.quotes == Quotes::Doubled {
                        true => "if a backslash escapes a quote in this file, pass `--quotes backslash`",
                        false => PLAIN_QUOTES_ADVICE,
                    };
                    let cause = format!(
                        "a field starts with a quote but does not end with one; {advice}; \
                         otherwise double the quotes in a name, and quote the whole field"
                    );
                    return Err(Remark::at(opened, cause));
                }
            } else {
                let (field, after) = rest.split_at(rest.bytes().position(ends_field).unwrap_or(rest.len()));
                out.extend_from_slice(field.trim_end_matches(|c| delimiter.is_padding(c)).as_bytes());
                rest = after;
            }
            if rest.bytes().next().is_some_and(|byte| delimiter.matches(byte)) {
                is_delimited = true;
                rest = self.skip_padding(&rest[1..]);
            }
            let at_line_end = matches!(rest.bytes().next(), None | Some(b'\n' | b'\r'));
            if !is_delimited || (at_line_end && delimiter == Delimiter::Blanks) {
                return Ok(self.end_line(rest, out));
            }
            out.push(delimiter.byte());
        }
    }

    /// Copies up to and with the closing quote, and returns what follows it, if it is in `text`.
    fn copy_quoted<'a>(&mut self, text: &'a str, out: &mut Vec<u8>) -> Option<&'a str> {
        let bytes = text.as_bytes();
        let (mut copied, mut end) = (0, 0);
        while end < bytes.len() && self.open_quote.is_some() {
            match (bytes[end], bytes.get(end + 1)) {
                (b'\\', Some(&escaped @ (b'"' | b'\\'))) if self.dialect.quotes == Quotes::Backslash => {
                    out.extend_from_slice(&bytes[copied..end]);
                    out.extend_from_slice(if escaped == b'"' { b"\"\"" } else { b"\\" });
                    end += 1;
                    copied = end + 1;
                }
                (b'"', Some(b'"')) => end += 1,
                (b'"', _) => self.open_quote = None,
                (b'\r', Some(b'\n')) => {}
                (b'\n' | b'\r', _) => self.line += 1,
                _ => {}
            }
            end += 1;
        }
        out.extend_from_slice(&bytes[copied..end]);
        self.open_quote.is_none().then(|| &text[end..])
    }

    fn skip_padding<'a>(&self, text: &'a str) -> &'a str {
        text.trim_start_matches(|c| self.dialect.delimiter.is_padding(c))
    }

    fn end_line<'a>(&mut self, rest: &'a str, out: &mut Vec<u8>) -> &'a str {
        self.line += 1;
        out.push(b'\n');
        split_line(rest).1
    }
}

/// The rows of a file as strict CSV. Its errors are [`Remark`]s inside `io::Error`s.
pub struct StrictCsv<'a, 'b> {
    input: &'a mut Input<'b>,
    tidier: Tidier,
    ready: Cursor<Vec<u8>>,
}

impl<'a, 'b> StrictCsv<'a, 'b> {
    pub fn new(input: &'a mut Input<'b>, dialect: Dialect) -> Self {
        Self { tidier: Tidier::new(dialect, input.first_line), input, ready: Cursor::default() }
    }

    pub fn warning(&self) -> Option<Remark> {
        self.tidier.doubtful_comments.map(|(line, count)| {
            let cause = format!(
                "skipped a comment among the rows ({count} in all); if it is an edge, \
                 quote its first field, or pass --no-comments if the file has none"
            );
            Remark::at(line, cause)
        })
    }

    /// Returns false at the end of the file.
    fn refill(&mut self) -> Result<bool, Remark> {
        match (self.input.next_block()?, self.tidier.open_quote) {
            (Some(block), _) => {
                self.ready.set_position(0);
                self.ready.get_mut().clear();
                self.tidier.rewrite(&block, self.ready.get_mut()).map(|()| true)
            }
            (None, Some(line)) => Err(Remark::at(
                line,
                format!("a quote opens here and is never closed; {PLAIN_QUOTES_ADVICE}"),
            )),
            (None, None) => Ok(false),
        }
    }
}

impl Read for StrictCsv<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(buffer)?;
            if count > 0 || buffer.is_empty() || !self.refill().map_err(io::Error::other)? {
                return Ok(count);
            }
        }
    }
}
