//! Reads graph files as people have them, into one list of edges.
//!
//! `input` turns a file's bytes into text. `formats` recognises the text and parses it. Every
//! parser feeds a [`Builder`], and `join` makes one list of all the files. This tree and `formats`
//! use nothing else in the command, so tests and fuzzers can include both through this file.

mod builder;
mod compression;
mod cost;
mod decimal;
mod decode;
mod doubts;
#[path = "../formats/mod.rs"]
mod formats;
mod input;
mod join;
mod labels;
mod limits;
mod lines;
mod names;
mod numbering;
mod options;
mod remark;
mod texts;

use std::io::Read;

pub use builder::{Builder, Edge};
pub use cost::{CLOSED, Costs, MISSING, format_cost};
pub use decimal::DecimalMark;
pub use formats::{Delimiter, Format, Quotes};
pub use labels::{LabelSeparator, cell_of, split_labels};
pub use names::Names;
pub use options::{ColumnChoices, GraphFile, ReadOptions};
pub use remark::{Remark, quoted};
pub use texts::Texts;

/// An RDF file's prefixes, each with the IRI that it stands for.
pub type Prefixes = std::collections::BTreeMap<String, String>;

/// A graph's edges, by column. Edges count from 0 in file order, vertices in order of appearance.
#[derive(Default)]
pub struct EdgeList {
    pub vertices: Names,
    pub sources: Vec<u32>,
    pub targets: Vec<u32>,
    pub undirected: Vec<bool>,
    /// The distinct sets of labels; [`split_labels`] takes one apart.
    pub label_cells: Names,
    /// For each edge, its entry in `label_cells`.
    pub label_cell_of: Vec<u32>,
    /// Vertices that have labels, each with its entry in `label_cells`.
    pub labelled_vertices: Vec<[u32; 2]>,
    pub ids: Option<Texts>,
    pub costs: Option<Costs>,
    /// `None` unless a file is RDF.
    pub prefixes: Option<Prefixes>,
    /// The id spaces that vertex names start with, as in `Actor:2`.
    pub spaces: Vec<String>,
    pub lines: lines::LineMap,
    pub files: Vec<Account>,
    /// Every guess that was made, and every line with content that did not become an edge.
    pub warnings: Vec<Remark>,
    pub notes: Vec<String>,
}

/// How one file was read.
#[derive(Default)]
pub struct Account {
    pub origin: String,
    pub first_edge: usize,
    pub format: String,
    /// Lines such as `column 1: source`.
    pub roles: Vec<String>,
    pub direction: String,
    /// The columns or attributes that have no role.
    pub unused: Vec<String>,
    /// Whatever else was left out.
    pub skipped: Vec<String>,
    /// Nothing was left to decide: the file is CSV, and each column is named after its role.
    pub is_plain: bool,
}

/// Where each edge was read.
#[derive(Default)]
pub struct Provenance {
    pub lines: lines::LineMap,
    pub files: Vec<Account>,
}

impl EdgeList {
    /// A remark on an edge, with its file and line.
    fn remark_on(&self, edge: usize, cause: String) -> Remark {
        locate(&self.files, &self.lines, edge, cause)
    }
}

impl Provenance {
    /// A remark on an edge, with its file and line.
    pub fn remark_on(&self, edge: usize, cause: String) -> Remark {
        locate(&self.files, &self.lines, edge, cause)
    }
}

fn locate(files: &[Account], lines: &lines::LineMap, edge: usize, cause: String) -> Remark {
    let file = &files[files.partition_point(|file| file.first_edge <= edge) - 1];
    Remark::at(lines.of(edge), cause).in_file(&file.origin)
}

/// Reads any number of files into one list.
pub struct Reader<'a> {
    options: &'a ReadOptions,
    parts: Vec<builder::Part>,
    memory: formats::Memory,
}

impl<'a> Reader<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self { options, parts: Vec::new(), memory: formats::Memory::default() }
    }

    /// Reads `bytes` to their end, or to the first fault.
    pub fn add_file(&mut self, file: &GraphFile, bytes: impl Read) -> Result<(), Remark> {
        let is_vertex = |name: &str| self.parts.iter().any(|part| part.list.vertices.find(name).is_some());
        let part = builder::build(file, self.options, |builder| {
            let mut input = input::Input::open(bytes, self.options, file)?;
            let context = formats::Context { file, options: self.options, is_vertex: &is_vertex };
            formats::parse(&mut input, &context, &mut self.memory, builder)?;
            builder.about.warnings.extend(input.warning());
            Ok(())
        })?;
        self.parts.push(part);
        Ok(())
    }

    /// Takes a file's edges from `parse`, for a format that this tree does not know.
    pub fn add_parsed(
        &mut self,
        file: &GraphFile,
        parse: impl FnOnce(&mut Builder) -> Result<(), Remark>,
    ) -> Result<(), Remark> {
        self.parts.push(builder::build(file, self.options, parse)?);
        Ok(())
    }

    pub fn finish(self) -> Result<EdgeList, Remark> {
        join::join(self.parts, self.options)
    }
}

/// Reads one file that has no name.
#[allow(dead_code, reason = "tests and fuzzers come in here")]
pub fn read(bytes: impl Read, options: &ReadOptions) -> Result<EdgeList, Remark> {
    let mut reader = Reader::new(options);
    reader.add_file(&GraphFile::default(), bytes)?;
    reader.finish()
}
