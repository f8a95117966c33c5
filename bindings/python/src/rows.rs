//! Batches of an answer, in buffers that Arrow can read as they are.

use std::ffi::CStr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use dsw::{Batch, Error, Item, PairBatch, Walks};
use pyo3::prelude::*;

use crate::arrow::{Field, Values};
use crate::errors::input_error;
use crate::path::Row;
use crate::request::{Request, Shape};
use crate::store::{Ids, Store, Unit, to_float};

/// The buffers may be longer than the rows need.
#[derive(Default)]
pub struct Rows {
    pub len: usize,
    /// For a list of pairs, each row's place in it.
    pub places: Vec<u64>,
    sources: Vec<u64>,
    targets: Vec<u64>,
    distances: Vec<u64>,
    edge_offsets: Vec<usize>,
    vertex_offsets: Vec<usize>,
    edges: Vec<u64>,
    vertices: Vec<u64>,
}

/// `buffer` at this length. A new one takes no memory until it is written.
fn sized<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) -> &mut [T] {
    if buffer.len() < len {
        *buffer = vec![T::default(); len];
    }
    &mut buffer[..len]
}

impl Rows {
    fn read(&mut self, walks: &mut Walks, shape: Shape, rows: usize, edges: usize) -> Result<usize, Error> {
        let [sources, targets, distances] =
            [&mut self.sources, &mut self.targets, &mut self.distances].map(|column| sized(column, rows));
        if shape == Shape::Distances {
            let mut batch = PairBatch::new(rows).sources(sources).targets(targets).distances(distances);
            return walks.next_pair_batch(&mut batch);
        }
        let batch = Batch::new(sized(&mut self.edges, edges), sized(&mut self.edge_offsets, rows + 1));
        let batch = batch.vertices(sized(&mut self.vertices, edges + rows));
        let len = walks.next_batch(&mut batch.sources(sources).targets(targets).distances(distances))?;
        self.vertex_offsets.clear();
        self.vertex_offsets.extend(self.edge_offsets[..=len].iter().zip(0..).map(|(edges, row)| edges + row));
        Ok(len)
    }

    pub fn ends(&self, row: usize) -> (u64, u64, Option<u64>) {
        (self.sources[row], self.targets[row], self.places.get(row).copied())
    }

    pub fn row(&self, row: usize) -> Row {
        let ((source, target, place), distance) = (self.ends(row), self.distances[row]);
        let list = |values: &[u64], offsets: &[usize]| {
            offsets.get(row..row + 2).map_or(vec![], |span| values[span[0]..span[1]].to_vec())
        };
        let (edges, vertices) =
            (list(&self.edges, &self.edge_offsets), list(&self.vertices, &self.vertex_offsets));
        Row { source, target, distance, place, edges, vertices }
    }
}

/// Reads batches. They start small, and grow while they fill quickly.
pub struct Filler {
    rows: usize,
    edges: usize,
    /// The last few batches. One that its consumer has let go is used again, as fresh memory is slow.
    recent: Vec<Arc<Rows>>,
}

impl Default for Filler {
    fn default() -> Self {
        Self { rows: 128, edges: 1024, recent: vec![] }
    }
}

impl Filler {
    const MOST_ROWS: usize = 1 << 16;
    const MOST_EDGES: usize = 1 << 18;
    const QUICK: Duration = Duration::from_millis(25);

    /// `first_place` is given for a list of pairs: the place of the first one that `walks` has.
    pub fn next(
        &mut self,
        walks: &mut Walks,
        shape: Shape,
        first_place: Option<u64>,
    ) -> Result<Option<Arc<Rows>>, Error> {
        let free = self.recent.iter().position(|rows| Arc::strong_count(rows) == 1);
        let mut batch = free.map_or_else(Arc::default, |place| self.recent.remove(place));
        let (rows, start) = (Arc::get_mut(&mut batch).expect("nothing else holds it"), Instant::now());
        rows.len = loop {
            match rows.read(walks, shape, self.rows, self.edges) {
                Err(Error::BufferTooSmall { needed, .. }) => self.edges = needed.max(2 * self.edges),
                outcome => break outcome?,
            }
        };
        if rows.len == 0 {
            self.recent.clear();
            return Ok(None);
        }
        if let Some(first) = first_place {
            rows.places.clear();
            rows.places.extend(walks.places()?.iter().map(|place| first + place));
        }
        self.adapt(rows, start.elapsed());
        self.recent.truncate(2);
        self.recent.insert(0, batch.clone());
        Ok(Some(batch))
    }

