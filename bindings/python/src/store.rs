//! A database, and how its ids and distances appear in Python.

use std::borrow::Cow;

use dsw::{Db, Error, Item};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::errors::{exception, raised};
use crate::facts::Facts;
use crate::table::{Cell, Value};

/// What the ids of the vertices, or of the edges, stand for.
pub enum Ids {
    Signed,
    Unsigned,
    Names,
    /// Places in a list of Python objects, with the way back.
    Objects(Py<PyList>, Py<PyDict>),
}

pub struct Store {
    pub db: Db,
    pub facts: Facts,
    vertices: Ids,
    edges: Ids,
}

impl Store {
    pub fn new(db: Db, objects: Option<&Bound<'_, PyList>>) -> PyResult<Self> {
        let facts = Facts::of(&db);
        let ids = |item, first: Option<u64>, signed| match first.and_then(|id| db.name(item, id)) {
            Some(_) => Ids::Names,
            None if signed => Ids::Signed,
            None => Ids::Unsigned,
        };
        let mut vertices = ids(Item::Vertex, db.vertices().map_err(exception)?.next(), facts.signed_vertices);
        let edges =
            ids(Item::Edge, db.edges().map_err(exception)?.next().map(|edge| edge.id), facts.signed_edges);
        if let Some(list) = objects {
            let places = PyDict::new(list.py());
            list.iter().enumerate().try_for_each(|(place, object)| places.set_item(object, place))?;
            vertices = Ids::Objects(list.clone().unbind(), places.unbind());
        }
        Ok(Self { db, facts, vertices, edges })
    }

    pub fn ids(&self, item: Item) -> &Ids {
        if item == Item::Vertex { &self.vertices } else { &self.edges }
    }

    /// In a graph that another program saved, some may have no name. Their digits stand in.
    pub fn name(&self, item: Item, id: u64) -> Cow<'_, str> {
        self.db.name(item, id).map_or_else(|| id.to_string().into(), Cow::Borrowed)
    }

    #[inline]
    pub fn object<'py>(&self, py: Python<'py>, item: Item, id: u64) -> PyResult<Bound<'py, PyAny>> {
        match self.ids(item) {
            Ids::Signed => (id as i64).into_bound_py_any(py),
            Ids::Names if let Some(name) = self.db.name(item, id) => name.into_bound_py_any(py),
            Ids::Names | Ids::Unsigned => id.into_bound_py_any(py),
            Ids::Objects(list, _) => list.bind(py).get_item(id as usize),
        }
    }

    pub fn list<'py>(&self, py: Python<'py>, item: Item, ids: &[u64]) -> PyResult<Bound<'py, PyList>> {
        match self.ids(item) {
            Ids::Signed => PyList::new(py, ids.iter().map(|&id| id as i64)),
            Ids::Unsigned => PyList::new(py, ids),
            _ => PyList::new(
                py,
                ids.iter().map(|&id| self.object(py, item, id)).collect::<PyResult<Vec<_>>>()?,
            ),
        }
    }

    /// The id that `cell` stands for. A vertex must exist; a numbered edge is not looked up.
    #[inline]
    pub fn find_cell(&self, item: Item, cell: &Cell<'_>) -> Option<u64> {
        let id = match (self.ids(item), cell) {
            (Ids::Names, Cell::Text(name)) => return self.db.find(item, name),
            (Ids::Signed, &Cell::Integer(id)) => i64::try_from(id).ok()? as u64,
            (Ids::Unsigned, &Cell::Integer(id)) => id.try_into().ok()?,
            (Ids::Names, &Cell::Integer(id)) => {
                id.try_into().ok().filter(|&id| self.db.name(item, id).is_none())?
            }
            _ => return None,
        };
        (item != Item::Vertex || self.db.has_vertex(id) == Ok(true)).then_some(id)
    }

    pub fn find(&self, item: Item, object: &Bound<'_, PyAny>) -> PyResult<Option<u64>> {
        match self.ids(item) {
            // What cannot be hashed is no vertex.
            Ids::Objects(..) if object.hash().is_err() => Ok(None),
            Ids::Objects(_, places) => {
                places.bind(object.py()).get_item(object)?.map(|place| place.extract()).transpose()
            }
            _ => Ok(self.find_cell(item, &Value::new(object, false)?.cell())),
        }
    }

    pub fn vertex(&self, object: &Bound<'_, PyAny>) -> PyResult<u64> {
        match self.find(Item::Vertex, object)? {
            Some(id) => Ok(id),
            None => {
                Err(self.unknown_vertex("", &object.repr()?.to_string(), &Value::new(object, false)?.cell()))
            }
        }
    }

    #[cold]
    pub fn unknown_vertex(&self, place: &str, shown: &str, cell: &Cell<'_>) -> PyErr {
        let hint = match (&self.vertices, cell) {
            (Ids::Names, Cell::Text(_)) | (Ids::Objects(..), _) => "",
            (Ids::Names, _) => ", whose vertices are strings",
            (_, Cell::Integer(_)) => "",
            _ => ", whose vertices are integers",
        };
        raised::UnknownVertexError::new_err(format!("{place}the vertex {shown} is not in the graph{hint}"))
    }

    /// As [`exception`], with an edge called as the user calls it.
    pub fn exception(&self, error: Error) -> PyErr {
        let Error::Infinite { edge, .. } = error else { return exception(error) };
        let shown = match self.edges {
            Ids::Names => format!("{:?}", self.name(Item::Edge, edge)),
            Ids::Signed => (edge as i64).to_string(),
            _ => edge.to_string(),
        };
        raised::InfiniteError::new_err(
            error.to_string().replace(&format!("edge {edge} "), &format!("edge {shown} ")),
        )
    }
}

/// The double nearest to `units` × 10^-`decimals`.
#[inline]
pub fn to_float(units: u64, decimals: u32) -> f64 {
    match 10_u64.checked_pow(decimals) {
        // Both are exact as doubles, so the division rounds once.
        Some(power) if units < 1 << f64::MANTISSA_DIGITS => units as f64 / power as f64,
        _ => format!("{units}e-{decimals}").parse().expect("it is a number"),
    }
}

/// What a distance counts.
#[derive(Clone, Copy)]
pub enum Unit {
    Edges,
    Whole,
    /// Costs with this many decimal places.
    Fraction(u32),
}

impl Unit {
    pub fn of_costs(decimals: u32) -> Self {
        if decimals == 0 { Self::Whole } else { Self::Fraction(decimals) }
    }

    #[inline]
    pub fn object(self, py: Python<'_>, distance: u64) -> PyResult<Bound<'_, PyAny>> {
        match self {
            Self::Fraction(decimals) => to_float(distance, decimals).into_bound_py_any(py),
            _ => distance.into_bound_py_any(py),
        }
    }
}
