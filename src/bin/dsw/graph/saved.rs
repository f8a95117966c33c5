//! Saved graphs, where more is needed than to map one.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read};
use std::path::Path;

use dsw::{Db, Item, Labels};

use super::Graph;
use crate::edge_list::{Builder, CLOSED, Edge, MISSING, ReadOptions, Remark, cell_of};
use crate::messages::Failure;

pub fn open(path: &Path, verifies: bool) -> Result<Db, Remark> {
    if verifies { Db::open(path) } else { Db::open_unchecked(path) }.map_err(remark)
}

/// A pipe cannot be mapped, so it goes through a temporary file.
pub fn open_stream(mut bytes: impl Read) -> Result<Db, Remark> {
    let path = std::env::temp_dir().join(format!("dsw-{:016x}.dsw", RandomState::new().hash_one(())));
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let blame =
        |error| Remark::on_file(format!("cannot copy the saved graph to {}: {error}", path.display()));
    let mut copy = options.write(true).create_new(true).open(&path).map_err(blame)?;
    let db = io::copy(&mut bytes, &mut copy).map_err(blame).and_then(|_| open(&path, true));
    // The mapping outlives the name. A system that refuses this keeps a temporary file.
    let _ = fs::remove_file(&path);
    db
}

/// `dsw import` replaces a saved graph, but not a file that may be someone's data.
pub fn check_destination(path: &Path) -> Result<(), Failure> {
    let refuse = |cause: &str| Err(Failure::BadInput(format!("--output {}: {cause}", path.display())));
    let mut start = Vec::new();
    match fs::metadata(path) {
        _ if path.as_os_str() == "-" => refuse("a saved graph needs a file, not standard output"),
        Ok(about) if !about.is_file() => refuse("this is not a regular file"),
        Ok(_) => match File::open(path).and_then(|file| file.take(4).read_to_end(&mut start)) {
            Ok(_) if Db::FILE_MAGIC.starts_with(&start) => Ok(()),
            Ok(_) => {
                refuse("the file exists and is not a saved graph; remove it first, or choose another name")
            }
            Err(error) => refuse(&error.to_string()),
        },
        Err(_) if path.parent().is_some_and(|folder| folder != "" && !folder.is_dir()) => {
            refuse("there is no such folder")
        }
        Err(_) => Ok(()),
    }
}

pub fn no_costs() -> Remark {
    Remark::on_file("the saved graph has no costs; import it again, with --cost-column")
}

/// Reads a saved graph as a parser would, so that it can be changed or joined with other files.
pub fn feed(graph: &Graph, options: &ReadOptions, builder: &mut Builder) -> Result<(), Remark> {
    let (db, facts) = (&graph.db, &graph.facts);
    builder.about.account.format = "a saved graph".into();
    builder.about.prefixes = facts.prefixes.clone();
    builder.about.known_spaces = facts.spaces.clone();
    match facts.lacks_costs {
        true => builder.lacks_costs(no_costs())?,
        false => builder.has_point_costs(),
    }
    let cell = |labels: Labels| cell_of(labels.names());
    for vertex in graph.vertices().filter(|_| !options.bipartite) {
        let labels = cell(db.vertex_labels(vertex).map_err(remark)?);
        builder.vertex(&graph.name(Item::Vertex, vertex), &labels).map_err(Remark::on_file)?;
    }
    let mut ids: Vec<u64> = db.edges().map_err(remark)?.map(|edge| edge.id).collect();
    ids.sort_unstable();
    let are_numbered =
        ids.iter().zip(1..).all(|(&id, number)| id == number && db.name(Item::Edge, id).is_none());
    let keeps_ids = !are_numbered && options.columns.id.as_deref() != Some("none");
    for id in ids {
        let Some(edge) = db.edge(id).map_err(remark)? else { continue };
        let cost = match edge.cost {
            _ if !options.read_costs => String::new(),
            CLOSED if facts.has_cost_gaps => "inf".into(),
            MISSING if facts.has_cost_gaps => String::new(),
            units => graph.format_cost(units),
        };
        let name = keeps_ids.then(|| graph.name(Item::Edge, id));
        let added = builder.edge(Edge {
            source: &graph.name(Item::Vertex, edge.source),
            target: &graph.name(Item::Vertex, edge.target),
            labels: &cell(edge.labels),
            id: name.as_deref(),
            cost: Some(&cost),
            undirected: edge.undirected,
            line: builder.edge_count() as u64 + 1,
        });
        added.map_err(Remark::on_file)?;
    }
    Ok(())
}

fn remark(error: dsw::Error) -> Remark {
    Remark::on_file(error.to_string())
}
