//! Opens the files that the arguments name, and makes one graph of them.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use dsw::Db;

use super::{Facts, Graph, build, saved};
use crate::args::{Reading, Text};
use crate::edge_list::{GraphFile, Provenance, Reader, Remark};
use crate::messages::{Failure, note, warn};
use crate::progress::LoadingBar;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Shortest,
    Cheapest,
    Info,
    Import,
}

enum Content {
    Text(Box<dyn Read>),
    Saved(Db),
}

impl Graph {
    pub fn load(paths: &[PathBuf], reading: &Reading, purpose: Purpose) -> Result<Self, Failure> {
        let arguments =
            paths.iter().map(|path| (path, false)).chain(reading.vertices.iter().map(|path| (path, true)));
        let files: Vec<(&Path, GraphFile)> = arguments
            .map(|(argument, holds_vertices)| describe(argument, holds_vertices, paths.len(), reading))
            .collect();
        if files.iter().filter(|(path, _)| is_standard_input(path)).count() > 1 {
            return Err(Failure::BadInput("standard input can be read only once".into()));
        }
        let origin = match &files[..paths.len()] {
            [(_, only)] => only.origin.clone(),
            several => format!("{} and {} more", several[0].1.origin, several.len() - 1),
        };
        let mut options = reading.options();
        options.read_costs = matches!(purpose, Purpose::Cheapest | Purpose::Import);
        options.costs_optional = purpose == Purpose::Import && options.columns.cost.is_none();

        let mut reader = Reader::new(&options);
        for (path, file) in &files {
            let is_whole_graph = files.len() == 1 && file.label.is_none() && reading.keeps_graph();
            // Checksums take as long as reading the file, which a query alone need not do.
            let verifies = !is_whole_graph || matches!(purpose, Purpose::Info | Purpose::Import);
            let db = match open(path, verifies).map_err(|remark| remark.in_file(&file.origin))? {
                Content::Text(bytes) => {
                    reader.add_file(file, bytes)?;
                    continue;
                }
                Content::Saved(db) => db,
            };
            let graph = Self {
                origin: file.origin.clone(),
                facts: Facts::from_metadata(db.metadata()),
                db,
                provenance: None,
            };
            if is_whole_graph {
                return graph.check_saved(reading, purpose);
            }
            reader.add_parsed(file, |builder| saved::feed(&graph, &options, builder))?;
        }
        let mut list = reader.finish()?;
        list.warnings.iter().for_each(warn);
        list.notes.iter().for_each(|text| note(format_args!("{origin}: {text}")));
        let facts = Facts::of(&list);
        let provenance =
            Provenance { lines: std::mem::take(&mut list.lines), files: std::mem::take(&mut list.files) };
        let db = build::database(list, &facts).map_err(|error| match error {
            dsw::Error::OutOfMemory { .. } => Failure::Resources(error.to_string()),
            _ => Failure::BadInput(format!("{origin}: {error}")),
        })?;
        Ok(Self { origin, db, facts, provenance: Some(provenance) })
    }

    fn check_saved(self, reading: &Reading, purpose: Purpose) -> Result<Self, Failure> {
        if reading.text != Text::default() {
            warn(format_args!(
                "{}: a saved graph has no text or columns, so the flags for them were ignored",
                self.origin
            ));
        }
        if purpose == Purpose::Cheapest && self.facts.lacks_costs {
            return Err(saved::no_costs().in_file(&self.origin).into());
        }
        Ok(self)
    }
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// An argument is a file or, if there is no such file, perhaps `LABEL=FILE`.
fn describe<'a>(
    argument: &'a Path,
    holds_vertices: bool,
    graph_files: usize,
    reading: &Reading,
) -> (&'a Path, GraphFile) {
    let halves = argument.to_str().filter(|_| !argument.exists()).and_then(|text| text.split_once('='));
    let (label, path) = match halves.map(|(label, path)| (label, Path::new(path))) {
        Some((label, path)) if !label.is_empty() && (path.exists() || is_standard_input(path)) => {
            (Some(label), path)
        }
        _ => (None, argument),
    };
    let origin =
        if is_standard_input(path) { "standard input".to_owned() } else { path.display().to_string() };
    let mut file = GraphFile { origin, label: None, holds_vertices, is_one_of_several: graph_files > 1 };
    file.label = label.or(reading.label_by_file.then(|| file.stem())).map(str::to_owned);
    (path, file)
}

fn open(path: &Path, verifies: bool) -> Result<Content, Remark> {
    let (mut bytes, length): (Box<dyn Read>, _) = if is_standard_input(path) {
        (Box::new(io::stdin().lock()), None)
    } else {
        let file = File::open(path)?;
        let length = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        (Box::new(file), length)
    };
    let mut start = Vec::new();
    bytes.by_ref().take(Db::FILE_MAGIC.len() as u64).read_to_end(&mut start)?;
    // Half of the mark is enough, so that the library can name what is wrong with the rest.
    let is_saved = start.starts_with(&Db::FILE_MAGIC[..4]);
    let whole = || Box::new(LoadingBar::new(Cursor::new(start).chain(bytes), length));
    Ok(match (is_saved, length) {
        (false, _) => Content::Text(whole()),
        (true, Some(_)) => Content::Saved(saved::open(path, verifies)?),
        (true, None) => Content::Saved(saved::open_stream(whole())?),
    })
}