    fn adapt(&mut self, rows: &Rows, elapsed: Duration) {
        let edges = rows.edge_offsets.get(rows.len).copied().unwrap_or(0);
        if elapsed > 8 * Self::QUICK {
            self.rows = rows.len.div_ceil(2);
        } else if elapsed < Self::QUICK && (rows.len == self.rows || edges > self.edges / 2) {
            self.rows = (8 * rows.len).min(Self::MOST_ROWS);
            self.edges = (8 * edges).min(Self::MOST_EDGES).max(self.edges);
        }
    }
}

/// The rows of a batch from `start` on.
#[derive(Clone)]
pub struct Tail {
    pub rows: Arc<Rows>,
    pub start: usize,
}

impl Tail {
    pub fn whole(rows: Arc<Rows>) -> Self {
        Self { rows, start: 0 }
    }

    pub fn len(&self) -> usize {
        self.rows.len - self.start
    }

    /// The columns that [`fields`] describes.
    pub fn columns(&self, request: &Request, shape: Shape) -> Vec<Values> {
        let (rows, start, len, store) = (&self.rows, self.start, self.rows.len, &request.store);
        let mut columns = vec![];
        if request.has_pair_list() {
            columns.push(Values::numbers(rows, |rows| &rows.places[start..len]));
        }
        columns.push(id_values(store, Item::Vertex, rows, |rows| &rows.sources[start..len]));
        columns.push(id_values(store, Item::Vertex, rows, |rows| &rows.targets[start..len]));
        columns.push(match request.unit {
            Unit::Fraction(decimals) => {
                let floats: Vec<_> =
                    rows.distances[start..len].iter().map(|&units| to_float(units, decimals)).collect();
                Values::numbers(&Arc::new(floats), |floats| floats)
            }
            _ => Values::numbers(rows, |rows| &rows.distances[start..len]),
        });
        if shape == Shape::Paths {
            let vertices =
                id_values(store, Item::Vertex, rows, |rows| &rows.vertices[..rows.vertex_offsets[len]]);
            let edges = id_values(store, Item::Edge, rows, |rows| &rows.edges[..rows.edge_offsets[len]]);
            columns.push(vertices.in_lists(rows, |rows| &rows.vertex_offsets[start..=len]));
            columns.push(edges.in_lists(rows, |rows| &rows.edge_offsets[start..=len]));
        }
        columns
    }
}

fn id_values(store: &Store, item: Item, rows: &Arc<Rows>, pick: impl Fn(&Rows) -> &[u64]) -> Values {
    if !matches!(store.ids(item), Ids::Names) {
        return Values::numbers(rows, pick);
    }
    let (mut offsets, mut text) = (Vec::with_capacity(pick(rows).len() + 1), String::new());
    offsets.push(0);
    for &id in pick(rows) {
        text.push_str(&store.name(item, id));
        offsets.push(text.len());
    }
    Values::texts(offsets, text)
}

/// The Arrow schema of an answer.
pub fn fields(request: &Request, shape: Shape) -> PyResult<Vec<Field>> {
    const INT64: &CStr = c"l";
    const UINT64: &CStr = c"L";
    let format = |item| match request.store.ids(item) {
        Ids::Signed => Ok(INT64),
        Ids::Unsigned => Ok(UINT64),
        Ids::Names => Ok(c"U"),
        Ids::Objects(..) => Err(input_error("for Arrow, the vertices must be all strings or all integers")),
    };
    let (vertex, edge) = (format(Item::Vertex)?, format(Item::Edge)?);
    let distance = match request.unit {
        Unit::Edges => INT64,
        Unit::Whole => UINT64,
        Unit::Fraction(_) => c"g",
    };
    let all = [
        (c"pair", INT64, false),
        (c"source", vertex, false),
        (c"target", vertex, false),
        (c"distance", distance, false),
        (c"vertices", vertex, true),
        (c"edges", edge, true),
    ];
    let wanted = usize::from(!request.has_pair_list())..if shape == Shape::Paths { 6 } else { 4 };
    Ok(all[wanted].iter().map(|&(name, format, list)| Field { name, format, list }).collect())
}
