//! N-Triples and Turtle, and their kin with named graphs, N-Quads and TriG.
//!
//! A vertex or label is named by its IRI without the angle brackets. Literals and blank nodes are
//! named as in N-Triples.

use std::collections::HashMap;
use std::fmt::Write;

use oxrdf::{GraphName, NamedOrBlankNodeRef, Quad, TermRef};
use oxttl::{NQuadsParser, TriGParser, TurtleSyntaxError};

use super::Format;
use crate::edge_list::input::Input;
use crate::edge_list::lines::count_line_ends;
use crate::edge_list::{Builder, Edge, LabelSeparator, Prefixes, Remark, limits, quoted};

/// The parser makes up a long random label for each `[]`.
const RANDOM_LABEL_DIGITS: usize = 20;

const TURTLE_ADVICE: &str = "; if the file is Turtle and not N-Triples, pass `--input-format turtle`";

/// `rows` are the first lines that are not comments.
pub fn sniff(head: &str, rows: &[&str]) -> Option<Format> {
    let first = rows.first()?;
    let word = first.split(|c: char| c.is_whitespace() || c == ':' || c == '<').next()?.to_lowercase();
    let is_directive = matches!(&word[..], "@prefix" | "@base" | "prefix" | "base") && first.contains('<');
    let declares = |row: &&str| row.starts_with("@prefix ") && row.contains('<');
    if is_directive || rows.iter().any(declares) {
        return Some(Format::Turtle);
    }
    if !first.starts_with(['<', '[']) && !first.starts_with("_:") {
        return None;
    }
    let is_statement = |row: &&str| {
        let mut quads = NQuadsParser::new().lenient().for_slice(row);
        quads.next().is_some_and(|quad| quad.is_ok()) && quads.next().is_none()
    };
    // Triples without their full stops are only delimited text.
    let ends_statement = |row: &&str| row.ends_with('.');
    if rows.iter().all(is_statement) && rows.iter().any(ends_statement) {
        return Some(Format::NTriples);
    }
    let starts_as_turtle = || TriGParser::new().lenient().for_slice(head).take(2).all(|quad| quad.is_ok());
    let is_turtle = rows.iter().any(|row| row.ends_with(['.', ';'])) && starts_as_turtle();
    // A first line that is whole shows N-Triples, with a fault further on.
    (is_turtle.then_some(Format::Turtle))
        .or((is_statement(first) && ends_statement(first)).then_some(Format::NTriples))
}

// Published dumps are full of IRIs that are not strictly valid, so both parsers are lenient.
pub fn parse_ntriples(input: &mut Input, builder: &mut Builder) -> Result<(), Remark> {
    let mut parser = NQuadsParser::new().lenient().low_level();
    let mut sink = Sink::new(builder, input, None)?;
    while !parser.is_end() {
        let block = input.next_block()?;
        match &block {
            Some(block) => parser.extend_from_slice(block.as_bytes()),
            None => parser.end(),
        }
        sink.take(&block.unwrap_or_default(), std::iter::from_fn(|| parser.parse_next()))?;
    }
    sink.finish(["N-Triples", "N-Quads"], Prefixes::new());
    Ok(())
}

pub fn parse_turtle(input: &mut Input, builder: &mut Builder) -> Result<(), Remark> {
    let mut parser = TriGParser::new().lenient().low_level();
    let mut sink = Sink::new(builder, input, Some(HashMap::new()))?;
    let mut nesting = Nesting::default();
    while !parser.is_end() {
        let block = input.next_block()?;
        match &block {
            Some(block) => {
                if let Some(at) = nesting.too_deep_at(block.as_bytes()) {
                    return Err(limits::too_deep(
                        sink.line + count_line_ends(&block.as_bytes()[..at]),
                        "brackets",
                    ));
                }
                parser.extend_from_slice(block.as_bytes());
            }
            None => parser.end(),
        }
        sink.take(&block.unwrap_or_default(), std::iter::from_fn(|| parser.parse_next()))?;
    }
    let prefixes = parser.prefixes().map(|(prefix, iri)| (prefix.to_owned(), iri.to_owned()));
    sink.finish(["Turtle", "TriG"], prefixes.collect());
    Ok(())
}

struct Sink<'a, 'b> {
    builder: &'a mut Builder<'b>,
    first_line: u64,
    /// The line on which the next block starts.
    line: u64,
    bytes_since_triple: usize,
    has_named_graphs: bool,
    /// In Turtle, a number for each blank node without a label, so that its name is the same in every run.
    unlabelled: Option<HashMap<String, usize>>,
    names: [String; 2],
}

impl<'a, 'b> Sink<'a, 'b> {
    fn new(
        builder: &'a mut Builder<'b>,
        input: &Input,
        unlabelled: Option<HashMap<String, usize>>,
    ) -> Result<Self, Remark> {
        builder.lacks_costs(Remark::on_file("RDF has no costs"))?;
        let (line, names) = (input.first_line, Default::default());
        Ok(Self {
            builder,
            first_line: line,
            line,
            bytes_since_triple: 0,
            has_named_graphs: false,
            unlabelled,
            names,
        })
    }

