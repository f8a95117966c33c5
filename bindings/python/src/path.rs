//! One row of an answer, and the Python object for a path.

use std::hash::BuildHasher;
use std::sync::Arc;

use dsw::{Error, Item, Walks};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::request::Shape;
use crate::store::{Store, Unit};

/// A path or, with empty lists, a pair.
pub struct Row {
    pub source: u64,
    pub target: u64,
    pub distance: u64,
    pub place: Option<u64>,
    pub edges: Vec<u64>,
    pub vertices: Vec<u64>,
}

impl Row {
    #[inline]
    pub fn read(walks: &mut Walks, shape: Shape, listed: bool) -> Result<Option<Self>, Error> {
        let lists = match shape {
            Shape::Distances => walks.next_pair()?.map(|_| (vec![], vec![])),
            Shape::Paths => match walks.next_walk()?.map(<[u64]>::to_vec) {
                Some(edges) => Some((edges, walks.vertices()?)),
                None => None,
            },
        };
        let Some(((edges, vertices), pair)) = lists.zip(walks.pair()) else { return Ok(None) };
        let place = if listed { walks.places()?.first().copied() } else { None };
        Ok(Some(Self {
            source: pair.source,
            target: pair.target,
            distance: pair.distance,
            place,
            edges,
            vertices,
        }))
    }
}

/// One path. Two paths of a graph are equal if they have the same vertices and edges.
#[pyclass(frozen, module = "dsw")]
pub struct Path {
    pub store: Arc<Store>,
    pub unit: Unit,
    pub row: Row,
}

#[pymethods]
impl Path {
    /// The vertices from the source to the target, as a new list.
    #[getter]
    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        self.store.list(py, Item::Vertex, &self.row.vertices)
    }

    /// The ids of the edges, as a new list. Without an id column, they are row numbers.
    #[getter]
    fn edges<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        self.store.list(py, Item::Edge, &self.row.edges)
    }

    /// The number of edges or, for cheapest paths, the cost.
    #[getter]
    fn distance<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.unit.object(py, self.row.distance)
    }

    /// The first vertex.
    #[getter]
    fn source<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.store.object(py, Item::Vertex, self.row.source)
    }

    /// The last vertex.
    #[getter]
    fn target<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.store.object(py, Item::Vertex, self.row.target)
    }

    /// The row of the table of pairs that this path answers, or None without such a table.
    #[getter]
    fn pair(&self) -> Option<u64> {
        self.row.place
    }

    fn __eq__(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.store, &other.store)
            && (&self.row.vertices, &self.row.edges) == (&other.row.vertices, &other.row.edges)
    }

    fn __hash__(&self) -> u64 {
        foldhash::fast::FixedState::default().hash_one((self.row.source, &self.row.edges))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let (vertices, edges, distance) = (self.vertices(py)?, self.edges(py)?, self.distance(py)?);
        Ok(format!("Path(vertices={vertices}, edges={edges}, distance={distance})"))
    }

    fn _repr_html_<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        this.py().import("dsw._drawing")?.call_method1("draw", ([this],))
    }

    /// For each edge: its labels, whether the path takes it backwards, and whether it is undirected.
    fn _steps(&self) -> Vec<(Vec<&str>, bool, bool)> {
        let step = |(&id, &from): (&u64, &u64)| match self.store.db.edge(id) {
            Ok(Some(edge)) => (edge.labels.names().collect(), edge.source != from, edge.undirected),
            _ => (vec![], false, true),
        };
        self.row.edges.iter().zip(&self.row.vertices).map(step).collect()
    }
}
