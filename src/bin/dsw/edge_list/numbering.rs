//! Numbers vertices and labels on a second thread, while the first goes on parsing.

use std::io;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use super::EdgeList;
use super::texts::Texts;

const BATCH_ROWS: usize = 4096;
const BATCH_BYTES: usize = 1 << 20;
const BATCHES_IN_FLIGHT: usize = 32;

/// A vertex's name in two pieces: the prefix that gives its id space, and its id.
pub type Name<'a> = [&'a str; 2];

#[derive(Default)]
struct Batch {
    /// Sources and targets in turn, or listed vertices.
    names: Texts,
    label_cells: Texts,
    holds_vertices: bool,
}

/// Takes edges and vertices from the parser.
pub struct Feed {
    batch: Batch,
    sender: SyncSender<Batch>,
    worker: JoinHandle<EdgeList>,
}

impl Feed {
    pub fn start() -> io::Result<Self> {
        let (sender, receiver) = sync_channel(BATCHES_IN_FLIGHT);
        let worker = thread::Builder::new().spawn(|| number_batches(receiver))?;
        Ok(Self { batch: Batch::default(), sender, worker })
    }

    #[inline]
    pub fn push_edge(&mut self, source: Name, target: Name, label_cell: &str) {
        self.make_room(false);
        self.batch.names.push_joined(source);
        self.batch.names.push_joined(target);
        self.batch.label_cells.push(label_cell);
    }

    pub fn push_vertex(&mut self, name: Name, label_cell: &str) {
        self.make_room(true);
        self.batch.names.push_joined(name);
        self.batch.label_cells.push(label_cell);
    }

    /// Returns a list of the vertices, ends and labels that were fed.
    pub fn finish(mut self) -> EdgeList {
        self.send();
        drop(self.sender);
        self.worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    #[inline]
    fn make_room(&mut self, for_vertex: bool) {
        let Batch { names, label_cells, holds_vertices } = &self.batch;
        let bytes = names.joined().len() + label_cells.joined().len();
        if label_cells.count() == BATCH_ROWS || bytes > BATCH_BYTES || *holds_vertices != for_vertex {
            self.send();
            self.batch.holds_vertices = for_vertex;
        }
    }

    fn send(&mut self) {
        let Batch { names, label_cells, holds_vertices } = &self.batch;
        let (names, label_cells) = (names.empty_alike(), label_cells.empty_alike());
        let next = Batch { names, label_cells, holds_vertices: *holds_vertices };
        // This fails only if the other thread has panicked, which joining it reports.
        let _ = self.sender.send(std::mem::replace(&mut self.batch, next));
    }
}

fn number_batches(batches: Receiver<Batch>) -> EdgeList {
    let mut list = EdgeList::default();
    let (mut vertices, mut cells) = (Vec::new(), Vec::new());
    for batch in batches {
        vertices.clear();
        list.vertices.intern_all(&batch.names, &mut vertices);
        if batch.holds_vertices {
            cells.clear();
            list.label_cells.intern_all(&batch.label_cells, &mut cells);
            let listed = vertices.iter().zip(&cells).map(|(&vertex, &cell)| [vertex, cell]);
            list.labelled_vertices.extend(listed);
        } else {
            list.sources.extend(vertices.iter().step_by(2));
            list.targets.extend(vertices.iter().skip(1).step_by(2));
            list.label_cells.intern_all(&batch.label_cells, &mut list.label_cell_of);
        }
    }
    list
}