    /// Takes the quads that `block` has completed.
    fn take(
        &mut self,
        block: &str,
        quads: impl Iterator<Item = Result<Quad, TurtleSyntaxError>>,
    ) -> Result<(), Remark> {
        self.bytes_since_triple += block.len();
        for quad in quads {
            let quad = quad.map_err(|error| {
                let message: String =
                    error.message().chars().take(200).flat_map(char::escape_debug).collect();
                let message = message.replace("\\'", "'").replace("\\\"", "\"");
                // Turtle may start with lines that are N-Triples too.
                let advice = if self.unlabelled.is_none() { TURTLE_ADVICE } else { "" };
                Remark::at(
                    self.first_line + error.location().start.line,
                    format!("bad RDF: {message}{advice}"),
                )
            })?;
            self.add(&quad).map_err(Remark::on_file)?;
            self.bytes_since_triple = 0;
        }
        self.line += count_line_ends(block.as_bytes());
        if self.bytes_since_triple > limits::TOKEN_BYTES {
            return Err(limits::too_long(self.line, "the statement that reaches this line"));
        }
        Ok(())
    }

    fn add(&mut self, quad: &Quad) -> Result<(), String> {
        self.has_named_graphs |= quad.graph_name != GraphName::DefaultGraph;
        let [source, target] = &mut self.names;
        let subject = TermRef::from(NamedOrBlankNodeRef::from(&quad.subject));
        let edge = Edge {
            source: name(subject, source, &mut self.unlabelled)?,
            target: name(quad.object.as_ref(), target, &mut self.unlabelled)?,
            labels: checked(quad.predicate.as_str())?,
            line: self.first_line + self.builder.edge_count() as u64,
            ..Edge::default()
        };
        self.builder.edge(edge)
    }

    fn finish(self, formats: [&str; 2], prefixes: Prefixes) {
        let about = &mut self.builder.about;
        about.label_separator = LabelSeparator::None;
        about.prefixes = Some(prefixes);
        about.account.format = formats[usize::from(self.has_named_graphs)].into();
        about.account.roles =
            ["subject: source", "predicate: label", "object: target"].map(String::from).into();
        about.account.skipped.extend(self.has_named_graphs.then(|| "the names of the graphs".to_owned()));
    }
}

fn name<'a>(
    term: TermRef<'a>,
    buffer: &'a mut String,
    unlabelled: &mut Option<HashMap<String, usize>>,
) -> Result<&'a str, String> {
    let is_random =
        |label: &str| label.len() >= RANDOM_LABEL_DIGITS && label.bytes().all(|c| c.is_ascii_hexdigit());
    buffer.clear();
    let written = match (term, unlabelled) {
        (TermRef::NamedNode(iri), _) => return checked(iri.as_str()),
        (TermRef::BlankNode(node), Some(numbers)) if is_random(node.as_str()) => {
            let next = numbers.len() + 1;
            // No label in a file can hold a `#`.
            write!(buffer, "_:#{}", numbers.entry(node.as_str().to_owned()).or_insert(next))
        }
        _ => write!(buffer, "{term}"),
    };
    written.expect("a string takes any text");
    Ok(buffer)
}

/// The lenient parser would let an IRI that lacks its `>` swallow the next line.
#[inline]
fn checked(iri: &str) -> Result<&str, String> {
    if iri.is_empty() {
        // `<>` is the document itself, which has no address here.
        return Ok("<>");
    }
    match memchr::memchr3(b'\n', b'\r', b'\0', iri.as_bytes()) {
        Some(_) => {
            Err(format!("bad RDF: the IRI {} holds a line break or a NUL; is a `>` missing?", quoted(iri)))
        }
        None => Ok(iri),
    }
}

/// Counts Turtle's open brackets, as the parser sets no limit to them.
#[derive(Default)]
struct Nesting {
    depth: usize,
    /// What ends the string, IRI or comment that the last block ended in.
    closer: Option<&'static [u8]>,
}

impl Nesting {
    fn too_deep_at(&mut self, block: &[u8]) -> Option<usize> {
        const SPANS: [(&[u8], &[u8]); 6] = [
            (b"\"\"\"", b"\"\"\""),
            (b"'''", b"'''"),
            (b"\"", b"\""),
            (b"'", b"'"),
            (b"<", b">"),
            (b"#", b"\n"),
        ];
        let mut at = 0;
        while let Some(&byte) = block.get(at) {
            let mut step = 1;
            match (self.closer, byte) {
                (Some(b"\n"), b'\n' | b'\r') => self.closer = None,
                (Some(b"\n"), _) => {}
                (_, b'\\') => step = 2,
                (Some(closer), _) if byte == closer[0] && block[at..].starts_with(closer) => {
                    (self.closer, step) = (None, closer.len());
                }
                (None, b'[' | b'(') if self.depth == limits::NESTING => return Some(at),
                (None, b'[' | b'(') => self.depth += 1,
                (None, b']' | b')') => self.depth = self.depth.saturating_sub(1),
                (None, b'"' | b'\'' | b'<' | b'#') => {
                    let (opener, closer) =
                        SPANS.iter().find(|(opener, _)| block[at..].starts_with(opener))?;
                    (self.closer, step) = (Some(*closer), opener.len());
                }
                _ => {}
            }
            at += step;
        }
        None
    }
}
