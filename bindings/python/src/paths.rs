//! The Python iterator of paths, with its totals and jumps.

use dsw::{Direction, Item, Multiplicity, Walks};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::answer::{Answer, Distances};
use crate::counts::{Count, Counts};
use crate::errors::input_error;
use crate::graph::natural;
use crate::path::Path;
use crate::reader::Reader;
use crate::request::Shape;

/// An iterator of paths, which searches only as far as it is read.
///
/// After an exception, such as KeyboardInterrupt, the next read goes on from the same place.
#[pyclass(frozen, extends = Answer, module = "dsw")]
pub struct Paths;

impl Paths {
    pub fn of(py: Python<'_>, answer: Answer) -> PyResult<Bound<'_, Self>> {
        Bound::new(py, PyClassInitializer::from(answer).add_subclass(Self))
    }
}

fn answer<'a>(paths: &'a Bound<'_, Paths>) -> &'a Answer {
    paths.as_super().get()
}

#[pymethods]
impl Paths {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__(this: &Bound<'_, Self>) -> PyResult<Option<Path>> {
        let (request, row) = (&answer(this).request, answer(this).read(this.py(), Reader::next_row)?);
        Ok(row.map(|row| Path { store: request.store.clone(), unit: request.unit, row }))
    }

    /// Each pair that has a path, with its least distance. This is the fastest search.
    fn distances<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, Distances>> {
        let answer = Answer::new(answer(this).request.clone(), Shape::Distances);
        Bound::new(this.py(), PyClassInitializer::from(answer).add_subclass(Distances))
    }

    /// The number of paths in the whole answer, at any size. Shortest walks are not enumerated.
    fn count<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        answer(this).read(this.py(), |reader| reader.total(Count::of_all))?.object(this.py())
    }

    /// An iterator of (source, target, least distance, number of paths), for each pair that has a path.
    fn counts(this: &Bound<'_, Self>) -> Counts {
        Counts::new(Answer::new(answer(this).request.clone(), Shape::Paths))
    }

    /// The edges that lie on any path of the whole answer, whatever `per_pair` is.
    fn edge_set<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyList>> {
        let edges =
            answer(this).read(this.py(), |reader| reader.total(|walks| Ok(walks.edge_set()?.to_vec())))?;
        answer(this).request.store.list(this.py(), Item::Edge, &edges)
    }

    /// Makes path number `n`, counted from 0, the next. It must be below 2**64.
    fn seek(this: &Bound<'_, Self>, n: i128) -> PyResult<()> {
        let n = natural("n", n, 0)?;
        answer(this).read(this.py(), |reader| reader.steer(|walks| walks.seek(n)))
    }

    /// Makes the path after this one the next. It may come from another process with the same query.
    fn resume_after(
        this: &Bound<'_, Self>,
        source: &Bound<'_, PyAny>,
        target: &Bound<'_, PyAny>,
        edges: Vec<Bound<'_, PyAny>>,
    ) -> PyResult<()> {
        let store = &answer(this).request.store;
        let (source, target) = (store.vertex(source)?, store.vertex(target)?);
        let unknown = |edge| input_error(format!("the edge {edge:?} is not in the graph"));
        let edges = edges.iter().map(|edge| store.find(Item::Edge, edge)?.ok_or_else(|| unknown(edge)));
        let edges = edges.collect::<PyResult<Vec<_>>>()?;
        answer(this)
            .read(this.py(), |reader| reader.steer(|walks| walks.resume_after(source, target, &edges)))
    }

    /// In how many ways the query matches the last path. 2**64 - 1 stands for that many or more.
    fn multiplicity(this: &Bound<'_, Self>) -> PyResult<u64> {
        let ways = answer(this).read(this.py(), |reader| reader.ask(Walks::multiplicity))?;
        Ok(if let Multiplicity::Exact(ways) = ways { ways } else { u64::MAX })
    }

    /// The ways in which the query matches the last path.
    ///
    /// Each has, for every edge, the number of the query's edge test that took it, and whether
    /// that test takes it forwards.
    fn bindings<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        this.py().import("builtins")?.call_method1("iter", (this.getattr("_next_binding")?, this.py().None()))
    }

    fn _next_binding(this: &Bound<'_, Self>) -> PyResult<Option<Vec<(u32, bool)>>> {
        let plain = |binding: &dsw::Binding| (binding.step, binding.direction == Direction::Forward);
        let next =
            |walks: &mut Walks| Ok(walks.next_binding()?.map(|steps| steps.iter().map(plain).collect()));
        answer(this).read(this.py(), |reader| reader.ask(next))
    }

    /// What the search has used so far: edges_scanned, states_reached and peak_bytes.
    fn stats<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyDict>> {
        let stats = answer(this).read(this.py(), |reader| reader.ask(|walks| Ok(walks.stats())))?;
        let named = PyDict::new(this.py());
        named.set_item("edges_scanned", stats.edges_scanned)?;
        named.set_item("states_reached", stats.states_reached)?;
        named.set_item("peak_bytes", stats.peak_bytes)?;
        Ok(named)
    }

    /// An iterator at the same place, which moves on its own.
    fn copy<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, Self>> {
        Self::of(this.py(), answer(this).fork(this.py())?)
    }

    fn _repr_html_<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        this.py().import("dsw._drawing")?.call_method1("draw", (Self::copy(this)?,))
    }
}
