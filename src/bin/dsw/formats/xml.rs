//! XML as a stream of tags and text, within the limits.
//!
//! A DOCTYPE is passed over, so no entity is ever fetched or expanded, except XML's own five.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::edge_list::input::Input;
use crate::edge_list::{Remark, limits, quoted};

pub enum Token<'a> {
    Open(Tag<'a>),
    Text(&'a str),
    /// Closes the tag that was opened last.
    Close,
}

pub struct Tag<'a>(&'a BytesStart<'a>);

impl<'a> Tag<'a> {
    pub fn name(&self) -> &'a str {
        let name = self.0.name().0;
        name.split_once(':').map_or(name, |(_, local)| local)
    }

    /// The values of the attributes that are `wanted`.
    pub fn get<const N: usize>(&self, wanted: [&str; N]) -> Result<[Option<Cow<'a, str>>; N], String> {
        let mut values = [const { None }; N];
        for attribute in self.0.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            if let Some(place) = wanted.iter().position(|name| *name == attribute.key.0) {
                let value = attribute.normalized_value(XmlVersion::Explicit1_0).map_err(malformed)?;
                if values[place].replace(value).is_some() {
                    return Err(malformed(format_args!("the attribute {:?} is given twice", wanted[place])));
                }
            }
        }
        Ok(values)
    }
}

fn malformed(cause: impl std::fmt::Display) -> String {
    let cause: String = cause.to_string().chars().take(200).filter(|c| !c.is_control()).collect();
    format!("bad XML: {cause}")
}

/// Visits each token, with the line on which it ends.
pub fn read(
    input: &mut Input,
    mut visit: impl FnMut(Token, u64) -> Result<(), String>,
) -> Result<(), Remark> {
    let line = input.first_line;
    let mut reader = Reader::from_reader(Source { input, block: String::new(), at: 0, line, token_bytes: 0 });
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut depth) = (Vec::new(), 0);
    loop {
        buffer.clear();
        reader.get_mut().token_bytes = 0;
        let event = reader.read_event_into(&mut buffer);
        let line = reader.get_ref().line;
        let event = event.map_err(|error| match &error {
            quick_xml::Error::Io(error) => match error.get_ref().and_then(|inner| inner.downcast_ref()) {
                Some(remark) => Remark::clone(remark),
                None => Remark::on_file(error.to_string()),
            },
            _ => Remark::at(line, malformed(error)),
        })?;
        let outcome = match &event {
            Event::Start(_) if depth == limits::NESTING => return Err(limits::too_deep(line, "elements")),
            Event::Start(start) => {
                depth += 1;
                visit(Token::Open(Tag(start)), line)
            }
            Event::End(_) => {
                depth -= 1;
                visit(Token::Close, line)
            }
            Event::Text(text) => visit(Token::Text(text), line),
            Event::CData(text) => visit(Token::Text(text), line),
            Event::GeneralRef(name) => match (name.resolve_char_ref(), resolve_xml_entity(name)) {
                (Ok(Some(c)), _) => visit(Token::Text(c.encode_utf8(&mut [0; 4])), line),
                (_, Some(text)) => visit(Token::Text(text), line),
                _ => Err(malformed(format_args!("the entity {} is not one of XML's own", quoted(name)))),
            },
            Event::Eof if depth > 0 => Err(malformed("the file ends inside an element; is it cut short?")),
            Event::Eof => return Ok(()),
            _ => Ok(()),
        };
        outcome.map_err(|cause| Remark::at(line, cause))?;
    }
}

/// Hands the text to the parser, and counts what it takes.
struct Source<'a, 'b> {
    input: &'a mut Input<'b>,
    block: String,
    at: usize,
    line: u64,
    token_bytes: usize,
}

impl BufRead for Source<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.at == self.block.len() {
            if self.token_bytes > limits::TOKEN_BYTES {
                return Err(io::Error::other(limits::too_long(
                    self.line,
                    "the tag or text that reaches this line",
                )));
            }
            (self.block, self.at) =
                (self.input.next_block().map_err(io::Error::other)?.unwrap_or_default(), 0);
        }
        Ok(&self.block.as_bytes()[self.at..])
    }

    fn consume(&mut self, count: usize) {
        let taken = &self.block.as_bytes()[self.at..self.at + count];
        self.line += taken.iter().filter(|&&byte| byte == b'\n').count() as u64;
        self.at += count;
        self.token_bytes += count;
    }
}

impl Read for Source<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
