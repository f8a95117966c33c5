//! Turns bytes in any encoding into blocks of whole UTF-8 lines.

use std::io::Read;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::formats::{is_xml, refuse_binary};
use super::limits;
use super::lines::count_line_ends;
use super::remark::Remark;

const CHUNK_BYTES: usize = 64 * 1024;

/// Stands in for bytes that the declared encoding forbids, so that the UTF-8 check finds their line.
const NEVER_UTF_8: u8 = 0xFF;

/// What is known of the encoding so far.
#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    Declared(&'static Encoding),
    OnlyAscii,
    Utf8,
    NotUtf8 { line: u64 },
}

pub struct Blocks<R> {
    input: R,
    at_end: bool,
    /// XML is often all on one line, so it is cut after any tag.
    is_xml: bool,
    transcoder: Option<Decoder>,
    evidence: Evidence,
    /// Read, and transcoded if need be, but not yet handed out.
    pending: Vec<u8>,
    /// The line on which `pending` starts.
    line: u64,
}

impl<R: Read> Blocks<R> {
    pub fn new(input: R, chosen: Option<&'static Encoding>) -> Result<Self, Remark> {
        let mut blocks = Self {
            input,
            at_end: false,
            is_xml: false,
            transcoder: None,
            evidence: Evidence::OnlyAscii,
            pending: Vec::new(),
            line: 1,
        };
        let start = blocks.read_chunk()?;
        refuse_binary(&start)?;
        let (marked, mark_len) = Encoding::for_bom(&start).unzip();
        if let Some(encoding) =
            marked.or(chosen).or_else(|| unmarked_utf16(&start)).or_else(|| declared_in_xml(&start))
        {
            blocks.evidence = Evidence::Declared(encoding);
            blocks.transcoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        }
        blocks.append(&start[mark_len.unwrap_or(0)..]);
        blocks.is_xml = is_xml(&blocks.pending);
        Ok(blocks)
    }

    /// One or more lines, the last with its line end. A CRLF is never split.
    pub fn next_block(&mut self) -> Result<Option<String>, Remark> {
        let mut searched = 0;
        let cut = loop {
            if let Some(nul) = memchr::memchr(0, &self.pending[searched..]) {
                let line = self.line + count_line_ends(&self.pending[..searched + nul]);
                let cause = "found a NUL byte: the file is not text, or needs --encoding";
                return Err(Remark::at(line, cause));
            }
            if self.at_end {
                break self.pending.len();
            }
            // The last byte waits, as it may be the first half of a CRLF.
            let settled = self.pending.len().saturating_sub(1);
            let tag_end = if self.is_xml { b'>' } else { b'\n' };
            if let Some(end) = memchr::memrchr3(b'\n', b'\r', tag_end, &self.pending[searched..settled]) {
                let end = searched + end;
                break end + 1 + usize::from(self.pending[end..].starts_with(b"\r\n"));
            }
            if settled > limits::TOKEN_BYTES {
                return Err(limits::too_long(self.line, "this line"));
            }
            searched = settled;
            let chunk = self.read_chunk()?;
            self.append(&chunk);
        };
        if cut == 0 {
            return Ok(None);
        }
        let rest = self.pending.split_off(cut);
        let mut bytes = std::mem::replace(&mut self.pending, rest);
        if self.at_end && !matches!(bytes.last(), Some(b'\n' | b'\r')) {
            bytes.push(b'\n');
        }
        let block = self.decode(&bytes)?;
        self.line += count_line_ends(&bytes);
        Ok(Some(block))
    }

    pub fn warning(&self) -> Option<Remark> {
        let Evidence::NotUtf8 { line } = self.evidence else { return None };
        let cause = "the text is not UTF-8, so it was read as Windows-1252; \
                     --encoding confirms this or names another encoding";
        Some(Remark::at(line, cause))
    }

    fn read_chunk(&mut self) -> Result<Vec<u8>, Remark> {
        let mut chunk = Vec::with_capacity(CHUNK_BYTES);
        self.input.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut chunk)?;
        self.at_end = chunk.len() < CHUNK_BYTES;
        Ok(chunk)
    }

    fn append(&mut self, mut chunk: &[u8]) {
        let Some(transcoder) = &mut self.transcoder else {
            return self.pending.extend_from_slice(chunk);
        };
        let mut utf8 = [0; 4096];
        loop {
            let (result, read, written) =
                transcoder.decode_to_utf8_without_replacement(chunk, &mut utf8, self.at_end);
            self.pending.extend_from_slice(&utf8[..written]);
            chunk = &chunk[read..];
            match result {
                DecoderResult::InputEmpty => return,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => self.pending.push(NEVER_UTF_8),
            }
        }
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<String, Remark> {
        if let Ok(text) = str::from_utf8(bytes) {
            let settled = matches!(self.evidence, Evidence::Declared(_) | Evidence::Utf8);
            if settled || text.is_ascii() {
                return Ok(text.to_owned());
            }
        }
        let mut text = String::with_capacity(bytes.len());
        let mut line = self.line;
        let mut after_return = false;
        for piece in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
            self.decode_line(piece, line, &mut text)?;
            line += u64::from(!(after_return && piece == b"\n"));
            after_return = piece.ends_with(b"\r");
        }
        Ok(text)
    }

    fn decode_line(&mut self, bytes: &[u8], line: u64, text: &mut String) -> Result<(), Remark> {
        let refuse = |cause: &str| {
            let advice = "save the file as UTF-8, or name its encoding with --encoding";
            Err(Remark::at(line, format!("{cause}; {advice}")))
        };
        match (str::from_utf8(bytes), self.evidence) {
            (Ok(valid), _) if valid.is_ascii() => text.push_str(valid),
            (Ok(_), Evidence::NotUtf8 { line }) => {
                return refuse(&format!("this line is UTF-8, but line {line} is not"));
            }
            (Ok(valid), evidence) => {
                if evidence == Evidence::OnlyAscii {
                    self.evidence = Evidence::Utf8;
                }
                text.push_str(valid);
            }
            (Err(_), Evidence::Declared(encoding)) => {
                return refuse(&format!("this line is not valid {}", encoding.name()));
            }
            (Err(_), Evidence::Utf8) => return refuse("this line is not UTF-8, but earlier ones are"),
            (Err(_), _) if !looks_western(bytes) => {
                return refuse("the text is not UTF-8, and does not look like Windows-1252");
            }
            (Err(_), evidence) => {
                if evidence == Evidence::OnlyAscii {
                    self.evidence = Evidence::NotUtf8 { line };
                }
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(bytes).0);
            }
        }
        Ok(())
    }
}

/// Western languages have accents here and there. Other scripts, and UTF-8 with a stray byte,
/// show as runs of high bytes or as well-formed UTF-8 sequences.
fn looks_western(line: &[u8]) -> bool {
    let has_run = line.windows(4).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    // Only leads that start accented letters: "ß" or "É" before a curly quote is well-formed too.
    let has_utf8 = line.windows(2).any(|pair| matches!(pair, [0xC3, 0x80..=0xBF]));
    !has_run && !has_utf8
}

/// The encoding in `<?xml version="1.0" encoding="ISO-8859-1"?>`.
fn declared_in_xml(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = start.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let name = after.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)?;
    // A file that reads as ASCII this far is not UTF-16, whatever it says.
    Encoding::for_label_no_replacement(name).filter(|encoding| encoding.is_ascii_compatible())
}

/// A file that starts with two ASCII characters shows UTF-16 by where its zero bytes are.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}
